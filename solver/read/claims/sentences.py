"""The statements of a passage: its equations with their conditions, and the names that it explains."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import field
from itertools import cycle, pairwise
from typing import NamedTuple

from solver import limits
from solver.formulas.functions.arithmetic import spellings
from solver.formulas.parsing.tokens import (
    RELATIONS,
    Token,
    closing,
    outside_brackets,
    quotation,
    spelled,
    split_at,
    tokenize,
)
from solver.formulas.vocabulary import CONSTANTS, is_word
from solver.read.text import prose
from solver.read.text.clauses import INDEXERS, Clause, sentences
from solver.read.text.notation import without_asides
from solver.read.text.spellings import calls
from solver.read.text.spellings.divisions import too_long
from solver.read.text.spellings.patterns import A_NUMBER, LETTER, NAME, SOME, length, match, rewritten, search
from solver.read.text.spellings.wider import respelled
from solver.records import record

_RULES = (
    ("XOR|xor", "⊕"),
    ("modulo", "mod"),
    ("- >", "→"),
    (r"\+ (?:/ )?-(?= [a(])", "±"),
    (rf"(?<=[)\w] )[(\[] ({LETTER} (?:is )?(?:even|odd|prime)|(?:even|odd) n) [)\]](?= [,.;]|$)", r"if \1"),
    (r"(?:where|and) \[ (?:\S )?\] (?:is|denotes) (?:the |an )?(?:\( generalized \) )?Iverson bracket", ""),
    (r"(?:starting|beginning|initial (?:terms|values))(?: with| are)? [0-9]+(?: , (?:- )?[0-9]+)+", ""),
    *(
        rule
        for first in range(4)
        for steps in [rf"({LETTER}) = ({first}) , {first + 1} ,(?: [0-9] ,)* \.\.\.?"]
        for rule in ((rf"{steps}(?: ,)?(?= (?:[0-9(]|\w(?! =))(?: |$))", r"\1 = \2 .."), (steps, r"\1 >= \2"))
    ),
    (r"(?:the )?(?:array|triangle) (\w)(?= is| as| given)", r"\1"),
    (r", ([A-Z])(?= (?:as in|as defined in|given by|defined in) A[0-9]{6})", r", where \1"),
    (r"(?<=where [A-Z] )defined in", "is"),
    (r"Legendre _ P", "LegendreP"),
    ("GegenbauerPoly", "GegenbauerC"),
    (r"(?:The )?(?:Gauss )?(?:super)?congruences?(?= a \()", ""),
    (r"holds?(?= for (?:all )?prime)", ""),
    (rf"(?:all )?primes? ({LETTER}) (>=? [0-9]+)(?= and)", r"\1 prime , \1 \2"),
    (rf"and (?:all )?positive integers ({LETTER}) (?:and|,) ({LETTER})", r", \1 >= 1 , \2 >= 1"),
    (r"(?:the )?constant term (?:of|in)(?: the expansion of)?(?=[^y]*$)", "[ x ^ 0 ]"),
    (r"^(a \( n \))(?= \[ \w \^)", r"\1 ="),  # of "a(n) is the coefficient of"
    (r"(?:the )?(?:[Nn]earest integer to|integer (?:nearest|closest) to) ([^,;.=]+)", r"round ( \1 )"),
    ("AND", "∧"),
    ("OR", "∨"),
    (r"\bsumdiv \( ({SOME}) , (\w) ,".replace("{SOME}", SOME), r"Sum ( \2 | \1 ,"),
    (r"(?:[Ss]um|SUM|∑|Σ)(?= [_{])", "Sum"),
    (r"(?:[Pp]rod(?:uct)?|∏)(?= [_{])", "Product"),
    (r"SUM(?= \()", "sum"),
    (r"square root(?= \(| of)", "sqrt"),
    (r"binomial coefficients? C", "C"),
    (rf"(?:the )?({LETTER}) - th prime(?! \w{{3}})", r"prime ( \1 )"),
    (r"i \. e \.|e \. g \.(?! f)", ";"),
    (r"(?:for|and) (?:all )?(?:sufficiently )?large n|for n (?:sufficiently )?large(?: enough)?", ", eventually"),
    (r"(?:except|but) (?:for |that )?(?=a \()|except(?: for| that)?(?= a \()", ","),
    (r"except (?:for|when|if|at)|unless", "if not"),
    (r"if and only if|iff|< = >|<= >", "if exactly"),
    (r"(a \( [^()]+ \)) is (?:always )?even", r"Mod ( \1 , 2 ) = 0"),
    (r"(a \( [^()]+ \)) is (?:always )?odd", r"Mod ( \1 , 2 ) = 1"),
    (rf"\[ ({LETTER}) \| ({LETTER}) \]", r"KroneckerDelta ( Mod ( \2 , \1 ) , 0 )"),
    (r"(a \( n \)) (?:is congruent to)", r"\1 ≡"),
    (r"(a \( n \)) (?:is given by|is equal to|equals|is also|is)", r"\1 ="),
    (r"^(?:Also )?[Ee]quals", "a(n) ="),
    (r"([<>]=? [0-9]+|even|odd) (?:we have )?(a \()", r"\1 , \2"),
    (r"(?:Completely |Totally |Fully )?[Mm]ultiplicative with", "multiplicative :"),
    (r"(?:[Hh]ere|[Ll]et|[Dd]efine|[Ss]et|[Pp]ut)(?= \w+ [(=_])", ", where"),
    (r"(?<=[)\w] )as (?:defined )?in|(?:is )?given by(?= A[0-9])", "is"),
)
_HARMLESS = frozenset(
    """d p finite with also conjecture conjectures conjectured conjectural conjecturally empirical empirically
    apparently appears seems equivalently equivalent hence thus therefore so order second third first proved
    alternatively alternative another simpler simplified explicitly binet type note observation easy show shown
    multiplicative eventually quasipolynomial equally other words follows from above theorem e""".split()  # noqa: SIM905
)
# Words that may change the meaning of a formula from another sentence, or from a heading.
_ALTERING = re.compile(
    r"(?i)\b(?:offset|apart|except|exclud|ignor|omit|prefac|prepend|shift|(?:un)?sign(?:ed|s)?\b|incorrect|wrong|false|"
    r"fails?\b|only\b|valid\b|holds\b|assum|in general|generali[sz]|more generally|approx|asympt|if we\b|version)\w*"
)
_VALUES = r"a [(\[] (\d{1,6}) (?:\.\.\.?|[)\]] (?:, )?\.\.\.? (?:, )?a [(\[]) (\d{1,6}) [)\]] = (?:[(\[{] )?"
_VALUES += r"((?:- )?\d+(?: , (?:- )?\d+)*)(?: [)\]}])?(?! [-+*/^a-m])"
_CREDITS = re.compile(r"(?i).(?:A\d|see|cf|pro[ov]|conj|empir|correct|verif|check|confirm|from |by |due )")
_VERBS = ("=", "is", "are", "denotes", "denote", "being", "be")
_NO_WORDS = frozenset({"mod", "of", "oo", "Sum", "Product", "sum", "product"})


@record
class Statement:
    """An equation or a chain of them, a value without its left side, or what is said of a name."""

    tokens: list[Token]
    sentence: int
    kind: str  # "equation", "value", "explanation", "bare", "condition", "otherwise" or "words"
    lead: frozenset[str] = frozenset()  # the linking words and the punctuation before it
    conditions: list[list[Token]] = field(default_factory=list)
    is_rest: bool = False  # whether it is the case that is left over
    doubt: str | None = None


class _Names(NamedTuple):
    own: Collection[str]
    indices: Collection[str]  # n, and the letters in the indices of the entry's terms
    applied: Collection[str]  # words that stand before a bracket, and so are no prose

    def is_word(self, word: str) -> bool:
        is_name = word in self.applied or word in _NO_WORDS or word in spellings() or calls.is_call(word)
        return is_word(word) and not is_name


def statements_of(source: str, own: Collection[str], in_name: bool) -> list[Statement]:
    before, where, after = re.sub(r"(?<=\s)!=", "≠ ", source).partition("where")
    text = before + where + re.sub(r"(?<=\w )\((A[0-9]{6})\)", r"= \1", after)
    text, asides = without_asides(text)
    if len(tokenize(text)) > limits.FORMULA_TOKENS:
        raise too_long()
    tokens = _spread(rewritten(respelled(text), *_RULES))
    called = (tokens[i + 2 : closing(tokens, i + 1)] for i, token in enumerate(tokens[:-1]) if token.text in own)
    indices = {"n", *(t.text for args in called for t in args if len(t.text) == 1 and t.kind == "name")} - {*own}
    names = _Names(own, indices, {a.text for a, b in pairwise(tokens) if b.text in INDEXERS and a.end >= b.start})
    found: list[Statement] = []
    altering = "it extends the sequence to negative indices" if search(r"a \( - n \)", tokens) else None
    for aside in asides:
        if _ALTERING.search(aside) or not _CREDITS.match(aside):
            altering = f"the words {aside[:60]!r} are not read"
    premise = None  # an earlier sentence that was not read
    for number, runs in enumerate(sentences(source, tokens)):
        parts, unread = _parts(runs, number, names)
        is_formula = any(part.kind in ("equation", "value") for part in parts)
        doubt = premise if parts and parts[0].lead & {"then", "thereafter", "otherwise"} else None
        for words, is_heading in unread:
            quoted = quotation(source, words)
            if (word := _ALTERING.search(quoted)) and not (in_name and is_heading and is_formula):
                altering = f"the word {word[0]!r} may change its meaning"
            is_title = is_heading and (
                in_name or words[-1].text.lower().endswith(prose.HEADINGS) or "currence" in quoted
            )
            if not is_title and not prose.is_idle([t for t in words if t.text.lower() not in _HARMLESS], True):
                doubt = premise = f"the words {quoted[:60]!r} are not read"
        if not _attach(parts, found):
            altering = "one of its conditions belongs to no formula"
        for part in parts:
            part.doubt = doubt
    for statement in found:
        statement.doubt = statement.doubt or altering
    return found


def _spread(tokens: list[Token]) -> list[Token]:
    """a(0..2) = 1, 2, 4 as three values."""
    if not (found := search(_VALUES, tokens)):
        return tokens
    first, last = (int(index) for index in found.groups()[:-1] if index)
    values = found.groups()[-1].split(" , ")
    start, end = length(found) - len(found[0].split()), length(found)
    if not 0 <= last - first < len(values) + limits.EXCEPTIONS or len(values) not in (1, last - first + 1):
        return tokens
    stated = ", ".join(f"a({index}) = {value}" for index, value in zip(range(first, last + 1), cycle(values)))
    return [*tokens[:start], *spelled(stated, tokens[start]._replace(end=tokens[end - 1].end)), *tokens[end:]]


def _parts(runs: list[Clause], number: int, names: _Names) -> tuple[list[Statement], list[tuple[list[Token], bool]]]:
    """The parts of a sentence; and its other words, each run with whether it is a heading."""
    parts, unread, lead = list[Statement](), list[tuple[list[Token], bool]](), set[str]()
    colon = max((i for i, run in enumerate(runs) if run.follows(frozenset(":"))), default=0)
    for place, (run, after) in enumerate(zip(runs, [*runs[1:], Clause([], 0)], strict=True)):
        lead |= {token.text.lower() for token in run.lead}
        if not (tokens := run.tokens):
            continue
        last = parts[-1].kind if parts else None
        is_case = after.follows(prose.CONDITIONS) or bool(match("otherwise", after.tokens))
        kind, start = _kind(run, lead, last, is_case, names)
        if kind == "bare":
            is_led = last == "otherwise" or (last == "condition" and lead & {":", "then"})
            is_first = not (parts or number or (unread and ":" not in lead))
            is_choice = "or" in lead and last != "condition"
            kind = kind if (is_first or is_case or is_led) and place >= colon and not is_choice else "words"
        if kind == "words" or start:
            unread.append((tokens[: start or None], kind == "words" and place < colon and not parts))
        if kind == last == "condition" and not lead & prose.CONDITIONS:
            parts[-1].tokens += [*spelled("or" if "or" in lead else ",", tokens[0]), *tokens]
        elif kind != "words":
            parts.append(Statement(tokens[start:], number, kind, frozenset(lead)))
        lead = set()
    return parts, unread


def _kind(run: Clause, lead: set[str], last: str | None, is_case: bool, names: _Names) -> tuple[str, int]:
    """That of a run, and the number of words before its formula. It ``is_case`` if a condition follows."""
    tokens, explained = run.tokens, head_of(run.tokens)
    words = [i for i, t in outside_brackets(tokens) if names.is_word(t.text)]
    sign = next((i for i, t in outside_brackets(tokens) if t.text in ("=", "≡", *RELATIONS)), len(tokens))
    has_own = any(a.text in names.own and b.text in INDEXERS for a, b in pairwise(tokens[:sign]))
    has_index = any(t.text in names.indices for t in tokens) and not has_own
    if tokens[0].text.lower() in prose.OTHERWISE:
        return "otherwise", 0
    if last == "condition" and not is_case and ("or" in lead or match(r"(?:- )?[0-9]+(?: \(? ?mod .*)?$|\.+$", tokens)):
        return "condition", 0
    is_asked = lead & {"if", "when", "whenever"} or ("for" in lead and not (has_own and run.has("=")))
    if not last and "if" in lead and match(r"([b-z]) \( n \) = .*\bn\b.*", tokens) and not has_own:
        return "explanation", 0
    if is_asked and (last or sign < len(tokens) or (len(words) < 3 and has_index)):
        return "condition", 0
    if explained and explained[0] not in (*names.own, *names.indices) and (lead - {","} or explained[2] == "="):
        return "explanation", 0
    is_test = run.has(*RELATIONS, "≠", "even", "odd", "prime") or match(rf"{LETTER} (?:=|is|in|mod)", tokens)
    if has_index and is_test and not match(rf"{NAME} [(\[_]", tokens) and not (words and sign == len(tokens) > 5):
        return "condition", 0
    if last == "condition" and not has_own and match(rf"{LETTER}(?:$| [<>]=?| prime| odd| even)|gcd", tokens):
        return "bare" if is_case and len(tokens) == 1 else "condition", 0
    if sign == len(tokens):
        return "words" if words else "bare", 0
    if (start := max((i + 1 for i in words if i < sign), default=0)) == sign and start:
        return "words", 0
    term = rf"(?:{'|'.join(names.own)}) (?:[(\[] (?:- )?[0-9]+ [)\]]|_ [0-9]+)"
    return "value" if match(rf"(?:{term} = )+(?!.*\bn\b).+", tokens[start:]) else "equation", start


def head_of(tokens: list[Token]) -> tuple[str, list[Token], str, list[Token]] | None:
    """The name that the tokens explain, its arguments, the verb and the rest."""
    verb = next((i for i, t in outside_brackets(tokens) if t.text in _VERBS), None)
    if verb is None or tokens[0].kind != "name" or tokens[0].text in (*CONSTANTS.keys() - {"I", "E", "pi"}, "Sum"):
        return None
    name, args = tokens[0].text, tokens[1:verb]
    if match(r"_ [0-9]+(?: \(|$)", args):
        name, args = f"{name}_{args[1].text}", args[2:]
    if match(r"_ \w+ \( \w \)$", args):
        args = [args[2], args[1], args[2]._replace(text=","), *args[3:]]
    elif match(r"_ \w+$", args):
        args = [args[0]._replace(text="("), args[1], args[0]._replace(text=")")]
    args = args[1:] if match(r"_ \{", args) else args
    if args and (args[0].text not in ("(", "[", "{") or closing([*args, args[0]], 0) != len(args) - 1):
        return None
    if (not args and len(name) > 5) or (is_word(name) and not args and tokens[verb].text != "="):
        return None
    if re.fullmatch(A_NUMBER, name) or search(r"a [(\[]", args) or (args and not all(split_at(args[1:-1], ","))):
        return None
    return name, args[1:-1], tokens[verb].text, tokens[verb + 1 :]


def _attach(parts: list[Statement], found: list[Statement]) -> bool:
    """Add the statements of a sentence to those found, with their conditions. False if one of those is left over."""
    standing: list[list[Token]] = []  # they stood before a formula, and hold for the next ones too
    is_rest, is_used, is_whole, end = False, False, True, Statement([], 0, "words")
    for part, after, later in zip(parts, [*parts[1:], end], [*parts[2:], end, end], strict=False):
        if part.kind not in ("condition", "otherwise"):
            part.conditions += standing
            part.is_rest, is_rest, is_used = is_rest, False, is_used or part.kind != "value"
            found.append(part)
            continue
        own = [s for s in found if s.kind != "value" and (s.kind != "explanation" or match(r"\S+ [(_]", s.tokens))]
        last = own[-1] if own else None
        is_near = last is not None and last.sentence == part.sentence
        is_announced = after.kind in ("equation", "bare", "explanation", "condition", "value") and (
            not is_near
            or bool(after.lead & {"then", ":"})
            or (part.kind == "otherwise" and bool(last and last.conditions) and after.kind != "value")
            or (after.kind == "equation" and later.kind not in ("condition", "otherwise") and _leads(part, last))
        )
        if part.kind == "otherwise" and is_announced:
            standing, is_rest = [], True
        elif part.kind == "otherwise" and last:
            last.is_rest, last.conditions = True, []
        elif is_announced and not (after.kind == "condition" and is_near):
            standing, is_used = [*standing * (not is_used), part.tokens], False
        elif last:
            last.conditions.append(part.tokens)
        else:
            is_whole = False
    return is_whole


def _leads(condition: Statement, last: Statement | None) -> bool:
    """Whether a condition between two formulas belongs to the second."""
    return bool(condition.lead & prose.CONDITIONS and ("and" in condition.lead or (last and last.conditions)))
