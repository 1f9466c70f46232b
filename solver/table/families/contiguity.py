"""The recurrence of a hypergeometric series whose parameters move with x, from the contiguous relations.

Let t_k be the series's term at the least upper and the greatest lower parameters that occur. The
series at x, x + 1 and x + 2 are sums Σ p(k) t_k with polynomials p. With t_{k+1}/t_k = A(k)/B(k),
each q(k+1) A(k) - q(k) B(k-1) sums to zero. The recurrence is the linear relation that the three
polynomials have modulo those.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import prod
from typing import Any

from solver.algebra import Element, Field, Poly
from solver.algebra.fields.field import monic
from solver.algebra.linear import nullspace
from solver.formulas.finite import rising

InK = list[Any]  # a polynomial in k, from the constant term up


def _times(p: InK, offset: Any) -> InK:
    """p (k + offset)."""
    return [p[0] * offset, *(low + high * offset for low, high in zip(p, p[1:], strict=False)), p[-1]]  # noqa: RUF007


def _reduced(p: InK, images: dict[int, InK]) -> InK:
    for degree in reversed(range(len(p))):
        if p[degree] and degree in images:
            factor = p[degree] / images[degree][degree]
            p = [a - factor * b if b else a for a, b in zip(p, images[degree], strict=True)]
    return p


class Contiguity:
    """A series with the parameters slope x + value. The x is the variable of K(x), or just a number."""

    def __init__(
        self, x: Any, upper: Sequence[tuple[int, Element]], lower: Sequence[tuple[int, Element]], z: Element
    ) -> None:
        self.zero, self.one = x * 0, x**0
        self.upper = [(slope, x * slope + (value + min(2 * slope, 0))) for slope, value in upper]
        self.lower = [(slope, x * slope + (value + max(2 * slope, 0))) for slope, value in lower]
        self.z = z
        self.size = max(2 * sum(abs(slope) for slope, _ in (*upper, *lower)) + 3, len(upper) + 1, len(lower) + 2)

    @cached_property
    def images(self) -> dict[int, InK]:
        """The polynomials that sum to zero, by their degrees."""
        plus = [c * self.z for c in self._product(a for _, a in self.upper)]
        minus, images = [self.zero, *self._product(b - 1 for _, b in self.lower)], dict[int, InK]()
        while max(len(plus), len(minus)) <= self.size:
            image = _reduced([a - b for a, b in zip(self._padded(plus), self._padded(minus), strict=True)], images)
            if any(image):
                images[max(i for i, c in enumerate(image) if c)] = image
            plus, minus = _times(plus, 1), [self.zero, *minus]
        return images

    def _product(self, offsets: Iterable[Any]) -> InK:
        result = [self.one]
        for offset in offsets:
            result = _times(result, offset)
        return result

    def _padded(self, p: InK) -> InK:
        return p + [self.zero] * (self.size - len(p))

    def _factors(self, shift: int) -> tuple[list[Any], Any]:
        """The series at x + shift has the polynomial Π (k + offset)/scale."""
        offsets, scale = [], self.one
        for slope, least in self.upper:
            steps = slope * shift - min(2 * slope, 0)
            offsets += [least + j for j in range(steps)]
            scale = scale * rising(least, steps, self.one)
        for slope, greatest in self.lower:
            steps = max(2 * slope, 0) - slope * shift
            offsets += [greatest - steps + j for j in range(steps)]
            scale = scale * rising(greatest - steps, steps, self.one)
        return offsets, scale

    def _multiplier(self, shift: int) -> InK:
        offsets, scale = self._factors(shift)
        return [c / scale for c in self._product(offsets)]

    def _relation(self, polynomials: Iterable[InK]) -> list[Any] | None:
        columns = [_reduced(self._padded(p), self.images) for p in polynomials]
        kernel = nullspace([row for row in zip(*columns, strict=True) if any(row)], 3, self.zero, self.one)
        return kernel[0] if len(kernel) == 1 and kernel[0][2] else None

    def recurrence(self) -> list[Any] | None:
        """The coefficients of F(x), F(x + 1) and F(x + 2), the last being 1; None unless the order is 2."""
        relation = self._relation(map(self._multiplier, range(3)))
        return relation if relation and relation[0] else None

    def recurrence_in(self, field: Field) -> list[Element] | None:
        """The same where x is a number of a field, whose own polynomials are far faster than lists."""
        k = field.x

        def product(offsets: Iterable[Element]) -> Poly:
            return prod((k + offset for offset in offsets), start=field.unit)

        def reduced(p: Poly) -> Poly:
            for degree in range(p.degree(), -1, -1):
                if degree in images and (c := p[degree]):
                    p = p - images[degree] * c
            return p

        plus, minus = product(a for _, a in self.upper) * self.z, product(b - 1 for _, b in self.lower) * k
        images: dict[int, Poly] = {}
        while max(plus.degree(), minus.degree()) < self.size:
            if image := reduced(plus - minus):
                images[image.degree()] = monic(image)
            plus, minus = plus * (k + 1), minus * k
        columns = [reduced(product(offsets)) / scale for offsets, scale in map(self._factors, range(3))]
        kernel = field.nullspace([[p[i] for p in columns] for i in range(self.size) if i not in images], 3)
        return kernel[0] if len(kernel) == 1 and kernel[0][0] and kernel[0][2] else None

    def coupling(self) -> Any:
        """The m in F(x + 1) = m z F'(x) + l F(x), by which a Wronskian in z becomes the Casoratian."""
        here = self._multiplier(0)
        relation = self._relation([here, [self.zero, *here], self._multiplier(1)])
        return self.zero if relation is None else -relation[1]
