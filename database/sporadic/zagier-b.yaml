format: 1
name: zagier-b
family: apery-like
title: Zagier's sequence B
source: D. Zagier, Integral solutions of Apery-like recurrence equations (2009); OEIS A006077
rank: 60
operator:
  - 27*(x+1)^2
  - -(9*(x+1)*(x+2) + 3)
  - (x+2)^2
val: [[0, 4]]
gquo: 1/2 - sqrt(3)*I/2
finite:
  - solution: Sum((-1)^k*3^(x-3*k)*binomial(x, 3*k)*factorial(3*k)/factorial(k)^3, (k, 0, x))
    casoratian: 27^x/(x+1)^2
