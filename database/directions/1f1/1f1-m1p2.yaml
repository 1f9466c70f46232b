format: 1
name: 1f1-m1p2
function: 1F1
direction: [-1, 2]
rank: 104
