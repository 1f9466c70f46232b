format: 1
name: almkvist-zudilin-eta
family: apery-like
title: Almkvist and Zudilin's sequence eta
source: O. Gorodetsky, New representations for all sporadic Apery-like sequences (arXiv:2102.11839)
rank: 60
operator:
  - 125*(x+1)^3
  - -(2*x+3)*(11*(x+1)*(x+2) + 5)
  - (x+2)^3
val: [[0, 6]]
gquo: 117/125 - 44*I/125
finite:
  - solution: Sum((-1)^k*binomial(x, k)^3*binomial(4*x-5*k, 3*x), (k, 0, x))
    casoratian: 125^x/(x+1)^3
