format: 1
name: liouvillian
title: Interlaced hypergeometric terms, the solutions of tau^n + c*phi(x)
source: Y. Cha, Closed Form Solutions of Linear Difference Equations (2011), chapter 4
rank: 90
# The parameter of this entry is a whole rational function phi, and n is any order. Both are
# recovered from the valuation growths. The operator below is the member with n = 2 and
# phi = (x + a)/(x + b); each further factor of phi brings one more gamma function.
recovery: binomial
shifts: [a, b]
argument: c
let:
  y: sqrt(-c)^x*gamma((x+a)/2)/gamma((x+b)/2)
operator: [c*(x+a), 0, x+b]
val: [[-a, 1], [-b, 1]]
gquo: -1
pairs:
  - solutions:
      - y
      - (-1)^x*y
    casoratian: -2^(1+b-a)*sqrt(-c)*c^x*gamma(x+a)/gamma(x+b)
    when: {nonzero: [c]}
