"""Polynomial solutions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from solver.algebra import Element, Fraction
from solver.classes import chosen
from solver.parametric import parametric_solutions
from solver.reading.recurrence import Recurrence
from solver.solutions import methods
from solver.solutions.rational import cleared
from solver.space import Solutions


def polynomial_solutions(op: Any, *, multipliers: Iterable[Any] = (), method: str | None = None) -> Solutions:
    """All polynomial solutions.

    Symbols named in ``multipliers`` are unknown constants in the right side, which must be linear in
    them. The result's ``multipliers`` then gives the values at which there is a solution.

    >>> print(polynomial_solutions("a(n+1) - a(n) = 2*n + 1"))
    C0 + n**2
    """
    algorithm = chosen(methods.POLYNOMIAL, method)

    def space(recurrence: Recurrence, rights: Sequence[Fraction]) -> list[tuple[Fraction, list[Element]]]:
        field = recurrence.field
        return [(Fraction(field, p), weights) for p, weights in algorithm(field, *cleared(recurrence.operator, rights))]

    return parametric_solutions(op, multipliers, space)
