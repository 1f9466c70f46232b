format: 1
name: 1f1-0p2
function: 1F1
direction: [0, 2]
rank: 102
