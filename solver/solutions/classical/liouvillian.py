"""Liouvillian solutions: gauge equivalence to τ^n - φ (Cha, chapter 4).

In each class of singularities the exponents of φ at the n residues modulo n are the operator's
valuation growths, in some order. Cha finds them for n = 2 and 3 from the least, the greatest and
their sum; the elementary divisors give them for any n. If φ needs an algebraic extension, a
conjugation can only shift it, so the field of any one essential singular point is large enough.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import permutations, product
from math import factorial

from solver.algebra import Field, Fraction, Poly, subfields
from solver.algebra.shifts import shift
from solver.budgets import stops
from solver.errors import LimitError
from solver.operators import Ore
from solver.operators.closure import image, section
from solver.operators.local.exponents import Exponent, generalized_exponents, matching_powers, newton_polygon
from solver.operators.local.singularities import essential_singularities, singularities
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.solutions.gauge import GTMap, gauge_equivalence, gauge_maps


def binomial_transformation(operator: Ore) -> GTMap | None:
    """A gauge transformation from some τ^n - φ onto the operator, if there is one."""
    field, order, polys = operator.field, operator.order, operator.polys
    if not any(polys[1:-1]):
        return GTMap(operator.monic(), operator, Fraction.constant(field, 1), Ore.power(field, 0))
    low, high = polys[0].degree(), polys[-1].degree()
    if any(p and p.degree() * order >= low * (order - i) + high * i for i, p in enumerate(polys) if 0 < i < order):
        return None
    if any(exponent.middle for exponent in generalized_exponents(operator)):
        return None
    for ratio in _ratios(operator):
        if found := gauge_equivalence(Ore.binomial(ratio, order), operator.over(ratio.field)):
            return found
    return None


def _ratios(operator: Ore) -> Iterator[Fraction]:
    base = operator.field
    yield from _ratios_over(operator, base)
    least = min((s.prime for s in essential_singularities(operator)), key=lambda p: p.degree(), default=base.x)
    if least.degree() > 1:
        for ratio in _ratios_over(operator, subfields.adjoin(base, least)[0]):
            if (smaller := subfields.descended(ratio, base)[0]).field != base:
                yield smaller


def _ratios_over(operator: Ore, field: Field) -> Iterator[Fraction]:
    order = operator.order
    choices, count, pinned = [], 1, False
    for s in singularities(operator).values():
        if not (s.least or s.greatest):
            continue
        for factor, _ in field.factor(field.lift(s.prime)):
            if s.spread and factorial(order) * count > stops.COMBINATIONS:
                raise LimitError(f"there are more than {stops.COMBINATIONS} candidates for an interlacing")
            orders = sorted(set(permutations(s.growths))) if s.spread else [tuple(s.growths)]
            if s.spread and not pinned:  # a shift of φ is as good as φ
                orders, pinned = [o for o in orders if o == min(o[k:] + o[:k] for k in range(order))], True
            count *= len(orders)
            choices.append([[(shift(field, factor, j - s.first), g) for j, g in enumerate(o)] for o in orders])
    constant = -operator.polys[0].leading_coefficient() / operator.polys[-1].leading_coefficient()
    for choice in product(*choices):
        yield Fraction.product(field, [factor for part in choice for factor in part]) * constant


def interlacing_factor(operator: Ore) -> GTMap | None:
    """A gauge transformation from some τ^m - φ onto a right factor, for the least m > 1 that has one.

    The operator must have no hypergeometric solution. Every m-th term of a solution satisfies an
    operator of its own, among whose hypergeometric solutions are those of τ^m - φ. The factor may lie
    over a larger field.
    """
    field = operator.field
    for period in range(2, operator.order):
        if not any(_has_binomial_factor(field, newton, period) for _, newton in newton_polygon(operator)):
            continue
        if not any(_may_interlace(operator, exponent, period) for exponent in generalized_exponents(operator)):
            continue
        for term in hypergeometric_basis(section(operator, period)):
            source = Ore.binomial(term.ratio().compose(term.field.x / period), period)
            for gauge in gauge_maps(source, operator.over(term.field)):
                factor = image(source, gauge)
                if factor.order == period:
                    return GTMap(source, factor, Fraction.constant(term.field, 1), gauge)
    return binomial_transformation(operator)


def _may_interlace(operator: Ore, exponent: Exponent, period: int) -> bool:
    """Those of τ^m - φ have no middle terms, and differ by roots of unity. A gauge map moves powers by integers."""
    if exponent.middle or exponent.ramification > 1 or period % 2:
        return not exponent.middle
    return any(d.q == 1 for d in matching_powers(operator, exponent._replace(constant=-exponent.constant)))


def _has_binomial_factor(field: Field, p: Poly, period: int) -> bool:
    """Whether some x^period - c divides p."""
    return bool(reduce(field.gcd, (field.poly(p.coeffs()[j::period]) for j in range(period))).degree() > 0)
