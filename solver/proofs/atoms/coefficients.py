"""The proof that a sequence is the image of the coefficients of a known series."""

from __future__ import annotations

from solver.algebra import Element
from solver.formulas import expr as ex
from solver.formulas.describe import describe_equation, describe_transformation
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write_image
from solver.formulas.writing.terms import write_term
from solver.records import record
from solver.solutions.coefficients.binomial_sums import BinomialSum
from solver.solutions.coefficients.finite_sums import coefficient
from solver.solutions.coefficients.hyperexponential import Hyperexponential
from solver.solutions.gauge import GTMap


@record(frozen=True, eq=False)
class CoefficientProof:
    """The sequence is gauge(term(x) y(x + offset)) from ``start`` on, for the coefficients y of f."""

    f: Hyperexponential | BinomialSum
    offset: int
    found: GTMap
    term: Term
    start: int

    @property
    def family(self) -> str:
        return "binomial-sum" if isinstance(self.f, BinomialSum) else "generating-function"

    def value(self, n: int) -> Element:
        return self.found.gauge.act(lambda k: self.term.value(k) * self.f.values(k + self.offset), n)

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
