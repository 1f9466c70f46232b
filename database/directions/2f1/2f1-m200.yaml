format: 1
name: 2f1-m200
function: 2F1
direction: [-2, 0, 0]
rank: 104
