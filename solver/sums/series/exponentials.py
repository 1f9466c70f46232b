"""Sums for an exponential generating function exp(Q) Π P^b, or for one whose derivative is that.

The logarithmic derivative is guessed as a rational function, and integrated. If Q is a sum of terms c x^p Π P^e, then
exp(Q) is the sum of their powers over factorials, and what is left to expand is a product of powers. Q may also be
one such term with fractional exponents, or a power less its constant term, whose k-th power is a k-th difference.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.algebra import QQ, Fraction, Poly, Rational
from solver.algebra.functions.series import valuation
from solver.algebra.modular import ModularSeries, modular_series, pade, rate, small_rational
from solver.budgets import sums as budgets
from solver.sums.finite_sum import ZERO, FiniteSum, J, K, N, SumRange, binomial, factorial_power
from solver.sums.sample import Sample
from solver.sums.series.expansion import PowerExpansion, integral_by_logarithms


class _PowerProduct(NamedTuple):
    """scale x^weight Π P^e, with each P divided by its constant term."""

    scale: Rational
    weight: int
    powers: Sequence[tuple[Poly, Rational]]


def exponential_sums(sample: Sample, effort: int) -> Iterator[FiniteSum]:
    if sample.first < 0 or not 0 < sample.factorial_growth <= 1:
        return
    divided, length = sample.divided(1), min(2 * sample.operator.order + 4 * budgets.SPARE_TERMS, budgets.SERIES_TERMS)
    for times in range(2):  # of differentiation
        if (start := sample.nonzero_from(max(sample.first, times))) is None:
            return
        series = modular_series(divided.residue(n) * n**times for n in range(start, start + length + 1))
        scale = QQ(divided.values(start)) * start**times
        found = [
            total.scaled(scale).moved(start - times).times_factorial(1).moved(times)
            for total in _sums(rate(series, length), length)
        ]
        if found:
            yield from found
            return
    if (start := sample.nonzero_from(sample.first)) and start < budgets.SPARE_TERMS:  # the constant term 1 is missing
        series = modular_series([1, *map(divided.residue, range(1, length + 1))])
        yield from (total._replace(start=1).times_factorial(1) for total in _sums(rate(series, length), length))


def _sums(slope: ModularSeries, length: int) -> Iterator[FiniteSum]:
    """From the derivative of the logarithm."""
    if (found := _integrated(slope, length)) is not None:
        exponent, powers = found
        for terms in _as_terms(exponent.num, exponent.den):
            yield from _expanded(terms, powers)
    elif (term := _as_term(slope.integral(), length)) is not None:
        yield from _expanded([term], [])
    if (term := _as_term(slope, length)) and not term.weight and [p.degree() for p, _ in term.powers] == [1]:
        yield from _differences(term)


def _integrated(slope: ModularSeries, length: int) -> tuple[Fraction, list[tuple[Poly, Rational]]] | None:
    """Q, and each P with its b, if the series is Q' + Σ b P'/P."""
    fraction = pade(slope, length, budgets.SPARE_TERMS)
    return None if fraction is None else integral_by_logarithms(Fraction.of(QQ, *fraction))


def _as_term(series: ModularSeries, length: int) -> _PowerProduct | None:
    if (weight := next((e for e in range(budgets.SPARE_TERMS) if series[e]), None)) is None:
        return None
    scale, length = small_rational(int(series[weight])), length - weight - 1
    found = _integrated(rate(series.right_shift(weight), length), length)
    return None if scale is None or found is None or found[0] else _PowerProduct(scale, weight, found[1])


def _as_terms(above: Poly, below: Poly) -> Iterator[list[_PowerProduct]]:
    """A rational function as one term, by the monomials of its numerator, and with its polynomial part apart."""

    def joined(p: Poly, q: Poly) -> _PowerProduct:
        return _PowerProduct(
            QQ(p[valuation(p)] / q[0]), valuation(p), [(p.right_shift(valuation(p)), QQ.one), (q, -QQ.one)]
        )

    def apart(p: Poly, q: Poly) -> list[_PowerProduct]:
        return [joined(QQ.x**e * c, q) for e, c in enumerate(p.coeffs()) if c]

    yield apart(above, below)
    if len(apart(above, below)) > 1:
        yield [joined(above, below)]
        quotient, rest = divmod(above.right_shift(1), below)
        if quotient and rest:
            yield [*apart(quotient * QQ.x, QQ.x**0), joined(rest * QQ.x, below)]


def _expanded(terms: Sequence[_PowerProduct], powers: Sequence[tuple[Poly, Rational]]) -> Iterator[FiniteSum]:
    expansion, listed = PowerExpansion(), [(p, ZERO + b) for p, b in powers]
    for term in terms:
        k = expansion.index(term.weight, term.scale)
        expansion.factors.append(factorial_power(k, -1))
        listed += [(p, k * e) for p, e in term.powers]
    expansion.multiply(listed)
    yield from expansion.sums()


def _differences(slope: _PowerProduct) -> Iterator[FiniteSum]:
    """For Q = c ((1 + w x)^s - 1), whose derivative is given."""
    ((p, exponent),) = slope.powers
    if s := exponent + 1:
        w = QQ(p[1] / p[0])
        powers = (slope.scale / (w * s), K), (QQ(-1), K - J), (w, N)
        factors = binomial(K, J), binomial(J * s, N), factorial_power(K, -1)
        yield FiniteSum(QQ.one, powers, factors, (SumRange(ZERO, N), SumRange(ZERO, N)))
