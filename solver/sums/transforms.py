"""Sequences that are Σ binomial(n, k) c^(n - k) b(k), where b has a recurrence of lower order.

The transform adds c to every characteristic root, and may bring the root c itself. So c is a rational root.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from math import comb

from solver.algebra import QQ, Rational
from solver.budgets import sums as budgets
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.polish import power_of
from solver.operators import Ore
from solver.operators.fitting import operator_of_sequence
from solver.operators.unrolled import Values
from solver.sums.sample import Sample
from solver.sums.spellings import Candidate

ClosedFormSearch = Callable[[Ore, Values, Writer], Expr | None]  # a formula for the solution with these values

_INDEX = ex.symbol("k")
_WRITER = Writer(symbol=_INDEX, taken=frozenset({"n"}), ceiling=INDEX)


def binomial_transforms(closed_form: ClosedFormSearch, sample: Sample, effort: int) -> Iterator[Candidate]:
    if sample.first or sample.balanced is not sample or sample.operator.order <= budgets.TRANSFORMED_ORDER:
        return
    for c in QQ.rational_roots(sample.characteristic):
        values = _inverted(sample.values, c)
        operator = operator_of_sequence(values, 0, budgets.TRANSFORMED_ORDER, budgets.TRANSFORMED_DEGREE)
        if operator is not None and (inner := closed_form(operator, values, _WRITER)) is not None:
            body = ex.mul(power_of(ex.number(c), ex.sub(INDEX, _INDEX)), ex.call("binomial", INDEX, _INDEX), inner)
            yield Candidate(ex.call("Sum", body, ex.call("Tuple", _INDEX, ex.ZERO, INDEX)), 0)


def _inverted(values: Values, c: Rational) -> Values:
    """b, by the transform with -c."""
    return cache(lambda n: sum((values(k) * comb(n, k) * (-c) ** (n - k) for k in range(n + 1)), QQ.zero))
