"""A sequence as the problems that closed forms solve: itself, or each of its sections if the equation is periodic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.algebra import QQ
from solver.proofs.derivation import ClosedDerivation, Derivation, Origin
from solver.proofs.sections import SectionDerivation
from solver.proofs.setting import Setting
from solver.recurrences.periodic import Periodic, Unsupported
from solver.recurrences.problem import Found, Problem
from solver.recurrences.sections import section_problems
from solver.table.index import Folders


class Problems:
    """``problems`` lists them, each with its setting."""

    def __init__(self, origin: Origin, folders: Folders) -> None:
        _, recurrence = origin.exact
        assert not isinstance(recurrence, Unsupported)
        self._terms = terms = origin.terms
        writer = origin.equation.writer(terms.first, *(() if origin.scope.field is QQ else origin.given.values()))
        writer.style = origin.style
        self.setting = setting = Setting(writer, folders)
        self.problems: list[tuple[Setting, Problem]] = []
        self._offsets: list[int] = []
        if not isinstance(recurrence, Periodic):
            problem = Problem(recurrence.operator, recurrence.right, terms, terms.regular)
            problem.regular = recurrence.right.start(terms.regular)  # the operator has no singularity further on
            self.problems.append((setting, problem))
            return
        for t, problem in section_problems(recurrence, terms):
            writer = setting.writer.section(len(recurrence.phases), t)
            self.problems.append((Setting(replace(writer, first=max(writer.first, 0)), folders), problem))
            self._offsets.append(t)

    def written(self, found: Sequence[Found]) -> Derivation:
        """The sequence's formula, from a closed form for each problem."""
        parts = [ClosedDerivation(*posed, answer) for posed, answer in zip(self.problems, found, strict=True)]
        if not self._offsets:
            return parts[0]
        return SectionDerivation(self.setting.writer, self._terms, list(zip(self._offsets, parts, strict=True)))
