format: 1
name: jacobi
title: Jacobi polynomials P_x^(a, b)(z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Ljc
rank: 24
shifts: [a, b]
argument: z
let:
  s: 2*x+a+b+2
operator:
  - 2*(x+a+1)*(x+b+1)*(s+2)
  - -(s+1)*(a^2 - b^2 + s*(s+2)*z)
  - 2*(x+2)*(x+a+b+2)*s
val: [[0, 1], [-a, 1], [-b, 1], [-a-b, 1]]
gquo: (z + sqrt(z^2-1))^2
pairs:
  - solutions:
      - jacobi(x, a, b, z)
      - (2/(z-1))^(x+1)*gamma(x+a+1)*gamma(x+b+1)/gamma(s)*hyper((x+1, x+a+1), (s,), 2/(1-z))
    casoratian: -s*gamma(x+a+1)*gamma(x+b+1)/(factorial(x+1)*gamma(x+a+b+2))
    when: {nonzero: [z^2-1], not_natural: [-1-a, -1-b, -2-a-b]}
  # SymPy and mpmath fail on jacobi at these negative integers, but not on its finite sum.
  - solutions:
      - Sum(binomial(x+a, x-k)*binomial(x+b, k)*((z-1)/2)^k*((z+1)/2)^(x-k), (k, 0, x))
      - (2/(z-1))^(x+1)*gamma(x+a+1)*gamma(x+b+1)/gamma(s)*hyper((x+1, x+a+1), (s,), 2/(1-z))
    casoratian: -s*gamma(x+a+1)*gamma(x+b+1)/(factorial(x+1)*gamma(x+a+b+2))
    when: {nonzero: [z^2-1]}
  # At z = 1 the second solution is undefined, and the operator has two hypergeometric solutions.
  - solutions:
      - gamma(x+a+1)/factorial(x)
      - gamma(x+b+1)/gamma(x+a+b+1)
    casoratian: -a*s*gamma(x+a+1)*gamma(x+b+1)/(factorial(x+1)*gamma(x+a+b+2))
    when: {zero: [z-1], nonzero: [a]}
  - solutions:
      - (-1)^x*gamma(x+b+1)/factorial(x)
      - (-1)^x*gamma(x+a+1)/gamma(x+a+b+1)
    casoratian: b*s*gamma(x+a+1)*gamma(x+b+1)/(factorial(x+1)*gamma(x+a+b+2))
    when: {zero: [z+1], nonzero: [b]}
finite:
  - solution: jacobi(x, a, b, z)
    when: {not_natural: [-1-a, -1-b, -2-a-b]}
  - solution: gamma(x+a+1)/factorial(x)*hyper((-x, x+a+b+1), (a+1,), (1-z)/2)
    when: {not_natural: [-1-a]}
