format: 1
name: rising-factorial
title: A binomial, and a factorial of its bottom
kind: confluent
term: binomial(a*n + b*k + c, k)**r*factorial(k)**p
while: n - k
slopes: {a: [1, 3], b: [-2, 3], r: [1, 3], p: [-2, 3]}
size: 6
offsets: {c: [-2, 2]}
