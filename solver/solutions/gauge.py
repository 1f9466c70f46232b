"""Gauge maps and GT transformations between operators (Cha, section 2.3).

A map G = Σ g_i τ^i from the solutions y_j of one operator to those of another has
g_i = Σ_{k>i} σ^(i-k)(a_k) Σ_j (G y_j) σ^(i-k)(z_j), where the z_j solve the first operator's adjoint.
So the local data of the target and of that adjoint bound the poles and the degree of each g_i, and
what remains is one linear system. For a q-shift, the pole at 0 is bounded as the degree is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random

from solver.algebra import QQ, Element, Field, Fraction, Rational, Scalar, subfields
from solver.algebra.casoratians import gauge_coefficients
from solver.algebra.fraction import clear_denominators
from solver.algebra.work import spend
from solver.budgets import stops
from solver.budgets.operators import SCREENED_UNKNOWNS
from solver.errors import LimitError
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.automorphisms import SHIFT
from solver.operators.closure import shifts_modulo
from solver.operators.euclid import inverse_map
from solver.operators.local.exponents import generalized_exponents, matching_powers
from solver.operators.local.fixed_points import product_degrees, reflected
from solver.operators.local.singularities import paired_singularities
from solver.operators.ring import remembered
from solver.operators.unrolled import Values


@dataclass(frozen=True, eq=False)
class GTMap:
    """If y solves the source and σh = ratio h, then gauge(h y) solves the target. All lie over one field."""

    source: Ore
    target: Ore
    ratio: Fraction
    gauge: Ore

    @property
    def field(self) -> Field:
        return self.source.field

    @cached_property
    def twisted(self) -> Ore:
        """The operator of h y."""
        return self.source.twisted(self.ratio)

    @cached_property
    def inverse(self) -> Ore:
        """The map from the target's solutions back to h y."""
        result = inverse_map(self.gauge, self.twisted)
        assert result is not None
        return result

    @cached_property
    def determinant(self) -> Fraction:
        """The factor by which the gauge map of an operator of order 2 changes a Casoratian."""
        (a, b), (c, d) = islice(shifts_modulo(self.gauge, self.twisted), 2)
        return a * d - b * c

    def holds(self) -> bool:
        """Whether the map is a bijection of the solution spaces, by exact right division."""
        return (
            self.source.order == self.target.order
            and not (self.target * self.gauge) % self.twisted
            and inverse_map(self.gauge, self.twisted) is not None
        )

    def regular_from(self, first: int) -> int:
        """The least index, not below the first, from which the maps and the equation of h y meet no singularity."""
        return self.inverse.defined_from(self.gauge.defined_from(self.twisted.reversible_from(first)))

    def pulled_back(self, values: Values) -> Values:
        """The h y that is mapped to a solution of the target."""
        return lambda n: self.inverse.act(values, n)

    def neighbours(self) -> Iterator[tuple[int, GTMap]]:
        """At order 2, the maps from the source at x + k, for k = -1 and 1. Their gauge maps may be smaller."""
        if self.source.order == 2 and self.gauge.order:
            low, middle, high = self.twisted.coefficients
            for k, back in ((-1, Ore.power(self.field, 1)), (1, Ore(self.field, [-middle / low, -high / low]))):
                gauge = (self.gauge * back) % self.twisted.shifted(k)
                yield k, GTMap(self.source.shifted(k), self.target, self.ratio.shift(k), gauge)

    def over(self, field: Field) -> GTMap:
        return GTMap(self.source.over(field), self.target.over(field), self.ratio.over(field), self.gauge.over(field))


def _product_degrees(a: Ore, b: Ore) -> Iterator[tuple[Rational, Rational]]:
    """The greatest d for which a solution y of a, times one of b, can be like x^d at ∞; each after y's slope."""
    if a.sigma is not SHIFT:
        yield from product_degrees(a, b)
        return
    for exponent in generalized_exponents(a):
        if powers := matching_powers(b, exponent.inverse()):
            yield -exponent.valuation, max(powers)


def _degree_bounds(source: Ore, target: Ore) -> list[int] | None:
    """That of each g_i; None if there is no map."""
    tops = [(k, p.degree()) for k, p in enumerate(source.polys) if p]
    bounds = [
        [degree + max(top + (k - i) * slope for k, top in tops if k > i) for i in range(source.order)]
        for slope, degree in _product_degrees(target, _adjoint(source))
    ]
    return [int(max(column).floor()) for column in zip(*bounds, strict=True)] if bounds else None


