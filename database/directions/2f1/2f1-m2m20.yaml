format: 1
name: 2f1-m2m20
function: 2F1
direction: [-2, -2, 0]
rank: 108
