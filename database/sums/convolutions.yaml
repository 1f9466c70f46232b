format: 1
name: convolutions
title: Convolutions of central binomials
kind: balanced
term: binomial(a*k + c, k)*binomial(a*n - a*k + f, n - k)
while: n - k
slopes: {a: [2, 8]}
size: 8
offsets: {c: [-4, 4], f: [-4, 8]}
