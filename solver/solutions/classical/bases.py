"""Operators as band matrices (Abramov, Bronstein and Petkovšek 1995, section 4).

The basis is the falling factorials for the shift, and the powers of x for the derivation D and the q-shift Q.
With p_ij the coefficient of x^j in the i-th coefficient of the operator,

    Σ p_i D^i x^k = Σ p_ij k (k - 1) ... (k - i + 1) x^(k + j - i),
    Σ p_i Q^i x^k = Σ p_ij (q^k)^i x^(k + j).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from solver import limits
from solver.algebra import QQ, Element, Extension, Field, Poly
from solver.algebra.heights import bits
from solver.algebra.shifts import shift, taylor_shift
from solver.errors import LimitError
from solver.operators.automorphisms import SHIFT, Automorphism, from_powers


class Banded(ABC):
    """An operator Σ polys[i] θ^i together with its basis. Each α_s is a polynomial, to be evaluated at σ's points."""

    def __init__(self, field: Field, polys: Sequence[Poly], sigma: Automorphism = SHIFT) -> None:
        self.field, self.polys, self.sigma = field, polys, sigma

    @abstractmethod
    def bands(self, last: int | None = None) -> dict[int, Poly]:
        """The nonzero α_s. They need only be right for the k up to ``last``."""

    @abstractmethod
    def coordinates(self, p: Poly) -> list[Element]:
        """The coefficients of a polynomial on the basis."""

    @abstractmethod
    def polynomial(self, coordinates: Sequence[Element]) -> Poly:
        """The inverse of `coordinates`."""

    def top(self) -> tuple[int, Poly]:
        """The greatest s with its α_s."""
        return max(self.bands().items(), key=lambda item: item[0])

    def apply(self, y: Poly) -> Poly:
        """L y, computed without the bands."""
        return sum((p * self.sigma.poly(self.field, y, i) for i, p in enumerate(self.polys) if p), self.field.poly([]))

    def check_size(self, coefficient: Element) -> None:  # noqa: B027
        """Stop at a coefficient that is too large, if the limit on the degree does not see to that."""


class Difference(Banded):
    """θ y(x) = y(x + 1), on the falling factorials."""

    def __init__(self, field: Field, polys: Sequence[Poly]) -> None:
        super().__init__(field, polys)
        self._deltas = taylor_shift(polys, 1)  # the q_j of Σ q_j Δ^j

    def top(self) -> tuple[int, Poly]:
        heights = {j: q.degree() - j for j, q in enumerate(self._deltas) if q}
        top, x = max(heights.values()), self.field.x
        alpha = self.field.poly([])
        for j in range(max(j for j, s in heights.items() if s == top), -1, -1):
            alpha = alpha * (x - j) if alpha else alpha
            if heights.get(j) == top:
                alpha = alpha + self._deltas[j].leading_coefficient()
        return top, alpha

    def bands(self, last: int | None = None) -> dict[int, Poly]:
        field = self.field
        result: dict[int, Poly] = {}
        if isinstance(field, Extension) and field.base is QQ:  # they are linear in the operator, and FLINT is faster
            components = zip(*map(field.components, self.polys), strict=True)
            parts = [Difference(QQ, polys).bands(last) for polys in components]
            return {s: field.composed([part.get(s, QQ.poly([])) for part in parts]) for s in set().union(*parts)}
        falling, following = field.unit, field.x + 1
        for j, q in enumerate(self._deltas if last is None else self._deltas[: last + 1]):
            difference, degree = shift(field, q, -j), q.degree()
            for i in range(degree + 1):
                term = falling * difference if j else difference
                result[i - j] = result[i - j] + term if i - j in result else term
                if i < degree:
                    difference = (difference(following) - difference) / (i + 1)
            falling = falling * (field.x - j) if j else field.x
        return {s: alpha for s, alpha in result.items() if alpha}

    def coordinates(self, p: Poly) -> list[Element]:
        coefficients: list[Element] = []
        while p:
            p, remainder = divmod(p, self.field.x - len(coefficients))
            coefficients.append(remainder[0])
        return coefficients

    def polynomial(self, coordinates: Sequence[Element]) -> Poly:
        return from_newton(self.field, coordinates)


class OnPowers(Banded):
    """An operator whose basis is the powers of x. Its bands hold for negative powers too."""

    def coordinates(self, p: Poly) -> list[Element]:
        return list(p.coeffs())

    def polynomial(self, coordinates: Sequence[Element]) -> Poly:
        return from_powers(self.field, coordinates)


class Differentiation(OnPowers):
    """θ y = y'."""

    def bands(self, last: int | None = None) -> dict[int, Poly]:
        from solver.operators.differential import bands_on_powers

        return bands_on_powers(self.field, self.polys)

    def apply(self, y: Poly) -> Poly:
        from solver.operators.differential import applied

        return applied(self.polys, y)


class Dilation(OnPowers):
    """θ is a q-shift, so each α is a polynomial in q^k."""

    def bands(self, last: int | None = None) -> dict[int, Poly]:
        degree = max(p.degree() for p in self.polys)
        return {j: alpha for j in range(degree + 1) if (alpha := self.field.poly([p[j] for p in self.polys]))}

    def check_size(self, coefficient: Element) -> None:
        if bits(self.field, coefficient) > limits.NUMBER_BITS:
            raise LimitError(f"a coefficient of a solution has more than {limits.NUMBER_BITS} bits, which is the limit")


def banded(field: Field, polys: Sequence[Poly], sigma: Automorphism) -> Banded:
    """Σ polys[i] σ^i, on the basis that suits σ."""
    return Difference(field, polys) if sigma is SHIFT else Dilation(field, polys, sigma)


def from_newton(field: Field, coefficients: Sequence[Element], node: int = 0) -> Poly:
    """Σ coefficients[k] (x - node)(x - node - 1)...(x - node - k + 1), by halving."""
    if len(coefficients) < 8:
        result = field.poly(coefficients[-1:])
        for k in range(len(coefficients) - 2, -1, -1):
            result = result * (field.x - (node + k)) + coefficients[k]
        return result

    def expand(low: int, high: int) -> tuple[Poly, Poly]:
        if high - low == 1:
            return field.poly([coefficients[low]]), field.x - (node + low)
        (left, left_product), (right, right_product) = expand(low, (low + high) // 2), expand((low + high) // 2, high)
        return left + left_product * right, left_product * right_product

    return expand(0, len(coefficients))[0]
