"""The OEIS's internal format, in which each line of an entry begins with % and a letter."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import field
from typing import Any

from solver.errors import InputError
from solver.read.files import bounds, cells
from solver.read.files.case import Case, Located
from solver.read.files.item import UNNUMBERED, attempt, failed
from solver.read.files.omissions import quoted_line
from solver.read.files.text import Text
from solver.records import record

_INTERNAL_LINE = re.compile(r"%([A-Za-z])(?:\s+(A[0-9]{6,7})\b|\s|$)(.*)")
_A_NUMBER = re.compile(r"(?:^|oeis\.org/)(A[0-9]{6,7})\b")
_LOST_TERMS = re.compile(r"%[STUVWXO]\b|[-0-9,]+,[-0-9,]*$")
_FINISHED = re.compile(r"(?:(?<!\.f)(?<!\.\.)\.|, [0-9]{4}|\((?:End|Start)\)|\])$")
_SEARCH = re.compile(r"Search: |Showing [0-9]+-[0-9]+ of [0-9]+$")  # what the OEIS puts above the results of one


@record
class _Entry:
    name: str | None
    line: int
    numbered: bool  # whether each line repeats the A-number; those of an entry's page /internal do not
    fields: dict[str, list[Located]] = field(default_factory=dict)
    length: int = 0
    error: Case | None = None

    def add(self, number: int, letter: str, content: str) -> None:
        self.length += len(content) + 40
        if self.length > bounds.ITEM_LENGTH:
            self.error = self.error or failed(number, bounds.TOO_LONG, self.name)
        else:
            self.fields.setdefault(letter, []).append(
                Located(content.strip().strip("," * (letter not in "NF")), number)
            )

    def item(self) -> dict[str, Any]:
        letters = "VWX" if "V" in self.fields else "STU"
        terms = ",".join(part for letter in letters for part in self.fields.get(letter, ()) if part)
        offset, *others = self.fields.get("O", [None])
        if any(other != offset for other in others):
            raise InputError("there are two different %O lines")
        name, keywords = (Located.joined(self.fields.get(letter, ())) for letter in "NK")
        lines = {"name": name, "formula": self.fields.get("F"), "link": self.fields.get("H"), "keyword": keywords}
        return {"number": self.name or UNNUMBERED, "data": terms, "offset": offset, **lines}

    def continues(self, letter: str, line: str) -> bool:
        """Add a line without a % to the name or formula above it, unless that has come to its end."""
        if letter not in ("N", "F") or self.error or _FINISHED.search(last := self.fields[letter][-1]):
            return False
        if len(last) <= bounds.FORMULA_LENGTH:  # a longer one is not read
            self.fields[letter][-1] = Located(f"{last} {line}", last.number)
        return True

    def case(self, whole: bool) -> Case:
        for letter, before in ("TS", "UT", "WV", "XW"):
            if letter in self.fields and before not in self.fields:
                return self.error or failed(self.line, f"there is a %{letter} line but no %{before} line", self.name)
        return self.error or attempt(_Entry.item, self, self.line, whole=whole)


def is_internal(line: str) -> bool:
    """Whether it shows the internal format. Without an A-number only terms do, as % may begin a comment."""
    found = _INTERNAL_LINE.match(line)
    return bool(found and (found[2] or (found[1] == "S" and cells.is_numbers(found[3].strip()))))


def is_html(text: Text) -> bool:
    return text.head.lstrip()[:9].lower().startswith(("<!doctype", "<html", "<?xml"))


def read_internal(text: Text) -> Iterator[Case]:
    """Entries of lines such as `%S A000045 0,1,1,2`, or `%S 0,1,1,2` below a heading with the A-number."""
    entry: _Entry | None = None
    heading: str | None = None
    outside, letter, previous = _Outside(text), "", 0
    for number, line in _without_markup(text) if is_html(text) else text.filled_lines():
        found = _INTERNAL_LINE.match(line)
        is_next, previous = number == previous + 1 and not outside.count, number
        if text.whole and entry and is_next and not line.startswith("%") and entry.continues(letter, line):
            continue
        if not found or (entry and entry.numbered and not found[2] and found[1] != "I"):
            if entry and _LOST_TERMS.match(line[:200]) and (entry.numbered or not outside.count):
                lost = "A-number" if entry.numbered else "% and letter"
                entry.error = entry.error or failed(number, f"the line {cells.shown(line)} has no {lost}", entry.name)
            elif not _SEARCH.match(line):
                heading = heading or (named[1] if (named := _A_NUMBER.search(line)) else None)
                outside.add(number, line)
            continue
        letter, name, content = found.groups()
        if entry and not entry.numbered and not (letter in "IS" and name):
            name, content = None, line[2:]  # a formula may begin with an A-number
        is_repeated = entry and ((letter == "I" and entry.fields) or (letter == "S" in entry.fields and not name))
        if entry is None or is_repeated or name != (entry.name if entry.numbered else None):
            if entry:
                yield entry.case(text.whole)
            entry = _Entry(name or heading, number, numbered=bool(name))
        heading = None
        outside.flush()
        if letter in "STUVWXONFHK":
            entry.add(number, letter, content)
    if entry:
        outside.flush()
        yield entry.case(text.whole)
    elif is_html(text):
        raise InputError("it is HTML or XML, and not the page /internal of an OEIS entry; save it as text")
    elif text.head.strip():
        raise InputError("no line is in the OEIS's internal format, such as `%S A000045 0,1,1,2`")


class _Outside:
    """A run of lines that belong to no entry, such as the menu of a page."""

    def __init__(self, text: Text) -> None:
        self._text, self._first, self._start, self.count = text, 0, "", 0

    def add(self, number: int, line: str) -> None:
        self._first, self._start = (self._first, self._start) if self.count else (number, line)
        self.count += 1

    def flush(self) -> None:
        if self.count:
            more = f", and {self.count - 1} after it" * (self.count > 1)
            self._text.skip(quoted_line(self._first, self._start) + more, "not in the OEIS's internal format")
        self.count = 0


def _without_markup(text: Text) -> Iterator[tuple[int, str]]:
    from html import unescape

    for number, line in text.filled_lines():
        for part in re.split(r"(?i)<(?:p|br|div)\b[^<>]*>", line):
            if plain := unescape(re.sub(r"<[/!?A-Za-z][^<>]*>", "", part)).strip():
                yield number, plain
