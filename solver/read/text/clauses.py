"""The clauses of a text: equations, conditions, lists of terms, and prose that is safe to pass over.

Prose is skipped only where it cannot change the meaning: in a heading before the recurrence, and in a description or
a remark after it that states no value and no range. Any other words are an error, never ignored.
What is skipped is quoted, unless it only announces the recurrence or asks for its solution.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import field
from itertools import pairwise

from solver.budgets.reading import INHERITED_WORDS
from solver.errors import InputError
from solver.formulas.parsing.tokens import (
    CLOSERS,
    DOTS,
    OPENERS,
    RELATIONS,
    Token,
    closing,
    has_any,
    outside_brackets,
    quotation,
)
from solver.formulas.vocabulary import is_function, is_word
from solver.lazy import pattern
from solver.read.text import prose
from solver.records import record

_STOPS, _PAUSES = (".", ";", "?"), (",", ":", "&")
_OPERATORS = ("+", "-", "*", "/", "=", "^", *RELATIONS)
_BREAK = pattern(r"\n|\$|quad|\\[\])]")
_WIDE = pattern(r"\$|quad|\s{3}|\t")
INDEXERS = ("(", "[", "_")


@record
class Clause:
    tokens: list[Token]
    sentence: int
    lead: list[Token] = field(default_factory=list)  # the punctuation and the linking words before it
    kind: str = "equation"  # or "condition", or "terms" for a bare list of values

    def follows(self, words: frozenset[str]) -> bool:
        return any(token.text.lower() in words for token in self.lead)

    def has(self, *signs: str) -> bool:
        return has_any(self.tokens, signs) and any(token.text in signs for _, token in outside_brackets(self.tokens))


def ended(tokens: Sequence[Token]) -> list[Token]:
    """Some tokens as a parser takes them."""
    return [*tokens, Token("end", "", tokens[-1].end, tokens[-1].end)]


@record
class Clauses:
    clauses: list[Clause] = field(default_factory=list)
    sequel: bool = False  # whether it says that the recurrence begins after the stated values
    remarks: list[str] = field(default_factory=list)  # the prose that was passed over


def split_clauses(source: str, tokens: list[Token]) -> Clauses:
    text, found = Clauses(), False  # found: whether the recurrence has been read
    known: set[str] = set()
    for runs in sentences(source, prose.with_relations(tokens)):
        whole = [token for run in runs for token in (*run.lead, *run.tokens)]
        if found and _is_remark(source, whole, known):
            _note(source, text, whole)
            continue
        lead, passed = list[Token](), list[Token]()  # passed: the words since the last clause
        for run in runs:
            own, run.lead = [*run.lead, *run.tokens], [*lead[-INHERITED_WORDS:], *run.lead]
            _strip_heading(source, run)
            text.sequel = text.sequel or run.follows(prose.SEQUELS)
            if not run.tokens:
                lead = [t for t in run.lead if t.text.lower() in prose.LISTS | prose.CONDITIONS]
                passed += own
            elif _is_description(source, run, found) or _ends_request(passed, run):
                lead = [t for t in run.lead if t.text.lower() in prose.LISTS]
                passed += own
            else:
                _note(source, text, [*passed, *own[: -len(run.tokens)]])
                _add(source, text.clauses, run)
                known.update(token.text for token in run.tokens if token.kind == "name")
                lead, passed = [], []
                found = found or (run.kind == "equation" and _has_variable_index(run.tokens))
        _note(source, text, passed)
    return text


def _note(source: str, text: Clauses, tokens: list[Token]) -> None:
    is_request = not prose.REQUESTS.isdisjoint(token.text.lower() for token in tokens)
    if tokens and not prose.is_idle(tokens, fillers=not is_request):
        typed = (source[token.start : token.end].lower() for token in tokens)
        said = [place for place, word in enumerate(typed) if word not in (*_PAUSES, "and", "then")]
        text.remarks.append(quotation(source, tokens[said[0] : said[-1] + 1]))


def sentences(source: str, tokens: list[Token]) -> Iterator[list[Clause]]:
    """Runs of tokens between punctuation and linking words, grouped at full stops and semicolons."""
    runs, count, place = [Clause([], 0)], 0, 0
    related = False  # whether the last run has an = or the like
    tokens = list(_opened(source, tokens))
    while place < len(tokens) - 1:
        token, word = tokens[place], tokens[place].text.lower()
        end = min(closing(tokens, place), len(tokens) - 2) if word in OPENERS else place
        linking = word in _PAUSES or (word in prose.LINKS and not _is_name(tokens, place))
        stops = word in _STOPS and not (word == "." and tokens[place - 1].text.lower() == "cf")
        if stops:
            yield runs
            runs = [Clause([], count := count + 1)]
        elif runs[-1].tokens and (linking or _begins_statement(source, runs[-1].tokens, related, tokens, place)):
            runs.append(Clause([], count))
        related = (related and bool(runs[-1].tokens)) or word in ("=", *RELATIONS)
        if word in prose.OTHERWISE:
            runs[-1].tokens.append(token)
            runs.append(Clause([], count))
        elif not stops:
            (runs[-1].lead if linking else runs[-1].tokens).extend(tokens[place : end + 1])
        place = end + 1
    yield runs


def _is_name(tokens: list[Token], place: int) -> bool:
    """Whether a word such as "base" is a parameter, by the operator beside it."""
    return tokens[place - 1].text in _OPERATORS or tokens[place + 1].text in ("*", "/", "^", "+", "=")


def _opened(source: str, tokens: list[Token]) -> Iterator[Token]:
    """The tokens without equation numbers, and with commas for the brackets around a range or around values."""
    place = 0
    while place < len(tokens) - 1:
        token, before = tokens[place], tokens[place - 1]
        if token.text not in OPENERS:
            place += 1
            yield token
            continue
        end = min(closing(tokens, place), len(tokens) - 2)
        inside = tokens[place + 1 : end]
        outer = [t.text for _, t in outside_brackets(inside)]
        owned = before.text in ("_", "^") or (is_function(before.text) and before.end >= token.start)
        stated = "=" in outer and (outer[0].lower() in prose.LINKS or not any(map(is_word, outer)))
        if not owned and (stated or any(word in RELATIONS for word in outer)):
            yield from (token._replace(text=","), *inside, tokens[end]._replace(text=","))
        elif not (place and _is_equation_number(source, before, tokens[place : end + 2])):
            yield from tokens[place : end + 1]
        place = end + 1
    yield tokens[-1]


def _is_equation_number(source: str, before: Token, tokens: list[Token]) -> bool:
    """Whether the tokens are (2) or (*), set far off at the end of a line, and what follows."""
    return (
        len(tokens) == 4
        and tokens[0].text == "("
        and (tokens[1].kind == "number" or tokens[1].text == "*")
        and before.text not in _OPERATORS
        and bool(_WIDE.search(source, before.end, tokens[0].start))
        and (tokens[3].text in ("", *_STOPS, ",") or bool(_BREAK.search(source, tokens[2].end, tokens[3].start)))
    )


def _begins_statement(source: str, run: list[Token], related: bool, tokens: list[Token], place: int) -> bool:
    """Whether a new clause begins without punctuation: after a break, or with a value such as a(2) = 1."""
    last, token = run[-1], tokens[place]
    if last.end >= token.start or last.text in (*_OPERATORS, *DOTS, "_"):
        return False
    breaks = _BREAK.findall(source, last.end, token.start)
    if breaks and token.text not in _OPERATORS:
        return not _is_wrapped(source, tokens, place) if set(breaks) == {"\n"} else related
    index = _stated_index(tokens[place : place + 7]) if related else None
    earlier = None if index is None else _stated_index(run[:7])
    return index is not None and (earlier is None or earlier < index)  # a(2) = 2 a(1) = 4 may be a product


def _is_wrapped(source: str, tokens: list[Token], place: int) -> bool:
    """Whether a new line goes on with a product, as one in LaTeX may: it begins with a subscript, and has no =."""
    for at in range(place, len(tokens) - 1):
        if tokens[at].text in ("=", *RELATIONS):
            return False
        if tokens[at].text in (*_STOPS, *_PAUSES) or _BREAK.search(source, tokens[at].end, tokens[at + 1].start):
            break
    return tokens[place + 1].text == "_" or source[tokens[place].start] == "\\"


def _stated_index(tokens: Sequence[Token]) -> int | None:
    """The 2 of tokens that begin with a(2) =."""
    match = re.match(r"[^\W\d]\w* (?:_ )?(?:[(\[{] (-? ?\d{1,9}) [)\]}]|(\d{1,9})) =", " ".join(t.text for t in tokens))
    return int((match[1] or match[2]).replace(" ", "")) if match and tokens[1].text in INDEXERS else None


def _has_variable_index(tokens: Sequence[Token]) -> bool:
    """Whether a clause can be the recurrence, and not only initial values."""
    return any(a.text in (*OPENERS, "_", "+") and b.kind == "name" for a, b in pairwise(tokens))


def _has_term(tokens: Sequence[Token]) -> bool:
    return any(a.kind == "name" and b.text in INDEXERS and not is_function(a.text) for a, b in pairwise(tokens))


def _is_remark(source: str, tokens: list[Token], known: set[str]) -> bool:
    """Whether a later sentence is prose that states nothing of the known names: sequence, index and parameters."""
    words = [token.text.lower() for token in tokens]
    if prose.is_reference(tokens):
        return True
    if not tokens or not (words[0] in ("[", "-", "(") or is_word(tokens[0].text) or prose.is_prose(tokens[:2])):
        return False
    if words[0] in prose.LINKS and not prose.is_prose(tokens[1:]):
        return False
    if words[0] in ("[", "-", "(") and Clause(tokens, 0).has("=") and not any(map(is_word, words)):  # an equation
        return False
    if prose.REPORTS.isdisjoint(words[:4]):
        for place, (token, following) in enumerate(pairwise(tokens)):
            backwards = words[place + 1 : place + 3] == ["<", "0"] and "=" not in words  # that restricts nothing
            compared = following.text in ("=", *RELATIONS) and words[place - 1] != "_" and not backwards
            if token.text in known and (compared or _stated_index(tokens[place : place + 7]) is not None):
                return False
            listed = "," in words[place + 2 : place + 6] and any(word.isdigit() for word in words[place : place + 4])
            if listed and words[place] in prose.LISTS:
                return False
    prose.refuse_restrictions(source, tokens, later=True, remark=True)
    return True


def _strip_heading(source: str, run: Clause) -> None:
    """Move the words before a formula to the clause's lead, if they say nothing."""
    tokens = run.tokens
    if _is_shown(tokens):
        return
    stop = next((i for i, token in outside_brackets(tokens) if token.text in ("=", *RELATIONS)), len(tokens))
    words = [token.text.lower() if token.kind == "name" else "" for token in tokens[:stop]]
    ends = (i + 1 for i, w in enumerate(words) if w.endswith(prose.HEADINGS) or w in prose.LAST_OF_HEADING)
    start = max(ends, default=0)
    while start < stop and words[start] in prose.FILLERS and not _is_used(tokens[start : start + 2]):
        start += 1
    prose.refuse_restrictions(source, tokens[:start])
    run.lead, run.tokens = [*run.lead, *tokens[:start]], tokens[start:]


