format: 1
name: rising
title: One binomial, cut off
kind: balanced
term: binomial(a*n + b*k + c, k)
while: n - q*k
slopes: {a: [0, 8], b: [-4, 8], q: [1, 3]}
size: 12
offsets: {c: [-8, 8]}
