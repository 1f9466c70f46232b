"""Where SymPy rewrites a function, as soon as it is built, into something with another value.

- jacobi(n, a, -a, z) becomes a Legendre function that lacks a factor, and jacobi(n, a, a, z) a Gegenbauer polynomial.
- gegenbauer(n, a, z) becomes 0 at a = -1, and infinite at z = -1. At z = 0 and z = 1 it becomes a quotient of gamma
  functions, which has no value if 2a is a negative integer.
- assoc_laguerre(n, a, 0) becomes binomial(n + a, a), which is wrong if a is a negative integer.
- binomial(m, k) becomes infinite if m is a negative integer and k is still a symbol.

Known arguments get another spelling. For symbolic ones, the formula's conditions leave these values out.
"""

from __future__ import annotations

from collections.abc import Iterator, Set

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.text import expanded


def series(upper: list[Expr], lower: list[Expr], z: Expr) -> Expr:
    return ex.call("hyper", *(ex.call("Tuple", *map(expanded, side)) for side in (upper, lower)), z)


def may_be_negative_integer(e: Expr) -> bool:
    value = ex.value_of(e)
    return bool(ex.free_names(e)) if value is None else value < 0 and value.q == 1


def unmistakable(e: Expr) -> Expr:
    """A Jacobi polynomial that SymPy would take for a Legendre function, as a series; anything else as it is."""
    if e.head != "jacobi" or _total(*e.args[1:3]) != ex.ZERO or e.args[1] == ex.ZERO:
        return e
    (m, a, b, z), sign = e.args, ex.ONE
    if a.head == "Number" and may_be_negative_integer(a):
        a, z, sign = b, ex.neg(z), ex.power(ex.MINUS_ONE, m)
    half = ex.mul(ex.HALF, _total(ex.ONE, ex.neg(z)))
    total = series([ex.neg(m), ex.add(m, ex.ONE)], [ex.add(a, ex.ONE)], half)
    return ex.mul(sign, ex.call("binomial", ex.add(m, a), m), total)


def with_rising_factorials(formula: Expr) -> Expr:
    """binomial(m, k) as (-1)^k rf(-m, k)/k! in a formula that divides by rf(-m, j), and so is meant for negative m."""
    tops = {
        _total(ex.neg(node.args[0].args[0]))
        for node in ex.walk(formula)
        if node.head == "Pow" and node.args[0].head == "rf" and ex.split_power(node)[1] < 0
    }
    spelled = {}
    for node in ex.walk(formula) if tops else ():
        if node.head == "binomial" and ex.free_names(node.args[0]) and _total(node.args[0]) in tops:
            m, k = node.args
            rising = ex.mul(ex.power(ex.MINUS_ONE, k), ex.call("rf", _total(ex.neg(m)), k))
            spelled[node] = ex.div(rising, ex.call("factorial", k))
    return ex.substitute(formula, spelled) if spelled else formula


def exceptions(e: Expr, bound: Set[str]) -> Iterator[tuple[str, Expr]]:
    """Expressions that must be "nonzero", or "no pole" of the gamma function, for SymPy to keep a function's value."""
    match e.head, e.args:
        case "jacobi", (_, a, b, z):
            yield "nonzero", _total(a, b)
            if (difference := _total(a, ex.neg(b))) == ex.ZERO or ex.free_names(difference):
                yield "nonzero", _total(z, ex.ONE) if z != ex.MINUS_ONE else difference
        case "gegenbauer", (_, a, z):
            yield "nonzero", _total(z, ex.ONE)
            twice = _total(a, a)
            if ex.free_names(a):
                yield "no pole", twice if ex.free_names(z) or z in (ex.ZERO, ex.ONE) else a
            elif may_be_negative_integer(twice):
                yield from (("nonzero", z), ("nonzero", _total(z, ex.MINUS_ONE)))
        case "assoc_laguerre", (_, a, z) if may_be_negative_integer(a) and ex.free_names(z):
            fixed = ex.free_names(a) and ex.free_names(a).isdisjoint({"n", *bound})
            yield ("no pole", _total(a, ex.ONE)) if fixed else ("nonzero", z)
        case "binomial", (m, k):
            names = ex.free_names(m)
            if names.isdisjoint(bound) and (ex.free_names(k) - names) & {"n", *bound}:
                yield "no pole", _total(m, ex.ONE)


def _total(*parts: Expr) -> Expr:
    return ex.add(*map(expanded, parts))
