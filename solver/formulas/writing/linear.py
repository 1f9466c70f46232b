"""An expression as a rational combination of its other parts, such as indices and floors."""

from __future__ import annotations

from functools import lru_cache

from solver.algebra import QQ, Rational
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.text import shortest

LinearForm = dict[Expr, Rational]  # the constant term is the coefficient of ONE
_INDICES = tuple("nkjiml")  # from the outermost in


def linear_form(e: Expr) -> LinearForm:
    form: LinearForm = {}
    for part in ex.summands(e):
        scale, rest = ex.split_coefficient(part)
        key = rest[0] if len(rest) == 1 else ex.mul(*rest)
        if key.head != "Add":
            form[key] = form[key] + scale if key in form else scale
            continue
        for inner, c in linear_form(key).items():
            form[inner] = form.get(inner, QQ.zero) + scale * c
    return {key: c for key, c in form.items() if c}


def linear_expr(form: LinearForm) -> Expr:
    """What is added comes before what is subtracted, and the constant last."""
    keys = sorted(form, key=lambda key: (key == ex.ONE, form[key] < 0, _place(key)))
    return ex.add(*[ex.mul(ex.number(form[key]), key) for key in keys])


def _place(part: Expr) -> int:
    return _INDICES.index(part.args[0]) if part.head == "Symbol" and part.args[0] in _INDICES else len(_INDICES)


@lru_cache(maxsize=256)  # the exponents and arguments in the spellings of a formula are few
def collected(*parts: Expr) -> Expr:
    """The sum, with numbers multiplied in and like terms collected."""
    return linear_expr(linear_form(ex.add(*parts)))


def with_value(e: Expr, symbol: Expr, value: Expr) -> Expr:
    """A substitution that collects the linear arguments which it changes."""
    if e.head in ex.LEAVES or symbol not in ex.walk(e):
        return value if e == symbol else e
    if e.head in ("Add", "Mul") and set(linear_form(e)) <= {symbol, ex.ONE}:
        return shortest(plain := ex.substitute(e, {symbol: value}), collected(plain))
    return ex.rebuild(e.head, [with_value(arg, symbol, value) for arg in e.args])
