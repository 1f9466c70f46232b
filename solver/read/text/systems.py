"""The text of several equations, or of one that is no linear recurrence."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import field, replace

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.parser import UNKNOWN
from solver.formulas.parsing.tokens import Token, error_at, split_at
from solver.formulas.text import expanded
from solver.read.text import prose
from solver.read.text.clauses import Clause, Clauses, ended, split_clauses
from solver.read.text.indexed import index_of, sequences, uses
from solver.read.text.ranges import Range, bad_range, read_range
from solver.read.text.roles import with_binomials, without_arguments
from solver.read.text.spellings.abbreviations import Abbreviation, extracted, passed_over
from solver.read.text.spellings.arrays import componentwise, vectors_in
from solver.read.text.spellings.parser import Notation
from solver.read.text.spellings.patterns import LETTER, NAME, joined, length, match, rewritten, search
from solver.read.text.spellings.presumed import resolved
from solver.read.text.spellings.programs import is_program
from solver.read.text.stated_values import StatedValues
from solver.records import record
from solver.recurrences.equation import Equation
from solver.recurrences.relations import (
    Relation,
    Relations,
    StatedValue,
    find_variable,
    is_term,
    related,
    stated_values,
    terms_of,
    zero_of,
)
from solver.recurrences.wording import with_heads

_DECLARED = r"sequences (\S+(?: _ \w+)?(?: , \S+(?: _ \w+)?)+) :"
_ARRAY = r"(?:[Mm]atrix \( )?(?:[(\[{] ){1,3}[^()\[\]{}=<>]*(?:\( [^()]* \)[^()\[\]{}]*)* [,;]"
_DIVIDED = r"[(\[{] (?:(?:floor|ceil\w*|Floor|Ceiling) [(\[] )?(?:\{ \{ )?(?:[0-9]+ (?:\* )?)?\w(?: \})? [/⫽]"
_POWER_OF = (
    r"(?:(?:for|where|if|when|with|and|[Aa]ssum\w+)(?: that)? )?{0} "
    r"(?:(?:is |being )?(?:an? )?(?:exact )?power of \w+"
    r"|= \w+ \^ (?:\{{ )?([a-z])(?: \}})?(?: , \1 >=? [01])?)(?= [,.;)]|$)"
)


@record
class _SystemClause:
    clause: Clause
    sides: list[Expr]
    conditions: list[Clause] = field(default_factory=list)


def read_system(source: str, tokens: list[Token], first: int) -> Relations | Equation | None:
    """None for text with no sequence, and for one equation in two. Also for a linear recurrence in plain notation."""
    declared = match(_DECLARED, tokens[:200])
    names = declared[1].replace(" _ ", "_").split(" , ") if declared else []
    tokens = with_binomials(_with_components(_with_dots(tokens[length(declared) if declared else 0 :]), names))
    index, remarks = index_of(list(uses(tokens))), []
    is_divided = search(_DIVIDED, tokens) is not None
    if is_divided and (power := search(_POWER_OF.format(index), tokens)):  # the answer states its own range
        tokens, remarks = rewritten(tokens, (_POWER_OF.format(index), "")), [power[0].replace(" ^ ", "^")]
    tokens, abbreviations = (tokens, {}) if declared else _explained(source, tokens, index, is_divided)
    text = split_clauses(source, tokens)
    equations = [clause for clause in text.clauses if clause.kind == "equation"]
    every = [token for clause in equations for token in ended(clause.tokens)]
    if not every or not (names := names or sequences(every, index, abbreviations)):
        return None
    for name in names:
        bare = without_arguments(source, [clause.tokens for clause in equations], name, index)
        for clause, own in zip(equations, bare, strict=True):
            clause.tokens = own
    notation = Notation(source, every, index, {name: ex.UNDEFINED + name for name in names}, abbreviations)
    relations = _SystemReader(notation, first).read(text)
    unread = [*remarks, *text.remarks, *passed_over(source, abbreviations, notation.meanings)]
    relations = replace(relations, unread=unread or (), readings=[*notation.readings])
    if len(relations.equations) == 1 and len(relations.names) > 1:
        return None
    if not relations.is_plain:
        return relations
    is_wider = notation.meanings or notation.twofold or notation.is_wide or is_program(source)
    return relations.as_equation() if is_wider else None


def _with_dots(tokens: list[Token]) -> list[Token]:
    """The tokens with * for the dot or the @ between a matrix and a vector."""
    if not search(r"\[ \[|\{ \{ [^{}]+ ,", tokens):
        return tokens
    result = list(tokens)
    for place, token in enumerate(tokens[1:-2], 1):
        before, after = tokens[place - 1], tokens[place + 1]
        is_even = (before.end == token.start) == (token.end == after.start)  # unlike a full stop
        is_dot = token.text == "." and is_even and match(rf"{LETTER} [(\[]|[\[{{]", tokens[place + 1 : place + 3])
        if is_dot or token.text == "@":
            result[place] = token._replace(text="*")
    return result


def _with_components(tokens: list[Token], declared: Sequence[str]) -> list[Token]:
    """The tokens with one name for the x_1 of x_1(n), if an equation begins with it and no text has x_n."""
    words = joined(tokens)
    subscripted = set(re.findall(rf"({NAME}) _ (?:\{{ )?{LETTER}", words))
    stated = re.findall(rf"({NAME}) _ (?:\{{ )?([0-9]+)(?: \}})? \( [^()]{{1,40}} \) =", words)
    names = {*declared, *(f"{name}_{number}" for name, number in stated if name not in subscripted)}
    result, place = list[Token](), 0
    while place < len(tokens):
        token = tokens[place]
        found = match(rf"{NAME} _ (?:\{{ (\w+) \}}|(\w+))(?= \()", tokens[place : place + 6]) if names else None
        if found and (name := f"{token.text}_{found[1] or found[2]}") in names:
            place += length(found) - 1
            token = token._replace(text=name, end=tokens[place].end)
        result.append(token)
        place += 1
    return result


def _explained(
    source: str, tokens: list[Token], index: str, is_divided: bool
) -> tuple[list[Token], dict[str, Abbreviation]]:
    """The tokens without the abbreviations. A formula for a sequence of the system is none."""
    found = list(uses(tokens))
    counts = Counter(use.name for use in found)
    varying = {use.name for use in found if index in use.inside}
    stated = Counter(use.name for use in found if use.is_left_side)

    def wanted(abbreviation: Abbreviation) -> bool:
        name, arguments, formula = abbreviation[:3]
        if not arguments or not formula:
            return name != index and (bool(arguments) or name.partition("_")[0] not in varying)
        is_given = stated[name] < 2 and not any(use.name in stated for use in uses(ended(formula)))
        is_used = counts[name] > 1 and len(counts) > 1
        is_aside = abbreviation.is_aside or is_divided or match(_ARRAY, formula[:60]) is not None
        is_varying = index in arguments or any(token.text in arguments for token in formula)
        return is_given and is_used and is_aside and is_varying and name != _main(tokens, abbreviation)

    return extracted(source, tokens, wanted)


def _main(tokens: list[Token], abbreviation: Abbreviation) -> str | None:
    """The first name with an index, unless the text begins with an explanation."""
    is_explained = abbreviation.is_aside or match(_ARRAY, abbreviation.formula[:60])
    return None if is_explained else next((use.name for use in uses(tokens)), None)


class _SystemReader:
    def __init__(self, notation: Notation, first: int) -> None:
        self.notation, self.source, self.first = notation, notation.source, first
        self.names, self.index = list(notation.heads), ex.symbol(notation.index)
        self.values: list[StatedValue] = []
        self.has_rules = False

    def read(self, text: Clauses) -> Relations:
        statements, loose = self._statements(text.clauses)
        vectors = vectors_in([statement.sides for statement in statements], self.names)
        self.names = list(dict.fromkeys(part for name in self.names for part in vectors.get(name, [name])))
        statements = [replace(s, sides=sides) for s in statements for sides in componentwise(s.sides, vectors)]
        rest = [statement for statement in statements if not self._is_rule(statement)]
        self.index = find_variable([statement.sides for statement in rest or statements], self.names)
        equations = [statement for statement in rest if not self._take_values(statement, loose)]
        for rule in filter(self._is_rule, statements):
            self._take_rule(rule, equations)
        sequel = text.sequel or self.has_rules
        own = [
            self._relation(statement, self._conditions(statement, equations, loose), sequel) for statement in equations
        ]
        relations = related(self.names, own, self.values, self.index)
        lowest = min([self.first, *(at.args[0] for _, at, _ in relations.values if at.head == "Number")])
        own = [Relation(resolved(e, lowest if k is None else k), k, end) for e, k, end in relations.equations]
        values = tuple(StatedValue(name, resolved(at, 0), resolved(value, 0)) for name, at, value in relations.values)
        return replace(relations, equations=tuple(own), values=values, vectors=vectors)

    def _statements(self, clauses: list[Clause]) -> tuple[list[_SystemClause], list[Clause]]:
        """The chains of equal expressions, each with the condition beside it; and the conditions beside none."""
        statements, loose = list[_SystemClause](), list[Clause]()
        previous: Clause | None = None
        for clause in clauses:
            beside = previous is not None and previous.sentence == clause.sentence
            last = statements[-1] if statements and statements[-1].clause is previous else None
            if clause.kind == "condition" or self._lists_indices(clause):
                (last.conditions if last and beside and not last.conditions else loose).append(clause)
            elif not self._take_listed(clause):
                own = [loose.pop()] if beside and loose and loose[-1] is previous else []
                statements.append(_SystemClause(clause, self._sides(clause.tokens, statements), own))
            previous = clause
        return statements, loose

    def _lists_indices(self, clause: Clause) -> bool:
        return match(rf"{LETTER} =", clause.tokens[:2]) is not None and clause.tokens[0].text not in self.names

    def _sides(self, tokens: list[Token], earlier: list[_SystemClause]) -> list[Expr]:
        """In "T(n) = 1 if n = 1, 2T(n/2) otherwise", the second case has the left side of the first."""
        parts = [split_at(side, ",") for side in split_at(tokens, "=", "are")]
        if not all(map(all, parts)) or len(set(map(len, parts))) > 1:
            raise error_at(self.source, tokens[0].start, "each side of an equation must have one expression")
        listed = [[*map(self.notation.parse, items)] for items in parts]
        sides = [items[0] if len(items) == 1 else ex.call("Tuple", *items) for items in listed]
        sides = [earlier[-1].sides[0], *sides] if len(sides) == 1 and earlier and self._is_rule(earlier[-1]) else sides
        if not any(term for side in sides for term in terms_of(side, self.names)):
            raise error_at(self.source, tokens[0].start, "this is neither a recurrence, an initial value nor a range")
        return sides

    def _collector(self, name: str) -> StatedValues:
        heads = {ex.UNDEFINED + name: UNKNOWN}
        return StatedValues(
            self.source, name, lambda tokens: with_heads(self.notation.parse(tokens), heads), self.first
        )

    def _keep(self, stated: StatedValues) -> None:
        self.values += [StatedValue(stated.name or "", ex.number(k), value) for k, value in stated.values.items()]

    def _take_listed(self, clause: Clause) -> bool:
        """Record a list of first terms, or one of values with dots in it."""
        named = {token.text for token in clause.tokens if token.text in self.names}
        stated = self._collector(min(named, default=self.names[0]))
        if clause.kind == "terms":
            if len(self.names) > 1:
                raise error_at(self.source, clause.tokens[0].start, "say which sequence has these terms: x(0) = ...")
            stated.take_list(clause.tokens)
            self.has_rules = True
        elif (
            len(named) != 1
            or not search(r"(?<!\+ )\.\.\.?|are", clause.tokens)
            or not stated.take_equation(clause.tokens)
        ):
            return False
        self._keep(stated)
        return True

    def _is_rule(self, statement: _SystemClause) -> bool:
        """Whether it gives a term, such as a(i), at finitely many indices."""
        (left, *right), conditions = statement.sides, statement.conditions
        if not (is_term(left, self.names) and left.args[0].head == "Symbol" and len(right) == 1 and conditions):
            return False
        if any(terms_of(right[0], self.names)):
            return False
        if _is_otherwise(conditions[0]):
            raise prose.restriction(self.source, conditions[0].tokens[0])
        span, end = self._range(conditions[0], left.args[0].args[0])
        return span.high is not None or bool(span.listed) or (end is not None and span.low is None)

    def _take_rule(self, rule: _SystemClause, equations: list[_SystemClause]) -> None:
        """A rule with no lower end reaches down as far as the shifts do, and to the offset."""
        (left, value), condition = rule.sides, rule.conditions[0]
        name, variable = left.head[1:], left.args[0]
        span, end = self._range(condition, variable.args[0])
        if end is not None:
            if condition.tokens[1].text != "=":
                raise bad_range(self.source, span.token, variable.args[0])
            self.values.append(StatedValue(name, end, ex.substitute(value, {variable: end})))
            return
        shifts = [shift for statement in equations for shift in self._shifts(statement.sides).values()] or [0]
        stated = self._collector(name)
        stated.take_rule(variable, value, span, min(self.first, (span.high or 0) + 1 - max(shifts) + min(shifts)))
        self._keep(stated)
        self.has_rules = True

    def _shifts(self, sides: Sequence[Expr]) -> dict[Expr, int]:
        """The terms at integer shifts of the index."""
        terms = (node for side in sides for node in terms_of(side, self.names))
        shifts = ((node, ex.sub(expanded(node.args[0]), self.index)) for node in terms)
        return {node: shift.args[0] for node, shift in shifts if shift.head == "Number" and shift.args[1] == 1}

    def _take_values(self, statement: _SystemClause, loose: list[Clause]) -> bool:
        values = stated_values(statement.sides, self.names, self.index)
        if values is not None:
            self.values += values
            loose += [condition for condition in statement.conditions if condition not in loose]
        return values is not None

    def _conditions(self, own: _SystemClause, equations: list[_SystemClause], loose: list[Clause]) -> list[Clause]:
        """A lone condition before the first equation of a sentence, or after its last, is that of them all."""
        fellows = [statement for statement in equations if statement.clause.sentence == own.clause.sentence]
        stated = {id(c): c for statement in fellows for c in statement.conditions if not _is_otherwise(c)}
        starts = [statement.clause.tokens[0].start for statement in fellows]
        is_outer = len(stated) == 1 and not any(min(starts) < c.tokens[0].start < max(starts) for c in stated.values())
        return own.conditions or [*(stated.values() if is_outer else ()), *loose]

    def _relation(self, statement: _SystemClause, conditions: list[Clause], sequel: bool) -> Relation:
        index = self.index.args[0]
        ranges = [self._range(condition, index) for condition in conditions if not _is_otherwise(condition)]
        for condition, (span, end) in zip([c for c in conditions if not _is_otherwise(c)], ranges, strict=True):
            if span.listed and list(span.listed) != list(range(span.listed[0], span.listed[-1] + 1)):
                raise bad_range(self.source, span.token, index)
            if end is not None and span.low is None and condition.tokens[1].text == "=":
                raise bad_range(self.source, span.token, index)
        starts = {span.listed[0] if span.listed else span.low for span, _ in ranges} - {None}
        highs = [(span.listed[-1] if span.listed else span.high, end) for span, end in ranges]
        ends = {end if high is None else ex.number(high) for high, end in highs} - {None}
        if len(starts) > 1 or len(ends) > 1:
            raise error_at(self.source, ranges[-1][0].token.start, "the text states two different ranges")
        otherwise = [*filter(_is_otherwise, conditions)]
        start = starts.pop() if starts else self._sequel(statement.sides) if sequel or otherwise else None
        if otherwise and start is None:
            raise prose.restriction(self.source, otherwise[0].tokens[0])
        return Relation(zero_of(statement.sides), start, ends.pop() if ends else None)

    def _sequel(self, sides: Sequence[Expr]) -> int | None:
        """The first n at which the equation gives a term after the stated ones."""
        shifts = self._shifts(sides)
        top = max(shifts, key=lambda node: shifts[node], default=None)
        known = {at.args[0] for name, at, _ in self.values if top and name == top.head[1:] and at.head == "Number"}
        return min(k + 1 for k in known if k + 1 not in known) - shifts[top] if known and top else None

    def _range(self, condition: Clause, variable: str) -> tuple[Range, Expr | None]:
        """The range as far as it is in numbers, and its end if that is symbolic: 0 < n < N, n = 1..N - 1, or n = N."""
        tokens = condition.tokens
        found = match(rf"(?:\S+ (?:[0-9]+ )?<=? )?{variable} (<=?|=(?:(?: \S+)* (?:\.\.\.?|to)(?: ,)?)?)", tokens)
        last = tokens[length(found) :] if found else []
        if not found or all(token.kind != "name" for token in last) or len(split_at(last, "or", ",", "=")) > 1:
            return read_range(self.source, tokens, variable), None
        end = ex.sub(self.notation.parse(last), ex.number(int(found[1] == "<")))
        known = tokens[: length(found) - (1 if len(found[1]) < 3 else found[1].endswith(","))]
        span = read_range(self.source, known, variable)
        if end.head == "Number" and end.args[1] == 1:
            return (replace(span, listed=[end.args[0]]) if found[1] == "=" else replace(span, high=end.args[0])), None
        return span, end


def _is_otherwise(clause: Clause) -> bool:
    return clause.tokens[0].text.lower() in prose.OTHERWISE
