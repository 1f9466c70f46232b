"""What the notations share: the statement to be made, the precedence of arithmetic, and the renaming of symbols."""

from __future__ import annotations

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.text import is_negative, split_fraction, text

# How tightly a piece holds together. One that reaches may be the last term of a sum, but no other.
OPEN, REACHING, SUM, PRODUCT, POWER, ATOM = range(6)
Piece = tuple[str, int]
RELATIONS = ("Eq", "Ne", "Lt", "Le", "Gt", "Ge", "And", "Or")
GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
    psi omega""".split()  # noqa: SIM905


class Statement(NamedTuple):
    """name(variable) = formula, for first <= variable <= last. Without a formula, the remarks say why."""

    formula: Expr | None
    first: int | None = None
    conditions: Sequence[Expr] = ()
    remarks: Sequence[str] = ()
    conjecture: bool = False
    last: int | None = None
    name: str = "a"
    variable: Expr = ex.symbol("n")


def in_ascii(name: str) -> str:
    """A name of letters, digits and underscores, with Greek letters spelled out."""
    spelled = (c if c.isascii() else unicodedata.name(c, "").rpartition(" ")[2].lower() for c in name)
    plain = re.sub(r"\W", "", "".join(spelled).replace("lamda", "lambda"), flags=re.ASCII)
    return plain if plain[:1].isalpha() else f"p{plain}"


class Printer(ABC):
    """Writes one statement. The defaults are those of a notation on one line."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        present = (statement.formula or ex.ZERO, statement.variable, *statement.conditions)
        self.nodes = [node for e in present for node in ex.walk(e)]
        names = list(dict.fromkeys(node.args[0] for node in self.nodes if node.head == "Symbol"))
        self.taken, self.names = set(names), {}
        self.definitions: dict[str, None] = {}  # what the reader must be told of the symbols, in order
        for name in names:
            allowed = self.allowed(name)
            self.names[name] = name if allowed == name else self.fresh(allowed)
        self.renamed = [f"{new} stands for {old}" for old, new in self.names.items() if new != old]
        wanted = self.allowed(statement.name)
        self.unknown = self.fresh(next((name for name in (wanted, *"ufbv") if name not in self.taken), wanted))

    def allowed(self, name: str) -> str:
        """The name, or one like it that has no other meaning in the notation."""
        return name

    def fresh(self, stem: str) -> str:
        name = next(name for i in count() if (name := f"{stem}{i or ''}") not in self.taken)
        self.taken.add(name)
        return name

    @abstractmethod
    def line(self) -> str:
        """The whole statement."""

    @abstractmethod
    def constant(self, name: str) -> Piece: ...

    @abstractmethod
    def call(self, head: str, args: Sequence[Expr]) -> Piece:
        """Anything but arithmetic; also ``sqrt`` and ``exp``."""

    def __call__(self, e: Expr, tightness: int = OPEN) -> str:
        written, own = self.piece(e)
        return written if own >= tightness else self.bracketed(written)

    def listed(self, args: Iterable[Expr]) -> str:
        return ", ".join(map(self, args))

    def bracketed(self, written: str) -> str:
        return f"({written})"

    def symbol(self, name: str) -> str:
        return self.names.get(name, name)

    def piece(self, e: Expr) -> Piece:
        if e.head == "Number" and e.args[0] >= 0 and e.args[1] == 1:
            return text(e), ATOM
        if e.head == "Symbol":
            return self.symbol(e.args[0]), ATOM
        if e.head == "Constant":
            return self.constant(e.args[0])
        if e.head == "Add":
            return self._sum(list(e.args))
        if e.head in ("Number", "Mul") or (e.head == "Pow" and is_negative(e.args[1])):
            negative, above, below = split_fraction(e)
            written, own = self.quotient(above, below)
            return (f"-{written}", min(own, SUM)) if negative else (written, own)
        if e.head != "Pow":
            return self.call(e.head.removeprefix(ex.UNDEFINED), e.args)
        base, exponent = e.args
        if exponent == ex.HALF or base == ex.EULER:
            return self.call("sqrt", [base]) if exponent == ex.HALF else self.call("exp", [exponent])
        return self.power(base, exponent), POWER

    def _sum(self, parts: list[Expr]) -> Piece:
        if len(parts) == 2 and is_negative(parts[0]) and not is_negative(parts[1]):
            parts.reverse()
        written = ""
        for place, part in enumerate(parts, 1):
            sign, size = ("-", ex.neg(part)) if is_negative(part) else ("+", part)
            written += f" {sign} " if written else sign.strip("+")
            written += self(size, PRODUCT if size.head == "Add" else SUM if place < len(parts) else REACHING)
        return written, SUM

    def quotient(self, above: list[Expr], below: list[Expr]) -> Piece:
        top, bottom = ("*".join(self(e, POWER) for e in side) for side in (above, below))
        return top + (f"/({bottom})" if len(below) > 1 else f"/{bottom}" if below else ""), PRODUCT

    def power(self, base: Expr, exponent: Expr) -> str:
        return f"{self(base, ATOM)}^{self(exponent, ATOM)}"

    def relation(self, head: str, args: Sequence[Expr], signs: Sequence[str]) -> Piece:
        """``signs`` has one for each of the `RELATIONS`."""
        parts = (self(e, SUM if e.head in RELATIONS or e.head in ("Sum", "Product") else OPEN) for e in args)
        return f" {signs[RELATIONS.index(head)]} ".join(parts), OPEN

    def span(self, at_most: str = "<=", at_least: str = ">=") -> str:
        """The range of the variable; empty if it has none."""
        statement, variable = self.statement, self(self.statement.variable)
        if statement.first is None:
            return ""
        if statement.last is None:
            return f"{variable} {at_least} {statement.first}"
        return f"{statement.first} {at_most} {variable} {at_most} {statement.last}"

    def comment(self, *leading: str) -> str:
        """All that a program must say beside the formula."""
        conditions = self.listed(self.statement.conditions)
        parts = [*leading, conditions and f"assuming {conditions}", *self.renamed, *self.statement.remarks]
        return "Conjecture: " * self.statement.conjecture + " ".join("; ".join(filter(None, parts)).split())
