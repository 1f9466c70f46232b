format: 1
name: two-binomials
title: Two binomials with natural limits
kind: balanced
term: binomial(a*n + b*k + c, k)*binomial(d*n + e*k + f, n - q*k)
while: n - q*k
slopes: {a: [0, 5], b: [-3, 4], d: [0, 5], e: [-4, 5], q: [1, 4]}
size: 10
offsets: {c: [-3, 6], f: [-4, 6]}
