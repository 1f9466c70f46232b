"""The least constant field that holds the parameters and the constants of some input.

A radical is adjoined as an algebraic number. Any other constant, such as pi or cos(theta), becomes
an independent generator. That is sound: an identity that holds for a generator holds for its value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from solver import limits
from solver.algebra import QQ, Element, Extension, Field, Parameters, Poly, towers
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.constants import ground, polynomial_expr
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lift import NewConstantError, Scope
from solver.formulas.numeric import Evaluator, sample_values
from solver.formulas.text import text
from solver.formulas.writer import INDEX

Result = TypeVar("Result")


def with_constants(work: Callable[[Scope], Result]) -> Result:
    """Do some work over the rationals, and again over a larger field whenever it meets a new constant."""
    constants: list[Expr] = []
    while True:
        try:
            return work(_scope(constants))
        except NewConstantError as new:
            if new.expr in constants:
                raise InputError(f"the constant {text(new.expr)[:60]} is not supported") from None
            if len(constants) >= limits.CONSTANTS:
                raise InputError(
                    f"there are more than {limits.CONSTANTS} parameters and constants, which is the limit"
                ) from None
            constants.append(new.expr)


def _radical(e: Expr) -> tuple[Expr, int] | None:
    if e == ex.IMAGINARY:
        return ex.MINUS_ONE, 2
    if e.head == "Pow" and e.args[1].head == "Number":
        return e.args[0], e.args[1].args[1]
    return None


def _scope(constants: Sequence[Expr]) -> Scope:
    labels = sorted((e for e in constants if _radical(e) is None), key=lambda e: (e.head != "Symbol", text(e)))
    field: Field = QQ
    meanings: dict[Expr, Element] = {}
    if labels:
        field = parameters = Parameters(labels)
        meanings = dict(zip(labels, parameters.generators, strict=True))
    for e in constants:
        if (radical := _radical(e)) is not None:
            if radical[1] * towers.degree(field, ground(field)) > limits.FIELD_DEGREE:
                raise InputError(f"the radicals need a field of degree above {limits.FIELD_DEGREE}, which is the limit")
            factor = _factor_with_root(field, field.x ** radical[1] - Scope(field, meanings).constant(radical[0]), e)
            if factor.degree() > 1:
                field = extension = Extension(field, factor, label=e)
                meanings = {old: field(value) for old, value in meanings.items()} | {e: extension.generator}
            else:
                meanings[e] = -factor[0]
    return Scope(field, meanings, INDEX)


def _factor_with_root(field: Field, p: Poly, root: Expr) -> Poly:
    factors = [f for f, _ in field.factor(p)]
    if len(factors) == 1:
        return factors[0]
    if ex.free_names(root):
        raise InputError(f"the sign of {text(root)[:60]} depends on the parameters; write it without the root")
    evaluate = Evaluator(200)
    residues = [polynomial_expr(field, f, root) for f in factors]
    try:
        sizes = [abs(evaluate.inexact(evaluate(e, sample_values(e)))) for e in residues]
    except UndefinedError:
        raise InputError(f"{text(root)[:60]} has no value") from None
    return factors[sizes.index(min(sizes))]
