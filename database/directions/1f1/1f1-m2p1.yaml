format: 1
name: 1f1-m2p1
function: 1F1
direction: [-2, 1]
rank: 105
