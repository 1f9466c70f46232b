format: 1
name: 3f2-m1m1p100
function: 3F2
direction: [-1, -1, 1, 0, 0]
rank: 210
