format: 1
name: 1f1-m20
function: 1F1
direction: [-2, 0]
rank: 104
