"""Sums from a generating function h(x) G(u(x)), where G has hypergeometric coefficients c(k).

The sequence is Σ c(k) [x^n] h u^k. If h and u are products of powers of polynomials, the binomial theorem gives that
coefficient.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from solver.algebra import QQ, Fraction
from solver.algebra.functions.series import valuation
from solver.budgets import sums as budgets
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.formulas.writing.terms import write_term
from solver.series.generating.closed.pullbacks import PulledBack, pulled_back
from solver.series.generating.power_series import Homogeneous
from solver.sums.finite_sum import NAMES, ZERO, FiniteSum
from solver.sums.sample import Sample
from solver.sums.series.curves import series_of
from solver.sums.series.expansion import PowerExpansion, integral_by_logarithms


def composed_sums(sample: Sample, effort: int) -> Iterator[FiniteSum]:
    balanced = sample.balanced
    if balanced is None or balanced.regular is None or sample.first < 0 or sample.degree > budgets.RECURRENCE_DEGREE:
        return
    if (sample.operator.order + 1) * (sample.degree + 1) > budgets.COMPOSED_SIZE:
        return
    f = series_of(balanced)
    for guesses in pulled_back(f):
        split = cast(Homogeneous, f.homogeneous)
        start = max(split.particular.degree() + 1 if split.particular else 0, 0)
        for total in (total for guess in guesses for total in _sums(guess, split.power)):
            yield balanced.restored(total._replace(start=max(total.start, start)))


def _sums(guess: PulledBack, power: int) -> Iterator[FiniteSum]:
    u, logarithm = guess.pullback.argument, integral_by_logarithms(guess.pullback.rate)
    if logarithm is None or logarithm[0] or len(guess.runs) != 1:
        return
    run, lowest, expansion = guess.runs[0].continued(0), valuation(u.num), PowerExpansion()
    term = Term.from_ratio(run.ratio.shift(run.start))
    term = term * Fraction.constant(QQ, run.value / term.value(0))
    k = expansion.index(lowest * run.step, QQ.one)
    exponent = k * run.step + run.power
    expansion.term = write_term(Writer(taken=frozenset(NAMES)), term), k
    powers = [(p, ZERO + b) for p, b in logarithm[1]]
    expansion.multiply([*powers, (u.num.right_shift(lowest), exponent), (u.den, -exponent)])
    yield from (total.moved(power + lowest * run.power) for total in expansion.sums())
