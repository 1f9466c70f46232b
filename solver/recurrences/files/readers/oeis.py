"""The OEIS's text formats: b-files, `stripped`, and the internal format."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from solver.errors import InputError
from solver.recurrences.files import bounds, cells
from solver.recurrences.files.case import Case
from solver.recurrences.files.item import UNNUMBERED, attempt, failed
from solver.recurrences.files.readers.plain import body
from solver.recurrences.files.text import Text, bounded

B_NAME = re.compile(r"b([0-9]{6,7})(?![0-9])", re.IGNORECASE)
B_LINE = re.compile(r"([+−-]?[0-9]++)(?:\s*+[,;]\s*+|\s++)([^\s#,;]++)\s*+(?:#.*)?")
B_HEADER = re.compile(r"n[\s,;]+[a-z]\(n\)", re.IGNORECASE)
STRIPPED_LINE = re.compile(r"(A[0-9]{6,7})\s*[,;\s](.*)")
INTERNAL_LINE = re.compile(r"%([A-Za-z])\s+(A[0-9]{6,7})\b(.*)")
_PAGE_TERMS = re.compile(r"^[ \t]*+([-−0-9][-−0-9, ]*+)\s*+\(\s*+list\s*+;\s*+(?:table|graph|constant)", re.MULTILINE)
_PAGE_OFFSET = re.compile(r"^[ \t]*+OFFSET\s++([-−]?[0-9]+)", re.MULTILINE)
_PAGE_NAME = re.compile(r"^[ \t]*+A[0-9]{6,7}\s++(?!-\s*OEIS)(\S.*)", re.MULTILINE)
_SECTIONS = "EXAMPLE|MAPLE|MATHEMATICA|PROG|CROSSREFS|KEYWORD|AUTHOR|EXTENSIONS|STATUS"
_PAGE_FORMULA = re.compile(rf"^[ \t]*+FORMULA\b(.*?)(?:^[ \t]*+(?:{_SECTIONS})\b|\Z)", re.MULTILINE | re.DOTALL)


def read_b_file(text: Text) -> Iterator[Case]:
    """The one sequence of a file with an index and a term on each line."""
    named = B_NAME.match(text.name) or re.search(r"\bA([0-9]{6,7})\b", text.head[:1000])
    name = f"A{named[1]}" if named else None
    terms: dict[int, int | str] = {}
    first = length = 0
    for number, line in body(text):
        if not terms and B_HEADER.fullmatch(line):
            continue
        first, length = first or number, length + len(line)
        try:
            if length > bounds.ITEM_LENGTH:
                raise InputError(bounds.TOO_LONG)
            if not (found := B_LINE.fullmatch(line)):
                raise InputError(f"expected an index and a term, not {cells.shown(line)}")
            at, value = cells.index(found[1], "the index"), cells.term(found[2])
            if terms.setdefault(at, value) != value:
                raise InputError(f"the term at {at} is given twice, with different values")
        except InputError as error:
            yield failed(number, error, name)
            return
    if not terms:
        raise InputError("the b-file has no terms")
    low, high = min(terms), max(terms)
    if high - low >= len(terms):
        yield Case(name or first, f"line {first}", values=terms)
    else:
        yield Case(name or first, f"line {first}", values=[terms[n] for n in range(low, high + 1)], offset=low)


def read_stripped(text: Text) -> Iterator[Case]:
    for number, line in body(text):
        yield attempt(_stripped_item, line, number)


def _stripped_item(line: str) -> dict[str, str]:
    if not (found := STRIPPED_LINE.fullmatch(bounded(line))):
        raise InputError(f"expected an A-number and its terms, not {cells.shown(line)}")
    return {"id": found[1], "terms": found[2]}


@dataclass
class _Entry:
    name: str
    line: int
    fields: dict[str, list[str]] = field(default_factory=dict)
    length: int = 0
    error: Case | None = None

    def add(self, number: int, letter: str, content: str) -> None:
        self.length += len(content) + 40
        if self.length > bounds.ITEM_LENGTH:
            self.error = self.error or failed(number, bounds.TOO_LONG, self.name)
        else:
            self.fields.setdefault(letter, []).append(content.strip().strip("," * (letter not in "NF")))

    def item(self) -> dict[str, Any]:
        letters = "VWX" if "V" in self.fields else "STU"
        terms = ",".join(part for letter in letters for part in self.fields.get(letter, ()) if part)
        offset, name = (self.fields.get(letter, [None])[0] for letter in "ON")
        return {"number": self.name, "data": terms, "offset": offset, "name": name, "formula": self.fields.get("F")}

    def case(self) -> Case:
        for letter, before in ("TS", "UT", "WV", "XW"):
            if letter in self.fields and before not in self.fields:
                return self.error or failed(self.line, f"there is a %{letter} line but no %{before} line", self.name)
        return self.error or attempt(_Entry.item, self, self.line)


def read_internal(text: Text) -> Iterator[Case]:
    """Entries of lines such as `%S A000045 0,1,1,2`. Other lines, as around a search's results, are passed over."""
    entry: _Entry | None = None
    for number, line in text.filled_lines():
        if not (found := INTERNAL_LINE.match(line)):
            if entry and re.match(r"%[STUVWXO]\b|[-0-9,]+,[-0-9,]*$", line[:200]):
                entry.error = entry.error or failed(number, f"the line {cells.shown(line)} has no A-number", entry.name)
            continue
        letter, name, content = found.groups()
        if entry is None or name != entry.name or (letter == "I" and entry.fields):
            if entry:
                yield entry.case()
            entry = _Entry(name, number)
        if letter in "STUVWXONF":
            entry.add(number, letter, content)
    if entry:
        yield entry.case()
    elif text.head.strip():
        raise InputError("no line is in the OEIS's internal format, such as `%S A000045 0,1,1,2`")


def is_page(text: Text) -> bool:
    """Whether the text was copied from an entry's web page."""
    return bool(_PAGE_TERMS.search(text.head))


def read_page(text: Text) -> Iterator[Case]:
    """The terms that stand before each `(list; graph; ...)`, with the name above them, and OFFSET and FORMULA below."""
    for found in _PAGE_TERMS.finditer(text.head):
        if not (offset := _PAGE_OFFSET.search(text.head, found.end())):
            raise InputError("the entry has no OFFSET; copy it whole, or the terms alone")
        line = text.line + text.head.count("\n", 0, found.start())
        names = _PAGE_NAME.findall(text.head, max(0, found.start() - bounds.FORMULA_LENGTH), found.start())
        section = _PAGE_FORMULA.search(text.head, found.end())
        entry = {"number": UNNUMBERED, "data": found[1], "offset": offset[1], "name": names[-1] if names else None}
        yield attempt(dict, entry | {"formula": section and section[1]}, line)
