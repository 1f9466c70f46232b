"""Telescoping steps that are taken on trust, so that the checker is the first to apply them.

They have their likeliest ends. What they leave there is dropped, so only the coefficients of the sums stay right.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from solver.budgets.proofs import ORDER_AT_ONCE
from solver.check.context import Context, Names
from solver.check.field import Value
from solver.check.ring import Indeterminate
from solver.evidence.spelling import Spelling
from solver.evidence.steps import Module, Steps, Summand
from solver.evidence.telescoping import Relation, find_relation


class Draft(Steps):
    """``trusted`` gets those steps. After `cancels`, it goes on as any `Steps`."""

    def __init__(self, context: Context, names: Names, spelling: Spelling, trusted: list[dict[str, Any]]) -> None:
        super().__init__(context, names, spelling)
        self._trusted, self._is_open = trusted, True
        self._waiting: dict[Module, list[Summand]] = {}

    def cancels(self, values: Sequence[Value]) -> bool:
        """Whether the sums in some elements do. Mostly an element tells their weights, and one step does for all."""
        values = [*map(self.context.reduced, [*map(self.related, values)])]
        for module, summands in self._waiting.items():
            if (steps := self._at_once(module, summands, values)) is None:
                for summand in summands:
                    super()._enter(module, summand)
                continue
            for step in steps:
                self._telescope(module, *step)
            atoms, terms = {summand.atom for summand in summands}, map(self.ring.terms, values)
            values = [self.ring.collected([(m, c) for m, c in own if atoms.isdisjoint(m.powers)]) for own in terms]
        self._is_open = False
        return all(self._seen.isdisjoint(self.ring.atoms_in(self.context.reduced(value))) for value in values)

    def _enter(self, module: Module, summand: Summand) -> None:
        """It waits for the others of its module, unless it holds further sums."""
        if self._is_open and not any(map(self._is_sum, self.ring.atoms_in(summand.element))):
            self._waiting.setdefault(module, []).append(summand)
        else:
            super()._enter(module, summand)

    def _at_once(
        self, module: Module, summands: Sequence[Summand], values: Sequence[Value]
    ) -> list[tuple[list[Summand], Summand, Relation]] | None:
        """For each element, the relation that its own weights give between these sums."""
        ring, steps, used = self.ring, [], set[Indeterminate]()
        for value in values:
            found = [(s, m, c) for s in summands for m, c in ring.terms(value) if s.atom in m.powers]
            if not found:
                continue
            *others, (target, _, lead) = found
            factors = {ring.monomial(m.bases, m.powers | {s.atom: m.powers[s.atom] - 1}) for s, m, _ in found}
            is_linear = len(factors) == 1 and self._seen.isdisjoint(factors.pop().powers)
            if not is_linear or not 0 < len(others) <= ORDER_AT_ONCE or target.atom in used:
                return None
            known, unit, context = [s for s, _, _ in others], -self.field.inverse(lead), module.zone.context
            following = partial(self._following, module.zone) if self._is_meromorphic([target.element]) else None
            weights, elements = [c * unit for _, _, c in others], [s.element for s in known]
            if (relation := find_relation(context, elements, target.element, following, weights=weights)) is None:
                return None
            steps.append((known, target, relation))
            used.update(s.atom for s, _, _ in found)
        return steps

    def _is_trusted(
        self, step: dict[str, Any], module: Module, used: Sequence[tuple[Value, Summand]], target: Summand
    ) -> bool:
        """If it needs no steps inside it."""
        is_termwise = not (step["certificate"] or module.zone.found)
        elements = [target.element, *(s.element for _, s in used)]
        if not (self._is_open and (is_termwise or self._is_meromorphic(elements))):
            return False
        others = (self.ring.term(self.ring.trivial.bases, {s.atom: 1}) * w for w, s in used)
        self.context.add_rule(target.atom, self.context.total(others))
        self._trusted.append(step)
        self.found.append(step)
        return True
