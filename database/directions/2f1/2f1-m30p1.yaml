format: 1
name: 2f1-m30p1
function: 2F1
direction: [-3, 0, 1]
rank: 108
