"""The general solution of a recurrence."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.algebra import QQ
from solver.api.classes import by_factors, dalembertian_in_tower, with_towers
from solver.api.identification import identify_equation
from solver.api.types.result import Result
from solver.api.types.solutions import Solutions
from solver.errors import InputError, LimitError, MissingValueError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.forms import SCANNED
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.formulas.numeric.compare import Comparer
from solver.formulas.numeric.evaluator import independent, sample_values
from solver.proofs.induction import is_first_order
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import read_recurrence
from solver.recurrences.reading.source import read_equation
from solver.recurrences.recurrence import Recurrence, UnsupportedError
from solver.search.factors import EVERYTHING
from solver.search.spaces.answers import about, unit_free, values_of
from solver.table.index import Folders

_STARTS = 50  # how often the start of a basis is moved past a singular index


def solve(op: Any, *, families: Folders = None) -> Solutions:
    """The general solution: a basis, a particular solution, and whether those are all.

    ``op`` and ``families`` are as in `identify`. Where the answer is not complete, ``remaining`` is the
    operator that no method solves.

    >>> print(solve("a(n+2) - 3*a(n+1) + 2*a(n) = n"))
    C0*2**n + C1 - n*(n + 1)/2
    """
    equation = read_equation(op)
    return about(op, equation, _general(equation, families))


def _general(equation: Equation, families: Folders) -> Solutions:
    def attempt(scope: Scope) -> Solutions | None:
        try:
            recurrence = read_recurrence(equation, scope)
        except UnsupportedError:
            return _in_tower(equation)
        return with_towers(by_factors(EVERYTHING, families))(recurrence) if isinstance(recurrence, Recurrence) else None

    try:
        return with_constants(attempt) or _from_sequences(equation, families)
    except UnsolvedError as error:
        return Solutions(complete=False, valid_from=0, reason=str(error))
    except LimitError as error:
        return Solutions(complete=False, valid_from=0, reason=f"stopped at a limit, so undecided: {error}")


def _in_tower(equation: Equation) -> Solutions | None:
    """None if the equation lies in no tower, or is of order 1 and so has a product for an answer anyway."""
    try:
        found = dalembertian_in_tower(equation)
    except NotExactError:
        return None
    except (InputError, UnsolvedError, LimitError):
        if is_first_order(equation):
            return None
        raise
    return found if found.complete or not is_first_order(equation) else None


def _past_zeros(equation: Equation, start: int) -> int:
    """The first index past the zeros of the trailing coefficient, where sequences merge; unless they keep coming."""
    lowest, compare = min(equation.coefficients), Comparer()
    trailing = equation.coefficients[lowest]
    zeros = [
        n
        for n in range(start, start + 2 * SCANNED)
        if compare(trailing, ex.ZERO, sample_values(trailing) | {"n": QQ(n - lowest)})
    ]
    return zeros[-1] + 1 if zeros and zeros[-1] < start + SCANNED else start


def _from_sequences(equation: Equation, families: Folders) -> Solutions:
    """Without rational coefficients there is no operator to factor, so sequences from unit values are identified."""
    order = max(equation.coefficients) - min(equation.coefficients)
    start = 0 if equation.start is None else equation.start + min(equation.coefficients)
    start = _past_zeros(equation, start)
    forced, free = replace(equation, initial={}), replace(equation, initial={}, right=ex.ZERO)

    def sequence(which: Equation, values: Mapping[int, Expr]) -> Result:
        return identify_equation(which, values, equation.symbols, families)

    for _ in range(_STARTS):
        zeros = dict.fromkeys(range(start, start + order), ex.ZERO)
        try:
            basis = [sequence(free, zeros | {k: ex.ONE}) for k in zeros]
            results = basis if equation.right == ex.ZERO else [*basis, sequence(forced, zeros)]
            break
        except MissingValueError as error:
            start = max(start + 1, error.index - order + 1)
    else:
        raise UnsolvedError("the recurrence is singular at ever new indices; undecided")
    solved = [result for result in results if result._expr is not None]
    valid_from = max([start, *(result.valid_from or 0 for result in solved)])
    formulas = [result._expr for result in basis if result._expr is not None]
    return Solutions(
        complete=len(solved) == len(results),
        valid_from=valid_from,
        reason=next((result.reason for result in results if result.reason), None),
        _basis=[unit_free(formulas[i]) for i in independent(values_of(formulas, valid_from + order, order))],
        _particular=None if results is basis else results[-1]._expr,
        _conditions=list(dict.fromkeys(c for result in solved for c in result._conditions)),
        _forced=results is not basis,
    )
