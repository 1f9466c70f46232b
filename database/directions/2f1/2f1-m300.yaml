format: 1
name: 2f1-m300
function: 2F1
direction: [-3, 0, 0]
rank: 106
