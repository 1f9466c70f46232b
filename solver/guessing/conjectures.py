"""The best conjecture for some rationals: the least recurrence, a shorter description, or one for a mended list."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from solver.algebra import QQ, Rational
from solver.algebra.work import budget
from solver.budgets import guessing as budgets
from solver.errors import LimitError
from solver.formulas.describe import equation_operator
from solver.guessing.ansatzes import Relation, linear
from solver.guessing.evidence import cost, size
from solver.guessing.fits import Fit
from solver.guessing.mistakes import repair, repairs
from solver.guessing.recurrences import Guessed, guess_recurrence
from solver.guessing.search import ranked_fits
from solver.guessing.transforms import Terms, Values
from solver.records import record


@record(frozen=True)
class Conjecture:
    """The ``terms`` have the ``least`` recurrence, or the ``fit``, or both. ``wrong`` is an index and its term."""

    terms: Terms
    evidence: float
    price: float  # the bits of the equation
    least: Guessed | None = None
    fit: Fit | None = None
    wrong: tuple[int, Rational] | None = None

    @property
    def confirmed_by(self) -> int:
        return self.least.spare if self.least else spare_terms(list(map(size, self.terms.values)), self.evidence)

    def continued(self, count: int) -> Values:
        """So many first terms, by the fit."""
        values = self.terms.values
        if self.fit is None:
            return values[:count]
        zeros = len(values) - len(stripped(self.terms).values)
        return (values[:zeros] + self.fit.terms(max(count - zeros, 0)))[:count]


def spare_terms(sizes: Sequence[float], evidence: float) -> int:
    """How many last terms the evidence amounts to, each counted if half of it is reached."""
    return max(
        1, sum(total - last / 2 <= evidence for total, last in zip(accumulate(sizes[::-1]), sizes[::-1], strict=True))
    )


def stripped(terms: Terms) -> Terms:
    zeros = next((k for k, c in enumerate(terms.values) if c), len(terms.values))
    return Terms(terms.start + zeros, terms.values[zeros:])


def _described(
    terms: Terms, rounds: int, length: int = budgets.DESCRIBED_TERMS
) -> Iterator[tuple[Conjecture, list[int]]]:
    """The fits of the first terms, best first; each with the places of the later terms that it does not give."""
    start, values = stripped(terms)
    for fit in ranked_fits(Terms(start, values[:length]), rounds)[:3] if values else ():
        evidence = fit.evidence + sum(map(size, values[length:]))
        found = Conjecture(terms, evidence, cost(fit.relation.coefficients), fit=fit)
        try:
            with budget(budgets.CONFIRMING_WORK):
                own = found.continued(len(terms.values))
        except (ZeroDivisionError, LimitError):
            continue
        yield found, [k for k, c in enumerate(terms.values) if c != own[k]]


def _least(terms: Terms) -> tuple[Conjecture, Relation] | None:
    """The first terms may be exceptions to it, and one of them is then pointed out if it alone is at fault."""
    if (least := guess_recurrence(terms.values, terms.start)) is None:
        return None
    order, skipped = least.operator.order, least.start - terms.start
    coefficients = [[int(QQ(c).p) for c in p.coeffs()] for p in equation_operator(least.operator).polys]
    relation, price = Relation(linear([order])[0], coefficients, 0, terms), cost(coefficients)
    evidence = max(sum(map(size, terms.values[skipped + order :])) - price, budgets.SHORT_BITS)
    mended = repair(relation) if skipped and evidence >= budgets.STRONG_BITS else None
    return Conjecture(terms, evidence, price, least, wrong=mended and (terms.start + mended[0], mended[1])), relation


def _shortest(terms: Terms, rounds: int) -> Conjecture | None:
    return next((found for found, missed in _described(terms, rounds) if not missed), None)


def _best(terms: Terms, rounds: int) -> Conjecture | None:
    if (known := _least(terms)) is None:
        return _shortest(terms, rounds)
    least, relation = known
    if least.price <= budgets.PLAIN_BITS or len(terms.values) > budgets.DESCRIBED_TERMS:
        return least
    found, more = _shortest(terms, 1 if least.evidence >= budgets.STRONG_BITS else rounds), budgets.INTEGRAL_TERMS
    if found is None or found.fit is None:
        return least
    if found.continued(len(terms.values) + more) != relation.continued(terms.values, more):
        return max(least, found, key=lambda one: one.evidence)
    if found.fit.is_plain or found.price >= least.price:
        return least
    return replace(least, fit=found.fit, evidence=max(least.evidence, found.evidence))


def _mending(terms: Terms) -> tuple[int, Rational] | None:
    """A place and a better term for it: by any description of the terms before it, or by a recurrence around it."""
    length = min(len(terms.values), budgets.DESCRIBED_TERMS)
    for found, missed in _described(terms, 1, length * 2 // 3):
        if len(missed) == 1:
            return missed[0], found.continued(missed[0] + 1)[-1]
    with suppress(LimitError), budget(budgets.MENDING_WORK):
        return next(repairs(Terms(terms.start, terms.values[:length])), None)
    return None


def conjecture(terms: Terms) -> Conjecture | None:
    """None if nothing has enough evidence. A term is called wrong only if the others are strong evidence.

    Many sequences leave a rule at some point. So one of the last two terms is wrong only against a plain rule.
    """
    found, values = _best(terms, len(budgets.ROUNDS)), terms.values
    is_settled = found and (
        found.least or (found.price <= budgets.PLAIN_BITS and found.evidence >= budgets.STRONG_BITS)
    )
    if is_settled or len(values) < budgets.CORRECTED_FROM or (mending := _mending(terms)) is None:
        return found
    place, value = mending
    mended = _best(Terms(terms.start, [*values[:place], value, *values[place + 1 :]]), 2)
    if mended is None or (place >= len(values) - 2 and mended.price > budgets.PLAIN_BITS):
        return found
    evidence = mended.evidence - size(value)
    if evidence < budgets.STRONG_BITS or (found and found.price < mended.price + size(value - values[place])):
        return found
    return replace(mended, evidence=evidence, wrong=(terms.start + place, value))
