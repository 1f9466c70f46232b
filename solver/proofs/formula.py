"""A formula that comes with no steps of its own: the kernel alone proves it."""

from __future__ import annotations

from solver.errors import InputError
from solver.formulas.conditions import conditions
from solver.formulas.constants import constant_expr
from solver.formulas.describe import describe_equation
from solver.formulas.expr import Expr
from solver.proofs.derivation import Derivation, Origin
from solver.recurrences.recurrence import Recurrence

GIVEN = "given"  # the family of a definition that comes back as it is


class FormulaDerivation(Derivation):
    method = "formula"

    def __init__(self, origin: Origin, formula: Expr, start: int, family: str) -> None:
        recurrence = origin.exact[1]
        if not isinstance(recurrence, Recurrence):
            raise InputError("the recurrence does not have rational coefficients")
        self._terms, self._operator = origin.terms, recurrence.operator
        self.origin, self.formula, self.start, self.family = origin, formula, start, family
        self.first, self.order, self.regular = self._terms.first, recurrence.order, self._terms.regular

    def term(self, n: int) -> Expr:
        return constant_expr(self._operator.field, self._terms(n))

    def holds(self) -> bool:
        return True

    def conditions(self) -> list[Expr]:
        return conditions([self.formula], self._operator, self.start)

    def describe(self) -> list[str]:
        return [
            f"equation: {describe_equation(self._operator)}",
            "proof: the formula satisfies the equation, by the definitions of its functions, and gives its first terms",
        ]
