format: 1
name: zagier-f
family: apery-like
title: Zagier's sequence F
source: D. Zagier, Integral solutions of Apery-like recurrence equations (2009); OEIS A093388
rank: 60
operator:
  - 72*(x+1)^2
  - -(17*(x+1)*(x+2) + 6)
  - (x+2)^2
val: [[0, 4]]
gquo: 9/8
finite:
  - solution: Sum((-1)^k*8^(x-k)*binomial(x, k)*Sum(binomial(k, j)^3, (j, 0, k)), (k, 0, x))
    casoratian: 72^x/(x+1)^2
