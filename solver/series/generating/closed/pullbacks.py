"""Generating functions h(x) G(u(x)), with a hyperexponential h, a rational u and a hypergeometric series G.

G is singular at 0, at infinity and at one more point. So the singularities of f are zeros or poles of u, or lie
above that point, where any other root must be multiple. The factor h takes one local part of f at each singularity;
at the poles of u, the exponents of G at infinity are subtracted. With each such u and h, the coefficients of G are
computed by reversion, and a term ratio is guessed. The caller proves the outcome.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import compress, islice, product
from math import gcd, prod
from operator import mul
from typing import NamedTuple, cast

from solver.algebra import Field, Fraction, Poly, Rational
from solver.algebra.functions.approximants import Truncations
from solver.algebra.functions.series import Series, valuation
from solver.algebra.interface import Ring
from solver.budgets import generating as budgets
from solver.formulas.expr import Expr
from solver.formulas.text import length
from solver.series.generating.closed.hypergeometric import CoefficientRun, interlaced, written_runs
from solver.series.generating.closed.integration import exponential_of, hyperexponential, series_of
from solver.series.generating.local import Place
from solver.series.generating.power_series import Homogeneous, PowerSeries


class Pullback(NamedTuple):
    """u, whose series begins with the coefficient 1; the rate of h; and the greatest step that G may have."""

    argument: Fraction
    rate: Fraction
    step: int = 1


def _linear(f: PowerSeries, split: Homogeneous) -> Iterator[Pullback]:
    """u = x/(1 - d x), where 1/d is a singularity, or the others lie symmetrically around it. It may be irregular."""
    field, primes, polys = f.field, f.singularities, f.least.polys
    singular: Poly = prod(primes, start=field.unit)
    if singular.degree() > budgets.PULLBACK_STEP + 1:
        return
    infinity, *finite = (Place(field, prime).parts(polys) for prime in (None, *primes))
    means = [-singular[1] / singular[0] / k for k in (singular.degree(), singular.degree() + 1) if k > 1]
    for d in {str(d): d for d in (field.zero, *(-1 / p[0] for p in primes if p.degree() == 1), *means)}.values():
        u = Fraction.of(field, field.x, field.poly([1, -d]))
        is_pole = [not d, *(bool(d) and not p(1 / d) for p in primes)]
        places = zip([infinity, *finite], is_pole, strict=True)
        for last, *parts in product(*([p for p in own if (p.regular is None) == pole] for own, pole in places)):
            degree = sum((part.degree for part in parts if part.regular), field(split.power))
            rate = sum((part.polar + (part.regular or 0) for part in parts), last.polar)
            rate += u / Fraction(field, field.x) * (d * (degree - last.degree)) if d else 0
            yield Pullback(u, rate, min(budgets.PULLBACK_STEP, max(2, singular.degree())))


def _covers(field: Field, u: Fraction, others: Poly) -> bool:
    """Whether u has one value at all the other singularities, and takes it elsewhere only at multiple roots."""
    above, below = u.num % others, u.den % others
    if above.degree() != below.degree() or above * below.leading_coefficient() != below * above.leading_coefficient():
        return False
    fibre = u.num * below.leading_coefficient() - u.den * above.leading_coefficient()
    repeated = field.gcd(fibre, fibre.derivative())
    return not others * repeated % (fibre // repeated)


@lru_cache(maxsize=64)
def _exponents(sizes: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Those of x and of singularities of these degrees. A critical point pays for at most two points of the fibre."""
    span, found = range(-budgets.ARGUMENT_POWER, budgets.ARGUMENT_POWER + 1), []
    for k, *powers in product(range(1, span.stop), *[span] * len(sizes)):
        degrees, critical = list(map(mul, sizes, powers)), sum(compress(sizes, powers))
        degree = max(k + sum(d for d in degrees if d > 0), -sum(d for d in degrees if d < 0))
        if 0 in powers and 1 < degree <= min(budgets.ARGUMENT_DEGREE, sum(sizes) + critical) and gcd(k, *powers) == 1:
            found.append((k, *powers))
    return sorted(found, key=lambda choice: sum(map(abs, choice)))


