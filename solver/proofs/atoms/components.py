"""The proofs of sequences that are sums of components, each section of which has a simpler equation."""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import Fraction
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.conditions import assumptions
from solver.formulas.describe import describe_equation, describe_transformation, operator_expr
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import text
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write
from solver.formulas.writing.terms import write_term
from solver.operators import Ore
from solver.operators.unrolled import Values
from solver.proofs.atoms.parts import described
from solver.records import record
from solver.recurrences.problem import Problem
from solver.solutions.classical.interlacing import interlacer
from solver.solutions.symmetric.components import Component

_FAMILIES = {1: "conjugate-sum", 2: "even-odd"}  # by the period


@record(frozen=True, eq=False)
class ComponentProof:
    """The solution has the components whose sections are the forms."""

    operator: Ore
    components: tuple[Component, ...]
    forms: tuple[tuple[ClosedForm, ...], ...]  # for each component, one for each residue

    @property
    def made_from(self) -> list[ClosedForm]:
        return [form for forms in self.forms for form in forms]

    @property
    def family(self) -> str:
        return _FAMILIES[self.components[0].period]

    def assumptions(self) -> list[Expr]:
        return assumptions(self.made_from)

    def describe(self) -> list[str]:
        lines = [f"equation: {describe_equation(self.operator)}"]
        for component, forms in zip(self.components, self.forms, strict=True):
            lines.append(f"component: the image under {text(operator_expr(component.projection))}")
            for j, form in enumerate(forms):
                index = text(Writer().linear(component.period, j))
                lines.append(f"equation of its terms at {index}: {describe_equation(component.section(j))}")
                lines += described([form])
        return lines

    def write(self, writer: Writer, factor: Term) -> Expr:
        """The sequence times a term."""
        zero = ClosedForm(self.operator.field)
        return _written([sum(forms, zero) for forms in zip(*self.forms, strict=True)], writer, factor)


def _written(sections: Sequence[ClosedForm], writer: Writer, factor: Term) -> Expr:
    field = sections[0].field
    if len(sections) > 1:
        return interlacer(sections)(writer, factor)
    if field.contains(factor.field):
        return write(writer, sections[0].times(factor.over(field)))
    return ex.mul(write_term(writer, factor), write(writer, sections[0]))


def components_regular_from(operator: Ore, components: Sequence[Component], first: int) -> int:
    ends = (max(c.projection.defined_from(first), c.relation.regular_from(first)) for c in components)
    return max(operator.regular_from(first), *ends)


def component_section(component: Component, residue: int, values: Values, start: int) -> Problem:
    period, operator = component.period, component.section(residue)
    return Problem(
        operator,
        ClosedForm(operator.field),
        lambda k: component.projection.act(values, period * k + residue),
        -((residue - start) // period),
    )


@record(frozen=True, eq=False)
class SectionProof:
    """The image under ``lift`` of the sequence that is the form on one residue of a component, and else zero."""

    operator: Ore
    component: Component
    lift: Ore
    residue: int
    form: ClosedForm

    @property
    def family(self) -> str:
        return _FAMILIES[self.component.period]

    def assumptions(self) -> list[Expr]:
        return assumptions([self.form])

    def describe(self) -> list[str]:
        return [
            f"equation: {describe_equation(self.operator)}",
            *describe_transformation(self.component.operator, Fraction.constant(self.lift.field, 1), self.lift),
            *described([self.form]),
        ]

    def sections(self) -> list[ClosedForm]:
        field, period, found = self.lift.field, self.component.period, []
        for j in range(period):
            terms = [
                Ore.power(field, (j + i) // period).scaled(c.compose(field.poly([j, period])))
                for i, c in enumerate(self.lift.coefficients)
                if (j + i) % period == self.residue
            ]
            found.append(self.form.apply(sum(terms, Ore(field, []))))
        return found

    def write(self, writer: Writer, factor: Term) -> Expr:
        """The sequence times a term."""
        return _written(self.sections(), writer, factor)
