"""The lines of an entry as passages: unwrapped, without signatures, and cut where another kind of statement begins."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from solver.read.files.conjectures import doubted_from
from solver.read.text.notation import unsigned
from solver.records import record
from solver.recurrences.claims import Entry, Line

_SERIES = (
    r"(?:\b(?:[EeOoLlDd]\. ?)?[Gg]\. ?[Ff]\b|\b[EO]?GF\b|[Gg]enerating [Ff]unction|(?<!Decimal )\b[Ee]xpansion of\b)"
)
_OF_TABLE = re.compile(
    r"(?:[EeOo]\.)?[Gg]\.f\.? (?:for|of) (?:the )?(?:(?P<before>[kmnr])-th )?(?P<line>[Cc]olumn|[Rr]ow)"
    r"(?(before)| (?P<after>[kmnr]))(?: ?>= ?\d)?(?::| is:?) (?P<formula>[^=]*?)(?:,? (?:for )?[kmnr] ?>= ?\d)?[. ]*"
)
_RIORDAN = re.compile(
    r"(?:(?:This is |Equals )?[Tt]he )?([Ee]xponential )?Riordan (?:array|matrix):? [(\[](.*)[)\]][. ]*"
)
_OPEN_END = re.compile(r"(?:[-+*/^=,]|\b(?:where|with|and|by|is|if|then|for|satisfies|[Gg]\.f\.:?))\s*$")
_GOES_ON = re.compile(r"\s*(?:[*/=)]|(?:where|with|and|otherwise|else|for|if)\b|[-+](?!.*=\s*[^0\s]))")
_STOP = re.compile(r"(?:(?<!\b[Cc]f)(?<!\.[fge])(?<!\b[A-Z])(?<!\.)\.|[;,]| and)\s+")
_BEGINS = re.compile(
    rf"(?:[A-Za-z-]+:? ){{0,4}}(?:{_SERIES}|a\(n\) ?[=~]|[Rr]ecurrence\b|Sum_\{{n ?>=? ?\d\}})|D-finite"
)
# Words by which a line may change the meaning of the later ones in its block.
_GOVERNS = re.compile(
    r"(?i)\boffset|\bfollowing\b|\bbelow\b|\bassum|\b(?:for|if|when)\b[^.]*:\W*$|^\W*for [^,=]*=?[^,=]*$"
)


@record(frozen=True)
class Passage:
    """One or more sentences. ``lines`` has the place in the text at which each line begins, with its number."""

    text: str
    lines: Sequence[tuple[int, int]]
    conjecture: bool = False
    in_name: bool = False
    doubt: str | None = None
    said: str | None = None  # the line's own words, if the text puts them otherwise

    def fields(self, start: int = 0, end: int | None = None) -> dict[str, Any]:
        """Those of a claim that is made by this part of the text."""
        line = self.lines[max(bisect_right(self.lines, start, key=lambda pair: pair[0]) - 1, 0)][1]
        text = " ".join((self.said or self.text[start:end]).split()).strip(" ,;:")
        text = re.sub(r"(?<!\.)(?: ?\.)(?: \.)*$", "", text)
        return {"line": line, "text": text, "conjecture": self.conjecture, "in_name": self.in_name, "doubt": self.doubt}


def passages(entry: Entry) -> Iterator[Passage]:
    if entry.name:
        yield from _cut([entry.name], doubted_from([entry.name.text])[0], True, None)
    groups = _unwrapped(entry.formulas)
    texts = [" ".join(line.text for line in group) for group in groups]
    doubt, is_inside = None, False  # is_inside: a block
    for group, text, start in zip(groups, texts, doubted_from(texts), strict=True):
        yield from _cut(group, start, False, doubt)
        is_inside = (is_inside or "(Start)" in text) and "(End)" not in text
        if "(End)" in text or "(Start)" in text or (unsigned(text) != text and not is_inside):
            doubt = None
        if _GOVERNS.search(plain := unsigned(text)) and (is_inside or (plain == text and "a(n) =" not in text)):
            doubt = f"line {group[0].number} may change its meaning"


def of_table(passage: Passage, letter: str) -> Passage:
    """What is said of rows or columns, or by a Riordan array, as a formula for the terms."""
    if found := _OF_TABLE.fullmatch(re.sub(r"^(\w+ \w) has ((?:[eo]\.)?g\.f\.):?", r"\2 for \1:", passage.text)):
        index, formula = found["before"] or found["after"], found["formula"]
        power, x = "j" if index in "nk" else "n", next((x for x in "xzty" if re.search(rf"\b\d*{x}\b", formula)), "x")
        place = f"{power},{index}" if found["line"].lower().startswith("col") else f"{index},{power}"
        text = f"{letter}({place}) = {f'{power}!*' * (found[0][0] in 'Ee')}([{x}^{power}] ({formula}))"
    elif (found := _RIORDAN.fullmatch(passage.text)) and len(commas := unbracketed(",", pair := found[2])) == 1:
        first, second = pair[: commas[0].start()], pair[commas[0].end() :]
        text = f"{letter}(n,k) = {'n!/k!*' * bool(found[1])}([x^n] (({first})*({second})^k))"
    elif found := re.fullmatch(r"Row sums(?::| =| are| give) (A\d{6}|[^=:]*\bn\b[^=:]*?)[. ]*", passage.text):
        text = f"Sum_{{k=0..n}} {letter}(n,k) = {found[1]}"
    else:
        return passage
    return replace(passage, text=text, said=passage.text, doubt="rows and columns may be counted otherwise")


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def unbracketed(pattern: str | re.Pattern[str], text: str) -> list[re.Match[str]]:
    """The matches that stand in no bracket."""
    depths = [*accumulate(map(_depth, text))]
    return [found for found in re.finditer(pattern, text) if depths[found.start()] <= 0]


def _unwrapped(lines: Sequence[Line]) -> list[list[Line]]:
    groups: list[list[Line]] = []
    depth = 0
    for line in lines:
        last = groups[-1][-1].text.rstrip() if groups else ""
        is_open = last and unsigned(last) == last and not line.text.startswith("From _")
        goes_on = _GOES_ON.match(line.text) and (not last.endswith(".") or line.text.lstrip().startswith("where"))
        if is_open and (goes_on or _OPEN_END.search(last) or (depth > 0 and _depth(line.text) < 0)):
            groups[-1].append(line)
        else:
            groups.append([line])
            depth = 0
        depth += _depth(line.text)
    return groups


def _cut(group: Sequence[Line], doubted: int | None, in_name: bool, doubt: str | None) -> Iterator[Passage]:
    """A statement on a generating function or on growth is a passage of its own."""
    text = " ".join(unsigned(line.text) for line in group)
    places = [0, *accumulate(len(line.text) + 1 for line in group)]
    stops = [stop.end() for stop in unbracketed(_STOP, text)]
    begins = [at for at in stops if _BEGINS.match(text, at) and not re.match(r"wh|with|and|then", text[at:])]
    cuts = [0]
    for at, end in pairwise([*begins, len(text)]):
        before, after = text[cuts[-1] : at], text[at:end]
        if re.search(rf"{_SERIES}|~", before + after) and re.search(r"[=~]|\bx\b| of A\d", before):
            is_lead = re.match(r"\W*(?:Let|If|For|Given|Define|With)\b", before) and "a(n)" not in before
            cuts += [] if is_lead else [at]
    for start, end in pairwise(sorted({*cuts, doubted or 0, len(text)})):
        start += len(text[start:end]) - len(text[start:end].lstrip(" .:"))
        if any(map(str.isalnum, text[start:end])):
            lines = [(place - start, line.number) for place, line in zip(places, group, strict=False)]
            yield Passage(text[start:end].rstrip(), lines, doubted is not None and start >= doubted, in_name, doubt)
