"""From a recurrence and initial values to a proved closed form."""

from __future__ import annotations

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from numbers import Real
from typing import Any

from solver.api.guessing import Guess, guess_from
from solver.api.types.certificate import Certificate, establish
from solver.api.types.result import Result
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import Scope
from solver.proofs.derivation import ClosedDerivation, Derivation, Origin
from solver.proofs.induction import ProductDerivation, is_first_order, may_close
from solver.proofs.sections import SectionDerivation
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Periodic, read_recurrence
from solver.recurrences.problem import Problem, Setting
from solver.recurrences.reading.source import read_equation
from solver.recurrences.reading.values import read_initial
from solver.recurrences.recurrence import UnsupportedError, exact_values
from solver.recurrences.terms import Terms
from solver.table.index import Folders, folder_list, open_table, warm_up


def identify(
    op: Any, initial_values: Any = None, offset: int = 0, *, families: Folders = None, timeout: float | None = None
) -> Result:
    """Find and prove a closed form of the sequence that a linear recurrence and initial values define.

    ``op`` is text, a SymPy equation or expression, a list of coefficients from a(n) up, or an `Operator`.
    If it is None, the recurrence is guessed from the values, and the result is a conjecture.
    ``initial_values`` is a list that starts at index ``offset``, or a mapping from index to value.
    ``families`` is a folder of family files to use beside the built-in ones, or several folders.
    ``timeout`` is a hard limit in seconds, apart from starting a worker process and loading the table.
    Bad input raises `InputError`.

    >>> print(identify("(n+2)*a(n+1) = (4*n+2)*a(n)", [1]))
    binomial(2*n, n)/(n + 1)
    """
    started = time.monotonic()
    if timeout is not None and (isinstance(timeout, bool) or not isinstance(timeout, Real) or not float(timeout) > 0):
        raise InputError("the timeout must be a positive number of seconds")
    equation = Equation({}) if op is None else read_equation(op, offset)
    given, symbols = read_initial(equation, initial_values, offset)
    symbols = {**symbols, **equation.symbols}
    reading = time.monotonic() - started
    if families is not None:
        families = folder_list(families)
        open_table(families)
    source = None if op is None else equation
    if timeout is None:
        result = _identify(source, given, symbols, families)
    else:
        try:
            result = _in_worker(float(timeout) - reading, source, given, symbols, families)
        except TimeoutError:
            reason = f"stopped at the limit of {float(timeout):g} seconds, so undecided"
            return Result(status="timeout", reason=reason, _equation=source, _given=given, _symbols=symbols)
    return _conjectured(result, op) if isinstance(op, Guess) else result


def prepare(families: Folders) -> None:
    """Load the table and what is imported on first use, so that no limit of time is spent on them."""
    warm_up(families)
    _rehearse()


@cache
def _rehearse() -> None:
    identify("a(n+2) = a(n+1) + (n+1)*a(n)", [1, 1])


def _in_worker(
    seconds: float, source: Equation | None, given: Mapping[int, Expr], symbols: Mapping[str, Any], families: Folders
) -> Result:
    """The caller's symbols stay behind, so that the worker need not import SymPy."""
    from solver.workers.deadline import within

    folders = [os.path.abspath(folder) for folder in folder_list(families)] or None
    plain = source and replace(source, symbols={})
    result = within(seconds, partial(_identify, plain, given, {}, folders), partial(prepare, folders))
    if result.certificate is not None:
        result.certificate._symbols = symbols
    return replace(result, _symbols=symbols, _equation=source or result._equation)


def _derive_again(equation: Equation, given: Mapping[int, Expr], families: Folders) -> Derivation:
    certificate = identify_equation(equation, given, {}, families).certificate
    assert certificate is not None
    return certificate._derivation


def _identify(
    source: Equation | None, given: Mapping[int, Expr], symbols: Mapping[str, Any], families: Folders
) -> Result:
    if source is not None:
        return replace(identify_equation(source, given, symbols, families), _equation=source, _given=given)
    guessed = guess_from(given)
    if guessed is None:
        return Result(
            status="unsolved",
            reason=f"no recurrence fits the {len(given)} terms with enough of them to spare; more terms may help",
            _given=given,
        )
    return _conjectured(_identify(guessed._equation, given, symbols, families), guessed)


def _conjectured(result: Result, guessed: Guess) -> Result:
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
            from solver.search.tower_sequences import improved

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
        from solver.search.tower_sequences import derived

        return derived(equation, given, str(error))
    terms, setting = Terms(recurrence, values), Setting(writer, families)
    if isinstance(recurrence, Periodic):
        return SectionDerivation(setting, recurrence, terms)
    try:
        return ClosedDerivation(setting, Problem(recurrence.operator, recurrence.right, terms, terms.regular))
    except UnsolvedError:
        if not any(recurrence.right.atoms()):
            raise
        from solver.search.tower_sequences import derived_or_none

        if (derivation := derived_or_none(equation, given)) is None:
            raise
        return derivation
