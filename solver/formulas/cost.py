"""The one measure by which the formulas of a sequence are compared. Its unit is a printed character.

To its length, a formula adds a price for each sum, for each first term that it misses, and for each kind of *blemish*:
something that a reader would rather not meet. Spellings of one formula are compared by `text.length` alone.
"""

from __future__ import annotations

from functools import lru_cache

from solver.budgets import cost as budgets
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import having
from solver.formulas.text import length

_LOOPS = frozenset({"Sum", "Product", "hyper"})
_ELEMENTARY = having("elementary") | {*ex.LEAVES, "Add", "Mul", "Pow", "Piecewise", "Tuple", "Eq"}
_ELEMENTARY |= {"pi", "E", "True", "EulerGamma", "Catalan"}
_FAR = ex.number(5040)  # a large index, at which slopes with denominators up to 10 give integers


def cost(formula: Expr, missed: int = 0) -> int:
    """Of a formula that does not give so many of the first terms."""
    nesting = 0 if _LOOPS.isdisjoint(ex.heads(formula)) else _nesting(formula, 0)
    return (
        length(formula)
        + nesting
        + sum(map(budgets.PRICES.__getitem__, blemishes(formula)))
        + budgets.MISSED_TERM * missed
    )


def _nesting(e: Expr, depth: int) -> int:
    price, nodes = 0, [*e.args]
    if e.head in _LOOPS:
        price, depth = budgets.LOOP * (2 * depth + 1), depth + 1
    for node in nodes:
        if node.head in _LOOPS:
            price += _nesting(node, depth)
        elif node.head not in ex.LEAVES:
            nodes += node.args
    return price


@lru_cache(maxsize=4)  # the choice among candidates asks it of one formula several times
def blemishes(formula: Expr) -> frozenset[str]:
    """The kinds that occur, by their names in `budgets.PRICES`."""
    heads, foreign = ex.heads(formula), having("not_in_sympy")
    found = budgets.PRICES.keys() & heads | ({"endless"} if "oo" in heads else set())
    nodes = [formula]
    for e in nodes:
        if e.head in ex.LEAVES:
            continue
        nodes += e.args
        if e.head == "Pow" and _is_fraction(e.args[1]):
            is_complex = e.args[0].head == "Number" and e.args[0].args[0] < 0
            found |= {"radical", "I"} if is_complex else {"radical"}
        elif e.head == "hyper":
            found |= ({"endless"} if _is_endless(e) else set()) | ({"fraction"} if _is_fraction(e.args[2]) else set())
        elif e.head in foreign and "n" in ex.free_names(e):
            found.add("foreign")
    return frozenset(found)


def _is_fraction(e: Expr) -> bool:
    return e.head == "Number" and e.args[1] > 1


def _is_endless(e: Expr) -> bool:
    """A series ends only if an upper parameter falls as the index grows."""
    values = (ex.substitute(a, dict.fromkeys(map(ex.symbol, ex.free_names(a)), _FAR)) for a in e.args[0].args)
    return not any(value.q == 1 and value < 0 for value in filter(None, map(ex.value_of, values)))


def is_elementary(formula: Expr) -> bool:
    """Whether it has no sum, no special function and no complex number."""
    return ex.heads(formula) <= _ELEMENTARY


def is_binomial(formula: Expr) -> bool:
    """Whether it is elementary but for sums and products."""
    return ex.heads(formula) <= _ELEMENTARY | {"Sum", "Product"}


def is_nested(formula: Expr) -> bool:
    """Whether a sum stands inside a Sum."""
    bodies = (node.args[0] for node in ex.walk(formula) if node.head == "Sum")
    return any(node.head in ("Sum", "harmonic") for body in bodies for node in ex.walk(body))
