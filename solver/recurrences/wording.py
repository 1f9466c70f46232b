"""Expressions as input that is read back as it was meant."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text

_PLAIN = re.compile(r"(?![aAeEIS])[A-Za-z][0-9]?")  # any other name could be taken for something else


def worded(e: Expr, verbatim: Collection[Expr] = (), sequences: Collection[str] = ()) -> str:
    """The text of an expression, with a doubtful name as Symbol('e'). The ``verbatim`` symbols are never quoted."""

    def named(node: Expr) -> Expr:
        if node.head != "Symbol":
            head = node.head[1:] if node.head[0] == ex.UNDEFINED and node.head[1:] in sequences else node.head
            return node if head in ex.LEAVES else Expr(head, tuple(map(named, node.args)))
        name = node.args[0]
        plain = node in verbatim or (_PLAIN.fullmatch(name) and name not in sequences)
        return Expr("Constant", (name if plain else f"Symbol({name!r})",))

    return text(named(e))


def range_of(start: int | None, end: str | None = None, index: str = "n") -> str:
    if end is None:
        return "" if start is None else f" for {index} >= {start}"
    return f" for {index} <= {end}" if start is None else f" for {start} <= {index} <= {end}"


def with_heads(e: Expr, heads: Mapping[str, str]) -> Expr:
    """The expression with other names for some of its functions."""
    return e if e.head in ex.LEAVES else Expr(heads.get(e.head, e.head), tuple(with_heads(a, heads) for a in e.args))


def in_printed_order(e: Expr) -> Expr:
    """The expression with the order of terms and factors that its text has, so that the text gives it back."""
    return e if e.head in ex.LEAVES else read_printed(text(e))
