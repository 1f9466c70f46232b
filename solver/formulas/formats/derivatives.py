"""``Derivative(A(x), x, k)`` as other notations have it."""

from __future__ import annotations

from solver.formulas import expr as ex
from solver.formulas.expr import Expr


def with_derivatives(e: Expr, notation: str) -> Expr:
    """With primes, or in Maple with ``diff``."""
    spelled = {}
    for node in ex.walk(e):
        match node.head.removeprefix(ex.UNDEFINED), node.args:
            case "Derivative", (Expr(name, (x,)) as function, _, Expr("Number", (int(k), 1))) if 0 < k < 1000:
                primed = ex.call(name + "'" * k, x)
                spelled[node] = ex.call("diff", function, *[x] * k) if notation == "maple" else primed
    return ex.substitute(e, spelled) if spelled else e
