"""Functions of x as an editor writes them: powers ascend, and a factor begins with a positive term.

A closed form is a sum of `FunctionTerm`s. Each way to group it is written out, and the shortest is taken.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from math import prod
from typing import TypeVar

from solver.algebra import QQ, Element, Field, Fraction, Poly, Rational, Scalar
from solver.algebra.fields.rationals import square_part
from solver.algebra.functions.series import Series, valuation
from solver.budgets import generating as budgets
from solver.formulas import expr as ex
from solver.formulas.constants import common_factor, constant_expr, looks_negative, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.text import distributed, is_negative, shortest, split_fraction
from solver.records import record
from solver.recurrences.definition import VARIABLE

_Member = TypeVar("_Member")
PrimePowers = Sequence[tuple[Poly, Element]]


def lowest(p: Poly) -> Element:
    """The first coefficient that is not zero."""
    return p[valuation(p)]


def begins_negative(f: Fraction) -> bool:
    return looks_negative(f.field, lowest(f.num) / lowest(f.den))


def grouped(items: Iterable[_Member], key: Callable[[_Member], Hashable]) -> list[list[_Member]]:
    groups: dict[Hashable, list[_Member]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def ascending(field: Field, p: Poly, low: int = 0) -> Expr:
    """x^low p, multiplied out."""
    terms = (ex.mul(constant_expr(field, c), ex.power(VARIABLE, i)) for i, c in enumerate(p.coeffs(), low) if c)
    return ex.add(*map(distributed, terms))


def unit_of(field: Field, polys: Sequence[Poly]) -> Element:
    """The constant that leaves nonzero polynomials coprime and integral, and the first of them positive near 0."""
    unit = field(common_factor(field, [c for p in polys for c in p.coeffs()]))
    return -unit if looks_negative(field, lowest(polys[0]) / unit) else unit


def _completed(field: Field, p: Poly) -> Iterator[Expr]:
    """p as q^m plus one term, where the power has its first or its last terms."""
    if field is not QQ or sum(map(bool, p.coeffs())) < budgets.LONG_POLYNOMIAL:
        return
    for step in (1, -1):
        turned = field.poly(p.coeffs()[::step])
        for m in (m for m in range(2, p.degree() + 1) if not p.degree() % m):
            size = p.degree() // m + 1
            root = Series(field, turned, 0, size).monic_power(Rational(1, m)).poly
            q = field.poly([root[i] for i in range(size)][::step])
            q, scale = q / (unit := unit_of(field, [q])), turned[0] * unit**m
            if scale in (1, -1) and sum(map(bool, (rest := p - q**m * scale).coeffs())) == 1:
                yield ex.add(ex.mul(ex.number(QQ(scale)), ex.power(ascending(field, q), m)), ascending(field, rest))


def _primitive(field: Field, p: Poly) -> Expr:
    """A polynomial whose `unit_of` is 1, factored as far as that makes it shorter."""
    zeros = valuation(p)
    p, written = p.right_shift(zeros), []
    factors = [(f / unit_of(field, [f]), m) for f, m in field.factor(p)] if p.degree() > 0 else []
    for group in grouped(factors, lambda factor: factor[1]):
        whole = prod((f for f, _ in group), start=field.unit)
        apart = ex.mul(*(shortest(ascending(field, f), *_completed(field, f)) for f, _ in group))
        joined = shortest(ascending(field, whole), *_completed(field, whole)) if len(group) > 1 else apart
        written.append(shortest(*(ex.power(e, group[0][1]) for e in (joined, apart))))
    scale = constant_expr(field, p[0] / prod((f[0] ** m for f, m in factors), start=field.one))
    return ex.mul(ex.power(VARIABLE, zeros), shortest(ex.mul(scale, *written), ascending(field, p)))


def _quotient(f: Fraction, *others: Expr) -> Expr:
    """The product of a nonzero rational function with other factors."""
    field = f.field
    top, bottom = unit_of(field, [f.num]), unit_of(field, [f.den])
    unit, below = constant_expr(field, top / bottom), ex.power(_primitive(field, f.den / bottom), -1)
    plain = ex.mul(unit, _primitive(field, f.num / top), *others, below)
    if not is_negative(unit) or all(looks_negative(field, c / bottom) for c in f.num.coeffs() if c):
        return plain
    return shortest(ex.mul(ex.neg(unit), ascending(field, -f.num / top), *others, below), plain)


def rational(f: Fraction) -> Expr:
    if not f:
        return ex.ZERO
    whole, rest = divmod(f.num, f.den)
    if not rest:
        return shortest(ascending(f.field, whole), _quotient(f))
    apart = ex.add(ascending(f.field, whole), _quotient(Fraction(f.field, rest, f.den))) if whole else None
    return shortest(_quotient(f), apart if whole.degree() > 0 else None)


def square_root(f: Fraction) -> Expr:
    """The root of a function that is positive near 0, without the squares under it."""
    field, lead = f.field, lowest(f.num) / lowest(f.den)
    outside = Fraction.product(field, [(p / lowest(p), int(m / 2)) for p, m in f.factors()])
    outside *= square_part(abs(number)) if (number := field.rational(lead)) is not None else 1
    return _quotient(outside, ex.sqrt(rational(f / outside**2)))


@record(frozen=True)
class FunctionTerm:
    """coefficient Π p^e exp(exponent) rest. The primes p begin with 1, and the rational part of each e is in [0, 1)."""

    coefficient: Fraction
    powers: PrimePowers = ()
    exponent: Fraction | None = None
    rest: Expr = ex.ONE

    @staticmethod
    def of(
        coefficient: Fraction, powers: PrimePowers, exponent: Fraction | None = None, rest: Expr = ex.ONE
    ) -> FunctionTerm:
        """For any powers of distinct primes that begin with 1."""
        field = coefficient.field
        floors = [(p, int(field.rational_part(e).floor())) for p, e in powers]
        fractional = [(p, e - k) for (p, e), (_, k) in zip(powers, floors, strict=True) if e != k]
        return FunctionTerm(coefficient * Fraction.product(field, floors), fractional, exponent or None, rest)

    def times(self, factor: Fraction | Scalar, rest: Expr = ex.ONE) -> FunctionTerm:
        return replace(self, coefficient=self.coefficient * factor, rest=ex.mul(self.rest, rest))

    @property
    def kind(self) -> str:
        """It is the same for summands with the same hyperexponential factor."""
        return f"{self.powers} {self.exponent}"


def _without(f: Fraction, p: Poly) -> tuple[Fraction, int]:
    """The function without a prime, and the power of that."""
    power = 0
    for sign in (1, -1):
        while not (f.num if sign > 0 else f.den) % p:
            f, power = f * Fraction(f.field, p) ** -sign, power + sign
    return f, power


def _radicals(field: Field, powers: PrimePowers) -> list[Expr]:
    """Primes with equal exponents share a base."""
    groups = grouped(powers, lambda power: str(power[1]))
    return [
        ex.power(rational(Fraction(field, prod((p for p, _ in g), start=field.unit))), plain_constant(field, g[0][1]))
        for g in groups
    ]


def _one_radical(field: Field, powers: PrimePowers) -> Expr | None:
    exponents = [e for _, power in powers if (e := field.rational(power)) is not None]
    if len(exponents) < max(len(powers), 2):
        return None
    common = reduce(Rational.gcd, exponents) * (1 if max(exponents) > 0 else -1)
    base = Fraction.product(field, [(p, int((e / common).p)) for (p, _), e in zip(powers, exponents, strict=True)])
    return ex.power(rational(base), ex.number(common))


def product(s: FunctionTerm) -> Expr:
    field, bare, merged = s.coefficient.field, s.coefficient, []
    others = [ex.power(ex.EULER, rational(s.exponent))] if s.exponent else []
    if s.coefficient.is_polynomial and not (others or s.powers) and s.rest == ex.ONE:
        return rational(s.coefficient)
    options = [_quotient(s.coefficient, *_radicals(field, s.powers), *others, s.rest)]
    if s.powers:
        for p, e in s.powers:
            bare, power = _without(bare, p)
            merged.append((p, e + power))
        below = s.coefficient * Fraction.product(field, [(p, 1) for p, _ in s.powers])
        options.append(_quotient(below, *_radicals(field, [(p, e - 1) for p, e in s.powers]), *others, s.rest))
        options.append(_quotient(bare, *_radicals(field, merged), *others, s.rest))
        if (radical := _one_radical(field, merged)) is not None:
            options.append(_quotient(bare, radical, *others, s.rest))
    return shortest(*options)


def common_part(summands: Sequence[FunctionTerm]) -> Fraction:
    """The rational function that leaves coprime integral polynomials for coefficients."""
    field, fractions = summands[0].coefficient.field, [s.coefficient for s in summands]
    above, below = field.common_divisor([f.num for f in fractions]), field.common_multiple([f.den for f in fractions])
    common = Fraction.of(field, above, below)
    return common * unit_of(field, [(f / common).num for f in fractions])


def _side_by_side(summands: Iterable[FunctionTerm]) -> Expr:
    """The sum, beginning with a positive term if it has one."""
    parts = [product(s) for s in summands]
    first = next((part for part in parts if not is_negative(ex.summands(part)[0])), parts[0])
    return ex.add(first, *(part for part in parts if part is not first))


def _factored(summands: Sequence[FunctionTerm]) -> Iterator[Expr]:
    outer = summands[0]
    if len({s.kind for s in summands}) == 1:
        summands = [FunctionTerm(s.coefficient, rest=s.rest) for s in summands]
    else:
        outer = FunctionTerm(outer.coefficient)
    common = bare = common_part(summands)
    for p in (p for s in summands for p, _ in s.powers):
        bare = _without(bare, p)[0]
    for factor in [common] + [bare] * (bare != common):
        sign = -1 if begins_negative(factor) else 1
        for scale in [factor * sign] + [factor] * (sign < 0):
            inner = _side_by_side(s.times(1 / scale) for s in summands)
            yield product(replace(outer, coefficient=scale, rest=inner))


def collected(summands: Iterable[FunctionTerm]) -> list[FunctionTerm]:
    """Like terms are added, and the simplest come first."""
    groups = grouped(summands, lambda s: (s.kind, s.rest))
    sums = [replace(g[0], coefficient=sum((s.coefficient for s in g[1:]), g[0].coefficient)) for g in groups]
    return sorted(
        (s for s in sums if s.coefficient), key=lambda s: (bool(s.exponent), s.rest != ex.ONE, bool(s.powers))
    )


def groupings(given: Iterable[FunctionTerm]) -> list[Expr]:
    """Ways to write a sum."""
    if len(summands := collected(given)) < 2:
        return [product(summands[0]) if summands else ex.ZERO]
    options = [*_factored(summands), _side_by_side(summands)]
    for key in (lambda s: s.kind, lambda s: s.rest):
        if 1 < len(groups := grouped(summands, key)) < len(summands):
            options.append(ex.add(*map(total, groups)))
    if len(rests := {s.rest for s in summands}) == 1 and rests != {ex.ONE}:
        options.append(ex.mul(total(replace(s, rest=ex.ONE) for s in summands), *rests))
    return options


def total(summands: Iterable[FunctionTerm]) -> Expr:
    return shortest(*groupings(summands))


def polished(e: Expr) -> Expr:
    """For print: exp(-x) stays above the bar, and so does the root of a quotient."""
    if e.head in ex.LEAVES or e.head == "CRootOf":
        return e
    args = tuple(map(polished, e.args))
    if e.head == "Pow" and args[0] == ex.EULER and is_negative(args[1]):
        return ex.call("exp", args[1])
    if e.head == "Pow" and is_negative(args[1]) and args[0].head == "Mul" and split_fraction(args[0])[2]:
        return ex.power(ex.power(args[0], -1), ex.neg(args[1]))
    return Expr(e.head, args)
