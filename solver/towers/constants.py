"""The constant fields of towers. Unlike elsewhere, the roots that their solutions need are adjoined exactly."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from solver.algebra import Extension
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import polynomial_expr
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import NewConstantError, NotExactError, Scope
from solver.formulas.numeric.evaluator import Evaluator, sample_values

Answer = TypeVar("Answer")


class _Cases(Scope):
    """A scope that also gives the exact value of a Piecewise."""

    def _function(self, e: Expr) -> Any:
        if e.head != "Piecewise":
            return super()._function(e)
        for value, condition in (branch.args for branch in e.args):
            if condition == ex.TRUE or (condition.head == "Eq" and not self.constant(ex.sub(*condition.args))):
                return self._lift(value)
        raise NotExactError(e)


def with_roots(work: Callable[[Scope], Answer]) -> Answer:
    """As `with_constants`, but a CRootOf is the algebraic number that it names."""

    def attempt(scope: Scope) -> Answer:
        scope = _Cases(scope.field, scope.meanings, scope.variable)
        while True:
            try:
                return work(scope)
            except NewConstantError as new:
                if new.expr.head != "CRootOf":
                    raise
                scope = _with_root(scope, new.expr)

    return with_constants(attempt)


def _with_root(scope: Scope, root: Expr) -> Scope:
    field, evaluate, (name,) = scope.field, Evaluator(200), ex.free_names(root.args[0])

    def residue(p: Any) -> Any:
        e = polynomial_expr(field, p, root)
        return abs(evaluate.inexact(evaluate(e, sample_values(e))))

    factor = min(
        (f for f, _ in field.factor(Scope(field, {}, ex.symbol(name)).rational(root.args[0]).num)), key=residue
    )
    if factor.degree() == 1:
        return _Cases(field, {**scope.meanings, root: -factor[0]}, scope.variable)
    larger = Extension(field, factor, label=root)
    return _Cases(larger, {e: larger(c) for e, c in scope.meanings.items()} | {root: larger.generator}, scope.variable)


def or_none(work: Callable[[], Answer]) -> Answer | None:
    """The answer of an attempt to improve on another answer; None if the towers have none."""
    try:
        return work()
    except NewConstantError:
        raise
    except (NotExactError, InputError, LimitError, UnsolvedError):
        return None
