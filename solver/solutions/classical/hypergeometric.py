"""Hypergeometric solutions by local types (van Hoeij 1999; Cluzeau and van Hoeij 2006).

A solution has an unramified generalized exponent and one valuation growth in each class of
singularities, tied by Fuchs' relations. Each such choice gives a term that the solution is a
polynomial multiple of. A solution is defined over the field of its exponent unless its conjugates
share that exponent; then they differ at some singular point, and adjoining it separates them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate
from math import prod
from operator import mul

from solver.algebra import Element, Field, Fraction, Poly, subfields
from solver.algebra.functions.approximants import reduction
from solver.algebra.shifts import from_valuations, shift, subleading
from solver.budgets import stops
from solver.budgets.operators import SCREENED_DEGREE, SCREENED_ORDER
from solver.errors import LimitError
from solver.formulas.term import Term
from solver.operators import Ore
from solver.operators.automorphisms import SHIFT
from solver.operators.local.exponents import Exponent, generalized_exponents
from solver.operators.local.singularities import Singularity, growth_choices, singularities
from solver.operators.orders import may_have_linear_factor, possible_orders
from solver.operators.ring import remembered
from solver.solutions.classical.polynomial import polynomial_space

_FAR = 1_000_003  # a point beyond the usual singularities
_SingularPlace = tuple[Singularity, Poly]  # a class of singularities, or the part of it at the roots of a factor


@remembered
def hypergeometric_basis(operator: Ore) -> list[Term]:
    """Terms that, with their conjugates, are a basis of the span of all hypergeometric solutions.

    Each lies over the least field that it can, so that its conjugates are independent.
    """
    assert operator.sigma is SHIFT
    field, polys = operator.field, operator.polys
    if operator.order == 1:
        return [Term.from_ratio(-operator[0] / operator[1])]
    if operator.order > stops.SEARCH_ORDER:
        raise LimitError(f"solutions are sought up to order {stops.SEARCH_ORDER}, and this is {operator.order}")
    if all(p.degree() < 1 for p in polys):
        roots = subfields.roots(field, field.poly([p[0] for p in polys]))
        return [Term(root, (), Fraction(larger, larger.x**j)) for larger, root, count in roots for j in range(count)]
    orders = possible_orders(operator) | {operator.order}  # the conjugates of a solution span those of a factor
    degrees = ((e, subfields.degree(e.field, field)) for e in _exponent_classes(operator))
    exponents = (e for e, d in degrees if not orders.isdisjoint(range(d, d * e.multiplicity + 1, d)))
    exponents = (e for e in exponents if e.multiplicity > 1 or may_have_linear_factor(operator, e.field))
    return [term for exponent in exponents for term in _with_exponent(operator, exponent)]


def dimension(terms: Sequence[Term], base: Field) -> int:
    """The number of the terms, counted with their conjugates."""
    return sum(subfields.degree(term.field, base) for term in terms)


def _exponent_classes(operator: Ore) -> list[Exponent]:
    """The unramified exponents modulo integer powers, each class by its greatest power."""
    classes: dict[object, Exponent] = {}
    for e in generalized_exponents(operator):
        if e.ramification == 1:
            floor = e.field.rational_part(e.power).floor()
            key = (e.field, str(e.constant), str(e.valuation), str(e.power - floor))
            if (other := classes.get(key)) is not None:
                top = max(e, other, key=lambda c: c.field.rational_part(c.power))
                classes[key] = top._replace(multiplicity=e.multiplicity + other.multiplicity)
            else:
                classes[key] = e
    return list(classes.values())


def _with_exponent(operator: Ore, exponent: Exponent) -> list[Term]:
    found: list[Term] = []
    seen: set[object] = set()

    def search(field: Field, depth: int) -> None:
        places = _places(operator, field)
        for factors in _candidates(field, places, exponent):
            small = exponent.field
            if field != small:  # the same ratio over the field that it generates
                ratio, _ = subfields.descended(Fraction.product(field, factors), small)
                small, factors = ratio.field, sorted(ratio.factors(), key=str)
            if (key := (small, str(factors))) not in seen and dimension(found, exponent.field) < exponent.multiplicity:
                seen.add(key)
                is_cheap = operator.order < (3 if small.depth else SCREENED_ORDER)
                if is_cheap or _may_have_multiples(operator, small, exponent, factors):
                    found.extend(polynomial_multiples(operator, small, small(exponent.constant), factors))
        for singularity, factor in places:
            missing = exponent.multiplicity - dimension(found, exponent.field)
            if singularity.spread and factor.degree() > 1 and depth + 1 < missing:
                search(subfields.adjoin(field, factor)[0], depth + 1)

    search(exponent.field, 0)
    return found


def _places(operator: Ore, field: Field) -> list[_SingularPlace]:
    places = []
    for s in singularities(operator).values():
        prime = field.lift(s.prime)
        split = field != operator.field and (s.least or s.greatest)
        places += [(s, f) for f, _ in field.factor(prime)] if split else [(s, prime)]
    return places


def _candidates(field: Field, places: Sequence[_SingularPlace], exponent: Exponent) -> Iterator[list[tuple[Poly, int]]]:
    """The monic factors of each term ratio whose polynomial multiples could be solutions."""
    if prod(s.spread + 1 for s, _ in places) > stops.COMBINATIONS:
        raise LimitError(f"a hypergeometric solution could have more than {stops.COMBINATIONS} local types")
    for growths in growth_choices([(f, s.least, s.greatest) for s, f in places], -int(exponent.valuation.p)):
        chosen = list(zip(places, growths, strict=True))
        if field.integer(exponent.power - subleading(field, ((f, g) for (_, f), g in chosen))) is None:
            continue
        factors = []
        for (s, f), g in chosen:
            factors += from_valuations(field, f, s.first, [*s.bounds(g).values(), g])
        degree = field.integer(exponent.power - subleading(field, factors))
        if degree is not None and degree >= 0:
            yield factors


def _may_have_multiples(operator: Ore, field: Field, exponent: Exponent, factors: list[tuple[Poly, int]]) -> bool:
    """The equation for the polynomial, at points modulo a prime. It spares work in a large field or at a high order."""
    degree = field.integer(field(exponent.power) - subleading(field, factors))
    if degree is None or not 0 <= degree <= SCREENED_DEGREE:
        return True
    with suppress(ZeroDivisionError):
        ring, rows = reduction(field), []
        polys, parts = list(map(ring.lift, operator.polys)), [(ring.lift(f), e) for f, e in factors]
        points = [ring(_FAR + t) for t in range(degree + operator.order + 3)]
        ratios = [prod((f(t) ** e for f, e in parts), start=ring(exponent.constant)) for t in points]
        for t in range(degree + 3):
            term = accumulate(ratios[t : t + operator.order], mul, initial=ring.one)
            weights = [p(points[t]) * value for p, value in zip(polys, term, strict=True)]
            rows.append(
                [sum((w * points[t + i] ** k for i, w in enumerate(weights)), ring.zero) for k in range(degree + 1)]
            )
        return ring.rank(rows) <= degree
    return True


def polynomial_multiples(operator: Ore, field: Field, constant: Element, factors: list[tuple[Poly, int]]) -> list[Term]:
    """A basis of the solutions that are polynomial multiples of the term with this ratio."""
    ratio = Fraction.product(field, factors) * constant
    above, below = [field.poly([1])], [field.poly([1])]
    for i in range(operator.order):
        above.append(above[-1] * shift(field, ratio.num, i))
        below.append(below[-1] * shift(field, ratio.den, operator.order - 1 - i))
    polys = [field.lift(p) * a * b for p, a, b in zip(operator.polys, above, reversed(below), strict=True)]
    space = polynomial_space(field, polys)
    return [Term.from_factors(field, constant, factors) * Fraction(field, p) for p, _ in space]
