"""The few functions that series are built from, and how the others are written with them.

What is left by `reduced` is arithmetic, powers, exp, sin, cos, hyper, Reversion, and the `PRIMITIVES`.
"""

from __future__ import annotations

from collections.abc import Callable

from solver.errors import InputError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope
from solver.formulas.lifting.sizes import check_degree
from solver.formulas.text import text
from solver.recurrences.definition import SERIES, VARIABLE

_MINUS_HALF = ex.neg(ex.HALF)
_LONGEST = 60


def shown(e: Expr) -> str:
    """An expression for a message."""
    whole = text(ex.substitute(e, {SERIES: ex.symbol("A")}) if SERIES in ex.walk(e) else e)
    return whole if len(whole) <= _LONGEST else whole[:_LONGEST] + "..."


def varies(e: Expr) -> bool:
    return any(node in (VARIABLE, SERIES) for node in ex.walk(e))


def replaced(e: Expr, old: Expr, new: Expr) -> Expr:
    """The expression with something else for a symbol, wherever no reversion binds it."""
    if e.head == "Reversion" and e.args[1] == old:
        return ex.call(e.head, *e.args[:2], replaced(e.args[2], old, new))
    if all(node.head != "Reversion" for node in ex.walk(e)):
        return ex.substitute(e, {old: new})
    return ex.rebuild(e.head, [replaced(arg, old, new) for arg in e.args])


def exp(u: Expr) -> Expr:
    return ex.power(ex.EULER, u)


def _log(*terms: Expr) -> Expr:
    return ex.call("log", ex.add(*terms))


def _square(u: Expr) -> Expr:
    return ex.power(u, 2)


def _hyperbolic(u: Expr, sign: int) -> Expr:
    return ex.mul(ex.HALF, ex.add(exp(u), ex.mul(ex.number(sign), exp(ex.neg(u)))))


# The derivative of each function that is known by it.
PRIMITIVES: dict[str, Callable[[Expr], Expr]] = {
    "log": lambda u: ex.power(u, -1),
    "asin": lambda u: ex.power(ex.sub(ex.ONE, _square(u)), _MINUS_HALF),
    "atan": lambda u: ex.power(ex.add(ex.ONE, _square(u)), -1),
    "erf": lambda u: ex.div(ex.mul(ex.number(2), exp(ex.neg(_square(u)))), ex.sqrt(ex.PI)),
}

_SPELLED: dict[str, Callable[[Expr], Expr]] = {
    "tan": lambda u: ex.div(ex.call("sin", u), ex.call("cos", u)),
    "sinh": lambda u: _hyperbolic(u, -1),
    "cosh": lambda u: _hyperbolic(u, 1),
    "tanh": lambda u: ex.div(_hyperbolic(u, -1), _hyperbolic(u, 1)),
    "acos": lambda u: ex.sub(ex.mul(ex.HALF, ex.PI), ex.call("asin", u)),
    "asinh": lambda u: _log(u, ex.sqrt(ex.add(ex.ONE, _square(u)))),
    "acosh": lambda u: _log(u, ex.mul(ex.sqrt(ex.add(u, ex.ONE)), ex.sqrt(ex.sub(u, ex.ONE)))),
    "atanh": lambda u: ex.mul(ex.HALF, ex.sub(_log(ex.ONE, u), _log(ex.ONE, ex.neg(u)))),
    "erfc": lambda u: ex.sub(ex.ONE, ex.call("erf", u)),
}


def reduced(e: Expr, scope: Scope) -> Expr:
    """The same function, written with the basic ones."""
    if e.head in ex.LEAVES or e.head == "CRootOf":
        return e
    if e.head == "Reversion":
        return _reversion(e, scope)
    if e.head in ("Sum", "Product"):
        return _unrolled(e, scope) if varies(e) else e
    args = [reduced(arg, scope) for arg in e.args]
    if e.head == "Pow" and args[0] != ex.EULER and varies(args[1]):
        return exp(ex.mul(args[1], _log(args[0])))
    if e.head in _SPELLED and (varies(e) or e.head in ("asinh", "acosh", "atanh")):
        return _SPELLED[e.head](*args)
    if e.head in ("besseli", "besselj") and varies(args[1]) and not varies(args[0]):
        return _bessel(args[0], args[1], 1 if e.head == "besseli" else -1, scope)
    return e if tuple(args) == e.args else ex.rebuild(e.head, args)


def _reversion(e: Expr, scope: Scope) -> Expr:
    f, bound, point = e.args
    if SERIES in ex.walk(f) or (bound != VARIABLE and VARIABLE in ex.walk(f)):
        raise UnsolvedError(f"the function that is reverted, {shown(f)}, depends on more than its own variable")
    if not varies(point):
        raise UnsolvedError(f"the reversion of {shown(f)} is taken at a constant")
    return ex.call(e.head, reduced(replaced(f, bound, VARIABLE), scope), VARIABLE, reduced(point, scope))


def _unrolled(e: Expr, scope: Scope) -> Expr:
    index, *ends = e.args[1].args
    first, last = (None if ex.free_names(end) else ex.value_of(end) for end in ends)
    if first is None or last is None or first.q != 1 or last.q != 1 or last < first - 1:
        raise UnsolvedError(f"the limits of {shown(e)} are not whole numbers in order")
    check_degree(int((last - first).p))
    parts = (reduced(replaced(e.args[0], index, ex.number(k)), scope) for k in range(int(first.p), int(last.p) + 1))
    return ex.add(*parts) if e.head == "Sum" else ex.mul(*parts)


def _bessel(order: Expr, u: Expr, sign: int, scope: Scope) -> Expr:
    whole = scope.field.integer(scope.constant(order))
    if whole is not None and whole < 0:
        return ex.mul(ex.number(sign**-whole), _bessel(ex.number(-whole), u, sign, scope))
    half, lower = ex.mul(ex.HALF, u), ex.add(order, ex.ONE)
    series = ex.call("hyper", ex.call("Tuple"), ex.call("Tuple", lower), ex.mul(ex.number(sign), _square(half)))
    return ex.div(ex.mul(ex.power(half, order), series), ex.call("gamma", lower))


def no_series(e: Expr) -> InputError:
    return InputError(f"{shown(e)} has no Laurent series at x = 0")
