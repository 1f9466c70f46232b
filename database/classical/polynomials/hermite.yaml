format: 1
name: hermite
title: Hermite polynomials H_x(z)
rank: 50
argument: z
let:
  s: sqrt(-2*z^2)
operator: [2*(x+1), -2*z, 1]
val: [[0, 1]]
gquo: -(1 + sqrt(-2)*z*sqrt(t) - z^2*t)
pairs:
  # For real z, this second solution is real.
  - solutions:
      - hermite(x, z)
      - >-
        2^x*(gamma((x+1)/2)*sin(pi*x/2)*hyper((-x/2,), (1/2,), z^2)
        - 2*z*gamma(x/2+1)*cos(pi*x/2)*hyper(((1-x)/2,), (3/2,), z^2))
    casoratian: 2^(x+1)*factorial(x)*exp(z^2)
    when: {positive: [z^2]}
  # The second is a multiple of (2i)^x x! H_{-x-1}(iz). SymPy's hermite takes no negative degree.
  - solutions:
      - hermite(x, z)
      - (s/z)^x*factorial(x)*pcfd(-x-1, s)
    casoratian: (s/z)*2^x*factorial(x)*exp(z^2/2)
    when: {nonzero: [z]}
  - solutions:
      - (2*I)^x*gamma((x+1)/2)
      - (-2*I)^x*gamma((x+1)/2)
    casoratian: -4*I*2^x*factorial(x)*sqrt(pi)
    when: {zero: [z]}
finite:
  - solution: hermite(x, z)
  - solution: (2*z)^x*hyper((-x/2, (1-x)/2), (), -1/z^2)
    when: {nonzero: [z]}
