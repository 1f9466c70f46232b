format: 1
name: two-powers
title: The coefficient of u^x in (1 + a u)^b (1 + u)^d
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Lge, with its generating function corrected
rank: 23
shifts: [b, d]
argument: a
let:
  y: Sum(binomial(b, k)*binomial(d, x-k)*a^k, (k, 0, x))
operator: [a*(x-b-d), (a+1)*(x+1) - a*b - d, x+2]
val: [[0, 1], [b+d, 1]]
gquo: a*(1 + (d-b)*t)
pairs:
  - solutions:
      - y
      - (-1)^x*gamma(x-b-d)/gamma(x-b+1)*hyper((-b, x-b-d), (x-b+1,), 1/a)
    casoratian: a^(x+1)*(1-1/a)^(1+b+d)*gamma(x-b-d)/(gamma(-b)*factorial(x+1))
    when: {nonzero: [a, a-1], not_natural: [b]}
  # The same with the two factors exchanged.
  - solutions:
      - y
      - (-a)^x*gamma(x-b-d)/gamma(x-d+1)*hyper((-d, x-b-d), (x-d+1,), a)
    casoratian: a^x*(1-a)^(1+b+d)*gamma(x-b-d)/(gamma(-d)*factorial(x+1))
    when: {nonzero: [a, a-1], natural: [b], not_natural: [d]}
  # The generating function is a polynomial, and both of these series end.
  - solutions:
      - (-1)^x*gamma(x-b-d)/gamma(x-b+1)*hyper((-b, x-b-d), (x-b+1,), 1/a)
      - (-a)^x*gamma(x-b-d)/gamma(x-d+1)*hyper((-d, x-b-d), (x-d+1,), a)
    casoratian: a^x*(1-a)^(1+d)*(1-1/a)^b*gamma(x-b-d)/factorial(x+1)
    when: {nonzero: [a, a-1], natural: [b, d]}
finite:
  - solution: y
