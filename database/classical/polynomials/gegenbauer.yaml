format: 1
name: gegenbauer
title: Gegenbauer polynomials C_x^m(z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Lgb, with its last sign corrected
rank: 21
shifts: [m]
argument: z
let:
  r: z + sqrt(z-1)*sqrt(z+1)
operator: [x+2*m, -2*z*(x+m+1), x+2]
val: [[0, 1], [-2*m, 1]]
gquo: (z + sqrt(z^2-1))^2
pairs:
  # Outside [-1, 1], this second solution is real and needs no radical.
  - solutions:
      - gegenbauer(x, m, z)
      - (2*z)^(-x)*gamma(x+2*m)/gamma(x+m+1)*hyper((x/2+m, (x+1)/2+m), (x+m+1,), 1/z^2)
    casoratian: -2*z*(1-1/z^2)^(1/2-m)*gamma(x+2*m)/(gamma(m)*factorial(x+1))
    when: {positive: [z^2-1], not_natural: [-m]}
  - solutions:
      - gegenbauer(x, m, z)
      - r^(-x)*gamma(x+2*m)/gamma(x+m+1)*hyper((m, x+2*m), (x+m+1,), 1/r^2)
    casoratian: -r*(1-1/r^2)^(1-2*m)*gamma(x+2*m)/(gamma(m)*factorial(x+1))
    when: {nonzero: [z^2-1], not_natural: [-m]}
  # Here the polynomials vanish from some degree on, and both of these series end.
  - solutions:
      - r^(-x)*gamma(x+2*m)/gamma(x+m+1)*hyper((m, x+2*m), (x+m+1,), 1/r^2)
      - r^x*gamma(x+2*m)/gamma(x+m+1)*hyper((m, x+2*m), (x+m+1,), r^2)
    casoratian: (r-1/r)*((1-1/r^2)*(1-r^2))^(-m)*gamma(x+2*m)/factorial(x+1)
    when: {nonzero: [z^2-1], natural: [-m]}
  - solutions:
      - z^x
      - z^x*gamma(x+2*m)/factorial(x)
    casoratian: z*(2*m-1)*gamma(x+2*m)/factorial(x+1)
    when: {zero: [z^2-1], nonzero: [2*m-1]}
finite:
  - solution: gegenbauer(x, m, z)
    when: {not_natural: [-m]}
  - solution: z^x*gamma(x+2*m)/factorial(x)*hyper((-x/2, (1-x)/2), (m+1/2,), 1-1/z^2)
    when: {nonzero: [z], not_natural: [-m-1/2]}
