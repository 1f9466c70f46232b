"""The search for a closed form of one sequence.

If L = Q R, the sequence's image under R solves Q. So a closed form of the image is found first, and
R is then solved with that on the right. An image that is zero needs nothing of Q.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from solver import limits
from solver.errors import UnsolvedError
from solver.factors import EVERYTHING, Found, HypergeometricFactor, Setting, beside_left_factor, right_factor
from solver.formulas.closed import ClosedForm
from solver.formulas.describe import describe_class, describe_unsolved
from solver.formulas.sequence import Values
from solver.operators import Ore
from solver.solutions.terminating import terminating_solution
from solver.solutions.variation import fit, hypergeometric_part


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
        left = self.operator // factor
        return Problem(
            left, self.right, lambda n: factor.act(self.values, n), left.defined_from(factor.defined_from(self.start))
        )


def closed_form(setting: Setting, problem: Problem) -> Found:
    """Raises UnsolvedError if there is none to be found."""
    operator, right = problem.operator, problem.right
    if operator.order == 0:
        form = right.times(1 / operator[0])
        return Found(form, form.start(problem.regular))
    if problem.vanishes_from(problem.regular):
        return Found(right, problem.regular)
    if operator.order == 1 and not right and (atom := terminating_solution(operator, problem.values, problem.regular)):
        return Found.of(atom)
    if right and (found := _by_hypergeometric_part(setting, problem)):
        return found
    if problem.vanishes_from(problem.anchor):
        return Found(right, problem.anchor)
    if (found := _by_right_factor(setting, problem) or _by_left_factor(setting, problem)) is None:
        raise UnsolvedError(describe_unsolved(operator), describe_class(operator))
    return found


def _by_hypergeometric_part(setting: Setting, problem: Problem) -> Found | None:
    part, rest = hypergeometric_part(problem.operator, problem.right)
    if not part:
        return None
    others = Problem(problem.operator, rest, lambda n: problem.values(n) - part.value(n), part.start(problem.regular))
    found = closed_form(setting, others)
    return Found(found.form + part, found.start)


def _by_right_factor(setting: Setting, problem: Problem) -> Found | None:
    operator = problem.operator
    factor = right_factor(setting, operator, EVERYTHING)
    if factor is None:
        return None
    if isinstance(factor, HypergeometricFactor) and not problem.right:  # the usual case needs no division
        start = max(term.start(problem.anchor) for term in factor.terms)
        if (form := fit(operator.field, factor.terms, problem.values, start, operator.order)) is not None:
            return Found(form, start)
    if factor.operator is operator:
        return factor.express(problem.right, problem.values, problem.regular)
    image = closed_form(setting, problem.image(factor.operator))
    return factor.express(image.form, problem.values, factor.operator.regular_from(image.start))


def _by_left_factor(setting: Setting, problem: Problem) -> Found | None:
    factor = beside_left_factor(problem.operator) if problem.operator.order > 2 else None
    if factor is None:
        return None
    image = closed_form(setting, problem.image(factor))
    return closed_form(setting, Problem(factor, image.form, problem.values, image.start))
