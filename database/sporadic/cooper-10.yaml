format: 1
name: cooper-10
family: apery-like
title: Cooper's sequence s10, the sums of fourth powers of binomials
source: S. Cooper, Sporadic sequences, modular forms and new series for 1/pi (2012); OEIS A005260
rank: 60
operator:
  - -64*(x+1)*(x+3/4)*(x+5/4)
  - -(2*x+3)*(6*(x+1)*(x+2) + 2)
  - (x+2)^3
val: [[0, 4], [1/4, 1], [3/4, 1]]
gquo: -4
finite:
  - solution: Sum(binomial(x, k)^4, (k, 0, x))
    casoratian: (-64)^x*gamma(x+3/4)*gamma(x+5/4)/((x+1)*factorial(x+1)^2)
