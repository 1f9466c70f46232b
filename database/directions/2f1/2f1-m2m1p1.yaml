format: 1
name: 2f1-m2m1p1
function: 2F1
direction: [-2, -1, 1]
rank: 108
