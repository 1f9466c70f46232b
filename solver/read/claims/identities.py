"""The statements of a passage as identities, each with its other readings."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, pairwise, product
from typing import Any

from solver.budgets.terms_of_entries import READINGS, STATEMENTS
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.tokens import RELATIONS, Token, outside_brackets, spelled, split_at
from solver.formulas.writer import INDEX
from solver.read.claims.explanations import Explanations
from solver.read.claims.formulas import Reading, all_of
from solver.read.claims.passages import Passage
from solver.read.claims.sentences import Statement
from solver.read.text.prose import is_prose
from solver.read.text.spellings.conditions import indicator, negated
from solver.read.text.spellings.foreign import IN_WORDS
from solver.read.text.spellings.patterns import A_NUMBER, joined, match, search
from solver.read.text.spellings.presumed import resolved
from solver.records import record
from solver.recurrences.claims import OWN, OWN_TERM, Claim, ConstantValue, Identity, Unread


@record
class _Link:
    """Two members of a chain. The tokens from ``start`` to ``end`` state it."""

    statement: Statement
    left: list[Token]
    right: list[Token]
    start: int
    end: int
    modulus: Sequence[Token] = ()
    excluded: Sequence[Sequence[list[Token]]] = ()  # the conditions of the cases before it
    doubt: str | None = None
    has_rivals: bool = False  # whether the passage has formulas for special indices, such as a(2^k)


def identities(
    passage: Passage, statements: Sequence[Statement], own: Collection[str], explanations: Explanations
) -> list[Claim]:
    reader = _Reader(passage, own, explanations)
    explaining = [id(case) for cases in explanations.own.values() for case in cases]
    links = list(_links(passage, [s for s in statements if s.kind != "value" and id(s) not in explaining], own))
    if len(links) > STATEMENTS:
        raise InputError(f"it has more than {STATEMENTS} equations")
    for link in links:
        others = (other.left for other in links if joined(other.left) != joined(link.left))
        link.has_rivals = any(match(r"a \( (?:\S+ \^|p|prime)", left) for left in others)
    stated = reader.values([statement for statement in statements if statement.kind == "value"])
    ranges = {joined(tokens): tokens for statement in statements for tokens in statement.conditions}
    claims = [reader.claim(link, [*ranges.values()]) for link in links]
    claims = [replace(c, given=stated.given) if stated and isinstance(c, Identity) else c for c in claims]
    return [*([replace(stated, given=frozenset())] if stated else []), *claims]


def _links(passage: Passage, statements: Sequence[Statement], own: Collection[str]) -> Iterator[_Link]:
    left, cases = list[Token](), list[Statement]()
    names = "|".join(own)
    for statement in statements:
        tokens, doubt, modulus = statement.tokens, statement.doubt, list[Token]()
        if found := search(r"\( mod(?:ulo)? ([^()]+|.*\( [^()]+ \)[^()]*) \)$", tokens):
            cut = len(found[0].split())
            tokens, modulus = tokens[:-cut], tokens[2 - cut : -1]
        elif re.search("==|≡", passage.text[tokens[0].start : tokens[-1].end]) and split_at(tokens, "mod")[1:]:
            modulus = split_at(tokens, "mod")[-1]
            tokens = tokens[: -len(modulus) - 1]
        if not tokens or (passage.in_name and doubt and not search(rf"(?:{names}) [(\[_]", tokens)):
            continue
        sides = split_at(tokens, "=", "≡")
        if any(t.text in (*RELATIONS, "≠") for _, t in outside_brackets(tokens)):
            sides, doubt = [[*spelled("Boole(", tokens[0]), *tokens, *spelled(")", tokens[-1])]], "it is an inequality"
            sides.append(spelled("1", tokens[-1]))
        elif len(sides) == 1 or not sides[0]:
            if not (left and (cases or not sides[0])):
                if not search(rf"n|{A_NUMBER}", tokens) or (passage.in_name and doubt):
                    continue
                is_zero = search(rf"(?:{names}) \(", tokens)  # as Maple writes a recurrence
                left, doubt = spelled("0" if is_zero else "a(n)", tokens[0]), doubt or "it has no left side"
            sides = [left, *filter(None, sides)]
        anchor = next((side for side in sides if search(rf"(?:{names}) [(\[_]", side)), None)
        if anchor is None and passage.in_name:
            if doubt or statement.sentence:
                continue
            anchor, doubt = spelled("a(n)", tokens[0]), "it has no term of the sequence"
        anchor = anchor or sides[0]
        if joined(anchor) != joined(left):
            doubt = doubt or ("its cases are not clear" if statement.is_rest else None)
            cases = []
        left, excluded = anchor, [case.conditions for case in cases if statement.is_rest or statement.conditions]
        for place, side in enumerate(side for side in sides if side is not anchor):
            start = (side or tokens)[0].start if place else tokens[0].start
            if not (passage.in_name and is_prose(side[:6])):  # which defines the sequence
                end = max((side or tokens)[-1].end, 0 if place or anchor is not sides[-1] else tokens[-1].end)
                yield _Link(statement, anchor, side, start, end, modulus, excluded, doubt)
            if is_prose(side) or search("of", side):
                doubt = doubt or "words stand in its chain"
        cases = [*cases, statement] if statement.conditions else []


@record
class _Reader:
    passage: Passage
    own: Collection[str]
    explanations: Explanations

    def _reading(self, taken: Collection[str] = ()) -> Reading:
        return Reading(self.passage.text, self.own, self.explanations.cases, self.explanations.meaning, taken)

    def values(self, statements: Sequence[Statement]) -> Identity | None:
        """One claim for all such as a(0) = a(1) = 1. Its ``given`` has their indices."""
        values, reading = dict[int, Expr](), self._reading()
        for statement in statements:
            with suppress(InputError):
                sides = split_at(statement.tokens, "=")
                count = next(
                    i for i, side in enumerate([*sides, []]) if not match(r"\S+ (?:. (?:- )?[0-9]+ .|_ \S+)$", side)
                )
                value = reading.parse(sides[min(count, len(sides) - 1)])
                for term in map(reading.parse, sides[:count]) if not ex.free_names(value) else ():
                    if term.head == OWN and term.args[0].head == "Number":
                        values[term.args[0].args[0]] = value
        if not values:
            return None
        tests = {index: ex.call("Eq", INDEX, ex.number(index)) for index in values}
        right = ex.call("Piecewise", *(ex.call("Tuple", values[index], test) for index, test in tests.items()))
        text = ", ".join({self.passage.fields(s.tokens[0].start, s.tokens[-1].end)["text"]: 0 for s in statements})
        doubt = next(filter(None, [self.passage.doubt, reading.doubt, *(s.doubt for s in statements)]), None)
        fields = self.passage.fields(statements[0].tokens[0].start)
        fields.update(text=text, doubt=doubt)
        when = ex.call("Or", *tests.values()) if len(tests) > 1 else tests[min(tests)]
        return Identity(**fields, left=OWN_TERM, right=right, start=min(values), when=when, given=frozenset(values))

    def claim(self, link: _Link, ranges: Sequence[list[Token]]) -> Claim:
        """``ranges`` has all conditions of the passage. A formula without one may be meant under any of them."""
        reading, conditions = self._reading(), link.statement.conditions
        ends = [at for tokens in conditions for at in (tokens[0].start, tokens[-1].end)]
        is_last = link.end >= link.statement.tokens[-1].end or link.modulus
        fields = self.passage.fields(link.start, max(link.statement.tokens[-1].end, *ends, 0) if is_last else link.end)
        if (text := fields["text"]).count("(") == text.count(")") + 1:
            fields["text"] += ")"
        if link.start > link.statement.tokens[0].start or link.statement.kind == "bare":
            left = self.passage.fields(link.left[0].start, link.left[-1].end)["text"]
            fields["text"] = f"{left} = {fields['text']}" if link.left[0].end <= link.start else fields["text"]
        try:
            claim = self._read(link, reading, fields)
        except InputError as error:
            return Unread.of(fields, error)
        if not isinstance(claim, Identity):
            return claim
        trials = [(link, taken, "; ".join(taken)) for taken in islice(_answers([*reading.questions]), READINGS)]
        for tokens in ranges[: READINGS // 2] if not conditions else ():
            ranged = replace(link, statement=replace(link.statement, conditions=[tokens]))
            trials += [(ranged, (), f"{joined(tokens)} applies to it")]
        if ranges and not conditions:
            trials += [
                (replace(link, excluded=[[tokens] for tokens in ranges]), (), "it is the case that is left over")
            ]
        others = []
        for changed, taken, words in trials:
            with suppress(InputError):
                if isinstance(other := self._read(changed, self._reading(taken), fields), Identity):
                    others.append(replace(other, reading=words))
        return replace(claim, others=others)

    def _read(self, link: _Link, reading: Reading, fields: dict[str, Any]) -> Claim:
        stated = [t for tokens in (link.left, *link.statement.conditions) for t in tokens]
        letters = {t.text for t in stated if t.kind == "name" and len(t.text) == 1}
        called = {a.text for a, b in pairwise(stated) if b.text in ("(", "_") and a.text != "n"}
        bound = {*" ".join(re.findall(r"(?:_ \{|(?i:sum) [({]) [^}]*", joined(link.left))).split()} - {"n"}
        reading.variables = {"n", *letters} - bound - called - {*self.own, *self.explanations.own} - {"I", "E"}
        left, right = reading.parse(link.left), self._member(link.right, reading)
        modulus = reading.parse([*link.modulus]) if link.modulus else None
        tests = []
        for tokens in link.statement.conditions:
            try:
                if tokens[0].text == "exactly":
                    left, right = indicator(ex.call("Eq", left, right)), indicator(reading.condition(tokens[1:]))
                else:
                    tests += _conjuncts(reading.condition(tokens))
            except InputError:
                words = self.passage.fields(tokens[0].start, tokens[-1].end)["text"]
                reading.doubt = f"the condition {words[:60]!r} is not read"
        for case in (all_of([*map(reading.condition, conditions)]) for conditions in link.excluded):
            if ex.free_names(case) - ex.free_names(left):
                raise InputError("the cases before it are not read")
            is_range = all(test.head in ("Ge", "Gt") for test in _conjuncts(case))
            tests += [negated(case)] * (link.statement.is_rest or not (is_range or case in tests))
        whole = ex.call("Tuple", left, right, modulus or ex.ONE, *tests)
        if self.passage.text.startswith("Equals") and not ex.free_names(right):
            raise InputError("it gives a constant")
        names, terms = ex.free_names(whole), [node for node in ex.walk(whole) if node.head == OWN]
        indices = ex.free_names(ex.call("Tuple", *terms, *tests)) if terms else {"n"}
        if not names and "oo" in ex.heads(whole):
            return ConstantValue(**fields, left=left, right=right)
        both = ex.free_names(left) & ex.free_names(right) if "oo" not in ex.heads(whole) else set()
        if unknown := names - indices - {"n", *both & {"x"}}:
            raise InputError(f"{min(unknown)[:20]} is not explained")
        if "n" in names - indices:
            reading.doubt = "n is no index of the sequence here"
        if names & {"p", "q"} or re.search("ultiplicative|dditive", self.passage.text):
            powers = (index.args[1] for term in terms for index in term.args if index.head == "Pow")
            tests += [ex.call("Ge", e, ex.ONE) for e in powers if e.head == "Symbol" and e.args[0] not in "pq"]
        for p in sorted(names & {"p", "q"}):
            if "is_prime" not in ex.heads(whole):
                tests.append(ex.call("Eq", ex.call("is_prime", ex.symbol(p)), ex.ONE))
                is_plain = "ultiplicative" in self.passage.text and not link.has_rivals
                reading.doubt = reading.doubt if is_plain else f"{p} is taken for any prime"
        if link.has_rivals and left == OWN_TERM and not tests:
            reading.doubt = "it may be meant for the indices that the other formulas leave"
        renamed = {ex.symbol(*names): INDEX} if len(names) == 1 else {}
        left, right, *tests = (resolved(ex.substitute(e, renamed), 0) for e in (left, right, *tests))
        starts = {test: least for test in tests if (least := _least(test)) is not None}
        doubt = fields["doubt"] or link.doubt or reading.doubt or (None if terms else "it has no term of the sequence")
        fields = fields.copy()
        fields["doubt"] = doubt
        return Identity(
            **fields,
            left=left,
            right=right,
            start=max(starts.values(), default=None),
            when=all_of([test for test in tests if test not in starts]),
            modulus=modulus and ex.substitute(modulus, renamed),
            auxiliary=reading.auxiliary,
            presumed=reading.presumed,
            is_eventual=bool(re.search(r"eventually|\blarge\b", self.passage.text)),
        )

    def _member(self, tokens: list[Token], reading: Reading) -> Expr:
        """A formula, perhaps with words after it."""
        try:
            return reading.parse(tokens)
        except InputError as error:
            for place, token in islice(((i, t) for i, t in outside_brackets(tokens) if _begins_words(tokens, i)), 3):
                with suppress(InputError):
                    e, words = reading.parse(tokens[:place]), self.passage.fields(token.start, tokens[-1].end)["text"]
                    reading.doubt = f"the words {words[:60]!r} are not read"
                    return e
            raise InputError(IN_WORDS) if is_prose(tokens[:6]) else error from None


def _begins_words(tokens: list[Token], place: int) -> bool:
    near = tokens[place : place + 2]
    return bool(place and tokens[place - 1].end < near[0].start and match(r"(?:[-(\[] )?[A-Za-z]{2,}|\(", near))


def _answers(questions: Sequence[Sequence[str]]) -> Iterator[tuple[str, ...]]:
    """The unusual answers to one of the questions, then to two, and so on."""
    for count in range(1, len(questions) + 1):
        for chosen in combinations([question for question in questions if question], count):
            yield from product(*chosen)


def _conjuncts(condition: Expr) -> list[Expr]:
    if condition.head == "And":
        return [test for part in condition.args for test in _conjuncts(part)]
    return [] if condition == ex.TRUE or (condition.head == "Eq" and len({*condition.args}) == 1) else [condition]


def _least(test: Expr) -> int | None:
    """The 2 of n > 1."""
    match test:
        case Expr("Ge" | "Gt", (x, Expr("Number", (k, 1)))) | Expr("Le" | "Lt", (Expr("Number", (k, 1)), x)):
            return int(k) + test.head.endswith("t") if x == INDEX else None
    return None
