format: 1
name: 2f1-m20p1
function: 2F1
direction: [-2, 0, 1]
rank: 106
