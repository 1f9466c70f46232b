format: 1
name: domb
family: apery-like
title: Domb numbers
source: O. Gorodetsky, New representations for all sporadic Apery-like sequences (arXiv:2102.11839); OEIS A002895
rank: 60
operator:
  - 64*(x+1)^3
  - -(2*x+3)*(10*(x+1)*(x+2) + 4)
  - (x+2)^3
val: [[0, 6]]
gquo: 4
finite:
  - solution: Sum(binomial(x, k)^2*binomial(2*k, k)*binomial(2*x-2*k, x-k), (k, 0, x))
    casoratian: 64^x/(x+1)^3
