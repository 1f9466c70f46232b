format: 1
name: 1f1-m1p1
function: 1F1
direction: [-1, 1]
rank: 103
