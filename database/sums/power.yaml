format: 1
name: power
title: A power of one binomial
kind: balanced
term: binomial(a*n + b*k + c, n - q*k)**p
while: n - q*k
slopes: {a: [0, 3], b: [-5, 3], q: [1, 6], p: [2, 6]}
size: 13
offsets: {c: [-3, 4]}
