format: 1
name: charlier
family: laguerre
title: Laguerre polynomials L_x^(b - x)(z), which are Charlier's
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), section 5.2, Lgr1
rank: 41
shifts: [b]
argument: z
operator: [z, x+z-b+1, x+2]
val: [[0, 1]]
gquo: z*t*(1 + 2*b*t)
pairs:
  - solutions:
      - assoc_laguerre(x, b-x, z)
      - (-1)^x*hyperu(b+1, b+1-x, -z)
    casoratian: (-z)^(-b-1)*z^(x+1)/factorial(x+1)
    when: {nonzero: [z]}
finite:
  - solution: assoc_laguerre(x, b-x, z)
