format: 1
name: 0f1-p3
function: 0F1
direction: [3]
rank: 100
