"""The parser of definitions and systems.

Beside arithmetic it reads [x^n], the ranges of `spans`, the functions of `calls`, abbreviations, and terms of several
sequences. The term of a sum, or of [x^n], ends at the next + or -, unless its variable stands in the last summand too.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import field
from itertools import islice

from solver import limits
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.dialects import MATHEMATICA, PARI
from solver.formulas.parsing.printed import read_printed
from solver.formulas.parsing.tokens import CLOSERS, DOTS, OPENERS, Token, closing, outside_brackets, split_at
from solver.formulas.text import text
from solver.formulas.vocabulary import (
    CHOICES,
    CONSTANTS,
    LETTERS,
    OVER_ROOTS,
    ROUNDINGS,
    function_name,
    is_function,
    is_word,
)
from solver.read.text.clauses import ended
from solver.read.text.roles import Roles, lone_names, separated, with_binomials
from solver.read.text.spellings import calls
from solver.read.text.spellings.abbreviations import Abbreviation
from solver.read.text.spellings.arrays import DOT, is_array
from solver.read.text.spellings.conditions import piecewise, read_choice, read_condition
from solver.read.text.spellings.divisions import DividingParser, too_long
from solver.read.text.spellings.dots import ELLIPSIS, summed
from solver.read.text.spellings.foreign import ForeignError, refuse_foreign
from solver.read.text.spellings.integrals import INTEGRAL
from solver.read.text.spellings.patterns import LETTER, match, rewritten, search
from solver.read.text.spellings.presumed import signed_fold
from solver.read.text.spellings.programs import is_program
from solver.read.text.spellings.progressions import endless, folded
from solver.read.text.spellings.spans import Spans, is_integer, restricted, rounded, stepped
from solver.read.text.spellings.wider import unquoted
from solver.records import record

NO_INDEX = "ℵ"  # that of a constant, in which n is a letter like any other
_FOLDS = ("Sum", "Product")
_ITSELF = ex.symbol("itself()")  # an abbreviation within its own equation
_EXTRACTION = rf"\[ (?:{LETTER}|\( {LETTER} \*? ?{LETTER} \)) \^"
_TAKES_E = rf"{_EXTRACTION}|[Ff]loor|[Rr]ound|[Cc]eil(?:ing)?|oo|{INTEGRAL}|_ \{{ \w >=?|{'|'.join(calls.COEFFICIENTS)}"


def is_plain_power(tokens: Sequence[Token], place: int, whole: Sequence[Token]) -> bool:
    """Whether a power begins here that no index follows, beside a limit. Its base is then a parameter."""
    if tokens[place].text != "^" or not search(rf"{INTEGRAL}|oo|_ \{{ {LETTER} >=?", whole):
        return False
    return not match(r"[(\[_]", tokens[closing(tokens, place + 1) + 1 :][:1])


@record
class Notation:
    """What the names of one text mean. ``heads`` has the head of each sequence's terms."""

    source: str
    tokens: list[Token]  # of all its formulas
    index: str  # the variable of the series, if it is ``of_series``
    heads: Mapping[str, str]
    abbreviations: Mapping[str, Abbreviation]
    of_series: bool = False
    depth: int = 0  # that the parsers have reached, through abbreviations too
    meanings: dict[str, Expr | None] = field(default_factory=dict)  # of the abbreviations used; None while one is read
    readings: dict[str, None] = field(default_factory=dict)  # of all its parsers
    is_wide: bool = False  # whether a parser has met notation that a plain recurrence lacks

    def __post_init__(self) -> None:
        self.tokens = ended([*self.tokens, *(t for a in self.abbreviations.values() for t in ended(a.stated))])
        named = frozenset({*self.heads, *self.abbreviations})
        self.lone = frozenset(name for name in lone_names(self.tokens) - named if not calls.is_call(name))
        self.roles = Roles(next(iter(self.heads), None), self.index, None, self.lone, named)
        # the sequences that have a parameter's name, as in p*p(n + 1)
        self.twofold = {
            p for p in self.heads if not self.of_series and search(rf"{p}(?: \*)? ?{p} [_(\[]", self.tokens)
        }
        self.is_program = is_program(self.source)
        self.has_euler = "d" not in self.lone and (self.of_series or search(_TAKES_E, self.tokens) is not None)

    def parser(self, tokens: list[Token], arguments: Collection[str] = ()) -> WiderParser:
        if len(tokens) > limits.FORMULA_TOKENS:
            raise too_long()
        refuse_foreign(tokens, self.roles.others | (self.lone & LETTERS))
        if "C" not in self.abbreviations or len(self.abbreviations["C"].arguments) != 2:
            tokens = with_binomials(ended(tokens), always=True)[:-1]
        if self.of_series:
            tokens = self._with_powers_last(tokens)
        kept = [t._replace(kind="call") if calls.is_call(t.text) or unquoted(t.text) else t for t in ended(tokens)]
        parted = separated(self.source, kept, self.roles)
        return WiderParser(self, [t._replace(kind="name") if t.kind == "call" else t for t in parted], arguments)

    def _with_powers_last(self, tokens: list[Token]) -> list[Token]:
        """xA^2(x) as x A(x)^2, and P_n(y) as P_n."""
        named, x = "|".join(self.roles.others) or "$", self.index
        return rewritten(
            tokens,
            *((x + name, f"{x} {name}") for name in self.roles.others if len(name) == 1),
            (rf"({named}) (\^ (?:[0-9]+|\{{ [0-9]+ \}})) (\( {x} \))", r"\1 \3 \2"),
            (rf"((?:{'|'.join(self.heads) or '$'}) _ (?:{LETTER}|\{{ {LETTER} \}})) \( {LETTER} \)(?! \^)", r"\1"),
        )

    def parse(self, tokens: list[Token]) -> Expr:
        return self.parser(tokens).whole()

    def enclosed(self, tokens: list[Token]) -> Expr:
        """An expression as it is read in brackets."""
        return self.parse(_bracketed(tokens))

    def meaning(self, name: str) -> Expr:
        """An abbreviation's formula, in its own arguments."""
        if name not in self.meanings:
            _, arguments, formula, *_ = self.abbreviations[name]
            if not formula:
                refuse_foreign(self.abbreviations[name].stated, [name])
                raise ForeignError(f"it holds {name}, which is explained only in words")
            self.meanings[name] = None
            try:
                e = self.parser(formula, arguments).whole()
            finally:
                del self.meanings[name]
            variable = ex.symbol(arguments[0] if arguments else self.index if self.of_series else "x")
            self.meanings[name] = _reverted(name, e, variable) if _ITSELF in ex.walk(e) else e
        return self.meanings[name] or _ITSELF


