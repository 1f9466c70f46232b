"""Gauge maps and GT transformations between operators (Cha, section 2.3).

A map G = Σ g_i τ^i from the solutions y_j of one operator to those of another has
g_i = Σ_{k>i} σ^(i-k)(a_k) Σ_j (G y_j) σ^(i-k)(z_j), where the z_j solve the first operator's adjoint.
So the local data of the target and of that adjoint bound the poles and the degree of each g_i, and
what remains is one linear system. For a q-shift, the pole at 0 is bounded as the degree is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from operator import add, mul
from random import Random

from solver.algebra import QQ, Element, Field, Fraction, Poly, Rational, Scalar, subfields
from solver.algebra.casoratians import gauge_coefficients
from solver.algebra.fraction import clear_denominators
from solver.algebra.work import spend
from solver.budgets import stops
from solver.budgets.algebra import GAUGE_SURPLUS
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
from solver.records import record


@record(frozen=True, eq=False)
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
        for slope, degree in _product_degrees(target, primitive_adjoint(source))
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
def primitive_adjoint(operator: Ore) -> Ore:
    """That of the primitive form, kept for its local data."""
    return operator.primitive().adjoint()


def gauge_maps(source: Ore, target: Ore) -> list[Ore]:
    """A basis of the operators, of order below the source's, that map its solutions to solutions of the target."""
    field, source, is_shift = source.field, source.primitive(), source.sigma is SHIFT
    degrees = _degree_bounds(source, target)
    poles = [] if is_shift else _degree_bounds(reflected(source), reflected(target))
    if degrees is None or poles is None:
        return []
    factor = _pole_bound(primitive_adjoint(source), target)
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
    quotients = (sigma.fraction(factor, j) / factor * Fraction(field, b) for j, b in enumerate(target.polys))
    weights, _ = clear_denominators(field, quotients)
    degree = max(p.degree() for p in target.polys) + factor.num.degree() + factor.den.degree()
    spend(4 * order**2 * len(weights) * (10 + degree))
    reduced = _remainders(source, order + target.order)
    stride = max([p.degree() for vector in reduced for p in vector]) + max([w.degree() for w in weights]) + max(sizes)
    spend(order * sum(sizes) * stride * (1 + len(weights) // 3))
    vectors = [reduce(lambda high, low: high.left_shift(stride) + low, reversed(vector)) for vector in reduced]
    points, columns = [sigma.poly(field, field.x, j) for j in range(len(weights))], []
    for i, size in enumerate(sizes):
        terms = list(map(mul, weights, vectors[i:])) if size else []
        for k in range(size):
            terms = list(map(mul, terms, points)) if k else terms
            columns.append(reduce(add, terms))
    return [_gauge(source, factor, vector, sizes) for vector in _relations(field, columns, stride)]


def _remainders(operator: Ore, count: int) -> list[list[Poly]]:
    """The coefficients of the first so many powers of τ modulo the operator, all times one polynomial."""
    field, (*lower, lead), moved = operator.field, operator.polys, operator.sigma.poly
    vectors = [[field.unit if i == j else field.poly([]) for i in range(len(lower))] for j in range(len(lower))]
    leads: list[Poly] = []
    while len(vectors) < count:
        *rest, top = (moved(field, p, 1) if p else p for p in vectors[-1])
        vectors.append([-top * lower[0], *[p * lead - top * c for p, c in zip(rest, lower[1:], strict=True)]])
        leads.append(moved(field, lead, len(leads)))
    scale = field.unit
    for j in reversed(range(count - 1)):
        scale = scale * leads.pop() if leads else scale
        vectors[j] = [p and p * scale for p in vectors[j]]
    return vectors


def _relations(field: Field, columns: Sequence[Poly], stride: int) -> list[list[Element]]:
    """Those among vectors of polynomials that lie side by side. The lowest coefficients leave few to be tried."""
    width, parts = len(columns), max([p.degree() for p in columns]) // stride + 1
    depth = width // max(parts, 1) + GAUGE_SURPLUS
    rows = [[p[k] for p in columns] for i in range(parts) for k in range(i * stride, i * stride + min(depth, stride))]
    kernel = field.nullspace(rows, width)
    rests = [reduce(add, [p * c for p, c in zip(columns, vector, strict=True) if c]) for vector in kernel]
    if not any(rests):
        return kernel
    rows = [[p[k] for p in rests] for k in range(max([p.degree() for p in rests]) + 1)]
    combinations = field.nullspace(rows, len(kernel))
    return [[reduce(add, map(mul, row, weights)) for row in zip(*kernel, strict=True)] for weights in combinations]


def gauge_equivalence(source: Ore, target: Ore, ratio: Fraction | None = None) -> GTMap | None:
    """The transformation with this term ratio, or with none, if some gauge map makes it a bijection."""
    twisted = source if ratio is None else source.twisted(ratio)
    if source.order != target.order or not _same_growths(twisted, target):
        return None
    for gauge in samples(sorted(gauge_maps(twisted, target), key=lambda g: g.order)):
        if (inverse := inverse_map(gauge, twisted)) is not None:
            found = GTMap(source, target, ratio or Fraction.constant(source.field, 1), gauge)
            vars(found).update(twisted=twisted, inverse=inverse)  # its cached properties
            return found
    return None


def _same_growths(source: Ore, target: Ore) -> bool:
    """At order 2 the adjoint has the same spreads, and its local data are needed anyway."""
    if source.order == 2:
        pair = paired_singularities(primitive_adjoint(source), target)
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
        if (extend or field == source.field) and (
            found := gauge_equivalence(source.over(field), target.over(field), ratio)
        ):
            return found
    return None
