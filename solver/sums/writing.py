"""A finite sum as a formula: its powers are merged, and what holds no index stands in front."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from solver.algebra import QQ, Poly, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.fields.rationals import factorial, small_factors
from solver.formulas import expr as ex
from solver.formulas.affine import NonlinearError, read_affine, write_affine
from solver.formulas.constants import polynomial_expr
from solver.formulas.expr import Expr
from solver.formulas.text import expanded, length, shortest
from solver.formulas.writing.polish import polished
from solver.sums.finite_sum import NAMES, VARIABLES, ZERO, FiniteSum, IndexForm, K, SumRange, plain


def write_sum(total: FiniteSum) -> Expr:
    scale, parts = _powers(total.powers)
    parts += _factors(total)
    outside = [part for part in parts if ex.free_names(part) <= {"n"}]
    body = ex.mul(*(part for part in parts if part not in outside))
    for name, limits in reversed(list(zip(NAMES[1:], total.ranges, strict=False))):
        body = ex.call("Sum", body, _limits(name, limits))
    return polished(ex.mul(ex.number(scale * total.scale), *outside, body))


def least_length(total: FiniteSum) -> int:
    """A lower bound on that of `write_sum`. Numbers and their powers count nothing, as they may merge."""
    bases = [part.args[0] if part.head == "Pow" else part for part in ex.factors(ex.mul(*_factors(total)))]
    limits = sum([len("Sum(, )") + length(_limits(*pair)) for pair in zip(NAMES[1:], total.ranges, strict=False)])
    return limits + sum([length(base) + 1 for base in bases if base.head != "Number"]) - 1


def _factors(total: FiniteSum) -> list[Expr]:
    """All but the scale and the powers."""
    parts = _polynomial(*total.polynomial) if total.polynomial else []
    if total.term:
        parts += ex.factors(_multiplied_out(ex.substitute(total.term[0], {ex.symbol("n"): _form(total.term[1])})))
    for head, args, exponent in total.factors:
        if head == "affine":
            parts += _affine(args[0], exponent)
        else:
            base = _binomial(total, *args) if head == "binomial" else ex.call(head, _form(args[0]))
            parts.append(ex.power(base, exponent))
    return parts


@lru_cache(maxsize=1 << 11)  # the spellings of a sum share most of their forms, and so do many sums
def _form(form: IndexForm) -> Expr:
    return write_affine(form, NAMES)


@lru_cache(maxsize=1 << 9)
def _affine(form: IndexForm, exponent: int) -> tuple[Expr, Expr]:
    """A power of the form, as that of its content and that of the rest."""
    return ex.number(form.content() ** exponent), ex.power(_form(plain(form / form.content())), exponent)


@lru_cache(maxsize=1 << 9)
def _limits(name: str, limits: SumRange) -> Expr:
    return ex.call("Tuple", ex.symbol(name), _ceiling(limits.low), _floor(limits.high))


def _multiplied_out(e: Expr) -> Expr:
    """With each affine part collected."""
    if e.head in ex.LEAVES:
        return e
    with suppress(NonlinearError):
        return write_affine(read_affine(e, NAMES), NAMES)
    return ex.rebuild(e.head, map(_multiplied_out, e.args))


def _binomial(total: FiniteSum, top: IndexForm, bottom: IndexForm) -> Expr:
    """A top that is an integer and never negative allows the other bottom."""
    if top == bottom and _is_bounded(total, bottom):
        return ex.ONE
    if len(total.ranges) == 1 and all(type(entry) is int for entry in top):
        c, a, b, *_ = top
        ends = [(c + b * end[0], a + b * end[1]) for end in total.ranges[0]]
        if all(slope >= 0 and constant + slope * total.start >= 0 for constant, slope in ends):
            return _either_bottom(top, bottom)
    return ex.call("binomial", _form(top), _form(bottom))


@lru_cache(maxsize=1 << 11)
def _either_bottom(top: IndexForm, bottom: IndexForm) -> Expr:
    if (rest := top - bottom) == ZERO + 1:
        return _form(top)
    return ex.call("binomial", _form(top), _form(rest) if rest.is_constant else shortest(_form(bottom), _form(rest)))


def _is_bounded(total: FiniteSum, form: IndexForm) -> bool:
    """Whether a limit keeps the form from being negative."""
    ranges = zip(VARIABLES[1:], total.ranges, strict=False)
    return any((form.multiple_of(gap) or 0) > 0 for index, (low, high) in ranges for gap in (index - low, high - index))


def _ceiling(form: IndexForm) -> Expr:
    if form.linear_part.denominator == 1:
        return _form(form.linear_part + int(QQ(form.constant).ceil()))
    return ex.call("ceiling", _form(form))


def _floor(form: IndexForm) -> Expr:
    if (below := form.linear_part.denominator) == 1:
        return _form(form.linear_part + int(QQ(form.constant).floor()))
    return ex.call("floor", ex.div(_floor(form * below), ex.number(below)))


def _powers(powers: Iterable[tuple[Rational, IndexForm]]) -> tuple[Rational, list[Expr]]:
    """A number, and one power for each direction in which the exponent of a prime grows. The sign joins one."""
    scale, sign, exponents = QQ.one, ZERO, dict[int, IndexForm]()
    for base, form in powers:
        if base == 1:
            continue
        scale, growing = scale * base ** int(form.constant), form.linear_part
        if base < 0:
            sign += growing
        for prime, count in small_factors(abs(base)):
            exponents[prime] = growing * count + exponents.get(prime, ZERO)
    bases: dict[IndexForm, Rational] = {}
    for prime, form in exponents.items():
        if form:
            direction = (form / (content := form.content())).cleared()
            bases[direction] = bases.get(direction, QQ.one) * QQ(prime) ** int(content)
    if sign := _parity(sign):
        carrier = next((form for form in bases if _parity(form) == sign), sign)
        bases[carrier] = -bases.get(carrier, QQ.one)
    if sign.slope(0) and sign.slope(1) and bases.get(sign) == -1:  # (-1)^(n - k) is the usual spelling
        bases[sign - K * 2] = bases.pop(sign)
    return scale, [
        ex.power(ex.number(1 / base), _form(-form))
        if abs(base.p) == 1 < base.q
        else ex.power(ex.number(base), _form(form))
        for form, base in bases.items()
    ]


def _parity(form: IndexForm) -> IndexForm:
    return AffineForm([int(entry) % 2 for entry in form])


def _polynomial(p: Poly, argument: IndexForm) -> list[Expr]:
    """A number and factors. A run of three or more consecutive ones is a binomial."""
    scale, parts, factors = QQ(p.leading_coefficient()), [], [(QQ.lift(f), count) for f, count in QQ.factor(p)]
    shifts = sorted(f[0] for f, count in factors if f.degree() == count == 1)
    if len(shifts) > 2 and shifts[0].q == 1 and shifts == [shifts[0] + i for i in range(len(shifts))]:
        parts.append(ex.call("binomial", _form(argument + shifts[-1]), ex.number(len(shifts))))
        scale *= factorial(len(shifts))
        factors = [(f, count) for f, count in factors if not f.degree() == count == 1]
    for f, count in factors:
        scale /= QQ(f.denom()) ** count
        cleared = polynomial_expr(QQ, f * f.denom(), _form(argument))
        parts.append(ex.power(expanded(cleared) if f.degree() == 1 else cleared, count))
    return [ex.number(scale), *parts]
