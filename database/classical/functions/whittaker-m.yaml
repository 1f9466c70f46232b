format: 1
name: whittaker-m
family: whittaker
title: Whittaker's function M(x + v, m, z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, LWM
rank: 33
shifts: [v, m]
argument: z
let:
  k: x+v
operator: [2*k-2*m+1, 2*z-4*k-4, 2*k+2*m+3]
val: [[1/2-v+m, 1], [1/2-v-m, 1]]
gquo: 1 + 2*sqrt(-z)*sqrt(t) - 2*z*t
pairs:
  - solutions:
      - whitm(k, m, z)
      - gamma(k+1/2-m)*whitw(-k, m, -z)
    casoratian: -gamma(1+2*m)*gamma(k+1/2-m)*z^(1/2+m)*(-z)^(1/2-m)/gamma(k+m+3/2)
    when: {nonzero: [z], not_natural: [-1-2*m]}
  # M(k, m, z) is undefined at these m; M(k, -m, z) is not.
  - solutions:
      - gamma(k+1/2-m)/gamma(k+1/2+m)*whitm(k, -m, z)
      - gamma(k+1/2-m)*whitw(-k, m, -z)
    casoratian: -gamma(1-2*m)*gamma(k+1/2-m)*z^(1/2-m)*(-z)^(1/2+m)/gamma(k+m+3/2)
    when: {nonzero: [z], natural: [-1-2*m]}
