"""Rational functions of x over a constant field."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from solver.algebra import linear
from solver.algebra.fields.dense import DensePoly
from solver.algebra.fields.field import Field
from solver.algebra.interface import Element, Poly, Scalar


def _cancelled(field: Field, a: Poly, b: Poly) -> tuple[Poly, Poly, Poly]:
    """Two polynomials that are not zero, without their greatest common divisor; and that."""
    if a.degree() > 0 < b.degree() and (common := field.gcd(a, b)).degree() > 0:
        return a // common, b // common, common
    return a, b, field.unit


class Fraction:
    """num/den in lowest terms with a monic denominator. `of` normalizes; the constructor does not."""

    __slots__ = ("den", "field", "num")

    def __init__(self, field: Field, num: Poly, den: Poly | None = None) -> None:
        self.field = field
        self.num = num
        self.den = field.unit if den is None else den

    @staticmethod
    def of(field: Field, num: Poly, den: Poly) -> Fraction:
        degree = den.degree()
        if degree < 0:
            raise ZeroDivisionError("division by zero")
        if degree:
            common = field.gcd(num, den)
            if common.degree() > 0:
                num, den = num // common, den // common
        lead = den.leading_coefficient()
        return Fraction(field, num, den) if lead == 1 else Fraction(field, num / lead, den / lead)

    @staticmethod
    def constant(field: Field, value: Scalar) -> Fraction:
        return Fraction(field, field.poly([value]))

    @staticmethod
    def product(field: Field, factors: Iterable[tuple[Poly, int]]) -> Fraction:
        """The product of powers of polynomials."""
        num = den = field.unit
        for factor, power in factors:
            if power > 0:
                num = num * factor**power
            elif power < 0:
                den = den * factor**-power
        return Fraction.of(field, num, den)

    def _coerce(self, other: Any) -> Fraction:
        return other if isinstance(other, Fraction) else Fraction.constant(self.field, other)

    def __bool__(self) -> bool:
        return bool(self.num)

    def __eq__(self, other: object) -> bool:
        other = self._coerce(other)
        return self.num == other.num and self.den == other.den

    def __repr__(self) -> str:
        return str(self.num) if self.is_polynomial else f"({self.num})/({self.den})"

    def __neg__(self) -> Fraction:
        return Fraction(self.field, -self.num, self.den)

    def __add__(self, other: Fraction | Scalar) -> Fraction:
        field, other = self.field, other if isinstance(other, Fraction) else Fraction.constant(self.field, other)
        if not other.num:
            return self
        if not self.num and other.field is field:
            return other
        if self.den == other.den:
            if self.den.degree() == 0:
                return Fraction(field, self.num + other.num, self.den)
            return Fraction.of(field, self.num + other.num, self.den)
        ours, theirs, common = _cancelled(field, self.den, other.den)
        num = self.num * theirs + other.num * ours
        if not common.degree():  # only their common factor can cancel again
            return Fraction(field, num, ours * theirs)
        num, rest, _ = _cancelled(field, num, common)
        return Fraction(field, num, ours * theirs * rest)

    __radd__ = __add__

    def __sub__(self, other: Fraction | Scalar) -> Fraction:
        return self + -other

    def __rsub__(self, other: Scalar) -> Fraction:
        return -self + other

    def __mul__(self, other: Fraction | Scalar) -> Fraction:
        if not isinstance(other, Fraction):
            return Fraction(self.field, self.num * other, self.den if other else None)
        a, b, c, d, field = self.num, self.den, other.num, other.den, self.field
        if not (a and c):
            return other if a else self
        if not d.degree():
            c, b, _ = _cancelled(field, c, b)
            return Fraction(field, a * c, b)
        a, d, _ = _cancelled(field, a, d)
        if not b.degree() and other.field is field:
            return Fraction(field, a * c, d)
        c, b, _ = _cancelled(field, c, b)
        return Fraction(field, a * c, b * d)

    __rmul__ = __mul__

    def __truediv__(self, other: Fraction | Scalar) -> Fraction:
        other = self._coerce(other)
        return Fraction.of(self.field, self.num * other.den, self.den * other.num)

    def __rtruediv__(self, other: Fraction | Scalar) -> Fraction:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Fraction:
        if exponent < 0:
            lead = self.num.leading_coefficient()
            inverse = Fraction(self.field, self.den / lead, self.num / lead)
            return inverse if exponent == -1 else inverse**-exponent
        return Fraction(self.field, self.num**exponent, self.den**exponent)

    def __call__(self, point: Scalar) -> Element:
        return self.num(point) if self.den.degree() == 0 else self.num(point) / self.den(point)

    @property
    def is_polynomial(self) -> bool:
        return self.den.degree() == 0

    @property
    def is_constant(self) -> bool:
        return self.den.degree() == 0 and self.num.degree() < 1

    def degree(self) -> int:
        return self.num.degree() - self.den.degree()

    def leading_coefficient(self) -> Element:
        return self.num.leading_coefficient()

    def shift(self, k: Scalar) -> Fraction:
        """f(x + k)."""
        if not k or self.num.degree() < 1 > self.den.degree():
            return self
        point = self.field.x + k
        return Fraction(self.field, self.num(point), self.den(point) if self.den.degree() else self.den)

    def derivative(self) -> Fraction:
        above = self.num.derivative() * self.den - self.num * self.den.derivative()
        return Fraction.of(self.field, above, self.den * self.den)

    def compose(self, p: Poly) -> Fraction:
        """f(p(x)), for a polynomial p that is not constant."""
        return Fraction.of(self.field, self.num(p), self.den(p))

    def over(self, field: Field) -> Fraction:
        """The same function over a larger field."""
        return self if field is self.field else Fraction(field, field.lift(self.num), field.lift(self.den))

    def factors(self) -> list[tuple[Poly, int]]:
        """The monic irreducible factors, those of the denominator with negative powers."""
        return self.field.factor(self.num) + [(f, -m) for f, m in self.field.factor(self.den)]

    def poles(self) -> list[int]:
        """The integers at which the function is undefined."""
        return self.field.integer_roots(self.den) if self.den.degree() else []


class RationalFunctions:
    """K(x), with as much of a `Field` as linear algebra on polynomials over it needs. Its ``x`` is their variable.

    Here a `Fraction` serves as an element; `fraction` gives it its own type back.
    """

    def __init__(self, constants: Field) -> None:
        self._constants, self.depth = constants, constants.depth
        self.zero, self.one = self(0), self(1)
        self.variable = self(Fraction(constants, constants.x))
        self.unit, self.x = self.poly([1]), self.poly([0, 1])

    def __call__(self, value: Fraction | Scalar) -> Element:
        return self.fraction(value)  # type: ignore[return-value]

    def fraction(self, value: Fraction | Scalar) -> Fraction:
        return value if isinstance(value, Fraction) else Fraction.constant(self._constants, value)

    def poly(self, coefficients: Iterable[Scalar]) -> DensePoly:
        return DensePoly(self, [self(c) for c in coefficients])

    def nullspace(self, rows: Sequence[Sequence[Element]], width: int) -> list[list[Element]]:
        return linear.nullspace(rows, width, self.zero, self.one)


def clear_denominators(field: Field, fractions: Iterable[Fraction]) -> tuple[list[Poly], Poly]:
    """Polynomials p_i and the least d with f_i = p_i/d."""
    fractions = list(fractions)
    common = field.common_multiple([f.den for f in fractions])
    if common.degree() == 0:
        return [f.num for f in fractions], common
    return [f.num * (common // f.den) for f in fractions], common


def coprime_polys(field: Field, fractions: Iterable[Fraction]) -> list[Poly]:
    """The multiple of a list, not all zero, whose entries are polynomials without a common factor."""
    polys, _ = clear_denominators(field, fractions)
    common = field.common_divisor(polys) if len(polys) > 1 else polys[0]
    return [p // common for p in polys] if common.degree() > 0 else polys
