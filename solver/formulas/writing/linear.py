"""An expression as a rational combination of its other parts, such as indices and floors."""

from __future__ import annotations

from solver.algebra import QQ, Rational
from solver.formulas import expr as ex
from solver.formulas.expr import Expr

LinearForm = dict[Expr, Rational]  # the constant term is the coefficient of ONE


def linear_form(e: Expr) -> LinearForm:
    form: LinearForm = {}
    for part in ex.summands(e):
        scale, rest = ex.split_coefficient(part)
        inner = linear_form(rest[0]) if len(rest) == 1 and rest[0].head == "Add" else {ex.mul(*rest): QQ.one}
        for key, c in inner.items():
            form[key] = form.get(key, QQ.zero) + scale * c
    return {key: c for key, c in form.items() if c}


def linear_expr(form: LinearForm) -> Expr:
    """What is added comes before what is subtracted, and the constant last."""
    keys = sorted(form, key=lambda key: (key == ex.ONE, form[key] < 0, key != ex.symbol("n")))
    return ex.add(*(ex.mul(ex.number(form[key]), key) for key in keys))


def collected(*parts: Expr) -> Expr:
    """The sum, with numbers multiplied in and like terms collected."""
    return linear_expr(linear_form(ex.add(*parts)))
