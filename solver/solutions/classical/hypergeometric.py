"""Hypergeometric solutions by local types (van Hoeij 1999; Cluzeau and van Hoeij 2006).

A solution has an unramified generalized exponent and one valuation growth in each class of
singularities, tied by Fuchs' relations. Each such choice gives a term that the solution is a
polynomial multiple of. A solution is defined over the field of its exponent unless its conjugates
share that exponent; then they differ at some singular point, and adjoining it separates them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod

from solver import limits
from solver.algebra import Element, Field, Fraction, Poly, subfields
from solver.algebra.shifts import shift
from solver.errors import LimitError
from solver.formulas.term import Term
from solver.operators import Ore
from solver.operators.local.exponents import Exponent, generalized_exponents
from solver.operators.local.singularities import Singularity, singularities
from solver.solutions.classical.polynomial import polynomial_space

_Place = tuple[Singularity, Poly]  # a class of singularities, or the part of it at the roots of a factor


def hypergeometric_basis(operator: Ore) -> list[Term]:
    """Terms that, with their conjugates, are a basis of the span of all hypergeometric solutions.

    Each lies over the least field that it can, so that its conjugates are independent.
    """
    if "hypergeometric" not in operator.memo:
        operator.memo["hypergeometric"] = _basis(operator)
    result: list[Term] = operator.memo["hypergeometric"]
    return result


def dimension(terms: Sequence[Term], base: Field) -> int:
    """The number of the terms, counted with their conjugates."""
    return sum(subfields.degree(term.field, base) for term in terms)


def _basis(operator: Ore) -> list[Term]:
    field, polys = operator.field, operator.polys
    if operator.order == 1:
        return [Term.from_ratio(-operator[0] / operator[1])]
    if operator.order > limits.SEARCH_ORDER:
        raise LimitError(f"solutions are sought up to order {limits.SEARCH_ORDER}, and this is {operator.order}")
    if all(p.degree() < 1 for p in polys):
        roots = subfields.roots(field, field.poly([p[0] for p in polys]))
        return [Term(root, (), Fraction(larger, larger.x**j)) for larger, root, count in roots for j in range(count)]
    return [term for exponent in _exponent_classes(operator) for term in _with_exponent(operator, exponent)]


def _exponent_classes(operator: Ore) -> list[Exponent]:
    """The unramified exponents modulo whole powers, each class by its greatest power."""
    classes: dict[object, Exponent] = {}
    for e in generalized_exponents(operator):
        if e.ramification == 1:
            whole = e.field.rational_part(e.power).floor()
            key = (e.field, str(e.constant), str(e.valuation), str(e.power - whole))
            if (other := classes.get(key)) is not None:
                top = max(e, other, key=lambda c: c.field.rational_part(c.power))
                classes[key] = replace(top, multiplicity=e.multiplicity + other.multiplicity)
            else:
                classes[key] = e
    return list(classes.values())


def _with_exponent(operator: Ore, exponent: Exponent) -> list[Term]:
    found: list[Term] = []
    seen: set[object] = set()

    def search(field: Field, depth: int) -> None:
        places = _places(operator, field)
        for factors in _candidates(field, places, exponent):
            small, small_factors = _descended(field, exponent.field, factors)
            key = (small, str(small_factors))
            if key not in seen and dimension(found, exponent.field) < exponent.multiplicity:
                seen.add(key)
                found.extend(_multiples(operator, small, small(exponent.constant), small_factors))
        for singularity, factor in places:
            missing = exponent.multiplicity - dimension(found, exponent.field)
            if singularity.spread and factor.degree() > 1 and depth + 1 < missing:
                search(subfields.adjoin(field, factor)[0], depth + 1)

    search(exponent.field, 0)
    return found


def _places(operator: Ore, field: Field) -> list[_Place]:
    places = []
    for s in singularities(operator).values():
        prime = field.lift(s.prime)
        split = field != operator.field and (s.least or s.greatest)
        places += [(s, f) for f, _ in field.factor(prime)] if split else [(s, prime)]
    return places


def _growth_choices(places: Sequence[_Place], total: int) -> Iterator[tuple[int, ...]]:
    """The growths, one for each place, that add up to the total over all roots."""
    if not places:
        yield from [()] if total == 0 else []
        return
    (s, factor), rest = places[0], places[1:]
    low = sum(other.least * f.degree() for other, f in rest)
    high = sum(other.greatest * f.degree() for other, f in rest)
    for growth in range(s.least, s.greatest + 1):
        if low <= total - growth * factor.degree() <= high:
            yield from ((growth, *more) for more in _growth_choices(rest, total - growth * factor.degree()))


def _candidates(field: Field, places: Sequence[_Place], exponent: Exponent) -> Iterator[list[tuple[Poly, int]]]:
    """The monic factors of each term ratio whose polynomial multiples could be solutions."""
    if prod(s.spread + 1 for s, _ in places) > limits.COMBINATIONS:
        raise LimitError(f"a hypergeometric solution could have more than {limits.COMBINATIONS} local types")
    for growths in _growth_choices(places, -int(exponent.valuation.p)):
        chosen = list(zip(places, growths, strict=True))
        rough = sum((f[f.degree() - 1] * g for (_, f), g in chosen if g), field.zero)
        if field.integer(exponent.power - rough) is None:
            continue
        factors = []
        for (s, f), g in chosen:
            levels = {s.first - 1: 0, **s.bounds(g), s.last + 1: g}
            factors += [
                (shift(field, f, -k), step)
                for k in range(s.first - 1, s.last + 1)
                if (step := levels[k + 1] - levels[k])
            ]
        degree = field.integer(exponent.power - sum((f[f.degree() - 1] * e for f, e in factors), field.zero))
        if degree is not None and degree >= 0:
            yield factors


def _descended(field: Field, base: Field, factors: list[tuple[Poly, int]]) -> tuple[Field, list[tuple[Poly, int]]]:
    """The same ratio over the field that it generates."""
    if field == base:
        return base, factors
    ratio = Fraction.product(field, factors)
    small, image = subfields.subfield(field, base, [*ratio.num.coeffs(), *ratio.den.coeffs()])
    num, den = (small.poly([image(c) for c in p.coeffs()]) for p in (ratio.num, ratio.den))
    return small, sorted(Fraction(small, num, den).factors(), key=str)


def _multiples(operator: Ore, field: Field, constant: Element, factors: list[tuple[Poly, int]]) -> list[Term]:
    ratio = Fraction.product(field, factors) * constant
    above, below = [field.poly([1])], [field.poly([1])]
    for i in range(operator.order):
        above.append(above[-1] * shift(field, ratio.num, i))
        below.append(below[-1] * shift(field, ratio.den, operator.order - 1 - i))
    polys = [field.lift(p) * a * b for p, a, b in zip(operator.polys, above, reversed(below), strict=True)]
    space = polynomial_space(field, polys)
    return [Term.from_factors(field, constant, factors) * Fraction(field, p) for p, _ in space]
