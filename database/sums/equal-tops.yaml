format: 1
name: equal-tops
title: Two binomials whose tops grow alike
kind: balanced
term: binomial(a*n + c, k)*binomial(a*n - e*k + f, n - q*k)
while: n - q*k
slopes: {a: [3, 7], e: [0, 2], q: [1, 3]}
size: 10
offsets: {c: [-3, 6], f: [-4, 6]}
