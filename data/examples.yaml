- id: catalan
  recurrence: (n+2)*a(n+1) = (4*n+2)*a(n)
  terms: [1, 1, 2, 5]
- id: halving
  recurrence: 2*a(n+1) = a(n)
  initial: {1: 1/2}
- id: squares
  terms: [1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144]
  offset: 1
