"""The lines of an OEIS entry that could define its sequence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from solver.errors import InputError
from solver.recurrences.definition import Definition, Foreign
from solver.recurrences.equation import Equation
from solver.recurrences.files import bounds
from solver.recurrences.files.case import Candidate
from solver.recurrences.reading.source import read_source

_DOUBT = re.compile(r"conjectur|empiric|apparently|\b(?:appears|seems|probably|guess(?:ed)?)\b", re.IGNORECASE)


def candidates(name: object, formulas: object, offset: int) -> tuple[Candidate, ...]:
    """The name and the formula lines that can be read, in their order. Nothing is checked against the terms."""
    listed = formulas.splitlines() if isinstance(formulas, str) else formulas if isinstance(formulas, list) else []
    lines = islice((line for line in listed if isinstance(line, str)), bounds.FORMULA_LINES)
    found = []
    for text, doubted in [*_with_doubts([name] if isinstance(name, str) else []), *_with_doubts(lines)]:
        if 0 < len(text) <= bounds.FORMULA_LENGTH and (kind := _kind(text, offset)):
            found.append(Candidate(text, kind, doubted))
    return tuple(found)


def _with_doubts(lines: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is called a conjecture: by itself, or in a heading that holds from (Start) to (End)."""
    in_block = False
    for line in lines:
        doubted = in_block or _DOUBT.search(line) is not None
        yield line.strip(), doubted
        in_block = "(End)" not in line and (doubted if "(Start)" in line else in_block)


def _kind(text: str, offset: int) -> str | None:
    try:
        source = read_source(text, offset)
    except InputError:
        return None
    if isinstance(source, Definition):
        return "foreign" if isinstance(source, Foreign) else "definition"
    return "recurrence" if isinstance(source, Equation) else "relations"
