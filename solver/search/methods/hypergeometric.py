"""The right factor that has all the hypergeometric solutions. With a right side, it gives sums of them."""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import subfields
from solver.formulas.closed import ClosedForm
from solver.formulas.term import Term
from solver.operators import Ore
from solver.operators.ring import remembered
from solver.records import record
from solver.recurrences.problem import Found, Problem
from solver.search.engine import Search
from solver.search.goals import Goal, Solvable, Verdict
from solver.search.verdicts import RuledOut
from solver.solutions.classical.hypergeometric import dimension, hypergeometric_basis
from solver.solutions.classical.variation import annihilator, fit, particular_solution


def attempt(search: Search, goal: Goal) -> Verdict:
    if not (terms := hypergeometric_basis(goal.operator)):
        return RuledOut("hypergeometric")
    factor = hypergeometric_factor(goal.operator)
    return search.peel(goal, factor, _HypergeometricBasis(factor, terms, search.setting.first))


@remembered
def hypergeometric_factor(operator: Ore) -> Ore:
    terms = hypergeometric_basis(operator)
    whole = dimension(terms, operator.field) == operator.order
    return operator.monic() if whole else annihilator(operator.field, terms)


@record(frozen=True)
class _HypergeometricBasis(Solvable):
    operator: Ore
    terms: Sequence[Term]
    first: int

    def basis(self) -> list[ClosedForm]:
        field = self.operator.field
        return [ClosedForm.of(field, [t * unit]) for t in self.terms for unit in subfields.basis(t.field, field)]

    def particular(self, right: ClosedForm) -> ClosedForm:
        return particular_solution(self.operator, self.terms, right, self.first)

    def express(self, problem: Problem) -> Found:
        operator, particular = self.operator, self.particular(problem.right)
        start = particular.start(max(term.start(problem.regular) for term in self.terms))
        form = fit(operator.field, self.terms, lambda n: problem.values(n) - particular.value(n), start, operator.order)
        assert form is not None
        return Found(form + particular, start)
