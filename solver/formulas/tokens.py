"""Text as tokens that remember their place, so that an error can point at it."""

from __future__ import annotations

import re
from typing import NamedTuple

from solver import limits
from solver.errors import InputError


class Token(NamedTuple):
    kind: str  # "number", "name", "sign", or "end"
    text: str
    start: int
    end: int


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₙₖₘᵢⱼ"
_PATTERN = re.compile(
    rf"""(?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+(?![0-9A-Za-z(\[]))?)
    |(?P<name>[A-Za-z][A-Za-z0-9]*|[\u0391-\u03c9])
    |(?P<raised>⁻?[{_SUPERSCRIPTS}]+|ⁿ)
    |(?P<lowered>[{_SUBSCRIPTS}]+)
    |(?P<sign>\*\*|>=|<=|==|:=|\.\.\.?|\S)""",
    re.VERBOSE,
)
_LOWERED = str.maketrans(_SUPERSCRIPTS + "⁻ⁿ" + _SUBSCRIPTS, "0123456789-n0123456789+-nkmij")
_SIGNS = {"**": "^", "==": "=", ":=": "=", "≥": ">=", "≤": "<=", "÷": "/", "\u2044": "/"}
_SIGNS |= dict.fromkeys("\u2212\u2013\u2014\u2010\u2011", "-") | dict.fromkeys("\u00b7\u00d7\u22c5\u2217\u2219", "*")


def check_length(source: str) -> None:
    if len(source) > limits.TEXT_LENGTH:
        raise InputError(f"the text has {len(source)} characters; the limit is {limits.TEXT_LENGTH}")


def tokenize(source: str) -> list[Token]:
    """The tokens of the text, closed by one of kind "end". Typographic signs become their ASCII kin."""
    check_length(source)
    tokens = []
    for match in _PATTERN.finditer(source):
        kind, word, (start, end) = str(match.lastgroup), match.group(), match.span()
        if kind in ("raised", "lowered"):
            spelled = f"{'^' if kind == 'raised' else '_'}({word.translate(_LOWERED)})"
            tokens += [token._replace(start=start, end=end) for token in tokenize(spelled)[:-1]]
        else:
            tokens.append(Token(kind, _SIGNS.get(word, word), start, end))
        if len(tokens) > limits.TOKENS:
            raise InputError(f"the text has more than {limits.TOKENS} symbols, which is the limit")
    return [*tokens, Token("end", "", len(source), len(source))]


def error_at(source: str, position: int, message: str) -> InputError:
    """An error that shows the text around a position, with a caret under it."""
    start = max(0, position - 40)
    shown = "".join(c if c.isprintable() else " " for c in source[start : position + 30])
    before, after = "..." * (start > 0), "..." * (position + 30 < len(source))
    caret = " " * (len(before) + position - start) + "^"
    return InputError(f"{message} (at character {position + 1})\n  {before}{shown}{after}\n  {caret}")
