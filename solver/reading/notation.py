"""What surrounds a recurrence where people find it: OEIS signatures, Maple and Mathematica calls, LaTeX.

Such text is blanked rather than cut, so that an error can still point at its place in the original.
"""

from __future__ import annotations

import re
from itertools import pairwise

from solver.formulas.tokens import Token, check_length, tokenize

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}"
_NAME = r"(?<![\w})\]])_[^\W\d_][^_\n]{0,80}_(?!\w)"
_LEADING = re.compile(rf"\s*(?:%[A-Za-z] )?(?:A[0-9]{{6}}\b:?)?(?:\s*From {_NAME}[^:\n]{{0,40}}:)?")
_SIGNATURE = re.compile(rf"{_NAME}|\s[-–]\s[A-Z][^\n=()*+]{{0,80}}, {_MONTH} [0-9]{{1,2}},? [0-9]{{4}}")
_BEFORE_SIGNATURE = re.compile(r"(?:[-–]\s|[\[(])\s*(?:\[[^\]]{0,40}\]\s*)?(?:[A-Za-z]{1,20}\s){0,5}$")
_NOISE = re.compile(r"\((?:Start|End)\)|\\left\b|\\right\b|\\q?quad\b|\\[,;! ()\[\]]|\$|\ufeff|\u200b|(?<=\w)_(?=\])")
_CALL = re.compile(r"\s*(?:rsolve|RSolve|RSolveValue|RecurrenceTable|rectoproc)\s*[(\[]")
_COMMANDS = {"cdot": "*", "times": "*", "ge": ">=", "geq": ">=", "le": "<=", "leq": "<="}
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")


def _blank(source: str, start: int, end: int) -> str:
    return source[:start] + " " * (end - start) + source[end:]


def content_tokens(source: str) -> list[Token]:
    """The tokens of the text without its trimmings."""
    check_length(source)
    leading = _LEADING.match(source)
    source = _blank(source, 0, leading.end() if leading else 0)
    if signature := _SIGNATURE.search(source):
        near = max(0, signature.start() - 160)
        lead_in = _BEFORE_SIGNATURE.search(source[near : signature.start()])
        source = _blank(source, near + lead_in.start() if lead_in else signature.start(), len(source))
    source = _NOISE.sub(lambda match: " " * len(match.group()), source)
    call = _CALL.match(source)
    tokens = _without_latex(tokenize(_blank(source, 0, call.end()) if call else source))
    return _unwrapped(_first_argument(tokens) if call else tokens)


def closing(tokens: list[Token], start: int) -> int:
    """The place of the bracket that closes the one at the start; that of the end if none does."""
    depth = 0
    for place in range(start, len(tokens) - 1):
        depth += (tokens[place].text in OPENERS) - (tokens[place].text in CLOSERS)
        if depth == 0:
            return place
    return len(tokens) - 1


def _first_argument(tokens: list[Token]) -> list[Token]:
    depth = 0
    for place, token in enumerate(tokens):
        depth += (token.text in OPENERS) - (token.text in CLOSERS)
        if depth < 0 or (depth == 0 and token.text == ","):
            return [*tokens[:place], tokens[-1]]
    return tokens


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """A set or list of equations, without its brackets."""
    if tokens[0].text in ("{", "["):
        end = closing(tokens, 0)
        if end < len(tokens) - 1 and any(token.text == "=" for token in tokens[:end]):
            return [*tokens[1:end], tokens[end]._replace(text=";"), *tokens[end + 1 :]]
    return tokens


def _without_latex(tokens: list[Token]) -> list[Token]:
    if not any(token.text == "\\" for token in tokens):
        return tokens
    result: list[Token] = []
    awaited: list[tuple[int, str]] = []  # for each open \frac: its depth, and the sign that follows its next group
    depth, skip = 0, False
    for token, following in pairwise(tokens):
        if skip or (token.text == "\\" and following.kind == "name" and following.text not in (*_COMMANDS, "frac")):
            skip = False
            continue
        if token.text == "\\" and following.kind == "name":
            result.append(following._replace(kind="sign", text=_COMMANDS.get(following.text, "(")))
            awaited += [(depth, ")"), (depth, "/")] if following.text == "frac" else []
            skip = True
            continue
        result.append(token)
        depth += (token.text == "{") - (token.text == "}")
        if token.text == "}" and awaited and awaited[-1][0] == depth:
            result.append(token._replace(text=awaited.pop()[1]))
    return [*result, tokens[-1]]
