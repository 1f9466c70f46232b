"""A relation that was fitted to some terms, once it has been checked exactly and its evidence has been weighed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import gcd, log2

from solver.algebra.work import spend
from solver.budgets import guessing as budgets
from solver.guessing.ansatzes import Columns, Relation
from solver.guessing.evidence import cost, size, surprise, unknowns
from solver.guessing.transforms import Values, View
from solver.records import record


@record(frozen=True)
class Fit:
    """The relation gives the terms of the view's image from the place ``first`` on.

    It ``saves`` so many bits, by which fits are ranked. ``evidence`` leaves out what any such sequence would save.
    """

    view: View
    relation: Relation
    first: int
    saves: float = 0
    evidence: float = 0

    @property
    def is_plain(self) -> bool:
        """Whether it is a linear recurrence of the terms themselves."""
        return (self.view.scale, self.view.operation) == ("1", "terms") and self.relation.ansatz.is_linear_recurrence

    def terms(self, count: int) -> Values:
        """So many, from the first that is not zero on. Raises ZeroDivisionError if one is left open."""
        more = count + self.view.filled - len(self.view.scaled.values)
        return self.view.restored(self.relation.continued(self.view.image.values, more))[:count]


def _integrality(relation: Relation, values: Values, known: int) -> float:
    """The bits in the fact that the later terms are integers, although the recurrence divides."""
    leads = ((int(relation.step(values[:k])[0].p), values[k - relation.order : k]) for k in range(known, len(values)))
    return sum(log2(abs(lead) // gcd(lead, *(int(c.p) for c in window))) for lead, window in leads if window)


def _rivals(relation: Relation, columns: Columns) -> Iterator[Relation]:
    """The smallest relations for fewer terms. A sequence may begin simply, and the rest is then all that is tested."""
    degree, count = max(c.degree() for _, c in relation.parts), columns.equations(relation.ansatz)
    for kept in {count - 2, count - count // 3} - {count}:
        if kept > 3:
            yield from columns.fits(relation.ansatz, degree, range(1, kept))


class Judge:
    """Of the relations for these terms, of which the first is not zero."""

    def __init__(self, values: Values) -> None:
        self.values, self.is_integral = values, all(c.q == 1 for c in values)
        self.sizes, self.surprises = list(map(size, values)), [surprise(values, k) for k in range(len(values))]

    def fit(self, view: View, columns: Columns, relation: Relation) -> Fit | None:
        """None if the relation fails, or has too little evidence."""
        image, price = view.image.values, cost(relation.coefficients)
        if (given := self._given(view, relation, price)) is None or not relation.is_primitive():
            return None
        fit = Fit(view, relation, max(set(range(len(image))) - set(given), default=-1) + 1)
        try:
            longer = fit.terms(len(self.values) + budgets.INTEGRAL_TERMS)
        except ZeroDivisionError:
            return None
        if relation.stops_later() or (self.is_integral and any(c.q != 1 for c in longer)):
            return None
        sizes = {k: self.sizes[k - len(image)] for k in given}
        saves = evidence = sum(sizes.values()) - price - (0 if fit.is_plain else budgets.TRANSFORM_BITS)
        for rival in _rivals(relation, columns):
            if (less := price - cost(rival.coefficients)) > 0:
                missed = [bits for k, bits in sizes.items() if not rival.gives(image, k)]
                evidence = min(evidence, sum(missed) - less) if missed else evidence
        tests = len([k for k in given if self.values[k - len(image)]])
        spare = tests + 1 - sum(c != 0 for row in relation.coefficients for c in row)
        if tests + 1 - unknowns(relation.coefficients) < budgets.AMPLE_SPARE and 2 * spare <= max(tests, 6):
            surprises = min(sum(self.surprises[k - len(image)] for k in given), sum(surprise(image, k) for k in given))
            bonus = _integrality(relation, longer, len(self.values)) if fit.is_plain and self.is_integral else 0
            evidence = min(evidence, surprises - price) + (min(bonus, budgets.INTEGRAL_BITS) if saves > 0 else 0)
            if len(self.values) <= budgets.SHORT_LIST:
                is_simple = fit.is_plain and not relation.ansatz.base and spare > len(self.values) // 6
                evidence = min(max(evidence, saves if is_simple else 0), budgets.FAIR_BITS - 1)
        least = budgets.SHORT_BITS if len(self.values) <= budgets.SHORT_LIST else budgets.LEAST_BITS
        return replace(fit, saves=saves, evidence=evidence) if evidence >= least else None

    def _given(self, view: View, relation: Relation, price: float) -> Sequence[int] | None:
        """The places of the image at which the relation gives a term. None unless they are all but a few first ones."""
        image = view.image.values
        is_tight = budgets.SHORT_LIST < len(image) <= unknowns(relation.coefficients)
        if price > (sum(self.surprises) + budgets.INTEGRAL_BITS if is_tight else sum(self.sizes)):
            return None
        order, given = 0 if relation.ansatz.is_series else relation.order, []
        exceptions = min(order + max(len(image) // 4, 1 + relation.ansatz.is_series), len(image) - 2)
        for k in reversed(range(view.filled, len(image))):
            spend(len(relation.parts) * (8 + int(self.sizes[-1]) // 50))
            if relation.gives(image, k):
                given.append(k)
            elif k >= exceptions:
                return None
        return given if len(given) > 1 else None
