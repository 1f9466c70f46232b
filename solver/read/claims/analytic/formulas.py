"""The parser of the formulas in a statement on a generating function, on growth or on a constant."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import field, replace
from functools import cache
from itertools import chain, islice
from typing import Any

from solver import limits
from solver.budgets.terms_of_entries import READINGS
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.functions.loading import DATABASE
from solver.formulas.parsing.tokens import Token, closing, cut, outside_brackets, tokenize
from solver.formulas.vocabulary import CONSTANTS, is_word
from solver.read.claims import formulas
from solver.read.claims.analytic.clauses import Explained
from solver.read.text.roles import with_binomials
from solver.read.text.spellings.divisions import too_long
from solver.read.text.spellings.integrals import with_integrals
from solver.read.text.spellings.parser import Notation
from solver.read.text.spellings.patterns import A_NUMBER, length, match
from solver.records import record
from solver.recurrences.claims import ITSELF, TAIL, Claim, Unread, cited_series, depends, is_series_name
from solver.recurrences.definition import SERIES, VARIABLE

CONVENTION = "a function has its other convention"
_LEVEL = ex.symbol("level()")  # the k of Q(k)
_CONSTANTS = {"phi": "GoldenRatio", "gamma": "EulerGamma"}
_BOUND_TO_X = {"Differentiated", "Recursion", "Fixed"}


@cache
def _library() -> dict[tuple[str, int], tuple[list[str], dict[str, Any]]]:
    import yaml

    entries = yaml.load((DATABASE / "series.yaml").read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    called = ((re.findall(r"\w+", call), entry) for call, entry in entries.items())
    return {(name, len(arguments)): (arguments, entry) for (name, *arguments), entry in called}


def at(f: Expr, u: Expr) -> Expr:
    """A function of x, at u."""
    if u != VARIABLE and any(is_series_name(node) or node.head in _BOUND_TO_X for node in ex.walk(f)):
        return ex.call("Composed", f, u)
    return ex.substitute(f, {VARIABLE: u})


def with_readings(
    read: Callable[[Collection[str]], tuple[list[Claim], Reading]], fields: dict[str, Any]
) -> list[Claim]:
    """The claims of the usual reading, each with those in which one question is answered otherwise."""
    try:
        claims, reading = read(())
    except InputError as error:
        return [Unread.of(fields, error)]
    for answer in islice(chain.from_iterable(reading.questions), READINGS):
        with suppress(InputError):
            if len(others := read([answer])[0]) == len(claims):
                claims = [
                    replace(c, others=[*c.others, replace(o, reading=answer)])
                    for c, o in zip(claims, others, strict=True)
                ]
    return [*claims, *(Unread.of(fields, error) for error in reading.skipped)]


@record(kw_only=True)
class Reading(formulas.Reading):
    """The meanings of the names in one statement. ``series`` is that of the entry's generating function."""

    own: Collection[str] = "a"
    explained: Collection[str] = ()
    meaning: Callable[[formulas.Reading, str, Sequence[Expr]], Expr | None] = field(default=lambda *_: None)
    said: Explained
    variable: str | None = None  # of a series; it becomes x
    series: str | None = None
    skipped: list[InputError] = field(default_factory=list)  # why sides of a chain are not read
    meanings: dict[str, Expr | None] = field(default_factory=dict)  # None while one is read

    def __post_init__(self) -> None:
        for name, (arguments, sides) in [*self.said.names.items()]:
            if len(arguments) > 1 and f"{name}(" in sides[0] and (name, len(arguments)) in _library():
                del self.said.names[name]  # the line recalls a functional equation

    def read(self, text: str, arguments: tuple[str, ...] = ()) -> Expr:
        letters = {self.variable, self.series, *self.said.names, *self.said.cited, *"kn"}
        tokens: list[Token] = []
        for token in with_binomials(tokenize(text) if self.variable else with_integrals(tokenize(text)), always=True):
            while is_word(token.text) and len(token.text) < 4 and token.text not in letters >= set(token.text):
                letter, token = cut(token, 1)
                tokens.append(letter)
            tokens.append(token)
        names = {"x": "x0", self.variable: "x"} if self.variable else {}
        names |= {f"d{old}": f"d{new}" for old, new in names.items()}
        tokens = [token._replace(text=names.get(token.text, token.text)) for token in tokens]
        heads = {t.text: ex.UNDEFINED + t.text for t in tokens if re.fullmatch(f"a|{A_NUMBER}", t.text)}
        notation = Notation(text, tokens, "x" if self.variable else "_", heads, {}, self.variable is not None)
        notation.has_euler = True
        e = _Parser(self, notation, tokens, [names.get(name, name) for name in arguments]).whole()
        if any(islice(ex.walk(e), limits.FORMULA_TOKENS, None)):
            raise too_long()
        return e

    @property
    def doubts(self) -> str | None:
        """Once all is read. A name that is explained in vain may be that of a sum's index."""
        unused = [
            f"the words on {name} may change its meaning" for name in self.said.names if name not in self.meanings
        ]
        return self.said.doubt or self.doubt or next(iter(unused), None)

    def explanation(self, name: str) -> Expr:
        """Of several equal formulas, an exact one is preferred to decimals, and those to a citation."""
        if name in self.meanings:
            return self.meanings[name] or ITSELF
        arguments, sides = self.said.names[name]
        self.meanings[name], errors = None, []
        for side in sorted(sides, key=lambda side: (bool(re.search(A_NUMBER, side)), "." in side)):
            try:
                self.meanings[name] = e = self.read(side, tuple(arguments))
                return e
            except InputError as error:
                errors.append(error)
        del self.meanings[name]
        raise errors[0]


