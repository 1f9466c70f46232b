format: 1
name: 2f1-m1m10
function: 2F1
direction: [-1, -1, 0]
rank: 104
