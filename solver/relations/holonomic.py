"""A sequence by its least operator, and by its *core*: the least equation with hypergeometric terms on the right.

The sums of terms among the shifts of a sequence come from the left factors of order 1 of its operator, and so from the
hypergeometric solutions of the adjoint. Terms lie over the field of the input: Fibonacci's numbers are no sum of them.
"""

from __future__ import annotations

from typing import cast

from solver.algebra import QQ, Field
from solver.budgets.relations import FITTED_DEGREE, FITTED_ORDER
from solver.definitions.least import by_guessing
from solver.errors import UnsolvedError
from solver.formulas.closed import ClosedForm
from solver.formulas.term import Term
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.closure import section
from solver.operators.fitting import operator_of_sequence
from solver.operators.unrolled import Values
from solver.proofs.derivation import Origin
from solver.recurrences.periodic import Unsupported
from solver.recurrences.problem import Problem
from solver.recurrences.recurrence import Recurrence
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.solutions.classical.variation import annihilator, fit
from solver.solutions.factoring.minimal import minimal_operator
from solver.solutions.factoring.right_factors import adjoint_cofactor, factorization


def term_solutions(operator: Ore) -> list[Term]:
    """A basis of the hypergeometric solutions over the operator's own field."""
    return [term for term in hypergeometric_basis(operator) if term.field == operator.field] if operator.order else []


class Holonomic:
    """A sequence from the index ``first`` on, which the operator annihilates from ``start`` on."""

    def __init__(self, operator: Ore, values: Values, first: int, start: int) -> None:
        self.operator, self.values, self.first, self.start = operator, values, first, start
        self.field: Field = operator.field
        self._sections: dict[int, list[Holonomic]] = {1: [self]}

    @cached_property
    def least(self) -> Problem:
        """The homogeneous equation of least order."""
        given = Problem(self.operator, ClosedForm(self.field), self.values, self.start)
        given = (self.operator.order > 2 and by_guessing(given)) or given
        operator, start = minimal_operator(given.operator, self.values, given.regular)
        return Problem(operator, given.right, self.values, start)

    @cached_property
    def core(self) -> Problem:
        """Its order is 0 if the sequence is a sum of hypergeometric terms."""
        least, field = self.least, self.field
        adjoint = least.operator.adjoint()
        if len(self._least_factors) == 1 < adjoint.order or not (duals := term_solutions(adjoint)):
            return least
        operator = adjoint_cofactor(adjoint, annihilator(field, duals)).primitive()
        left = least.operator // operator
        basis = term_solutions(left)
        start = left.reversible_from(max(term.nonzero_from(least.start) for term in basis))
        right = fit(field, basis, lambda n: operator.act(self.values, n), start, left.order)
        return Problem(operator, cast(ClosedForm, right), self.values, start)

    @property
    def is_elementary(self) -> bool:
        return not self.core.operator.order

    @property
    def essence(self) -> Problem:
        """The equation that a relation transforms."""
        return self.least if self.is_elementary else self.core

    @cached_property
    def _least_factors(self) -> list[Ore]:
        return factorization(self.least.operator)

    @cached_property
    def factors(self) -> list[Ore]:
        """The irreducible ones of the essence."""
        return self._least_factors if self.essence is self.least else factorization(self.core.operator)

    def sections(self, step: int) -> list[Holonomic]:
        """The sequences at step n + j, for 0 <= j < step."""
        if step not in self._sections:
            self._sections[step] = [self._section(step, j) for j in range(step)]
        return self._sections[step]

    def _section(self, step: int, j: int) -> Holonomic:
        least = self.least.operator
        operator = section(least, step, j).primitive() if least.order else least
        first, start = (-((j - n) // step) for n in (self.first, least.reversible_from(self.least.start)))
        return Holonomic(operator, lambda n: self.values(step * n + j), first, start)


class Stated(Holonomic):
    """The sequence of an equation and its values. Raises UnsolvedError if no operator is known for it.

    That of a periodic equation, or of one with sums on the right, is only fitted to its terms.
    """

    def __init__(self, origin: Origin) -> None:
        recurrence, field = origin.exact[1], origin.scope.field
        if isinstance(recurrence, Unsupported):
            raise UnsolvedError(f"{recurrence.part} is no rational function and no sum of hypergeometric terms")
        self.origin, self.is_fitted, terms = origin, False, origin.terms
        operator, start = None, terms.regular
        if isinstance(recurrence, Recurrence) and not any(recurrence.right.atoms()):
            operator, right = recurrence.operator, recurrence.right
            if right:
                left = annihilator(field, [piece.term for piece in right.pieces]).primitive()
                operator, start = left * operator, right.start(start)
        elif field is QQ:
            operator, self.is_fitted = operator_of_sequence(terms, start, FITTED_ORDER, FITTED_DEGREE), True
        if operator is None:
            raise UnsolvedError("no homogeneous recurrence with polynomial coefficients was found")
        super().__init__(operator, terms, terms.first, start)
