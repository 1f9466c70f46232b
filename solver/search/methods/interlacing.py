"""A right factor that is gauge equivalent to τ^m - φ. Its solutions interlace m hypergeometric sequences."""

from __future__ import annotations

from functools import partial

from solver.algebra import Fraction, subfields
from solver.budgets import stops
from solver.budgets.methods import LONG_INTERLACING
from solver.errors import LimitError
from solver.formulas.closed import ClosedForm
from solver.formulas.constants import generator_expr
from solver.formulas.lifting.scope import NewConstantError
from solver.operators import Ore
from solver.operators.unrolled import Unrolled
from solver.proofs.atoms.table import interlacing_atom
from solver.proofs.setting import Setting
from solver.records import record
from solver.recurrences.problem import Found, Problem
from solver.search.engine import Search
from solver.search.goals import Goal, Solvable, Verdict
from solver.search.verdicts import RuledOut
from solver.solutions.classical.liouvillian import interlacing_factor
from solver.solutions.factoring.right_factors import check_order
from solver.solutions.gauge import GTMap


def attempt(search: Search, goal: Goal) -> Verdict:
    operator = goal.operator
    if (found := interlacing_factor(operator)) is None:
        return RuledOut("Liouvillian")
    if found.target.order == operator.order:
        return goal.solved_by(_Interlacing(search.setting, operator, found))
    coefficients = [subfields.narrow_fraction(c, operator.field) for c in found.target.coefficients]
    if any(c is None for c in coefficients):
        step = subfields.steps(found.field, operator.field)[0]
        if any(step.modulus.coeffs()[1:-1]):
            raise LimitError("a factor needs a field without radicals")
        raise NewConstantError(generator_expr(step))
    factor = Ore(operator.field, [c for c in coefficients if c is not None])
    return search.peel(goal, factor, _Interlacing(search.setting, factor, found))


def two_terms(search: Search, goal: Goal) -> Verdict:
    """The operator itself, if it has only two terms and an order at which a search is slow."""
    operator = goal.operator
    field, order = operator.field, operator.order
    if order <= LONG_INTERLACING or any(operator.coefficients[1:-1]):
        return RuledOut()
    if order <= stops.SEARCH_ORDER and all(p.degree() < 1 for p in operator.polys):
        return RuledOut()
    found = GTMap(operator.monic(), operator, Fraction.constant(field, 1), Ore.power(field, 0))
    return goal.solved_by(_Interlacing(search.setting, operator, found))


@record(frozen=True)
class _Interlacing(Solvable):
    setting: Setting
    operator: Ore
    found: GTMap

    def express(self, problem: Problem) -> Found:
        return interlacing_atom(self.setting, self.found, problem)

    def basis(self) -> list[ClosedForm]:
        found, operator = self.found, self.operator
        check_order(operator)  # each of the m solutions has m cases
        start, order = found.regular_from(operator.regular_from(self.setting.first)), operator.order
        units = ([found.field(int((start + i) % order == j)) for i in range(order)] for j in range(order))
        images = (partial(found.gauge.act, Unrolled(found.source, start, unit)) for unit in units)
        return [self.express(Problem(operator, ClosedForm(operator.field), y, start)).form for y in images]

    def particular(self, right: ClosedForm) -> ClosedForm:
        operator = self.operator
        start = right.start(operator.regular_from(self.setting.first))
        values = Unrolled(operator, start, [operator.field.zero] * operator.order, right.value)
        return self.express(Problem(operator, right, values, start)).form
