format: 1
name: legendre
title: Legendre functions P_x(z) and Q_x(z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Lgd
rank: 20
argument: z
operator: [x+1, -(2*x+3)*z, x+2]
val: [[0, 2]]
gquo: (z + sqrt(z^2-1))^2
pairs:
  # Outside [-1, 1], this multiple of Q is real.
  - solutions:
      - legendre(x, z)
      - factorial(x)/(gamma(x+3/2)*(2*z)^(x+1))*hyper(((x+1)/2, x/2+1), (x+3/2,), 1/z^2)
    casoratian: -1/(sqrt(pi)*(x+1))
    when: {positive: [z^2-1]}
  - solutions:
      - legendre(x, z)
      - legenq(x, 0, z)
    casoratian: -1/(x+1)
    when: {nonzero: [z, z^2-1]}
  - solutions:
      - z^x
      - z^x*harmonic(x)
    casoratian: z/(x+1)
    when: {zero: [z^2-1]}
finite:
  - solution: legendre(x, z)
