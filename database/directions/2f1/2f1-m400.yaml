format: 1
name: 2f1-m400
function: 2F1
direction: [-4, 0, 0]
rank: 108
