"""A sequence that is given by a formula or by a generating function, and not by a recurrence.

Two heads occur only here. ``Coefficient(f, x, m)`` is [x^m] f, where f may hold the index; it binds x.
``Reversion(f, x, y)`` is the compositional inverse of f in x, at y; it binds x in f.
The limits of a sum are integers, or ±`INFINITY`, and a sum whose upper limit is below its lower one is empty.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Any

from solver.formulas import expr as ex
from solver.formulas.assumptions import Assumptions
from solver.formulas.expr import Expr
from solver.formulas.writer import INDEX
from solver.records import record
from solver.recurrences.wording import range_of, worded

VARIABLE = ex.symbol("x")  # of a generating function; a parameter that was called x becomes x_
SERIES = ex.symbol("A(x)")  # the generating function itself, in an equation for it
_HEADINGS = ("G.f.", "E.g.f.")


@record(frozen=True, kw_only=True)
class Definition:
    """The sequence follows it for n >= start, if that is stated; ``initial`` holds the values stated along with it.

    `read_source` reads its ``str`` back.
    """

    start: int | None = None
    initial: Mapping[int, Expr] = field(default_factory=dict)
    name: str = field(default="a", compare=False)  # what the sequence was called
    index: Expr = field(default=INDEX, compare=False)  # and its index
    symbols: Mapping[str, Any] = field(default_factory=dict)  # the caller's SymPy symbols, by our names
    unread: Sequence[str] = ()  # the text that was passed over
    readings: Sequence[str] = field(default=(), compare=False)  # how notation with several meanings was taken
    assumed: Assumptions = field(default=Assumptions(), compare=False)  # what is stated of the parameters

    def _stated(self, statement: str) -> str:
        values = (f"a({k}) = {worded(value)}" for k, value in sorted(self.initial.items()))
        return ", ".join([statement + range_of(self.start), *values])


@record(frozen=True)
class Explicit(Definition):
    """a(n) is this expression in n. It may hold sums, products and coefficients."""

    formula: Expr

    def __str__(self) -> str:
        return self._stated(f"a(n) = {worded(self.formula)}")


@record(frozen=True)
class Generating(Definition):
    """a(n) is the coefficient of x^n in this expression in `VARIABLE`, times n! if it is ``exponential``."""

    function: Expr
    exponential: bool = False

    def __str__(self) -> str:
        return self._stated(f"{_HEADINGS[self.exponential]}: A(x) = {worded(self.function)}")


@record(frozen=True)
class Implicit(Definition):
    """The generating function is a power series that makes this expression in `VARIABLE` and `SERIES` zero."""

    equation: Expr
    exponential: bool = False

    @property
    def is_differential(self) -> bool:
        """Then it is linear, with polynomial coefficients."""
        return "Derivative" in ex.heads(self.equation)

    def __str__(self) -> str:
        return self._stated(f"{_HEADINGS[self.exponential]} A(x) satisfies {worded(self.equation, [SERIES])} = 0")


@record(frozen=True)
class Foreign(Definition):
    """A definition that was recognized as one of a kind that no method takes, such as a sum over divisors."""

    cause: str  # in plain words, such as "it sums over divisors"
    source: str = ""  # as it was given

    def __str__(self) -> str:
        return self.source
