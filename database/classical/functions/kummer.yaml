format: 1
name: kummer
title: Kummer's function M(x + a, b, z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Lkm
rank: 31
shifts: [a, b]
argument: z
let:
  A: x+a
operator: [A+1-b, b-z-2*A-2, A+1]
val: [[-a, 1], [b-a, 1]]
gquo: 1 + 2*sqrt(z)*sqrt(t) + 2*z*t
pairs:
  # Both are real for real z.
  - solutions:
      - hyper((A,), (b,), z)
      - gamma(A+1-b)/gamma(A)*hyper((A+1-b,), (2-b,), z)
    casoratian: (1-b)*exp(z)*gamma(A+1-b)/gamma(A+1)
    when: {not_integer: [b]}
  - solutions:
      - hyper((A,), (b,), z)
      - gamma(A+1-b)*hyperu(A, b, z)
    casoratian: -gamma(b)*gamma(A+1-b)*z^(1-b)*exp(z)/gamma(A+1)
    when: {nonzero: [z], not_natural: [-b]}
  - solutions:
      - gamma(A+1-b)/gamma(A)*hyper((A+1-b,), (2-b,), z)
      - gamma(A+1-b)*hyperu(A, b, z)
    casoratian: -gamma(2-b)*exp(z)*gamma(A+1-b)/gamma(A+1)
    when: {nonzero: [z], natural: [-b]}
finite:
  - solution: hyper((b-A,), (b,), -z)
    when: {integer: [b-a], not_natural: [-b]}
