"""The search for a closed form of one sequence.

It starts from the sequence's least operator. If that is a direct sum, each summand takes its share of the
sequence. If L = Q R, the sequence's image under R solves Q. So a closed form of the image is found first,
and R is then solved with that on the right. An image that is zero needs nothing of Q.
"""

from __future__ import annotations

from contextlib import suppress

from solver.errors import LimitError, UnsolvedError
from solver.formulas.closed import ClosedForm
from solver.formulas.describe import describe_class, describe_unsolved
from solver.proofs.atoms.coefficients import by_generating_function
from solver.recurrences.problem import Found, Problem, Setting
from solver.search.factors import EVERYTHING, InterlacingFactor, any_right_factor, right_factor, summands
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.solutions.classical.terminating import terminating_solution
from solver.solutions.classical.variation import fit, hypergeometric_part
from solver.solutions.factoring.decomposition import shares
from solver.solutions.factoring.minimal import may_be_lowered, minimal_operator


def closed_form(setting: Setting, problem: Problem) -> Found:
    """Raises UnsolvedError if there is none to be found."""
    if (factor := InterlacingFactor.of_binomial(setting, problem.operator)) is not None:
        return factor.express(problem.right, problem.values, problem.regular)
    if (found := _outright(problem)) is not None:
        return found
    if problem.operator.order < 3 or problem.right:
        return _by_factors(setting, problem)
    if may_be_lowered(problem.operator, problem.values, problem.anchor):
        return _by_factors(setting, _least(problem))
    try:
        return _by_factors(setting, problem)
    except UnsolvedError:
        if (least := _least(problem)) is problem:
            raise
    return _by_factors(setting, least)


def _least(problem: Problem) -> Problem:
    with suppress(LimitError):
        operator, start = minimal_operator(problem.operator, problem.values, problem.regular)
        if operator.order < problem.operator.order:
            return Problem(operator, problem.right, problem.values, start)
    return problem


def _outright(problem: Problem) -> Found | None:
    """The sequences that need no division of operators."""
    operator, right = problem.operator, problem.right
    if operator.order == 0:
        form = right.times(1 / operator[0])
        return Found(form, form.start(problem.regular))
    if right:
        return None
    if problem.vanishes_from(problem.regular):
        return Found(right, problem.regular)
    if operator.order == 1 and (atom := terminating_solution(operator, problem.values, problem.regular)):
        return Found.of(atom)
    if problem.vanishes_from(problem.anchor):
        return Found(right, problem.anchor)
    if not (terms := hypergeometric_basis(operator)):
        return None
    start = max(term.start(problem.anchor) for term in terms)
    fitted = fit(operator.field, terms, problem.values, start, operator.order)
    return None if fitted is None else Found(fitted, start)


def _solved(setting: Setting, problem: Problem) -> Found:
    return _outright(problem) or _by_factors(setting, problem)


def _by_factors(setting: Setting, problem: Problem) -> Found:
    if problem.operator.order == 0:
        return _solved(setting, problem)
    for method in (_by_hypergeometric_part, _by_summands, _by_right_factor, _by_any_factor, by_generating_function):
        try:
            found = method(setting, problem)
        except UnsolvedError:
            if (found := by_generating_function(setting, problem)) is None:
                raise
        if found is not None:
            return found
    from solver.search.reductions import by_reduction

    if (found := by_reduction(setting, problem, closed_form)) is not None:
        return found
    raise UnsolvedError(describe_unsolved(problem.operator), describe_class(problem.operator))


def _by_hypergeometric_part(setting: Setting, problem: Problem) -> Found | None:
    part, rest = hypergeometric_part(problem.operator, problem.right)
    if not part:
        return None
    others = Problem(problem.operator, rest, lambda n: problem.values(n) - part.value(n), part.start(problem.regular))
    found = _solved(setting, others)
    return Found(found.form + part, found.start)


def _by_summands(setting: Setting, problem: Problem) -> Found | None:
    operator = problem.operator
    parts = [operator] if problem.right else summands(operator)
    if len(parts) == 1:
        return None
    start, sequences = shares(operator, parts, problem.values, problem.anchor)
    found = [
        _solved(setting, Problem(part, problem.right, values, start))
        for part, values in zip(parts, sequences, strict=True)
    ]
    return Found(sum((f.form for f in found), ClosedForm(operator.field)), max(f.start for f in found))


def _by_right_factor(setting: Setting, problem: Problem) -> Found | None:
    factor = right_factor(setting, problem.operator, EVERYTHING)
    if factor is None:
        return None
    if factor.operator is problem.operator:
        return factor.express(problem.right, problem.values, problem.regular)
    image = _solved(setting, problem.image(factor.operator))
    return factor.express(image.form, problem.values, factor.operator.regular_from(image.start))


def _by_any_factor(setting: Setting, problem: Problem) -> Found | None:
    if (factor := any_right_factor(problem.operator)) is None:
        return None
    image = _solved(setting, problem.image(factor))
    return _solved(setting, Problem(factor, image.form, problem.values, image.start))
