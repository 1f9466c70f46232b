"""The algebra of a blackboard, from expressions to expressions. What it finds is checked by whoever shows it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from solver.algebra import Element, Field, Poly, subfields
from solver.algebra.linear import echelon
from solver.budgets.steps import UNKNOWNS, WALL
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr, looks_negative, plain_constant, polynomial_expr
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.forms import lift_form
from solver.formulas.lifting.scope import Scope
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.text import length
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.forms import write
from solver.steps.checks import at
from solver.steps.exercise import require


def polynomial(scope: Scope, e: Expr, x: Expr) -> Poly:
    f = Scope(scope.field, scope.meanings, x).rational(e)
    require(f.is_polynomial)
    return f.num


def _element(scope: Scope, e: Expr) -> Element:
    """A sum over the roots of a polynomial is a trace."""
    totals = {}
    for node in (node for node in ex.walk(e) if node.head == "RootSum"):
        (x, body), total = node.args[1].args, scope.field.zero
        f = Scope(scope.field, scope.meanings, x).rational(body)
        for larger, root, _ in subfields.roots(scope.field, polynomial(scope, node.args[0], x)):
            total += subfields.trace(larger, scope.field, f.over(larger)(root))
        totals[node] = constant_expr(scope.field, total)
    return scope.constant(ex.substitute(e, totals))


def value(e: Expr, spelled: Callable[[Field, Element], Expr] = plain_constant) -> Expr:
    """A constant in its simplest form."""
    return with_constants(lambda scope: spelled(scope.field, _element(scope, e)))


def real_value(e: Expr) -> float | None:
    """None if it is complex, or has parameters. It is infinite if no float holds it."""
    evaluate = Evaluator(64)
    number = None if ex.free_names(e) else complex(evaluate.inexact(evaluate(e, {})))
    return None if number is None or number.imag else number.real


def square_root(e: Expr) -> Expr:
    """Without square factors under the root, and positive if it is a real number."""

    def root(scope: Scope) -> Expr:
        field, found, _ = subfields.roots(scope.field, scope.field.x**2 - scope.constant(e))[0]
        size = real_value(constant_expr(field, found))
        return constant_expr(field, -found if (looks_negative(field, found) if size is None else size < 0) else found)

    return with_constants(root)


def multiplied_out(e: Expr, x: Expr) -> Expr:
    return with_constants(lambda scope: polynomial_expr(scope.field, polynomial(scope, e, x), x))


def simplified(e: Expr, first: int) -> Expr:
    """A formula in n, for n >= first."""
    return with_constants(lambda scope: write(Writer(first), lift_form(scope, e, opaque=True)[0]))


def solved(rows: Sequence[Sequence[Expr]]) -> list[Expr]:
    """The one solution of a linear system. Each row ends in its right side."""
    require((size := len(rows[0]) - 1) <= UNKNOWNS)

    def solution(scope: Scope) -> list[Expr]:
        reduced, pivots = echelon([[_element(scope, e) for e in row] for row in rows], size + 1)
        require(pivots == [*range(size)])
        return [plain_constant(scope.field, row[-1]) for row in reduced]

    return with_constants(solution)


def weights(target: Expr, parts: Sequence[Expr], variable: Expr = INDEX) -> list[Expr]:
    """Those with which the parts add up to the target, by the values at 0, 1, 2, ..."""
    points = ({variable: ex.number(k)} for k in range(len(parts)))
    return solved([[ex.substitute(e, point) for e in (*parts, target)] for point in points])


def fitted(parts: Sequence[Expr], values: Sequence[Expr]) -> list[Expr]:
    """The weights with which the parts take these values at n = 0, 1, 2, ..."""
    return solved([[*(at(part, k) for part in parts), wanted] for k, wanted in enumerate(values)])


def combination(factors: Sequence[Expr], parts: Sequence[Expr]) -> Expr:
    return ex.add(*(ex.mul(c, part) for c, part in zip(factors, parts, strict=True)))


def is_wall(*formulas: Expr) -> bool:
    return sum(map(length, formulas)) > WALL
