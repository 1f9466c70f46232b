"""Plane curves Σ p_i(x) y^i = 0, given by the list of the p_i: their components and their power series branches.

A simple root of the equation at x = 0 starts one branch, which Newton's iteration continues. At a multiple root c,
the substitution y = c + x y is made and the search repeated; on an irreducible curve that ends.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from solver.algebra.fields.field import Field
from solver.algebra.functions.series import Series, doublings, reciprocal, valuation
from solver.algebra.interface import Element, Poly
from solver.algebra.multivariate import Multivariate
from solver.algebra.shifts import taylor_shift
from solver.records import record

Curve = Sequence[Poly]


@lru_cache(maxsize=16)
def _plane(field: Field) -> Multivariate:
    return Multivariate(field, 2)


def curve_of(space: Multivariate, p: Element) -> Curve:
    """A nonzero polynomial in the first two variables."""
    parts = space.coefficients(p, 1)
    return [space.polynomial(parts.get(i, space.zero)) for i in range(max(parts) + 1)]


def components_of(space: Multivariate, p: Element) -> list[Curve]:
    """The irreducible factors of such a polynomial that hold y."""
    return [curve_of(space, space.primitive(factor, 1)) for factor, power in space.factor(p, 1) if power > 0]


def components(field: Field, curve: Curve) -> list[Curve]:
    plane = _plane(field)
    total = plane.zero
    for p in reversed(curve):
        total = total * plane.variables[1] + plane.from_polynomial(p)
    return components_of(plane, total)


def transposed(field: Field, curve: Curve) -> Curve:
    """The curve with x and y exchanged."""
    return [field.poly([p[j] for p in curve]) for j in range(max(p.degree() for p in curve) + 1)]


def evaluated(curve: Curve, y: Series, terms: int) -> Series:
    """Σ p_i y^i, with so many terms of each polynomial."""
    total = Series.of_poly(y.field, curve[-1], terms)
    for p in reversed(curve[:-1]):
        total = total * y + Series.of_poly(y.field, p, terms) if p else total * y
    return total


@record(frozen=True, eq=False)
class Branch:
    """y = Σ prefix[i] x^i + x^len(prefix) z on the ``curve``, where z lies on ``rest`` and z(0) is a root of ``first``.

    If that polynomial is not linear, this stands for the branches over larger fields that begin so.
    """

    field: Field
    curve: Curve
    prefix: Sequence[Element]
    rest: Curve
    first: Poly

    def __call__(self, terms: int) -> Series:
        z = self.field.poly([-self.first[0]])
        for k in doublings(terms):
            value, slope = self.rest[-1].truncate(k), self.field.poly([])
            for p in reversed(self.rest[:-1]):
                value, slope = value.mul_low(z, k) + p.truncate(k), slope.mul_low(z, k // 2) + value.truncate(k // 2)
            z = z - value.mul_low(reciprocal(slope, k // 2), k)
        depth = len(self.prefix)
        return Series(self.field, self.field.poly(self.prefix) + z.left_shift(depth), 0, depth + terms)


def branches(field: Field, curve: Curve) -> Iterator[Branch]:
    """The power series on an irreducible curve."""
    pending: list[tuple[list[Element], Curve]] = [([], curve)]
    while pending:
        prefix, rest = pending.pop()
        zeros = min(valuation(p) for p in rest if p)
        rest = [p.right_shift(zeros) for p in rest]
        for factor, power in field.factor(field.poly([p[0] for p in rest])):
            if power == 1 or factor.degree() > 1:
                yield Branch(field, curve, prefix, rest, factor)
            else:
                moved = taylor_shift(rest, -factor[0])
                pending.append(([*prefix, -factor[0]], [p.left_shift(i) for i, p in enumerate(moved)]))