def _is_used(tokens: list[Token]) -> bool:
    """Whether a word such as "term" is the name of the sequence or of a parameter."""
    word, *rest = tokens
    return any(t.text in ("*", "/", "^", "+") or (t.text in INDEXERS and t.start == word.end) for t in rest)


def _is_shown(tokens: list[Token]) -> bool:
    """Whether a clause only points to the values, as "a(1)..a(6) as shown" does."""
    text = " ".join(token.text for token in tokens) if has_any(tokens, ["as"]) else ""
    return "=" not in text and re.search(r"\bas (?:shown|listed|above|below)(?: above| below)?$", text) is not None


def _is_description(source: str, run: Clause, found: bool) -> bool:
    tokens = run.tokens
    if run.has("=", *RELATIONS) or _is_membership(tokens):
        return False
    words = [t for t in tokens if t.text not in (*OPENERS, *CLOSERS, "-") and t.kind != "number"]
    called = any(a.kind == "name" and b.text in OPENERS and a.end == b.start for a, b in pairwise(tokens))
    plain = any(is_word(t.text) for t in words) and all(t.kind == "name" for t in words) and not called
    if run.follows(prose.CONDITIONS):
        is_object = not found and not _has_lone_letter(tokens) and not run.follows(prose.CONDITIONS - {"for"})
        described = is_object and (plain or _has_term(tokens))
    elif tokens[0].text.lower() in prose.REQUESTS or (found and _is_pointer(tokens)):
        described = True
    elif found:
        opening = next((t for t in (*run.lead, *tokens) if t.kind == "name"), tokens[0])
        described = plain and opening.text.lower() in prose.APPOSITIONS and len(words) == len(tokens)
    else:
        named = run.follows(frozenset({"sequence"})) and _has_variable_index(tokens) and not run.has("+", "-")
        described = plain or named or prose.is_prose(tokens)
    if tokens[0].text.lower() in prose.OTHERWISE or not (described or _is_shown(tokens)):
        return False
    prose.refuse_restrictions(source, tokens, later=found)
    return True


