format: 1
name: gauss
title: Gauss's function 2F1(x + a, b; c; z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, L2F1
rank: 22
shifts: [a, b, c]
argument: z
let:
  A: x+a
operator: [c-A-1, (2-z)*(A+1) + b*z - c, (z-1)*(A+1)]
val: [[-a, 1], [c-a, 1]]
gquo: (1-z)*(1 + (c-2*b)*t)
pairs:
  # Beyond the branch point, both of these are real.
  - solutions:
      - gamma(A+1-c)/gamma(A+b+1-c)*hyper((A, b), (A+b+1-c,), 1-z)
      - (1-z)^(-x)*gamma(A+1-c)/gamma(A+1-b)*hyper((A, c-b), (A+1-b,), 1/(1-z))
    casoratian: gamma(A+1-c)/gamma(A+1)*(1-z)^(-x-1)*z^(1-c)*(z-1)^(c-b)
    when: {positive: [z-1]}
  # For negative z the second solution is real in this form. It also serves when -b is natural.
  - solutions:
      - hyper((A, b), (c,), z)
      - (1-z)^(-x)*gamma(A+1-c)/gamma(A+1-b)*hyper((A, c-b), (A+1-b,), 1/(1-z))
    casoratian: -gamma(c)*gamma(A+1-c)*(z/(z-1))^(1-c)*(1-z)^(-x-b)/(gamma(A+1)*gamma(c-b))
    when: {positive: [-z], not_natural: [-c, b-c]}
  - solutions:
      - hyper((A, b), (c,), z)
      - gamma(A+1-c)/gamma(A+b+1-c)*hyper((A, b), (A+b+1-c,), 1-z)
    casoratian: -gamma(c)*gamma(A+1-c)*z^(1-c)*(1-z)^(c-A-b-1)/(gamma(A+1)*gamma(b))
    when: {nonzero: [z, z-1], not_natural: [-b, -c]}
  # For the c at which the first solution is undefined, and the b at which it is a multiple of the second.
  - solutions:
      - gamma(A+1-c)/gamma(A)*hyper((A+1-c, b+1-c), (2-c,), z)
      - gamma(A+1-c)/gamma(A+b+1-c)*hyper((A, b), (A+b+1-c,), 1-z)
    casoratian: -gamma(2-c)*gamma(A+1-c)*(1-z)^(c-A-b-1)/(gamma(A+1)*gamma(b+1-c))
    when: {nonzero: [z, z-1], not_natural: [c-2, c-b-1]}
finite:
  - solution: (1-z)^(-x)*hyper((c-A, c-b), (c,), z)
    when: {integer: [c-a], not_natural: [-c], nonzero: [z-1]}
  # The same by Pfaff's transformation. Meixner's and Krawtchouk's polynomials have one of the two forms.
  - solution: hyper((c-A, b), (c,), z/(z-1))
    when: {integer: [c-a], not_natural: [-c], nonzero: [z-1]}
