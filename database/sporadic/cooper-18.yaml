format: 1
name: cooper-18
family: apery-like
title: Cooper's sequence s18
source: S. Cooper, Sporadic sequences, modular forms and new series for 1/pi (2012); OEIS A219692
rank: 60
operator:
  - 192*(x+1)*(x+3/4)*(x+5/4)
  - -(2*x+3)*(14*(x+1)*(x+2) + 6)
  - (x+2)^3
val: [[0, 4], [1/4, 1], [3/4, 1]]
gquo: 4/3
finite:
  - solution: Sum((-1)^k*binomial(x, k)*binomial(2*k, k)*binomial(2*x-2*k, x-k)*binomial(2*x-3*k, x), (k, 0, x))
    casoratian: 192^x*gamma(x+3/4)*gamma(x+5/4)/((x+1)*factorial(x+1)^2)
