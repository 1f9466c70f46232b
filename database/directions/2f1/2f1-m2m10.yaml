format: 1
name: 2f1-m2m10
function: 2F1
direction: [-2, -1, 0]
rank: 106
