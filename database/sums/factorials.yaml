format: 1
name: factorials
title: Two factorials
kind: confluent
term: factorial(a*k + c)**p*factorial(n - q*k)**r
while: n - q*k
slopes: {a: [1, 2], q: [1, 5], p: [-3, 3], r: [-3, 3]}
size: 8
offsets: {c: [0, 1]}
