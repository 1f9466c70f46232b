format: 1
name: almkvist-zudilin
family: apery-like
title: Almkvist-Zudilin numbers
source: O. Gorodetsky, New representations for all sporadic Apery-like sequences (arXiv:2102.11839); OEIS A125143, up to sign
rank: 60
operator:
  - 81*(x+1)^3
  - -(2*x+3)*(7*(x+1)*(x+2) + 3)
  - (x+2)^3
val: [[0, 6]]
gquo: 17/81 - 56*sqrt(2)*I/81
finite:
  - solution: Sum((-1)^k*3^(x-3*k)*binomial(x, 3*k)*binomial(x+k, k)*factorial(3*k)/factorial(k)^3, (k, 0, x))
    casoratian: 81^x/(x+1)^3
