"""One sequence as people paste it: a recurrence, terms, a b-file or an OEIS entry, as text or in a file."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from solver.errors import InputError
from solver.formulas.functions.named import sequences
from solver.lazy import pattern
from solver.read.files import bounds, cells
from solver.read.files.case import Case
from solver.read.files.decoding import restored
from solver.read.files.omissions import Skip, omissions
from solver.read.text.questions import without_questions

if TYPE_CHECKING:
    from solver.read.files.text import Text

_A_NUMBER = pattern(r"(?:(?:https?://)?(?:www\.)?oeis\.org/|id:)?A([0-9]{2,7})(?:/\S*)?", re.IGNORECASE)
_FILE_NAME = pattern(r"[\w./\\:~ -]+\.(?:txt|seq|jsonl?|csv|tsv|ya?ml|gz)", re.IGNORECASE)
_DOTS = pattern(r"(?:\.(?: ?\.)+|…|⋯|\\[lc]?dots[bc]?|etc\.?|(?<=[, ])\?|(?<=[0-9])\.)$")
_VALUE = pattern(r"\s*[^\W\d_](?:\(-?[0-9]+\)|\[-?[0-9]+\]|_[0-9]+)\s*=\s*-?[0-9]+(?:/[0-9]+)?\s*")
_BRACKETS = (("$", "$"), (r"\{", r"\}"), ("[", "]"), ("{", "}"), ("(", ")"))


def read_pasted(given: str, terms: bool = False) -> Case:
    """The case in a text, in the file that it names, or on standard input for "-".

    With ``terms``, plain text is a list of terms, and never a recurrence.

    >>> read_pasted("{1, 2, 6, 20, 70, ...}").values
    [1, 2, 6, 20, 70]
    """
    with omissions() as skip:
        return _pasted(given, terms, skip)


def read_typed(given: str, terms: bool = False) -> Case:
    """The case in a text that is never taken for the name of a file."""
    with omissions() as skip:
        return _typed(given, terms, skip)


def _pasted(given: str, terms: bool, skip: Skip) -> Case:
    is_term = cells.is_numbers(given) or (terms and len(given) == 1)  # even if a file has that name
    if given == "-" or (os.path.exists(given) and not is_term and not (terms and os.path.isdir(given))):
        if os.path.isdir(given):
            raise InputError(f"{given} is a folder; use solver classify")
        from solver.read.files.keys import Unknown
        from solver.read.files.sources import open_text

        try:
            return _read(open_text(given, Unknown(), skip), terms)
        except InputError as error:
            raise InputError(f"{'standard input' if given == '-' else given}: {error}") from None
    if _FILE_NAME.fullmatch(given):
        raise InputError(f"cannot read {given}: there is no such file")
    return _typed(given, terms, skip)


def _typed(given: str, terms: bool, skip: Skip) -> Case:
    if len(given.strip().splitlines()) > 1 or re.match(r'\s*(?:%|\{\s*"|\[\s*\{|A[0-9]{6}\s*[,\s]\s*[-,0-9])', given):
        from solver.read.files.keys import Unknown
        from solver.read.files.text import Text

        return _read(Text(iter(["\n".join(given.splitlines())]), ignore=Unknown(), skip=skip), terms)
    return _plain(given, terms)


def with_terms(case: Case, listed: Case) -> Case:
    """A sequence together with the terms that were given apart from it."""
    return replace(
        listed,
        recurrence=case.recurrence or listed.recurrence,
        offset=listed.offset or case.offset,
        definition=case.definition or listed.definition,
    )


def names_file(given: str) -> bool:
    """Whether an argument that could be a formula is meant as a file, or as standard input."""
    is_there = os.path.isfile(given) and not cells.is_numbers(given) and len(given) > 1
    return given == "-" or is_there or _FILE_NAME.fullmatch(given) is not None


def _read(text: Text, terms: bool) -> Case:
    from solver.read.files.formats import READERS, detect
    from solver.read.files.readers import oeis, page

    lines = text.first_lines()
    if not lines:
        raise InputError("it is empty")
    format = "page" if page.is_page(text) else detect(text)
    if format == "lines" and len(lines) > 1 and all(map(oeis.B_LINE.fullmatch, lines)):
        format = "bfile"  # with gaps between its indices
    if format == "lines":
        return _plain(_whole(text), terms)
    cases = list(islice((page.read_page if format == "page" else READERS[format])(text), 2))
    if len(cases) != 1:
        raise InputError("there are several sequences; use solver classify" if cases else "there is no sequence")
    text.tell(cases[0])
    if cases[0].error is not None:
        raise InputError(f"{cases[0].place}: {cases[0].error}")
    return cases[0]


def _whole(text: Text) -> str:
    from solver.read.files.text import bounded

    lines, length = [], 0
    for _, line in text.filled_lines():
        lines.append(line)
        if (length := length + len(line) + 1) > bounds.ITEM_LENGTH or len(lines) > bounds.ITEM_PARTS:
            raise InputError(bounds.TOO_LONG)
    return restored(bounded("\n".join(lines)), "the text", length)


def _plain(text: str, terms: bool) -> Case:
    if not terms and (found := _A_NUMBER.fullmatch(text.strip())):
        if (number := f"A{found[1]:0>6}") in sequences():
            return Case(1, "", recurrence=number)
        address = f"https://oeis.org/search?q=id:{number}&fmt=text"
        raise InputError(
            f"solver does not use the network, so it needs the entry itself. Save {address} and give the name of "
            f'the file, or run\n  curl "{address}" | solver identify -'
        )
    if not terms and (posed := without_questions(text))[1] and cells.is_numbers(posed[0].rstrip(". ")):
        return replace(_plain(posed[0], True), recurrence=text[len(posed[0]) :].lstrip(" ,;"))
    listed = _unwrapped(text)
    if not listed and not terms:
        raise InputError("give a recurrence, or terms")
    if cells.is_numbers(listed) and (terms or len(listed.split()) > 1 or re.search("[,;]", listed)):
        if len(rows := listed.split("\n")) > 1 and "," in listed and not all(r.endswith(",") for r in rows[:-1]):
            raise InputError("there are several lists; end each line of one list with a comma, or use solver classify")
        items = [item.strip() for item in cells.split(listed)]
        return Case(1, "", values=[int(item) if re.fullmatch("-?[0-9]{1,600}", item) else item for item in items])
    items = cells.outside_brackets(listed, ",") if listed else []
    are_values = len(items) > 2 and all(map(_VALUE.fullmatch, items)) and len({item.strip()[0] for item in items}) == 1
    if are_values or (terms and items and all("=" in item for item in items)):
        return Case(1, "", values=cells.values(listed))
    if terms or (len(items) > 2 and not re.search(r"[=<>≤≥]|\\[lg]e|[(\[{_]\s*n\b|\btau\b", listed)):
        return Case(1, "", values=[*items])
    return Case(1, "", recurrence=text)


def _unwrapped(text: str) -> str:
    """A list without the brackets around it and the dots after it."""
    for _ in range(6):
        text = text.strip().rstrip(",")
        text = text[:-20] + _DOTS.sub("", text[-20:])
        for left, right in _BRACKETS:
            inside = text[len(left) : -len(right)]
            if text.startswith(left) and text.endswith(right) and _is_balanced(inside):
                text = inside
                break
    return text.strip()


def _is_balanced(text: str) -> bool:
    depth = 0
    for bracket in re.findall(r"[][(){}]", text):
        if (depth := depth + (1 if bracket in "([{" else -1)) < 0:
            return False
    return depth == 0
