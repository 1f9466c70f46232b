"""The text of a recurrence: one equation, perhaps with its range and initial values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver import limits
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parser import UNKNOWN, Parser
from solver.formulas.tokens import Token, error_at
from solver.formulas.vocabulary import CONSTANTS, function_name, is_word
from solver.reading.clauses import no_recurrence, split_clauses
from solver.reading.equation import Equation, has_unknown, linear_equation
from solver.reading.notation import CLOSERS, content_tokens
from solver.reading.shift_operators import SHIFT_NAMES, OperatorParser


def read_text(source: str) -> Equation:
    """The equation that a line of text states."""
    clauses = split_clauses(source, content_tokens(source))
    name, index, shift = _roles(source, [token for clause in clauses.equations for token in clause])
    recurrences, initial = [], dict[int, Expr]()
    for clause in clauses.equations:
        tokens = list(_separated(source, clause, name, index))
        parser = OperatorParser(source, tokens, name, index, shift) if shift else Parser(source, tokens, name, {index})
        sides = _sides(parser)
        if not _take_initial(source, clause[0], sides, initial):
            recurrences.append((clause[0], _difference(parser, sides)))
    if not recurrences:
        raise no_recurrence()
    for token, e in recurrences:
        if not has_unknown(e) and len(recurrences) > 1:
            raise error_at(source, token.start, "this is neither a recurrence, an initial value nor a range")
    if len(recurrences) > 1:
        raise error_at(source, recurrences[1][0].start, "the text has a second recurrence; give one at a time")
    starts = {start for clause in clauses.ranges if (start := _range(source, clause, index)) is not None}
    if len(starts) > 1:
        raise error_at(source, clauses.ranges[-1][0].start, "the text states two different ranges")
    return linear_equation(recurrences[0][1], name or "a", start=min(starts, default=None), stated=initial)


def _indexed(tokens: Sequence[Token]) -> Iterator[tuple[Token, str | None]]:
    """Each name that could be a sequence, with the variable in its index if there is one."""
    for place, (token, following) in enumerate(pairwise(tokens)):
        if (
            token.kind == "name"
            and following.text in ("(", "[", "_")
            and not function_name(token.text)
            and token.text not in CONSTANTS
        ):
            inside = (
                tokens[place + 2 : place + 3]
                if following.text == "_" and tokens[place + 2].kind != "sign"
                else tokens[place + 2 : place + 12]
            )
            inside = inside[: next((i for i, t in enumerate(inside) if t.text in CLOSERS), len(inside))]
            names = (
                t.text
                for t, u in pairwise([*inside, token])
                if t.kind == "name" and not function_name(t.text) and not (t.text == token.text and u.text in "([")
            )
            if following.text != "_" or not function_name(f"{token.text}_{tokens[place + 2].text}"):
                yield token, next(names, None)


def _roles(source: str, tokens: Sequence[Token]) -> tuple[str | None, str, str | None]:
    """The names of the sequence, the index, and the shift operator if the text is written with one."""
    indexed, words = list(_indexed(tokens)), {token.text for token in tokens if token.kind == "name"}
    variables = Counter(variable for token, variable in indexed if variable and variable != token.text)
    index = variables.most_common(1)[0][0] if variables else "x" if "x" in words and "n" not in words else "n"
    shift = next((name for name in SHIFT_NAMES if name in words), None)
    terms = [token for token, variable in indexed if variable == index and token.text not in (index, shift)]
    terms = terms or [
        token
        for token, variable in indexed
        if variable == index and token.text != index and _is_sequence(token, indexed)
    ]
    names = list(dict.fromkeys(token.text for token in terms))
    names = [name for name in names if not (name.startswith(index) and name[len(index) :] in names)]
    if len(names) > 1:
        other = next(token for token in terms if token.text == names[1])
        message = f"{names[0][:20]} and {names[1][:20]} are both indexed like a sequence; a factor needs '*'"
        raise error_at(source, other.start, message)
    if names:
        return names[0], index, shift if len(terms) == 1 and shift != names[0] else None
    if shift is None:
        raise no_recurrence()
    doubtful = [token for token in tokens if token.text in ("x", "k") and "n" not in words]
    if doubtful and (doubtful[0].text == "k" or shift not in ("τ", "tau")):
        raise error_at(
            source,
            doubtful[0].start,
            "this could be the index or a parameter; call the index n, or write the terms a(n + 1), a(n)",
        )
    return (
        next(
            (token.text for token, variable in indexed if variable is None and token.text not in (index, shift)), None
        ),
        index,
        shift,
    )


def _is_sequence(token: Token, indexed: Sequence[tuple[Token, str | None]]) -> bool:
    """A name such as S is the sequence, not the operator, if it is indexed more than once."""
    return sum(other.text == token.text for other, _ in indexed) > 1


def _separated(source: str, tokens: Sequence[Token], name: str | None, index: str) -> Iterator[Token]:
    """The tokens with na(n) taken apart; text that has two readings is refused."""
    for place, token in enumerate(tokens):
        rest = tokens[place + 1 : place + 5]
        if token.text == f"{index}{name}" and rest[0].text in ("(", "[", "_"):
            yield token._replace(text=index, end=token.start + len(index))
            yield token._replace(text=str(name), start=token.start + len(index))
            continue
        if is_word(token.text) and len(token.text) == 2 and index in token.text and token.text != name:
            raise error_at(
                source, token.start, f"{token.text} could be one name or a product; add '*', or use another name"
            )
        glued = len(rest) == 4 and all(a.end == b.start for a, b in pairwise(rest))
        if (
            token.text == name
            and glued
            and [rest[0].text, rest[1].text, rest[3].kind] == ["_", index, "number"]
            and rest[2].text in "+-"
        ):
            raise error_at(source, rest[2].start, "this could be part of the subscript or not; add braces or spaces")
        yield token


def _sides(parser: Parser) -> list[Expr]:
    sides = [parser.sum()]
    while parser.take("="):
        sides.append(parser.sum())
    if parser.next.kind != "end":
        raise parser.unexpected("an operator or the end of the equation")
    return sides


def _take_initial(source: str, token: Token, sides: list[Expr], initial: dict[int, Expr]) -> bool:
    """Record a chain such as a(0) = a(1) = 1, if that is what the sides are."""
    indices = [side.args[0] for side in sides if side.head == UNKNOWN and [arg.head for arg in side.args] == ["Number"]]
    values = [side for side in sides if not has_unknown(side)]
    if not indices or len(values) != 1 or len(indices) + 1 != len(sides):
        return False
    for k in indices:
        if k.args[1] != 1 or abs(k.args[0]) > limits.INDEX:
            raise error_at(source, token.start, f"an index must be a whole number within ±{limits.INDEX}")
        if initial.setdefault(k.args[0], values[0]) != values[0]:
            raise error_at(source, token.start, f"the term at {k.args[0]} is given twice, with different values")
    return True


def _difference(parser: Parser, sides: list[Expr]) -> Expr:
    sides = list(dict.fromkeys(sides)) if len(sides) > 2 else sides  # Mathematica's a[n_] := a[n] = ...
    if len(sides) > 2:
        raise parser.error("a recurrence must have a single '='", parser.tokens[0])
    if isinstance(parser, OperatorParser):
        sides = [parser.acting(side) for side in sides]
    return ex.sub(sides[0], sides[1]) if len(sides) == 2 else sides[0]


def _range(source: str, tokens: list[Token], index: str) -> int | None:
    """The least index of a range; None if it has all of them."""
    words = [token.text for token in tokens[:-1]]
    if words == [index] or (
        words[:1] == [index] and words[1:2] in (["in"], ["∈"]) and words[2:] in (["Z"], ["ℤ"], ["N"], ["ℕ"])
    ):
        return None
    parser = Parser(source, tokens, variables={index})
    left, relation = parser.sum(), parser.take(">=", ">", "<=", "<")
    right = parser.sum() if relation else left
    variable, bound = (left, right) if relation in (">=", ">") else (right, left)
    if (
        relation is None
        or parser.next.kind != "end"
        or variable != ex.symbol(index)
        or bound.head != "Number"
        or bound.args[1] != 1
    ):
        raise error_at(
            source, tokens[0].start, f"a range must have the form {index} >= k or {index} > k, with a whole number k"
        )
    if abs(bound.args[0]) > limits.INDEX:
        raise InputError(f"the range starts beyond ±{limits.INDEX}, which is the limit")
    return int(bound.args[0]) + (relation in (">", "<"))
