"""The sequences that need no division of operators: zero from some index on, or a sum of hypergeometric terms."""

from __future__ import annotations

from solver.formulas.closed import ClosedForm
from solver.recurrences.problem import Found
from solver.search.engine import Search
from solver.search.goals import Goal, OneSequence, Verdict
from solver.search.verdicts import RuledOut
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.solutions.classical.terminating import terminating_solution
from solver.solutions.classical.variation import fit


def attempt(search: Search, goal: Goal) -> Verdict:
    if not isinstance(goal, OneSequence) or goal.right:
        return RuledOut()
    operator, zero = goal.operator, goal.right
    if goal.vanishes_from(goal.regular):
        return Found(zero, goal.regular)
    if operator.order == 1 and (atom := terminating_solution(operator, goal.values, goal.regular)):
        return Found.of(atom)
    if goal.vanishes_from(goal.anchor):
        return Found(zero, goal.anchor)
    if not (terms := hypergeometric_basis(operator)):
        return RuledOut()
    start = max(term.start(goal.anchor) for term in terms)
    if operator.order == 1 and (unit := terms[0].value(start)):
        return Found(ClosedForm.of(operator.field, [terms[0] * (goal.values(start) / unit)]), start)
    fitted = fit(operator.field, terms, goal.values, start, operator.order)
    return RuledOut() if fitted is None else Found(fitted, start)
