"""The search: each method in turn, until one finds the goal.

If L = Q R, the image of a solution under R solves Q. So Q is solved first, and then R with that answer on the right.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any, NamedTuple, cast

from solver.errors import LimitError
from solver.operators import Ore
from solver.proofs.setting import Setting
from solver.recurrences.problem import Found, Problem
from solver.search.goals import Goal, OneSequence, Solvable, Verdict
from solver.search.verdicts import RuledOut, Undecided
from solver.solutions.factoring.minimal import may_be_lowered, minimal_operator


class Method(NamedTuple):
    """``attempt(search, goal)`` answers with what it found, with `RuledOut` or with `Undecided`.

    A method that ``splits`` reduces the goal to smaller operators. Once the search has ended on one of those, no other
    such method is tried, as it would end on an equivalent operator.
    """

    attempt: Callable[[Search, Goal], Verdict]
    splits: bool = False


@dataclass(frozen=True)
class Search:
    setting: Setting
    methods: Sequence[Method]

    def solve(self, goal: Goal) -> Any:
        """`Found` or `Undecided` for one sequence; `Forms` for all solutions."""
        if goal.operator.order == 0:
            return goal.divided()
        stuck, kinds = None, []
        for method in self.methods:
            verdict = RuledOut() if stuck and method.splits else method.attempt(self, goal)
            if isinstance(verdict, RuledOut):
                kinds += [verdict.kind] if verdict.kind else []
            elif not isinstance(verdict, Undecided):
                return verdict
            elif verdict.remaining is not None:
                stuck = verdict
        return goal.given_up(stuck or Undecided(remaining=goal.operator, ruled_out=tuple(kinds)))

    def peel(self, goal: Goal, factor: Ore, known: Solvable | None = None) -> Verdict:
        """The answer through a right factor, whose solutions are known or else searched for."""
        if isinstance(image := self.solve(goal.image(factor)), Undecided):
            return image
        inner = goal.preimage(factor, image)
        preimage = self.solve(inner) if known is None else inner.solved_by(known)
        return preimage if isinstance(preimage, Undecided) else goal.joined(image, cast(Any, preimage))

    def sequence(self, problem: Problem) -> Found | Undecided:
        """`solve` from the sequence's least operator. It is computed only if it is likely lower, or all else fails."""
        goal = OneSequence(problem.operator, problem.right, problem.values, problem.start)
        if goal.operator.order < 3 or goal.right:
            return self.solve(goal)
        direct = list(takewhile(lambda method: not method.splits, self.methods))
        if isinstance(found := replace(self, methods=direct).solve(goal), Found):
            return found
        if may_be_lowered(goal.operator, goal.values, goal.anchor):
            return self.solve(_least(goal) or goal)
        found = self.solve(goal)
        return self.solve(least) if isinstance(found, Undecided) and (least := _least(goal)) else found


def _least(goal: OneSequence) -> OneSequence | None:
    with suppress(LimitError):
        operator, start = minimal_operator(goal.operator, goal.values, goal.regular)
        if operator.order < goal.operator.order:
            return OneSequence(operator, goal.right, goal.values, start)
    return None
