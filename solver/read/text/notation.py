"""What surrounds a recurrence where people find it: OEIS signatures, asides, Maple and Mathematica calls.

Such text is blanked rather than cut, so that an error can still point at its place in the original. All of it is
quoted as unread, but for a signature itself and for what a call repeats.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from solver.errors import InputError
from solver.formulas.parsing.from_latex import plain_tokens
from solver.formulas.parsing.tokens import Token, check_length, closing, error_at, quotation, split_at, tokenize
from solver.lazy import pattern
from solver.read.text import prose
from solver.read.text.letters import with_meant_letters
from solver.read.text.named import with_named_calls
from solver.recurrences.definition import Definition
from solver.recurrences.equation import Equation
from solver.recurrences.relations import Relations

Read = TypeVar("Read", bound=Equation | Definition | Relations)

_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6} [0-9]{1,2},? [0-9]{4}"
_NAME = r"(?<![\w})\]])_[^\W\d_][^_\n]{0,80}_(?!\w)"
_LABEL = r"A[0-9]{6}(?::|(?=\s+(?!\(\s*\w\s*[(\[_])[^\s=*/^_]|\s*$))"  # and not a sequence that is applied, or a factor
_SUMMAND = pattern(r"\s*(A[0-9]{6})\s+[-+]\s+\w\s*[(\[_]")
_LEADING = pattern(rf"\s*(?:%[A-Za-z] (?:{_LABEL})?|(?P<label>{_LABEL}))?(?P<author>\s*From {_NAME}[^:\n]{{0,40}}:)?")
_SIGNATURE = pattern(rf"{_NAME}|\s[-–]\s[A-Z](?:(?!\s[-–]\s)[^\n=()*+]){{0,80}}, {_DATE}")
_BEFORE_SIGNATURE = pattern(r"(?:[-–]\s|[\[(])\s*(?:\[[^\]]{0,40}\]\s*)?(?:[A-Za-z]{1,20}\s){0,5}$")
_CREDIT = pattern(
    r"(?:(?i:corrected|edited|added|updated|simplified|rewritten) )?(?:(?:by|[Ff]rom|and) )?"
    rf"(?:{_SIGNATURE.pattern})(?:,?\s*{_DATE})?"
)
_BRACKETED = pattern(r"(?<![-+*/^=_,(\[{\s])(\s*)[(\[]([^][()=<>*^\\]{2,200})[)\]]")
_CLAUSE_END = pattern(r"\s*(?:$|[.,;:(\[]|for\b)")
_NOISE = pattern(r"\((?i:Start|End)\)|\ufeff|\u200b|(?<=\w)_(?=\])")
_CALL = pattern(r"\s*(?:rsolve|RSolve|RSolveValue|RecurrenceTable|rectoproc)\s*[(\[]")
# A dot with no space, between two factors or before a method. A new equation or a remark may follow a full stop so.
_GLUED_DOT = pattern(
    r"(?:[)!]|\b[nk]|\d(?!\.\d))(?P<dot>\.)"
    r"(?:\d|\((?![A-Za-z]{3,}[ )])|[a-z]\b(?![.(\[_ ])|[a-z]\w*\((?![^()]*\)\s*=))"
)


class Content(NamedTuple):
    tokens: list[Token]
    unread: list[str]
    readings: Sequence[str] = ()

    def added_to(self, found: Read) -> Read:
        """What was read of the tokens, with these remarks beside its own."""
        if not self.unread and not self.readings:
            return found
        unread = [*found.unread, *(words for words in self.unread if not any(words in own for own in found.unread))]
        return replace(found, unread=unread or (), readings=[*self.readings, *found.readings])


def _blank(source: str, start: int, end: int) -> str:
    return source[:start] + " " * (end - start) + source[end:]


def content_of(source: str) -> Content:
    """The tokens of the text without its trimmings."""
    check_length(source)
    if summand := _SUMMAND.match(source):
        raise InputError(f"{summand[1]} could be a label or a part of the equation; put a colon after a label")
    given, leading = source, _LEADING.match(source)
    assert leading is not None
    source, before = (
        _blank(source, 0, leading.end()),
        without_credits(f"{leading['label'] or ''}{leading['author'] or ''}"),
    )
    after = []
    if signature := _SIGNATURE.search(source):
        near = max(0, signature.start() - 160)
        lead_in = _BEFORE_SIGNATURE.search(source[near : signature.start()])
        cut = near + lead_in.start() if lead_in else signature.start()
        source, after = _blank(source, cut, len(source)), without_credits(source[cut:])
    source, asides = without_asides(_NOISE.sub(lambda match: " " * len(match.group()), source))
    if dot := _GLUED_DOT.search(source):
        raise error_at(source, dot.start("dot"), "this dot is no full stop; write * for a product, and f(x) for x.f()")
    call = _CALL.match(source)
    tokens = plain_tokens(_blank(source, 0, call.end()) if call else source)
    tokens, options, _ = _arguments(source, tokens) if call else Content(_unwrapped(tokens), [])
    tokens, readings = with_meant_letters(given, tokens)
    return Content(with_named_calls(tokens), [*before, *asides, *options, *after], readings)


def without_credits(words: str) -> list[str]:
    """What a remark says beside the names and the dates of its authors."""
    pieces = (" ".join(piece.split()).strip(" ,.;:-–") for piece in _CREDIT.split(_NOISE.sub("", words)))
    return [_balanced(piece) for piece in pieces if any(map(str.isalnum, piece))]


def unsigned(line: str) -> str:
    """A line of an entry with blanks for its signatures, and for the marks of a block."""
    for credit in reversed([*_CREDIT.finditer(line)]):
        near = max(0, credit.start() - 160)
        lead_in = _BEFORE_SIGNATURE.search(line[near : credit.start()])
        start, end = near + lead_in.start() if lead_in else credit.start(), credit.end()
        if line[start] in "[(":
            end = line.find("]" if line[start] == "[" else ")", end) + 1 or end
        elif lead_in or line[start].isspace():  # words may follow, as in "in his dissertation"
            end += len(re.split(r"[=~(\[:]|\.\s", line[end:])[0]) if "=" not in line[end:] else 0
        line = line[:start] + " .".ljust(end - start) + line[end:]
    return _NOISE.sub(lambda found: " " * len(found[0]), line)


def _balanced(piece: str) -> str:
    for opener, closer in ("()", "[]"):
        excess = piece.count(opener) - piece.count(closer)
        piece = piece.strip(f"{opener if excess > 0 else closer if excess < 0 else ''} ,.;:-–")
    return piece


def without_asides(source: str) -> tuple[str, list[str]]:
    """The text without the words in brackets that end a formula, such as (proved); and those."""
    asides = []

    def blanked(found: re.Match[str]) -> str:
        if not prose.is_aside(tokenize(found[2])[:-1], bool(found[1] and _CLAUSE_END.match(source, found.end()))):
            return found[0]
        asides.append(" ".join(found[0].split()))
        return " " * len(found[0])

    return _BRACKETED.sub(blanked, source), asides


def _arguments(source: str, tokens: list[Token]) -> Content:
    """The equations of a call such as rsolve(f, a(n), {a(0): 1}). The arguments that name the unknown say no more."""
    end = closing([tokens[-1]._replace(text="("), *tokens], 0) - 1
    first, *others = split_at(tokens[:end], ",")
    equations, unread = _unwrapped([*first, tokens[-1]])[:-1], []
    for argument in filter(None, [*others, tokens[end + 1 : -1]]):
        if argument[0].text == "{" and len(split_at(argument[1:-1], ":")) > 1:
            values = (token._replace(text="=") if token.text == ":" else token for token in argument[1:-1])
            equations += [argument[0]._replace(text=";"), *values]
        elif not _is_repeated(argument, first):
            unread.append(quotation(source, argument))
    return Content([*equations, tokens[-1]], unread)


def _is_repeated(argument: Sequence[Token], equations: Sequence[Token]) -> bool:
    names = {token.text for token in equations if token.kind == "name"}
    return all(token.text in names or token.text in "()[]{},;:." for token in argument)


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """A set or list of equations, without its brackets."""
    if tokens[0].text in ("{", "["):
        end = closing(tokens, 0)
        if end < len(tokens) - 1 and len(split_at(tokens[1:end], "=")) > 1:
            return [*tokens[1:end], tokens[end]._replace(text=";"), *tokens[end + 1 :]]
    return tokens
