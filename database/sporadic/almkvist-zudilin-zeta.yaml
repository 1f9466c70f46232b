format: 1
name: almkvist-zudilin-zeta
family: apery-like
title: Almkvist and Zudilin's sequence zeta
source: O. Gorodetsky, New representations for all sporadic Apery-like sequences (arXiv:2102.11839); OEIS A290576
rank: 60
operator:
  - -27*(x+1)^3
  - -(2*x+3)*(9*(x+1)*(x+2) + 3)
  - (x+2)^3
val: [[0, 6]]
gquo: -7 + 4*sqrt(3)
finite:
  - solution: Sum(binomial(x, k)^2*Sum(binomial(x, j)*binomial(k, j)*binomial(k+j, x), (j, 0, x)), (k, 0, x))
    casoratian: (-27)^x/(x+1)^3
