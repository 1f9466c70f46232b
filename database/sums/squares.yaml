format: 1
name: squares
title: Squares of binomials along a line of any slope
kind: balanced
term: binomial(a*n - b*k + c, d*n - e*k + f)**2
while: d*n - e*k + f
slopes: {a: [0, 2], b: [-1, 3], d: [2, 4], e: [3, 11]}
size: 16
offsets: {c: [0, 1], f: [0, 1]}
