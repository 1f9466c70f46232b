"""The orders that a factor can have, from the p-curvature.

If L = Q R over the rationals, the characteristic polynomial of the p-curvature of L is the product of theirs. That
stays true at each point where L is regular. So twice the order of R is a sum of the degrees of factors of its norm.
"""

from __future__ import annotations

from functools import reduce

from solver.algebra import QQ, Extension, Field
from solver.algebra.curvature import curvature_degrees, has_simple_root
from solver.budgets.operators import CURVATURE_PRIMES, FURTHER_PRIMES, IDLE_PRIMES, SCREENED_FIELD
from solver.operators import Ore
from solver.operators.automorphisms import SHIFT
from solver.operators.ring import remembered


@remembered
def _degrees(operator: Ore, p: int) -> list[int] | None:
    return curvature_degrees(operator.polys, p) if operator.sigma is SHIFT else None


@remembered
def possible_orders(operator: Ore) -> frozenset[int]:
    """The orders of all proper factors and summands are among these."""
    orders, idle = frozenset(range(1, operator.order)), 0
    for p in CURVATURE_PRIMES if operator.field is QQ and operator.order > 3 else ():
        if (degrees := _degrees(operator, p)) is not None:
            sums = reduce(lambda bits, degree: bits | bits << degree, degrees, 1)
            kept = frozenset(k for k in orders if sums >> 2 * k & 1)
            orders, idle = kept, (idle + 1) * (kept == orders)
            if not orders or idle >= IDLE_PRIMES:
                break
    return orders


def may_have_linear_factor(operator: Ore, field: Field) -> bool:
    """Over a simple extension of the rationals. Where that has a prime of degree 1, such a factor reduces to F_p.

    In a small field, the search for the factor costs less than this test.
    """
    if not isinstance(field, Extension) or field.degree < SCREENED_FIELD or not operator.field is field.base is QQ:
        return True
    found = (_degrees(operator, p) for p in CURVATURE_PRIMES + FURTHER_PRIMES if has_simple_root(field.modulus, p))
    return all(degrees is None or min(degrees) <= 2 for degrees in found)
