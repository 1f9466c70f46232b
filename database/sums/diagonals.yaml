format: 1
name: diagonals
title: Diagonals of Pascal's triangle
kind: rational
term: binomial(a*n - b*k + c, d*k + f)
while: a*n - b*k - d*k + c - f
slopes: {a: [1, 10], b: [0, 7], d: [1, 10]}
size: 20
offsets: {c: [-1, 4], f: [0, 5]}
