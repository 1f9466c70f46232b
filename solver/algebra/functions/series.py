"""Truncated Puiseux series at x = 0 over any constant field. Each knows how far it is exact.

Inverses and exponentials are found by Newton's iteration, which doubles the number of terms at each step.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import lcm
from typing import Any, cast

from flint import nmod_poly

from solver.algebra.fields.field import Field
from solver.algebra.fraction import Fraction
from solver.algebra.interface import Element, Poly, Rational, Ring, Scalar
from solver.budgets import stops
from solver.budgets.algebra import FIRST_TERMS
from solver.errors import LimitError


class PrecisionError(ArithmeticError):
    """A term is needed that lies beyond those that are known."""


def valuation(p: Poly) -> int:
    """The lowest power in a nonzero polynomial."""
    return next(i for i in range(p.degree() + 1) if p[i])


def doublings(length: int) -> Iterator[int]:
    """The lengths by which Newton's iteration gets from one term to so many."""
    if length > 1:
        yield from doublings((length + 1) // 2)
        yield length


def reciprocal(p: Poly, length: int) -> Poly:
    """1/p modulo x^length."""
    if isinstance(p, nmod_poly) and p[0] and length > 0:
        return cast(Poly, p.inverse_series_trunc(length))
    result = p.truncate(1) / (p[0] * p[0])
    for k in doublings(length if p.degree() else 0):
        result = result.mul_low(2 - p.mul_low(result, k), k)
    return result


def exponential(series: Sequence[Any]) -> list[Any]:
    """The exponential of a series without a constant term. The coefficients may be exact, or balls."""
    weighted = [(j, a * j) for j, a in enumerate(series) if j and not a == 0]  # noqa: SIM201
    result = [series[0] + 1]
    for k in range(1, len(series)):
        result.append(sum((a * result[k - j] for j, a in weighted if j <= k), series[0]) / k)
    return result


def logarithm(series: Sequence[Any]) -> list[Any]:
    """The logarithm of a series that begins with 1."""
    weighted = [series[0] * 0]
    for k in range(1, len(series)):
        weighted.append(series[k] * k - sum((weighted[j] * series[k - j] for j in range(1, k)), weighted[0]))
    return [a / max(k, 1) for k, a in enumerate(weighted)]


def _logarithm(p: Poly, length: int) -> Poly:
    return p.derivative().mul_low(reciprocal(p, length), length).integral().truncate(length)


def _exponential(field: Ring, p: Poly, length: int) -> Poly:
    if field.depth:  # products take quadratic time here, and then so little as one of them is enough
        return field.poly(exponential([p[k] for k in range(max(length, 1))]))
    result = field.unit
    for k in doublings(length):
        result = result.mul_low(p.truncate(k) + 1 - _logarithm(result, k), k)
    return result


class Series:
    """t^low poly(t) + O(t^high), where t^ramification = x. If no known term is nonzero, low is high."""

    __slots__ = ("field", "high", "low", "poly", "ramification")

    def __init__(self, field: Ring, poly: Poly, low: int, high: int, ramification: int = 1) -> None:
        if poly.degree() >= high - low:
            poly = poly.truncate(max(high - low, 0))
        if not poly:
            low = high
        elif not poly[0]:
            zeros = valuation(poly)
            poly, low = poly.right_shift(zeros), low + zeros
        self.field, self.poly, self.low, self.high, self.ramification = field, poly, low, high, ramification

    @staticmethod
    def of_poly(field: Ring, p: Poly, terms: int) -> Series:
        """So many terms of a polynomial, from its lowest on."""
        return Series(field, p, 0, terms + (valuation(p) if p else 0))

    @staticmethod
    def of(f: Fraction, terms: int) -> Series:
        above = Series.of_poly(f.field, f.num, terms)
        return above if f.is_polynomial else above / Series.of_poly(f.field, f.den, terms)

    def _like(self, poly: Poly, low: int, high: int) -> Series:
        return Series(self.field, poly, low, high, self.ramification)

    def __bool__(self) -> bool:
        """Whether the series is known not to be zero."""
        return self.low < self.high

    @property
    def valuation(self) -> Rational:
        """The lowest power of x that can occur."""
        return Rational(self.low, self.ramification)

    @property
    def precision(self) -> Rational:
        return Rational(self.high, self.ramification)

    @property
    def lead(self) -> Element:
        """The first nonzero coefficient."""
        if not self:
            raise PrecisionError
        return self.poly[0]

    def __getitem__(self, power: int) -> Element:
        """The coefficient of an integer power of x."""
        place = power * self.ramification
        if place >= self.high:
            raise PrecisionError
        return self.poly[place - self.low] if place >= self.low else self.field.zero

    def fractional_powers(self) -> list[Rational]:
        """The known powers of x that are not integers."""
        places = (i for i, c in enumerate(self.poly.coeffs(), self.low) if c and i % self.ramification)
        return [Rational(i, self.ramification) for i in places]

    def _ramified(self, ramification: int) -> Series:
        if (step := ramification // self.ramification) == 1:
            return self
        spread = [self.field.zero] * (self.poly.degree() * step + 1)
        spread[::step] = self.poly.coeffs()
        return Series(self.field, self.field.poly(spread), self.low * step, self.high * step, ramification)

    def _aligned(self, other: Series) -> tuple[Series, Series]:
        if self.ramification == other.ramification:
            return self, other
        common = lcm(self.ramification, other.ramification)
        return self._ramified(common), other._ramified(common)

    def shifted(self, power: Rational) -> Series:
        """x^power times the series."""
        a = self._ramified(lcm(self.ramification, int(power.q)))
        places = int((power * a.ramification).p)
        return a._like(a.poly, a.low + places, a.high + places)

    def __neg__(self) -> Series:
        return self._like(-self.poly, self.low, self.high)

    def __add__(self, other: Series | Scalar) -> Series:
        if not isinstance(other, Series):
            other = self._like(self.field.poly([other]), 0, self.high)
        a, b = self._aligned(other)
        if b.low < a.low:
            a, b = b, a
        high = min(a.high, b.high)
        return a._like(a.poly + b.poly.left_shift(b.low - a.low) if b.low < high else a.poly, a.low, high)

    def __sub__(self, other: Series | Scalar) -> Series:
        return self + -other

    def __mul__(self, other: Series | Scalar) -> Series:
        if not isinstance(other, Series):
            return self._like(self.poly * other, self.low, self.high)
        a, b = self._aligned(other)
        length, low = min(a.high - a.low, b.high - b.low), a.low + b.low
        return a._like(a.poly.mul_low(b.poly, length), low, low + length)

    def inverse(self) -> Series:
        if not self:
            raise PrecisionError
        length = self.high - self.low
        return self._like(reciprocal(self.poly, length), -self.low, length - self.low)

    def __truediv__(self, other: Series) -> Series:
        return self * other.inverse()

    def __pow__(self, exponent: int) -> Series:
        """The exponent is not zero."""
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def monic_power(self, exponent: Element) -> Series:
        """The power of the series divided by its lead. Unless the valuation is zero, the exponent is rational."""
        length = self.high - self.low
        logarithm = _logarithm(self.poly / self.lead, length)
        unit = self._like(_exponential(self.field, logarithm * exponent, length), 0, length)
        if not self.low:
            return unit
        assert isinstance(self.field, Field)
        return unit.shifted(self.valuation * self.field.rational_part(exponent))

    def exponential(self) -> Series:
        """exp of a series of positive valuation."""
        return self._like(_exponential(self.field, self.poly.left_shift(self.low), self.high), 0, self.high)

    def _weighted(self, weight: Callable[[Rational], Rational]) -> Series:
        terms = enumerate(self.poly.coeffs(), self.low)
        weighted = [c * weight(Rational(i, self.ramification)) if c else c for i, c in terms]
        return self._like(self.field.poly(weighted), self.low, self.high)

    def derivative(self) -> Series:
        return self._weighted(lambda power: power).shifted(Rational(-1))

    def integral(self) -> Series:
        """The antiderivative without a constant term. Raises ZeroDivisionError if it has a logarithm."""
        if self.precision <= -1:
            raise PrecisionError
        return self.shifted(Rational(1))._weighted(lambda power: 1 / power)

    def substituted(self, coefficients: Sequence[Element]) -> Series:
        """The polynomial with these coefficients, at the series."""
        total = self._like(self.field.poly(coefficients[-1:]), 0, max(self.high, self.high - self.low, 1))
        for c in reversed(coefficients[:-1]):
            total = total * self + c
        return total

    def composed(self, coefficients: Sequence[Element]) -> Series:
        """The power series that begins with these coefficients, at a series of positive valuation."""
        total = self.substituted(coefficients)
        return total._like(total.poly, total.low, min(total.high, self.low * len(coefficients)))

    def reversion(self) -> list[Element]:
        """The first coefficients of the inverse function of x + ..., by Lagrange's formula."""
        length = self.high - self.low
        quotient, power, found = reciprocal(self.poly, length), self.field.unit, [self.field.zero]
        for k in range(1, length + 1):
            power = power.mul_low(quotient, length)
            found.append(power[k - 1] / k)
        return found


LazySeries = Callable[[int], Series]  # one function, to a precision that grows with the working number of terms


def _attempt(expansion: LazySeries, terms: int) -> Series | None:
    if terms > stops.SERIES_TERMS:
        raise LimitError(f"more than {stops.SERIES_TERMS} terms of a series are needed")
    try:
        return expansion(terms)
    except PrecisionError:
        return None


def expanded(expansion: LazySeries, order: int) -> Series:
    """The series with every term below x^order."""
    terms = FIRST_TERMS
    while (series := _attempt(expansion, terms)) is None or series.precision < order:
        terms += terms if series is None else max(int((order - series.precision).ceil()), terms // 4)
    return series


def leading(expansion: LazySeries) -> Series:
    """The series of a function that is not zero, with its first term at least."""
    terms = FIRST_TERMS
    while not (series := _attempt(expansion, terms)):
        terms *= 2
    return series
