"""An irreducible operator of order 2 that is GT equivalent to an equation of the table (Cha 2011)."""

from __future__ import annotations

from functools import cached_property

from solver.operators.unrolled import Values
from solver.proofs.atoms.table import TableAtoms
from solver.search.engine import Search
from solver.search.goals import Goal, Solvable, Verdict
from solver.search.verdicts import RuledOut
from solver.table.express import Expression
from solver.table.matching.choice import best_expression, best_pair
from solver.table.matching.match import Match, Matcher


def attempt(search: Search, goal: Goal) -> Verdict:
    return goal.solved_by(InTable(search.setting, goal.operator)) if goal.operator.order == 2 else RuledOut()


class InTable(TableAtoms, Solvable):
    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.setting.table, self.operator)

    @cached_property
    def pair(self) -> Match | None:  # type: ignore[override]
        return best_pair(self._matcher, self.setting.first, self.setting.writer)

    def expression(self, values: Values, start: int) -> Expression | None:
        return best_expression(self._matcher, values, start, self.setting.writer)
