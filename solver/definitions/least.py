"""Lowering the order of a proved recurrence.

A recurrence of lower order is guessed from terms modulo a prime, up to a degree a little above that of the known one.
It counts only when it has been proved.
"""

from __future__ import annotations

from contextlib import suppress

from solver.algebra import QQ
from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets.guessing import EXTRA_DEGREE, PROVED_LEAST_DEGREE, PROVED_LEAST_ORDER
from solver.errors import LimitError
from solver.operators import Ore
from solver.operators.fitting import operator_of_sequence
from solver.recurrences.problem import Problem
from solver.solutions.factoring.minimal import minimal_operator


def lowered(problem: Problem) -> Problem:
    """The same sequence by the operator of least order that is found."""
    operator, values, start = problem.operator, problem.values, problem.anchor
    if operator.order and not any(values(start + i) for i in range(operator.order)):
        return Problem(Ore.power(operator.field, 0), problem.right, values, start)
    problem = by_guessing(problem) or problem
    is_small = 1 < problem.operator.order <= PROVED_LEAST_ORDER and _degree(problem.operator) <= PROVED_LEAST_DEGREE
    return (is_small and by_factoring(problem)) or problem


def by_guessing(problem: Problem) -> Problem | None:
    """None, which proves nothing, if no operator of lower order fits."""
    operator, values, start = problem.operator, problem.values, problem.anchor
    if operator.field is not QQ:
        return None
    if (guess := operator_of_sequence(values, start, operator.order - 1, _degree(operator))) is None:
        return None
    if not _divides_at_a_point(guess, operator):
        return None
    left, rest = divmod(operator, guess)
    start = left.regular_from(start)
    if rest or any(guess.act(values, start + i) for i in range(left.order)):
        return None
    return Problem(guess, problem.right, values, guess.annihilates_from(values, start, problem.regular))


def _divides_at_a_point(factor: Ore, operator: Ore) -> bool:
    """A guess may be a multiple of the least operator, of lower degree. A division that fails swells beyond bounds."""
    x = QQ(factor.regular_from(0))
    rest = [p(x) for p in operator.polys]
    for k in reversed(range(operator.order - factor.order + 1)):
        *row, lead = (p(x + k) for p in factor.polys)
        top = rest.pop() / lead
        rest[k:] = [c - top * d for c, d in zip(rest[k:], row, strict=True)]
    return not any(rest)


def by_factoring(problem: Problem) -> Problem | None:
    """None if the operator is least, or too large to factor."""
    with suppress(LimitError), budget(stops.WORK // 2):
        least, start = minimal_operator(problem.operator, problem.values, problem.regular)
        if least.order < problem.operator.order:
            return Problem(least, problem.right, problem.values, start)
    return None


def _degree(operator: Ore) -> int:
    return max(p.degree() for p in operator.polys) + operator.order + EXTRA_DEGREE
