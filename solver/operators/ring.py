"""Arithmetic in K(x)[τ]."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from itertools import zip_longest
from typing import Any, TypeVar

from solver.algebra import Element, Field, Fraction, Poly
from solver.algebra.fraction import coprime_polys

Work = TypeVar("Work", bound=Callable[..., Any])


class Ore:
    """An immutable operator Σ c_i(x) τ^i with rational coefficients, listed from τ^0 up."""

    def __init__(self, field: Field, coefficients: Iterable[Fraction]) -> None:
        listed = list(coefficients)
        while listed and not listed[-1]:
            listed.pop()
        self.field = field
        self.coefficients = tuple(listed)
        self.order = len(listed) - 1
        self.memo: dict[Any, Any] = {}  # local data, computed once

    @staticmethod
    def from_polys(field: Field, polys: Iterable[Poly]) -> Ore:
        return Ore(field, [Fraction(field, p) for p in polys])

    @staticmethod
    def power(field: Field, order: int) -> Ore:
        """τ^order."""
        return Ore.from_polys(field, [field.poly([int(i == order)]) for i in range(order + 1)])

    @staticmethod
    def binomial(ratio: Fraction, order: int = 1) -> Ore:
        """τ^order - ratio."""
        return Ore.power(ratio.field, order) - Ore(ratio.field, [ratio])

    @cached_property
    def polys(self) -> tuple[Poly, ...]:
        """Coprime polynomial coefficients of a left multiple by a rational function."""
        return tuple(coprime_polys(self.field, self.coefficients))

    def primitive(self) -> Ore:
        """The left multiple that has `polys` for coefficients."""
        result = Ore.from_polys(self.field, self.polys)
        result.memo = self.memo
        return result

    def monic(self) -> Ore:
        return self.scaled(1 / self.coefficients[-1])

    def over(self, field: Field) -> Ore:
        """The same operator over a larger field."""
        return self if field is self.field else Ore(field, [c.over(field) for c in self.coefficients])

    def __getitem__(self, power: int) -> Fraction:
        return self.coefficients[power] if power <= self.order else Fraction.constant(self.field, 0)

    def __bool__(self) -> bool:
        return self.order >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ore) and self.coefficients == other.coefficients

    def __repr__(self) -> str:
        return f"Ore{self.coefficients}"

    def __neg__(self) -> Ore:
        return Ore(self.field, [-c for c in self.coefficients])

    def __add__(self, other: Ore) -> Ore:
        pairs = zip_longest(self.coefficients, other.coefficients)
        return Ore(self.field, [b if a is None else a if b is None else a + b for a, b in pairs])

    def __sub__(self, other: Ore) -> Ore:
        return self + -other

    def __mul__(self, other: Ore) -> Ore:
        product = [Fraction.constant(self.field, 0)] * (self.order + other.order + 1)
        for i, a in enumerate(self.coefficients):
            if a:
                for j, b in enumerate(other.coefficients, i):
                    if b:
                        product[j] = product[j] + a * b.shift(i)
        return Ore(self.field, product)

    def scaled(self, factor: Fraction) -> Ore:
        """factor * self."""
        return Ore(self.field, [factor * c for c in self.coefficients])

    def shifted(self, k: Element) -> Ore:
        """The operator with x + k for x."""
        return Ore(self.field, [c.shift(k) for c in self.coefficients])

    def __divmod__(self, divisor: Ore) -> tuple[Ore, Ore]:
        """Right division: ``self = quotient * divisor + remainder``."""
        if not divisor:
            raise ZeroDivisionError("division by the zero operator")
        rest, quotient = list(self.coefficients), []
        while len(rest) > divisor.order:
            top = rest.pop()
            k = len(rest) - divisor.order
            if top:
                top = top / divisor.coefficients[-1].shift(k)
                for j, c in enumerate(divisor.coefficients[:-1], k):
                    if c:
                        rest[j] = rest[j] - top * c.shift(k)
            quotient.append(top)
        return Ore(self.field, quotient[::-1]), Ore(self.field, rest)

    def __floordiv__(self, divisor: Ore) -> Ore:
        return divmod(self, divisor)[0]

    def cofactor(self, factor: Ore) -> Ore:
        """The quotient by a right factor. It is remembered, so that its local data are computed once."""
        key = f"cofactor {factor}"
        if key not in self.memo or self.memo[key][0] is not self:
            self.memo[key] = (self, self // factor)
        return self.memo[key][1]

    def __mod__(self, divisor: Ore) -> Ore:
        return divmod(self, divisor)[1]

    def adjoint(self) -> Ore:
        """τ^order Σ τ^-i c_i. Its solutions z make z(x) (L y)(x) a difference."""
        return Ore(self.field, [c.shift(j) for j, c in enumerate(reversed(self.coefficients))])

    def twisted(self, ratio: Fraction) -> Ore:
        """The term transform: its solutions are h y, where y solves this operator and h(x+1) = ratio h(x)."""
        result, factor = [self.coefficients[-1]], Fraction.constant(self.field, 1)
        for i in reversed(range(self.order)):
            factor = factor * ratio.shift(i)
            result.append(self.coefficients[i] * factor)
        return Ore(self.field, result[::-1])

    def determinant(self) -> Fraction:
        """The determinant of the companion matrix, which is the term ratio of a Casoratian."""
        return self.coefficients[0] / self.coefficients[-1] * (-1) ** self.order

    def act(self, values: Callable[[int], Element], n: int) -> Element:
        """The value at n of the operator applied to a sequence."""
        return sum((c(n) * values(n + i) for i, c in enumerate(self.coefficients) if c), self.field.zero)

    def defined_from(self, first: int) -> int:
        """The least index, not below the first, from which no coefficient has a pole."""
        return max([first, *(pole + 1 for c in self.coefficients for pole in c.poles())])

    def regular_from(self, first: int) -> int:
        """The least index, not below the first, from which the equation yields each next term."""
        return self.field.past_roots([self.coefficients[-1].num], self.defined_from(first))

    def reversible_from(self, first: int) -> int:
        """The same, from which it runs backwards too; so a solution that ends in zeros is zero from there on."""
        return self.field.past_roots([self[0].num], self.regular_from(first))


def remembered(work: Work) -> Work:
    """The function, computed once for an operator and its primitive form."""

    @wraps(work)
    def recalled(operator: Ore, /, *args: Any) -> Any:
        if (key := (work, args)) not in operator.memo:
            operator.memo[key] = work(operator, *args)
        return operator.memo[key]

    return recalled  # type: ignore[return-value]
