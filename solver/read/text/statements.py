"""The text of a recurrence: one equation, perhaps with its range and initial values."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import field, replace

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.parser import UNKNOWN, Parser
from solver.formulas.parsing.tokens import RELATIONS, Token, error_at
from solver.read.text import prose
from solver.read.text.clauses import Clause, ended, no_recurrence, split_clauses
from solver.read.text.notation import content_of
from solver.read.text.ranges import Range, bad_range, read_range
from solver.read.text.roles import Roles, find_roles, separated, with_binomials, without_arguments
from solver.read.text.shift_operators import OperatorParser
from solver.read.text.stated_values import StatedValues, from_index
from solver.records import record
from solver.recurrences.equation import Equation, has_unknown, linear_equation

Parsers = Callable[[list[Token]], Parser]


@record
class _Statement:
    """An equation with a variable index: the recurrence, or a rule for some values, such as a(i) = 1."""

    clause: Clause
    sides: list[Expr]
    conditions: list[Clause] = field(default_factory=list)

    @property
    def is_rule(self) -> bool:
        left, *right = self.sides
        simple = left.head == UNKNOWN and [arg.head for arg in left.args] == ["Symbol"]
        return simple and len(right) == 1 and not has_unknown(right[0]) and bool(self.conditions)


def read_text(source: str, first: int = 0) -> Equation:
    """The equation that a text states. A list of first terms in it begins at the index ``first``."""
    content = content_of(source)
    text = split_clauses(source, content.tokens)
    equation = _equation(source, text.clauses, text.sequel, first)
    return content.added_to(replace(equation, unread=text.remarks) if text.remarks else equation)


def _equation(source: str, clauses: list[Clause], sequel: bool, first: int) -> Equation:
    equations = [clause for clause in clauses if clause.kind == "equation"]
    for clause in clauses:
        if clause.has(*RELATIONS) and sum(token.text in ("_", "(") for token in clause.tokens) > 1:
            raise error_at(source, clause.tokens[0].start, "a recurrence must be an equation, not an inequality")
    if not equations:
        raise no_recurrence()
    for clause in equations:
        clause.tokens = with_binomials(ended(clause.tokens))[:-1]
    roles = find_roles(source, [token for clause in equations for token in ended(clause.tokens)])
    bare = without_arguments(source, [clause.tokens for clause in equations], roles.sequence, roles.index)
    for clause, tokens in zip(equations, bare, strict=True):
        clause.tokens = tokens
    readings: dict[str, None] = {}
    equation = assembled(source, clauses, sequel, first, roles, lambda tokens: _parser(source, tokens, roles, readings))
    return replace(equation, readings=[*equation.readings, *readings]) if readings else equation


def assembled(source: str, clauses: list[Clause], sequel: bool, first: int, roles: Roles, parser: Parsers) -> Equation:
    """The equation of the clauses, with its range and its values."""
    stated = StatedValues(source, roles.sequence, lambda tokens: parser(tokens).whole(), first)
    statements, loose = _statements(clauses, roles, stated, parser)
    recurrence, rules = _recurrence(source, statements)
    conditions = [*recurrence.conditions, *loose]
    sides = [rules[0].sides[0], *recurrence.sides] if rules and len(recurrence.sides) == 1 else recurrence.sides
    e, name = ex.sub(*sides) if len(sides) == 2 else sides[0], roles.sequence or "a"
    spans = [read_range(source, clause.tokens, roles.index) for clause in conditions if not _is_otherwise(clause)]
    if len(spans) == 1 and not rules and (low := _up_to_boundary(spans[0], e, name, stated.values)) is not None:
        reading = f"the recurrence is continued past {name}({max(stated.values)})"
        return replace(linear_equation(e, name, low, stated.values), readings=[reading])
    start = _start(source, spans, roles.index)
    sequel = sequel or bool(rules) or any(clause.kind == "terms" for clause in clauses)
    for clause in filter(_is_otherwise, conditions):
        if not rules and not stated.values:
            raise prose.restriction(source, clause.tokens[0])
        sequel = True
    if not sequel:
        return linear_equation(e, name, start, stated.values)
    shifts = linear_equation(e, name).coefficients
    first = min([first, *stated.values])
    reaches_down = _take_rules(source, rules, stated, start, min(shifts), max(shifts))
    if start is None and (end := stated.end()) is not None:
        start = end - max(shifts)
    equation = linear_equation(e, name, start, stated.values)
    return from_index(equation, first) if reaches_down else equation


def _parser(source: str, tokens: list[Token], roles: Roles, readings: dict[str, None]) -> Parser:
    tokens = list(separated(source, ended(tokens), roles))
    parser = (
        OperatorParser(source, tokens, roles.sequence, roles.index, roles.shift)
        if roles.shift
        else Parser(source, tokens, roles.sequence, {roles.index})
    )
    parser.readings = readings
    return parser


def _statements(
    clauses: list[Clause], roles: Roles, stated: StatedValues, parser: Parsers
) -> tuple[list[_Statement], list[Clause]]:
    """The statements, each with the condition that stands beside it; and the conditions that stand beside none."""
    statements, loose = list[_Statement](), list[Clause]()
    previous: Clause | None = None
    for clause in clauses:
        last = statements[-1] if statements and statements[-1].clause is previous else None
        beside = previous is not None and previous.sentence == clause.sentence
        if clause.kind == "condition" or _lists_indices(clause, roles, last):
            clause.kind = "condition"
            (last.conditions if last and beside and not last.conditions else loose).append(clause)
        elif clause.kind == "terms":
            stated.take_list(clause.tokens)
        elif not stated.take_equation(clause.tokens):
            own = [loose.pop()] if beside and loose and loose[-1] is previous else []
            statements.append(_Statement(clause, _sides(parser(clause.tokens)), own))
        previous = clause
    return statements, loose


def _lists_indices(clause: Clause, roles: Roles, last: _Statement | None) -> bool:
    """Whether a clause is such as n = 1, 2, ..., with no word to mark it as a condition."""
    variables = {roles.index, *(ex.free_names(last.sides[0]) if last and last.sides[0].head == UNKNOWN else ())}
    words = [token.text for token in clause.tokens]
    return words[0] in variables and words[1:2] == ["="] and roles.sequence not in words and roles.shift not in words


def _sides(parser: Parser) -> list[Expr]:
    sides = [parser.sum()]
    while parser.take("="):
        sides.append(parser.sum())
    if parser.next.kind != "end":
        raise parser.unexpected("an operator or the end of the equation")
    sides = list(dict.fromkeys(sides)) if len(sides) > 2 else sides  # Mathematica's a[n_] := a[n] = ...
    if len(sides) > 2:
        raise parser.error("a recurrence must have a single '='", parser.tokens[0])
    return [parser.acting(side) for side in sides] if isinstance(parser, OperatorParser) else sides


def _recurrence(source: str, statements: list[_Statement]) -> tuple[_Statement, list[_Statement]]:
    """The recurrence, and the rules for values."""
    if not statements:
        raise no_recurrence()
    recurrences = [statement for statement in statements if not statement.is_rule]
    recurrences = recurrences or [s for s in statements if _is_open(source, s)][-1:] or statements[-1:]
    for statement in recurrences if len(statements) > 1 else ():
        if not any(map(has_unknown, statement.sides)):
            message = "this is neither a recurrence, an initial value nor a range"
            raise error_at(source, statement.clause.tokens[0].start, message)
    if len(recurrences) > 1:
        message = "the text has a second recurrence; give one at a time"
        raise error_at(source, recurrences[1].clause.tokens[0].start, message)
    return recurrences[0], [statement for statement in statements if statement is not recurrences[0]]


def _is_open(source: str, rule: _Statement) -> bool:
    """Whether a rule states a range with no upper end."""
    if _is_otherwise(rule.conditions[0]):
        return False
    span = read_range(source, rule.conditions[0].tokens, rule.sides[0].args[0].args[0])
    return span.high is None and not span.listed


def _is_otherwise(clause: Clause) -> bool:
    return clause.tokens[0].text.lower() in prose.OTHERWISE


def _up_to_boundary(span: Range, e: Expr, name: str, values: Collection[int]) -> int | None:
    """The start of a range such as 0 < n < 100, if the last term that it holds is the last with a stated value."""
    low, high = (span.listed[0], span.listed[-1]) if span.listed else (span.low, span.high)
    if low is None or high is None or len(values) < 2 or (span.listed and [*span.listed] != [*range(low, high + 1)]):
        return None
    return low if low < high and max(values) == high + max(linear_equation(e, name).coefficients) else None


def _start(source: str, spans: list[Range], index: str) -> int | None:
    """The least index of the recurrence's range; None if it has all of them."""
    for span in spans:
        if span.high is not None or span.listed:
            raise bad_range(source, span.token, index)
    starts = {span.low for span in spans if span.low is not None}
    if len(starts) > 1:
        raise error_at(source, spans[-1].token.start, "the text states two different ranges")
    return min(starts, default=None)


def _take_rules(
    source: str, rules: list[_Statement], stated: StatedValues, start: int | None, low: int, top: int
) -> bool:
    """Record the values of the rules, for a recurrence with these shifts. True if a range has no lower end."""
    reaches_down = False
    for rule in sorted(rules, key=lambda rule: _is_otherwise(rule.conditions[0])):
        (term, value), tokens = rule.sides, rule.conditions[0].tokens
        if not _is_otherwise(rule.conditions[0]):
            span = read_range(source, tokens, term.args[0].args[0])
        elif start is None:
            raise prose.restriction(source, tokens[0])
        else:
            below = range(min(stated.first, start + low), start + top)
            span, reaches_down = Range(tokens[0], listed=[k for k in below if k not in stated.values]), True
            if not span.listed:
                continue
        if span.high is None and not span.listed:
            raise error_at(source, rule.clause.tokens[0].start, "the text has a second recurrence; give one at a time")
        needed = (span.high or 0) + 1 - top + low if start is None else start + low
        stated.take_rule(term.args[0], value, span, min(stated.first, needed))
        reaches_down = reaches_down or (span.low is None and not span.listed)
    return reaches_down
