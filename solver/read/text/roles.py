"""Which name in a text is the sequence, which the index, and which names are products of letters."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.budgets.reading import ARGUMENT_TOKENS
from solver.formulas.parsing.from_latex import is_latex
from solver.formulas.parsing.tokens import CLOSERS, OPENERS, Token, closing, error_at, spelled, split_at
from solver.formulas.vocabulary import BOUNDS, CONSTANTS, LETTERS, function_name, is_function, is_word
from solver.read.text.clauses import INDEXERS, no_recurrence
from solver.read.text.shift_operators import SHIFT_NAMES
from solver.records import record


@record(frozen=True)
class Roles:
    sequence: str | None
    index: str
    shift: str | None  # the operator, if the text is written with one
    parameters: frozenset[str] = frozenset()  # the names that stand by themselves somewhere
    others: frozenset[str] = frozenset()  # further names that take an index


@record(frozen=True)
class _Indexed:
    """A name that could be a sequence."""

    token: Token
    variable: str | None  # in its index
    subscripted: bool


def with_binomials(tokens: list[Token], always: bool = False) -> list[Token]:
    """The tokens of an equation with C(n, k) read as a binomial coefficient, unless C is all that has an index."""
    places = {
        place
        for place, (token, following) in enumerate(pairwise(tokens))
        if token.text == "C" and following.text == "("
        if len(split_at((near := tokens[place + 1 : place + ARGUMENT_TOKENS])[1 : closing(near, 0)], ",")) == 2
    }
    if not places or (not always and all(item.token.text == "C" for item in _indexed(tokens))):
        return tokens
    return [token._replace(text="binomial") if place in places else token for place, token in enumerate(tokens)]


def without_arguments(source: str, equations: list[list[Token]], sequence: str | None, index: str) -> list[list[Token]]:
    """The equations with P_n for P_n(x), if every term has that same argument. It is never read as a factor."""
    terms = []  # each subscripted term's equation, the place after its subscript, and its argument
    for number, tokens in enumerate(equations):
        for place, (token, following) in enumerate(pairwise(tokens[:-1])):
            if sequence and token.text.endswith(sequence) and following.text == "_":
                end = place + 3 + closing([*tokens[place + 2 : place + ARGUMENT_TOKENS], token], 0)
                words = [t.text for t in tokens[end : end + 3]]
                terms.append((number, end, words[1] if words[::2] == ["(", ")"] and words[1] != index else None))
    arguments = {argument for *_, argument in terms}
    if len(arguments) == 1 and None not in arguments:
        dropped = {(number, end + i) for number, end, _ in terms for i in range(3)}
        return [
            [t for place, t in enumerate(ts) if (number, place) not in dropped] for number, ts in enumerate(equations)
        ]
    for number, end, argument in terms:
        if argument and argument[0].isalpha():
            message = f"this could be a factor or an argument of {sequence}; add '*', or give every term the same one"
            raise error_at(source, equations[number][end].start, message)
    return equations


def _indexed(tokens: Sequence[Token]) -> Iterator[_Indexed]:
    for place, (token, following) in enumerate(pairwise(tokens[:-1])):
        name, subscripted = token.text, following.text == "_"
        if token.kind != "name" or following.text not in INDEXERS or (place and tokens[place - 1].text == "_"):
            continue
        if is_called(tokens, place):
            continue
        bare = subscripted and tokens[place + 2].kind != "sign"
        inside = tokens[place + 2 : place + (3 if bare else 12)]
        inside = inside[: next((i for i, t in enumerate(inside) if t.text in CLOSERS), len(inside))]
        names = (
            t.text
            for t, u in pairwise([*inside, token])
            if t.kind == "name" and not is_function(t.text) and not (t.text == name and u.text in "([")
        )
        if not (subscripted and is_function(f"{name}_{tokens[place + 2].text}")):
            yield _Indexed(token, next(names, None), subscripted)


def is_called(tokens: Sequence[Token], place: int) -> bool:
    """Whether the name before a bracket or a subscript is that of a function.

    A Greek letter with one argument, as in zeta(n), is a sequence if it is given a value, or if no other name can be.
    """
    name = tokens[place].text
    if name not in LETTERS or not is_function(name):
        return is_function(name) or is_glued_function(name)
    if tokens[place + 1].text == "_" or function_name(name) == "gamma":
        return tokens[place + 1].text != "_"
    indexed = [i for i, t in enumerate(tokens[:-1]) if t.kind == "name" and tokens[i + 1].text in INDEXERS]
    own = [(i, i + 1 + closing([*tokens[i + 1 : i + ARGUMENT_TOKENS], tokens[-1]], 0)) for i in indexed]
    own = [(i, end) for i, end in own if tokens[i].text == name]
    if any(len(split_at(tokens[i + 2 : end], ",")) > 1 for i, end in own):
        return True
    is_given = any(
        (not i or tokens[i - 1].text not in "+-*/") and [t.text for t in tokens[end + 1 : end + 2]] == ["="]
        for i, end in own
    )
    return not is_given and not all(is_function(tokens[i].text) for i in indexed)


def is_glued_function(name: str) -> bool:
    return re.fullmatch("[a-z](?:log|ln|sqrt)|n(?:sin|cos|exp)", name) is not None


def lone_names(tokens: Sequence[Token]) -> frozenset[str]:
    """The names that stand by themselves somewhere: with no index, and as no subscript."""
    return frozenset(
        token.text
        for before, token, after in zip([tokens[-1], *tokens], tokens, tokens[1:], strict=False)
        if token.kind == "name" and after.text not in INDEXERS and before.text != "_"
    )


def find_roles(source: str, tokens: Sequence[Token]) -> Roles:
    """The roles in the tokens of all equations."""
    words = {token.text for token in tokens if token.kind == "name"}
    indexed = list(_indexed(tokens))
    lone = lone_names(tokens)
    constants = [item for item in indexed if item.token.text in CONSTANTS and not (item.subscripted and item.variable)]
    if len(constants) < 2 or any(item.variable and not item.token.text.endswith(tuple(CONSTANTS)) for item in indexed):
        indexed = [item for item in indexed if item not in constants]  # else the sequence is called I or E
    variables = Counter(item.variable for item in indexed if item.variable and item.variable != item.token.text)
    index = variables.most_common(1)[0][0] if variables else "x" if "x" in words and "n" not in words else "n"
    shift = next((name for name in SHIFT_NAMES if name in words), None)
    terms = [item for item in indexed if item.variable == index and item.token.text != index]
    if sum(item.token.text == shift for item in indexed) < 2 or any(_is_other(item, shift) for item in terms):
        terms = [item for item in terms if item.token.text != shift]
    terms = [item for item in terms if item.subscripted or item.token.text not in lone] or terms
    terms = [item for item in terms if item.subscripted or item.token.text not in BOUNDS] or terms
    if terms:
        name = _sequence(source, terms, index, lone)
        acts = len(terms) == 1 and shift != name and not _is_left_side(tokens, terms[0].token)
        return Roles(name, index, shift if acts else None, lone - {name})
    if shift is None:
        raise no_recurrence()
    doubtful = [token for token in tokens if token.text in ("x", "k") and "n" not in words]
    if doubtful and (doubtful[0].text == "k" or shift not in ("τ", "tau")):
        raise error_at(
            source,
            doubtful[0].start,
            "this could be the index or a parameter; call the index n, or write the terms a(n + 1), a(n)",
        )
    valued = (item.token.text for item in indexed if item.variable is None and item.token.text not in (index, shift))
    return Roles(next(valued, None), index, shift)


def _is_left_side(tokens: Sequence[Token], name: Token) -> bool:
    """Whether the term is all that stands before an =, so that no operator acts on it."""
    place = tokens.index(name)
    before, after = tokens[place - 1].kind, "".join(token.text for token in tokens[place + 1 : place + 6])
    return before == "end" and re.match(r"_?[(\[{]?\w+[)\]}]?=", after) is not None


def _is_other(item: _Indexed, shift: str | None) -> bool:
    return shift is None or not item.token.text.endswith(shift)


def _sequence(source: str, terms: list[_Indexed], index: str, lone: frozenset[str]) -> str:
    """The one name that each term has, perhaps after some factors, as in nxP_{n-1}."""
    names = list(dict.fromkeys(item.token.text for item in terms))
    shortest = min(names, key=len)
    if len(names) > 1 and any(name[0] == index for name in names) and not all(n.endswith(shortest) for n in names):
        shortest = shortest[-1]
    strangers = [item.token for item in terms if not _is_multiple(item, shortest, index, lone)]
    if not strangers:
        return shortest
    other = next(item.token for item in terms if item.token.text != names[0])
    message = f"{names[0][:20]} and {other.text[:20]} are both indexed like a sequence"
    raise error_at(source, other.start, f"{message}; a factor needs '*', and a system needs an equation for each")


def _is_multiple(item: _Indexed, sequence: str, index: str, lone: frozenset[str]) -> bool:
    """Whether the name is the sequence's after a few letters. In sigma(n) or area(n) it is not."""
    name = item.token.text
    prefix = name.removesuffix(sequence)
    if prefix in ("", index) or prefix == name:
        return prefix != name
    new = set(prefix) - lone - {index}
    return prefix.isalpha() and name not in LETTERS and len(prefix) <= 4 and len(new) <= 1 + item.subscripted


