"""A file, a folder or standard input, handed to the reader of its format."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

from solver.errors import InputError
from solver.reading.files.case import Case
from solver.reading.files.decoding import BLOCK, decoded
from solver.reading.files.json_lines import read_json_lines
from solver.reading.files.text import Text

FORMATS = ("jsonl",)


def read_cases(source: str | os.PathLike[str], format: str | None = None) -> Iterator[Case]:
    """The cases of a file, or of standard input for "-"."""
    try:
        with open(sys.stdin.fileno() if source == "-" else source, "rb", buffering=0, closefd=source != "-") as file:
            yield from read_json_lines(Text(decoded(iter(lambda: file.read(BLOCK), b""))))
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror}") from None
