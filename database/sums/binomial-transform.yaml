format: 1
name: binomial-transform
title: The binomial transform of a factorial
kind: confluent
term: binomial(n, r*k)*factorial(a*n + b*k + c)**p
while: n - r*k
slopes: {a: [0, 2], b: [-2, 3], r: [1, 3], p: [-2, 2]}
size: 6
offsets: {c: [0, 2]}
