format: 1
name: zagier-c
family: apery-like
title: Zagier's sequence C, the squared multinomials of three parts
source: D. Zagier, Integral solutions of Apery-like recurrence equations (2009); OEIS A002893
rank: 60
operator:
  - 9*(x+1)^2
  - -(10*(x+1)*(x+2) + 3)
  - (x+2)^2
val: [[0, 4]]
gquo: 9
finite:
  - solution: Sum(binomial(x, k)^2*binomial(2*k, k), (k, 0, x))
    casoratian: 9^x/(x+1)^2
