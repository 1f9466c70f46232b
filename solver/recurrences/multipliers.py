"""A right side f_0 + Σ λ_i f_i whose multipliers λ_i are to be found, together with the solution.

A solver gives the space of pairs (y, c) with L y = Σ c_i f_i. In echelon form by the c_i, its rows with c = 0 solve
the homogeneous equation, the row that begins at c_0 is a particular solution, and each other row frees one λ_i.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from solver.algebra import QQ, Element, Poly
from solver.algebra.linear import echelon
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.scope import NewConstantError, NotExactError
from solver.records import record
from solver.solutions.classical.polynomial import Expansions

Solution = TypeVar("Solution")


def right_sides(right: Expr, names: Sequence[Expr], vanishes: Callable[[Expr], bool]) -> list[Expr]:
    """f_0 and each f_i."""
    if not names:
        return [right]
    if any(name.head != "Symbol" or name.args[0] not in ex.free_names(right) for name in names):
        raise InputError("each multiplier must be a symbol of the right side")
    try:
        constant, *others = (
            ex.substitute(right, {name: ex.number(int(name == one)) for name in names}) for one in (None, *names)
        )
        parts = [ex.sub(f, constant) for f in others]
        if vanishes(ex.sub(right, ex.add(constant, *map(ex.mul, names, parts)))):
            return [constant, *parts]
    except NewConstantError:
        raise
    except (InputError, NotExactError, UndefinedError, ZeroDivisionError):
        pass
    raise InputError("the right side must be linear in the multipliers")


def descending(space: Sequence[tuple[Poly, list[Element]]]) -> Expansions:
    """Polynomials by their coefficients, from the highest power that any has."""
    size = max((y.degree() + 1 for y, _ in space), default=0)
    return [([y[k] for k in reversed(range(size))], c) for y, c in space]


def in_echelon_form(space: Expansions, count: int) -> Expansions:
    """By the ``count`` multipliers first, and then by the coefficients of y in the order in which they are given."""
    size = max((len(y) for y, _ in space), default=0)
    return [(row[count:], row[:count]) for row in echelon([[*c, *y] for y, c in space], count + size)[0]]


@record(frozen=True)
class Parametrized(Generic[Solution]):
    """The particular solution is the sum of y λ_i over ``particular``, with λ_0 = 1; there is none if that is empty.

    ``values`` gives each of λ_0, λ_1, ... in terms of the free ones.
    """

    basis: list[Solution]
    particular: list[tuple[Solution, int]]
    values: list[Element]


def parametrized(rows: Sequence[tuple[Solution, list[Element]]], lambdas: Sequence[Element]) -> Parametrized[Solution]:
    """From a space in echelon form, and the elements 1, λ_1, λ_2, ..."""
    basis = [y for y, c in rows if not any(c)]
    forced = [(y, c, next(i for i, w in enumerate(c) if w)) for y, c in rows if any(c)]
    if not any(i == 0 for _, _, i in forced):
        return Parametrized(basis, [], [])
    values = [sum((c[j] * lambdas[i] for _, c, i in forced), QQ.zero) for j in range(len(lambdas))]
    return Parametrized(basis, [(y, i) for y, _, i in forced], values)
