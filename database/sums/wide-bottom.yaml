format: 1
name: wide-bottom
title: Two binomials, one of which takes longer steps
kind: balanced
term: binomial(a*n + b*k + c, r*k)*binomial(d*n + e*k + f, n - q*k)
while: n - q*k
slopes: {a: [0, 3], b: [-1, 3], r: [2, 3], d: [0, 2], e: [-1, 2], q: [1, 2]}
size: 9
offsets: {c: [-1, 2], f: [-1, 2]}
