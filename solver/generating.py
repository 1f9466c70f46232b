"""Sequences of order 3 and up that come from the coefficients of exp(Q(u)) Π P_i(u)^b_i."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from solver.algebra import Element
from solver.formulas import expr as ex
from solver.formulas.closed import Named
from solver.formulas.constants import plain_constant, polynomial_expr
from solver.formulas.describe import describe_equation, describe_transformation
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import length, text
from solver.formulas.write import write_image
from solver.formulas.write_term import write_term
from solver.formulas.writer import Writer
from solver.local.singularities import singularities
from solver.problem import Found, Problem, Setting
from solver.solutions.coefficients import coefficient
from solver.solutions.gauge import Transformation, gt_transformation, term_transformation
from solver.solutions.hyperexponential import Hyperexponential, generating_function, representatives

_SEARCHES = 3  # gauge maps that are compared


@dataclass(frozen=True, eq=False)
class CoefficientProof:
    """The sequence is gauge(term(x) y(x + offset)) from ``start`` on, for the coefficients y of f."""

    f: Hyperexponential
    offset: int
    found: Transformation
    term: Term
    start: int
    problem: Problem
    family = "generating-function"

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
        field, u = self.f.field, ex.symbol("u")
        powers = (ex.power(polynomial_expr(field, p, u), plain_constant(field, b)) for p, b in self.f.powers)
        function = ex.mul(ex.power(ex.EULER, polynomial_expr(field, self.f.exponential, u)), *powers)
        match = f"match: the coefficient of u**({text(Writer().linear(1, self.offset))}) in {text(function)}"
        return [
            f"equation: {describe_equation(self.found.target)}",
            match,
            *describe_transformation(self.found.source, self.found.ratio, self.found.gauge),
        ]

    def write(self, writer: Writer, factor: Term) -> Expr:
        inside = factor.field == self.term.field
        images = [
            self.term.shift(i) * g * (factor if inside else 1) for i, g in enumerate(self.found.gauge.coefficients)
        ]
        written = write_image(writer, images, lambda i: coefficient(writer.shifted(self.offset + i), self.f))
        return ex.mul(*written, ex.ONE if inside else write_term(writer, factor))


def _transformations(problem: Problem, f: Hyperexponential) -> Iterator[tuple[Hyperexponential, int, Transformation]]:
    """Those with no gauge map if there are any; else a few others. The offset puts y's start on a singular index."""
    operator = problem.operator
    leading = singularities(operator)[str(operator.field.x + 1)].leading
    offsets = [1 - k - operator.order for k in sorted(leading, key=abs)]  # position k is the index k - 1
    bases = [
        (g, k, g.operator.shifted(k)) for k in offsets for g in representatives(f) if g.operator.order == operator.order
    ]
    direct = [(g, k, found) for g, k, base in bases if (found := term_transformation(base, operator))]
    yield from direct
    for g, k, base in () if direct else islice(bases, _SEARCHES):
        if (found := gt_transformation(base, operator, extend=False)) is None:
            return
        yield g, k, found


def by_generating_function(setting: Setting, problem: Problem) -> Found | None:
    """The sequence, if it is the image of the coefficients themselves; the other solutions have no such formula."""
    operator = problem.operator
    f = None if problem.right else generating_function(operator)
    answers = []
    for g, offset, found in () if f is None else _transformations(problem, f):
        h = Term.from_ratio(found.ratio)
        start = h.nonzero_from(found.regular_from(max(problem.regular, -offset)))
        unit = CoefficientProof(g, offset, found, h, start, problem)
        n = next((n for n in range(start, start + operator.order) if unit.value(n)), None)
        if (
            n is not None
            and (
                answer := CoefficientProof(g, offset, found, h * (problem.values(n) / unit.value(n)), start, problem)
            ).term
            and answer.holds()
        ):
            answers.append(answer)
    if not answers:
        return None
    one = Term.constant(operator.field)
    best = min(answers, key=lambda answer: (answer.start, length(answer.write(setting.writer, one))))
    return Found.of(Named(operator, problem.right, best.start, problem.values, best.write, best))