def _pole_bound(adjoint: Ore, target: Ore) -> Fraction:
    """A rational function of which each g_i is a polynomial multiple, but for a pole at a fixed point of σ."""
    field, order = target.field, adjoint.order
    images, duals = paired_singularities(target, adjoint)
    factors = []
    for key, s in (images | duals).items():
        image, dual = images.get(key), duals.get(key)
        present = [side for side in (image, dual) if side]
        for k in range(min(side.first for side in present), max(side.last for side in present) + order + 1):
            left, right = (image.from_left(k), image.from_right(k)) if image else (0, 0)
            if dual:
                left += min(dual.from_left(k - m) for m in range(1, order + 1))
                right += min(dual.from_right(k - m) for m in range(1, order + 1))
            if max(left, right):
                factors.append((target.sigma.prime(field, s.prime, -k), max(left, right)))
    return Fraction.product(field, factors)


@remembered
def _adjoint(operator: Ore) -> Ore:
    """That of the primitive form, kept for its local data."""
    return operator.primitive().adjoint()


def gauge_maps(source: Ore, target: Ore) -> list[Ore]:
    """A basis of the operators, of order below the source's, that map its solutions to solutions of the target."""
    field, source, is_shift = source.field, source.primitive(), source.sigma is SHIFT
    degrees = _degree_bounds(source, target)
    poles = [] if is_shift else _degree_bounds(reflected(source), reflected(target))
    if degrees is None or poles is None:
        return []
    factor = _pole_bound(_adjoint(source), target)
    if poles:
        factor = factor * Fraction.product(field, [(field.x, -max(poles))])
    sizes = [max(0, d - factor.degree() + 1) for d in degrees]
    if max(sizes) > stops.GAUGE_DEGREE:
        raise LimitError(f"a gauge map could have degree {max(sizes) - 1}; the limit is {stops.GAUGE_DEGREE}")
    if not any(sizes):
        return []
    is_screened = is_shift and field is QQ and sum(sizes) >= SCREENED_UNKNOWNS
    if is_screened and (maps := _from_residues(source, target, factor, sizes)) is not None:
        return maps
    return _by_undetermined_coefficients(source, target, factor, sizes)


def _gauge(source: Ore, factor: Fraction, coefficients: Sequence[Element], sizes: Sequence[int]) -> Ore:
    field, rest = factor.field, iter(coefficients)
    return source.like([factor * Fraction(field, field.poly(list(islice(rest, size)))) for size in sizes])


def _from_residues(source: Ore, target: Ore, factor: Fraction, sizes: Sequence[int]) -> list[Ore] | None:
    """Primes bound the dimension, so the guesses are a basis if each of them is a map."""
    size, known = max(sizes), [Ore.power(QQ, 0)] if source == target.primitive() else []
    guesses = gauge_coefficients(source.polys, target.polys, factor, size, len(known))
    if not guesses:
        return None if guesses is None else known
    ends = (next(filter(None, reversed(guess))) for guess in guesses)
    maps = [
        _gauge(source, factor, [QQ(c) / end for c in guess], [size] * source.order)
        for guess, end in zip(guesses, ends, strict=True)
    ]
    return None if any(target * g % source for g in maps) else maps