def _reverted(name: str, e: Expr, x: Expr) -> Expr:
    """The series g with g = c + x φ(g), which is c plus the reversion of x/φ(c + x)."""
    constant = ex.add(*(term for term in ex.summands(e) if not {x, _ITSELF} & set(ex.walk(term))))
    phi = ex.add(*(ex.div(term, x) for term in ex.summands(ex.sub(e, constant))))
    if x in ex.walk(phi):
        raise InputError(f"{name} is explained by itself, and not in the form {name} = c + x*f({name})")
    return ex.add(constant, ex.call("Reversion", ex.div(x, ex.substitute(phi, {_ITSELF: ex.add(constant, x)})), x, x))


class WiderParser(DividingParser):
    def __init__(self, notation: Notation, tokens: Sequence[Token], arguments: Collection[str] = ()) -> None:
        letters = {name for name in notation.lone if not (is_word(name) or is_function(name) or name in CONSTANTS)}
        super().__init__(notation.source, tokens, None, {notation.index, *arguments, *letters})
        self.notation, self.readings = notation, notation.readings
        self.scope = {notation.index, *arguments}  # the names that have their values here
        self._in_series, self._in_list, self._has_dots = notation.of_series, False, False
        self._is_truncated = notation.is_program  # whether O(x^n) only says how far a program expands
        self._signs: dict[str, Token] = {}  # the variables of sums and coefficients whose terms have no brackets

    def _widen(self) -> None:
        self.notation.is_wide = True

    def _is_sequence(self, word: str) -> bool:
        return word in self.notation.heads

    def _is_prose(self, word: str) -> bool:
        return super()._is_prose(word) and not calls.is_call(word) and word not in self.notation.abbreviations

    def _has_term(self, e: Expr) -> bool:
        return any(node.head in self.notation.heads.values() for node in ex.walk(e))

    def _stands_above(self, factors: list[Expr]) -> bool:
        if self.dialect == MATHEMATICA or function_name(self.next.text) == "Sum" or self._extracts():
            return True
        return (
            self._is_sequence(self.next.text) and not self.notation.of_series and not any(map(self._has_term, factors))
        )

    def sum(self) -> Expr:
        token, e = self.next, super().sum()
        if self._has_dots and ELLIPSIS in ex.walk(e):
            raise self.error("it is not clear what the dots stand for; write a Sum or a Product", token)
        for name in self._signs.keys() & ex.free_names(e) - self.scope if self._signs and not self._depth else ():
            raise self.error(f"{name} also stands outside the reach of this sign; add brackets", self._signs[name])
        return e

    def _add(self, terms: list[Expr]) -> Expr:
        e = ex.add(*terms)
        if not self._has_dots or not any(ELLIPSIS in ex.walk(term) for term in terms):
            return e
        if ELLIPSIS not in ex.walk(e):  # two with opposite signs have cancelled
            return self._with_dots("Sum", terms) or ELLIPSIS
        heads = [*self.notation.heads.values()]
        if found := summed(e, heads, self.notation.index, self._unused()):
            return found
        own = next((i for i, term in enumerate(terms) if not self._has_term(term)), 0)  # as in a(n - 1) + 1 + ...
        return ex.add(*terms[:own], self._with_dots("Sum", terms[own:]) or ex.add(*terms[own:]))

    def _with_dots(self, head: str, terms: list[Expr]) -> Expr | None:
        places = [place for place, term in enumerate(terms) if term in (ELLIPSIS, ex.neg(ELLIPSIS))]
        if self.notation.index == NO_INDEX and places[-1:] == [len(terms) - 1]:
            written = [term for place, term in enumerate(terms) if place not in places]
            if places[:-1] not in ([], [len(terms) - 3]) or (e := endless(head, written, self._unused())) is None:
                raise self.error("it is not clear how this goes on; write its general term before the last dots")
            self.say(f"the {head.lower()} with dots is read as {text(e)}")
            return e
        if len(places) != 1 or not 0 < places[0] < len(terms) - 1 or any(map(self._has_term, terms[: places[0] + 2])):
            return None
        before, after = terms[: places[0]], terms[places[0] + 1 :]
        if any(ELLIPSIS in ex.walk(term) for term in (*before, *after)):
            return None
        names = set().union(*map(ex.free_names, terms))
        e = folded(head, before, after, names & self.scope or names, self._unused())
        if e is not None:
            self._widen()
            fold = next(part for part in ex.walk(e) if part.head == head)
            self.say(f"the {head.lower()} with dots is read as {text(fold)}")
        return e

    def _unused(self) -> Expr:
        return ex.symbol(next(name for name in (*"kjim", "j0") if name not in self.variables or name == "j0"))

    def _starts_factor(self) -> bool:
        return self._has_dots_between_factors() or super()._starts_factor()

    def _has_dots_between_factors(self) -> bool:
        near = self.tokens[max(self.place - 2, 0) : self.place + 2]
        return self.next.text == "..." and search(r"(?:[)}]|\* \w+) \.\.\. (?:[({*]|\w+)", near) is not None

    def _list(self, items: list[Expr], token: Token) -> Expr:
        return ex.call("Tuple", *items) if self._has_arrays() else super()._list(items, token)

    def _has_arrays(self) -> bool:
        return any(head[0] == ex.UNDEFINED for head in self.notation.heads.values())

    def _multiply(self, factors: list[Expr]) -> Expr:
        if self._has_arrays() and any(map(is_array, factors)):
            return ex.call(DOT, *factors)
        return (ELLIPSIS in factors and self._with_dots("Product", factors)) or ex.mul(*factors)

    def _atom(self) -> Expr:
        self.notation.depth += 1
        try:
            if self.notation.depth > limits.FORMULA_NESTING:
                raise self.error(f"the text is nested more than {limits.FORMULA_NESTING} deep, which is the limit")
            return self._wider_atom()
        finally:
            self.notation.depth -= 1

    def _wider_atom(self) -> Expr:
        token = self.next
        if token.text == "[" and len(split_at(self.tokens[self.place + 1 : closing(self.tokens, self.place)], ";")) > 1:
            return self._list(self._arguments(True), token)  # the rows of a matrix
        if (self.tokens[self.place - 1].text in ("+", "-", "*") or self._has_dots_between_factors()) and self.take(
            *DOTS
        ):
            self._has_dots = True
            return ELLIPSIS
        if self.take("!"):
            return self._exclaimed(token)
        if self._extracts():
            return self._coefficient(token)
        is_list, self._in_list = self._in_list, False
        e = super()._atom()
        self._in_list = is_list
        if token.text == "[" and not is_list and self._could_be_floor(e):
            raise self.error("these brackets could mean a floor or not; write floor(...) or (...)", token)
        return e

    def _could_be_floor(self, e: Expr) -> bool:
        """Whether it is a polynomial in the indices that is not always an integer."""
        names = ex.free_names(e)
        if self._in_series or is_integer(e) or any(node.head not in (*ex.LEAVES, "Add", "Mul") for node in ex.walk(e)):
            return False
        values = (ex.substitute(e, {ex.symbol(name): ex.number(k) for name in names}) for k in range(6))
        return bool(names & self.scope) and not all(map(is_integer, values))

    def _part(self, tokens: list[Token]) -> Expr:
        """The expression of some tokens in a range, where [n/2] is a floor and a bracket alike."""
        outer = self.tokens, self.place, self._in_list
        self.tokens, self.place, self._in_list, self._depth = ended(tokens), 0, True, self._depth + 1
        e = self.whole()
        self.tokens, self.place, self._in_list = outer
        self._depth -= 1
        return e

    def _subscript(self) -> str:
        token = self.next
        if (subscript := super()._subscript()) in self.variables:
            name = self.tokens[self.place - 3].text
            raise self.error(f"{name}_{subscript} is not a known sequence; say what it is after 'where'", token)
        return subscript

    def _named(self, token: Token) -> Expr:
        name, notation = token.text, self.notation
        if (symbol := unquoted(name)) is not None:
            return ex.symbol(symbol)
        if self.next.text == "_" and f"{name}_{self.tokens[self.place + 1].text}" in notation.abbreviations:
            name, self.place = f"{name}_{self.tokens[self.place + 1].text}", self.place + 2
        if name in notation.abbreviations and name not in self.scope:
            return self._abbreviated(name, token)
        if name == "oo" or (name == "e" and notation.has_euler and name not in self.scope):
            return ex.INFINITY if name == "oo" else self._constant(token, ex.EULER)
        if name == "O" and self._in_series and self._is_truncated and self.next.text in ("(", "["):
            self._bracket()
            _ = self.take("^") and self._signed()
            return ex.ZERO
        if calls.is_call(name) and (self.next.text in ("(", "[") or name == "Reversion"):
            return self._wide(token, lambda: self._other_call(token))
        if name in OVER_ROOTS and self.next.text == "(":  # only answers have these, so they are read as printed
            self.place = min(closing(self.tokens, self.place) + 1, len(self.tokens) - 1)
            return self._wide(token, lambda: read_printed(self.source[token.start : self.tokens[self.place - 1].end]))
        if name in (*CHOICES, *ROUNDINGS) and self.next.text in OPENERS:
            return self._wide(token, lambda: self._chosen(name) if name in CHOICES else self._nearest(token))
        if (series := function_name(name)) in ("hyper", "qhyper") and not self._is_sequence(name):
            return self._call(series, self._arguments(True), token)
        before = self.tokens[self.place - 2].text
        is_aside = (before in OPENERS and self.next.text in CLOSERS) or (name.istitle() and not self.next.text)
        if is_aside and len(name) > 3 and is_word(name) and self.dialect != PARI:  # as in "(signed)" and "- Euler"
            raise self._remark_error(token)
        return super()._named(token._replace(text="catalan") if name == "Catalan" and self.next.text == "(" else token)

    def _chosen(self, name: str) -> Expr:
        start, end = self.place, closing(self.tokens, self.place)
        if self.tokens[end].kind == "end":
            raise self.error("this bracket is not closed")
        self.place, inside = end + 1, list(self.tokens[start + 1 : end])
        return read_choice(name, self.tokens[start].text, inside, lambda tokens: self._part(_bracketed(tokens)))

    def _arguments(self, are_lists: bool = False) -> list[Expr]:
        """Those of a call, between commas or semicolons. A lone dash is an empty list."""
        end = closing(self.tokens, self.place)
        if self.next.text not in OPENERS or self.tokens[end].kind == "end":
            return self._bracket()[0] if self.next.text in OPENERS else [self._signed()]
        inside, self.place = self.tokens[self.place + 1 : end], end + 1
        groups = [[] if [t.text for t in g] in ([], ["-"]) else split_at(g, ",") for g in split_at(inside, ";")]
        if not all(map(all, groups)):
            raise self.error("an argument is missing", self.tokens[end])
        self._depth += 1
        parsed = [[self._part(tokens if are_lists else _bracketed(tokens)) for tokens in group] for group in groups]
        self._depth -= 1
        return parsed[0] if len(parsed) == 1 else [g[0] if len(g) == 1 else ex.call("Tuple", *g) for g in parsed]

    def _other_call(self, token: Token) -> Expr:
        name, outer = token.text, self._in_series
        self._in_series = outer or name in (*calls.COEFFICIENTS, *calls.REVERSIONS)
        self._is_truncated = self._is_truncated or name in calls.COEFFICIENTS
        self._in_integral |= name == INTEGRAL  # where nobody iterates a sine
        parted = len(split_at(self.tokens[self.place + 1 : closing(self.tokens, self.place)], ";")) > 1
        if name == "Reversion" and self.next.start > token.end and self.next.text != "[":  # the reversion of x - x^2
            args = [self.sum()]
        else:
            args = self._arguments("eometric" in name or "ypergeom" in name)
        self._in_series = outer
        e = calls.call(name, args, ex.symbol(self.notation.index if self.notation.of_series else "x"), parted)
        if e is None:
            raise self.error(f"these are not the arguments that {name} is read with", token)
        return e

    def _indices(self) -> list[Expr] | None:
        """What follows a name as its arguments, if anything does."""
        if self.take("_") and self.next.kind in ("name", "number"):
            return [self._script()]
        is_subscript = self.tokens[self.place - 1].text == "_"
        if self.next.text in ("(", "{") and match(r"\S \[ [^][,]+ \] [)}]", self.tokens[self.place : self.place + 20]):
            end = closing(self.tokens, self.place)
            inside, self.place = self.tokens[self.place + 2 : end - 1], end + 1
            return [rounded("floor", self._part(list(inside)))]  # T([n/2]), where they would be of no other use
        return self._bracket()[0] if self.next.text in (OPENERS if is_subscript else OPENERS[:2]) else None

    def _unknown(self, token: Token) -> Expr:
        args = self._indices()
        is_bare = args is None and (
            self.next.text != "^" or is_plain_power(self.tokens, self.place, self.notation.tokens)
        )
        if is_bare and token.text in self.notation.twofold:
            return ex.symbol(token.text)
        if args is None and not self.notation.of_series:
            raise self.error(f"the sequence {token.text} needs an index here", token)
        if self.next.text == "^" and match(r"\^ \{ \( \S+ \) \}", self.tokens[self.place : self.place + 6]):
            raise self.error("this could be a power or a second index; for a power, leave out the round brackets")
        return ex.call(self.notation.heads[token.text], *(args or [ex.symbol(self.notation.index)]))

    def _abbreviated(self, name: str, token: Token) -> Expr:
        notation, arguments = self.notation, [*map(ex.symbol, self.notation.abbreviations[name].arguments)]
        e, index = notation.meaning(name), ex.symbol(notation.index)
        if not arguments and self.next.text == "(" and index in ex.walk(e) and self._in_series:
            if not match(rf"\( {notation.index} \)", self.tokens[self.place : self.place + 3]):
                raise self.error(f"this could be a factor or the argument of {name}; add '*', or explain {name}(x)")
            self.place += 3
        args = self._indices() if arguments else []
        args = [index if notation.of_series else arguments[0]] if args is None and self._in_series else args
        if args is None or len(args) != len(arguments) or (e == _ITSELF and args != arguments):
            problem = "is explained by itself" if e == _ITSELF else f"takes {len(arguments)} argument(s)"
            raise self.error(f"{name} {problem}", token)
        if match(r"\^ \{ \(", self.tokens[self.place : self.place + 3]) and arguments:
            if e != ex.call("harmonic", *arguments):
                raise self.error("this could be a power or a second index; for a power, leave out the round brackets")
            self.place += 1
            return ex.call("harmonic", *args, self._atom())
        e = ex.substitute(e, dict(zip(arguments, args, strict=True))) if args != arguments else e
        if any(islice(ex.walk(e), limits.FORMULA_TOKENS, None)):
            raise too_long()
        return e

    def _extracts(self) -> bool:
        """Whether [x^n] stands here."""
        if self.next.text != "[" or not match(_EXTRACTION, near := self.tokens[self.place : self.place + 8]):
            return False
        end = closing(self.tokens, self.place)
        after, is_list = (
            self.tokens[min(end + 1, len(self.tokens) - 1)],
            split_at(self.tokens[self.place + 1 : end], ",")[1:],
        )
        is_free = not is_list and (near[1].text not in self.scope or self.notation.of_series)
        return is_free and (after.kind in ("name", "number") or after.text in (*OPENERS, "*", "√", "-"))

    def _coefficient(self, token: Token) -> Expr:
        end = closing(self.tokens, self.place)
        inside, self.place = list(self.tokens[self.place + 1 : end]), end + 1
        powers = self._part(inside)
        powers = Expr("Pow", (self._part(inside[:1]), ex.ZERO)) if powers == ex.ONE else powers
        blank = calls.coefficient(ex.ONE, powers) or ex.ONE
        names = {node.args[1].args[0] for node in ex.walk(blank) if node.head == "Coefficient"}
        self.take("*")
        outer, self._in_series = self._in_series, True
        f, self._in_series = self._reached(names, token), outer
        if not names or not names <= ex.free_names(f):
            raise self.error("[x^n] must stand before a function of x", token)
        if self.next.text in "+-" and match(r"[-+] [0-9]+(?: [-+)\]}]|$)", self.tokens[self.place : self.place + 3]):
            raise self.error("this could be part of the series or not; add brackets")
        return calls.coefficient(f, powers) or f

    def _reached(self, names: set[str], sign: Token) -> Expr:
        """The term that a sign with these variables reaches over."""
        rest = self.tokens[self.place :]
        rest = rest[: next(i for i, t in _up_to_closer(rest) if t.text in (*CLOSERS, ",", "=", ";", ""))]
        cuts = [i for i, t in outside_brackets(rest) if t.text in ("+", "-") and i and rest[i - 1].text not in "^*/"]
        last = rest[cuts[-1] :] if cuts else []
        is_own = any(function_name(t.text) in _FOLDS for t in last) or search(_EXTRACTION, last)
        goes_on = not is_own and any(t.text in names - self.scope for t in last)
        for _, token in outside_brackets(rest):
            if self.source[token.start : token.end] == "mod":
                raise self.error("mod could apply to each term or to the whole; add brackets", token)
        scope, variables = self.scope, self.variables
        self.scope, self.variables, self._depth = {*scope, *names}, {*variables, *names}, self._depth + 1
        e = self.sum() if goes_on else self._product()
        self.scope, self.variables, self._depth = scope, variables, self._depth - 1
        self._signs |= dict.fromkeys(names, sign)
        return e

    def _fold(self, function: str, token: Token) -> Expr:
        if self.next.text in OPENERS:
            end = closing(self.tokens, self.place)
            span, *rest = split_at(self.tokens[self.place + 1 : end], ",")
            if not (match(rf"{LETTER} (?:= .* \.\.\.?|>=?)", span) and len(rest) < 2 and all(rest)):
                is_signed = token.text == "summation" or (token.text == "product" and self.next.text == "(")
                is_signed |= token.text in ("sum", *_FOLDS) and bool(rest and match(rf"{LETTER} =", rest[-1]))
                e = super()._fold(function, token)
                return (
                    self._wide(token, lambda: _signed(e, len(rest) if all(len(r) > 2 for r in rest) else 1))
                    if is_signed
                    else e
                )
            upper, self.place = None, self.place + len(span) + 2
        else:
            span, upper, rest = *self._scripts(token), []
        spans = Spans(self.source, token, self._part, self.scope - {"x"} if self.notation.of_series else self.scope)
        span, test = restricted(span) if self.notation.index == NO_INDEX else (span, [])
        spans.read(span, upper)
        names, start = {variable.args[0] for variable in (*spans.limits, *spans.fixed)}, self.place
        e = self._reached(names, token)
        if rest:  # the OEIS's old sum(k=0..n, term)
            e = ex.add(e, self.sum()) if self.next.text in ("+", "-") else e
            self.expect(*CLOSERS)
        elif function == "Product" and closing(self.tokens, start) != self.place - 1:
            self._refuse_open_end(e, names, token)
        if test:
            e = piecewise([(e, read_condition(test, self._part)), (ex.number(int(function == "Product")), ex.TRUE)])
        e = ex.substitute(e, spans.fixed) if spans.fixed else e
        for variable, ends in reversed(spans.limits.items()):
            e = ex.call(function, e, ex.call("Tuple", variable, *ends))
        return e

    def _refuse_open_end(self, term: Expr, names: set[str], token: Token) -> None:
        """As in Product_{k=1..n} (2k - 1)/n!."""
        *others, last = ex.factors(term)
        free = ex.free_names(last)
        if others and free & self.scope and not free & names and not self.notation.of_series:
            raise self.error("the last factor could stand inside this product or after it; add brackets", token)

    def _scripts(self, token: Token) -> tuple[list[Token], Expr | None]:
        upper = self._upper()
        if not self.take("_") or self.next.kind == "end":
            raise self.error(f"{token.text} needs a range, such as Sum_{{k=0..n}}", token)
        start, end = self.place, closing(self.tokens, self.place)
        if self.tokens[end].kind == "end":
            raise self.error("this bracket is not closed")
        self.place = end + 1
        return list(self.tokens[start + 1 : end] if end > start else [self.tokens[start]]), upper or self._upper()

    def _upper(self) -> Expr | None:
        if not self.take("^"):
            return None
        start, self.place = self.place, min(closing(self.tokens, self.place) + 1, len(self.tokens) - 1)
        if start == self.place:
            raise self.unexpected("an upper limit")
        return self._part(list(self.tokens[start : self.place]))

    def _call(self, function: str, args: list[Expr], token: Token) -> Expr:
        if function in _FOLDS and len(args) == 4 and args[1].head == "Symbol":  # as in Maxima and Sage
            args = [args[0], ex.call("Tuple", *args[1:])]
        if function not in _FOLDS or len(args) != 2:
            return super()._call(function, args, token)
        match args[1]:
            case Expr("Tuple", (variable, last)) if self.tokens[self.place - 1].text == "]":
                args = [args[0], ex.call("Tuple", variable, ex.ONE, last)]
            case Expr("Tuple", (variable, first, last, Expr("Number", (step, 1)))) if step > 0:
                term = ex.substitute(args[0], {variable: ex.add(first, ex.mul(ex.number(step), variable))})
                count = last if last == ex.INFINITY else ex.div(ex.sub(last, first), ex.number(step))
                args = [term, ex.call("Tuple", variable, ex.ZERO, count)]
        term, limit = super()._call(function, args, token).args
        return ex.call(function, term, stepped(limit))


def _signed(e: Expr, depth: int) -> Expr:
    """So many sums within one another, by the rule of Maple and SymPy."""
    return signed_fold(ex.call(e.head, _signed(e.args[0], depth - 1), e.args[1])) if depth and e.head in _FOLDS else e


def _bracketed(tokens: list[Token]) -> list[Token]:
    return [tokens[0]._replace(kind="sign", text="("), *tokens, tokens[-1]._replace(kind="sign", text=")")]


def _up_to_closer(tokens: Sequence[Token]) -> list[tuple[int, Token]]:
    """The tokens that stand in no bracket of their own, with their places, and last the end."""
    found, place = [], 0
    while place < len(tokens) - 1:
        found.append((place, tokens[place]))
        place = closing(tokens, place) + 1 if tokens[place].text in OPENERS else place + 1
    return [*found, (len(tokens) - 1, tokens[-1])]
