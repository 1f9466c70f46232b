format: 1
name: rows
title: One entry from each row of Pascal's triangle
kind: rational
term: binomial(a*k + c, d*n - e*k + f)
while: d*n - e*k + f
slopes: {a: [1, 5], d: [1, 7], e: [1, 14]}
size: 20
offsets: {c: [0, 4], f: [0, 3]}
