"""Which formulas an OEIS entry calls conjectures. Where the wording leaves that open, they count as such."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from solver.records import record

_words = partial(re.compile, flags=re.IGNORECASE | re.VERBOSE)

_DOUBT = _words(r"""conjectur | \bconj\. | empiric | heuristic | experimental | hypothe[st] | \(\?\) | \?\W{0,8}$
    | \b(?: apparently | seems? | seemingly | probabl[ey] | presumably | perhaps | possibly | maybe | likely
        | guess(?:ed|ing)? | believed? | suspect(?:ed)? | unprove[dn] | unverified | unconfirmed
        | tentative(?:ly)? | suggests? | proof\ (?:needed|wanted)
        | it\ (?:\w+\ )?(?:appears?|looks) | appears?\ (?:that|to|not)
        | not\ (?:\w+\ ){0,2}prove[dn] | no\ proof | (?:without|needs)\ (?:a\ )?proof )\b""")
_CLAIM = r"(?: conjectures? | recurrences? | formula[es]? | g\.f\. )"
_SETTLED = _words(rf"""
    (?: ^ | [-,:;(\[] | \b(?: and | but | now | later | since )
        | \b(?: this | these | it | {_CLAIM} )\ (?: above\ )? (?: is | are | was | were | ha(?:s|ve)\ been ) )
      \s* (?: (?: now | later | since )\ )? (?: prove[dn] | confirmed | a\ theorem ) \b (?!\ that | :)
    | \bno\ longer\ (?:a\ )?conjectur\w+ | \btheorem\ \(conjectured | \bproved\ (?: it | this )\b(?!\ \w)
    | \b(?: prov(?:e[sd]?|ing) | confirm(?:s|ed|ing)? | proof\ of ) \ (?: [\w'’]+\ +){{0,4}} {_CLAIM}
    | {_CLAIM} [^.,;:=]{{0,60}}? \ (?: (?: is | are )\ (?: true | correct ) | follows?\ from )\b""")
_HISTORY = _words(r"conjectured\ by | \b(?: formerly | previously | originally | first | had )\ conjectured")
_UNSETTLED = _words(r"""\? | \b(?: not | no(?!\ longer) | nor | yet | if | unless | whether | would | could | might
    | should | to\ be | remains? | needs? | needed | wanted | assuming | under | only | partial\w* | partly | except
    | cases? | false | wrong | numerical\w* | up\ to | through | terms | values | b-file | for\ (?!all\b) | when
    | nobody | never )\b""")
# What a sentence without the line's formula doubts: something else, that formula, or a statement of its own.
_ELSEWHERE = _words(r"^\W*(?: see | cf | compare )\b | \b(?: related | generaliz\w+ | analog\w* | connect\w+ )\b")
_ASIDE = _words(r"[(\[] (?: see | cf | compare )\b [^()\[\]]* [)\]]")
_REFERENCE = _words(r"""\b(?: (?:this|these)(?!\ (?:sequence|number|term)) | above | preceding | previous | both
    | holds? | true | correct | valid | assuming | conditional\w* | under | if\ the
    | (?:the|all)\ (?:recurrence|formula[e]?|g\.f)s? )\b""")
_OWN_STATEMENT = _words(r"\b(?: that | to\ be | A[0-9]{6} )\b | :\s*\S | a\(n\)")

_FORMULA = _words(r"[=~] | g\.f\. .*\bx\b | \bexpansion\ of\b")
_SIGNATURE = re.compile(r"(?<![\w}])_([A-Z][^_=]{1,60})_(?![\w{])")
_SENTENCE = re.compile(r"(?<![Cc]f)(?<!\.f)(?<!\b[A-Z])\.\s+(?=[-A-Z(\[]|a\(n)|;\s+")
_START, _END = (_words(rf"[(\[]\s*(?:{word})[.:]?\s*[)\]]") for word in ("start|begin", "end"))
_FORWARD = _words(r"\b(?: following | below | next\ (?!term) )\b | ^\W*conjectures\b | (?: : | \bthat )\W{0,8}$")
_BACKWARD = _words(r"\b(?: above | preceding | previous | these | this )\b")
_PLURAL = _words(r"\b(?: these | all | both | are )\b | (?: formula | recurrence | conjecture )[es]")
_BARE_HEADING = _words(r"""\W* (?:from\b[^:]*:\s*)? (?:\w+\ )? (?: conjectur | empiric )
    (?! .* (?: \b(?: is | are | be | that )\b | :\s*\w ) )""")
_CONSEQUENCE = _words(r"\W*(?: equivalently | hence | thus | therefore | so | then | or | if\ so | that\ is )\b")


class Passage(NamedTuple):
    """A line, or a piece of one that is doubted only from some sentence on."""

    text: str
    conjecture: bool


@record
class _Scope:
    """The lines under a heading, from the one with the number ``first``."""

    first: int
    doubted: bool
    closed: bool  # whether an (End) will close it
    author: str | None = None


def marked(lines: Sequence[str]) -> list[Passage]:
    """The lines of an entry's formula section with their marks. Lines that only head or close others are left out.

    >>> marked(["Conjectures:", "a(n) = 2^n. (End)", "a(n) = 2*a(n-1)."])
    [Passage(text='a(n) = 2^n. (End)', conjecture=True), Passage(text='a(n) = 2*a(n-1).', conjecture=False)]
    """
    return [
        Passage(text.strip(), doubted)
        for line, start in zip(lines, doubted_from(lines), strict=True)
        if not _is_frame(line, _doubt_from(line) is not None)
        for text, doubted in _halves(line, start)
        if text.strip()
    ]


def doubted_from(lines: Sequence[str]) -> list[int | None]:
    """Where the part of each line begins that is a conjecture."""
    starts = [_doubt_from(line) for line in lines]
    return [0 if covered else start for start, covered in zip(starts, _covered(lines, starts), strict=True)]


def _halves(line: str, start: int | None) -> list[tuple[str, bool]]:
    return [(line, False)] if start is None else [(line[:start].rstrip("; "), False), (line[start:], True)]


def _doubt_from(line: str) -> int | None:
    """Where the part of a line begins that its own words doubt."""
    line = _ASIDE.sub(_blank, _SIGNATURE.sub(_blank, line))
    if not _DOUBT.search(line):
        return None
    cuts = [0, *(found.end() for found in _SENTENCE.finditer(line))]
    sentences = [line[start:end] for start, end in zip(cuts, [*cuts[1:], None], strict=True)]
    settled = max((i for i, sentence in enumerate(sentences) if _settles(sentence)), default=-1)
    for i, sentence in enumerate(sentences):
        if i <= settled or not _DOUBT.search(_HISTORY.sub("", sentence) if 0 <= settled == i - 1 else sentence):
            continue
        if _ELSEWHERE.search(sentence) and not _FORMULA.search(sentence) and not _REFERENCE.search(sentence):
            continue
        stands_alone = _OWN_STATEMENT.search(sentence) and not _REFERENCE.search(sentence)
        return cuts[i] if stands_alone and _FORMULA.search(line, 0, cuts[i]) else 0
    return None


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _settles(sentence: str) -> bool:
    """Whether it says, without reservation, that a conjecture has been proved."""
    if not (found := _SETTLED.search(sentence)):
        return False
    start = max(sentence.rfind(mark, 0, found.start() + 1) for mark in "=[") + 1
    clause = re.split(r"a\(n\) ?=", sentence[start:])[0]  # a formula's own range is no reservation
    return not _UNSETTLED.search(clause) and not _DOUBT.search(_HISTORY.sub("", sentence[found.end() :]))


def _is_frame(line: str, doubted: bool) -> bool:
    """Whether the line only heads or closes others."""
    is_heading = _START.search(line) or (doubted and _heads(line))
    return not _FORMULA.search(line) and bool(is_heading or _END.fullmatch(line.strip(" .")))


def _heads(line: str) -> bool:
    """Whether the doubt of a line is meant for those below it."""
    return bool(_FORWARD.search(line) or (_BARE_HEADING.match(line) and not _FORMULA.search(line)))


def _looks_back(line: str) -> bool:
    """Whether the doubt of a line is meant for those above it, as that of a bare "(conjectured)" may be."""
    is_mark = _BARE_HEADING.match(line) and (line.lstrip()[0] in "([" or _END.search(line))
    return not _FORMULA.search(line) and bool(is_mark or (_BACKWARD.search(line) and _REFERENCE.search(line)))


def _covered(lines: Sequence[str], starts: Sequence[int | None]) -> list[bool]:
    """Whether another line makes each one a conjecture."""
    covered: list[bool] = []
    scopes: list[_Scope] = []
    for i, (line, start) in enumerate(zip(lines, starts, strict=True)):
        doubted, opens = start is not None, _START.search(line)
        author = signed[1] if (signed := _SIGNATURE.search(line)) else None
        inherited = i > 0 and (covered[-1] or starts[i - 1] is not None) and bool(_CONSEQUENCE.match(line))
        if scopes and not (last := scopes[-1]).closed:  # such a heading holds until somebody else writes
            if opens and last.first == i:  # or it belongs to the block that begins below it
                doubted = inherited = scopes.pop().doubted
            elif opens or (author and last.author and author != last.author):
                scopes.pop()
            last.author = last.author or author
        covered.append(inherited or any(scope.doubted for scope in scopes))
        if doubted and not opens and _looks_back(line):
            is_plural = _PLURAL.search(line) or _END.search(line)
            first = (scopes[-1].first if scopes else 0) if is_plural else max(i - 1, 0)
            covered[first:] = [True] * (i + 1 - first)
        if opens or (doubted and _heads(line)):
            scopes.append(_Scope(i + 1, doubted, bool(opens) or _ends_ahead(lines[i:]), author))
        if _END.search(line):
            while scopes and not _START.search(lines[scopes.pop().first - 1]):
                pass
    return covered


def _ends_ahead(lines: Sequence[str]) -> bool:
    """Whether an (End) comes that belongs to no later (Start)."""
    return -1 in accumulate(bool(_START.search(line)) - bool(_END.search(line)) for line in lines)
