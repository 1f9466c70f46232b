"""The search for a closed form of one sequence.

If L = Q R, the sequence's image under R solves Q. So a closed form of the image is found first, and
R is then solved with that on the right. An image that is zero needs nothing of Q.
"""

from __future__ import annotations

from solver.errors import UnsolvedError
from solver.factors import EVERYTHING, HypergeometricFactor, beside_left_factor, right_factor
from solver.formulas.describe import describe_class, describe_unsolved
from solver.generating import by_generating_function
from solver.problem import Found, Problem, Setting
from solver.solutions.terminating import terminating_solution
from solver.solutions.variation import fit, hypergeometric_part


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
    for method in (_by_right_factor, _by_left_factor, by_generating_function):
        if (found := method(setting, problem)) is not None:
            return found
    raise UnsolvedError(describe_unsolved(operator), describe_class(operator))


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
