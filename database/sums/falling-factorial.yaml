format: 1
name: falling-factorial
title: A binomial, and a factorial that falls
kind: confluent
term: binomial(a*n + b*k + c, k)*factorial(n - q*k)**p
while: n - q*k
slopes: {a: [0, 3], b: [-3, 3], q: [1, 4], p: [-2, 2]}
size: 8
offsets: {c: [-2, 2]}
