"""What surrounds a recurrence where people find it: OEIS signatures, Maple and Mathematica calls.

Such text is blanked rather than cut, so that an error can still point at its place in the original.
"""

from __future__ import annotations

import re

from solver.formulas.parsing.from_latex import plain_tokens
from solver.formulas.parsing.tokens import Token, check_length, closing, error_at, split_at

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}"
_NAME = r"(?<![\w})\]])_[^\W\d_][^_\n]{0,80}_(?!\w)"
_LEADING = re.compile(rf"\s*(?:%[A-Za-z] )?(?:A[0-9]{{6}}\b:?)?(?:\s*From {_NAME}[^:\n]{{0,40}}:)?")
_SIGNATURE = re.compile(rf"{_NAME}|\s[-–]\s[A-Z][^\n=()*+]{{0,80}}, {_MONTH} [0-9]{{1,2}},? [0-9]{{4}}")
_BEFORE_SIGNATURE = re.compile(r"(?:[-–]\s|[\[(])\s*(?:\[[^\]]{0,40}\]\s*)?(?:[A-Za-z]{1,20}\s){0,5}$")
_NOISE = re.compile(r"\((?:Start|End)\)|\ufeff|\u200b|(?<=\w)_(?=\])")
_CALL = re.compile(r"\s*(?:rsolve|RSolve|RSolveValue|RecurrenceTable|rectoproc)\s*[(\[]")
# A dot with no space, between two factors or before a method. A new equation or a remark may follow a full stop so.
_GLUED_DOT = re.compile(
    r"(?:[)!]|\b[nk]|\d(?!\.\d))(?P<dot>\.)"
    r"(?:\d|\((?![A-Za-z]{3,}[ )])|[a-z]\b(?![.(\[_ ])|[a-z]\w*\((?![^()]*\)\s*=))"
)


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
    if dot := _GLUED_DOT.search(source):
        raise error_at(source, dot.start("dot"), "this dot is no full stop; write * for a product, and f(x) for x.f()")
    call = _CALL.match(source)
    tokens = plain_tokens(_blank(source, 0, call.end()) if call else source)
    return _unwrapped(_first_argument(tokens) if call else tokens)


def _first_argument(tokens: list[Token]) -> list[Token]:
    end = closing([tokens[-1]._replace(text="("), *tokens], 0) - 1
    return [*split_at(tokens[:end], ",")[0], tokens[-1]]


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """A set or list of equations, without its brackets."""
    if tokens[0].text in ("{", "["):
        end = closing(tokens, 0)
        if end < len(tokens) - 1 and len(split_at(tokens[1:end], "=")) > 1:
            return [*tokens[1:end], tokens[end]._replace(text=";"), *tokens[end + 1 :]]
    return tokens
