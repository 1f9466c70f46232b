format: 1
name: two-powers
title: Powers of two binomials
kind: balanced
term: binomial(a*n + b*k + c, k)**p*binomial(d*n + e*k + f, n - q*k)**r
while: n - q*k
slopes: {a: [0, 2], b: [-1, 2], d: [0, 2], e: [-2, 1], q: [1, 3], p: [1, 3], r: [1, 3]}
size: 10
offsets: {c: [-1, 2], f: [-1, 2]}
