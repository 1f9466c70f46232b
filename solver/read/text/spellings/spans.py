"""The range under a sum's sign: k = 0..n, k >= 0, 0 <= j < k <= n, i + j = n, i + j <= n, and several of those."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import field

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import having
from solver.formulas.parsing.tokens import DOTS, RELATIONS, Token, error_at, outside_brackets, split_at
from solver.formulas.text import expanded
from solver.formulas.vocabulary import is_word
from solver.read.text.spellings.foreign import DIVISORS, ForeignError
from solver.read.text.spellings.patterns import LETTER, rewritten, search
from solver.read.text.spellings.presumed import PRESUMED
from solver.records import record

_PART = rf"(?:[0-9]+ (?:\* )?)?{LETTER}"
_SLACK = ex.symbol("#slack")  # makes an equation of i + j <= n
_KEEP_INTEGERS = ("Add", "Mul", "Min", "Max", "Mod", "Abs")


def is_integer(e: Expr) -> bool:
    """Whether an expression is plainly an integer where its symbols are natural numbers."""
    if e.head == "Number":
        return bool(e.args[1] == 1)
    if e.head == PRESUMED:
        return all(map(is_integer, e.args[1:]))
    if e.head == "Pow":
        return all(map(is_integer, e.args)) and ex.split_coefficient(e.args[1])[0] > 0
    return (
        e.head in ("Symbol", *having("integer"))
        or e == ex.INFINITY
        or (e.head in _KEEP_INTEGERS and all(map(is_integer, e.args)))
    )


def rounded(function: str, e: Expr) -> Expr:
    """The floor or the ceiling."""
    if (value := ex.value_of(e)) is not None:
        return ex.number(int(value.floor() if function == "floor" else value.ceil()))
    return e if is_integer(e) else ex.call(function, e)


def stepped(limit: Expr) -> Expr:
    """The limits of a program's sum, which counts up from the first for as long as it does not pass the last."""
    variable, first, last = limit.args
    if not is_integer(first):
        raise InputError("the lower limit of a sum must be an integer; add floor or ceiling")
    return ex.call("Tuple", variable, first, rounded("floor", last))


