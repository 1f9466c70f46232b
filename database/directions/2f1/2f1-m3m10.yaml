format: 1
name: 2f1-m3m10
function: 2F1
direction: [-3, -1, 0]
rank: 108
