"""Polynomials over Q(√d), the usual number field, as pairs u + v √d of polynomials over Q."""

from __future__ import annotations

from typing import Any

from flint import fmpq, fmpz

from solver.algebra.fields.dense import DensePoly
from solver.algebra.interface import Element, Poly, Rational, RationalPoly, rational_poly

_ZERO = rational_poly([])


class QuadraticPoly(DensePoly):
    """It inherits only what is not worth doing on the two components."""

    __slots__ = ("u", "v")
    field: Any  # the extension that makes these polynomials, with its ``radicand`` d

    def __init__(self, field: Any, u: RationalPoly, v: RationalPoly = _ZERO) -> None:
        self.field, self.u, self.v = field, u, v

    @property
    def _coefficients(self) -> list[Element]:  # type: ignore[override]
        return [self[i] for i in range(self.degree() + 1)]

    def _parts(self, other: Any) -> tuple[Any, Any]:
        kind = type(other)
        if kind is QuadraticPoly:
            return other.u, other.v
        if kind is int or kind is fmpq:
            return other, 0
        residue = self.field(other).residue
        return residue[0], residue[1]

    def degree(self) -> int:
        return max(self.u.degree(), self.v.degree())

    def __getitem__(self, power: int) -> Element:
        value: Element = self.field.reduced(rational_poly([self.u[power], self.v[power]]))
        return value

    def __bool__(self) -> bool:
        return bool(self.u) or bool(self.v)

    def __repr__(self) -> str:
        return f"[{self.u}; {self.v}]"

    def __eq__(self, other: object) -> bool:
        u, v = self._parts(other)
        return bool(self.u == u and self.v == v)

    def __neg__(self) -> DensePoly:
        return QuadraticPoly(self.field, -self.u, -self.v)

    def __add__(self, other: Any) -> DensePoly:
        u, v = self._parts(other)
        return QuadraticPoly(self.field, self.u + u, self.v + v)

    __radd__ = __add__

    def __sub__(self, other: Any) -> DensePoly:
        u, v = self._parts(other)
        return QuadraticPoly(self.field, self.u - u, self.v - v)

    def __mul__(self, other: Any) -> QuadraticPoly:
        u, v = self._parts(other)
        if not v:
            return QuadraticPoly(self.field, self.u * u, self.v * u)
        return QuadraticPoly(self.field, self.u * u + self.v * v * self.field.radicand, self.u * v + self.v * u)

    __rmul__ = __mul__

    def mul_low(self, other: Poly, length: int) -> DensePoly:
        return (self * other).truncate(length)

    def truncate(self, length: int) -> DensePoly:
        return QuadraticPoly(self.field, self.u.truncate(length), self.v.truncate(length))

    def norm(self) -> RationalPoly:
        d: Rational = self.field.radicand
        return self.u * self.u - self.v * self.v * d

    def __divmod__(self, other: Any) -> tuple[DensePoly, DensePoly]:
        if not other.v:
            (u, u_rest), (v, v_rest) = divmod(self.u, other.u), divmod(self.v, other.u)
            return QuadraticPoly(self.field, u, v), QuadraticPoly(self.field, u_rest, v_rest)
        above, norm = self * QuadraticPoly(self.field, other.u, -other.v), other.norm()
        quotient = QuadraticPoly(self.field, above.u // norm, above.v // norm)
        return quotient, self - quotient * other

    def __call__(self, point: Any) -> Any:
        within = type(point) in (int, fmpq, fmpz) or self.field.contains(point.field)
        u, v = self._parts(point) if within else (0, 1)
        if v:
            return super().__call__(point)
        if type(point) is QuadraticPoly:
            return QuadraticPoly(self.field, self.u(point.u), self.v(point.u))
        return self.field.reduced(rational_poly([self.u(u), self.v(u)]))

    def derivative(self) -> DensePoly:
        return QuadraticPoly(self.field, self.u.derivative(), self.v.derivative())