def _ends_request(passed: list[Token], run: Clause) -> bool:
    """As in "find a formula for a(n) in terms of n"."""
    return any(token.text.lower() in prose.REQUESTS for token in passed) and prose.is_idle(run.tokens)


def _is_pointer(tokens: list[Token]) -> bool:
    return tokens[0].text.lower() in prose.REPORTS or prose.is_reference(tokens)


def _is_membership(tokens: list[Token]) -> bool:
    return len(tokens) > 2 and tokens[1].text == "in" and not is_word(tokens[0].text)


def _has_lone_letter(tokens: list[Token]) -> bool:
    """Whether a letter stands by itself: in no bracket or subscript, and with no index."""
    words = ["", *(token.text for token in tokens), ""]
    return any(
        token.kind == "name" and len(token.text) == 1 and words[place] != "_" and words[place + 2] not in INDEXERS
        for place, token in outside_brackets(tokens)
    )


def _is_remainder(tokens: list[Token], place: int) -> bool:
    """Whether this is the function Mod(a, b), and not the word after a formula."""
    before = tokens[place - 1] if place else None
    called = tokens[place].text in ("Mod", "mod") and place + 1 < len(tokens) and tokens[place + 1].text in "(["
    return called and (tokens[place].text == "Mod" or (before is not None and before.text in "+-*/=^"))


