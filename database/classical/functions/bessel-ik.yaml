format: 1
name: bessel-ik
family: bessel
title: Modified Bessel functions I and K of order x + v
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, LbIK
rank: 10
shifts: [v]
argument: z
operator: [-z, 2*(x+v+1), z]
val: []
gquo: -(z^2/4)*t^2*(1 - (1+2*v)*t)
pairs:
  - solutions:
      - besseli(x+v, z)
      - (-1)^x*besselk(x+v, z)
    casoratian: (-1)^(x+1)/z
    when: {nonzero: [z]}
finite:
  # The Bessel polynomials.
  - solution: (-1)^x*hyper((1/2-x-v, x+v+1/2), (), -1/(2*z))
    when: {integer: [v-1/2], nonzero: [z]}
