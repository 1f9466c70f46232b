"""An irreducible operator of order 2 that is GT equivalent to an equation of the table (Cha 2011)."""

from __future__ import annotations

from solver.lazy import cached_property
from solver.operators.unrolled import Values
from solver.proofs.atoms.table import TableAtoms
from solver.search.engine import Search
from solver.search.goals import Goal, Solvable, Verdict
from solver.search.verdicts import RuledOut
from solver.table.express import Expression, pair_basis, pair_expression
from solver.table.matching.choice import best_expression, best_pair
from solver.table.matching.match import Match, Matcher


def attempt(search: Search, goal: Goal) -> Verdict:
    """An operator without a middle term is an interlacing, and has no term invariant to match."""
    operator = goal.operator
    return goal.solved_by(InTable(search.setting, operator)) if operator.order == 2 and operator[1] else RuledOut()


class InTable(TableAtoms, Solvable):
    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.setting.table, self.operator)

    @cached_property
    def pair(self) -> Match | None:  # type: ignore[override]
        return best_pair(self._matcher, self.setting.first, self.setting.writer)

    def expression(self, values: Values, start: int) -> Expression | None:
        return best_expression(self._matcher, values, start, self.setting.writer)

    def free_part(self, values: Values, start: int) -> Expression | None:
        """A pair of another family would double the functions in the formula, and the constants in its proof."""
        best, match = self.expression(values, start), self.pair
        if best is None or match is None or best.is_finite or best.instance.family is match.instance.family:
            return best
        instance, found = match.instance, match.transformation
        basis = pair_basis(instance, found, start)
        return pair_expression(instance, found, basis, found.pulled_back(values), self.setting.writer)
