"""Hypergeometric terms: base^x Π Γ_p(x)^e times a rational function.

For a monic irreducible p, Γ_p(x + 1) = p(x) Γ_p(x). It is p(0) p(1) ... p(x - 1), unless
p = x - m with a natural m, when it is (x - m - 1)!. So every value lies in the constant field. Where
a zero meets a pole, the value is the limit.
"""

from __future__ import annotations

from collections.abc import Iterable

from solver import limits
from solver.algebra import Element, Field, Fraction, Poly, Scalar, subfields
from solver.algebra.fields.rationals import factorial
from solver.algebra.shifts import shift, shift_classes
from solver.budgets import stops
from solver.budgets.writing import NEAR_GAMMAS
from solver.errors import LimitError
from solver.formulas.finite import PoleError, rising
from solver.lazy import cached_property
from solver.operators import Ore
from solver.records import record

Gammas = tuple[tuple[Poly, int], ...]


def _merge(gammas: Iterable[tuple[Poly, int]]) -> Gammas:
    merged: dict[str, tuple[Poly, int]] = {}
    for p, e in gammas:
        key = str(p)
        merged[key] = (p, e + merged[key][1]) if key in merged else (p, e)
    return tuple(merged[key] for key in sorted(merged) if merged[key][1])


def integer_shift(field: Field, p: Poly) -> int | None:
    """The a for which p = x + a, if it is an integer."""
    return field.integer(p[0]) if p.degree() == 1 else None


def gamma_value(field: Field, p: Poly, n: int) -> tuple[Element, int]:
    """Γ_p at n + ε, as the leading coefficient and the order in ε."""
    if (a := integer_shift(field, p)) is not None and min(a, n + a) < 1:
        m, unit = n + a - 1, factorial(max(a - 1, 0))
        return (factorial(m) / unit, 0) if m >= 0 else ((-1) ** (-m - 1) / (factorial(-m - 1) * unit), -1)
    if p.degree() == 1:
        return rising(p[0], n, field.one), 0
    result = field.one
    for k in range(min(n, 0), max(n, 0)):
        result *= p(k)
    return (result if n >= 0 else 1 / result), 0


def _cancel(field: Field, prime: Poly, powers: dict[int, int]) -> Fraction:
    """Π Γ_{prime(x + k)}^powers[k] as a rational function, for powers that add up to zero."""
    low, high = min(powers), max(powers)
    if high - low > stops.DISTANCE:
        raise LimitError(f"two singularities lie more than {stops.DISTANCE} apart")
    factors, level = [], 0
    for k in range(low, high):
        level -= powers.get(k, 0)
        if level:
            p = shift(field, prime, k)
            a = integer_shift(field, p)
            factors.append((p if a is not None and a < 1 else p / p[0], level))
    return Fraction.product(field, factors)


def _clusters(powers: dict[int, int]) -> list[dict[int, int]]:
    """The shifts in groups, split wherever two neighbours lie far apart."""
    groups: list[dict[int, int]] = []
    for k in sorted(powers):
        if not groups or k - max(groups[-1]) > NEAR_GAMMAS:
            groups.append({})
        groups[-1][k] = powers[k]
    return groups