def _by_undetermined_coefficients(source: Ore, target: Ore, factor: Fraction, sizes: Sequence[int]) -> list[Ore]:
    field, order, sigma = source.field, source.order, source.sigma
    reduced = list(islice(shifts_modulo(source.constant(1), source), order + target.order))
    weights = [Fraction(field, b) * sigma.fraction(factor, j) / factor for j, b in enumerate(target.polys)]
    spend(
        order**2
        * len(weights)
        * (10 + max(p.degree() for p in target.polys) + factor.num.degree() + factor.den.degree())
        * 4
    )
    cleared = (
        clear_denominators(field, (w * reduced[i + j][part] for i in range(order) for j, w in enumerate(weights)))[0]
        for part in range(order)
    )
    parts = [[entries[i : i + len(weights)] for i in range(0, len(entries), len(weights))] for entries in cleared]
    spend(order * sum(sizes) * max(p.degree() + max(sizes) for row in parts[0] for p in row) * (1 + len(weights) // 3))
    powers = [[sigma.poly(field, field.x, j) ** k for k in range(max(sizes))] for j in range(len(weights))]
    rows = []
    for part in parts:
        columns = [
            sum((entry * power[k] for entry, power in zip(row, powers, strict=True)), field.poly([]))
            for row, size in zip(part, sizes, strict=True)
            for k in range(size)
        ]
        rows += [[column[d] for column in columns] for d in range(max(column.degree() for column in columns) + 1)]
    return [_gauge(source, factor, vector, sizes) for vector in field.nullspace(rows, sum(sizes))]


def gauge_transformation(source: Ore, target: Ore) -> Ore | None:
    """A gauge map that is a bijection of the solution spaces, if there is one."""
    if source.order != target.order or not _same_growths(source, target):
        return None
    maps = sorted(gauge_maps(source, target), key=lambda g: g.order)
    return next((g for g in samples(maps) if inverse_map(g, source) is not None), None)


def _same_growths(source: Ore, target: Ore) -> bool:
    """At order 2 the adjoint has the same spreads, and its local data are needed anyway."""
    if source.order == 2:
        pair = paired_singularities(_adjoint(source), target)
        ours, theirs = ({key: s.spread for key, s in side.items() if s.spread} for side in pair)
        return ours == theirs
    pair = paired_singularities(source, target)
    first, second = ({key: s.growths for key, s in side.items() if s.least or s.greatest} for side in pair)
    return first == second


def combination(maps: Sequence[Ore], weights: Sequence[Scalar]) -> Ore:
    """The sum of one or more maps, each times a constant."""
    return sum((g.constant(w) * g for g, w in zip(maps, weights, strict=True)), maps[0].constant(0))


def samples(maps: Sequence[Ore]) -> Iterator[Ore]:
    """The maps, then random combinations with ever larger weights, which in the end miss any given hypersurface."""
    yield from maps
    random = Random(0)
    for size in (1, 2, 5, 10**3, 10**6, 10**18) if len(maps) > 1 else ():
        yield combination(maps, [random.randint(-size, size) for _ in maps])


def term_ratios(source: Ore, target: Ore) -> Iterator[Fraction]:
    """The r, up to shifts of their factors, whose power r^order is the quotient of the determinants.

    A gauge map x^j changes a ratio by q^j, so for a q-shift that quotient is known only up to a power of q.
    """
    field, order, sigma = source.field, source.order, source.sigma
    quotient = target.determinant() / source.determinant()
    factors = []
    for prime, powers in sigma.orbits(field, quotient.factors()).values():
        net = sum(powers.values())
        if net % order:
            return
        factors.append((sigma.prime(field, prime, min(powers, key=lambda k: (powers[k] * net <= 0, k))), net // order))
    monic_part, lead = Fraction.product(field, factors), quotient.leading_coefficient()
    for power in [lead] if sigma is SHIFT else [lead * sigma.point(j) for j in range(order)]:
        roots = subfields.roots(field, field.x**order - power)
        for larger, root, _ in sorted(roots, key=lambda found: (found[0].depth, -found[0].rational_part(found[1]))):
            yield monic_part.over(larger) * root


def term_transformation(source: Ore, target: Ore) -> GTMap | None:
    """The transformation with no gauge map, if there is one and the two highest coefficients show it."""
    top, moved = source.order, source.sigma.fraction
    if target.order != top or top < 2 or not (source[top - 1] and target[top - 1]):
        return None
    ratio = moved(target[top - 1] * source[top] / (target[top] * source[top - 1]), 1 - top)
    factor = moved(ratio, top - 1) * target[top] / source[top]
    for i in reversed(range(top - 1)):
        factor = factor * moved(ratio, i)
        if source[i] * factor != target[i]:
            return None
    return GTMap(source, target, ratio, source.constant(1))


def gt_transformation(source: Ore, target: Ore, extend: bool = True) -> GTMap | None:
    """A GT transformation, if there is one. Its term may need a root of a constant, if ``extend`` allows that."""
    if source.order != target.order:
        return None
    if (direct := term_transformation(source, target)) is not None:
        return direct
    for ratio in term_ratios(source, target):
        field = ratio.field
        if extend or field == source.field:
            gauge = gauge_transformation(source.over(field).twisted(ratio), target.over(field))
            if gauge is not None:
                found = GTMap(source.over(field), target.over(field), ratio, gauge)
                if found.holds():
                    return found
    return None