def separated(source: str, tokens: Sequence[Token], roles: Roles) -> Iterator[Token]:
    """The tokens with glued names such as na(n) and logn taken apart. Text that has two readings is refused."""
    name, index = roles.sequence, roles.index
    for place, token in enumerate(tokens):
        if token.kind != "name":
            yield token
            continue
        if roles.others:
            name = max((n for n in roles.others if token.text.endswith(n)), key=len, default=roles.sequence)
        rest = tokens[place + 1 : place + 5]
        subscript = bool(place) and tokens[place - 1].text == "_"
        if token.text == name:
            glued = len(rest) == 4 and all(a.end == b.start for a, b in pairwise(rest))
            if glued and [rest[0].text, rest[1].text, rest[3].kind] == ["_", index, "number"] and rest[2].text in "+-":
                raise error_at(
                    source, rest[2].start, "this could be part of the subscript or not; add braces or spaces"
                )
            yield token
        elif parts := _parts(source, token, rest, roles, name):
            yield from spelled(parts, token)
        elif rest[0].text == "(" and token.text in roles.parameters - {index, roles.shift} and not subscript:
            yield from (token, *spelled("" if is_function(token.text) else "*", rest[0]))
        else:
            yield token


def _parts(source: str, token: Token, rest: Sequence[Token], roles: Roles, name: str | None) -> str | None:
    """The factors that a name is made of; None if it is one name."""
    word, index = token.text, roles.index
    if len(word) == 1 or word == index or word in CONSTANTS or is_function(word):
        return None
    if name and word.endswith(name) and rest[0].text in INDEXERS:
        prefix = word.removesuffix(name)
        if prefix == index or (prefix.isalpha() and len(prefix) <= 4 and word not in LETTERS):
            return " ".join([*([prefix] if prefix == index else prefix), name])
    functions = "log|ln|lg|sqrt" + "|sin|cos|tan|exp" * (index == "n")
    if match := re.fullmatch(rf"([a-z]?)({functions})({index}|[0-9]+|)", word):
        return " ".join(match.groups()) if match[1] in ("", index) or not match[3] else None
    if re.fullmatch(rf"{index}[0-9]+", word) and rest[0].text == "^" and rest[1].kind != "number":
        return f"{index}*{word.removeprefix(index)}"
    letters = is_word(word) and len(word) <= 3 and not re.search("[eiou]|any|can", word)  # unlike a word of English
    if letters and (index in word or not roles.parameters.isdisjoint(word)) and is_latex(source):
        return " ".join(word) + " *" * (rest[0].text in OPENERS)
    if is_word(word) and len(word) == 2 and index in word and not is_word(rest[0].text):
        raise error_at(source, token.start, f"{word} could be one name or a product; add '*', or use another name")
    return None
