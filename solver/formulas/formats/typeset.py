"""The customary notation in two dimensions, for every typesetter. Each gives its markup for the same few shapes."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Mapping, Sequence

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.formats.printer import ATOM, FOLDS, OPEN, POWER, PRODUCT, SUM, Piece, Printer

# A function's letter, and how many of its first arguments are subscripts and then superscripts.
_LETTERS = {
    "gamma": ("Γ", 0, 0),
    "besseli": ("I", 1, 0),
    "besselj": ("J", 1, 0),
    "besselk": ("K", 1, 0),
    "bessely": ("Y", 1, 0),
    "legendre": ("P", 1, 0),
    "legenq": ("Q", 1, 1),
    "laguerre": ("L", 1, 0),
    "assoc_laguerre": ("L", 1, 1),
    "hermite": ("H", 1, 0),
    "chebyshevt": ("T", 1, 0),
    "chebyshevu": ("U", 1, 0),
    "gegenbauer": ("C", 1, 1),
    "jacobi": ("P", 1, 2),
    "pcfd": ("D", 1, 0),
    "whitm": ("M", 2, 0),
    "whitw": ("W", 2, 0),
    "hyperu": ("U", 0, 0),
    "KroneckerDelta": ("δ", 2, 0),
    "fibonacci": ("F", 1, 0),
    "harmonic": ("H", 1, 1),
}
_WORDS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_WORDS |= {"asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "Min": "min", "Max": "max"}
_WORDS |= {"catalan": "Cat", "lucas": "Luc", "discriminant": "disc"}  # their usual letters are taken


class Typesetter(Printer):
    relations = ("=", "≠", "<", "≤", ">", "≥", "∧", "∨")
    shapes: Mapping[str, str]  # the markup of each, with #1, #2 and #3 for its parts
    tall: str  # a pattern of the markup around which brackets grow

    @abstractmethod
    def words(self, words: str) -> str:
        """Upright prose."""

    @abstractmethod
    def letter(self, name: str) -> str:
        """The letter or the word that names a function."""

    def shape(self, name: str, *parts: str) -> str:
        return re.sub(r"#(\d)", lambda place: parts[int(place[1]) - 1], self.shapes[name])

    def line(self) -> str:
        statement, parts = self.statement, []
        if statement.formula is not None:
            span, conditions = self.span(), self.listed(statement.conditions)
            unknown = self.symbol(self.unknown) + self.bracketed(self(statement.variable))
            parts = [
                (unknown + self.sign(f" {statement.sign} ")) * (statement.formula.head != "Eq")
                + self(statement.formula),
                span and self.bracketed(span),
                conditions and f"{self.words('assuming ')} {conditions}",
                f"{self.words('where ')} " * bool(self.definitions) + self.sign(", ").join(self.definitions),
            ]
        parts += [self.words(f"({remark})" if parts else remark) for remark in statement.remarks]
        marked = f"{self.words('Conjecture: ')} " * statement.conjecture
        return self.shape("line", marked + self.shape("gap").join(filter(None, parts)))

    def bracketed(self, written: str) -> str:
        return self.shape("tall brackets" if re.search(self.tall, written) else "brackets", written)

    def power(self, base: Expr, exponent: Expr) -> str:
        return self.shape("superscript", self(base, ATOM), self(exponent))

    def quotient(self, above: list[Expr], below: list[Expr]) -> Piece:
        """A sum's sign stands after the fraction, and needs no brackets there."""
        last = [above[-1]] if above[-1].head in FOLDS else []
        above = above[: len(above) - len(last)]
        if below:
            sides = (self._juxtaposed(s) if len(s) > 1 else self(s[0] if s else ex.ONE) for s in (above, below))
            written = self.shape("fraction", *sides)
        else:
            written = self._juxtaposed(above)
        return (f"{written} {self(last[0])}".strip(), SUM) if last else (written, PRODUCT)

    def _juxtaposed(self, factors: list[Expr]) -> str:
        """A dot stands before a factor that begins with a digit."""
        parts = [self(e, POWER) for e in factors]
        rest = (self.shape("dot" if re.match(r"(<[^>]*>)*\d", part) else "times") + part for part in parts[1:])
        return "".join([*parts[:1], *rest])

    def call(self, head: str, args: Sequence[Expr]) -> Piece:
        match head, args:
            case ("sqrt" | "Abs" | "floor" | "ceiling", [_]) | ("binomial", [_, _]):
                return self.shape(head, *map(self, args)), POWER if head == "sqrt" else ATOM
            case "exp", [x]:
                return self.power(ex.EULER, x), POWER
            case "subfactorial", [x]:
                return self.bracketed(self.sign("!") + self(x, ATOM)), ATOM
            case "rf", [x, k]:
                return self.shape("subscript", self.bracketed(self(x)), self(k)), POWER
            case "ff", [x, k]:
                return self.shape(head, self(x, ATOM), self(k)), POWER
            case "hyper", [upper, lower, z]:
                sides = (self.listed(side.args) or self.sign("-") for side in (upper, lower))
                letter = self.shape(head, str(len(upper.args)), str(len(lower.args)))
                return letter + self.bracketed(self.sign("; ").join([*sides, self(z)])), POWER
            case "Sum" | "Product", [term, Expr("Tuple", (k, first, last))]:
                return self.shape(head, self(k), self(first), self(last)) + f" {self.summand(term, SUM)}", SUM
            case "RootSum", [polynomial, Expr("Lambda", (x, term))]:
                return self.shape(head, self(x), self(polynomial)) + f" {self.summand(term, SUM)}", SUM
            case "Piecewise", _:
                return self.shape("cases", self.shape("next case").join(self._case(*case.args) for case in args)), OPEN
            case "Not", [Expr("Contains", (x, domain))]:
                return self(x) + self.sign(" ∉ ") + self(domain), OPEN
            case "legenq", [degree, ex.ZERO, z]:
                return self.shape("subscript", self.letter("Q"), self(degree)) + self.bracketed(self(z)), POWER
        return super().call(head, args)

    def _case(self, value: Expr, test: Expr) -> str:
        condition = self.words("otherwise") if test == ex.TRUE else f"{self.words('if ')} {self(test)}"
        return self.shape("case", self(value), condition)

    def function(self, head: str, args: Sequence[Expr]) -> Piece:
        letter, low, high = _LETTERS.get(head, (_WORDS.get(head, head), 0, 0))
        below, above, rest = map(self.listed, (args[:low], args[low : low + high], args[low + high :]))
        written = self.letter(letter)
        if below:
            written = self.shape("scripts" if above else "subscript", written, below, self.shape("brackets", above))
        return written + self.bracketed(rest) * bool(rest), POWER
