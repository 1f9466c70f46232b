"""The clauses of a line: equations, ranges, and prose that is safe to pass over.

Prose is skipped only where it cannot change the meaning: in a heading before the recurrence, and in
sentences after it. A condition that is not a plain range is an error, never ignored.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from solver.errors import InputError
from solver.formulas.tokens import Token, error_at
from solver.formulas.vocabulary import is_word
from solver.reading.notation import CLOSERS, OPENERS, closing

_SEPARATORS = frozenset({",", ";", ":", ".", "&"})
_CONDITIONS = frozenset({"for", "if", "when", "whenever"})
_LINKS = _CONDITIONS | {
    "and",
    "with",
    "where",
    "all",
    "given",
    "then",
    "initial",
    "values",
    "conditions",
    "integer",
    "integers",
}
_HEADINGS = (
    "currence",
    "finite",
    "recursive",
    "holonomic",
    "conjecture",
    "empirical",
    "relation",
    "satisfies",
    "also",
    "have",
    "let",
    "by",
)
_RESTRICTIONS = frozenset(
    {"even", "odd", "mod", "otherwise", "else", "unless", "except", "prime", "divisible", "not", "parity"}
)
_RELATIONS = frozenset({">=", ">", "<=", "<"})


@dataclass
class Clauses:
    """Each equation and range is a list of tokens with its own end."""

    equations: list[list[Token]] = field(default_factory=list)
    ranges: list[list[Token]] = field(default_factory=list)


def split_clauses(source: str, tokens: list[Token]) -> Clauses:
    clauses = Clauses()
    for sentence in _sentences(source, tokens):
        remark = bool(clauses.equations) and _is_prose(sentence[0][:1]) and _has_index_equation(clauses)
        if remark:
            _refuse_restrictions(source, [token for run in sentence for token in run], _RESTRICTIONS - {"not", "prime"})
        for run in () if remark else sentence:
            _add(source, clauses, run)
    return clauses


def _has_index_equation(clauses: Clauses) -> bool:
    """Whether the recurrence itself, and not only initial values, has been read."""
    return any(a.text in (*OPENERS, "_", "+") and b.kind == "name" for e in clauses.equations for a, b in pairwise(e))


def _is_prose(tokens: list[Token]) -> bool:
    return bool(tokens) and (
        tokens[0].text in ("[", "-", "(") or (is_word(tokens[0].text) and tokens[0].text.lower() not in _LINKS)
    )


def _sentences(source: str, tokens: list[Token]) -> list[list[list[Token]]]:
    """Runs of tokens between separators and linking words, grouped at full stops and semicolons."""
    sentences: list[list[list[Token]]] = [[[]]]
    place = 0
    while place < len(tokens) - 1:
        token, run = tokens[place], sentences[-1][-1]
        if (
            run
            and "\n" in source[run[-1].end : token.start]
            and run[-1].text not in "+-*/=^"
            and token.text not in "+-*/=^"
        ):
            sentences[-1].append([])
        if token.text in OPENERS:
            end = min(closing(tokens, place), len(tokens) - 2)
            inside = tokens[place + 1 : end]
            if any(t.text in _RELATIONS for t in inside) and not any(t.text in OPENERS for t in inside):
                sentences[-1] += [[t for t in inside if t.text.lower() not in _LINKS], []]
            else:
                sentences[-1][-1] += tokens[place : end + 1]
            place = end
        elif token.text in (".", ";"):
            sentences.append([[]])
        elif token.text.lower() in _CONDITIONS:
            sentences[-1].append([token])
        elif token.text in _SEPARATORS or token.text.lower() in _LINKS:
            sentences[-1] += [] if len(run) == 1 and run[0].text.lower() in _CONDITIONS else [[]]
        else:
            sentences[-1][-1].append(token)
        place += 1
    return [runs for sentence in sentences if (runs := [run for run in sentence if run])]


def _refuse_restrictions(source: str, tokens: list[Token], words: frozenset[str] = _RESTRICTIONS) -> None:
    for token in tokens:
        if token.text.lower() in words and is_word(token.text):
            raise error_at(
                source,
                token.start,
                "a condition in words cannot be read; write it into the coefficients, as with Mod(n, 2)",
            )


def _add(source: str, clauses: Clauses, run: list[Token]) -> None:
    _refuse_restrictions(source, run)
    conditional = run[0].text.lower() in _CONDITIONS
    run = run[conditional:]
    headings = [i for i, token in enumerate(run) if token.kind == "name" and token.text.lower().endswith(_HEADINGS)]
    if headings and not any(token.text == "=" for token in run[: headings[-1]]):
        run = run[headings[-1] + 1 :]
    if not run or _is_heading(run, clauses):
        return
    ended = [*run, Token("end", "", run[-1].end, run[-1].end)]
    if any(token.text in _RELATIONS for token in run) or conditional or [t.text for t in run[1:2]] in (["in"], ["∈"]):
        clauses.ranges.append(ended)
    else:
        clauses.equations.append(ended)


def _is_heading(run: list[Token], clauses: Clauses) -> bool:
    """Words alone, perhaps in brackets with a number, before the recurrence."""
    words = [token for token in run if token.text not in (*OPENERS, *CLOSERS, "-") and token.kind != "number"]
    return (
        not _has_index_equation(clauses)
        and any(is_word(token.text) for token in words)
        and all(token.kind == "name" for token in words)
        and not any(a.kind == "name" and b.text in OPENERS and a.end == b.start for a, b in pairwise(run))
    )


def no_recurrence() -> InputError:
    return InputError(
        "the text has no recurrence: no term of a sequence, such as a(n+1), and no shift operator S, E or τ"
    )
