"""Letters that stand for something else than a parameter: the constants i and e, and an o typed for a zero."""

from __future__ import annotations

import re
from itertools import pairwise

from solver.formulas.parsing.tokens import Token
from solver.formulas.vocabulary import CONSTANT_READINGS, is_function, is_word
from solver.lazy import pattern

_OF_OEIS = pattern(r"^\s*(?:%[A-Za-z] |A[0-9]{6})|_[^\W\d_][^_\n]{0,80}_, |(?:a\(n\)|[Gg]\.f\.|Expansion of).*\.\s*$")
_BEFORE_INDEX = pattern(r"(?<![^\W\d_])i (?:=|>=?|<=?|, [0-9]|\.\.)|[_{] i\b|<=? i\b|[(\[] i [)\],]|, i [)\],]|\^ i\b")
_OF_COMPLEX = pattern(r"(?:\bi|\( - i \)) \^ [(a-z]")
_EXPONENTIAL = pattern(r"\be \^ (?:[({] )?(?:- |[xz]\b)")


def with_meant_letters(source: str, tokens: list[Token]) -> tuple[list[Token], list[str]]:
    """The tokens with I for such an i, and with 0 for such an o; and what the answer says of that."""
    names, readings = {token.text for token in tokens if token.kind == "name"}, []
    if "i" in names and _is_imaginary(source, tokens, names):
        tokens = [token._replace(text="I") if token.text == "i" else token for token in tokens]
        readings.append(CONSTANT_READINGS["i"])
    if "e" in names and "d" not in names and "**" not in source and _is_exponential(tokens):
        spelled = (("name", "exp"), ("sign", "("), ("number", "1"), ("sign", ")"))  # E may be a sequence
        tokens = [t._replace(kind=k, text=s) for t in tokens for k, s in (spelled if t.text == "e" else [t[:2]])]
        readings.append(CONSTANT_READINGS["e"])
    if zeros := _zeros(tokens) if not names.isdisjoint("oO") else None:
        readings.append(f"the index {tokens[zeros[0]].text} is read as 0")
        tokens = [t._replace(kind="number", text="0") if place in zeros else t for place, t in enumerate(tokens)]
    return tokens, readings


def _is_exponential(tokens: list[Token]) -> bool:
    """Whether e stands in e^x or e^(-t), as no parameter would, and is no sequence, subscript or abbreviation."""
    words = " ".join(token.text for token in tokens)
    return bool(_EXPONENTIAL.search(words)) and not re.search(r"\be [_(\[=.]|_ (?:\{ )?e\b", words)


def _is_imaginary(source: str, tokens: list[Token], names: set[str]) -> bool:
    """It is in a line of the OEIS, which has no parameters, and in i^n or beside its conjugate, unless I is known."""
    words = " ".join(token.text for token in tokens)
    if (
        "I" in names
        or "**" in source
        or re.search(r"\bi (?:is|be|denotes|\. e|\^ 2 = - 1)\b", words)
        or _BEFORE_INDEX.search(words)
    ):
        return False
    applied = {a.text for a, b in pairwise(tokens) if b.text in ("(", "[", "_")} - {"i"}
    bound = set(re.findall(r"(\w+) (?:=|>=?|<=?)", words))
    others = {name for name in names - applied - bound - {*"inxzte"} if not (is_word(name) or is_function(name))}
    if others - {"Pi", "pi", "G", "E", "g", "f"}:
        return False
    has_conjugate = all(re.search(rf"{sign} (?:\w+ (?:\* )?)?i\b", words) for sign in (r"\+", "-"))
    return bool(_OF_OEIS.search(source[:5000]) or _OF_COMPLEX.search(words) or has_conjugate)


def _zeros(tokens: list[Token]) -> list[int]:
    """The places of the o in a_o and a(o), if it stands nowhere else and a has another index too."""
    places = [place for place, token in enumerate(tokens) if token.text in ("o", "O")]
    words = " ".join(token.text for token in tokens)
    owners = re.findall(r"(\w+) (?:_ [oO]\b|(?:_ )?[(\[{] [oO] [)\]}])", words)
    is_indexed = all(re.search(rf"{name} (?:_ |(?:_ )?[(\[{{] )[a-np-z]\b", words) for name in owners)
    return places if len(owners) == len(places) and is_indexed and not any(map(is_function, owners)) else []
