"""The clauses that ask for terms, such as "Find a(10)" and "a_5 = ?"."""

from __future__ import annotations

import re
from typing import NamedTuple

from solver.lazy import pattern

_VERB = r"(?:(?:then|hence|and|now),? )*(?:find|compute|calculate|evaluate|determine|give|what(?: is| are|'s))"
_TERM = r"\$?([^\W\d_]+)(?:_?[(\[{]\s*(-?\d+)\s*[)\]}]|_?(\d+))\$?"
_ASKING = rf"{_VERB} (?:the (?:value|term)s? (?:of )?)?{_TERM}(?:(?:,? and |, ?){_TERM}(?!\s*=))*"
_END = r"\s*(?:,? (?:if|where|when|given(?: that)?)\b|[.,;?\n]|$)"
_QUESTION = pattern(rf"(?:^|(?<=[.,;:?\n]))\s*(?:{_ASKING}{_END}|{_TERM}\s*=\s*\?[.,;]?)", re.IGNORECASE)
_HINT = pattern(r"\?|ind|omput|lculat|aluat|etermin|ive|hat")  # it spares most texts the search


class Asked(NamedTuple):
    sequence: str
    at: int


def without_questions(source: str) -> tuple[str, list[Asked]]:
    """Blanks take their place, so that an error still points at the right character."""
    if not _HINT.search(source.lower()) or not (clauses := [found[0] for found in _QUESTION.finditer(source)]):
        return source, []
    asked = [Asked(name, int(k or j)) for clause in clauses for name, k, j in re.findall(_TERM, clause)]
    return _QUESTION.sub(lambda found: " " * len(found[0]), source).rstrip(" ,;"), asked
