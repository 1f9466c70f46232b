"""Text with a recurrence, or a list of terms, on each line."""

from __future__ import annotations

import re
from collections.abc import Iterator

from solver.recurrences.files.case import Case
from solver.recurrences.files.item import attempt
from solver.recurrences.files.text import Text, bounded


def is_title(line: str) -> bool:
    """Whether the line has a word, and nothing of a formula or a list."""
    if len(line) > 500 or re.search(r"[=+*^]|\w[(\[]|\b\w_|\btau\b|\(n\b|[0-9][\s,;]+-?[0-9]+[\s,;]+-?[0-9]", line):
        return False
    return bool(re.search(r"[^\W\d_]{3}", line))


def body(text: Text) -> Iterator[tuple[int, str]]:
    """The filled lines below the title, if there is one. Words with nothing below them are not a title."""
    first = text.first_lines()
    titles = next((i for i, line in enumerate(first[:4]) if not is_title(line)), 0)
    for i, entry in enumerate(text.filled_lines()):
        if i >= titles and entry[1].strip(",;"):
            yield entry


def read_lines(text: Text) -> Iterator[Case]:
    for number, line in body(text):
        yield attempt(bounded, line, number)
