format: 1
name: 2f0
title: The series 2F0(a, b - x; ; z), which is a Tricomi function
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, L2F0
rank: 40
shifts: [a, b]
argument: z
let:
  w: -1/z
operator: [z*(b-x-1), z*(x+a-b+1) - 1, 1]
val: [[b, 1]]
gquo: -(t/z)*(1 + (b-2*a)*t)
pairs:
  - solutions:
      - w^(-x)*gamma(x+a-b)*hyper((b-x,), (1-x-a+b,), w)
      - gamma(x+1-b)/gamma(x+1+a-b)*hyper((a,), (x+1+a-b,), w)
    casoratian: -gamma(x+1-b)*w^(-x-1)*exp(w)
    when: {nonzero: [z], not_integer: [a-b]}
  # Both are real for positive z.
  - solutions:
      - gamma(x+1-b)/gamma(x+1+a-b)*hyper((a,), (x+1+a-b,), w)
      - (-1)^x*gamma(x+1-b)*hyperu(x+1-b, x+1+a-b, -w)
    casoratian: -(-1)^x*gamma(x+1-b)*(-w)^(b-a-x-1)
    when: {positive: [z]}
  - solutions:
      - hyperu(a, x+1+a-b, w)
      - gamma(x+1-b)/gamma(x+1+a-b)*hyper((a,), (x+1+a-b,), w)
    casoratian: -gamma(x+1-b)*w^(b-a-x-1)*exp(w)/gamma(a)
    when: {nonzero: [z], not_natural: [-a]}
  - solutions:
      - hyperu(a, x+1+a-b, w)
      - (-1)^x*gamma(x+1-b)*hyperu(x+1-b, x+1+a-b, -w)
    casoratian: -(-1)^x*gamma(x+1-b)*w^(-a)*(-w)^(b-x-1)
    when: {nonzero: [z], natural: [-a]}
finite:
  - solution: hyper((b-x, a), (), z)
    when: {integer: [b]}
