format: 1
name: franel
family: apery-like
title: Franel numbers
source: D. Zagier, Integral solutions of Apery-like recurrence equations (2009); OEIS A000172
rank: 60
operator:
  - -8*(x+1)^2
  - -(7*(x+1)*(x+2) + 2)
  - (x+2)^2
val: [[0, 4]]
gquo: -8
finite:
  - solution: Sum(binomial(x, k)^3, (k, 0, x))
    casoratian: (-8)^x/(x+1)^2
