format: 1
name: almkvist-zudilin-epsilon
family: apery-like
title: Almkvist and Zudilin's sequence epsilon
source: O. Gorodetsky, New representations for all sporadic Apery-like sequences (arXiv:2102.11839); OEIS A290575
rank: 60
operator:
  - 16*(x+1)^3
  - -(2*x+3)*(12*(x+1)*(x+2) + 4)
  - (x+2)^3
val: [[0, 6]]
gquo: 17 - 12*sqrt(2)
finite:
  - solution: Sum(binomial(x, k)^2*binomial(2*k, x)^2, (k, 0, x))
    casoratian: 16^x/(x+1)^3
