"""Why a sequence has the formula that the table gives it."""

from __future__ import annotations

from typing import cast

from solver.formulas import expr as ex
from solver.formulas.conditions import generic
from solver.formulas.constants import constant_expr, plain_constant
from solver.formulas.describe import describe_equation, describe_gquo, describe_transformation, describe_val
from solver.formulas.expr import Expr
from solver.formulas.text import text
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.terms import write_term
from solver.records import record
from solver.solutions.gauge import GTMap
from solver.table.express import pair_basis
from solver.table.families.directions import Conditions
from solver.table.families.family import Family, spelled
from solver.table.families.instance import Instance


@record(frozen=True, eq=False)
class TableProof:
    """A transformation from a base equation. There is no instance for τ^n + c φ, whose parameter is φ itself."""

    entry: Family
    instance: Instance | None
    transformation: GTMap
    when: Conditions = ()  # those of the solutions that are used
    asked: int = 0  # the index from which the sequence was fitted
    finite: Expr | None = None  # the function of the one finite solution that is used
    free: TableProof | None = None  # with a right side: the proof of the part that the initial values add

    @property
    def family(self) -> str:
        return self.entry.family

    def parameters(self) -> dict[str, Expr]:
        if self.instance is None:
            return {"phi": Writer().fraction(self.transformation.source[0])}
        values = {name.args[0]: plain_constant(self.instance.field, v) for name, v in self.instance.values.items()}
        return values | ({"x": Writer().linear(1, self.instance.offset)} if self.instance.offset else {})

    def assumptions(self) -> list[Expr]:
        if (instance := self.instance) is None:
            return []
        own = (generic(test, constant_expr(instance.field, instance.scope.constant(e))) for test, e in self.when)
        return [*(c for found in own for c in found), *(self.free.assumptions() if self.free else ())]

    def casoratian(self) -> list[Expr]:
        """If a pair is used: its Casoratian less the stated one, as a formula in n."""
        if (instance := self.instance) is None or self.finite is not None:
            return []
        pair = next(pair for pair in instance.family.pairs if instance.meets(pair.when))
        writer = Writer(pair_basis(instance, self.transformation, self.asked).start)
        u, v, stated = (  # a gamma factor at its poles has only a ratio, which the term keeps
            ex.mul(write_term(writer, y.term), instance.write(writer, y.constant), instance.write(writer, y.function))
            for y in map(instance.split, (*pair.solutions, pair.casoratian))
        )
        u1, v1 = (ex.substitute(y, {INDEX: ex.add(INDEX, ex.ONE)}) for y in (u, v))
        return [ex.sub(ex.mul(u, v1), ex.add(ex.mul(u1, v), stated))]

    def residuals(self) -> list[Expr]:
        """The family's operator applied to each solution that is used, as formulas in n."""
        instance, writer = cast(Instance, self.instance), Writer()
        finite = [y.solution for y in instance.family.finite if instance.split(y.solution).function == self.finite]
        solutions = finite[:1] or next(pair for pair in instance.family.pairs if instance.meets(pair.when)).solutions
        coefficients = list(enumerate(map(writer.fraction, self.transformation.source.coefficients)))
        return [ex.add(*(ex.mul(c, instance.write(writer.shifted(i), y)) for i, c in coefficients)) for y in solutions]

    def describe(self) -> list[str]:
        found = self.transformation
        lines = [f"equation: {describe_equation(found.target)}"]
        invariants = [describe_val(found.target), *([describe_gquo(found.target)] if found.target.order == 2 else [])]
        values = ", ".join(f"{name} = {text(value)}" for name, value in self.parameters().items())
        return [
            *lines,
            f"invariants: {', '.join(invariants)}",
            f"match: {spelled(self.entry.name)} ({self.entry.title}) with {values}",
            *describe_transformation(found.source, found.ratio, found.gauge),
        ]
