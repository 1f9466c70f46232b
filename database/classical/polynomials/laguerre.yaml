format: 1
name: laguerre
title: Laguerre polynomials L_x^(a)(z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Lgr
rank: 30
shifts: [a]
argument: z
operator: [x+1+a, z-2*x-3-a, x+2]
val: [[0, 1], [-a, 1]]
gquo: 1 + 2*sqrt(-z)*sqrt(t) - 2*z*t
pairs:
  - solutions:
      - assoc_laguerre(x, a, z)
      - hyper((-x-a,), (1-a,), z)
    casoratian: -exp(z)*gamma(x+a+1)/(gamma(a)*factorial(x+1))
    when: {not_integer: [a]}
  - solutions:
      - assoc_laguerre(x, a, z)
      - gamma(x+a+1)*hyperu(x+a+1, a+1, -z)
    casoratian: -gamma(x+a+1)*(-z)^(-a)/factorial(x+1)
    when: {nonzero: [z]}
  - solutions:
      - 1
      - gamma(x+a+1)/factorial(x)
    casoratian: a*gamma(x+a+1)/factorial(x+1)
    when: {zero: [z], nonzero: [a]}
finite:
  - solution: laguerre(x, z)
    when: {zero: [a]}
  - solution: assoc_laguerre(x, a, z)
