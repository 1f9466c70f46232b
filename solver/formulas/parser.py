"""A recursive-descent parser of arithmetic expressions. It builds a tree and never executes its input."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import reduce

from solver import limits
from solver.algebra.rationals import parse_integer
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.tokens import Token, error_at, tokenize
from solver.formulas.vocabulary import ARITIES, CONSTANTS, function_name, is_word

UNKNOWN = "Unknown"  # the head of a term of the unknown sequence, with its indices for arguments
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Parser:
    """Reads expressions from a list of tokens.

    ``sequence`` names the unknown. A name among ``variables`` multiplies a bracket that follows it.
    """

    def __init__(
        self, source: str, tokens: Sequence[Token], sequence: str | None = None, variables: Collection[str] = ()
    ) -> None:
        self.source, self.tokens = source, tokens
        self.sequence, self.variables = sequence, variables
        self.place = 0
        self._depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    def take(self, *signs: str) -> str | None:
        """Consume the next token if it is one of these."""
        word = self.tokens[self.place].text
        if word in signs:
            self.place += 1
            return word
        return None

    def error(self, message: str, token: Token | None = None) -> InputError:
        return error_at(self.source, (token or self.next).start, message)

    def unexpected(self, wanted: str) -> InputError:
        found = "the text ends" if self.next.kind == "end" else f"found {self.next.text[:20]!r}"
        return self.error(f"expected {wanted}, but {found}")

    def whole(self) -> Expr:
        """An expression that uses up the tokens."""
        result = self.sum()
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")
        return result

    def sum(self) -> Expr:
        terms = [self._product()]
        while self.next.text in ("+", "-"):
            terms.append(self._product())
        return ex.add(*terms) if len(terms) > 1 else terms[0]

    def _product(self) -> Expr:
        factors, divided = [self._signed()], False
        while True:
            token = self.next
            if self.take("*", "/"):
                divided = token.text == "/"
                factor = self._signed()
                factors.append(self._power_at(token, factor, ex.MINUS_ONE) if divided else factor)
            elif token.kind in ("name", "number") or token.text in _CLOSERS:
                if token.kind == "number" and self.tokens[self.place - 1].text not in (")", "]", "}", "!"):
                    raise self.unexpected("an operator")
                previous = self.tokens[self.place - 1]
                for word in (token, previous):
                    if is_word(word.text) and word.text != self.sequence and not function_name(word.text):
                        raise self.error(
                            f"the word {word.text[:20]!r} cannot be read here; if it is a factor, add '*'", word
                        )
                if divided and token.text != self.sequence:
                    raise self.error("this factor could stand above or below the '/' before it; add '*' or brackets")
                factors.append(self._signed())
            else:
                return self._multiply(factors) if len(factors) > 1 else factors[0]

    def _multiply(self, factors: list[Expr]) -> Expr:
        return ex.mul(*factors)

    def _signed(self) -> Expr:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self.error(f"the text is nested more than {limits.NESTING} deep, which is the limit")
        sign = self.take("+", "-")
        result = self._power() if sign is None else self._signed()
        self._depth -= 1
        return ex.neg(result) if sign == "-" else result

    def _power(self) -> Expr:
        base = self._atom()
        if self.take("!"):
            base = ex.call("factorial2" if self.take("!") else "factorial", base)
        token = self.next
        if not self.take("^"):
            return base
        exponent = self._signed()
        last = self.tokens[self.place - 1]
        if (
            base.head == last.kind.title() == "Number"
            and self.next.text in self.variables
            and self.next.start == last.end
        ):
            raise self.error("this factor could be part of the exponent or not; add '*' or brackets")
        return self._power_at(token, base, exponent)

    def _power_at(self, token: Token, base: Expr, exponent: Expr) -> Expr:
        try:
            return ex.power(base, exponent)
        except InputError as error:
            raise self.error(str(error), token) from None

    def _atom(self) -> Expr:
        token = self.next
        if token.kind == "number":
            self.place += 1
            return self._number(token)
        if token.kind == "name":
            self.place += 1
            return self._named(token)
        if token.text not in _CLOSERS:
            raise self.unexpected("a number, a name or a bracket")
        items, listed = self._bracket()
        if listed and self._depth < 2:
            raise self.error("a list cannot stand here", token)
        return Expr("Tuple", tuple(items)) if listed else items[0]

    def _number(self, token: Token) -> Expr:
        if token.text.isdigit():
            return ex.number(parse_integer(token.text))
        mantissa, _, exponent = token.text.lower().partition("e")
        whole, _, decimals = mantissa.partition(".")
        scale = parse_integer(exponent.lstrip("+") or "0") - len(decimals)
        return ex.mul(
            ex.number(parse_integer(whole + decimals)), self._power_at(token, ex.number(10), ex.number(scale))
        )

    def _bracket(self) -> tuple[list[Expr], bool]:
        """The items between brackets, and whether they are a list rather than one expression."""
        closer = _CLOSERS[self.next.text]
        self.place += 1
        items: list[Expr] = []
        listed = self.next.text == closer
        while not self.take(closer):
            items.append(self.sum())
            if self.take(","):
                listed = True
            elif self.next.text != closer:
                raise self.unexpected(repr(closer))
        return items, listed

    def _named(self, token: Token) -> Expr:
        name = token.text
        if name == self.sequence:
            return self._unknown(token)
        if name in self.variables:
            return ex.symbol(name)
        if self.next.text == "_" and self.tokens[self.place + 1].kind in ("name", "number"):
            name = f"{name}_{self.tokens[self.place + 1].text}"
            self.place += 2
        if name in CONSTANTS:
            return CONSTANTS[name]
        if self.next.text not in ("(", "["):
            return ex.symbol(name)
        function = function_name(name)
        if function is None:
            raise self.error(f"{name[:20]!r} is not a known function; for a product, write {name[:20]}*(...)", token)
        return self._call(function, self._bracket()[0], token)

    def _call(self, function: str, args: list[Expr], token: Token) -> Expr:
        if function in ("Sum", "Product") and len(args) > 2 and all(limit.head == "Tuple" for limit in args[1:]):
            return reduce(lambda body, limit: self._call(function, [body, limit], token), args)
        if len(args) not in ARITIES[function]:
            counts = " or ".join(map(str, ARITIES[function]))
            raise self.error(f"{token.text} takes {counts} argument(s), not {len(args)}", token)
        lists = {"hyper": (0, 1), "Sum": (1,), "Product": (1,)}.get(function, ())
        args = [ex.call("Tuple", a) if i in lists and a.head != "Tuple" else a for i, a in enumerate(args)]
        if function in ("Sum", "Product") and (len(args[1].args) != 3 or args[1].args[0].head != "Symbol"):
            raise self.error(f"write {function}(term, (k, first, last))", token)
        if function == "sqrt":
            return ex.sqrt(args[0])
        return ex.power(ex.EULER, args[0]) if function == "exp" else ex.call(function, *args)

    def _unknown(self, token: Token) -> Expr:
        if self.take("_") and self.next.kind in ("name", "number"):
            self.place += 1
            index = self.tokens[self.place - 1]
            return ex.call(UNKNOWN, self._number(index) if index.kind == "number" else ex.symbol(index.text))
        if self.next.text not in _CLOSERS:
            raise self.error(f"the sequence {token.text} needs an index here", token)
        return ex.call(UNKNOWN, *self._bracket()[0])


def parse(source: str, variables: Collection[str] = ()) -> Expr:
    """The expression that the whole text spells."""
    return Parser(source, tokenize(source), variables=variables).whole()
