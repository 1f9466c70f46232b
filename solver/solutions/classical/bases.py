"""Differential and q-difference operators on the powers of x (Abramov, Bronstein and Petkovšek 1995, section 4).

With p_ij the coefficient of x^j in the i-th coefficient of the operator,

    Σ p_i D^i x^k = Σ p_ij k (k - 1) ... (k - i + 1) x^(k + j - i),
    Σ p_i Q^i x^k = Σ p_ij (q^k)^i x^(k + j).
"""

from __future__ import annotations

from collections.abc import Sequence

from solver import limits
from solver.algebra import QQ, Element, Field, Poly
from solver.algebra.heights import bits, logarithm
from solver.errors import LimitError
from solver.solutions.classical.polynomial import Banded


def from_powers(field: Field, coefficients: Sequence[Element]) -> Poly:
    """``field.poly``, but in linear time for a long list of rationals with different denominators."""
    if field is not QQ:
        return field.poly(coefficients)
    scale = QQ.one.q
    for c in coefficients:
        scale = scale.lcm(c.q) if scale % c.q else scale
    return QQ.poly([c.p * (scale // c.q) for c in coefficients]) / scale


def dilated(field: Field, p: Poly, factor: Element) -> Poly:
    """p(factor x)."""
    return from_powers(field, [c * factor**k if c else c for k, c in enumerate(p.coeffs())])


class OnPowers(Banded):
    """An operator whose basis is the powers of x. Its bands hold for negative powers too."""

    def coordinates(self, p: Poly) -> list[Element]:
        return list(p.coeffs())

    def polynomial(self, coordinates: Sequence[Element]) -> Poly:
        return from_powers(self.field, coordinates)


class Differential(OnPowers):
    """θ y = y'."""

    def bands(self, last: int | None = None) -> dict[int, Poly]:
        result: dict[int, Poly] = {}
        falling = self.field.poly([1])
        for i, p in enumerate(self.polys):
            for j, c in enumerate(p.coeffs()):
                if c:
                    result[j - i] = falling * c + result.get(j - i, 0)
            falling = falling * (self.field.x - i)
        return result

    def apply(self, y: Poly) -> Poly:
        total = self.polys[0] * y
        for p in self.polys[1:]:
            y = y.derivative()
            total = total + p * y
        return total


class Dilation(OnPowers):
    """θ y(x) = y(q x), for a q that is neither zero nor a root of unity. Each α is a polynomial in q^k."""

    def __init__(self, field: Field, polys: Sequence[Poly], q: Element) -> None:
        super().__init__(field, polys)
        self.q = q

    def bands(self, last: int | None = None) -> dict[int, Poly]:
        degree = max(p.degree() for p in self.polys)
        return {j: alpha for j in range(degree + 1) if (alpha := self.field.poly([p[j] for p in self.polys]))}

    def node(self, k: int) -> Element:
        return self.q**k

    def zeros(self, alpha: Poly) -> list[int]:
        roots = (-f[0] for f, _ in self.field.factor(alpha) if f.degree() == 1)
        return sorted(k for root in roots if (k := logarithm(self.field, self.q, root)) is not None)

    def check_size(self, coefficient: Element) -> None:
        if bits(self.field, coefficient) > limits.NUMBER_BITS:
            raise LimitError(f"a coefficient of a solution has more than {limits.NUMBER_BITS} bits, which is the limit")

    def apply(self, y: Poly) -> Poly:
        parts = (p * dilated(self.field, y, self.q**i) for i, p in enumerate(self.polys) if p)
        return sum(parts, self.field.poly([]))
