format: 1
name: 3f2-m10000
function: 3F2
direction: [-1, 0, 0, 0, 0]
rank: 204
