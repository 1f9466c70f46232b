format: 1
name: three-binomials
title: Three binomials
kind: balanced
term: binomial(a*n + b*k + c, k)*binomial(d*n + e*k + f, n - q*k)*binomial(g*n + h*k + i, k)
while: n - q*k
slopes: {a: [0, 1], b: [0, 2], d: [0, 2], e: [-1, 1], q: [1, 2], g: [1, 2], h: [-1, 2]}
size: 7
offsets: {c: [-1, 1], f: [-1, 1], i: [-1, 1]}
