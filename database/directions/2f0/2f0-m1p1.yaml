format: 1
name: 2f0-m1p1
function: 2F0
direction: [-1, 1]
rank: 102
