format: 1
name: zagier-e
family: apery-like
title: Zagier's sequence E
source: D. Zagier, Integral solutions of Apery-like recurrence equations (2009); OEIS A081085
rank: 60
operator:
  - 32*(x+1)^2
  - -(12*(x+1)*(x+2) + 4)
  - (x+2)^2
val: [[0, 4]]
gquo: 2
finite:
  - solution: Sum(binomial(x, k)*binomial(2*k, k)*binomial(2*x-2*k, x-k), (k, 0, x))
    casoratian: 32^x/(x+1)^2