def restricted(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """A range and a condition on its variable alone, as in k >= 1, k odd. That of k != 0 alone is all integers."""
    tokens = rewritten(
        tokens,
        (rf"^({LETTER}) (?:! =|≠|\\neq?) (\S+)$", r"\1 , \1 ≠ \2"),
        (rf"^({LETTER})(.*), (odd|even)$", r"\1 \2 , \1 \3"),
    )
    span, *tests = split_at(tokens, ",", ";", "and")
    is_plain = len(tests) == 1 and search(r"odd|even|mod|! =|≠|\\neq?|< >", tests[0])
    is_own = is_plain and {t.text for t in tests[0] if search(LETTER, [t])} == {t.text for t in span[:1]}
    return (span, tests[0]) if is_own else (tokens, [])


@record
class Spans:
    """Reads one range. ``outer`` are the names that have their values already."""

    source: str
    sign: Token
    parse: Callable[[list[Token]], Expr]
    outer: Collection[str]
    limits: dict[Expr, tuple[Expr, Expr]] = field(default_factory=dict)  # the outermost first
    fixed: dict[Expr, Expr] = field(default_factory=dict)  # the variables that the others determine

    def _error(self) -> InputError:
        message = f"{self.sign.text} needs a variable and both of its limits, as in {self.sign.text}_{{k=0..n}}"
        return error_at(self.source, self.sign.start, message)

    def read(self, tokens: list[Token], upper: Expr | None) -> None:
        if search(rf"^{LETTER} (?:\||∣|divides)", tokens):
            raise ForeignError(DIVISORS if self.sign.text.lower() == "sum" else "it depends on divisors")
        if search(r"odd|even|mod|! =|≠|\\neq?|< >|in|\|", tokens):
            raise ForeignError("it holds a sum or a product under a condition")
        tokens = rewritten(
            tokens,
            (rf"^([^,]+ <=?) ({LETTER}) , ({LETTER}) (<=? [^,]+)$", r"\1 \2 \4 , \1 \3 \4"),
            *[(rf"(?:^|(?<=[,;] ))({LETTER}) , ({LETTER}) ([=>][^,]+?)(?= ,|$)", r"\1 \3 , \2 \3")] * 2,
        )
        parts = split_at(tokens, ",", ";", "and")
        if not all(parts) or any(is_word(t.text) and t.text not in ("to", "oo", "and") for t in tokens):
            raise self._error()
        totals, slack = [], ex.ZERO
        for part in parts:
            sides = split_at(part, "=")
            if search(rf"^{_PART}(?: \+ {_PART})+ <= [^<>=]+$", part) and part[0].text not in self.outer:
                totals.append(split_at(part, "<="))
                slack = _SLACK
            elif len(sides) == 2 and len(sides[0]) > 1:
                totals.append(sides)
            elif len(sides) == 2:
                self._counted(self._expression(sides[0]), sides[1], upper)
            else:
                self._chained(part, upper)
        if len(totals) > 1 or (upper is not None and (len(parts) > 1 or totals)):
            raise self._error()
        for left, right in totals:
            self._composed(ex.add(expanded(self._expression(left)), slack), self._expression(right))
            self.fixed.pop(_SLACK, None)

    def _expression(self, tokens: list[Token]) -> Expr:
        if not tokens:
            raise self._error()
        return self.parse(tokens)

    def _put(self, variable: Expr, first: Expr, last: Expr) -> None:
        if variable.head != "Symbol" or variable in self.limits:
            raise self._error()
        self.limits[variable] = rounded("ceiling", first), rounded("floor", last)

    def _counted(self, variable: Expr, tokens: list[Token], upper: Expr | None) -> None:
        ends = [*map(self._expression, split_at(tokens, *DOTS, "to")), *([upper] if upper else [])]
        if len(ends) != 2:
            raise self._error()
        self._put(variable, *ends)

    def _chained(self, tokens: list[Token], upper: Expr | None) -> None:
        """k, or k > 0, or 0 <= j < k <= n."""
        items = [*map(self._expression, split_at(tokens, *RELATIONS))]
        signs = [token.text for _, token in outside_brackets(tokens) if token.text in RELATIONS]
        if len({sign[0] for sign in signs}) > 1 or (upper and len(items) != 2):
            raise self._error()
        if not signs:
            self._put(items[0], ex.neg(ex.INFINITY), ex.INFINITY)
            return
        if signs[0][0] == ">":
            items, signs = items[::-1], signs[::-1]
        counts = [e.head == "Symbol" and e.args[0] in {*"ijk"}.difference(self.outer) for e in items]
        if counts == [True, False] and upper is None:  # k <= n
            items, signs = [ex.neg(ex.INFINITY), *items], ["<=", *signs]
        if len(items) == 2:
            if items[1].head != "Symbol" or items[1].args[0] in self.outer:
                raise self._error()
            items, signs = [*items, upper or ex.INFINITY], [*signs, "<="]
        first, last = items[0], items[-1]
        first = ex.add(rounded("floor", first), ex.ONE) if len(signs[0]) == 1 else first
        for place in range(len(items) - 2, 0, -1):
            if len(signs[place]) == 1 and last != ex.INFINITY:
                last = ex.sub(rounded("ceiling", last), ex.ONE)
            self._put(items[place], ex.add(first, ex.number(sum(len(s) == 1 for s in signs[1:place]))), last)
            last = items[place]

    def _composed(self, parts: Expr, total: Expr) -> None:
        """i + 2j = n, in natural numbers unless a variable has a lower limit of its own."""
        weights = {rest[0]: weight for weight, rest in map(ex.split_coefficient, ex.summands(parts)) if len(rest) == 1}
        free = [v for v in weights if v.head == "Symbol" and v.args[0] not in self.outer and weights[v] > 0]
        solved = next((variable for variable in reversed(free) if weights[variable] == 1), None)
        if solved is None or not 1 < len(free) == len(ex.summands(parts)) or not is_integer(parts):
            raise self._error()
        stated = {variable: self.limits.pop(variable, (ex.ZERO, ex.INFINITY)) for variable in free}
        if any(last not in (ex.INFINITY, total) for _, last in stated.values()):
            raise self._error()
        spare = ex.sub(total, ex.substitute(parts, {variable: stated[variable][0] for variable in free}))
        for variable in free:
            first, weight = stated[variable][0], ex.number(weights[variable])
            if variable != solved:
                self._put(variable, first, ex.add(first, rounded("floor", ex.div(spare, weight))))
                spare = ex.add(spare, ex.mul(weight, first), ex.neg(ex.mul(weight, variable)))
        self.fixed[solved] = ex.add(spare, stated[solved][0])
