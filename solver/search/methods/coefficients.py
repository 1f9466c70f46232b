"""Sequences of order 3 and up that come from the coefficients of a generating function.

That is exp(Q(u)) Π P_i(u)^b_i, or exp(u) times a hypergeometric series in a power of u.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from solver.budgets.methods import COMPARED_MAPS, DEEPEST_SUM
from solver.formulas.closed import Named
from solver.formulas.cost import cost
from solver.formulas.term import Term
from solver.operators import Ore
from solver.operators.local.singularities import singularities
from solver.proofs.atoms.coefficients import CoefficientProof
from solver.recurrences.problem import Found, Problem
from solver.search.engine import Search
from solver.search.goals import Goal, OneSequence, Verdict
from solver.search.verdicts import RuledOut, Undecided
from solver.solutions.coefficients.binomial_sums import BinomialSum, placed_sums, sum_classes
from solver.solutions.coefficients.finite_sums import depth
from solver.solutions.coefficients.hyperexponential import Hyperexponential, generating_function, representatives
from solver.solutions.gauge import GTMap, gt_transformation, term_transformation

_Match = tuple[Hyperexponential | BinomialSum, int, GTMap]  # with the offset of the index


def attempt(search: Search, goal: Goal) -> Verdict:
    """Only a sequence that is the image of the coefficients themselves has such a formula."""
    if not isinstance(goal, OneSequence) or goal.right or goal.operator.order < 3:
        return RuledOut()
    operator, writer, one = goal.operator, search.setting.writer, Term.constant(goal.operator.field)
    for matches in chain(_products_of_powers(operator), _binomial_sums(operator)):
        if answers := [answer for match in matches if (answer := _fitted(goal, *match))]:
            start = min(answer.start for answer in answers)
            best, *rivals = earliest = [answer for answer in answers if answer.start == start]
            best = min(earliest, key=lambda answer: cost(answer.write(writer, one))) if rivals else best
            return Found.of(Named(operator, goal.right, best.start, goal.values, best.write, best))
    return Undecided()


def _products_of_powers(operator: Ore) -> Iterator[list[_Match]]:
    """The matches with no gauge map, or else a few others. The offset puts y's start on a singular index."""
    if (f := generating_function(operator)) is None:
        return
    integers = singularities(operator)[str(operator.field.x + 1)]  # position k is the index k - 1
    offsets = [1 - k - operator.order for k in sorted(integers.leading, key=abs)] or [-k for k in integers.trailing]
    shallow = [g for g in representatives(f) if depth(g) <= DEEPEST_SUM]
    bases = [(g, k, g.operator.shifted(k)) for k in offsets for g in shallow if g.operator.order == operator.order]
    matches: list[_Match] = [(g, k, found) for g, k, base in bases if (found := term_transformation(base, operator))]
    for g, k, base in () if matches else islice(bases, COMPARED_MAPS):
        if (found := gt_transformation(base, operator, extend=False)) is None:
            return
        matches.append((g, k, found))
    yield matches


def _binomial_sums(operator: Ore) -> Iterator[list[_Match]]:
    """The matches with no gauge map; then, for each class of parameters that matches, one at each of a few offsets."""
    yield [
        (g, k, found)
        for g, k in placed_sums(operator)
        if (found := term_transformation(g.operator.shifted(k), operator))
    ]
    for g in sum_classes(operator):
        matches: list[_Match] = []
        for k in (0, -1, 1):
            if (found := gt_transformation(g.operator.shifted(k), operator, extend=False)) is None:
                break
            matches.append((g, k, found))
        yield matches


def _fitted(problem: Problem, g: Hyperexponential | BinomialSum, offset: int, found: GTMap) -> CoefficientProof | None:
    h = Term.from_ratio(found.ratio)
    start = h.nonzero_from(found.regular_from(max(problem.regular, -offset)))
    unit = CoefficientProof(g, offset, found, h, start)
    indices = range(start, start + problem.operator.order)
    n = next((n for n in indices if unit.value(n)), None)
    if n is None or not problem.values(n):
        return None
    scale = problem.values(n) / unit.value(n)
    is_multiple = all(unit.value(k) * scale == problem.values(k) for k in indices if k != n)
    return replace(unit, term=h * scale) if is_multiple else None
