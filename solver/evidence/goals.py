"""The evidence that a formula in n is zero: the period, the steps, and an annihilator for what is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

from solver.budgets import stops
from solver.check.context import Call, Context, Reciprocal
from solver.check.facts import Fact
from solver.check.field import ONE, Value
from solver.check.reader import Node
from solver.check.refusal import DEGREE, RejectedError, ResidueError, bounded, require
from solver.check.ring import Indeterminate
from solver.check.sequences import ByRecurrence
from solver.evidence.drafts import Draft
from solver.evidence.elimination import Echelon, denominator, primitive
from solver.evidence.identities import apply_identities
from solver.evidence.spelling import Spelling
from solver.evidence.steps import Steps

_RECIPROCALS = 3  # more than these do not cancel


def evidence_for(
    goal: Node, spelling_for: Callable[[int], Spelling], period: int, drafted: list[Any] | None = None
) -> dict[str, Any]:
    """For `check.induction.settled`, with a multiple of this period. ``drafted`` gets the steps of a `Draft`."""
    while True:
        try:
            return _on_classes(goal, spelling_for(period), drafted)
        except ResidueError as error:
            if error.level:
                raise
            period = bounded(period * error.period, DEGREE, "a period")


def _on_classes(goal: Node, spelling: Spelling, drafted: list[Any] | None) -> dict[str, Any]:
    context, period = Context(spelling.theory), spelling.period
    base = context.field.indices[0] * period
    names, annihilators = {"n": base}, {}
    steps = Steps(context, names, spelling) if drafted is None else Draft(context, names, spelling, drafted)
    values = [context.value(goal, {"n": base + residue}) for residue in range(period)]
    if drafted is not None and isinstance(steps, Draft):
        count, do_cancel = len(drafted), steps.cancels(values)
        if len(drafted) > count:  # if the sums cancel, so does the rest of a true formula
            require(do_cancel, "the sums of a formula do not cancel")
            values = []
    for residue, value in enumerate(values):
        if rest := remainder(steps, value):
            shifts = (context.value(goal, {"n": base + residue + period * j}) for j in range(1, stops.MODULE_RANK))
            weights = annihilator(steps, rest, shifts)
            moved = (context.field.composed(w, 0, context.field.indices[0] - ONE * residue / period) for w in weights)
            annihilators[str(residue)] = [*map(spelling.value, moved)]
    evidence = {"period": period if period > 1 else None, "steps": steps.found, "annihilators": annihilators}
    return {key: value for key, value in evidence.items() if value}


def remainder(steps: Steps, value: Value) -> Value:
    context = steps.context
    if not context.is_zero(value) and not context.is_zero(value := steps.related(value)):
        apply_identities(steps, [value])
    return ONE * 0 if context.is_zero(value) else context.remainder(value)


def _is_opaque(context: Context, atom: Indeterminate) -> bool:
    """Whether it is independent of all its shifts, as log(n) is: it is a call, and no recurrence gives it.

    Nor does that of a polynomial family, if another argument than the degree moves with the only index.
    """
    if type(atom.source) is not Call:
        return False
    function = context.theory.functions.get(atom.source.formula.head)
    if context.depth == 1 and type(function) is Fact and function.is_discrete and not function.in_order:
        others = (value for name, value in atom.source.names.items() if name != "m")
        if any(map(context.field.moves, others)):
            return True
    is_of_lemma = atom.source.formula.head == "a"
    return not (is_of_lemma or type(function) is ByRecurrence or (type(function) is Fact and function.recurrence))


def annihilator(steps: Steps, first: Value, shifts: Iterable[Value], spare: int = 1) -> list[Value]:
    """The first linear relation between an element and its shifts. None of them holds the index of the spare level."""
    ring = steps.ring
    echelon, seen = Echelon(ring, ring.field.room + spare, stops.MODULE_RANK, 4 * stops.MODULE_RANK), set()
    for j, value in enumerate(chain([first], (remainder(steps, shift) for shift in shifts))):
        is_opaque = any(_is_opaque(steps.context, atom) for atom in ring.atoms_in(value))
        require(not is_opaque, "no recurrence is known for a part of a formula")
        seen |= {m for m, _ in ring.terms(value)}
        bounded(len(seen), stops.MODULE_RANK, "the number of independent terms")
        reciprocals = {atom for m in seen for atom in m.powers if type(atom.source) is Reciprocal}
        require(len(reciprocals) <= _RECIPROCALS, "each shift of a formula divides by another sum")
        scale = denominator(ring.field, (c for _, c in ring.terms(value)))
        if (found := echelon.enter(echelon.row(value, scale), j, scale)) is not None:
            return primitive(ring.field, [found.get(i, ONE * 0) for i in range(j + 1)])
    raise RejectedError("no recurrence was found for what is left of a formula")


def constant_steps(context: Context, spelling: Spelling, gaps: Iterable[Value]) -> list[dict[str, Any]]:
    """The steps which show that some constants are zero."""
    steps = Steps(context, {}, spelling)
    apply_identities(steps, [steps.related(gap) for gap in gaps if not context.is_zero(gap)])
    return steps.found
