format: 1
name: whittaker-w
family: whittaker
title: Whittaker's function W(x + v, m, z)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, LWW, with its signs corrected
rank: 32
shifts: [v, m]
argument: z
let:
  k: x+v
operator: [(k+1/2)^2 - m^2, 2*k+2-z, 1]
val: [[1/2-v+m, 1], [1/2-v-m, 1]]
gquo: 1 + 2*sqrt(-z)*sqrt(t) - 2*z*t
pairs:
  - solutions:
      - whitw(k, m, z)
      - (-1)^x*gamma(k+1/2+m)*gamma(k+1/2-m)*whitw(-k, m, -z)
    casoratian: -gamma(k+1/2+m)*gamma(k+1/2-m)*z^(v+1)*(-z)^(-v)
    when: {nonzero: [z]}
