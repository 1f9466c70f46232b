"""Nested sums by Lagrange inversion, from the minimal polynomial P(x, B) of a series B = 1 + O(x).

If B^m = F(x, B) with F(0, B) = 1, and a monomial of F^(L/m) holds B^(L - 1), then it adds its part in x, over L, to B.
The polynomial gives such an F in two cases:

- P(0, B) has two terms. Then F = 1 + Σ R_j(x) B^j, after a change of B by a function of x alone.
- The exponents of P lie on two parallel lines. Then F is a rational function of one monomial x B^a.

Both are tried on the series, and on what is left of it when its first terms are taken off.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

from solver.algebra import QQ, Rational
from solver.algebra.functions.curves import Curve
from solver.algebra.functions.series import valuation
from solver.budgets import sums as budgets
from solver.errors import LimitError
from solver.formulas.closed import ClosedForm
from solver.recurrences.problem import Problem
from solver.series.generating.algebraic import guessed_curve, times_power, translated
from solver.series.generating.power_series import PowerSeries
from solver.sums.finite_sum import ZERO, FiniteSum, IndexForm, N, divisor
from solver.sums.sample import Sample
from solver.sums.series.expansion import MOST_INDICES, PowerExpansion

_SLOPES = sorted({Rational(a, d) for d in (1, 2, 3) for a in range(-7, 8)}, key=abs)


@lru_cache(maxsize=1)
def series_of(sample: Sample) -> PowerSeries:
    """The ansatzes share it, and so its least equation. That needs no proof, as a sum gets its own."""
    assert sample.regular is not None
    f = PowerSeries.of(Problem(sample.operator, ClosedForm(QQ), sample.values, sample.regular), sample.first)
    f.is_guessed = True
    return f


def curve_sums(sample: Sample, effort: int) -> Iterator[FiniteSum]:
    balanced, origin = sample.balanced, sample.nonzero_from(sample.first)
    if balanced is None or origin is None or sample.degree > budgets.RECURRENCE_DEGREE or balanced.regular is None:
        return
    has_only_poles = all(root.exponent is not None and root.exponent.q == 1 for root in balanced.roots)
    if has_only_poles or sample.operator.order > budgets.CURVE_ORDER:
        return
    try:
        f = series_of(balanced)
        curve: Curve | None = guessed_curve(f, is_small=True)
    except LimitError:
        return
    curve = curve and times_power(QQ, curve, f.low)
    head, scale, before = QQ.zero, QQ.one, 0
    for _ in range(budgets.TAILS):
        if curve is None or origin is None:
            return
        lead = QQ(balanced.values(origin))
        curve = _substituted(curve, head, lead / scale, origin - before)
        for expansion in (*_in_one_monomial(curve), *_by_monomials(curve), *_by_powers(curve)):
            yield from (balanced.restored(total.scaled(lead).moved(origin)) for total in expansion.sums())
        head, scale, before, origin = QQ.one, lead, origin, balanced.nonzero_from(origin + 1)


def _substituted(curve: Curve, head: Rational, scale: Rational, power: int) -> Curve:
    """The curve of the series C in B = head + scale x^power C. The power is negative only if the head is zero."""
    moved = translated(curve, head)
    moved = [(p * scale**j).left_shift(power * j + max(-power, 0) * len(moved)) for j, p in enumerate(moved)]
    lowest = min(valuation(p) for p in moved if p)
    return [p.right_shift(lowest) for p in moved]


def _terms(curve: Curve) -> list[tuple[int, int, Rational]]:
    """The exponents of x and of B, and the coefficient."""
    return sorted((i, j, QQ(c)) for j, p in enumerate(curve) for i, c in enumerate(p.coeffs()) if c)


def _two_terms(curve: Curve) -> Iterator[tuple[int, int]]:
    """The exponents of P(0, B), in both orders, if there are just two."""
    exponents = [j for j, p in enumerate(curve) if p[0]]
    return permutations(exponents if len(exponents) == 2 else [], 2)


def _in_one_monomial(curve: Curve) -> Iterator[PowerExpansion]:
    """The curve is B^low above(X) + B^high below(X), with X = x B^a."""
    terms = _terms(curve)
    for low, high in list(_two_terms(curve))[:1]:
        for a in _SLOPES:
            if all(j - a * i in (low, high) for i, j, _ in terms):
                above, below = (
                    sum((QQ.x**i * c for i, j, c in terms if j - a * i == line), QQ.poly([])) for line in (low, high)
                )
                expansion, count = PowerExpansion(), N * a + 1
                expansion.multiply([(above, count / (high - low)), (below, count / (low - high))])
                expansion.factors += [divisor(count)] if a else []
                yield expansion


def _by_monomials(curve: Curve) -> Iterator[PowerExpansion]:
    """Each further monomial of the curve gets an index."""
    terms = [term for term in _terms(curve) if term[0]]
    for low, high in _two_terms(curve) if len(terms) <= MOST_INDICES else ():
        yield _inverted(curve, low, high, terms)[0]


def _by_powers(curve: Curve) -> Iterator[PowerExpansion]:
    """B = ρ^(1/m) C, where B^m = ρ is the equation of the two terms alone. Each further power of B gets an index."""
    terms = sorted((valuation(p), j, QQ(p[valuation(p)])) for j, p in enumerate(curve) if p and not p[0])
    for low, high in _two_terms(curve) if 0 < len(terms) <= MOST_INDICES else ():
        expansion, counts, exponent = _inverted(curve, low, high, terms)
        others = [(curve[j].right_shift(i), m) for m, (i, j, _) in zip(counts, terms, strict=True)]
        expansion.multiply([(curve[low], exponent - sum(counts, ZERO)), (curve[high], -exponent), *others])
        yield expansion


def _inverted(
    curve: Curve, low: int, high: int, terms: Sequence[tuple[int, int, Rational]]
) -> tuple[PowerExpansion, Sequence[IndexForm], IndexForm]:
    """F^(L/m)/L, where m = high - low and F - 1 comes from these terms; how often each is taken; and L/m."""
    expansion = PowerExpansion()
    multinomial = expansion.multinomial([(i, -c / QQ(curve[high][0])) for i, _, c in terms])
    length = sum((m * (j - low) for m, (_, j, _) in zip(multinomial.counts, terms, strict=True)), ZERO + 1)
    expansion.factors += multinomial.coefficient(length / (high - low))
    expansion.factors += [] if length.is_constant else [divisor(length)]
    return expansion, multinomial.counts, length / (high - low)
