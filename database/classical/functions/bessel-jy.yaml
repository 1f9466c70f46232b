format: 1
name: bessel-jy
family: bessel
title: Bessel functions J and Y of order x + v
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, LbJY
rank: 11
shifts: [v]
argument: z
operator: [z, -2*(x+v+1), z]
val: []
gquo: (z^2/4)*t^2*(1 - (1+2*v)*t)
pairs:
  - solutions:
      - besselj(x+v, z)
      - bessely(x+v, z)
    casoratian: -2/(pi*z)
    when: {nonzero: [z]}
