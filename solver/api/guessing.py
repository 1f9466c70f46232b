"""Guessing a recurrence from terms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from solver.algebra.fitting import Quotient
from solver.api.types.guess import Guess
from solver.errors import InputError
from solver.formulas.expr import Expr
from solver.guessing.recurrences import guess_recurrence
from solver.read.values import read_initial
from solver.recurrences.equation import Equation


def guess(terms: Any, offset: int = 0) -> Guess | None:
    """The homogeneous recurrence of least order that the terms satisfy with some to spare; None if there is none.

    The terms are rational numbers from the index ``offset`` on. The first few may be exceptions. Constant
    coefficients are preferred to the least order, if they cost at most two more unknowns.

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429, 1430])
    <Guess (n + 2)*a(n + 1) - 2*(2*n + 1)*a(n) = 0 for n >= 0; a conjecture, confirmed by 5 terms>
    """
    return guess_from(read_initial(Equation({}), terms, offset)[0])


def consecutive(given: Mapping[int, Expr]) -> dict[int, Expr]:
    """The terms in order. Raises InputError unless there are some, and none is missing between them."""
    if not given:
        raise InputError("there is neither a recurrence nor any term to guess one from")
    if (index := next((k for k in range(min(given), max(given)) if k not in given), None)) is not None:
        raise InputError(f"a recurrence is guessed from consecutive terms, and a({index}) is missing")
    return dict(sorted(given.items()))


def guess_from(given: Mapping[int, Expr]) -> Guess | None:
    terms = []
    for index, term in consecutive(given).items():
        if term.head != "Number":
            raise InputError(f"a recurrence is guessed from rational numbers, and a({index}) is not one")
        terms.append(Quotient(*term.args))
    found = guess_recurrence(terms, min(given))
    return None if found is None else Guess(found)
