"""The exact terms of the sequence that a recurrence and its values define, whether or not it has a formula."""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping
from fractions import Fraction as PythonFraction
from itertools import islice
from typing import Any, NamedTuple

from solver import limits
from solver.algebra import Element, Field, Parameters
from solver.algebra.heights import bits
from solver.budgets.evaluation import SHORT_EXACT, SHOWN_DIGITS
from solver.budgets.recurrences import FACTORED_TERM_BITS
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import expanded_numerator, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.formats.export import in_sympy
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import Scope
from solver.formulas.numeric.decimals import approximated, decimal
from solver.formulas.text import text
from solver.recurrences.equation import Equation
from solver.recurrences.jumps import System, check_steps, has_system
from solver.recurrences.periodic import Unsupported, read_recurrence
from solver.recurrences.recurrence import exact_values
from solver.recurrences.symbolic import symbolic_terms
from solver.recurrences.terms import Terms

_FARTHEST = 10**100


@numbers.Rational.register
class _Reduced(NamedTuple):
    """A `Fraction` takes these over as they are, without a gcd, which takes minutes for a far term."""

    numerator: int
    denominator: int


def first_terms(
    equation: Equation | None, given: Mapping[int, Expr], number: Any, symbols: Mapping[str, Any]
) -> list[Any]:
    checked_count(number)
    if equation is None:
        return [exported(FarTerms(None, given)(min(given, default=0) + i), symbols) for i in range(number)]

    def work(scope: Scope) -> list[Expr]:
        _, source = _source(equation, given, scope)
        values: Iterator[Any] = islice(source, int(number))
        return [_written(scope.field, v) for v in values] if isinstance(source, System) else list(values)

    return [exported(e, symbols) for e in with_constants(work)]


class FarTerms:
    """Single terms. An equation that has a system is read only once."""

    def __init__(self, equation: Equation | None, given: Mapping[int, Expr]) -> None:
        self._equation, self._given = equation, given
        self._system: System | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return FarTerms, (self._equation, self._given)

    def __call__(self, k: int) -> Expr:
        if self._equation is None:
            if k not in self._given:
                raise UnsolvedError(f"a({k}) was not given, and no recurrence is known")
            return self._given[k]
        if self._system is not None:
            return self._at(k, self._system.terms.first, self._system)
        equation = self._equation
        return with_constants(lambda scope: self._at(k, *_source(equation, self._given, scope)))

    def _at(self, k: int, first: int, source: System | Iterator[Expr]) -> Expr:
        if k < first:
            raise InputError(f"the sequence starts at the index {first}")
        if not isinstance(source, System):
            check_steps(k - first)
            return next(islice(source, k - first, None))
        value, self._system = source.term(k), source
        return _written(source.field, value)


def checked_count(number: Any) -> int:
    if not _is_integer(number) or number < 0:
        raise InputError("the count must be an integer that is not negative")
    if number > limits.INDEX:
        raise LimitError(f"more than {limits.INDEX} terms are asked for, which is the limit")
    return int(number)


def checked_index(k: Any) -> int:
    if not _is_integer(k):
        raise InputError("the index must be an integer")
    if abs(k := int(k)) > _FARTHEST:
        raise LimitError("the index is beyond 10**100, which is the limit")
    return int(k)


def _is_integer(value: Any) -> bool:
    return hasattr(value, "__index__") and not isinstance(value, bool)


def _source(equation: Equation, given: Mapping[int, Expr], scope: Scope) -> tuple[int, System | Iterator[Expr]]:
    """The first index, and the terms: exact elements where the equation allows that, and otherwise expressions."""
    values = exact_values(equation, scope, given)
    if isinstance(recurrence := read_recurrence(equation, scope), Unsupported):
        known = {k: _written(scope.field, value) for k, value in values.items()}
        first, start = min(known, default=0), equation.start
        return first, symbolic_terms(
            equation, known, first, first - min(equation.coefficients) if start is None else start
        )
    terms = Terms(recurrence, values)
    if has_system(recurrence):
        return terms.first, System(terms)
    end = max([terms.regular + recurrence.order, *(k + 1 for k in values)])
    known = {k: _written(scope.field, terms(k)) for k in range(terms.first, end)}
    shifts = range(recurrence.lowest, recurrence.lowest + recurrence.order + 1)  # the others' coefficients are zero
    proper = Equation(
        {k: c for k, c in equation.coefficients.items() if k in shifts}, equation.right, name=equation.name
    )
    return terms.first, symbolic_terms(proper, known, terms.first, end - shifts[-1])


def _written(field: Field, value: Element) -> Expr:
    if (rational := field.rational(value)) is not None:
        return ex.number(rational)
    try:
        if not isinstance(field, Parameters) or bits(field, value) <= FACTORED_TERM_BITS:
            return plain_constant(field, value)
        return ex.div(expanded_numerator(field, value), expanded_numerator(field, field.common_denominator([value])))
    except InputError as error:
        raise LimitError(str(error)) from None


def exported(e: Expr, symbols: Mapping[str, Any]) -> Any:
    if e.head != "Number":
        value = in_sympy(e, symbols)
        if not value.is_Rational:
            return value
        e = Expr("Number", (int(value.p), int(value.q)))
    reduced: Any = _Reduced(*e.args)
    return e.args[0] if e.args[1] == 1 else PythonFraction(reduced)


def written(value: Any, digits: int | None = None) -> str:
    """An exported term as text; with ``digits``, its numbers are rounded to so many."""
    if not isinstance(value, int | PythonFraction):
        return str(value.evalf(digits) if digits else value)
    e = Expr("Number", value.as_integer_ratio())
    return decimal(e, digits) if digits else text(e)


def answered(value: Any) -> str:
    """What follows a term that was asked for: its value, with decimals unless it is an integer or holds letters."""
    if isinstance(value, int) or getattr(value, "free_symbols", None):
        return f"= {written(value)}"
    if isinstance(value, PythonFraction):
        return approximated(Expr("Number", value.as_integer_ratio()))
    return f"= {value} " * (len(str(value)) <= SHORT_EXACT) + f"≈ {written(value, SHOWN_DIGITS)}"
