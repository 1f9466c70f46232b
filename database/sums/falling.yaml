format: 1
name: falling
title: One binomial, from its greatest bottom down
kind: balanced
term: binomial(a*n + b*k + c, n - q*k)
while: n - q*k
slopes: {a: [0, 7], b: [-7, 6], q: [1, 5]}
size: 14
offsets: {c: [-8, 8]}
