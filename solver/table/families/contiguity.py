"""The recurrence of a hypergeometric series whose parameters move with x, from the contiguous relations.

Let t_k be the series's term at the least upper and the greatest lower parameters that occur. The
series at x, x + 1 and x + 2 are sums Σ p(k) t_k with polynomials p. With t_{k+1}/t_k = A(k)/B(k),
each q(k+1) A(k) - q(k) B(k-1) sums to zero. The recurrence is the linear relation that the three
polynomials have modulo those.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from solver.algebra import Element, Field, Poly
from solver.algebra.fraction import RationalFunctions
from solver.lazy import cached_property

_Parameters = Sequence[tuple[int, Element]]


class Contiguity:
    """A series with the parameters slope x + value. The x is the variable of K(x), or just a number of K."""

    def __init__(
        self, field: Field | RationalFunctions, x: Element, upper: _Parameters, lower: _Parameters, z: Element
    ) -> None:
        self.field, self.k, self.z = field, field.x, z
        self.upper = [(slope, x * slope + (value + min(2 * slope, 0))) for slope, value in upper]
        self.lower = [(slope, x * slope + (value + max(2 * slope, 0))) for slope, value in lower]
        self.size = max(2 * sum(abs(slope) for slope, _ in (*upper, *lower)) + 3, len(upper) + 1, len(lower) + 2)

    def _product(self, offsets: Iterable[Element]) -> Poly:
        return prod([self.field.poly([offset, 1]) for offset in offsets], start=self.field.unit)

    @cached_property
    def _telescoping(self) -> dict[int, Poly]:
        """The polynomials that sum to zero, by their degrees."""
        plus = self._product(a for _, a in self.upper) * self.z
        minus = self._product(b - 1 for _, b in self.lower) * self.k
        found, following = dict[int, Poly](), self.k + 1
        while max(plus.degree(), minus.degree()) < self.size:
            p = plus - minus
            while (degree := p.degree()) in found:
                p = p - found[degree] * (p[degree] / found[degree][degree])
            if p:
                found[degree] = p
            plus, minus = plus * following, minus.left_shift(1)
        return found

    def _series(self, shift: int) -> tuple[Poly, Element]:
        """The polynomial of the series at x + shift, as a numerator and a denominator that is free of k."""
        runs = [(least, slope * shift - min(2 * slope, 0)) for slope, least in self.upper]
        for slope, greatest in self.lower:
            steps = max(2 * slope, 0) - slope * shift
            runs.append((greatest - steps, steps))
        p = self._product([start + j if j else start for start, steps in runs for j in range(steps)])
        return p, p[0]

    def _relation(self, *series: tuple[Poly, Element]) -> list[Element] | None:
        """The one linear relation among three sums, with 1 for the last; None if there is no such."""
        columns = [(_reduced(p, self._telescoping), below) for p, below in series]
        rows = [[p[i] / below for p, below in columns] for i in range(self.size) if i not in self._telescoping]
        kernel = self.field.nullspace(rows, 3)
        return kernel[0] if len(kernel) == 1 and kernel[0][2] else None

    def recurrence(self) -> list[Element] | None:
        """The coefficients of F(x), F(x + 1) and F(x + 2), the last being 1; None unless the order is 2."""
        relation = self._relation(*map(self._series, range(3)))
        return relation if relation and relation[0] else None

    def coupling(self) -> Element:
        """The m in F(x + 1) = m z F'(x) + l F(x), by which a Wronskian in z becomes the Casoratian."""
        p, below = self._series(0)
        relation = self._relation((p, below), (p * self.k, below), self._series(1))
        return self.field.zero if relation is None else -relation[1]


def _reduced(p: Poly, modulo: dict[int, Poly]) -> Poly:
    for degree in range(p.degree(), -1, -1):
        if degree in modulo and (c := p[degree]):
            p = p - modulo[degree] * (c / modulo[degree][degree])
    return p
