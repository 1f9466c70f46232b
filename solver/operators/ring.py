"""Arithmetic in K(x)[τ], where τ f = σ(f) τ."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from itertools import zip_longest
from typing import Any, Self, TypeVar

from solver.algebra import Element, Field, Fraction, Poly, Scalar
from solver.algebra.fraction import coprime_polys
from solver.lazy import cached_property
from solver.operators.automorphisms import SHIFT, Automorphism

_OnOperator = TypeVar("_OnOperator", bound=Callable[..., Any])


class SkewPolynomial:
    """An immutable Σ c_i(x) θ^i with rational coefficients, listed from θ^0 up. A subclass says how θ multiplies."""

    field: Field
    coefficients: tuple[Fraction, ...]
    order: int

    def __init__(self, field: Field, coefficients: Iterable[Fraction]) -> None:
        listed = list(coefficients)
        while listed and not listed[-1]:
            listed.pop()
        self.field, self.coefficients, self.order = field, tuple(listed), len(listed) - 1

    def like(self, coefficients: Iterable[Fraction]) -> Self:
        """The element of the same ring with these coefficients."""
        return type(self)(self.field, coefficients)

    def __getitem__(self, power: int) -> Fraction:
        return self.coefficients[power] if power <= self.order else Fraction.constant(self.field, 0)

    def __bool__(self) -> bool:
        return self.order >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.coefficients == other.coefficients

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self.coefficients}"

    def __neg__(self) -> Self:
        return self.like([-c for c in self.coefficients])

    def __add__(self, other: Self) -> Self:
        pairs = zip_longest(self.coefficients, other.coefficients)
        return self.like([b if a is None else a if b is None else a + b for a, b in pairs])

    def __sub__(self, other: Self) -> Self:
        return self + -other

    def scaled(self, factor: Fraction) -> Self:
        """factor * self."""
        return self.like([factor * c for c in self.coefficients])


class Ore(SkewPolynomial):
    """An operator Σ c_i(x) τ^i. Operators that are combined must have one field and one automorphism."""

    def __init__(self, field: Field, coefficients: Iterable[Fraction], sigma: Automorphism = SHIFT) -> None:
        SkewPolynomial.__init__(self, field, coefficients)
        self.sigma = sigma
        self.memo: dict[Any, Any] = {}  # local data, computed once

    def like(self, coefficients: Iterable[Fraction]) -> Ore:
        return Ore(self.field, coefficients, self.sigma)

    @staticmethod
    def from_polys(field: Field, polys: Iterable[Poly], sigma: Automorphism = SHIFT) -> Ore:
        return Ore(field, [Fraction(field, p) for p in polys], sigma)

    def constant(self, value: Scalar) -> Ore:
        """A constant, as an element of the same ring."""
        return self.like([Fraction.constant(self.field, value)])

    @staticmethod
    def power(field: Field, order: int, sigma: Automorphism = SHIFT) -> Ore:
        """τ^order."""
        return Ore.from_polys(field, [*[field.poly([])] * order, field.unit], sigma)

    @staticmethod
    def binomial(ratio: Fraction, order: int = 1, sigma: Automorphism = SHIFT) -> Ore:
        """τ^order - ratio."""
        return Ore.power(ratio.field, order, sigma) - Ore(ratio.field, [ratio], sigma)

    @cached_property
    def polys(self) -> tuple[Poly, ...]:
        """Coprime polynomial coefficients of a left multiple by a rational function."""
        return tuple(coprime_polys(self.field, self.coefficients))

    def primitive(self) -> Ore:
        """The left multiple that has `polys` for coefficients."""
        result = Ore.from_polys(self.field, self.polys, self.sigma)
        result.memo = self.memo
        return result

    def monic(self) -> Ore:
        return self.scaled(1 / self.coefficients[-1])

    def over(self, field: Field) -> Ore:
        """The same operator over a larger field."""
        return self if field is self.field else Ore(field, [c.over(field) for c in self.coefficients], self.sigma)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ore) and self.coefficients == other.coefficients and self.sigma == other.sigma

    def _action(self, other: Ore) -> Callable[[Fraction, int], Fraction]:
        if self.sigma is not other.sigma and self.sigma != other.sigma:
            raise ValueError("the operators have different automorphisms")
        return self.sigma.fraction

    def __mul__(self, other: Ore) -> Ore:
        moved = self._action(other)
        product = [Fraction.constant(self.field, 0)] * (self.order + other.order + 1)
        for i, a in enumerate(self.coefficients):
            if a:
                for j, b in enumerate(other.coefficients, i):
                    if b:
                        term = a * moved(b, i)
                        product[j] = product[j] + term if product[j] else term
        return self.like(product)

    def shifted(self, k: Scalar) -> Ore:
        """The operator with σ^k x for x. For the ordinary shift, k may be any constant."""
        return self.like([self.sigma.fraction(c, k) if isinstance(k, int) else c.shift(k) for c in self.coefficients])

    def composed(self, p: Poly) -> Ore:
        """The operator with p(x) for x in its coefficients."""
        return self.like([c.compose(p) for c in self.coefficients])

    def __divmod__(self, divisor: Ore) -> tuple[Ore, Ore]:
        """Right division: ``self = quotient * divisor + remainder``."""
        if not divisor:
            raise ZeroDivisionError("division by the zero operator")
        rest, quotient, moved = list(self.coefficients), [], self._action(divisor)
        while len(rest) > divisor.order:
            top = rest.pop()
            k = len(rest) - divisor.order
            if top:
                top = top / moved(divisor.coefficients[-1], k)
                negated = -top
                for j, c in enumerate(divisor.coefficients[:-1], k):
                    if c:
                        rest[j] = rest[j] + negated * moved(c, k)
            quotient.append(top)
        return self.like(quotient[::-1]), self.like(rest)

    def __floordiv__(self, divisor: Ore) -> Ore:
        return divmod(self, divisor)[0]

    def cofactor(self, factor: Ore) -> Ore:
        """The quotient by a right factor. It is remembered, so that its local data are computed once."""
        key = f"cofactor {factor}"
        if key not in self.memo or self.memo[key][0] is not self:
            self.memo[key] = (self, self // factor)
        quotient: Ore = self.memo[key][1]
        return quotient

    def __mod__(self, divisor: Ore) -> Ore:
        return divmod(self, divisor)[1]

    def adjoint(self) -> Ore:
        """τ^order Σ τ^-i c_i. Its solutions z make z(x) (L y)(x) a difference."""
        return self.like([self.sigma.fraction(c, j) for j, c in enumerate(reversed(self.coefficients))])

    def twisted(self, ratio: Fraction) -> Ore:
        """The term transform: its solutions are h y, where y solves this operator and σh = ratio h."""
        result, factor = [self.coefficients[-1]], Fraction.constant(self.field, 1)
        for i in reversed(range(self.order)):
            factor = factor * self.sigma.fraction(ratio, i)
            result.append(self.coefficients[i] * factor)
        return self.like(result[::-1])

    def determinant(self) -> Fraction:
        """The determinant of the companion matrix, which is the term ratio of a Casoratian."""
        return self.coefficients[0] / self.coefficients[-1] * (-1 if self.order % 2 else 1)

    def act(self, values: Callable[[int], Element], n: int) -> Element:
        """The value at n of the operator applied to a sequence."""
        x = self.sigma.point(n)
        return sum((c(x) * values(n + i) for i, c in enumerate(self.coefficients) if c), self.field.zero)

    def annihilates_from(self, values: Callable[[int], Element], index: int, first: int) -> int:
        """The least index, not below the first, from which it kills the values, given that it does from this one."""
        while index > first and not self.act(values, index - 1):
            index -= 1
        return index

    def _past_zeros(self, polys: Iterable[Poly], first: int) -> int:
        if self.sigma is SHIFT:
            return self.field.past_roots(polys, first)
        return max([first, *(n + 1 for p in polys for n in self.sigma.zeros(self.field, p))])

    def defined_from(self, first: int) -> int:
        """The least index, not below the first, from which no coefficient has a pole."""
        return self._past_zeros([c.den for c in self.coefficients if c.den.degree()], first)

    def regular_from(self, first: int) -> int:
        """The least index, not below the first, from which the equation yields each next term."""
        return self._past_zeros([self.coefficients[-1].num], self.defined_from(first))

    def reversible_from(self, first: int) -> int:
        """The same, from which it runs backwards too; so a solution that ends in zeros is zero from there on."""
        return self._past_zeros([self[0].num], self.regular_from(first))


def remembered(work: _OnOperator) -> _OnOperator:
    """The function, computed once for an operator and its primitive form."""

    @wraps(work)
    def recalled(operator: Ore, /, *args: Any) -> Any:
        if (key := (work, args)) not in operator.memo:
            operator.memo[key] = work(operator, *args)
        return operator.memo[key]

    return recalled  # type: ignore[return-value]
