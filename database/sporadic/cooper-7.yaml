format: 1
name: cooper-7
family: apery-like
title: Cooper's sequence s7
source: S. Cooper, Sporadic sequences, modular forms and new series for 1/pi (2012); OEIS A183204
rank: 60
operator:
  - -27*(x+1)*(x+2/3)*(x+4/3)
  - -(2*x+3)*(13*(x+1)*(x+2) + 4)
  - (x+2)^3
val: [[0, 4], [1/3, 1], [2/3, 1]]
gquo: -27
finite:
  - solution: Sum(binomial(x, k)^2*binomial(x+k, k)*binomial(2*k, x), (k, 0, x))
    casoratian: (-27)^x*gamma(x+2/3)*gamma(x+4/3)/((x+1)*factorial(x+1)^2)
