"""Single sums by Lagrange inversion, for a series A = F(X, Y) in two monomials X = u x^p A^a and Y = v x^q A^b.

The coefficient of x^n is the sum over p i + q j = n of [X^i Y^j] F^L/L, with L = 1 + a i + b j. That is one product if

    F = (1 + X)^r (1 + Y)^s   or   F = (1 + X (1 + Y)^s)^r.

Either is a linear relation between log A and two other logarithms: of 1 + Y, and of 1 + X or (A^(1/r) - 1)/x^p. So each
small monomial gets a key, the direction of its logarithm modulo L = log A, and two equal keys give a relation.

A key is the quotient of two linear functionals that vanish at L. Each logarithm is a series in x and L whose
coefficients do not depend on A. So one matrix takes the functionals of the x^i L^j to those of all logarithms.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from math import factorial
from typing import NamedTuple

from solver.algebra import QQ, Rational, modular
from solver.algebra.fields.rationals import PRIME, residue
from solver.algebra.modular import ModularSeries, modular_matrix, modular_series, power, quotients, rate
from solver.budgets import sums as budgets
from solver.sums.finite_sum import ZERO, FiniteSum, K, N, SumRange, binomial, divisor
from solver.sums.sample import Sample
from solver.sums.series.expansion import PowerExpansion

_TERMS, _LENGTH = budgets.LOGARITHM_TERMS, budgets.LOGARITHM_TERMS + budgets.MONOMIAL_GAP + 1
_PLACES = [(i, j) for i in range(_TERMS + 1) for j in range(_TERMS + 1 - i)]  # the x^i L^j
_ARBITRARY = [modular_series(pow(t, e, PRIME) for e in range(_TERMS + 1)) for t in (0x1234567, 0x89ABCDE1)]
_SIZES = (*map(QQ, range(1, 7)), *(Rational(1, d) for d in range(2, 6)), Rational(3, 2))
ROOTS = [sign * r for r in _SIZES for sign in (1, -1)]


class SeriesMonomial(NamedTuple):
    """scale x^weight A^slope."""

    scale: Rational
    weight: int
    slope: Rational


@cache
def monomials() -> list[SeriesMonomial]:
    """The more there is to write in one place, the less in the others."""
    integers = [QQ(a) for a in sorted(range(-6, 9), key=abs)]
    parts = [Rational(a, d) for d, most in ((2, 7), (3, 5), (4, 3)) for a in range(-most, most + 1)]
    found = [SeriesMonomial(QQ(c), p, a) for p in range(budgets.MONOMIAL_GAP) for a in integers for c in (1, -1)]
    found += [SeriesMonomial(QQ(c), p, a) for p in range(3) for a in dict.fromkeys(parts) if a.q > 1 for c in (1, -1)]
    found += [SeriesMonomial(QQ(c), p, a) for p in range(4) for a in integers[:9] for c in (2, -2, 3, -3, 4, -4)]
    return [m for m in found if m.weight or (m.slope > 0 and m.scale != -1)]


def logarithm(series: ModularSeries, terms: int = _TERMS) -> ModularSeries:
    """Without its constant term."""
    return rate(series, terms).integral()


@cache
def _exponential(slope: int) -> ModularSeries:
    return modular_series(residue(Rational(slope**j, factorial(j))) for j in range(_TERMS + 2))


def _expanded(y: SeriesMonomial) -> list[tuple[int, ModularSeries]]:
    """log(1 + y), as the series in L that goes with each power of x."""
    unit = _exponential(residue(y.slope)) * -residue(y.scale)
    if not y.weight:
        return [(0, logarithm(1 - unit))]
    return [(m * y.weight, unit.pow_trunc(m, _TERMS) / -m) for m in range(1, _TERMS // y.weight + 1)]


@cache
def _matrix() -> modular.ModularMatrix:
    """A row for each monomial, and then for each root. Those of the roots take log(L/x^p) from the last column."""
    rows = [*map(_expanded, monomials())]
    rows += [[(0, logarithm(_exponential(residue(1 / r)).right_shift(1)))] for r in ROOTS]
    matrix = modular.ModularMatrix(len(rows), len(_PLACES) + 1, PRIME)
    for row, parts in enumerate(rows):
        matrix[row, len(_PLACES)] = int(row >= len(monomials()))
        for i, series in parts:
            for column, entry in enumerate(series.truncate(_TERMS + 1 - i).coeffs(), _PLACES.index((i, 0))):
                matrix[row, column] = entry
    return matrix


def keys(own: ModularSeries, p: int) -> tuple[list[int | None], list[int | None]]:
    """Those of log(1 + y) for the monomials, and of log((A^(1/r) - 1)/x^p) for the roots, where L begins with x^p.

    A functional is the last coefficient of the product with some series.
    """
    values, rest = [], logarithm(own.right_shift(p))
    for series in _ARBITRARY:
        products = [series - modular_series([1]).left_shift(_TERMS - p) * ((series * own)[_TERMS] / own[p])]
        for _ in range(_TERMS):
            products.append(products[-1].mul_low(own, _TERMS + 1))
        values.append([*[products[j][_TERMS - i] for i, j in _PLACES], (products[0] * rest)[_TERMS]])
    found = quotients(*(_matrix() * modular_matrix(values).transpose()).transpose().tolist())
    return found[: -len(ROOTS)], found[-len(ROOTS) :]


def _has_branch_point(sample: Sample) -> bool:
    """Whether the growth may be that at a square root, where the power of n is -3/2."""
    powers = [root.exponent for root in sample.roots]
    return bool(powers) and (Rational(-3, 2) in powers or all(theta is None for theta in powers))


def two_monomial_sums(sample: Sample, effort: int) -> Iterator[FiniteSum]:
    """A is the series from its first term on, or from its second; or it has lost its constant term 1."""
    balanced, start = sample.balanced, sample.nonzero_from(sample.first)
    if balanced is None or start is None or not _has_branch_point(balanced):
        return
    origins = [start, *([0] if 0 < start < budgets.MONOMIAL_GAP else []), balanced.nonzero_from(start + 1) or start]
    for origin in dict.fromkeys(origins[: effort + 1]):
        lead, *rest = (balanced.residue(origin + n) for n in range(_LENGTH))
        scale, inverse = QQ(balanced.values(origin)) if lead else QQ.one, pow(lead or 1, -1, PRIME)
        found = [
            balanced.restored(total.scaled(scale).moved(origin))
            for total in _sums(modular_series([1, *(c * inverse for c in rest)]))
        ]
        if found:
            yield from found
            return


def _solved(first: ModularSeries, second: ModularSeries, target: ModularSeries) -> list[Rational] | None:
    """The weights that combine two logarithms into the target."""
    return modular.small_solution([[s[i + 1] for s in (first, second, target)] for i in range(_TERMS)])


def _sums(series: ModularSeries) -> Iterator[FiniteSum]:
    own = logarithm(series, _LENGTH - 1)
    if (p := next((p for p in range(_TERMS + 1) if own[p]), None)) is None:
        return
    of_monomials, of_roots = keys(own, p)
    if len(distinct := set(of_monomials)) == len(of_monomials) and distinct.isdisjoint(of_roots):
        return

    def logarithm_at(y: SeriesMonomial) -> ModularSeries:
        return logarithm(power(series, y.slope, _LENGTH).left_shift(y.weight) * residue(y.scale) + 1)

    listed: dict[int | None, list[SeriesMonomial]] = {}
    for key, y in zip(of_monomials, monomials(), strict=True):
        listed.setdefault(key, []).append(y)
    listed.pop(None, None)
    for x, y, *_ in [group for group in listed.values() if len(group) > 1][: budgets.RELATIONS]:
        if x.weight and y.weight and (exponents := _solved(logarithm_at(x), logarithm_at(y), own)):
            yield from _product(x, y, *exponents)
    for r, key in zip(ROOTS, of_roots, strict=True) if p < budgets.MONOMIAL_GAP else ():
        for y in listed.get(key, [])[: budgets.RELATIONS]:
            excess = power(series, 1 / r, _LENGTH).right_shift(p)
            u, found = modular.small_rational(int(excess[0])), _solved(own, logarithm_at(y), logarithm(excess))
            if u and found:
                yield from _composition(SeriesMonomial(u, p, found[0]), y, r, found[1])


def _product(x: SeriesMonomial, y: SeriesMonomial, r: Rational, s: Rational) -> Iterator[FiniteSum]:
    expansion = PowerExpansion()
    i, j = (expansion.index(m.weight, m.scale) for m in (x, y))
    count = i * x.slope + j * y.slope + 1
    expansion.factors += [binomial(count * r, i), binomial(count * s, j), divisor(count)]
    yield from expansion.sums()


def _composition(x: SeriesMonomial, y: SeriesMonomial, r: Rational, s: Rational) -> Iterator[FiniteSum]:
    """If Y is free of x, then s is a natural number, and the scale of X was read off together with (1 + v)^s."""
    if not y.weight:
        if x.weight == 1 and s.q == 1 and s > 0:
            count = N * x.slope + K * y.slope + 1
            powers = (x.scale / (1 + y.scale) ** int(s.p), N), (y.scale, K)
            factors = binomial(count * r, N), binomial(N * s, K), divisor(count)
            yield FiniteSum(QQ.one, powers, factors, (SumRange(ZERO, N * s),))
        return
    for least in (0, 1):  # the terms with i = 0 are zero unless n is, and without them one may divide by i
        expansion = PowerExpansion(x.scale**least)
        i, j = expansion.index(x.weight, x.scale) + least, expansion.index(y.weight, y.scale)
        count = i * x.slope + j * y.slope + 1
        expansion.factors += [binomial(count * r, i), binomial(i * s, j), divisor(count)]
        yield from (total.moved(least * x.weight) for total in expansion.sums())
