"""A file, a folder or standard input, handed to the reader of its format."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from solver.errors import InputError
from solver.recurrences.files.case import Case
from solver.recurrences.files.decoding import BLOCK, decoded
from solver.recurrences.files.formats import FORMATS, READERS, detect, named_format
from solver.recurrences.files.text import Ignore, Text


def read_cases(
    source: str | os.PathLike[str], format: str | None = None, ignore: Ignore | None = None
) -> Iterator[Case]:
    """The cases of a file, a folder tree, or standard input for "-", read as they are asked for.

    ``format`` is one of `FORMATS`, or None to detect it. A bad item is a case with ``error``. `InputError` is raised
    for a source that cannot be read at all, and never after the first case. ``ignore`` is told of the columns and
    keys that are not ours, perhaps many times.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; the formats are {', '.join(FORMATS)}")
    path = os.fspath(source)
    if path != "-" and not os.path.exists(path):
        raise InputError(f"cannot read {path}: there is no such file or folder")
    return _folder(path, format, ignore) if path != "-" and os.path.isdir(path) else _single(path, format, ignore)


def _single(path: str, format: str | None, ignore: Ignore | None) -> Iterator[Case]:
    try:
        yield from _file(path, format, ignore)
    except InputError as error:
        raise InputError(f"cannot read {'standard input' if path == '-' else path}: {error}") from None


def open_text(path: str, ignore: Ignore | None = None) -> Text:
    """The text of a file, or of standard input for "-"."""
    return Text(decoded(_blocks(path)), os.path.basename(path), ignore)


def _file(path: str, format: str | None, ignore: Ignore | None) -> Iterator[Case]:
    text, started = open_text(path, ignore), False
    try:
        for case in READERS[format or detect(text)](text):
            started = True
            text.ignore(case.ignored)
            yield case
    except InputError as error:
        if not started:
            raise
        yield Case(f"line {text.line}", f"line {text.line}", error=f"the rest of the file cannot be read: {error}")


def _blocks(path: str) -> Iterator[bytes]:
    try:
        if path != "-":
            with open(path, "rb", buffering=0) as file:
                yield from iter(lambda: file.read(BLOCK), b"")
        elif sys.stdin is None:
            raise InputError("it is closed")
        elif hasattr(sys.stdin, "buffer"):
            stream: Any = sys.stdin.buffer
            yield from iter(lambda: getattr(stream, "read1", stream.read)(BLOCK), b"")
        else:
            yield from iter(lambda: sys.stdin.read(BLOCK).encode(errors="replace"), b"")
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def _folder(root: str, format: str | None, ignore: Ignore | None) -> Iterator[Case]:
    found = False
    for path, failure in _walk(root):
        if failure is None and not _is_wanted(os.path.basename(path), format):
            continue
        if failure and path == root:
            raise InputError(f"cannot read {root}: {failure}")
        found = True
        name = os.fsencode(os.path.relpath(path, root)).decode(errors="replace").replace(os.sep, "/")
        try:
            if failure:
                raise InputError(failure)
            for case in _file(path, format, ignore):
                # A number is unique only within its file.
                own = case.id if isinstance(case.id, str) else f"{name}:{case.id}"
                yield replace(case, id=own, place=f"{name}, {case.place}")
        except InputError as error:
            yield Case(name, name, error=f"the file cannot be read: {error}")
    if not found:
        raise InputError(f"cannot read {root}: no file in it is named as {format or 'a known format'}")


def _is_wanted(name: str, format: str | None) -> bool:
    named = named_format(name)
    if named is None:
        return format is not None and name.lower().removesuffix(".gz").endswith(".txt") and format != "seq"
    return format in (None, named)


def _walk(root: str) -> Iterator[tuple[str, str | None]]:
    """The files of a tree in sorted order, and the folders that cannot be listed, with the reason."""
    pending = [(root, True)]
    while pending:
        path, is_folder = pending.pop()
        if not is_folder:
            yield path, None
            continue
        try:
            with os.scandir(path) as listing:
                entries = [(e.path, e.is_dir(follow_symlinks=False)) for e in listing if not e.name.startswith(".")]
        except OSError as error:
            yield path, error.strerror or str(error)
        else:
            pending += sorted((e for e in entries if e[1] or os.path.isfile(e[0])), reverse=True)
