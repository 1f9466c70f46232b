"""From a recurrence and initial values to a proved closed form."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from solver.certificate import Certificate, establish
from solver.derivation import ClosedDerivation, Derivation
from solver.errors import LimitError, UnsolvedError
from solver.factors import Setting
from solver.formulas.expr import Expr
from solver.formulas.lift import Scope
from solver.products import ProductDerivation, is_first_order
from solver.reading.constants import with_constants
from solver.reading.equation import Equation
from solver.reading.periodic import Periodic, read_recurrence
from solver.reading.recurrence import UnsupportedError, exact_values
from solver.reading.source import read_equation
from solver.reading.terms import Terms
from solver.reading.values import read_initial
from solver.result import Result
from solver.search import Problem
from solver.sections import SectionDerivation
from solver.table.index import Folders, open_table


def identify(op: Any, initial_values: Any = None, offset: int = 0, *, families: Folders = None) -> Result:
    """Find and prove a closed form of the sequence that a linear recurrence and initial values define.

    ``op`` is text, a SymPy equation or expression, a list of coefficients from a(n) up, or an `Operator`.
    ``initial_values`` is a list that starts at index ``offset``, or a mapping from index to value.
    ``families`` is a folder of family files to use beside the built-in ones, or several folders.
    Bad input raises `InputError`.

    >>> print(identify("(n+2)*a(n+1) = (4*n+2)*a(n)", [1]))
    binomial(2*n, n)/(n + 1)
    """
    equation = read_equation(op)
    given, symbols = read_initial(equation, initial_values, offset)
    if families is not None:
        open_table(families)
    return identify_equation(equation, given, {**symbols, **equation.symbols}, families)


def identify_equation(
    equation: Equation, given: Mapping[int, Expr], symbols: Mapping[str, Any], families: Folders
) -> Result:
    """`identify`, once the input has been read."""

    def attempt(scope: Scope) -> Result:
        derivation = _derive(equation, given, scope, families)
        valid_from = establish(derivation)
        if valid_from is None:
            raise UnsolvedError("a formula was found but did not pass its check; undecided")
        return Result(
            status="solved",
            family=derivation.family,
            valid_from=valid_from,
            certificate=Certificate(derivation, valid_from, symbols),
            _expr=derivation.formula,
            _conditions=derivation.conditions(),
            _symbols=symbols,
        )

    try:
        return with_constants(attempt)
    except UnsolvedError as error:
        return Result(status="unsolved", reason=str(error), invariants=error.invariants)
    except LimitError as error:
        return Result(status="unsolved", reason=f"stopped at a limit, so undecided: {error}")


def _derive(equation: Equation, given: Mapping[int, Expr], scope: Scope, families: Folders) -> Derivation:
    values = exact_values(equation, scope, given)
    writer = equation.writer(min(values, default=0), *given.values())
    try:
        recurrence = read_recurrence(equation, scope)
    except UnsupportedError as error:
        if is_first_order(equation):
            return ProductDerivation(writer, equation, {**equation.initial, **given})
        raise UnsolvedError(f"no method above order 1 handles {error}; undecided") from None
    terms, setting = Terms(recurrence, values), Setting(writer, families)
    if isinstance(recurrence, Periodic):
        return SectionDerivation(setting, recurrence, terms)
    return ClosedDerivation(setting, Problem(recurrence.operator, recurrence.right, terms, terms.regular))
