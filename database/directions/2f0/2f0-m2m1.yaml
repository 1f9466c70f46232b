format: 1
name: 2f0-m2m1
function: 2F0
direction: [-2, -1]
rank: 103
