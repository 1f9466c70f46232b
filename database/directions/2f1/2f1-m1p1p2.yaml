format: 1
name: 2f1-m1p1p2
function: 2F1
direction: [-1, 1, 2]
rank: 106