class _Parser(formulas.LineParser):
    reading: Reading

    def _is_prose(self, word: str) -> bool:
        known = ("dots", "Integral", *self.reading.said.names)
        return super()._is_prose(word) and word not in known and self.tokens[self.place + 1].text != "("

    def _starts_factor(self) -> bool:
        return super()._starts_factor() and not re.fullmatch(r"d[a-z]", self.next.text)

    def _number(self, token: Token) -> Expr:
        if "." not in token.text or re.search(r"\.[27]?5$|\.0$", token.text):
            return super()._number(token)
        return ex.decimal(token.text)

    def _add(self, terms: list[Expr]) -> Expr:
        """After a run of powers of x, dots stand for higher ones."""
        powers = [ex.split_power(ex.mul(*ex.split_coefficient(term)[1])) for term in terms[:-1]]
        if (
            terms[-1] in (TAIL, ex.neg(TAIL))
            and len(terms) > 3
            and all(base in (VARIABLE, ex.ONE) for base, _ in powers)
        ):
            terms = [*terms[:-1], ex.mul(TAIL, ex.power(VARIABLE, ex.number(powers[-1][1] + int(not self._depth))))]
        return super()._add(terms)

    def _primes(self) -> int:
        order = 0
        while sign := self.take("'", '"'):
            order += 1 + (sign == '"')
        return order

    def _atom(self) -> Expr:
        near = self.tokens[self.place : self.place + 24]
        order = r"(?: \^ (?:\w+|\( [^()]+ \)))?"
        if near[0].text in ("d", "(") and (sign := match(rf"\( d{order} / dx{order} \)|d{order} / dx{order}", near)):
            return self._differentiated([*near[: length(sign)]])
        e = super()._atom()
        return ex.call("Differentiated", e, ex.number(k)) if (k := self._primes()) else e

    def _differentiated(self, sign: list[Token]) -> Expr:
        texts = [token.text for token in sign]
        order = self._part(sign[texts.index("^") + 1 : texts.index("/")]) if "^" in texts else ex.ONE
        self.place += len(sign)
        order = ex.mul(order, self._signed()) if self.take("^") else order
        is_open, f = self.next.text == "x", self._product()
        if (sum(map(depends, ex.factors(f))) > 1 and not is_open) or self.next.text in ("+", "-"):
            self.reading.doubt = "it is not clear how far d/dx reaches"
        return ex.call("Differentiated", f, order)

    def _integral(self) -> Expr:
        """Integral f dx and Integral_{t=0..u} f dt, both from 0."""
        bound, upper = "x", VARIABLE
        if limit := match(r"_ \{ (\w) = 0 \.\. [^{}]+ \}", self.tokens[self.place :]):
            bound, upper = limit[1], self._part(list(self.tokens[self.place + 6 : self.place + length(limit) - 1]))
            self.place += length(limit)
        rest = self.tokens[self.place :]
        ends = [i for i, token in outside_brackets(rest) if token.text == f"d{bound}"]
        if ends:
            f = self.sum()
            self.expect(f"d{bound}")
        elif self.next.text == "(":
            end = closing(self.tokens, self.place)
            inside, self.place = self.tokens[self.place + 1 : end], end + 1
            f = self._part([token for token in inside if token.text != f"d{bound}"])
        else:
            raise self.error("it is not clear how far the integral reaches")
        if bound != "x" and VARIABLE in ex.walk(f):
            raise self.error("the integrand holds x")
        return at(ex.call("Differentiated", ex.substitute(f, {ex.symbol(bound): VARIABLE}), ex.MINUS_ONE), upper)

    def _named(self, token: Token) -> Expr:
        name, reading = token.text, self.reading
        if self.next.text == "_" and self.tokens[self.place + 1].kind == "number":
            joined = f"{name}_{self.tokens[self.place + 1].text}"
            if joined in reading.said.names or (reading.variable and (joined, 1) in _library()):
                name, self.place = joined, self.place + 2
                if name not in reading.said.names and self.next.text != "(":
                    return self._from_library(name, [VARIABLE])
        if name in self.scope and not (name == "a" and self.next.text == "("):
            return ex.symbol(name)
        if name == "i" and not re.search(r"\bi ?[=<>|]|[<=] ?i\b", reading.source):
            return ex.IMAGINARY
        if name == "dots":
            return TAIL
        if name in (reading.series, *reading.said.names, *reading.said.cited):
            return self._explained(name, token)
        if re.fullmatch(A_NUMBER, name) and self.next.text != "(":
            return ex.symbol(name)
        if not reading.variable and name in _CONSTANTS and self.next.text not in ("(", "_"):
            return CONSTANTS[_CONSTANTS[name]]
        if not reading.variable:
            return super()._named(token)
        if name in ("Integral", "integral", "Int"):
            return self._integral()
        if name == "Reversion" and self.next.text in ("(", "[") and (args := self._bracket()[0]):
            return ex.call(name, args[0], VARIABLE, VARIABLE)
        if self.next.text in ("(", "[") and name not in ("sqrt", "exp", "log", "Sum", "sum", "Product", "product"):
            return self._of_series(name) or super()._named(token)
        return super()._named(token)

    def _of_series(self, name: str) -> Expr | None:
        """A function of the library or a cited one. None, with nothing read, if its arguments are constants."""
        start, reading = self.place, self.reading
        is_cited = re.fullmatch(A_NUMBER, name)
        if not is_cited and name not in ("Composed", *(known for known, _ in _library())):
            return None
        args = self._bracket()[0]
        if name == "Composed":
            return ex.call(name, *args)
        if is_cited:
            if (is_series := len(args) == 1 and depends(args[0])) and re.search("[eld]gf", reading.source):
                reading.doubt = f"{name}(x) is taken for its ordinary generating function"
            return at(cited_series(name, "ordinary"), args[0]) if is_series else ex.call(ex.UNDEFINED + name, *args)
        if (name, len(args)) not in _library() or not any(map(depends, args)):
            self.place = start
            return None
        return self._from_library(name, args)

    def _call(self, function: str, args: list[Expr], token: Token) -> Expr:
        e = super()._call(function, args, token)
        is_listed = self.reading.variable and e.head in ("qp", "catalan") and any(map(depends, e.args))
        return self._from_library(e.head, [*e.args]) if is_listed else e

    def _from_library(self, name: str, args: list[Expr]) -> Expr:
        reading, (arguments, entry) = self.reading, _library()[name, len(args)]
        if not re.search(entry.get("word", ""), reading.source, re.IGNORECASE):
            reading.doubt = f"the line does not say what {name} is"
        multiple, rest = ex.split_coefficient(args[0])
        if entry.get("modular") and rest == (VARIABLE,) and abs(multiple) != 1:
            args, reading.doubt = [ex.power(VARIABLE, ex.number(multiple))], f"{name} is taken as a function of tau"
        formula = entry["is"][len(entry["is"]) > 1 and reading.answer(CONVENTION)]
        e = Reading(source="", said=Explained(""), variable="x").read(formula, (*arguments,))
        return ex.substitute(e, dict(zip(map(ex.symbol, arguments), args, strict=True)))

    def _explained(self, name: str, token: Token) -> Expr:
        """A name, perhaps with primes, a power and arguments, as in A'(x^2) and A^2(x)."""
        reading, order, exponent = self.reading, self._primes(), ex.ONE
        arguments = reading.said.names.get(name, (None,))[0]
        if match(r"\^ \d+ \( x \)", self.tokens[self.place : self.place + 5]) and self.take("^"):
            exponent, reading.doubt = self._atom(), f"a power of {name} could be its iterate"
        is_called = bool(arguments) or (arguments is None and re.search(rf"{name}'* ?\(\w[,)]|\bA\(", reading.source))
        is_called = is_called or match(r"\( x \)", self.tokens[self.place : self.place + 3])
        args = self._bracket()[0] if self.next.text == "(" and is_called else [VARIABLE]
        if arguments is None:
            args = [VARIABLE] if VARIABLE in args and all(arg.head == "Symbol" for arg in args) else args  # A(x, y)
            f = cited_series(*reading.said.cited[name]) if name in reading.said.cited else SERIES
        else:
            is_open = name in reading.meanings and reading.meanings[name] is None
            if is_open and [n for n, e in reading.meanings.items() if e is None][-1] != name:
                raise self.error(f"{name} is explained in a circle", token)
            f = reading.explanation(name)
            if len(args) != max(len(arguments), 1):
                raise self.error(f"{name} takes {len(arguments)} argument(s)", token)
            symbols = [
                VARIABLE if own == reading.variable else ex.symbol(own)
                for own in arguments or [reading.variable or "x"]
            ]
            if symbols != [VARIABLE]:
                return self._instance(f, symbols, args, token)
            f = ex.call("Fixed", f) if ITSELF in ex.walk(f) and not is_open else f
        if len(args) != 1:
            raise self.error(f"{name} has more than one variable", token)
        return ex.power(at(ex.call("Differentiated", f, ex.number(order)) if order else f, args[0]), exponent)

    def _instance(self, f: Expr, symbols: list[Expr], args: list[Expr], token: Token) -> Expr:
        """A function of other letters than x. It may be a continued fraction, which gives Q(k) by Q(k + 1)."""
        if ITSELF not in ex.walk(f):
            return ex.substitute(f, dict(zip(symbols, args, strict=True)))
        places = [place for place, symbol in enumerate(symbols) if symbol != VARIABLE]
        k, others = symbols[places[0]], [arg for place, arg in enumerate(args) if place != places[0]]
        if others not in ([], [VARIABLE]) or (f == ITSELF and args[places[0]] != ex.add(k, ex.ONE)):
            raise self.error(f"{token.text} is explained by itself, and not as a continued fraction", token)
        return f if f == ITSELF else ex.call("Recursion", ex.substitute(f, {k: _LEVEL}), _LEVEL, args[places[0]])
