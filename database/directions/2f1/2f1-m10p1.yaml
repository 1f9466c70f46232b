format: 1
name: 2f1-m10p1
function: 2F1
direction: [-1, 0, 1]
rank: 104
