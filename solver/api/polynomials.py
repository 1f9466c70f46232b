"""Polynomial solutions and formal series, of recurrences and of q-difference and differential equations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solver import limits
from solver.algebra import Element, Fraction
from solver.algebra.fraction import clear_denominators
from solver.algebra.shifts import shift
from solver.api.classes import chosen
from solver.api.types.solutions import Solutions
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import Scope
from solver.formulas.writer import INDEX
from solver.recurrences.reading.functional import FunctionalEquation, NoRecurrenceError
from solver.recurrences.reading.source import read_equation
from solver.recurrences.recurrence import Recurrence
from solver.search.spaces.answers import about, answer, of_kind, writer_for
from solver.search.spaces.parametric import parametric_solutions
from solver.solutions.classical.polynomial import Difference, banded_space
from solver.solutions.classical.rational import cleared
from solver.solutions.rivals import choice
from solver.solutions.rivals.undetermined import dense_space

if TYPE_CHECKING:
    from solver.search.spaces.expansions import BandedEquation

_FOR_EVERY_TYPE = {"banded": banded_space, "undetermined": dense_space}


def polynomial_solutions(op: Any, *, multipliers: Iterable[Any] = (), method: str | None = None) -> Solutions:
    """All polynomial solutions of a recurrence, a q-difference equation or a differential equation.

    Symbols named in ``multipliers`` are unknown constants in the right side, which must be linear in
    them. The result's ``multipliers`` then gives the values at which there is a solution.

    >>> print(polynomial_solutions("a(n+1) - a(n) = 2*n + 1"))
    C0 + n**2
    >>> print(polynomial_solutions("y'' - 2*x*y' + 4*y = 0"))
    C0*(2*x**2 - 1)
    >>> print(polynomial_solutions("(1 - x)*y(q*x) = (1 - q**2*x)*y(x)"))
    C0*(x - 1)*(q*x - 1)
    """
    algorithm = chosen(choice.POLYNOMIAL, method)
    try:
        equation = read_equation(op)
    except NoRecurrenceError as other:
        stated = other.equation
    else:

        def space(recurrence: Recurrence, rights: Sequence[Fraction]) -> list[tuple[Fraction, list[Element]]]:
            field = recurrence.field
            return [(Fraction(field, p), w) for p, w in algorithm(field, *cleared(recurrence.operator, rights))]

        return of_kind("polynomial solution", about(op, equation, parametric_solutions(equation, multipliers, space)))
    from solver.search.spaces.expansions import polynomial_answer

    general = chosen(_FOR_EVERY_TYPE, method)
    found = _functional(stated, multipliers, lambda task: polynomial_answer(task, general(task.operator, task.rights)))
    return of_kind("polynomial solution", found)


def series_solutions(op: Any, order: int) -> Solutions:
    """All formal series solutions, up to but without the term of index ``order``.

    They are Laurent series at 0 for a differential or q-difference equation, and series in the
    binomial(n, k) for a recurrence.

    >>> print(series_solutions("y'' + y = 0", 5))
    C0*(1 - x**2/2 + x**4/24) + C1*(x - x**3/6) + O(x**5)
    >>> series_solutions("a(n+1) = 3*a(n)", 4).basis
    [2*n + 4*binomial(n, 2) + 8*binomial(n, 3) + 1]
    """
    from solver.search.spaces.expansions import series_answer

    if isinstance(order, bool) or not hasattr(order, "__index__") or not 1 <= order <= limits.DEGREE:
        raise InputError(f"the order of a series must be a whole number from 1 to {limits.DEGREE}")
    try:
        equation = read_equation(op)
    except NoRecurrenceError as other:
        stated = other.equation
    else:
        found = answer(equation, lambda recurrence: _newton_series(recurrence, int(order)))
        return of_kind("series solution", about(op, equation, found))
    return of_kind("Laurent series solution", _functional(stated, (), lambda task: series_answer(task, int(order))))


def _functional(
    equation: FunctionalEquation, multipliers: Any, work: Callable[[BandedEquation], Solutions]
) -> Solutions:
    from solver.recurrences.reading.functional_exact import exact_equation
    from solver.search.spaces.expansions import BandedEquation, read_multipliers

    names = read_multipliers(multipliers)

    def within(scope: Scope) -> Solutions:
        operator, rights = exact_equation(equation, names, scope)
        unknowns = {name: scope.constant(name) for name in names}
        return work(BandedEquation(operator, rights, unknowns, equation.variable, equation.symbols, equation.name))

    return replace(with_constants(within), _stated=[equation.expression])


def _newton_series(recurrence: Recurrence, order: int) -> Solutions:
    """The series at the first index from which the equation is defined throughout."""
    from solver.search.spaces.expansions import BandedEquation, series_answer

    field, pieces = recurrence.field, recurrence.right.pieces
    if any(piece.atom is not None or not piece.term.is_rational for piece in pieces):
        raise InputError("the right side must be a rational function")
    right = pieces[0].term.rebased(()).rational if pieces else Fraction.constant(field, 0)
    undefined = [*recurrence.gaps, *right.poles()]
    start = max(writer_for(recurrence).first, recurrence.right_start or 0, *(k + 1 for k in undefined))
    whole, _ = clear_denominators(field, [*recurrence.operator.coefficients, right])
    *polys, f = (shift(field, p, start) for p in whole)
    task = BandedEquation(
        Difference(field, polys), [f], {}, ex.add(INDEX, ex.number(-start)), recurrence.equation.symbols
    )
    return replace(series_answer(task, order), valid_from=start)