def _add(source: str, clauses: list[Clause], run: Clause) -> None:
    """Add a run as a clause, or as more of the list that the last clause ends in."""
    tokens, last = run.tokens, clauses[-1] if clauses else None
    if tokens[0].text.lower() in prose.OTHERWISE:
        run.kind = "condition"
        clauses.append(run)
        return
    words = [t for place, t in outside_brackets(tokens) if not _is_remainder(tokens, place)]
    prose.refuse_restrictions(source, words, later=prose.is_prose(tokens))
    if last and last.tokens[0].text.lower() in prose.OTHERWISE and prose.is_prose([*run.lead, *tokens]):
        raise prose.restriction(source, last.tokens[0])
    is_value = not run.has("=", *RELATIONS) and not _has_term(tokens) and not any(is_word(t.text) for t in tokens)
    joined = bool(run.lead) and all(token.text in (",", "and", "or") for token in run.lead)
    if last and joined and last.sentence == run.sentence and _continues(last, run, is_value):
        last.tokens += [run.lead[0]._replace(kind="sign", text=","), *tokens]
        return
    if run.has(*RELATIONS) or _is_membership(tokens) or (run.follows(prose.CONDITIONS) and not _has_term(tokens)):
        run.kind = "condition"
    elif is_value and run.follows(prose.LISTS):
        run.kind = "terms"
    clauses.append(run)


def _continues(last: Clause, run: Clause, is_value: bool) -> bool:
    if last.kind == "equation" and not last.has("=", "are"):  # a(0), ..., a(3) = 1, 2, 4, 8
        return _has_term(last.tokens) and not _has_variable_index(last.tokens) and not _has_variable_index(run.tokens)
    if last.kind == "condition" and run.follows(frozenset({"or"})):
        return True
    return is_value and (last.kind == "terms" or last.has("=", "are"))


def no_recurrence() -> InputError:
    return InputError(
        "the text has no recurrence: no term of a sequence, such as a(n+1), and no shift operator S, E or τ"
    )
