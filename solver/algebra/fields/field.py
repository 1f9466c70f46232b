"""A constant field. Every algorithm is written once, against this class and the protocols of `interface`."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

from flint import fmpq

from solver.algebra import linear
from solver.algebra.interface import AnyPoly, Element, Poly, Scalar
from solver.lazy import cached_property

_Value = TypeVar("_Value")


class Field:  # no ABC, whose isinstance is slow
    """A computable field of characteristic zero, together with its polynomial ring in x."""

    zero: Element
    one: Element
    x: Poly
    signature: Hashable
    depth = 0  # a subfield has a smaller depth

    @cached_property
    def unit(self) -> Poly:
        """The polynomial 1."""
        return self.poly([1])

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Field) and self.signature == other.signature)

    def __hash__(self) -> int:
        return hash(self.signature)

    @abstractmethod
    def __call__(self, value: Scalar) -> Element:
        """An int, a rational or an element of a subfield, as an element of this field."""

    @abstractmethod
    def poly(self, coefficients: Iterable[Scalar]) -> Poly:
        """The polynomial with these coefficients, from the constant term up."""

    @abstractmethod
    def factor(self, p: Poly) -> list[tuple[Poly, int]]:
        """The monic irreducible factors of a nonzero polynomial, with multiplicities."""

    @abstractmethod
    def rational(self, value: Scalar) -> fmpq | None:
        """The value as a rational number, if it is one."""

    @abstractmethod
    def rational_part(self, value: Scalar) -> fmpq:
        """A rational that grows by q when the rational q is added; the same for conjugates."""

    def integer(self, value: Scalar) -> int | None:
        """The value as an int, if it is one."""
        q = self.rational(value)
        return int(q.p) if q is not None and q.q == 1 else None

    def rationals(self, values: Iterable[Scalar]) -> list[fmpq] | None:
        """The values as rational numbers, if all are such."""
        return every(map(self.rational, values))

    def lift(self, p: Poly) -> Poly:
        """A polynomial over a subfield, as one over this field."""
        return self.poly(p.coeffs())

    def contains(self, other: Field) -> bool:
        """Whether the other field is a step of this field's tower."""
        return other.depth == 0 or self == other

    def gcd(self, a: Poly, b: Poly) -> Poly:
        """The monic greatest common divisor."""
        while b:
            b = monic(b)
            a, b = b, a % b
        return monic(a) if a else a

    def common_divisor(self, polys: Iterable[Poly]) -> Poly:
        """The monic greatest common divisor of polynomials that are not all zero."""
        first, *others = sorted((p for p in polys if p), key=lambda p: p.degree())
        for p in others:
            if first.degree() == 0:
                break
            first = self.gcd(first, p)
        return monic(first)

    def common_multiple(self, polys: Iterable[Poly]) -> Poly:
        """The least common multiple of monic polynomials."""
        result = self.unit
        for p in polys:
            if p.degree() > 0 and p != result:
                result = result * (p // self.gcd(result, p))
        return result

    def rational_roots(self, p: Poly) -> list[fmpq]:
        """The distinct rational roots of a nonzero polynomial."""
        if p.degree() < 1:
            return []
        roots = (self.rational(-f[0]) for f, _ in self.factor(p) if f.degree() == 1)
        return [root for root in roots if root is not None]

    def integer_roots(self, p: Poly) -> list[int]:
        """The distinct integer roots of a nonzero polynomial, in increasing order."""
        return sorted(int(root.p) for root in self.rational_roots(p) if root.q == 1)

    def roots_from(self, p: Poly, first: int) -> list[int]:
        """Those that are not below the first."""
        return [root for root in self.integer_roots(p) if root >= first] if p.degree() else []

    def past_roots(self, polys: Iterable[Poly], first: int) -> int:
        """The least integer, not below the first, from which none of the polynomials vanishes."""
        return max([first, *(root + 1 for p in polys for root in self.roots_from(p, first))])

    def nullspace(self, rows: Sequence[Sequence[Element]], width: int) -> list[list[Element]]:
        """A basis of the kernel. Each vector ends in a 1, where the other vectors have a 0."""
        return linear.nullspace(rows, width, self.zero, self.one)

    def solve(self, rows: Sequence[Sequence[Element]], right: Sequence[Element], width: int) -> list[Element] | None:
        """One solution of ``rows * v = right``, with zero for the free unknowns; None if there is none."""
        kernel = self.nullspace([[*row, -b] for row, b in zip(rows, right, strict=True)], width + 1)
        return kernel[-1][:width] if kernel and kernel[-1][width] else None


def every(values: Iterable[_Value | None]) -> list[_Value] | None:
    """All the values; None as soon as one of them is None."""
    found = []
    for value in values:
        if value is None:
            return None
        found.append(value)
    return found


def monic(p: AnyPoly) -> AnyPoly:
    """A nonzero polynomial divided by its leading coefficient."""
    lead = p.leading_coefficient()
    return p if lead == 1 else p / lead


def valuation(p: Poly, prime: Poly, cap: int) -> int:
    """How often the prime divides p, counted up to the cap."""
    if not p:
        return cap
    for result in range(cap):
        p, remainder = divmod(p, prime)
        if remainder:
            return result
    return cap
