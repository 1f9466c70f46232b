"""The orders that a factor can have, from the p-curvature.

If L = Q R over the rationals, the characteristic polynomial of the p-curvature of L is the product of theirs. That
stays true at each point where L is regular. So twice the order of R is a sum of the degrees of factors of its norm.
"""

from __future__ import annotations

from functools import reduce

from solver.algebra import QQ
from solver.algebra.curvature import curvature_degrees
from solver.operators import Ore
from solver.operators.ring import remembered

_PRIMES = (11, 13, 17, 19, 23, 29, 31, 37)
_UNCHANGED = 3  # primes in a row that rule out nothing more


@remembered
def possible_orders(operator: Ore) -> frozenset[int]:
    """The orders of all proper factors and summands are among these."""
    orders, idle = frozenset(range(1, operator.order)), 0
    for p in _PRIMES if operator.field is QQ and operator.order > 3 else ():
        if (degrees := curvature_degrees(operator.polys, p, 1)) is not None:
            sums = reduce(lambda bits, degree: bits | bits << degree, degrees, 1)
            kept = frozenset(k for k in orders if sums >> 2 * k & 1)
            orders, idle = kept, (idle + 1) * (kept == orders)
            if not orders or idle >= _UNCHANGED:
                break
    return orders
