"""The step in front of the main road: equations of other shapes are reduced, and their linear sequences solved."""

from __future__ import annotations

from typing import NamedTuple

from solver.definitions.shapes.kinds import reduced
from solver.definitions.shapes.reduction import Reduced
from solver.errors import LimitError, UnsolvedError
from solver.proofs.shaped import ShapedDerivation
from solver.recurrences.definition import Explicit
from solver.recurrences.relations import Relations
from solver.search.road import find_formula
from solver.search.verdicts import Undecided
from solver.table.index import Folders


class Shaped(NamedTuple):
    verdict: ShapedDerivation | Undecided
    reduction: Reduced | None = None


def find_shaped(source: Relations | Explicit, families: Folders) -> dict[str, Shaped]:
    """What was found for each sequence."""
    try:
        reductions = reduced(source)
    except (UnsolvedError, LimitError) as error:
        return dict.fromkeys(source.names if isinstance(source, Relations) else "a", Shaped(_undecided(error)))
    return {name: Shaped(_solved(source, name, one, families), one) for name, one in reductions.items()}


def _undecided(error: Exception) -> Undecided:
    return Undecided(
        f"stopped at a limit, so undecided: {error}" if isinstance(error, LimitError) else f"{error}; undecided"
    )


def _solved(source: Relations | Explicit, name: str, one: Reduced, families: Folders) -> ShapedDerivation | Undecided:
    inner = []
    for equation in one.inner:
        if isinstance(found := find_formula(equation, {}, families), Undecided):
            return found if one.recurrence else Undecided(f"it reduces to {equation}: {found.reason}")
        inner.append(found)
    try:
        proof = ShapedDerivation(source, name, one, inner)
        return (
            proof
            if one.agrees(proof.answer)
            else Undecided("a formula was found but did not pass its check; undecided")
        )
    except (UnsolvedError, LimitError) as error:
        return _undecided(error)
