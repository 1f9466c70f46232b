format: 1
name: 2f1-m20p2
function: 2F1
direction: [-2, 0, 2]
rank: 108
