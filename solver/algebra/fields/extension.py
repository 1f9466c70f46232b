"""Simple algebraic extensions K[y]/(m) of any constant field; number fields are the case K = Q.

Polynomials are factored by Trager's method: shift until the norm is squarefree, factor the norm
over K, and take greatest common divisors.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import count
from math import gcd
from typing import Any

from flint import fmpq

from solver.algebra.fields.dense import DensePoly
from solver.algebra.fields.element import FieldElement
from solver.algebra.fields.field import Field, monic, valuation
from solver.algebra.fields.parameters import Parameters
from solver.algebra.fields.quadratic import QuadraticPoly
from solver.algebra.fields.rationals import QQ
from solver.algebra.interface import Element, Poly, Scalar, rational_poly
from solver.algebra.linear import determinant
from solver.algebra.work import spend
from solver.budgets.algebra import DOUBLED_WIDTH, FIELD_OVERHEAD, RESULTANT_DEGREE
from solver.lazy import cached_property

_PLAIN = (int, fmpq)


class Algebraic(FieldElement):
    """A polynomial in the generator, reduced modulo its minimal polynomial."""

    __slots__ = ("field", "residue")
    field: Extension

    def __init__(self, field: Extension, residue: Poly) -> None:
        self.field = field
        self.residue = residue

    @property
    def size(self) -> int:
        below = self.residue.coeffs() if self.field.base.depth else ()
        return self.field.degree * sum(c.size + FIELD_OVERHEAD for c in below if isinstance(c, FieldElement))

    def __add__(self, other: Any) -> Algebraic:
        kind = type(other)
        if kind is Algebraic and other.field is self.field:
            return Algebraic(self.field, self.residue + other.residue)
        return Algebraic(self.field, self.residue + other) if kind in _PLAIN else super().__add__(other)

    __radd__ = __add__

    def __mul__(self, other: Any) -> Algebraic:
        kind = type(other)
        if kind is Algebraic and other.field is self.field:
            return self._mul(other)
        return Algebraic(self.field, self.residue * other) if kind in _PLAIN else super().__mul__(other)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return self.residue == other if type(other) in _PLAIN else super().__eq__(other)

    def __truediv__(self, other: Any) -> Algebraic:
        return Algebraic(self.field, self.residue / other) if type(other) in _PLAIN else super().__truediv__(other)

    def _add(self, other: Algebraic) -> Algebraic:
        return Algebraic(self.field, self.residue + other.residue)

    def _mul(self, other: Algebraic) -> Algebraic:
        product, field = self.residue * other.residue, self.field
        return Algebraic(field, product if product.degree() < field.degree else product % field.modulus)

    def _equals(self, other: Algebraic) -> bool:
        return self.residue == other.residue

    def inverse(self) -> Algebraic:
        if not self:
            raise ZeroDivisionError("division by zero")
        if self.residue.degree() == 0:
            return Algebraic(self.field, self.field.base.poly([1 / self.residue[0]]))
        if (d := self.field.radicand) is not None:
            u, v = self.residue.coeffs()
            return Algebraic(self.field, rational_poly([u, -v]) / (u * u - v * v * d))
        if self.field.degree == 2 and not self.field.modulus[1]:
            u, v = self.residue.coeffs()
            return Algebraic(self.field, self.field.base.poly([u, -v]) / (u * u + v * v * self.field.modulus[0]))
        if not self.field.base.depth:
            spend((self.field.degree * QQ.lift(self.residue).numer().height_bits()) ** 2 // 100_000)
        return Algebraic(self.field, self.residue.xgcd(self.field.modulus)[1])

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.residue)

    def __bool__(self) -> bool:
        return bool(self.residue)

    def __repr__(self) -> str:
        if self.residue.degree() < 1:
            return str(self.residue[0])
        return f"<{self.field.depth}: {', '.join(map(str, self.residue.coeffs()))}>"


class Extension(Field):
    """The base field with a root of a monic irreducible polynomial. A label may say which root."""

    def __init__(self, base: Field, modulus: Poly, label: Hashable = None) -> None:
        self.base = base
        self.modulus = modulus
        self.label = label
        self.degree: int = modulus.degree()
        self.depth = base.depth + 1
        self.signature = (base.signature, str(modulus.coeffs()), label)
        # The d of Q(√d), whose polynomials have a representation of their own; None for any other field.
        self.radicand = -QQ(modulus[0]) if base.depth == 0 and self.degree == 2 and not modulus[1] else None
        self.zero, self.one = self(0), self(1)
        self.generator = Algebraic(self, base.x)
        self.x = self.poly([0, 1])

    def __repr__(self) -> str:
        return f"{self.base}[{self.modulus}]"

    def __call__(self, value: Scalar) -> Algebraic:
        if type(value) is Algebraic and (value.field is self or value.field == self):
            return value
        return Algebraic(self, self.base.poly([value]))

    def contains(self, other: Field) -> bool:
        return self == other or self.base.contains(other)

    def poly(self, coefficients: Iterable[Scalar]) -> DensePoly:
        if self.radicand is None:
            return DensePoly(self, [self(c) if c else self.zero for c in coefficients])
        pairs = [(c, 0) if type(c) in _PLAIN else ((residue := self(c).residue)[0], residue[1]) for c in coefficients]
        return QuadraticPoly(self, rational_poly([u for u, _ in pairs]), rational_poly([v for _, v in pairs]))

    def lift(self, p: Poly) -> DensePoly:
        if self.radicand is None:
            return self.poly(p.coeffs())
        return QuadraticPoly(self, p.u, p.v) if isinstance(p, QuadraticPoly) else QuadraticPoly(self, QQ.lift(p))

    def reduced(self, residue: Poly) -> Element:
        """The element for a polynomial in the generator whose degree is below the field's."""
        return Algebraic(self, residue)

    def element(self, coordinates: Iterable[Scalar]) -> Element:
        """The element with these coordinates on the powers of the generator."""
        return Algebraic(self, self.base.poly(coordinates) % self.modulus)

    def coordinates(self, value: Scalar) -> list[Element]:
        """The coordinates on the powers of the generator."""
        residue = self(value).residue
        return [residue[i] for i in range(self.degree)]

    def components(self, p: Poly) -> list[Poly]:
        """The polynomials over the base that multiply the powers of the generator in p."""
        if isinstance(p, QuadraticPoly) and self.radicand is not None:
            return [p.u, p.v]
        residues = [(c if type(c) is Algebraic else self(c)).residue for c in p.coeffs()]
        return [self.base.poly([r[i] for r in residues]) for i in range(self.degree)]

    def composed(self, components: Sequence[Poly]) -> Poly:
        """The inverse of `components`."""
        powers = range(max([p.degree() for p in components]) + 1)
        return self.poly([self.reduced(self.base.poly([p[k] for p in components])) for k in powers])

    def rational(self, value: Scalar) -> fmpq | None:
        if type(value) is fmpq:
            return value
        residue = self(value).residue
        return self.base.rational(residue[0]) if residue.degree() < 1 else None

    def rational_part(self, value: Scalar) -> fmpq:
        if self.radicand is not None:
            return QQ(self(value).residue[0])
        return self.base.rational_part(self.trace(value) / self.degree)

    @cached_property
    def _power_sums(self) -> list[Element]:
        d, sums = self.degree, [self.base(self.degree)]
        for k in range(1, d):
            sums.append(-sum((self.modulus[d - i] * sums[k - i] for i in range(1, k)), self.modulus[d - k] * k))
        return sums

    @cached_property
    def _reversed_sums(self) -> Poly:
        return self.base.poly(self._power_sums[::-1])

    def trace(self, value: Scalar) -> Element:
        """The sum of the conjugates over the base."""
        if self.degree >= RESULTANT_DEGREE and self.base.depth == 0:
            return (self(value).residue * self._reversed_sums)[self.degree - 1]
        pairs = zip(self(value).residue.coeffs(), self._power_sums, strict=False)
        return sum((c * s for c, s in pairs), self.base.zero)

    def conjugate(self, value: Scalar) -> Element:
        """The other conjugate, in a quadratic extension."""
        return self.trace(value) - self(value)

    def norm(self, p: Poly) -> Poly:
        """The product of the conjugates of a polynomial, as a polynomial over the base."""
        if self.degree >= RESULTANT_DEGREE and self.base.depth == 0 and p.degree() == 0:
            return self.base.poly([QQ.lift(self.modulus).resultant(self(p[0]).residue)])
        if isinstance(p, QuadraticPoly) and self.radicand is not None:
            return p.norm()
        rows = []
        for _ in range(self.degree):
            rows.append(self.components(p))
            p = p * self.generator
        return determinant(rows)

    def in_base(self, p: Poly) -> Poly | None:
        """The polynomial as one over the base, if it is one."""
        first, *rest = self.components(p)
        return None if any(rest) else first

    def gcd(self, a: Poly, b: Poly) -> Poly:
        if self.radicand is not None and isinstance(a, QuadraticPoly) and isinstance(b, QuadraticPoly) and a and b:
            if not b.v:
                a, b = b, a
            if not a.v and not b.v:
                return self.lift(a.u.gcd(b.u))
            shared = a.u.gcd(a.v).gcd(b.u.gcd(b.v))
            if shared.degree() > 0:
                a, b = (QuadraticPoly(self, p.u // shared, p.v // shared) for p in (a, b))
            common = (a.norm() if a.v else a.u).gcd(b.norm() if b.v else b.u)
            if common.degree() == 0:
                return self.lift(shared)
            return super().gcd(b, super().gcd(a, self.lift(common))) * self.lift(shared)
        if a.degree() > 1 and b.degree() > 1:
            a, b = monic(a), monic(b)
            if (first := self.in_base(a)) is not None and (second := self.in_base(b)) is not None:
                return self.lift(self.base.gcd(first, second))
            if isinstance(self.base, Parameters):  # Euclid's remainders swell with parameters
                shared = self.lift(self.base.gcd(self.base_factor(a), self.base_factor(b)))
                a, b = a // shared, b // shared
                if self.degree > 2:
                    return shared if self._are_coprime(self.base, a, b) else super().gcd(a, b) * shared
                common = self.lift(self.base.gcd(*(self.in_base(p) or self.norm(p) for p in (a, b))))
                return super().gcd(b, super().gcd(a, common)) * shared
        return super().gcd(a, b)

    def _are_coprime(self, base: Parameters, *polys: Poly) -> bool:
        """True if two monic polynomials are so at a value of the parameters, since their resultant is then not zero."""
        with suppress(ZeroDivisionError):
            field = Extension(QQ, QQ.poly(base.specialized(self.modulus.coeffs())))
            images = ([field.element(base.specialized(self.coordinates(c))) for c in p.coeffs()] for p in polys)
            return QQ.factor(field.modulus) == [(field.modulus, 1)] and not field.gcd(*map(field.poly, images)).degree()
        return False

    def nullspace(self, rows: Sequence[Sequence[Element]], width: int) -> list[list[Element]]:
        if self.radicand is None or width < DOUBLED_WIDTH:
            return super().nullspace(rows, width)
        doubled = []
        for row in rows:
            residues = [self(entry).residue for entry in row]
            doubled.append([c for r in residues for c in (r[0], r[1] * self.radicand)])
            doubled.append([c for r in residues for c in (r[1], r[0])])
        kernel = self.base.nullspace(doubled, 2 * width)[::2]
        return [[self.element(vector[j : j + 2]) for j in range(0, 2 * width, 2)] for vector in kernel]

    def base_factor(self, p: Poly) -> Poly:
        """The largest monic divisor of p that is defined over the base."""
        return reduce(self.base.gcd, self.components(p))

    def rational_roots(self, p: Poly) -> list[fmpq]:
        return self.base.rational_roots(self.base_factor(p))

    def factor(self, p: Poly) -> list[tuple[Poly, int]]:
        if p.degree() < 2:
            return [(monic(p), 1)] if p.degree() == 1 else []
        below = self.base_factor(p)
        rest = monic(p // self.lift(below))
        found = [g for f, _ in self.base.factor(below) for g in self._split_prime(f)]
        if rest.degree() > 0:
            found += self._split(rest // self.gcd(rest, rest.derivative()))
        return [(f, valuation(p, f, p.degree())) for f in {str(f): f for f in found}.values()]

    def _split_prime(self, f: Poly) -> list[Poly]:
        """A prime of the base stays one if its degree is coprime to the field's, or if it needs another square root."""
        stays = gcd(f.degree(), self.degree) == 1
        if f.degree() == self.degree == 2:
            ours, theirs = (p[1] * p[1] - p[0] * 4 for p in (self.modulus, f))
            stays = len(self.base.factor(self.base.poly([-ours * theirs, 0, 1]))) == 1
        return [self.lift(f)] if stays else self._split(self.lift(f))

    def _split(self, p: Poly) -> list[Poly]:
        """The irreducible factors of a monic squarefree polynomial."""
        if p.degree() == 1:
            return [p]
        for k in count(0 if self.in_base(p) is None else 1):
            factors = self.base.factor(self.norm(p(self.x - self.generator * k)))
            if all(m == 1 for _, m in factors):
                break
        found = []
        for f, _ in factors[:-1]:
            found.append(self.gcd(self.lift(f)(self.x + self.generator * k), p))
            p //= found[-1]
        return [*found, p]