@record(frozen=True, eq=False)
class Term:
    """A hypergeometric term with the sequence's index for x."""

    base: Element
    gammas: Gammas
    rational: Fraction

    @staticmethod
    def of(rational: Fraction) -> Term:
        return Term(rational.field.one, (), rational)

    @staticmethod
    def constant(field: Field, value: Scalar = 1) -> Term:
        return Term.of(Fraction.constant(field, value))

    @staticmethod
    def from_factors(field: Field, base: Element, factors: Iterable[tuple[Poly, int]]) -> Term:
        """A term whose ratio is the base times the powers of these monic irreducible polynomials."""
        rational, gammas = Fraction.constant(field, 1), []
        for prime, powers in shift_classes(field, factors).values():
            for group in _clusters(powers):
                if net := sum(group.values()):
                    k = max(group, key=lambda k: group[k] * net)
                    gammas.append((shift(field, prime, k), net))
                    group[k] -= net
                if any(group.values()):
                    rational = rational * _cancel(field, prime, group)
        return Term(field(base), _merge(gammas), rational)

    @staticmethod
    def gamma(field: Field, slope: int, start: Element) -> Term:
        """A term with the ratio of Γ(slope x + start)."""
        offsets = (field.poly([(start + j) / slope, 1]) for j in range(min(slope, 0), max(slope, 0)))
        return Term.from_factors(field, field(slope) ** slope, [(p, 1 if slope > 0 else -1) for p in offsets])

    @staticmethod
    def from_ratio(ratio: Fraction) -> Term:
        """A term h with h(x + 1) = ratio h(x)."""
        return Term.from_factors(ratio.field, ratio.leading_coefficient(), ratio.factors())

    @property
    def field(self) -> Field:
        return self.rational.field

    def __bool__(self) -> bool:
        return bool(self.rational)

    def __repr__(self) -> str:
        return f"Term({self.base}, {self.gammas}, {self.rational})"

    @cached_property
    def net_gammas(self) -> Gammas:
        """The representative of each shift class, with the sum of its exponents."""
        return _merge(
            (prime, sum(powers.values())) for prime, powers in shift_classes(self.field, self.gammas).values()
        )

    @cached_property
    def kind(self) -> str:
        """A key that two terms over one field share just when their quotient is rational."""
        return f"{self.base} {self.net_gammas}"

    @property
    def is_rational(self) -> bool:
        return bool(self.base == 1) and not self.net_gammas

    @cached_property
    def kernel_ratio(self) -> Fraction:
        """The term ratio of everything but the rational function."""
        return Fraction.product(self.field, self.gammas) * self.base

    def ratio(self) -> Fraction:
        return self.kernel_ratio * self.rational.shift(1) / self.rational

    def with_rational(self, rational: Fraction) -> Term:
        return Term(self.base, self.gammas, rational)

    def __mul__(self, other: Term | Fraction | Scalar) -> Term:
        if not isinstance(other, Term):
            return self.with_rational(self.rational * other)
        gammas = _merge(self.gammas + other.gammas) if other.gammas else self.gammas
        return Term(self.base * other.base, gammas, self.rational * other.rational)

    def __pow__(self, exponent: int) -> Term:
        gammas = tuple((p, e * exponent) for p, e in self.gammas if exponent)
        return Term(self.base**exponent, gammas, self.rational**exponent)

    def __truediv__(self, other: Term) -> Term:
        return self * other**-1

    def rebased(self, gammas: Gammas) -> Term:
        """The same term on other gamma factors, which must be of the same kind."""
        rational = self.rational
        if gammas != self.gammas:
            difference = _merge([*self.gammas, *((p, -e) for p, e in gammas)])
            for prime, powers in shift_classes(self.field, difference).values():
                rational = rational * _cancel(self.field, prime, powers)
        return Term(self.base, gammas, rational)

    def plus(self, other: Term) -> Term:
        """The sum with a term of the same kind."""
        return self.with_rational(self.rational + other.rebased(self.gammas).rational)

    def shift(self, k: int) -> Term:
        """The term at x + k, on the same gamma factors."""
        rational = self.rational.shift(k)
        if not self.gammas:
            return self.with_rational(rational * self.base**k)
        for j in range(min(k, 0), max(k, 0)):
            step = self.kernel_ratio.shift(j)
            rational = rational * step if k > 0 else rational / step
        return self.with_rational(rational)

    def image(self, operator: Ore) -> Term:
        """An operator over this field or a subfield, applied to the term."""
        total = Fraction.constant(self.field, 0)
        for i in reversed(range(operator.order + 1)):  # Horner's rule, with the kernel's ratio for the variable
            if total:
                total = total * self.kernel_ratio.shift(i) if self.gammas else total * self.base
            if operator[i]:
                total = total + operator[i].over(self.field) * self.rational.shift(i)
        return self.with_rational(total)

    def over(self, field: Field) -> Term:
        """The same term over a larger field."""
        if field == self.field:
            return self
        gammas = _merge((f, e) for p, e in self.gammas for f, _ in field.factor(field.lift(p)))
        return Term(field(self.base), gammas, self.rational.over(field))

    def kernel_over(self, base: Field) -> Term | None:
        """A term of the same kind over a subfield, if there is one."""
        constant = subfields.narrow(self.field, base, self.base)
        if constant is None:
            return None
        ratio = subfields.narrow_fraction(self.kernel_ratio, base)
        if ratio is None:
            ratio = subfields.narrow_fraction(Fraction.product(self.field, self.net_gammas), base)
        return None if ratio is None else Term(constant, _merge(ratio.factors()), Fraction.constant(base, 1))

    def _expansion(self, n: int) -> tuple[Element, int]:
        field = self.field
        value, order = self.base**n, 0
        for p, e in self.gammas:
            lead, pole = gamma_value(field, p, n)
            value, order = value * lead**e, order + pole * e
        for p, sign in ((self.rational.num, 1), (self.rational.den, -1)):
            while not (lead := p(n)):
                p, order = p // (field.x - n), order + sign
            value = value * lead if sign > 0 else value / lead
        return value, order

    def value(self, n: int) -> Element:
        value, order = self._expansion(n) if self else (self.field.zero, 0)
        if order < 0:
            raise PoleError(f"the term has a pole at {n}")
        return self.field.zero if order else value

    def start(self, first: int) -> int:
        """The least index, not below the first, from which the term has no pole."""
        if not self.gammas and self.rational.is_polynomial:
            return first
        field = self.field
        ends = [(-a, e) for p, e in self.gammas if (a := integer_shift(field, p)) is not None]
        poles = field.roots_from(self.rational.den, first)
        last = max([first - 1, *poles, *(end for end, e in ends if e > 0)])
        if last - first > limits.INDEX:
            raise LimitError(f"the equation is singular at {last}, more than {limits.INDEX} past its start")
        for n in range(last, first - 1, -1):
            excess = sum(e for end, e in ends if n <= end)
            if (excess > 0 or n in poles) and self._expansion(n)[1] < 0:
                return n + 1
        return first

    def nonzero_from(self, first: int) -> int:
        """The least index, not below the first, from which the term has neither poles nor zeros."""
        return max(self.start(first), (self**-1).start(first))

    def section(self, step: int, residue: int) -> Term:
        """The term at step x + residue."""
        point = self.field.poly([residue, step])
        factors = [(shift(self.field, p, j)(point), e) for p, e in self.gammas for j in range(step)]
        base = self.base**step * self.field(step) ** (step * sum(p.degree() * e for p, e in self.gammas))
        kernel = Term.from_factors(self.field, base, [(p / p.leading_coefficient(), e) for p, e in factors])
        n = max([0, *(1 - a for p, _ in self.gammas if (a := integer_shift(self.field, p)) is not None)]) + abs(residue)
        scale = self.with_rational(Fraction.constant(self.field, 1)).value(step * n + residue) / kernel.value(n)
        return kernel * (self.rational.compose(point) * scale)
