"""Generalized exponents at infinity, for the ordinary shift (Cha, section 3.2).

With t = 1/x, a formal solution y has y(x+1)/y(x) = c t^v (1 + a_1 t^(1/r) + ... + a_r t + ...), and
its generalized exponent is the part shown. The τ-polygon gives v and c. With that much divided
out, the Δ-polygon gives each further term below t, and the indicial polynomial gives a_r.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb, lcm
from typing import NamedTuple

from solver.algebra import QQ, Element, Field, Poly, Rational, Scalar, subfields
from solver.algebra.shifts import normal_shift, taylor_shift
from solver.operators import Ore
from solver.operators.automorphisms import SHIFT
from solver.operators.ring import remembered


class Exponent(NamedTuple):
    """constant t^valuation (1 + Σ a t^s + power t), standing for all of its conjugates.

    ``middle`` lists the (s, a) with 0 < s < 1. A solution grows like x^power times the rest.
    """

    field: Field
    constant: Element
    valuation: Rational
    middle: tuple[tuple[Rational, Element], ...] = ()
    power: Element = QQ.zero
    multiplicity: int = 1

    @property
    def ramification(self) -> int:
        return lcm(int(self.valuation.q), *[int(s.q) for s, _ in self.middle])

    def inverse(self) -> Exponent:
        """The exponent of the reciprocal of a solution."""
        r = self.ramification
        given = {int((s * r).p): a for s, a in (*self.middle, (QQ.one, self.power))}
        series = [self.field.one]
        for k in range(1, r + 1):
            series.append(-sum((a * series[k - j] for j, a in given.items() if j <= k), self.field.zero))
        middle = tuple((Rational(k, r), series[k]) for k in range(1, r) if series[k])
        return Exponent(self.field, 1 / self.constant, -self.valuation, middle, series[r], self.multiplicity)


@remembered
def generalized_exponents(operator: Ore) -> list[Exponent]:
    """The exponents up to conjugacy. Counted with conjugates and multiplicities, they number the order."""
    assert operator.sigma is SHIFT
    found: list[Exponent] = []
    for slope, newton in newton_polygon(operator):
        for field, root, multiplicity in subfields.roots(operator.field, newton):
            found += _refine(operator, Exponent(field, root, -slope, multiplicity=multiplicity), multiplicity)
    return found


def newton_polygon(operator: Ore) -> Iterator[tuple[Rational, Poly]]:
    """Each slope s of the τ-polygon, with the polynomial whose roots c begin the exponents c x^s."""
    polys = operator.polys
    for slope, edge in edges([(i, Rational(-p.degree())) for i, p in enumerate(polys) if p]):
        yield (
            slope,
            operator.field.poly(
                polys[i].leading_coefficient() if i in edge else 0 for i in range(edge[0], edge[-1] + 1)
            ),
        )


def matching_powers(operator: Ore, start: Exponent) -> list[Rational]:
    """The rational d for which start (1 + d t) is an exponent of the operator."""
    field, polys, r = start.field, operator.polys, start.ramification
    orders = _orders(polys, start)
    newton = operator.field.poly([0 if k else p.leading_coefficient() for p, k in zip(polys, orders, strict=True)])
    multiplicity = 0
    while not subfields.value_at(field, newton, start.constant):
        newton, multiplicity = newton.derivative(), multiplicity + 1
    if multiplicity == r == 1:
        difference = field.rational(_simple_power(operator, start) - start.power)
        return [] if difference is None else [difference]
    return field.rational_roots(_indicial(field, _delta_form(polys, start, multiplicity))) if multiplicity else []


def edges(points: Sequence[tuple[int, Rational]]) -> Iterator[tuple[Rational, list[int]]]:
    """The slopes of the lower convex hull, each with the abscissas of the points on its edge."""
    while len(points) > 1:
        (i, height), rest = points[0], points[1:]
        slopes = [(h - height) / (j - i) for j, h in rest]
        least = min(slopes)
        edge = [i, *(j for (j, _), slope in zip(rest, slopes, strict=True) if slope == least)]
        yield least, edge
        points = [point for point in points if point[0] >= edge[-1]]


def _refine(operator: Ore, start: Exponent, depth: int) -> Iterator[Exponent]:
    """The exponents that begin like start."""
    field = start.field
    if start.multiplicity == 1 and start.ramification == 1:
        yield start._replace(power=_simple_power(operator, start))
        return
    rows = _delta_form(operator.polys, start, depth)
    reached = start.middle[-1][0] if start.middle else QQ.zero
    for slope, edge in edges([(j, row[0]) for j, row in rows.items()]):
        if reached < -slope < 1:
            newton = [rows[j][1] if j in edge else 0 for j in range(edge[0], edge[-1] + 1)]
            for larger, root, multiplicity in subfields.roots(field, field.poly(newton)):
                longer = start._replace(field=larger, middle=(*start.middle, (-slope, root)), multiplicity=multiplicity)
                yield from _refine(operator, longer, depth)
    for factor, multiplicity in field.factor(_indicial(field, rows)):
        representative, k = normal_shift(field, factor)  # so that powers an integer apart share a field
        larger, root = subfields.adjoin(field, representative)
        yield start._replace(field=larger, power=root - k, multiplicity=multiplicity)


def _orders(polys: Sequence[Poly], start: Exponent) -> list[int]:
    """How far each term of the equation lies below the largest, in powers of t^(1/r), at a solution of ratio start."""
    r = start.ramification
    step = int((start.valuation * r).p)
    orders = [i * step - p.degree() * r for i, p in enumerate(polys)]
    lowest = min([order for order, p in zip(orders, polys, strict=True) if p])
    return [order - lowest for order in orders]


def _simple_power(operator: Ore, start: Exponent) -> Element:
    """The root of the indicial polynomial at a simple root of an edge of integer slope."""
    v, field, polys = int(start.valuation.p), operator.field, operator.polys
    larger, root = start.field, start.constant
    top = max([p.degree() - i * v for i, p in enumerate(polys) if p])
    tops = [p[top + i * v] for i, p in enumerate(polys)]
    above = field.poly([p[top + i * v - 1] for i, p in enumerate(polys)])
    if v:
        above -= field.poly([a * (v * comb(i, 2)) for i, a in enumerate(tops)])
    below = field.poly(tops).derivative().left_shift(1)
    return subfields.value_at(larger, -above, root) / subfields.value_at(larger, below, root)


def _delta_form(polys: Sequence[Poly], start: Exponent, depth: int) -> dict[int, tuple[Rational, Element]]:
    """Divide the solutions by one of ratio start, and write the operator as Σ q_j Δ^j.

    Returns the valuation and first coefficient of each q_j with j <= depth that shows up to t^depth.
    """
    field, r = start.field, start.ramification
    length = depth * r + 1
    parts: list[tuple[Rational, Element]] = [(QQ.zero, QQ.one), *start.middle, (QQ.one, start.power)]
    terms = [(int((s * r).p), -start.valuation - s, a) for s, a in parts if a]
    product, series = field.unit, []
    for i, (p, order) in enumerate(zip(polys, _orders(polys, start), strict=True)):
        reflected: list[Scalar] = [0] * length
        for k, place in enumerate(range(order, length, r) if p else ()):
            reflected[place] = p[p.degree() - k]
        series.append(field.poly(reflected).mul_low(product, length))
        if i == len(polys) - 1:
            break
        shifted: list[Scalar] = [0] * length  # start at x + i, over t^valuation
        for first, power, a in terms:
            binomial = QQ.one
            for k, place in enumerate(range(first, length if i and power else first + 1, r)):
                shifted[place] = a * binomial + shifted[place]
                binomial = binomial * (power - k) * i / (k + 1)
        product = product.mul_low(field.poly(shifted), length) * start.constant
    rows = {}
    for j, q in enumerate(taylor_shift(series, 1, depth + 1)):
        for place in range(q.degree() + 1):
            if c := q[place]:
                rows[j] = (Rational(place, r), c)
                break
    return rows


def _indicial(field: Field, rows: dict[int, tuple[Rational, Element]]) -> Poly:
    """The polynomial whose roots d allow solutions x^d of Σ q_j Δ^j."""
    least = min(order + j for j, (order, _) in rows.items())
    result, falling = field.poly([]), field.unit
    for j in range(max(rows) + 1):
        if j in rows and rows[j][0] + j == least:
            result = result + falling * rows[j][1]
        falling = falling * (field.x - j)
    return result
