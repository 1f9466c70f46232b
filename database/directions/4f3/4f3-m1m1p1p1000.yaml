format: 1
name: 4f3-m1m1p1p1000
function: 4F3
direction: [-1, -1, 1, 1, 0, 0, 0]
rank: 216
