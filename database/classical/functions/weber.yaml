format: 1
name: weber
family: hermite
title: Parabolic cylinder functions D(-x - v - 1, z), which are Hermite functions of any degree
rank: 51
shifts: [v]
argument: z
operator: [-(x+v+1), z, 1]
val: [[-v, 1]]
gquo: -(1 + z*sqrt(t) + z^2*t/2)
let:
  y: gamma(x+v+1)*pcfd(-x-v-1, z)
  w: (-1)^x*gamma(x+v+1)*pcfd(-x-v-1, -z)
  c: -(-1)^x*sqrt(2*pi)*gamma(x+v+1)
# A whole v with an imaginary z is left to the Hermite polynomials, at whose zeros mpmath's pcfd fails.
pairs:
  - solutions: [y, w]
    casoratian: c
    when: {positive: [z^2]}
  - solutions: [y, w]
    casoratian: c
    when: {not_integer: [v]}
