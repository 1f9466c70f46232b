"""Reading back what `text` prints. It is the parser of all input, with a smaller alphabet and the printer's names.

The tree that comes back is the one that was printed, but for the order within a sum or a product, which the text
does not show: 1 - n stands for -n + 1 too.
"""

from __future__ import annotations

import re
from functools import lru_cache

from solver import limits
from solver.algebra.fields.rationals import parse_integer
from solver.errors import InputError, LimitError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.parser import Parser
from solver.formulas.parsing.tokens import Token
from solver.formulas.vocabulary import ARITIES, DERIVED, LISTS, PRINTED_CONSTANTS, REWRITES, STRUCTURES

_WORD = re.compile(r"\w+|\*\*|'(?:[^'\\]|\\.)*'|\S")
# A short bracket, such as (2*n + 1), is read as one word: formulas share most of them.
_WORD_OR_BRACKET = re.compile(rf"\([\w *+,/-]{{1,24}}\)|{_WORD.pattern}")
# The functions whose calls stand for just what they say.
_PLAIN = ARITIES.keys() - {"qp", *LISTS, *DERIVED, *(spelling.rpartition(".")[2] for spelling, _ in REWRITES)}
_END = Token("end", "", 0, 0)


@lru_cache(maxsize=1024)
def _token(word: str) -> Token:
    """It has no place, so that it serves every formula. That of a bracket has its whole word for a kind."""
    kind = "number" if word.isascii() and word.isdigit() else "name" if word.isidentifier() else "sign"
    return Token(word, "(", 0, 0) if word[0] == "(" else Token(kind, word, 0, 0)


@lru_cache(maxsize=1024)
def _short_bracket(word: str) -> tuple[tuple[Expr, ...], bool]:
    items, listed = _Printed(word, [_token("("), *map(_token, _WORD.findall(word, 1)), _END])._bracket()
    return tuple(items), listed


@lru_cache(maxsize=1024)
def _leaf(word: str) -> Expr:
    if word[0].isdigit():
        return ex.number(parse_integer(word))
    return Expr("Constant" if word in PRINTED_CONSTANTS else "Symbol", (word,))


class _Printed(Parser):
    """Every answer is read back, so the arithmetic goes by the shortest way."""

    _item = Parser.sum

    def error(self, message: str, token: Token | None = None) -> InputError:
        return InputError(f"{self.source[:60]!r} is no printed formula: {message}")

    def _product(self) -> Expr:
        tokens, factors = self.tokens, []
        if is_negated := tokens[self.place].text == "-":
            factors.append(ex.MINUS_ONE)
        self.place += is_negated or tokens[self.place].text == "+"
        factors.append(self._power())
        while (sign := tokens[self.place]).text in ("*", "/"):
            self.place += 1
            factors.append(self._power() if sign.text == "*" else self._power_at(sign, self._power(), ex.MINUS_ONE))
        return ex.mul(*factors) if len(factors) > 1 else factors[0]

    def _power(self) -> Expr:
        token = self.tokens[self.place]
        if token.kind in ("name", "number"):
            self.place += 1
            if (following := self.tokens[self.place].text) not in ("(", "**"):
                return _leaf(token.text)
        elif (following := token.text) in ("+", "-"):
            return self._signed()
        elif following != "(":
            raise self.unexpected("a number, a name or a bracket")
        self._descend()
        base = (
            self._atom()
            if token.text == "("
            else self._named(token)
            if token.kind == "name" and following == "("
            else _leaf(token.text)
        )
        if self.tokens[self.place].text == "**":
            self.place += 1
            base = self._power_at(token, base, self._power())
        self._depth -= 1
        return base

    def _bracket(self) -> tuple[list[Expr], bool]:
        if (word := self.tokens[self.place].kind) == "(":
            return super()._bracket()
        self.place += 1
        items, listed = _short_bracket(word)
        return [*items], listed

    def _atom(self) -> Expr:
        opener = self.tokens[self.place]
        items, listed = self._bracket()
        return self._list(items, opener) if listed else items[0]

    def _named(self, token: Token) -> Expr:
        name = token.text
        if name == "Symbol":
            return ex.symbol(self._quoted())
        if name == "Function":
            name = ex.UNDEFINED + self._quoted()
            if self.next.text != "(":
                raise self.unexpected("'('")
        args = self._bracket()[0]
        if name == "sqrt" and len(args) == 1:  # as it stands, also of a negative number
            return ex.power(args[0], ex.HALF)
        if name in _PLAIN and len(args) in ARITIES[name]:
            return ex.call(name, *args)
        if name in ARITIES:
            return self._call(name, args, token)
        if name not in STRUCTURES:
            return ex.call(ex.UNDEFINED + name.removeprefix(ex.UNDEFINED), *args)
        if not _is_well_formed(name, args):
            raise self.error(f"these are not the arguments of {name}", token)
        return ex.call(name, *args[: STRUCTURES[name]])

    def _quoted(self) -> str:
        self.place += self.next.kind == "("
        if len(word := self.next.text) < 3 or word[0] != "'":
            raise self.unexpected("a name in quotes")
        self.place += 1
        self.expect(")")
        return re.sub(r"\\(.)", r"\1", word[1:-1])


def _is_well_formed(name: str, args: list[Expr]) -> bool:
    match name, args:
        case "Piecewise", [_, *_]:
            return all(case.head == "Tuple" and len(case.args) == 2 for case in args)
        case "RootSum", [_, Expr("Lambda", (variable, _)), *named]:
            return named in ([], [variable])
        case ("Lambda", [Expr("Symbol"), _]) | ("CRootOf", [_, Expr("Number", (_, 1))]):
            return True
        case "Integral", [_, Expr("Tuple", (Expr("Symbol"), _, _))]:
            return True
        case "ContinuedFractionK", _:
            return len(args) == 3 and args[2].head == "Tuple" and [e.head for e in args[2].args[::3]] == ["Symbol"]
        case "Coefficient" | "Reversion", [_, variable, _]:
            return variable.head == "Symbol"
    return name not in ("RootSum", "Lambda", "CRootOf", "Integral") and len(args) == STRUCTURES[name]


def read_printed(source: str) -> Expr:
    """The formula or the condition that `text` printed so. Any other text raises InputError."""
    if len(source) > limits.PRINTED_LENGTH:
        raise LimitError(f"the formula has more than {limits.PRINTED_LENGTH} characters, too many to prove")
    return _Printed(source, [*map(_token, _WORD_OR_BRACKET.findall(source)), _END]).whole()


def says_same(first: str, second: str) -> bool:
    """Whether two printed formulas differ only in the order within sums and products."""
    return first == second or ordered(read_printed(first)) == ordered(read_printed(second))


def ordered(e: Expr) -> Expr:
    if e.head in ex.LEAVES:
        return e
    args = list(map(ordered, e.args))
    return Expr(e.head, tuple(sorted(args, key=repr) if e.head in ("Add", "Mul") else args))
