"""Solutions of an operator with a q-shift as formulas, and their fit to a sequence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import field, replace

from solver.algebra import Element, Fraction, Poly, every
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.formulas.text import distributed, shortest
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.polish import polished
from solver.formulas.writing.q_terms import QWriter
from solver.lazy import cached_property
from solver.operators.unrolled import Values
from solver.records import record
from solver.table.q.family import QFamily


def value_at(scope: Scope, formula: Expr, n: int) -> Element | None:
    """None if it has none in the scope's field."""
    try:
        return scope.at(n).constant(formula)
    except (NotExactError, UndefinedError, ZeroDivisionError, InputError):
        return None


@record(frozen=True, eq=False)
class QSolution:
    """The term times Σ polynomial(q^n) function. Where it has values, it satisfies the operator from ``start`` on."""

    writer: QWriter
    term: Expr
    parts: Sequence[tuple[Poly, Expr]]
    start: int
    family: QFamily | None = None  # if it comes from the table
    _values: dict[int, Element | None] = field(default_factory=dict)

    @staticmethod
    def of_ratio(writer: QWriter, ratio: Fraction, first: int) -> QSolution:
        zeros = (n for p in (ratio.num, ratio.den) for n in writer.sigma.zeros(writer.field, p))
        start = max([first, *(n + 1 for n in zeros)])
        return QSolution(writer, writer.term(ratio), [(writer.field.unit, ex.ONE)], start)

    @staticmethod
    def ending(writer: QWriter, ratio: Fraction, first: int) -> Iterator[QSolution]:
        """The term that runs into a zero of its ratio and is zero from there on, if there is such a zero."""
        first = max([first, 0, *(n + 1 for n in writer.sigma.zeros(writer.field, ratio.den))])
        for last in [n for n in writer.sigma.zeros(writer.field, ratio.num) if n >= first][:1]:
            a = writer.q**-last
            rest = QSolution.of_ratio(writer, ratio / Fraction(writer.field, 1 - writer.field.x * a), first)
            yield replace(rest, term=ex.mul(rest.term, ex.call("qp", writer.monomial(a, 0), writer.base, INDEX)))

    def _sum(self, weight: Element) -> Expr:
        return ex.add(*(ex.mul(self.writer.factored(p * weight), function) for p, function in self.parts))

    @cached_property
    def formula(self) -> Expr:
        return ex.mul(self.term, self._sum(self.writer.field.one))

    def times(self, weight: Element) -> Expr:
        constant = Writer().constant(self.writer.field, weight)
        outside = shortest(*(ex.mul(c, self.formula) for c in (constant, distributed(constant))))
        return polished(shortest(outside, ex.mul(self.term, self._sum(weight))) if len(self.parts) > 1 else outside)

    def value(self, scope: Scope, n: int) -> Element | None:
        if n not in self._values:
            self._values[n] = value_at(scope, self.formula, n)
        return self._values[n]


def fitted(scope: Scope, solutions: Sequence[QSolution], terms: Values, indices: range) -> Expr | None:
    """The combination that has the terms at the indices, if there is one and it needs each of the solutions."""
    rows = every(every(y.value(scope, n) for y in solutions) for n in indices)
    weights = rows and scope.field.solve(rows, list(map(terms, indices)), len(solutions))
    return ex.add(*map(QSolution.times, solutions, weights)) if weights and all(weights) else None
