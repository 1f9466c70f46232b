"""The search: each method in turn, until one finds the goal.

If L = Q R, the image of a solution under R solves Q. So Q is solved first, and then R with that answer on the right.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple, cast

from solver.algebra import QQ
from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets.methods import REFACTORED_ORDER
from solver.definitions.least import by_factoring, by_guessing
from solver.errors import LimitError
from solver.operators import Ore
from solver.proofs.setting import Setting
from solver.records import record
from solver.recurrences.problem import Found, Problem
from solver.search.goals import Goal, OneSequence, Solvable, Verdict
from solver.search.verdicts import RuledOut, Undecided
from solver.solutions.factoring.right_factors import may_factor


class Method(NamedTuple):
    """``attempt(search, goal)`` answers with what it found, with `RuledOut` or with `Undecided`.

    A method that ``splits`` reduces the goal to smaller operators. Once the search has ended on one of those, no other
    such method is tried, as it would end on an equivalent operator.
    """

    attempt: Callable[[Search, Goal], Verdict]
    splits: bool = False


@record(frozen=True)
class Search:
    setting: Setting
    methods: Sequence[Method]

    def solve(self, goal: Goal, methods: Sequence[Method] | None = None) -> Any:
        """`Found` or `Undecided` for one sequence; `Forms` for all solutions. It may be by some methods only."""
        if goal.operator.order == 0:
            return goal.divided()
        stuck, limit, kinds = None, None, []
        for method in self.methods if methods is None else methods:
            try:
                with budget(stops.WORK):
                    verdict = RuledOut() if (stuck or limit) and method.splits else method.attempt(self, goal)
            except LimitError as error:
                limit, verdict = limit or error, Undecided()
            if isinstance(verdict, RuledOut):
                kinds += [verdict.kind] if verdict.kind else []
            elif not isinstance(verdict, Undecided):
                return verdict
            elif verdict.remaining is not None:
                stuck = verdict
        if limit is not None:
            raise limit
        return goal.given_up(stuck or Undecided(remaining=goal.operator, ruled_out=tuple(kinds)))

    def peel(self, goal: Goal, factor: Ore, known: Solvable | None = None) -> Verdict:
        """The answer through a right factor, whose solutions are known or else searched for."""
        if isinstance(image := self.solve(goal.image(factor)), Undecided):
            return image
        inner = goal.preimage(factor, image)
        preimage = self.solve(inner) if known is None else inner.solved_by(known)
        return preimage if isinstance(preimage, Undecided) else goal.joined(image, cast(Any, preimage))

    def sequence(self, problem: Problem) -> Found | Undecided:
        """`solve` from the sequence's least operator. That is guessed, and sought by factoring if all else fails."""
        goal = OneSequence.of(problem)
        solve: Callable[..., Found | Undecided] = self.solve
        if goal.operator.order < 3 or goal.right:
            return solve(goal)
        direct = list(takewhile(lambda method: not method.splits, self.methods))
        if isinstance(found := solve(goal, direct), Found):
            return found
        with budget(stops.LOWERING_WORK):
            is_least = goal.operator.order <= REFACTORED_ORDER and not may_factor(goal.operator)
            least = None if is_least else by_guessing(goal) if goal.operator.field is QQ else by_factoring(goal)
        found = solve(OneSequence.of(least)) if least else solve(goal, self.methods[len(direct) :])
        if (
            isinstance(found, Undecided)
            and not least
            and goal.operator.order <= REFACTORED_ORDER
            and (least := by_factoring(goal))
        ):
            return solve(OneSequence.of(least))
        return found
