"""Solutions of an equation with a period, interlaced from those of its uncoupled equation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.algebra import QQ
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.interlacing import write_interlacing
from solver.records import record
from solver.towers.elements.sections import ForcedSum, earlier, uncoupled
from solver.towers.elements.tower import TowerOperator, trimmed
from solver.towers.embedding import at, moved
from solver.towers.lifting import Lifter
from solver.towers.sums import simplified
from solver.towers.writing import write


@record(frozen=True)
class TowerSolutions:
    """``remaining`` is a left factor without hypergeometric solutions, unless ``doubt`` says why it may have some."""

    basis: Sequence[Expr]
    particular: Expr | None = None
    remaining: Sequence[Expr] = ()
    doubt: str | None = None


_Formulas = tuple[Sequence[Expr], dict[int, Expr]]  # a `ForcedSum`, as formulas in x


@record(frozen=True)
class Sections:
    """The uncoupled equation as formulas in x = n/m, so that it is one without a period."""

    equation: _Formulas
    parts: Sequence[_Formulas]

    def solved(
        self,
        scope: Scope,
        given: Sequence[Expr],
        right: Expr,
        method: Callable[[Scope, Sequence[Expr], Expr], TowerSolutions],
    ) -> TowerSolutions:
        period = len(self.parts)

        def forcing(form: _Formulas) -> Expr:
            writer = Writer()
            return ex.add(*(ex.mul(w, at(right, writer.linear(period, t))) for t, w in form[1].items()))

        def interlaced(z: Expr, forced: bool) -> Expr:
            branches = []
            for j, part in enumerate(self.parts):
                terms = (ex.mul(w, moved(z, i)) for i, w in enumerate(part[0]))
                index = ex.add(ex.mul(ex.number(QQ(1) / period), INDEX), ex.number(QQ(-j) / period))
                branches.append(at(ex.add(*terms, forcing(part) if forced else ex.ZERO), index))
            return simplified(scope, write_interlacing(Writer(), branches), given)

        driving = forcing(self.equation)
        found = method(scope, self.equation[0], driving)
        z = ex.ZERO if driving == ex.ZERO else found.particular
        particular = None if z is None or right == ex.ZERO else interlaced(z, True)
        return replace(found, basis=[interlaced(z, False) for z in found.basis], particular=particular)


def sections(lifter: Lifter, rows: Sequence[TowerOperator]) -> Sections:
    tower, index = lifter.tower, ex.mul(ex.number(lifter.period), INDEX)
    (weights, forcing), parts = uncoupled(tower, rows)
    skipped, weights = trimmed(weights)  # the equation is moved back, so that it starts at z again
    equation = earlier(tower, ForcedSum(weights, forcing), skipped, lifter.period)

    def written(form: ForcedSum) -> _Formulas:
        formulas = [at(write(lifter.embedding, w), index) for w in (*form.weights, *form.forcing.values())]
        return formulas[: len(form.weights)], dict(zip(form.forcing, formulas[len(form.weights) :], strict=True))

    return Sections(written(equation), [written(part) for part in parts])
