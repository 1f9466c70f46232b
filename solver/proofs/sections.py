"""The derivation of a sequence with a periodic equation, from those of its sections a(m x + t)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import cast

from solver.formulas import expr as ex
from solver.formulas.conditions import conditions
from solver.formulas.constants import constant_expr
from solver.formulas.expr import Expr
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.forms import write_interlacing
from solver.proofs.derivation import ClosedDerivation, Derivation
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Periodic
from solver.recurrences.terms import Terms


class SectionDerivation(Derivation):
    """A closed form for each section."""

    family = "liouvillian"

    def __init__(self, writer: Writer, terms: Terms, parts: Sequence[tuple[int, ClosedDerivation]]) -> None:
        self.terms, self.first, self.order, self.parts = terms, terms.first, terms.recurrence.order, parts
        period, self.regular = len(parts), terms.regular
        self.found = [found for _, part in self.parts for found in part.found]
        self.start = max(terms.regular, *(period * (part.start - 1) + t + 1 for t, part in self.parts))
        self.formula = write_interlacing(writer, [part.formula for _, part in self.parts])
        self.table_proof = next((part.table_proof for _, part in self.parts if part.table_proof), None)
        if self.table_proof is not None:
            self.family = self.table_proof.family

    @property
    def equation(self) -> Equation:
        """With each coefficient given by residue classes, on which it is a rational function."""
        phases = cast(Periodic, self.terms.recurrence).phases
        period = ex.number(len(phases))

        def by_cases(parts: Iterable[Expr]) -> Expr:
            at, residue = {INDEX: ex.call("floor", ex.div(INDEX, period))}, ex.call("Mod", INDEX, period)
            cases = ((ex.substitute(e, at), ex.call("Eq", residue, ex.number(j))) for j, e in enumerate(parts))
            return ex.call("Piecewise", *(ex.call("Tuple", *case) for case in cases))

        coefficients = {
            k: by_cases(p.equation.coefficients[k] for p in phases) for k in phases[0].equation.coefficients
        }
        return Equation(coefficients, by_cases(p.equation.right for p in phases))

    def term(self, n: int) -> Expr:
        return constant_expr(self.terms.recurrence.field, self.terms(n))

    def holds(self) -> bool:
        return all(part.holds() for _, part in self.parts)

    def conditions(self) -> list[Expr]:
        return [*conditions([self.formula], None, self.start), *self.assumed]

    def describe(self) -> list[str]:
        period = len(self.parts)
        return [
            line
            for t, part in self.parts
            for line in (f"the section a({period}*n + {t}):", *(f"  {s}" for s in part.describe()))
        ]
