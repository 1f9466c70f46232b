format: 1
name: crossed-factorial
title: A binomial, and a factorial that runs the other way
kind: confluent
term: binomial(a*n + b*k + c, n - q*k)**r*factorial(k)**p
while: n - q*k
slopes: {a: [0, 2], b: [-5, 3], q: [1, 6], r: [1, 3], p: [-2, 3]}
size: 13
offsets: {c: [-2, 2]}
