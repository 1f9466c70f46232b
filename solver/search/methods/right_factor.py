"""Any right factor of an operator without hypergeometric solutions.

If there are first-order left factors, it is what is left when they are all taken off.
"""

from __future__ import annotations

from solver.budgets.methods import REFACTORED_ORDER
from solver.operators import Ore
from solver.search.engine import Search
from solver.search.goals import Goal, Verdict
from solver.search.verdicts import RuledOut
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.solutions.classical.variation import annihilator
from solver.solutions.factoring.right_factors import adjoint_cofactor, may_factor, right_factor


def attempt(search: Search, goal: Goal) -> Verdict:
    operator = goal.operator
    if operator.order < 3 or (operator.order <= REFACTORED_ORDER and not may_factor(operator)):
        return RuledOut()
    adjoint = operator.adjoint()
    if terms := hypergeometric_basis(adjoint):
        factor: Ore | None = adjoint_cofactor(adjoint, annihilator(operator.field, terms))
    else:
        factor = right_factor(operator) if operator.order > 3 else None
    return RuledOut() if factor is None else search.peel(goal, factor.primitive())
