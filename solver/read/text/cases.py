"""A formula by residue classes: a(n) = n/2 if n is even, (n + 1)/2 otherwise; or a(2n) = n, a(2n + 1) = n + 1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field, replace
from math import lcm
from typing import NamedTuple

from solver import limits
from solver.budgets import stops
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.tokens import Token, error_at, outside_brackets, spelled, split_at
from solver.formulas.text import expanded
from solver.formulas.writer import INDEX
from solver.read.text import prose
from solver.read.text.clauses import Clause, sentences
from solver.read.text.spellings.conditions import congruence, holds, piecewise, read_condition
from solver.read.text.spellings.parser import Notation
from solver.read.text.spellings.patterns import LETTER, length, match, rewritten, search
from solver.read.text.spellings.programs import left_side
from solver.read.text.spellings.spans import rounded
from solver.records import record
from solver.recurrences.definition import Explicit
from solver.recurrences.equation import Equation

_DIVIDES = r"even|odd|EvenQ|OddQ|divisible|multiple|divides|^[0-9]+ \|"
_RESIDUES = rf"{_DIVIDES}|[Mm]od|%|\\pmod|[0-9]+ \|"
_COMPARES = rf"{_DIVIDES}|[<>]=?|=|≠|≡|\\neq?|\\equiv"
_OR = "(?:, or|,|or)"
_MULTIPLE = rf"([1-9][0-9]?) (?:\* )?({LETTER})(?: ([-+] [0-9]{{1,4}}))?"  # as in 2k + 1


class Class(NamedTuple):
    """The indices modulus * variable + residue."""

    modulus: int
    variable: str
    residue: int


@record
class WrittenCase:
    value: list[Token]
    sentence: int
    indices: Class | None = None  # if the case has a variable of its own
    condition: list[Token] = field(default_factory=list)
    is_last: bool = False  # whether it holds otherwise


def _class_of(multiple: Sequence[str | None]) -> Class:
    modulus, variable, residue = multiple
    return Class(int(modulus or 1), variable or "", int((residue or "0").replace(" ", "")))


def named_by_classes(tokens: list[Token]) -> tuple[str, str] | None:
    """The sequence and the variable of a text that has a(2n) = ...."""
    found = search(rf"(?<![-+*/^=(] )({LETTER}\w*) (?:_ )?[(\[{{] {_MULTIPLE} [)\]}}] =", tokens)
    return (found[1], found[3]) if found else None


def split_cases(source: str, tokens: list[Token], name: str, index: str) -> tuple[list[Token], list[WrittenCase]]:
    """The tokens with one blank formula in place of the cases; and those, if some depend on a residue."""
    by_residue = rf"{_RESIDUES}|{index} = {_MULTIPLE}"
    if not (search(by_residue, tokens) or named_by_classes(tokens)):
        return tokens, []
    several = rf"({index} [=≡]) ([0-9]+) {_OR} ((?:[0-9]+ {_OR} )*[0-9]+) (\( mod [0-9]+ \)|mod [0-9]+)"
    apart = rewritten(
        tokens,
        (rf"(?<![-+*(] )(?<!Boole )(?<!Iverson )\( ((?:for |if )?{index} (?:is )?(?:even|odd)) \)", r", \1 ,"),
        *[(several, r"\1 \2 \4 or \1 \3 \4")] * 8,
    )
    sorter = _Sorter(name, index)
    for runs in sentences(source, prose.with_relations(apart)):
        for run in runs:
            sorter.take(run)
        sorter.rest += [token._replace(kind="sign", text=";", start=token.end) for token in sorter.rest[-1:]]
    if not any(case.indices or search(by_residue, case.condition) for case in sorter.cases):
        return tokens, []
    return [*sorter.rest, *sorter.bound, *sorter.waiting, tokens[-1]], sorter.cases


@record
class _Sorter:
    """Gives each formula the condition that follows it, or else the one before it."""

    name: str
    index: str
    cases: list[WrittenCase] = field(default_factory=list)
    rest: list[Token] = field(default_factory=list)
    bound: list[Token] = field(default_factory=list)  # the range that stands before all cases
    waiting: list[Token] = field(default_factory=list)  # a condition for the next case, or a range after the last
    follows_condition: bool = False
    is_afterthought: bool = False  # whether only a comma parts the waiting condition from that of the latest case

    def take(self, run: Clause) -> None:
        own = _without_heading(run.tokens, self.name)
        latest = self.cases[-1] if self.cases and self.cases[-1].sentence == run.sentence else None
        if not own and run.follows(prose.CONDITIONS | {"then"}):
            return
        is_condition = _is_condition(own, self.name, self.index, self.cases)
        if own and own[0].text.lower() in prose.OTHERWISE:
            if latest and self._is_open(latest) and latest.indices is None:
                latest.is_last = True
            else:
                self._settle()
                self.waiting += own
        elif is_condition:
            self._take_condition(own, run, latest)
        elif case := _case(own, run, self.name, self.index, bool(self.cases)):
            self._settle()
            case.is_last = bool(self.waiting) and self.waiting[0].text.lower() in prose.OTHERWISE
            case.condition, self.waiting = self.waiting[case.is_last :], []
            self.rest += spelled(",", own[0]) if self.rest else []
            self.rest += [] if self.cases else _blank(own[0], self.name, self.index)
            self.cases.append(case)
        else:
            self.rest += [*run.lead, *run.tokens]
        self.follows_condition = is_condition

    def _is_open(self, case: WrittenCase) -> bool:
        return not case.condition and not case.is_last and not self.waiting

    def _take_condition(self, tokens: list[Token], run: Clause, latest: WrittenCase | None) -> None:
        joint = next((token for token in run.lead if token.text in ("and", "or")), None)
        goes_on = self.follows_condition and not run.follows(prose.CONDITIONS) and not self.waiting
        is_first = latest is not None and len(self.cases) == 1 and not self.follows_condition
        if latest and is_first and match(rf"{self.index} >=? [0-9]+$", latest.condition):
            self.bound, latest.condition = [*latest.condition, *spelled(";", tokens[0])], []
        if latest and (self._is_open(latest) or (goes_on and joint)):
            latest.condition = _joined(latest.condition, tokens, joint)
        else:
            self.is_afterthought = bool(latest and goes_on and not search(_RESIDUES, tokens))
            self.waiting = _joined(self.waiting, tokens, joint)

    def _settle(self) -> None:
        """Another case comes, so an afterthought is no range of them all."""
        if self.is_afterthought:
            self.cases[-1].condition = _joined(self.cases[-1].condition, self.waiting)
            self.waiting, self.is_afterthought = [], False


def _joined(condition: list[Token], more: list[Token], joint: Token | None = None) -> list[Token]:
    is_blank = not condition or condition[-1].text.lower() in prose.OTHERWISE
    return [*condition, *([] if is_blank else [joint] if joint else spelled("and", more[0])), *more]


def _blank(at: Token, name: str, index: str) -> list[Token]:
    head, *rest = left_side(at, index)
    return [head._replace(text=name), *rest, *spelled(index, head)]


def _without_heading(tokens: list[Token], name: str) -> list[Token]:
    found = match(r"(?i:let|define|set|all|every|each)(?= \S)", tokens[:2])
    return tokens[1:] if found and tokens[0].text != name else tokens


def _is_condition(tokens: list[Token], name: str, index: str, cases: list[WrittenCase]) -> bool:
    variables = {index, *(case.indices.variable for case in cases if case.indices)}
    words = {token.text for token in tokens}
    if name in words or variables.isdisjoint(words) or tokens[0].text == "=":
        return False
    return search(_COMPARES, [token for _, token in outside_brackets(tokens)]) is not None


def _case(tokens: list[Token], run: Clause, name: str, index: str, may_be_bare: bool) -> WrittenCase | None:
    if found := match(rf"{name} (?:_ )?[(\[{{] {_MULTIPLE} [)\]}}] =", tokens[:12]):
        return WrittenCase(tokens[length(found) :], run.sentence, _class_of(found.groups()))
    if found := match(rf"{name} (?:_ )?(?:[(\[{{] {index} [)\]}}]|{index}) =", tokens[:8]):
        return WrittenCase(tokens[length(found) :], run.sentence)
    value = tokens[1:] if tokens and tokens[0].text == "=" else tokens
    is_bare = value and not prose.is_prose(value) and len(split_at(value, "=")) == 1
    is_remark = not value or value[0].text.lower() in prose.REQUESTS | prose.REPORTS or prose.is_reference(value)
    return WrittenCase(value, run.sentence) if may_be_bare and is_bare and not is_remark else None


def by_cases(blank: Explicit, cases: list[WrittenCase], notation: Notation, first: int) -> Explicit:
    """The formula of each class from where only the residue matters, and the terms before that as values."""
    ranges = [case.condition for case in cases if case.indices and case.condition]
    shared = ranges[0] if len(ranges) == 1 and all(case.indices for case in cases) else []
    read = [_read(replace(case, condition=case.condition or shared), notation) for case in cases]
    conditions = [condition for _, condition in read]
    numbers = [abs(node.args[0]) for e in conditions for node in ex.walk(e) if node.head == "Number"]
    period = lcm(*(node.args[1].args[0] for e in conditions for node in ex.walk(e) if node.head == "Mod"))
    if period > stops.PERIOD or max(numbers) > limits.SHIFT:
        raise InputError(f"the period of the cases is above {stops.PERIOD}, or a bound above {limits.SHIFT}")
    lowest, far = first if blank.start is None else blank.start, period * (2 * max(numbers) + abs(first) + 1)
    far += period * max(0, (blank.start or 0) // period + 1)

    def applying(n: int) -> list[int]:
        return [place for place, condition in enumerate(conditions) if holds(condition, n)]

    eventual = [applying(far + residue) for residue in range(period)]
    _check_classes(eventual, cases, notation.source)

    def chosen(n: int) -> int | None:  # a case for a few indices comes before one for a whole class
        return min(applying(n), key=lambda place: (place in eventual[n % period], place), default=None)

    usual = [min(places, key=lambda place: (cases[place].is_last, place)) for places in eventual]
    window = {n: chosen(n) for n in range(lowest, min(far, 2 * max(numbers) + period + 1))}
    start = max((n + 1 for n, place in window.items() if place != usual[n % period]), default=blank.start)
    begins = max((n + 1 for n, place in window.items() if place is None), default=lowest)
    early = {
        n: place
        for n, place in window.items()
        if place is not None and begins <= n < (lowest if start is None else start)
    }
    initial = {n: ex.substitute(read[place][0], {INDEX: ex.number(n)}) for n, place in early.items()}
    default = max(reversed(usual), key=usual.count)
    branches = [(read[place][0], congruence(INDEX, r, period)) for r, place in enumerate(usual) if place != default]
    formula = piecewise([*branches, (read[default][0], ex.TRUE)])
    return replace(blank, formula=formula, start=start, initial={**initial, **blank.initial})


def _check_classes(eventual: list[list[int]], cases: list[WrittenCase], source: str) -> None:
    period = len(eventual)
    for residue, places in enumerate(eventual):
        shown = ("even n", "odd n")[residue] if period == 2 else f"n = {residue} (mod {period})"
        if not places:
            raise InputError(f"no case gives the terms for {shown}")
        stated = [place for place in places if not cases[place].is_last]
        for place in stated[1:]:  # a later case may take what an earlier one leaves
            if cases[place].indices or not any(others[:1] == [place] for others in eventual):
                raise error_at(source, cases[place].value[0].start, f"two cases give the terms for {shown}")


def _read(case: WrittenCase, notation: Notation) -> tuple[Expr, Expr]:
    """The value and the condition, in n."""
    if not case.value or len(split_at(case.value, "=")) > 1:
        raise InputError("each case must have one formula")
    if not (case.condition or case.indices or case.is_last):
        raise error_at(notation.source, case.value[0].start, "this case needs a condition, or the word 'otherwise'")
    tokens, indices = case.condition, case.indices
    if indices is None and (found := match(rf"{notation.index} = {_MULTIPLE}(?= and|$)", tokens)):
        tokens, indices = tokens[length(found) + 1 :], _class_of(found.groups())
    value, blank = notation.parse(case.value), Equation({}, index=ex.symbol(notation.index))
    condition = read_condition(tokens, notation.enclosed) if tokens else ex.TRUE
    if indices is None:
        value, condition = blank.rename(value), blank.rename(condition)
    else:
        variable, modulus = ex.symbol(indices.variable), ex.number(indices.modulus)
        own = {variable: ex.div(ex.sub(INDEX, ex.number(indices.residue)), modulus)}
        condition = condition if tokens else ex.call("Ge", variable, ex.ZERO)
        value, condition = (ex.substitute(e, {blank.index: INDEX, **own}) for e in (value, condition))
        value = _with_integer_limits(value)
        condition = ex.call("And", congruence(INDEX, indices.residue, indices.modulus), condition)
    if not _is_plain(condition):
        message = "a case must compare the index, or its remainder, with integers"
        raise error_at(notation.source, (case.condition or case.value)[0].start, message)
    return value, condition


def _with_integer_limits(e: Expr) -> Expr:
    """A limit such as n/2 is an integer in its own class only."""
    if e.head in ex.LEAVES:
        return e
    args = [*map(_with_integer_limits, e.args)]
    if e.head in ("Sum", "Product"):
        args[1] = ex.call("Tuple", *(rounded("floor", part) for part in args[1].args))
    return ex.call(e.head, *args)


def _is_plain(e: Expr) -> bool:
    if e.head in ("And", "Or") or e == ex.TRUE:
        return e == ex.TRUE or all(map(_is_plain, e.args))
    return all(_is_linear(side) or _is_remainder(side) for side in e.args)


def _is_linear(e: Expr) -> bool:
    return all(ex.split_coefficient(term)[1] in ((), (INDEX,)) for term in ex.summands(expanded(e)))


def _is_remainder(e: Expr) -> bool:
    if e.head != "Mod" or e.args[1].head != "Number" or e.args[1].args[0] < 1:
        return False
    return _is_linear(e.args[0]) and all(node.args[1] == 1 for node in ex.walk(e) if node.head == "Number")
