# An example of a family of your own. Its low rank puts it before the built-in Legendre functions.
format: 1
name: delannoy
title: Weighted Delannoy sums
rank: 5
argument: w
operator: [x+1, -(2*x+3)*(2*w+1), x+2]
val: [[0, 2]]
gquo: (2*w + 1 + 2*sqrt(w^2 + w))^2
pairs:
  - solutions:
      - Sum(binomial(x, k)*binomial(x+k, k)*w^k, (k, 0, x))
      - legenq(x, 0, 2*w+1)
    casoratian: -1/(x+1)
    when: {nonzero: [w, w+1, 2*w+1]}
finite:
  - solution: Sum(binomial(x, k)*binomial(x+k, k)*w^k, (k, 0, x))
