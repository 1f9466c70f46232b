"""A sequence as the solution of an exact equation, and a closed form that is found for it."""

from __future__ import annotations

from solver.budgets import stops
from solver.formulas.closed import ClosedForm, Named, Piece
from solver.formulas.term import Term
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.unrolled import Values
from solver.records import record


@record(eq=False)
class Problem:
    """A sequence with ``operator values = right`` at every n >= start."""

    operator: Ore
    right: ClosedForm
    values: Values
    start: int

    @cached_property
    def regular(self) -> int:
        """From here on, the sequence is fixed by as many consecutive values as the order."""
        return self.right.start(self.operator.regular_from(self.start))

    @cached_property
    def anchor(self) -> int:
        """From here on, that holds backwards too, but for zeros too far off to reach."""
        zeros = self.operator.field.roots_from(self.operator[0].num, self.regular)
        return max([self.regular, *(zero + 1 for zero in zeros if zero < self.regular + stops.DISTANCE)])

    def vanishes_from(self, start: int) -> bool:
        return not self.right and not any(self.values(start + i) for i in range(self.operator.order))


@record(eq=False)
class Found:
    """A closed form that has a sequence's values from ``start`` on."""

    form: ClosedForm
    start: int

    @staticmethod
    def of(atom: Named) -> Found:
        return Found(ClosedForm(atom.field, [Piece(Term.constant(atom.field), atom)]), atom.start)
