format: 1
name: trinomial
title: The coefficient of u^x in a trinomial to a power such as -x or 2x
rank: 55
shifts: [c]
argument: z
let:
  s: 2*c + 3*x
  p: 2*c*z + (3*z+1)*x + 1
operator:
  - -4*(x+1)*(x+c)*(x+c+1)*(z-1)^2*(p + 3*z + 1)
  - >-
    -2*(x+c+1)*(2*(3*z+1)*(9*z-1)*x^3 + 2*(9*z-1)*(5*c*z + c + 6*z + 3)*x^2
    + 2*((24*c^2 + 63*c + 27)*z^2 + (12*c + 21)*z - 3*c - 2)*x
    + (8*c^3 + 36*c^2 + 34*c + 3)*z^2 + (16*c + 12)*z - 4*c)
  - z*(s+2)*(s+3)*(s+4)*p
val: [[0, 1], [-2*c/3, 1], [(1-2*c)/3, 1], [(2-2*c)/3, 1]]
gquo: (2*(9*z-1)*(3*z+1)*sqrt(3*z+1) - 27*z^3 - 108*z^2 + 9*z - 2)/(27*z*(z-1)^2)
finite:
  - solution: hyper((-x/2, (1-x)/2), (c+x,), z)
    when: {nonzero: [z, z-1]}
  - solution: (-4/z)^x*factorial(x)*gamma(c+x)*gamma(c+x-1)/gamma(s-1)*hyper((1-s/2, (3-s)/2), (2-c-x,), z)
    when: {integer: [c-1/2], nonzero: [z, z-1]}
