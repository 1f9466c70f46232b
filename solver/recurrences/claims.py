"""What the name and the formula lines of an OEIS entry assert.

In a claim the entry's own sequence is the undefined function ``a``, and a cited one is called by its A-number.
The index is `INDEX`, and a generating function is `SERIES` in `VARIABLE`. "Where" clauses are already put in.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from typing import Any, NamedTuple

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.writer import INDEX
from solver.records import record
from solver.recurrences.definition import VARIABLE

OWN = ex.UNDEFINED + "a"
OWN_TERM = ex.call(OWN, INDEX)


class Line(NamedTuple):
    number: int  # in the file, from 1
    text: str


@record(frozen=True, kw_only=True)
class Entry:
    id: str
    offset: int = 0
    has_offset: bool = True  # if not, as in `stripped`, 0 stands in, and no line is false for an index
    terms: Sequence[int] = ()  # of the data, from the offset on
    listed: Mapping[int, int] = field(default_factory=dict)  # the terms of the b-file
    name: Line | None = None
    formulas: Sequence[Line] = ()
    links: Sequence[Line] = ()  # they may give the signature of a recurrence
    keywords: Line | None = None

    @property
    def tags(self) -> set[str]:
        """Its keywords."""
        return set(re.findall(r"\w+", self.keywords.text if self.keywords else ""))

    @property
    def end(self) -> int:
        """The first index past the data."""
        return self.offset + len(self.terms)


@record(frozen=True, kw_only=True)
class Claim:
    line: int  # on which it starts
    text: str
    conjecture: bool = False
    in_name: bool = False
    others: Sequence[Claim] = ()  # further readings of the same words; it is false only if all are
    doubt: str | None = None  # why a failure would not show it to be false, such as words that were not read
    reading: str | None = None  # how it differs from the usual reading


@record(frozen=True, kw_only=True)
class Identity(Claim):
    """A formula, a recurrence or a relation, for the n >= start that satisfy ``when``.

    Further free symbols run over natural numbers. A table's terms have two indices.
    """

    left: Expr
    right: Expr
    start: int | None = None  # if it is stated
    when: Expr = ex.TRUE
    modulus: Expr | None = None  # of a congruence
    given: frozenset[int] = frozenset()  # the indices whose terms its line states apart
    auxiliary: Mapping[str, Expr] = field(default_factory=dict)  # by head, the Lambda of each recursive function
    presumed: str | None = None  # a doubt about a name, which enough terms that fit dispel
    is_loose: bool = False  # whether its readings are equally good, as the alignments of a transform are
    is_eventual: bool = False  # whether it is claimed only from some index on


@record(frozen=True, kw_only=True)
class SeriesEquation(Claim):
    """An equation between power series. The left side is `SERIES` if the right one gives the function."""

    left: Expr
    right: Expr
    kind: str = "ordinary"  # or "exponential", "logarithmic" or "dirichlet"
    is_loose: bool = False  # whether its words leave open how the terms lie among the coefficients


@record(frozen=True, kw_only=True)
class Asymptotic(Claim):
    """The quotient of the two sides tends to 1, as n grows through those that satisfy ``when``."""

    left: Expr
    right: Expr
    when: Expr = ex.TRUE


@record(frozen=True, kw_only=True)
class ConstantValue(Claim):
    """An equation without a free index, one side of which is a limit, an integral or an infinite sum or product."""

    left: Expr
    right: Expr


@record(frozen=True, kw_only=True)
class Finite(Claim):
    """The keyword fini, or full, which says that all terms are shown."""

    is_full: bool


@record(frozen=True, kw_only=True)
class Unread(Claim):
    reason: str

    @staticmethod
    def of(fields: Mapping[str, Any], error: Exception) -> Unread:
        """The place in the text and the advice of a parser's message are of no use for a line."""
        return Unread(**fields, reason=re.split(r" \(at character|; (?:if|for|write|add)", str(error))[0])


# Beside the usual heads, a `SeriesEquation` has Composed(f, u) for f at u; Differentiated(f, k), which is the integral
# from 0 if k is -1; Recursion(body, k, start) for Q(start), where the body gives Q(k) by Q(k + 1); and Fixed(body).
ITSELF = ex.symbol("itself(x)")  # in such a body, Q(k + 1) or the series that equals the body
TAIL = ex.symbol("...")  # what dots stand for
OWN_CONSTANT = ex.symbol("the constant")  # in a `ConstantValue`, that whose digits are the terms


def with_calls(e: Expr, head: str, value: Callable[[Expr], Expr]) -> Expr:
    """With the ``value`` of its index in place of each term of a sequence."""
    if head not in ex.heads(e):
        return e
    args = [with_calls(arg, head, value) for arg in e.args]
    return value(args[0]) if e.head == head else ex.rebuild(e.head, args)


def cited_series(number: str, kind: str) -> Expr:
    return ex.symbol(f"{number} {kind}(x)")


def is_series_name(e: Expr) -> bool:
    """Whether it is `SERIES`, `ITSELF` or a `cited_series`."""
    return e.head == "Symbol" and e.args[0].endswith("(x)")


def depends(e: Expr) -> bool:
    """Whether it is a series, and not a constant."""
    return any(node == VARIABLE or is_series_name(node) for node in ex.walk(e))
