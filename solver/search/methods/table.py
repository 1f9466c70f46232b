"""An irreducible operator of order 2 that is GT equivalent to an equation of the table (Cha 2011)."""

from __future__ import annotations

from contextlib import suppress

from solver.errors import LimitError
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.local.singularities import essential_singularities
from solver.operators.unrolled import Values
from solver.proofs.atoms.table import TableAtoms
from solver.search.engine import Search
from solver.search.goals import Goal, Solvable, Verdict
from solver.search.verdicts import RuledOut
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.table.express import Expression, pair_basis, pair_expression
from solver.table.matching.choice import best_expression, best_pair
from solver.table.matching.match import Match, Matcher


def attempt(search: Search, goal: Goal) -> Verdict:
    """An operator without a middle term is an interlacing, and has no term invariant to match."""
    operator = goal.operator
    if operator.order != 2 or not operator[1] or _is_hopeless(operator):
        return RuledOut()
    return goal.solved_by(InTable(search.setting, operator))


def _is_hopeless(operator: Ore) -> bool:
    """A reducible operator comes here only after a limit. It is not worth the field of irrational singular points."""
    with suppress(LimitError):
        if hypergeometric_basis(operator):
            return sum(s.prime.degree() - 1 for s in essential_singularities(operator)) > 1
    return False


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
