format: 1
name: transforms
title: Transforms of the central binomials and Fuss-Catalan numbers
kind: balanced
term: binomial(b*k + c, k)*binomial(d*n + e*k + f, n - q*k)
while: n - q*k
slopes: {b: [2, 7], d: [0, 1], e: [-6, 8], q: [1, 5]}
size: 16
offsets: {c: [-3, 6], f: [-4, 6]}
