"""`recurrence` and `prove`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from solver.api.minimal import MinimalRecurrence, minimal_recurrence
from solver.api.types.equality import Equality
from solver.api.types.operator import Operator
from solver.definitions.derive import derive
from solver.errors import InputError
from solver.proofs.equality import Side, compare
from solver.recurrences.definition import Definition
from solver.recurrences.equation import Equation
from solver.recurrences.reading.source import read_source
from solver.recurrences.reading.values import read_initial


def recurrence(definition: Any, initial_values: Any = None, offset: int = 0) -> MinimalRecurrence:
    """The proved recurrence of a formula, a sum or a generating function, with its range and its first values.

    Values are checked, and choose the solution of an equation for the generating function. A definition that is
    outside the kinds raises `UnsolvedError`.

    >>> print(recurrence("Expansion of e.g.f. exp(x/(1-x))."))
    a(n + 2) - (2*n + 3)*a(n + 1) + n*(n + 1)*a(n) = 0 for n >= 0
    """
    source, given, _ = read_side(definition, initial_values, offset)
    if isinstance(source, Equation):
        return minimal_recurrence(source, initial_values, offset)
    least = derive(source, given, offset).least
    operator = Operator(replace(least, start=None, initial={}, symbols=source.symbols))
    return MinimalRecurrence(operator, cast(int, least.start), least.initial)


def prove(first: Any, second: Any, offset: int = 0) -> Equality:
    """Decide whether two sequences are equal.

    Each side is a definition or a recurrence. Its values may be stated in its text, or a side may be a pair of the
    recurrence and its values. A second side that is a recurrence without values is a claim about the first.

    >>> print(prove("a(n) = Sum_{k=0..n} binomial(n,k)^2", "a(n) = binomial(2*n,n)"))
    equal from n = 0 on
    >>> print(prove("G.f.: 1/(1-x-x^2)", "a(n) = 2*a(n-1) - a(n-2)"))
    different at n = 2
    """
    one, other = (read_side(s[0], s[1], offset) if _is_pair(s) else read_side(s, None, offset) for s in (first, second))
    return Equality._of(one, other, compare(one, other))


def _is_pair(side: Any) -> bool:
    """A tuple may also be a list of two coefficients."""
    return isinstance(side, tuple) and len(side) == 2 and isinstance(side[1], list | tuple | Mapping)


def read_side(op: Any, values: Any, offset: int) -> Side:
    source = read_source(op, offset)
    if not isinstance(source, Equation | Definition):
        raise InputError("this takes a definition or one linear recurrence; use identify for any other equation")
    return Side(
        source, read_initial(source if isinstance(source, Equation) else Equation({}), values, offset)[0], offset
    )
