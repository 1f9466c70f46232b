"""The local types that the determinant of a right factor can have.

A factor of order d over K takes a Galois-stable part of the generalized exponents, which fixes its
determinant at infinity. In each class of singularities, the determinant's valuation growth lies between
the sums of the d least and the d greatest growths. Fuchs' relations tie the two. The d × d minors of the
factor's solutions are then polynomial multiples of one hypergeometric term, and their degrees are bounded.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import lcm, prod

from solver.algebra import QQ, Element, Field, Fraction, Poly, Rational, subfields
from solver.algebra.shifts import from_valuations, subleading
from solver.algebra.work import spend
from solver.budgets import stops
from solver.errors import LimitError
from solver.operators import Ore
from solver.operators.local.exponents import Exponent, generalized_exponents
from solver.operators.local.singularities import Singularity, growth_choices, singularities
from solver.operators.ring import remembered
from solver.records import record


@record(frozen=True)
class LocalType:
    """Each minor is h times a polynomial of at most this degree, where h(x + 1) = ratio h(x)."""

    ratio: Fraction
    degree: int


@record(slots=True)
class _Part:
    """Exponents with all their conjugates. Their product is constant x^Σslopes (1 + power/x + ...)."""

    constant: Element
    power: Element
    slopes: tuple[Rational, ...] = ()
    blur: int = 1  # the degree of their Casoratian is known up to a multiple of 1/blur

    def __mul__(self, other: _Part) -> _Part:
        slopes = tuple(sorted(self.slopes + other.slopes))
        return _Part(self.constant * other.constant, self.power + other.power, slopes, lcm(self.blur, other.blur))

    def lead(self, above: int = 0) -> Rational:
        """The most that shifts add to the degree of a minor whose rows may lie up to so many places higher."""
        return sum((s * (i + above * (s > 0)) for i, s in enumerate(self.slopes) if s), QQ.zero)


@remembered
def local_types(operator: Ore, order: int) -> list[LocalType]:
    """Every right factor of this order has one of these types."""
    found: dict[str, LocalType] = {}
    for kind in _local_types(operator, order):
        if kind.degree >= found.get(name := str(kind.ratio), kind).degree:
            found[name] = kind
    return sorted(found.values(), key=lambda kind: kind.degree)


def _local_types(operator: Ore, order: int) -> Iterator[LocalType]:
    field = operator.field
    orbits = [(_orbit(field, e), e.multiplicity) for e in generalized_exponents(operator)]
    parts = [p for p in _parts(orbits, order, _Part(field.one, field.zero)) if sum(p.slopes, QQ.zero).q == 1]
    if not parts:
        return
    classes = list(singularities(operator).values())
    ranges = [(s.prime, *_range(s, order)) for s in classes]
    if prod(high - low + 1 for _, low, high in ranges) > stops.COMBINATIONS:
        raise LimitError(f"a factor of order {order} could have more than {stops.COMBINATIONS} local types")
    for part in parts:
        power = part.power + part.lead()
        for growths in growth_choices(ranges, int(sum(part.slopes, QQ.zero).p)):
            spend(40 * len(classes))
            chosen = list(zip(classes, growths, strict=True))
            if field.integer((power - subleading(field, ((s.prime, g) for s, g in chosen))) * part.blur) is None:
                continue
            if _room(field, power, _kernel(chosen, order, order)) >= 0:
                factors = _kernel(chosen, order, operator.order)
                degree = _room(field, part.power + part.lead(operator.order - order), factors)
                yield LocalType(Fraction.product(field, factors) * part.constant, degree)


def _orbit(field: Field, e: Exponent) -> _Part:
    r, norm = e.ramification, subfields.norm(e.field, e.field.poly([e.constant]), field)[0]
    series = {int((s * r).p): e.field(a) for s, a in (*e.middle, (QQ.one, e.power))}
    logarithm: dict[int, Element] = {}  # k times the coefficient of t^(k/r)
    for k in range(1, r + 1):
        earlier = sum((a * logarithm[k - j] for j, a in series.items() if j < k), e.field.zero)
        logarithm[k] = (series[k] * k if k in series else 0) - earlier
    power = subfields.trace(e.field, field, logarithm[r] / r)
    return _Part(norm, power, (-e.valuation,) * subfields.degree(e.field, field), r if e.middle else 1)


def _parts(orbits: Sequence[tuple[_Part, int]], order: int, taken: _Part) -> Iterator[_Part]:
    spend(15)
    if len(taken.slopes) == order:
        yield taken
    elif 0 < order - len(taken.slopes) <= sum([len(orbit.slopes) * count for orbit, count in orbits]):
        (orbit, multiplicity), rest = orbits[0], orbits[1:]
        yield from _parts(rest, order, taken)
        if len(taken.slopes) + len(orbit.slopes) <= order:
            yield from _parts([(orbit, multiplicity - 1), *rest] if multiplicity > 1 else rest, order, taken * orbit)


def _is_plain(s: Singularity) -> bool:
    """Whether the extreme coefficients say enough of a class that is costly to cross, as most apparent ones are."""
    return bool(s.prime.degree() > 2 * max(sum(s.leading.values()), sum(s.trailing.values())) + 1)


def _range(s: Singularity, order: int) -> tuple[int, int]:
    """The least and the greatest growth of a determinant."""
    if _is_plain(s):
        return -sum(s.leading.values()), sum(s.trailing.values())
    if s.least * s.order == s.total:
        return s.least * order, s.least * order
    return sum(s.growths[:order]), sum(s.growths[-order:])


def _kernel(chosen: Sequence[tuple[Singularity, int]], order: int, window: int) -> list[tuple[Poly, int]]:
    """The factors of the ratio of a term that divides the minors on the first ``window`` shifts."""
    factors = []
    for s, growth in chosen:
        bounds = (max(left, right + growth) for left, right in _valuations(s, order, window))
        factors += from_valuations(s.field, s.prime, s.first - s.order + 1, [*bounds, growth])
    return factors


@lru_cache(maxsize=32)  # each choice of growths asks again
def _valuations(s: Singularity, order: int, window: int) -> list[tuple[int, int]]:
    """The bounds from the left and from the right, at each position from which a window meets the class.

    A minor has at least the valuation of its rows; and a step divides it by an extreme coefficient only once.
    """
    found, starts = [], range(s.first - s.order + 1, s.last + 1)
    positions = () if _is_plain(s) else range(starts[0], s.last + window)
    lefts, rights = [*map(s.from_left, positions)], [*map(s.from_right, positions)]
    for i, start in enumerate(starts):
        left = -sum([m for k, m in s.leading.items() if k < start])
        right = -sum([m for k, m in s.trailing.items() if k >= start])
        if positions:
            left = max(left, sum(sorted(lefts[i : i + window])[:order]))
            right = max(right, sum(sorted(rights[i : i + window])[:order]))
        found.append((left, right))
    return found


def _room(field: Field, power: Element, factors: Sequence[tuple[Poly, int]]) -> int:
    """The degree that is left for a polynomial beside the term."""
    return int(field.rational_part(field(power - subleading(field, factors))).floor())
