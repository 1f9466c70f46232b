"""Formulas as trees, and their reader. They are in SymPy's syntax, with Python's precedence."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from math import inf
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from .refusal import BITS, DEGREE, LEVELS, WORDS, bounded, integer, require

_WORD = re.compile(r"[0-9]+|\w+|\*\*|[<>]=|'(?:[^'\\]|\\.)*'|[^ ]")
_NAME = re.compile(r"(?!pi\b|z?oo\b|nan\b)[a-z][a-z0-9]*+")
_FACTOR = rf"(?:[0-9]++|{_NAME.pattern}(?:\*\*[0-9][0-9]?)?)(?:/[1-9][0-9]*+)?"
_TERM = rf"{_FACTOR}(?:\*{_FACTOR}){{0,12}}+"
_POLYNOMIAL = rf"(?:(?<![^(])|(?<=, ))-?{_TERM}(?: [-+] {_TERM})++(?![^),])"
_ANY_WORD = re.compile(rf"[A-Za-z]\w*+\([^()']*+\)|{_POLYNOMIAL}|{_WORD.pattern}")  # the first is an innermost call
_CONSTANTS = frozenset({"E", "I", "pi", "oo", "True", "False", "EulerGamma", "Catalan", "GoldenRatio"})
_CONSTANTS |= {"nan", "zoo", "TribonacciConstant"}  # SymPy takes these for no symbols either
_NO_NAMES, _LEAVES, _FOLDS = frozenset[str](), ("Number", "Symbol", "Constant"), ("Sum", "Product", "Integral")


class Node:
    """A Number, Symbol or Constant has its value or name as its one argument. ``names`` are the free symbols.

    A difference is an Add with a factor -1, and a quotient is a Mul with a power -1. Equal parts may be one object.
    """

    __slots__ = ("args", "head", "is_polynomial", "names", "size")

    def __init__(self, head: str, *args: Any) -> None:
        names, is_polynomial = _NO_NAMES, head in ("Add", "Mul") or (head == "Pow" and is_natural(args[1]))
        if head in _LEAVES:
            names, is_polynomial = frozenset(args) if head == "Symbol" else names, head != "Constant"
        elif head in _FOLDS:
            body, (index, low, high) = args[0], args[1].args
            require(len(args) == 2 and args[1].head == "Tuple" and index.head == "Symbol", f"a {head} is malformed")
            names = (body.names - index.names) | low.names | high.names
        elif head == "RootSum":
            root, body = args[1].args
            require(args[1].head == "Lambda" and root.head == "Symbol", "a RootSum is malformed")
            names = (args[0].names | body.names) - root.names
        else:
            for arg in args:
                if not arg.names <= names:
                    bounded(len(names := names | arg.names), DEGREE, "the number of symbols")
                is_polynomial &= arg.is_polynomial
        self.head, self.args, self.names, self.is_polynomial, self.size = head, args, names, is_polynomial, len(args)


class Polynomial(Node):
    """A sum of monomials between brackets or commas. FLINT reads it whole, and its tree is made only on demand."""

    def __init__(self, text: str) -> None:
        self.text, self.letters = text, sorted({*_NAME.findall(text)})
        self.head, self.names, self.is_polynomial, self.size = "Add", frozenset(self.letters), True, len(text) // 8
        bounded(len(self.letters), DEGREE, "the number of symbols")
        self.expanded = fmpq_mpoly(text.replace("**", "^"), fmpq_mpoly_ctx.get(tuple(self.letters), "lex"))
        is_line = self.expanded.total_degree() == 1 and all(self.expanded.degrees()) and len(self.letters) <= LEVELS
        self.line = [*self.expanded.coeffs(), fmpq(0)][: len(self.letters) + 1] if is_line else None  # slopes, constant

    @cached_property
    def args(self) -> tuple[Node, ...]:  # type: ignore[override]
        return _Reader(self.text, _WORD).sum().args


def is_natural(e: Node) -> bool:
    return e.head == "Number" and e.args[0].q == 1 and bool(e.args[0] >= 0)


def is_nonzero(e: Node) -> bool:
    return e.head == "Number" and bool(e.args[0])


def number(value: int | fmpz | fmpq) -> Node:
    return Node("Number", fmpq(value))


ZERO, ONE, MINUS_ONE = map(number, (0, 1, -1))
N, INFINITY = Node("Symbol", "n"), Node("Constant", "oo")


def product_of(parts: Iterable[Node]) -> Node:
    """With one number, in front."""
    front, rest, count = ONE, [], 0
    for part in parts:
        for factor in factors(part):
            if factor.head != "Number":
                rest.append(factor)
            elif front is ONE:
                front = factor
            else:
                front, count = number(front.args[0] * factor.args[0]), count + 1
                bounded(front.args[0].height_bits() * count, BITS, "the size of a product")
    if not rest or front.args[0] != 1:
        rest.insert(0, front)
    return rest[0] if len(rest) == 1 else Node("Mul", *rest)


def negated(e: Node) -> Node:
    return product_of((MINUS_ONE, e))


def inverted(e: Node) -> Node:
    return number(1 / e.args[0]) if is_nonzero(e) else Node("Pow", e, MINUS_ONE)


def factors(e: Node) -> tuple[Node, ...]:
    return e.args if e.head == "Mul" else (e,)


def summands(e: Node) -> tuple[Node, ...]:
    return e.args if e.head == "Add" else (e,)


def parts_of(e: Node) -> list[Node]:
    return [e] if e.head in _LEAVES else [e, *[part for arg in e.args for part in parts_of(arg)]]


def calls(e: Node, head: str) -> bool:
    return e.head == head or (e.head not in _LEAVES and any(calls(arg, head) for arg in e.args))


@lru_cache(maxsize=32)  # without the parts, whose texts would repeat at each depth
def shape(e: Node) -> str:
    return f"{e.head}({','.join(map(repr if e.head in _LEAVES else shape.__wrapped__, e.args))})"


def is_reciprocal(e: Node) -> bool:
    return e.head == "Pow" and e.args[1].head == "Number" and bool(e.args[1].args[0] == -1)


def degree(e: Node, name: str) -> float:
    """That in a variable, as the formula is written; inf if it is no polynomial."""
    if name not in e.names or e.head == "Symbol":
        return name in e.names
    if e.head == "Pow" and is_natural(e.args[1]):
        return degree(e.args[0], name) * max(whole(e.args[1]), 1)
    return (max if e.head == "Add" else sum)(degree(a, name) for a in e.args) if e.head in ("Add", "Mul") else inf


def put(e: Node, images: Mapping[str, Node]) -> Node:
    """With formulas for some free names. Neither may hold a name that is bound where it stands."""
    if e.names.isdisjoint(images):
        return e
    if e.head in (*_FOLDS, "RootSum"):
        used = {*images}.union(*[image.names for image in images.values()])
        require(e.args[1].args[0].names.isdisjoint(used), "a bound name is used twice")
    return images[e.args[0]] if e.head == "Symbol" else Node(e.head, *[put(arg, images) for arg in e.args])


class Clause(NamedTuple):
    """left = right, for n >= start if that is stated."""

    left: Node
    right: Node
    start: int | None


@lru_cache(maxsize=1024)
def _leaf(word: str) -> Node:
    if word[1:] and word[-1] == ")":
        return _Reader(word.replace("(", " (")).power()  # with the blank, it is no longer one word
    if word.isascii() and word.isdigit():
        return number(fmpz(word))
    if " " in word and "'" not in word:
        return Polynomial(word)
    require(word.isidentifier(), f"{word[:20]!r} stands where a number or a name should")
    return Node("Constant" if word in _CONSTANTS else "Symbol", word)


class _Reader:
    def __init__(self, text: str, word: re.Pattern[str] = _ANY_WORD) -> None:
        self.words = ["", *reversed(word.findall(text))]
        bounded(len(self.words), WORDS, "the length of a formula")

    def take(self, word: str) -> bool:
        return self.words[-1] == word and self.words.pop() == word

    def expect(self, *words: str) -> None:
        for word in words:
            require((found := self.words.pop()) == word, f"{found[:20]!r} stands where {word or 'the end'!r} should")

    def sum(self) -> Node:
        parts = [self.product()]
        while self.words[-1] in ("+", "-"):
            parts.append(self.product() if self.words.pop() == "+" else negated(self.product()))
        return parts[0] if len(parts) == 1 else Node("Add", *parts)

    def product(self) -> Node:
        parts = [self.power()]
        while self.words[-1] in ("*", "/"):
            parts.append(self.power() if self.words.pop() == "*" else inverted(self.power()))
        return parts[0] if len(parts) == 1 else product_of(parts)

    def power(self) -> Node:
        word = self.words.pop()
        if word == "-":
            return negated(self.power())
        if word != "(" and self.words[-1] not in ("(", "**"):
            return _leaf(word)
        base = self.brackets() if word == "(" else self.call(word) if self.take("(") else _leaf(word)
        return Node("Pow", base, self.power()) if self.take("**") else base

    def brackets(self, is_call: bool = False) -> Node:
        """What follows an opening bracket: one formula, or a Tuple."""
        parts = []
        while not self.take(")"):
            parts.append(self.sum())
            if (word := self.words.pop()) != ",":
                require(word == ")", "a bracket is not closed")
                return parts[0] if len(parts) == 1 and not is_call else Node("Tuple", *parts)
        return Node("Tuple", *parts)

    def call(self, name: str) -> Node:
        """Function('f')(n) is an arbitrary function, even if we know one of that name."""
        if name in ("Symbol", "Function"):
            require((quoted := self.words.pop())[0] == "'" and len(quoted) > 2, "a name must be quoted")
            self.expect(")")
            if name == "Symbol":
                return Node(name, quoted[1:-1])
            self.expect("(")
            name = "@" + quoted[1:-1]
        else:
            require(name.isidentifier() and name not in (*_LEAVES, "Add", "Mul", "Pow"), "a call is malformed")
        return Node(name, *self.brackets(is_call=True).args)

    def clause(self) -> Clause:
        left, start = self.sum(), None
        self.expect("=")
        right = self.sum()
        if self.take("for"):
            self.expect("n", ">=")
            start = whole(self.power())
        return Clause(left, right, start)


def whole(e: Node) -> int:
    require(e.head == "Number" and e.args[0].q == 1, "an index is no integer")
    return integer(int(e.args[0].p))


@lru_cache(maxsize=16)  # a draft is checked several times
def read(text: str) -> Node:
    reader = _Reader(text)
    e = reader.sum()
    reader.expect("")
    return e


@lru_cache(maxsize=4)
def read_clauses(text: str) -> Sequence[Clause]:
    """Such as ``a(n + 1) = 2*a(n) for n >= 0, a(0) = 1``."""
    reader = _Reader(text)
    clauses = [reader.clause()]
    while reader.take(","):
        clauses.append(reader.clause())
    reader.expect("")
    return clauses
