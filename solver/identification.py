"""From a recurrence and initial values to a proved closed form."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

from solver.certificate import Certificate, establish
from solver.conjecture import Guess, guess_from
from solver.deadline import within
from solver.derivation import ClosedDerivation, Derivation, Origin
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas.expr import Expr
from solver.formulas.lift import Scope
from solver.problem import Problem, Setting
from solver.products import ProductDerivation, is_first_order, may_close
from solver.reading.constants import with_constants
from solver.reading.equation import Equation
from solver.reading.periodic import Periodic, read_recurrence
from solver.reading.recurrence import UnsupportedError, exact_values
from solver.reading.source import read_equation
from solver.reading.terms import Terms
from solver.reading.values import read_initial
from solver.result import Result
from solver.sections import SectionDerivation
from solver.table.index import Folders, folder_list, open_table, warm_up

_WARMING = 2  # with a timeout of this many seconds, the table is loaded once for all later calls


def identify(
    op: Any, initial_values: Any = None, offset: int = 0, *, families: Folders = None, timeout: float | None = None
) -> Result:
    """Find and prove a closed form of the sequence that a linear recurrence and initial values define.

    ``op`` is text, a SymPy equation or expression, a list of coefficients from a(n) up, or an `Operator`.
    If it is None, the recurrence is guessed from the values, and the result is a conjecture.
    ``initial_values`` is a list that starts at index ``offset``, or a mapping from index to value.
    ``families`` is a folder of family files to use beside the built-in ones, or several folders.
    ``timeout`` is a hard limit in seconds. Bad input raises `InputError`.

    >>> print(identify("(n+2)*a(n+1) = (4*n+2)*a(n)", [1]))
    binomial(2*n, n)/(n + 1)
    """
    started = time.monotonic()
    if timeout is not None and (isinstance(timeout, bool) or not isinstance(timeout, Real) or not float(timeout) > 0):
        raise InputError("the timeout must be a positive number of seconds")
    equation = Equation({}) if op is None else read_equation(op)
    given, symbols = read_initial(equation, initial_values, offset)
    symbols = {**symbols, **equation.symbols}
    if families is not None:
        families = folder_list(families)
        open_table(families)
    source = op if op is None or isinstance(op, Guess) else equation
    if timeout is None:
        return _identify(source, given, symbols, families)
    if timeout >= _WARMING:
        warm_up(families)
    try:
        result = within(timeout - (time.monotonic() - started), _identify, source, given, {}, families)
    except TimeoutError:
        reason = f"stopped at the limit of {timeout:g} seconds, so undecided"
        result = Result(status="timeout", reason=reason, _equation=None if op is None else equation, _given=given)
    if result.certificate is not None:
        result.certificate._symbols = symbols
    return replace(result, _symbols=symbols)


def _derive_again(equation: Equation, given: Mapping[int, Expr], families: Folders) -> Derivation:
    certificate = identify_equation(equation, given, {}, families).certificate
    assert certificate is not None
    return certificate._derivation


def _identify(
    source: Equation | Guess | None, given: Mapping[int, Expr], symbols: Mapping[str, Any], families: Folders
) -> Result:
    if isinstance(source, Equation):
        return replace(identify_equation(source, given, symbols, families), _equation=source, _given=given)
    guessed = source or guess_from(given)
    if guessed is None:
        return Result(
            status="unsolved",
            reason=f"no recurrence fits the {len(given)} terms with enough of them to spare; more terms may help",
            _given=given,
        )
    result = _identify(guessed._equation, given, symbols, families)
    if result.certificate is not None:
        result.certificate._confirmed_by = guessed.confirmed_by
    return replace(result, conjecture=True, confirmed_by=guessed.confirmed_by, recurrence=str(guessed))


def identify_equation(
    equation: Equation, given: Mapping[int, Expr], symbols: Mapping[str, Any], families: Folders
) -> Result:
    """`identify`, once the input has been read."""

    def attempt(scope: Scope) -> Result:
        derivation = _derive(equation, given, scope, families)
        valid_from = establish(derivation)
        if valid_from is not None and may_close(derivation):
            from solver.tower_sequences import improved

            derivation, valid_from = improved(equation, given, derivation, valid_from)
        if valid_from is None and is_first_order(equation):  # a relation among its constants defeats the exact methods
            derivation = _product(equation, given)
            valid_from = establish(derivation)
        if valid_from is None:
            raise UnsolvedError("a formula was found but did not pass its check; undecided")
        derivation.origin = Origin(equation, given, scope)
        return Result(
            status="solved",
            family=derivation.family,
            valid_from=valid_from,
            certificate=Certificate(partial(_derive_again, equation, given, families), valid_from, symbols, derivation),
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


def _product(equation: Equation, given: Mapping[int, Expr]) -> Derivation:
    return ProductDerivation(equation.writer(0, *given.values()), equation, {**equation.initial, **given})


def _derive(equation: Equation, given: Mapping[int, Expr], scope: Scope, families: Folders) -> Derivation:
    values = exact_values(equation, scope, given)
    writer = equation.writer(min(values, default=0), *given.values())
    try:
        recurrence = read_recurrence(equation, scope)
    except UnsupportedError as error:
        if is_first_order(equation):
            return _product(equation, given)
        from solver.tower_sequences import derived

        return derived(equation, given, str(error))
    terms, setting = Terms(recurrence, values), Setting(writer, families)
    if isinstance(recurrence, Periodic):
        return SectionDerivation(setting, recurrence, terms)
    try:
        return ClosedDerivation(setting, Problem(recurrence.operator, recurrence.right, terms, terms.regular))
    except UnsolvedError:
        if not any(recurrence.right.atoms()):
            raise
        from solver.tower_sequences import derived_or_none

        if (derivation := derived_or_none(equation, given)) is None:
            raise
        return derivation
