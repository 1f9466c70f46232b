"""Dense polynomials over any field, with the interface of ``fmpq_poly``."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any, Protocol, overload

from solver.algebra.interface import Element, Poly, Scalar
from solver.algebra.work import spend


class CoefficientField(Protocol):
    """What a polynomial needs of its field."""

    depth: int

    @property
    def zero(self) -> Element: ...

    def __call__(self, value: Scalar) -> Element: ...

    def poly(self, coefficients: Iterable[Scalar]) -> DensePoly: ...


class DensePoly:
    """An immutable polynomial. Build one with ``field.poly``, which coerces the coefficients."""

    __slots__ = ("_coefficients", "field")

    def __init__(self, field: CoefficientField, coefficients: list[Element]) -> None:
        while coefficients and not coefficients[-1]:
            coefficients.pop()
        self.field = field
        self._coefficients = coefficients

    def coeffs(self) -> list[Element]:
        return list(self._coefficients)

    def degree(self) -> int:
        return len(self._coefficients) - 1

    def leading_coefficient(self) -> Element:
        return self[self.degree()]

    def __getitem__(self, power: int) -> Element:
        return self._coefficients[power] if 0 <= power < len(self._coefficients) else self.field.zero

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def __repr__(self) -> str:
        return f"[{', '.join(map(str, self._coefficients))}]"

    def _coerce(self, other: Any) -> list[Element]:
        if isinstance(other, DensePoly):
            return other._coefficients
        return [self.field(other)] if other else []

    def __eq__(self, other: object) -> bool:
        return self._coefficients == self._coerce(other)

    def __neg__(self) -> DensePoly:
        return DensePoly(self.field, [-c for c in self._coefficients])

    def __add__(self, other: Any) -> DensePoly:
        pairs = zip_longest(self._coefficients, self._coerce(other))
        return DensePoly(self.field, [b if a is None else a if b is None else a + b for a, b in pairs])

    __radd__ = __add__

    def __sub__(self, other: Poly | Scalar) -> DensePoly:
        return self + -other

    def __rsub__(self, other: Scalar) -> DensePoly:
        return -self + other

    def __mul__(self, other: Any) -> DensePoly:
        factors = self._coerce(other)
        return self.mul_low(other, len(self._coefficients) + len(factors) - 1)

    __rmul__ = __mul__

    def mul_low(self, other: Any, length: int) -> DensePoly:
        """The product modulo x**length."""
        short, long = sorted((self._coefficients, self._coerce(other)), key=len)
        if len(short) == 1:
            scale = short[0]
            return DensePoly(self.field, long[:length] if scale == 1 else [c * scale for c in long[:length]])
        spend(len(short) * len(long) * (3**self.field.depth + getattr(self.field, "degree", 0) // 2))
        product: list[Any] = [None] * min(length, len(short) + len(long))
        for i, a in enumerate(short[:length]):
            if a:
                for j, b in enumerate(long[: length - i], i):
                    product[j] = a * b if product[j] is None else product[j] + a * b
        return DensePoly(self.field, [self.field.zero if c is None else c for c in product])

    def truncate(self, length: int) -> DensePoly:
        return DensePoly(self.field, self._coefficients[:length])

    def left_shift(self, count: int) -> DensePoly:
        return self.field.poly([self.field.zero] * count + self._coefficients) if count else self

    def right_shift(self, count: int) -> DensePoly:
        return self.field.poly(self._coefficients[count:]) if count else self

    def integral(self) -> DensePoly:
        return self.field.poly([0, *(c / i for i, c in enumerate(self._coefficients, 1))])

    def __truediv__(self, scalar: Scalar) -> DensePoly:
        return self * (1 / self.field(scalar))

    def __pow__(self, exponent: int) -> DensePoly:
        if exponent < 2:
            return self if exponent else self.field.poly([1])
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __divmod__(self, other: Poly) -> tuple[DensePoly, DensePoly]:
        rest, degree = list(self._coefficients), other.degree()
        lead = other.leading_coefficient()
        inverse = None if lead == 1 else 1 / lead
        quotient = []
        while len(rest) > degree:
            factor = rest.pop() if inverse is None else rest.pop() * inverse
            quotient.append(factor)
            if factor:
                for j, c in enumerate(self._coerce(other)[:-1], len(rest) - degree):
                    if c:
                        rest[j] = rest[j] - factor * c
        return DensePoly(self.field, quotient[::-1]), DensePoly(self.field, rest)

    def __floordiv__(self, other: Poly) -> DensePoly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> DensePoly:
        return divmod(self, other)[1]

    @overload
    def __call__(self, point: Scalar) -> Element: ...
    @overload
    def __call__(self, point: Poly) -> DensePoly: ...
    def __call__(self, point: Any) -> Any:
        """The value at an element, or the composition with a polynomial."""
        if len(self._coefficients) < 2:
            return self if isinstance(point, DensePoly) else self[0]
        value = self._coefficients[-1]
        for c in self._coefficients[-2::-1]:
            value = point * value + c
        return value

    def derivative(self) -> DensePoly:
        return DensePoly(self.field, [c * i for i, c in enumerate(self._coefficients) if i])

    def xgcd(self, other: Poly) -> tuple[DensePoly, DensePoly, DensePoly]:
        """The monic gcd g, and s and t with ``g = s * self + t * other``."""
        zero, one = self.field.poly([]), self.field.poly([1])
        previous, current = (self, one, zero), (self.field.poly(other.coeffs()), zero, one)
        while current[0]:
            quotient, remainder = divmod(previous[0], current[0])
            following = (remainder, previous[1] - quotient * current[1], previous[2] - quotient * current[2])
            previous, current = current, following
        lead = previous[0].leading_coefficient()
        return previous[0] / lead, previous[1] / lead, previous[2] / lead
