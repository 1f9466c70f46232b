"""The parser of an entry's formulas. Where the parser of definitions refuses an ambiguity, this one takes each reading.

It also has the functions of number theory, terms of cited sequences, and sums under conditions.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import field
from functools import partial, reduce

from solver.algebra.work import spend
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import UNDEFINED, Expr
from solver.formulas.functions.arithmetic import arithmetic, spellings
from solver.formulas.functions.named import named
from solver.formulas.parsing.parser import Parser
from solver.formulas.parsing.tokens import CLOSERS, OPENERS, Token, closing, spelled, split_at
from solver.formulas.vocabulary import CONSTANTS, function_name, is_function
from solver.formulas.writer import INDEX
from solver.read.text.clauses import ended
from solver.read.text.ranges import read_range
from solver.read.text.spellings import calls
from solver.read.text.spellings.conditions import read_condition
from solver.read.text.spellings.integrals import with_integrals
from solver.read.text.spellings.parser import Notation, WiderParser
from solver.read.text.spellings.patterns import A_NUMBER, LETTER, SOME, match, rewritten, search
from solver.read.text.spellings.spans import Spans, is_integer, rounded
from solver.records import record
from solver.recurrences.claims import OWN

_INFIXES = ("mod", "⊕", "∧", "∨")
_LIST = r"[0-9]+(?: (?:,|or|, or) [0-9]+)+"
_CONDITIONS = (
    (r"(?:all|any|each|every)(?: integers?)?|^integers?", ""),
    (r"positive (?:integers? )?(\w)$", r"\1 >= 1"),
    (rf"({LETTER}) in [ZN]", r"\1 = \1"),
    *[(rf"(?:^|(?<=and )|(?<=, ))({LETTER}) (?:,|and) ({LETTER}) ([<>]=? [0-9]+)", r"\1 \3 and \2 \3")] * 2,
    (r"(?:is )?not equal to|is not(?= [0-9])", "≠"),
    (r"(?:is )?congruent to|is(?= [0-9])", "="),
    (rf"({LETTER}) (?:is )?(?:coprime|relatively prime) to (\S+)", r"gcd ( \1 , \2 ) = 1"),
    (rf"({LETTER}) (?:\||divides) ({LETTER})$", r"Mod ( \2 , \1 ) = 0"),
    (rf"({LETTER}) (?:does not divide|∤) ({LETTER})$", r"Mod ( \2 , \1 ) ≠ 0"),
    (rf"({LETTER}) (?:is )?(?:an )?odd prime|odd primes? ({LETTER})", r"\1 \2 prime and \1 \2 > 2"),
)


@record
class Reading:
    """One way to read a statement. It notes each question that the notation leaves open, with the possible answers."""

    source: str
    own: Collection[str]  # the names of the entry's sequence
    explained: Collection[str]
    meaning: Callable[[Reading, str, Sequence[Expr]], Expr | None]  # of a name that is explained, at these arguments
    taken: Collection[str] = ()  # the answers that are not the usual ones
    variables: Collection[str] = "n"
    questions: dict[tuple[str, ...], None] = field(default_factory=dict)
    auxiliary: dict[str, Expr] = field(default_factory=dict)
    doubt: str | None = None
    presumed: str | None = None
    depth: int = 0

    def answer(self, *others: str) -> int:
        """0 for the usual answer, or the place of another one, from 1."""
        self.questions[others] = None
        return next((place for place, other in enumerate(others, 1) if other in self.taken), 0)

    def _parser(self, tokens: list[Token], variables: Collection[str]) -> LineParser:
        tokens = with_integrals(ended(tokens))[:-1]
        heads = {t.text: UNDEFINED + t.text for t in tokens if re.fullmatch(A_NUMBER, t.text)}
        notation = Notation(self.source, tokens, "n", heads | dict.fromkeys(self.own, OWN), {}, depth=self.depth)
        return LineParser(self, notation, ended(tokens), {*self.variables, *variables})

    def parse(self, tokens: list[Token], variables: Collection[str] = ()) -> Expr:
        if not tokens:
            raise InputError("a side of an equation is missing")
        spend(len(tokens) + len(self.source) // 50)
        if sum((t.text in OPENERS) - (t.text in CLOSERS) for t in tokens):
            raise InputError("its brackets do not match")
        return self._parser(tokens, variables).whole()

    def condition(self, tokens: list[Token], variables: Collection[str] = ()) -> Expr:
        return condition_of(self.source, tokens, lambda part: self.parse(part, variables))


def all_of(conditions: Sequence[Expr]) -> Expr:
    needed = [condition for condition in conditions if condition != ex.TRUE]
    return reduce(lambda a, b: ex.call("And", a, b), needed) if needed else ex.TRUE


def condition_of(source: str, tokens: list[Token], parse: Callable[[list[Token]], Expr]) -> Expr:
    """Beside what `read_condition` takes: n is prime, n = 1..5, n = 1, 2, 3, and n == 1 or 2 (mod 5)."""
    tokens = rewritten(tokens, *_CONDITIONS)
    for name, words in ((f.name, f.adjective) for f in arithmetic().values() if f.adjective):
        if search(words, tokens):
            words = re.sub(r"\((?!\?)", "(?:", words)
            tokens = rewritten(
                tokens,
                (rf"^(?:an? )?(?:{words}) ({LETTER})(?= [<>=≠])", rf"\1 {name.replace('_', '')} and \1"),
                (rf"^(?:an? )?(?:{words}) ({LETTER})$", r"\1 " + name.replace("_", "")),
                (rf"(?:is )?(not )?(?:an? )?(?:{words})(?= and| or| ,|$)", r"\1 " + name.replace("_", "")),
            )
    if listed := match(rf"({LETTER}) (?:= |in \{{ )({_LIST}) (?:\}} )?(\( mod [0-9]+ \)|mod [0-9]+)$", tokens):
        options = (f"{listed[1]} = {residue} {listed[3]}" for residue in re.findall(r"\d+", listed[2]))
        tokens = spelled(" or ".join(options), tokens[0])
    elif match(rf"{LETTER} (?:=|in \{{) (?:[-0-9]+ )+(?:,|or|\.\.\.?)(?: (?:[-0-9]+|,|or|\.\.\.?|\}}))*$", tokens):
        span, x = read_range(source, rewritten(tokens, (", or|or", ",")), tokens[0].text), ex.symbol(tokens[0].text)
        if not span.listed:
            return ex.call("Ge", x, ex.number(span.low or 0))
        if len(span.listed) > span.listed[-1] - span.listed[0] >= 0:
            return all_of([ex.call("Ge", x, ex.number(span.listed[0])), ex.call("Le", x, ex.number(span.listed[-1]))])
        return ex.call("Eq", ex.mul(*(ex.sub(x, ex.number(k)) for k in span.listed)), ex.ZERO)
    if len(tokens) < 2:
        return ex.TRUE if match(f"{LETTER}$", tokens) else read_condition([], parse)
    adjectives = {name.replace("_", ""): name for name, f in arithmetic().items() if f.adjective}

    def operand(part: list[Token]) -> Expr:
        if part[-1].text not in adjectives or len(part) < 2:
            return parse(part)
        is_denied = part[-2].text == "not"
        e = ex.call(adjectives[part[-1].text], parse(part[: -1 - is_denied]))
        return ex.sub(ex.ONE, e) if is_denied else e

    parts = [
        rewritten(part, (rf"^({LETTER}) = ({SOME}) \.\. (.+)", r"\2 <= \1 <= \3")) for part in split_at(tokens, ",")
    ]
    if any(not search(rf"[<>]=?|[=≠|]|even|odd|divides|{'|'.join(adjectives)}|by|multiple", part) for part in parts):
        raise InputError("a condition is given in words")
    return all_of([read_condition(part, operand) for part in parts])


class LineParser(WiderParser):
    def __init__(self, reading: Reading, notation: Notation, tokens: list[Token], variables: Collection[str]) -> None:
        super().__init__(notation, tokens, variables)
        self.reading = reading

    def _has_arrays(self) -> bool:
        return False

    def _could_be_floor(self, e: Expr) -> bool:
        return False

    def _is_prose(self, word: str) -> bool:
        return super()._is_prose(word) and word not in spellings() and word not in self.reading.explained

    def _stands_above(self, factors: list[Expr]) -> bool:
        return True

    def _is_base(self) -> bool:
        return self.tokens[self.place + 1].text == "^"

    def _number(self, token: Token) -> Expr:
        if not token.text.isdigit():
            self.reading.doubt = f"{token.text[:20]} may be rounded"
        return super()._number(token)

    def sum(self) -> Expr:
        return self._infixed(super().sum())

    def _infixed(self, e: Expr) -> Expr:
        rest: list[Expr] = []
        while sign := self.take(*_INFIXES):
            *before, last = ex.summands(e)
            is_tight = rest or (before and self.reading.answer(f"{sign} takes only the term before it"))
            factor = ex.MINUS_ONE if is_tight and ex.split_coefficient(last)[0] < 0 else ex.ONE
            is_first = self.reading.answer(f"{sign} takes only the factor after it")
            other, rest = self._signed() if is_first else self._product(), []
            e = ex.mul(factor, spellings()[sign][0].at(ex.mul(factor, last) if is_tight else e, other))
            while is_first and (operator := self.take("*", "/")):
                e = (ex.mul if operator == "*" else ex.div)(e, self._signed())
            while self.next.text in ("+", "-"):
                rest.append(self._product())
            if rest and sign != "mod":
                raise self.error("the reach of this operator is not clear")
            e = ex.add(*before if is_tight else (), e, *rest)
        return e

    def _signed(self) -> Expr:
        is_divisor, e = self.place and self.tokens[self.place - 1].text == "/", super()._signed()
        while is_divisor and (self._starts_factor() or self.next.text == "*"):
            if not self.reading.answer("a/b*c is a/(b*c)" if self.next.text == "*" else "a/b c is a/(b*c)"):
                break
            self.take("*")
            e = ex.mul(e, super()._signed())
        return e

    def _wider_atom(self) -> Expr:
        token, is_bracket = self.next, self.next.text == "[" and not self._in_list and not self._extracts()
        e = super()._wider_atom()
        if is_bracket and e.head != "Tuple" and not is_integer(e) and not self._in_series:
            is_usual = e.head == "Mul" and not self._has_term(e)  # as in [n/2]
            if is_usual != bool(self.reading.answer("[x] is x" if is_usual else "[x] is floor(x)")):
                return rounded("floor", e)
        if token.text == "{" and not is_integer(e) and self.reading.answer("{x} is the fractional part"):
            return ex.sub(e, rounded("floor", e))
        return spellings()["#"][0].at(e) if self.take("#") else e

    def _named(self, token: Token) -> Expr:
        name, reading = token.text, self.reading
        is_applied = self.next.text in ("(", "[", "_", "of")
        if name in self.scope and not (self._is_sequence(name) and is_applied):
            may_apply = self.next.text == "(" and name in (*reading.explained, *spellings()) and name not in "ei"
            if not may_apply or (name in reading.explained) == bool(
                reading.answer(f"{name}(...) has its other meaning")
            ):
                return ex.symbol(name)
        if self._is_sequence(name) and name not in reading.explained:
            if not is_applied and len(name) > 1:
                reading.presumed = f"{name} has no index"
                return ex.call(self.notation.heads[name], INDEX)
            return self._unknown(token)
        if re.fullmatch(f"[{''.join(v for v in self.scope if len(v) == 1)}]{{2}}", name) and name != "pi":
            return ex.mul(*map(ex.symbol, name))
        if is_applied and name[:-1] in self.scope and name[-1] in reading.own:  # na(n - 1)
            return ex.mul(ex.symbol(name[:-1]), self._unknown(token._replace(text=name[-1])))
        if name == "log" and self.next.text == "(" and (base := reading.answer("log is log_10", "log is log_2")):
            return ex.div(super()._named(token), ex.call("log", ex.number((10, 2)[base - 1])))
        if self.next.text == "of" and is_function(name) and name not in spellings():
            self.place += 1
            return self._call(function_name(name) or name, [self.sum()], token)
        if name in reading.explained or not (calls.is_call(name) or function_name(name) in ("Sum", "Product", "hyper")):
            start = self.place
            for spelling, args in self._uses(name):
                if (e := self._meant(spelling, args)) is not None:
                    return self._wide(token, partial(ex.mul, e))
            self.place = start
        if is_applied and not is_function(name) and not calls.is_call(name) and name not in self.variables:
            if len(name) > 3 and (sequence := named(name)) and (indices := self._indices()):
                reading.presumed = f"{name} is only taken for {sequence.number}"
                return ex.call(UNDEFINED + sequence.number, *indices)
            if len(name) < 3 and name not in CONSTANTS:
                raise self.error(f"{name[:20]} is not explained", token)
        return super()._named(token)

    def _uses(self, name: str) -> Iterator[tuple[str, list[Expr]]]:
        """Each way to take a name with what follows it. The parser then stands after that."""
        start, known = self.place, {*self.reading.explained, *spellings()}
        if self.next.text == "_" and (whole := f"{name}_{self.tokens[self.place + 1].text}") in known:
            name, self.place = whole, (start := start + 2)
        if name not in known and f"{name}_" not in known:
            return
        if self.take("of"):
            yield name, [self.sum()]
        elif self.take("_"):
            args = self._bracket()[0] if self.next.text in OPENERS else [self._script()]
            if self.next.text == "(":
                after = self.place
                yield f"{name}_", [*args, *self._bracket()[0]]
                self.place = after
            yield f"{name}_", args
        else:
            if self.next.text in ("(", "[") and name in known:
                yield name, self._arguments()
            self.place = start
            yield name, []

    def _meant(self, name: str, args: list[Expr]) -> Expr | None:
        reading = self.reading
        if (plain := name.removesuffix("_")) in reading.explained:
            outer, reading.depth = (reading.depth, reading.variables), self.notation.depth
            reading.variables = self.scope
            try:
                e = reading.meaning(reading, plain, args)
            finally:
                reading.depth, reading.variables = outer
            if e is not None:
                return e
        if not (options := [f for f in spellings().get(name, ()) if f.takes(len(args))]):
            return None
        function = options[reading.answer(*(f"{name} is {f.name}" for f in options[1:]))]
        if name in function.letters or plain in reading.explained:
            reading.presumed = f"{plain} may not be the function that it is taken for, {function.name}"
        return function.at(*args)

    def _reached(self, names: set[str], sign: Token) -> Expr:
        """Up to the last summand that holds one of the variables."""
        scope, variables = self.scope, self.variables
        self.scope, self.variables, self._depth = {*scope, *names}, {*variables, *names}, self._depth + 1
        terms = [self._product()]
        while self.next.text in ("+", "-") and (
            self._lies_ahead(names - scope)
            or (sign.text != "[" and self.reading.answer(f"{sign.text} reaches over all that follows"))
        ):
            terms.append(self._product())
        e = ex.add(*terms)
        if self.next.text in _INFIXES and not self.reading.answer(f"{self.next.text} applies to the whole sum"):
            e = self._infixed(e)
        self.scope, self.variables, self._depth = scope, variables, self._depth - 1
        return e

    def _lies_ahead(self, names: set[str]) -> bool:
        depth = 0
        for token in self.tokens[self.place :]:
            depth += (token.text in OPENERS) - (token.text in CLOSERS)
            if token.text in names:
                return True
            if depth < 0 or (not depth and token.text == ",") or function_name(token.text) in ("Sum", "Product"):
                break
        return False

    def _fold(self, function: str, token: Token) -> Expr:
        """Its variables may be i and e, which are otherwise constants."""
        scope, variables, start = self.scope, self.variables, self.place + (self.next.text == "_")
        inside = self.tokens[start : closing(self.tokens, start) + 1]
        self.scope = {
            *scope,
            *(name for name in "ie" if search(rf"{name} (?:[<>]=?|[=|+,])|[_,+] {name} [}})]", inside)),
        }
        try:
            return self._folded(function, token, scope)
        finally:
            self.scope, self.variables = scope, variables

    def _folded(self, function: str, token: Token, scope: set[str]) -> Expr:
        upper, term = None, list[Token]()
        if self.next.text not in OPENERS:
            span, upper = self._scripts(token)
        else:
            end = closing(self.tokens, self.place)
            span = list(self.tokens[self.place + 1 : end])
            first, *_, last = (parts := split_at(span, ",", ";", ":")) * 2
            if match(rf"{LETTER} (?:= .* \.\.\.?|>=?|\|(?! \S+ \|)|divides)|\S+ <=?", first):
                span, term = (span[: -len(last) - 1], last) if parts[1:] else (span, [])  # the old sum(k=0..n, term)
            elif parts[1:] and match(rf"{LETTER} (?:>=?|\||divides)|\S+ <=?", parts[1]):
                span, term = span[len(first) + 1 :], first
            else:
                return Parser._fold(self, function, token)
            self.place = min(end + 1, len(self.tokens) - 1)
        spans, condition = self._spans(span, upper, token, scope)
        names = {variable.args[0] for variable in (*spans.limits, *spans.fixed)}
        self.scope, self.variables = {*scope, *names} if term else scope, {*self.variables, *names}
        e, outside = (
            self._part([*spelled("(", token), *term, *spelled(")", token)]) if term else self._reached(names, token),
            [],
        )
        if not term and function == "Product" and e.head == "Mul":
            outside = [f for f in e.args if not ex.free_names(f) & names]
            outside *= bool(outside and self.reading.answer("a constant factor stands after the product"))
            e = ex.mul(*(f for f in ex.factors(e) if f not in outside))
        if condition != ex.TRUE:
            neutral = ex.call("Tuple", ex.number(int(function == "Product")), ex.TRUE)
            e = ex.call("Piecewise", ex.call("Tuple", e, condition), neutral)
        e = ex.substitute(e, spans.fixed) if spans.fixed else e
        for variable, ends in reversed(spans.limits.items()):
            e = ex.call(function, e, ex.call("Tuple", variable, *ends))
        return ex.mul(e, *outside)

    def _spans(self, tokens: list[Token], upper: Expr | None, sign: Token, scope: set[str]) -> tuple[Spans, Expr]:
        """The ranges under a sign, and the condition that it puts beside them."""
        outer = scope - {tokens[0].text} if match(rf"{LETTER} (?:>=?|=)", tokens) else scope
        spans, tests, plain = Spans(self.source, sign, self._part, outer), list[Expr](), list[list[Token]]()
        tokens = rewritten(
            tokens,
            (r"divides|dividing|∣", "|"),
            ("distinct(?= prime)", ""),
            (rf"^{LETTER}(?: , {LETTER})+ >= 0 (?:and|,) ({LETTER}(?: \+ {LETTER})+ = .*)", r"\1"),
            (rf"^({LETTER}) (\^ [0-9]) \| ({LETTER})$", r"\1 | \3 , Mod ( \3 , \1 \2 ) = 0"),
            (rf"^(primes?|odd|even) ({LETTER})(?= [|<>=])", r"\2 \1 , \2"),
            (rf"^({LETTER}) (prime|odd|even)(?= [|<>=])", r"\1 \2 , \1"),
        )
        parts, later = split_at(tokens, ",", ";", "and", ":", "with", "where"), list[list[Token]]()
        for part in sorted(parts, key=lambda part: not match(rf"{LETTER} \|", part)):
            bound = {*outer, *(v.args[0] for v in spans.limits), *(t.text for own in plain for t in own)}
            if match(rf"{LETTER} \| [^|]", part) and part[0].text not in bound:
                d, m = ex.symbol(part[0].text), self._part(part[2:])
                spans.limits[d] = ex.ONE, m
                tests.append(ex.call("Eq", ex.call("Mod", m, d), ex.ZERO))
            elif search(r"odd|even|[Mm]od|prime(?! \()|is|square\w*|gcd|≠|! =|< >|\|", part):
                later.append(part)
            else:
                is_new = any(len(t.text) == 1 and t.kind == "name" and t.text not in bound for t in part)
                (plain if is_new or not spans.limits else later).append(part)
        if plain:
            span = [t for part in plain for t in (*spelled(",", sign), *part)][1:]
            if match(rf"{LETTER} <=? [^<]+$", span):
                span = [*spelled("0 <=" if self.reading.answer(f"{span[0].text} begins at 0") else "1 <=", sign), *span]
            spans.read(span, upper)
        if not spans.limits:
            raise self.error("the range of this sum or product is not read", sign)
        self.scope, self.variables = (
            {*own, *(v.args[0] for v in spans.limits)} for own in (self.scope, self.variables)
        )
        if (p := ex.symbol("p")) in spans.limits and not later and self.reading.answer("p is any integer") == 0:
            tests += [ex.call("Eq", ex.call("is_prime", p), ex.ONE)] * bool(tests or search("p <=?", tokens[:2]))
        return spans, all_of([*tests, *(condition_of(self.source, part, self._part) for part in later)])
