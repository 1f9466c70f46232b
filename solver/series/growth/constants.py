"""Exact constants, and how they are written: as a real number, or by modulus and phase.

The algebraic factors of a constant are raised to a power q that clears their exponents. What results lies in the
field, and its q-th root is written with all perfect powers drawn out. Signs and multiples of π in a phase are read from
the numerical value, with which the written constant must agree.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple

from solver.algebra import QQ, Element, Extension, Field, Rational
from solver.algebra.balls import Ball
from solver.algebra.fields.rationals import exact_root, small_factors
from solver.budgets.growth import FINEST_TURN, PHASE_MULTIPLES
from solver.formulas import expr as ex
from solver.formulas.constants import common_factor, ground, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.finite import rising
from solver.formulas.text import shortest
from solver.records import record
from solver.series.growth.embedding import ComplexEmbedding, is_noise, is_real, nearby_rational, value_of

Factorization = list[tuple[Expr, Rational]]


class Unit(NamedTuple):
    """exp(exponent) times principal powers of elements, and powers of other constants."""

    radicals: tuple[tuple[Element, Rational], ...] = ()
    others: tuple[tuple[Expr, Rational], ...] = ()
    exponent: Element = QQ.zero

    def times(self, other: Unit) -> Unit:
        return Unit(self.radicals + other.radicals, self.others + other.others, self.exponent + other.exponent)


def gamma_unit(field: Field, c: Element, exponent: int) -> tuple[Element, Unit]:
    """A power of Γ(c), as an element times one of Γ at an argument between 0 and 1."""
    integer = int(field.rational_part(c).floor()) - (field.integer(c) is not None)
    least = c - integer
    factor = (rising(least, integer, field.one) if integer >= 0 else 1 / rising(c, -integer, field.one)) ** exponent
    if least == 1 or 2 * least == 1:
        return factor, Unit(others=() if least == 1 else ((ex.PI, Rational(exponent, 2)),))
    return factor, Unit(others=((ex.call("gamma", plain_constant(field, least)), QQ(exponent)),))


@record(frozen=True)
class ExactConstant:
    """A sum of elements times units. That of a saddle point lacks its multiplier: a root of unity times 1, 2 or 1/2."""

    embedding: ComplexEmbedding
    terms: Sequence[tuple[Element, Unit]]
    lacks_multiplier: bool = False

    def value(self) -> Ball:
        there, total = self.embedding, Ball(0)
        for c, unit in self.terms:
            powers = [*((there(b), e) for b, e in unit.radicals), *((value_of(b), e) for b, e in unit.others)]
            product = prod((Ball(b.real) if is_real(b) else b) ** e for b, e in powers)
            total += there(c) * there(unit.exponent).exp() * product
        return total

    def scaled(self, factor: Rational) -> ExactConstant:
        return ExactConstant(self.embedding, [(c * factor, unit) for c, unit in self.terms], self.lacks_multiplier)

    def checked(self, value: Ball, digits: int) -> ExactConstant | None:
        """The constant with the size of its multiplier, if it agrees with the numerical one."""
        ratio = value / self.value()
        if not self.lacks_multiplier:
            return self if agree(ratio, Ball(1), digits) else None
        size = next((m for m in (QQ.one, QQ(2), Rational(1, 2)) if agree(Ball(abs(ratio)), Ball(m), digits)), None)
        return self.scaled(size) if size and turns(ratio, FINEST_TURN, digits - 2) is not None else None


def agree(a: Ball, b: Ball, digits: int) -> bool:
    return bool(abs((a - b).mid()) * 10 ** (digits - 1) < abs(b))


def turns(z: Ball, denominator: int, digits: int = 40) -> Rational | None:
    """The argument over π, if it is a rational."""
    return nearby_rational(z.mid().arg() / Ball.pi().real, denominator, digits)


def conjectured(value: Ball, digits: int) -> Expr | None:
    """A real constant whose square looks like a small rational times a power of π."""
    for k in sorted(range(-6, 5), key=abs):
        square = (value**2 / Ball.pi() ** k).real.mid().fmpq()
        near = Fraction(int(square.p), int(square.q)).limit_denominator(height := 10 ** ((digits - 6) // 2))
        guess = Rational(near.numerator, near.denominator)
        if 0 < near.numerator < height and agree(Ball(guess), Ball(square), digits - 1):
            size = product_of_powers([(ex.number(guess), Rational(1, 2)), (ex.PI, Rational(k, 2))])
            return size if value.real > 0 else ex.neg(size)
    return None


def as_sum(exact: ExactConstant) -> Expr | None:
    """The constant as it stands, real or not."""
    there, written = exact.embedding, []
    for c, unit in exact.terms:
        single = ExactConstant(there, [(c, unit)])
        if ground(there.field) is QQ and is_real(value := single.value()) and (size := modulus(single)):
            written.append(size if value.real > 0 else ex.neg(size))
            continue
        factor, exponent, *bases = map(there.plain, (c, unit.exponent, *(b for b, _ in unit.radicals)))
        if not (factor and exponent and all(bases)):
            return None
        radicals = [(b, e) for b, (_, e) in zip(bases, unit.radicals, strict=True) if b]
        scale, rest = ex.split_coefficient(factor)
        primes = [(b, e) for b, e in radicals if b.head == "Number" and b.args[0] > 0]
        others = _powers([power for power in radicals if power not in primes])
        size = product_of_powers([(ex.number(abs(scale)), QQ.one), *primes, *unit.others])
        written.append(ex.mul(ex.number(scale / abs(scale)), *rest, size, others, ex.power(ex.EULER, exponent)))
    common = [f for f in ex.factors(written[0]) if all(f in ex.factors(term) for term in written)]
    return ex.mul(*common, ex.add(*(ex.mul(*(f for f in ex.factors(term) if f not in common)) for term in written)))


def modulus(exact: ExactConstant) -> Expr | None:
    there = exact.embedding
    if len(exact.terms) > 1 or ground(there.field) is not QQ:
        return None
    ((c, unit),) = exact.terms
    radicand, q = _radicand(there, unit)
    if (exponent := there.parts(unit.exponent)) is None:
        return None
    others, sign = [], 1
    for b, e in unit.others:
        value = value_of(b)
        is_plain = is_real(value) and (value.real > 0 or e.q == 1)
        sign *= -1 if is_plain and value.real < 0 and e.p % 2 else 1
        others += [(b, e)] if is_plain else [(x, e * k) for x, k in _size(b)]
    rest = ex.mul(ex.number(sign), ex.power(ex.EULER, exponent[0]))
    inside, outside, root = (_root(there, x, k) for x, k in ((radicand * c**q, q), (c, 1), (radicand, q)))
    forms = [form for form in (inside, None if outside is None or root is None else outside + root) if form is not None]
    return ex.mul(shortest(*(product_of_powers([*form, *others]) for form in forms)), rest) if forms else None


def _size(e: Expr) -> Factorization:
    """The modulus of a complex constant. The reflection formula gives that of Γ(i y) and of Γ(1/2 + i y)."""
    if e.head == "gamma":
        is_shifted = ex.HALF in ex.summands(e.args[0])
        if (y := _over_i(ex.sub(e.args[0], ex.HALF if is_shifted else ex.ZERO))) is not None:
            y, half = y if value_of(y).real > 0 else ex.neg(y), Rational(1, 2)
            angle = ex.mul(ex.PI, y)
            below = [ex.call("cosh", angle)] if is_shifted else [ex.call("sinh", angle), *ex.factors(y)]
            return [(ex.PI, half), *((b, -half * k) for b, k in map(ex.split_power, below))]
    return [] if is_noise(abs(value_of(e)) - 1) else [(ex.call("Abs", e), QQ.one)]


def _angle(e: Expr) -> Expr:
    """An argument of a complex constant."""
    if e.head == "Pow" and (ex.value_of(e.args[0]) or 0) > 0 and (y := _over_i(e.args[1])) is not None:
        return ex.mul(y, ex.call("log", e.args[0]))
    return ex.call("arg", e)


def _over_i(e: Expr) -> Expr | None:
    """Of a number that is written as a real multiple of i."""
    roots = {node: ex.sqrt(node.args[0]) for node in ex.walk(e) if node.head == "Pow" and node.args[1] == ex.HALF}
    y = ex.div(ex.substitute(e, roots), ex.IMAGINARY)
    return y if ex.IMAGINARY not in ex.walk(y) and is_real(value_of(y)) else None


def phase(exact: ExactConstant, value: Ball, digits: int, base: Ball) -> tuple[Rational, Expr] | None:
    """The argument of the value: a multiple of that of the base, and the rest."""
    there, ((c, unit),) = exact.embedding, exact.terms
    radicand, q = _radicand(there, unit)
    x, exponent, theta = there(radicand * c**q), there.parts(unit.exponent), base.mid().arg()
    if exponent is None:
        return None
    parts = [exponent[1], *(ex.mul(ex.number(e), _angle(b)) for b, e in unit.others if not is_real(value_of(b)))]
    multiples = sorted(range(-PHASE_MULTIPLES * q, PHASE_MULTIPLES * q + 1), key=abs)
    m = next((m for m in multiples if turns(x / base**m, 12) is not None), None)
    if m is None:
        if (angle := argument(there, radicand * c**q)) is None:
            return None
        parts.append(ex.div(ex.summands(angle)[-1], ex.number(q)))
    multiple = Rational(m or 0, q)
    known = value_of(ex.add(*parts)) + theta * multiple
    rest = turns(value * (known * Ball(0, -1)).exp(), FINEST_TURN * q, digits - 2)
    return None if rest is None else (multiple, ex.add(*parts, ex.mul(ex.number(rest), ex.PI)))


def argument(there: ComplexEmbedding, value: Element) -> Expr | None:
    z = there(value)
    if (turn := turns(z, FINEST_TURN)) is not None:
        return ex.mul(ex.number(turn), ex.PI)
    if ground(there.field) is not QQ or not there.quadratic(value) or (parts := there.parts(value)) is None:
        return None
    slope = ex.div(parts[1], parts[0])
    angle = ex.call("atan", slope) if z.real * z.imag > 0 else ex.neg(ex.call("atan", ex.neg(slope)))
    return angle if z.real > 0 else ex.add(ex.PI if z.imag > 0 else ex.neg(ex.PI), angle)


def absolute(there: ComplexEmbedding, value: Element) -> Expr | None:
    """Also of a root of a rational, whatever its degree."""
    if is_real(z := there(value)):
        return there.plain(value if z.real > 0 else -value)
    q = 1 if (turn := turns(z, FINEST_TURN)) is None else int(turn.q)
    root = _root(there, value**q, q)
    return None if root is None else product_of_powers(root, rationalized=True)


def _radicand(there: ComplexEmbedding, unit: Unit) -> tuple[Element, int]:
    q = lcm(*(int(e.q) for _, e in unit.radicals))
    return prod((b ** int((e * q).p) for b, e in unit.radicals), start=there.field.one), q


def _root(there: ComplexEmbedding, x: Element, q: int) -> Factorization | None:
    """|x|^(1/q), as powers of positive numbers."""
    if (small := there.quadratic(x)) is not None:
        field, x = small
        if not isinstance(field, Extension):
            return [(ex.number(abs(QQ(x))), Rational(1, q))]
        there, trace, norm = ComplexEmbedding.of(field), QQ(field.trace(x)), QQ(field.trace(x * field.conjugate(x))) / 2
        if QQ(field.modulus[0]) > 0 or not trace:
            return [(ex.number(abs(norm)), Rational(1, 2 * q))]
        if q % 2 == 0 and norm > 0 and (w := exact_root(norm, 2)) is not None:  # (x + w)^2 = x (trace + 2 w)
            return [*(_root(there, x + w, q // 2) or []), (ex.number(abs(trace + 2 * w)), Rational(-1, q))]
        for p in (p for p in (3, 5) if q % p == 0):
            for f, _ in field.factor(field.x**p - x):
                if f.degree() == 1:
                    return _root(there, f[0], q // p)
    if ground(there.field) is not QQ or not is_real(value := there(x)):
        return None
    scale = QQ(common_factor(there.field, [x]))
    rest = there.plain(x / scale if value.real > 0 else -x / scale)
    if rest is not None and rest.head == "Mul" and rest.args[0] == ex.MINUS_ONE and len(rest.args) == 2:
        rest = ex.sub(ex.ZERO, rest.args[1])
    return None if rest is None else [(ex.number(scale), Rational(1, q)), (rest, Rational(1, q))]


def product_of_powers(powers: Factorization, rationalized: bool = False) -> Expr:
    """Powers of positive numbers. The root of a prime stands on the same side of the bar as its integer powers."""
    primes: dict[int, Rational] = {}
    bases = dict.fromkeys(b for b, _ in powers if b.head != "Number")
    rest = [(b, sum((e for other, e in powers if other == b), QQ.zero)) for b in bases]
    for b, e in powers:
        for p, k in small_factors(Rational(*b.args)) if b.head == "Number" else ():
            primes[p] = primes.get(p, QQ.zero) + e * k

    def form(integers: Iterable[int]) -> Expr:
        factor, radicands = QQ.one, dict[Rational, int]()
        for (p, e), integer in zip(primes.items(), integers, strict=True):
            factor *= QQ(p) ** integer
            radicands[e - integer] = radicands.get(e - integer, 1) * p
        return ex.mul(ex.number(factor), _powers([*((ex.number(p), e) for e, p in radicands.items() if e), *rest]))

    floors, ceilings = [int(e.floor()) for e in primes.values()], [int(e.ceil()) for e in primes.values()]
    inward = [min(pair, key=abs) for pair in zip(floors, ceilings, strict=True)]
    return form(floors) if rationalized else form(inward)


def _powers(powers: Factorization) -> Expr:
    """The square roots of an integer and of π share one sign."""
    exponents = dict(powers)
    integer = next((b for b, e in powers if b.head == "Number" and b.args[0] > 0 and e == exponents.get(ex.PI)), None)
    if integer is not None and abs(exponents[ex.PI]) == Rational(1, 2):
        powers = [(ex.mul(integer, b) if b == ex.PI else b, e) for b, e in powers if b != integer]
    return ex.mul(*(ex.power(b, ex.number(e)) for b, e in powers))