def _arguments(field: Field, primes: Sequence[Poly]) -> Iterator[Fraction]:
    """Products of powers of x and of some singularities."""
    for k, *powers in _exponents(tuple(p.degree() for p in primes)):
        factors = [(p / p[0], e) for p, e in zip(primes, powers, strict=True)]
        u = Fraction.product(field, [(field.x, k), *factors])
        if _covers(field, u, prod((p for p, e in factors if not e), start=field.unit)):
            yield u


def _ramified(f: PowerSeries, split: Homogeneous) -> Iterator[Pullback]:
    """Those of higher degree, for an equation whose singularities are regular."""
    field, primes = f.field, f.singularities
    if len(primes) > budgets.ARGUMENT_PRIMES:
        return
    places = (Place(field, prime).parts(f.least.polys) for prime in (None, *primes))
    choices = [[part for part in parts if part.regular is not None and not part.polar] for parts in places]
    for u in _arguments(field, primes) if all(choices) else ():
        poles, height = Fraction.of(field, u.den.derivative(), u.den), max(u.num.degree(), u.den.degree())
        rates: dict[str, Fraction] = {}
        for last, *parts in product(*choices):
            excess = sum((part.degree for part in parts), split.power - last.degree)
            rate = sum((part.rate for part in parts), poles * (-excess / height))
            rates[str(rate)] = rate
        yield from (Pullback(u, rate) for rate in rates.values())


def _in_argument(split: Homogeneous, pullback: Pullback) -> Truncations:
    """G, as far as f/h is a series in u. With u = t^k, x is the reversion of t."""
    u, k = pullback.argument, valuation(pullback.argument.num)
    unit = series_of(Fraction(u.field, u.num.right_shift(k), u.den))

    @cache
    def series(ring: Ring, size: int) -> Poly:
        size *= k
        quotient = split.unit(ring, size).mul_low(exponential_of(-pullback.rate)(ring, size), size)
        if u.is_polynomial and u.degree() == 1:
            return quotient
        root = Series(ring, unit(ring, size), 0, size)
        root = root.monic_power(ring(Rational(1, k))) if k > 1 else root
        x, composed = ring.poly(Series(ring, root.poly, 1, size + 1).reversion()), ring.poly([])
        for c in reversed(quotient.coeffs()):
            composed = composed.mul_low(x, size) + c
        return ring.poly(composed.coeffs()[::k])

    return series


class PulledBack(NamedTuple):
    """G by its series, and by the runs of its coefficients."""

    pullback: Pullback
    series: Truncations
    runs: list[CoefficientRun]


def pulled_back(f: PowerSeries) -> Iterator[Iterator[PulledBack]]:
    """Guesses at the homogeneous part of the function: those with a linear u, then the others."""

    def guessed(split: Homogeneous, pullbacks: Iterator[Pullback]) -> Iterator[PulledBack]:
        for pullback in islice(pullbacks, budgets.PULLBACKS):
            series = _in_argument(split, pullback)
            guesses = (interlaced(f.field, series, 2, step, f.least.order + 2) for step in range(1, pullback.step + 1))
            if runs := next(filter(None, guesses), None):
                yield PulledBack(pullback, series, runs)

    if 1 < f.least.order <= budgets.PULLBACK_ORDER and (split := f.homogeneous) is not None:
        yield from (guessed(split, family(f, split)) for family in (_linear, _ramified))


def pulled_back_forms(f: PowerSeries) -> list[Expr]:
    """Guesses at the function, the shortest first."""
    forms = list[Expr]()
    for guesses in pulled_back(f):
        split = cast(Homogeneous, f.homogeneous)
        for pullback, series, runs in guesses:
            if (h := hyperexponential(pullback.rate)) is not None:
                h = h.times(Fraction(f.field, f.field.x) ** split.power)
                forms += written_runs(runs, series, pullback.argument, h, split.particular)
        if forms:
            break
    return sorted(forms, key=length)
