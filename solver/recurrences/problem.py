"""What the search for a closed form passes around."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from solver import limits
from solver.formulas.closed import ClosedForm, Named, Piece
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.operators import Ore
from solver.operators.unrolled import Values
from solver.table.index import Folders, Table, open_table


@dataclass(frozen=True, eq=False)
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
        zeros = self.operator.field.integer_roots(self.operator[0].num)
        return max([self.regular, *(zero + 1 for zero in zeros if zero < self.regular + limits.DISTANCE)])

    def vanishes_from(self, start: int) -> bool:
        return not self.right and not any(self.values(start + i) for i in range(self.operator.order))

    def image(self, factor: Ore) -> Problem:
        """The problem of the sequence's image under a right factor of the operator."""
        left = self.operator.cofactor(factor)
        return Problem(
            left, self.right, lambda n: factor.act(self.values, n), left.defined_from(factor.defined_from(self.start))
        )


@dataclass(frozen=True, eq=False)
class Found:
    """A closed form that has a sequence's values from ``start`` on."""

    form: ClosedForm
    start: int

    @staticmethod
    def of(atom: Named) -> Found:
        return Found(ClosedForm(atom.field, [Piece(Term.constant(atom.field), atom)]), atom.start)


class Setting:
    """What a search needs beside the equation: where formulas should start, and the table."""

    def __init__(self, writer: Writer, folders: Folders = None) -> None:
        self.writer, self.folders = writer, folders
        self.first = max(writer.first, 0)

    @cached_property
    def table(self) -> Table:
        return open_table(self.folders)


# Finds a closed form, or raises UnsolvedError.
Search = Callable[[Setting, Problem], Found]
