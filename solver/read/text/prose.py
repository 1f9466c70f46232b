"""The words that stand around a recurrence: those that say something of it, and those that may be passed over."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from solver.errors import InputError
from solver.formulas.parsing.tokens import Token, error_at, has_any, spelled
from solver.formulas.vocabulary import is_word
from solver.lazy import pattern


def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


CONDITIONS = _words("for if when whenever")
OTHERWISE = _words("otherwise else")
# The recurrence gives the terms after those that are stated.
SEQUELS = _words("thereafter afterwards afterward subsequently starting beginning starts begins")
# A list of values after one of these is the start of the sequence.
LISTS = _words("starting beginning starts begins start begin terms values value term conditions seeds seed sequence")
# Each begins a new clause.
LINKS = CONDITIONS | OTHERWISE | SEQUELS | _words("and or with where given then initial base such subject")
# They say nothing at the start of a clause.
FILLERS = (LISTS - SEQUELS) | _words(
    """all any each every integer integers integer numbers natural the first case cases condition boundary is are
    be being that to from we it its this which here also let set put take assume suppose consider define defined solve
    have has valid holds true by as of at using example namely two three four five six seven eight nine ten"""
)
# All that stands before one of these is a heading.
HEADINGS = tuple(
    """currence finite recursive recursion recursively holonomic conjecture empirical relation satisfies satisfy
    satisfying equation formula system equations currences relations""".split()  # noqa: SIM905
)
LAST_OF_HEADING = _words("also have let by as that solve")
# A sentence that begins so reports on the recurrence, whatever indices it names.
REPORTS = _words("checked verified tested confirmed proof proved proven see cf compare")
# A clause that begins so is the question.
REQUESTS = _words("find what how compute calculate determine evaluate express derive give obtain")
# A description that follows a comma begins so.
APPOSITIONS = _words("a an the related see cf which called known aka")
# In brackets after a formula, one of these begins a remark on it.
_VERDICTS = REPORTS | _words(
    "conjecture conjectured conjectural empirical empirically unproved unproven guessed corrected"
)
# Words that only announce a recurrence, or ask for its solution. No others are passed over in silence.
_IDLE = (LINKS | LAST_OF_HEADING | REQUESTS) | _words(
    """a an the is are be it its this we i you can do to of in has consider suppose assume define defined following
    recurrence recurrences recursion recursive recursively relation relations equation equations system linear
    homogeneous holonomic satisfies satisfy satisfying sequence sequences formula closed form explicit general term
    solution expression"""
)
_TERMS = pattern(
    r"\b[dp] - (?:finite|recursive)|\bn (?:- )?th\b|\bin terms of|\b\w (?:_ )?(?:[(\[{] [a-z] [)\]}]|(?<=_ )[a-z]\b)"
)

# These could change the meaning wherever they stand; the next only outside a later sentence, where they are common;
# and the last only after the recurrence, as a heading names the sequence itself.
_RESTRICTIONS = _words(
    """even odd mod modulo otherwise else unless except excepting divisible parity until beyond onward onwards
    eventually sufficiently approximately asymptotically"""
)
_DOUBTFUL = _words("not prime after indices")
_ALTERATIONS = _words(
    """only but instead rounded rounding truncated capped halved doubled negated squared plus minus times multiplied
    multiply divided divide subtract subtracted added alternately ignoring reset flip flipped reversed negate"""
)

_PHRASES = {
    tuple(phrase.split()): meaning
    for meaning, phrases in {
        ">=": "is greater than or equal to|greater than or equal to|is at least|at least",
        "<=": "is less than or equal to|less than or equal to|is at most|at most",
        ">": "is an integer greater than|is greater than|greater than|larger than",
        "<": "is less than|less than|smaller than",
        ">= 1": "is a positive integer|a positive integer|is positive",
        ">= 0": "is a nonnegative integer|a nonnegative integer|is a non - negative integer",
        "1 <=": "positive integers|positive integer",
        "0 <=": "nonnegative integers|nonnegative integer|non - negative integers|non - negative integer",
        "in N": "is a natural number|is an integer",
    }.items()
    for phrase in phrases.split("|")
}
_OPENINGS = frozenset(phrase[0] for phrase in _PHRASES)
_LONGEST = max(map(len, _PHRASES))


def with_relations(tokens: list[Token]) -> list[Token]:
    """The tokens with signs for the phrases that compare a symbol, such as "n is at least 2"."""
    if not has_any(tokens, _OPENINGS):
        return tokens
    result: list[Token] = []
    place = 0
    while place < len(tokens):
        token, length = tokens[place], 0
        if token.text in _OPENINGS:
            words = tuple(t.text for t in tokens[place : place + _LONGEST + 1])
            length = next((k for k in range(_LONGEST, 0, -1) if words[:k] in _PHRASES), 0)
        if length:
            meaning = _PHRASES[words[:length]]
            symbol = tokens[place + length] if meaning[0].isdigit() else tokens[place - 1]
            length *= symbol.kind == "name" and len(symbol.text) == 1
        result += spelled(meaning, token._replace(end=tokens[place + length - 1].end)) if length else [token]
        place += length or 1
    return result


def is_prose(tokens: Sequence[Token]) -> bool:
    """Whether two words stand side by side, as they do in no formula."""
    return any(
        a.kind == b.kind == "name" and (is_word(a.text) or a.text in "aAI") and is_word(b.text)
        for a, b in pairwise(tokens)
    )


def is_idle(tokens: Sequence[Token], fillers: bool = False) -> bool:
    """Whether the words say nothing that the answer leaves out, as "Solve the recurrence" and "Find a(n)" do."""
    words = _TERMS.sub("", " ".join(token.text.lower() for token in tokens)).split()
    known = _IDLE | FILLERS if fillers else _IDLE
    return all(word in known or word in "n-.,;:?!&()[]{}" for word in words)


def is_reference(tokens: Sequence[Token]) -> bool:
    """Whether the words only point to sequences of the OEIS."""
    names = [token.text for token in tokens if token.text not in (",", "and", "-")]
    return bool(names) and all(re.fullmatch("A[0-9]{6,7}", name) for name in names)


def is_aside(tokens: Sequence[Token], is_apart: bool) -> bool:
    """Whether words in brackets after a formula are a remark on it that cannot change its meaning."""
    words = [token.text.lower() for token in tokens]
    if not words or not (_RESTRICTIONS | _DOUBTFUL | _ALTERATIONS | LISTS).isdisjoint(words) or words[0] in LINKS:
        return False
    return words[0] in _VERDICTS or (is_apart and (is_reference(tokens) or (is_prose(tokens[:3]) and "+" not in words)))


def refuse_restrictions(source: str, tokens: Sequence[Token], later: bool = False, remark: bool = False) -> None:
    """Refuse a word that could change the meaning. It may stand ``later`` than the recurrence, or in a ``remark``."""
    if len(tokens) > 1 and tokens[-1].text == "on" and tokens[-2].text in ("term", "index", "there", "then", "here"):
        raise restriction(source, tokens[-1])
    for token in tokens:
        word = token.text.lower()
        if word in _RESTRICTIONS or (word in _DOUBTFUL and not remark) or (word in _ALTERATIONS and later):
            raise restriction(source, token)


def restriction(source: str, token: Token) -> InputError:
    return error_at(
        source,
        token.start,
        f"a condition in words cannot be read, and {token.text[:20]!r} could change the meaning; leave it out, or "
        "write it into the coefficients, as with Mod(n, 2)",
    )
