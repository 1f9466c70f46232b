format: 1
name: 4f3-m1p100000
function: 4F3
direction: [-1, 1, 0, 0, 0, 0, 0]
rank: 208
# Wilson's and Racah's polynomials. With symbolic parameters, the operator takes long to derive.
let:
  m: x-a+1
  s: a+b
  g: a+b+c+d+1-e-f
  A: (m+s)*(m+e)*(m+f)*(m+g)*(2*m+s-1)
  C: m*(m+s-e)*(m+s-f)*(m+s-g)*(2*m+s+1)
operator: [C, c*d*(2*m+s-1)*(2*m+s)*(2*m+s+1) - A - C, A]
