"""What a kind of equation gives: linear recurrences with their values, and the way back from their formulas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.algebra import QQ
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.numeric.compare import MpmathCheck
from solver.formulas.numeric.evaluator import sample_values
from solver.records import record
from solver.recurrences.equation import Equation


class Formula(NamedTuple):
    """It gives a sequence for n >= valid_from, under the conditions."""

    expr: Expr
    valid_from: int
    conditions: Sequence[Expr] = ()
    growth: Expr | None = None  # its dominant term, where the kind knows that


class Scale(NamedTuple):
    """The indices first base^k, for k = 0, 1, 2, ..."""

    first: Expr
    base: Expr

    def size(self, k: int) -> Expr:
        return ex.mul(self.first, ex.power(self.base, k))


@record(frozen=True)
class Reduced:
    """One sequence in terms of linear ones. `agrees` is a numerical check against the equations as they were given."""

    family: str
    steps: Sequence[str]  # the reduction, in words and formulas
    inner: Sequence[Equation]
    back: Callable[[Sequence[Formula]], Formula]
    agrees: Callable[[Formula], bool]
    recurrence: Equation | None = None  # the sequence's own, if it has a linear one
    scale: Scale | None = None  # if the formula holds only there
    constants: Sequence[Expr] = ()  # of the substitution, for the worked steps


def with_conditions(formula: Formula, conditions: Sequence[Expr]) -> Formula:
    return formula._replace(conditions=list(dict.fromkeys([*formula.conditions, *conditions])))


def agrees_past(terms: Callable[[int], Expr], last: int, distance: int) -> Callable[[Formula], bool]:
    """The check of one term, which lies so far past the last one that was used and past the formula's start."""
    return lambda formula: is_close(formula.expr, terms(n := max(last, formula.valid_from) + distance), n=n)


def is_close(one: Expr, other: Expr, /, **indices: int) -> bool:
    """Whether two expressions agree numerically, for generic parameters."""
    values = sample_values(one, other) | {name: QQ(k) for name, k in indices.items()}
    return MpmathCheck()(one, other, values)
