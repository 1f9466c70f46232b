format: 1
name: 0f1-p2
function: 0F1
direction: [2]
rank: 100
