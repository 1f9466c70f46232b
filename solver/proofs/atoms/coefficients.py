"""Sequences of order 3 and up that come from the coefficients of a generating function.

That is exp(Q(u)) Π P_i(u)^b_i, or exp(u) times a hypergeometric series in a power of u.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from solver.algebra import Element
from solver.formulas import expr as ex
from solver.formulas.closed import Named
from solver.formulas.describe import describe_equation, describe_transformation
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import length
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write_image
from solver.formulas.writing.terms import write_term
from solver.operators import Ore
from solver.operators.local.singularities import singularities
from solver.recurrences.problem import Found, Problem, Setting
from solver.solutions.coefficients.binomial_sums import BinomialSum, placed_sums, sum_classes
from solver.solutions.coefficients.finite_sums import coefficient
from solver.solutions.coefficients.hyperexponential import Hyperexponential, generating_function, representatives
from solver.solutions.gauge import GTMap, gt_transformation, term_transformation

_SEARCHES = 3  # gauge maps that are compared


@dataclass(frozen=True, eq=False)
class CoefficientProof:
    """The sequence is gauge(term(x) y(x + offset)) from ``start`` on, for the coefficients y of f."""

    f: Hyperexponential | BinomialSum
    offset: int
    found: GTMap
    term: Term
    start: int
    problem: Problem

    @property
    def family(self) -> str:
        return "binomial-sum" if isinstance(self.f, BinomialSum) else "generating-function"

    def value(self, n: int) -> Element:
        return self.found.gauge.act(lambda k: self.term.value(k) * self.f.values(k + self.offset), n)

    def holds(self) -> bool:
        found, indices = self.found, range(self.start, self.start + self.found.target.order)
        return (
            found.source == self.f.operator.shifted(self.offset)
            and self.term.ratio() == found.ratio
            and found.holds()
            and all(self.value(n) == self.problem.values(n) for n in indices)
        )

    def assumptions(self) -> list[Expr]:
        return []

    def describe(self) -> list[str]:
        return [
            f"equation: {describe_equation(self.found.target)}",
            f"match: {self.f.describe(Writer().shifted(self.offset))}",
            *describe_transformation(self.found.source, self.found.ratio, self.found.gauge),
        ]

    def write(self, writer: Writer, factor: Term) -> Expr:
        inside = factor.field == self.term.field
        images = [
            self.term.shift(i) * g * (factor if inside else 1) for i, g in enumerate(self.found.gauge.coefficients)
        ]
        written = write_image(writer, images, lambda i: self._function(writer.shifted(self.offset + i)))
        return ex.mul(*written, ex.ONE if inside else write_term(writer, factor))

    def _function(self, writer: Writer) -> Expr:
        return self.f.write(writer) if isinstance(self.f, BinomialSum) else coefficient(writer, self.f)


_Match = tuple[Hyperexponential | BinomialSum, int, GTMap]  # with the offset of the index


def _products_of_powers(operator: Ore) -> Iterator[list[_Match]]:
    """The matches with no gauge map, or else a few others. The offset puts y's start on a singular index."""
    if (f := generating_function(operator)) is None:
        return
    whole = singularities(operator)[str(operator.field.x + 1)]  # position k is the index k - 1
    offsets = [1 - k - operator.order for k in sorted(whole.leading, key=abs)] or [-k for k in whole.trailing]
    bases = [
        (g, k, g.operator.shifted(k)) for k in offsets for g in representatives(f) if g.operator.order == operator.order
    ]
    matches: list[_Match] = [(g, k, found) for g, k, base in bases if (found := term_transformation(base, operator))]
    for g, k, base in () if matches else islice(bases, _SEARCHES):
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
    unit = CoefficientProof(g, offset, found, h, start, problem)
    n = next((n for n in range(start, start + problem.operator.order) if unit.value(n)), None)
    if n is None or not problem.values(n):
        return None
    answer = replace(unit, term=h * (problem.values(n) / unit.value(n)))
    return answer if answer.holds() else None


def by_generating_function(setting: Setting, problem: Problem) -> Found | None:
    """The sequence, if it is the image of the coefficients themselves; the other solutions have no such formula."""
    operator, one = problem.operator, Term.constant(problem.operator.field)
    if problem.right or operator.order < 3:
        return None
    for matches in chain(_products_of_powers(operator), _binomial_sums(operator)):
        if answers := [answer for match in matches if (answer := _fitted(problem, *match))]:
            best = min(answers, key=lambda answer: (answer.start, length(answer.write(setting.writer, one))))
            return Found.of(Named(operator, problem.right, best.start, problem.values, best.write, best))
    return None
