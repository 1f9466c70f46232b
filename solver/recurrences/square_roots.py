"""Square roots of rational functions in the coefficients of an equation, and the term that removes them.

With a(n) = h(n) b(n), the coefficient of b(n + k) gains the factors ρ(n + j) for j < k, where ρ(n) = h(n + 1)/h(n).
So the last two coefficients fix ρ up to a rational function, and the others must agree.

sqrt(u v) = sqrt(u) sqrt(v) needs u > 0. So only positive factors leave a root, and the others stay under one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod

from solver.algebra import QQ, Element, Fraction
from solver.algebra.fields.rationals import small_factors
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import NewConstantError, NotExactError, Scope
from solver.formulas.writer import Writer
from solver.records import record
from solver.recurrences.equation import Equation


@record(frozen=True)
class _Surd:
    """A rational function times the square roots of some different ones."""

    rational: Fraction
    radicands: tuple[Fraction, ...] = ()

    def __mul__(self, other: _Surd) -> _Surd:
        common = [f for f in self.radicands if f in other.radicands]
        rest = (f for f in (*self.radicands, *other.radicands) if f not in common)
        return _Surd(prod(common, start=self.rational * other.rational), tuple(rest))

    def shift(self, k: int) -> _Surd:
        return _Surd(self.rational.shift(k), tuple(f.shift(k) for f in self.radicands))


@record(frozen=True)
class Rationalized:
    """From ``start`` on, the equation is that of a(n) times the product of sqrt(r(k)) over start <= k < n.

    Here r runs through ``positive`` and ``others``. The first is positive if the conditions ``assumed`` hold.
    """

    equation: Equation
    start: int
    positive: Fraction
    others: Sequence[Fraction]
    assumed: Sequence[Expr]


class _Signs:
    """Which factors are positive: primes, and linear ones. With ``may_assume``, also those with a parameter."""

    def __init__(self, may_assume: bool) -> None:
        self.may_assume, self.positive, self.assumed = may_assume, list[Fraction](), list[Element]()

    def root(self, f: Fraction, first: int) -> _Surd:
        """The square root, from this index on."""
        field, unit = f.field, f.field.rational(f.leading_coefficient())
        primes = [(field.poly([p]), e) for p, e in small_factors(abs(unit or QQ.one))]
        factors = [(Fraction(field, p), e) for p, e in (*primes, *f.factors()) if p.degree() < 2]
        taken = [(g, e) for g, e in factors if self._is_positive(g, g(first))]
        rest = f / prod((g**e for g, e in taken), start=f**0)
        others = _Surd(f**0, () if rest == 1 else (rest,))
        return prod((_Surd(g ** (e // 2), (g,) * (e % 2)) for g, e in taken), start=others)

    def _is_positive(self, g: Fraction, least: Element) -> bool:
        if not (self.may_assume if (number := g.field.rational(least)) is None else number > 0):
            return False
        self.positive.append(g)
        self.assumed += [least] if number is None and least not in self.assumed else []
        return True


def rationalized(equation: Equation, scope: Scope, first: int) -> Rationalized | None:
    """Parameters are assumed to make the factors of a radicand positive only if nothing else helps."""
    try:
        parts = {k: [*_powers(scope, c, 2)] for k, c in equation.coefficients.items()}
    except NewConstantError:
        raise
    except NotExactError:
        return None
    low, top = min(parts), max(parts)
    roots = [(k, f) for k, listed in parts.items() for f, halves in listed if halves % 2]
    if top - 1 not in parts or all(f.is_constant for _, f in roots):
        return None
    lags = {k: top - 1 if k >= top - 1 else low for k in parts}  # the roots of the last two also stand in ρ
    zeros = (x + lags[k] + 1 for k, f in roots for x in scope.field.integer_roots(f.num * f.den))
    start, one = max([first, *zeros, first if equation.start is None else equation.start + low]), roots[0][1] ** 0
    for signs in map(_Signs, (False, True)):
        surds = {k: _Surd(prod((f ** (halves // 2) for f, halves in parts[k]), start=one)) for k in parts}
        for k, f in roots:
            surds[k] *= signs.root(f, start - lags[k])
        radicands = (surds[top] * surds[top - 1]).shift(1 - top).radicands
        positive = [f for f in radicands if f.shift(top - 1) in signs.positive]
        divisor = prod(_paired(positive), start=one)
        step, common = _Surd(1 / divisor, radicands), _Surd(one, surds[top].radicands)  # the first is 1/ρ
        surds = {k: prod(map(step.shift, range(k, top)), start=c * common) for k, c in surds.items()}
        if all(f.is_constant for c in surds.values() for f in c.radicands):
            written = Writer().fraction
            rational = {
                k: ex.mul(*map(ex.sqrt, map(written, c.radicands)), written(c.rational)) for k, c in surds.items()
            }
            least = [a for a in signs.assumed if not any((scope.field.rational(a - b) or 0) > 0 for b in signs.assumed)]
            return Rationalized(
                replace(equation, coefficients=rational, start=start - low, initial={}),
                start,
                prod(positive, start=one) / divisor**2,
                [f for f in radicands if f not in positive],
                [ex.call("Gt", Writer().constant(scope.field, a), ex.ZERO) for a in least],
            )
    return None


def _paired(radicands: Sequence[Fraction]) -> Iterator[Fraction]:
    """One of each two that are shifts of each other. With it below the bar, the product of their roots telescopes."""
    rest = [f for f in radicands if not f.is_constant]
    while rest:
        f = rest.pop()
        if g := next((g for g in rest if f.field.integer((f - g)(0)) is not None), None):
            rest.remove(g)
            yield g


def _powers(scope: Scope, e: Expr, halves: int) -> Iterator[tuple[Fraction, int]]:
    """The factors of e^(halves/2), each with twice its exponent."""
    for factor in ex.factors(e):
        base, exponent = ex.split_power(factor)
        if exponent.q > 2:
            base, exponent = factor, QQ.one
        if exponent.q == 1 and base != factor:
            yield from _powers(scope, base, halves * int(exponent))
        else:
            yield scope.rational(base), int(exponent * halves)
