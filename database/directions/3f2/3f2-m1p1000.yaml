format: 1
name: 3f2-m1p1000
function: 3F2
direction: [-1, 1, 0, 0, 0]
rank: 206
