"""From a recurrence and initial values to a proved closed form."""

from __future__ import annotations

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from numbers import Real
from typing import Any

from solver.api.guessing import guess_from
from solver.api.types.certificate import Certificate
from solver.api.types.guess import Guess
from solver.api.types.result import Result
from solver.errors import InputError
from solver.formulas.expr import Expr
from solver.proofs.derivation import Derivation
from solver.recurrences.equation import Equation
from solver.recurrences.reading.source import read_equation
from solver.recurrences.reading.values import read_initial
from solver.search.road import find_formula
from solver.search.verdicts import Undecided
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
    found = find_formula(equation, given, families)
    assert not isinstance(found, Undecided)
    return found.derivation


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
    found = find_formula(equation, given, families)
    if isinstance(found, Undecided):
        return Result(status="unsolved", reason=found.reason, invariants=found.invariants)
    derivation, valid_from = found
    return Result(
        status="solved",
        family=derivation.family,
        valid_from=valid_from,
        certificate=Certificate(partial(_derive_again, equation, given, families), valid_from, symbols, derivation),
        _expr=derivation.formula,
        _conditions=derivation.conditions(),
        _symbols=symbols,
    )
