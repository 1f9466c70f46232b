format: 1
name: 2f1-m2p1p2
function: 2F1
direction: [-2, 1, 2]
rank: 108
