"""Named sequences in a text: by themselves, as in "Motzkin numbers", or called, as in A001006(n) and Motzkin(n)."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import Any

from solver.errors import InputError
from solver.formulas.functions.named import CALLED, named
from solver.formulas.functions.templates import tree
from solver.formulas.parsing.tokens import Token, closing
from solver.formulas.vocabulary import CONSTANTS, is_function
from solver.formulas.writer import INDEX
from solver.lazy import pattern
from solver.recurrences.definition import Definition, Explicit, Generating

_NAME = pattern(r"(?=[-–\w\s'’(),.]{4,80}+\Z).*?(?:[^\W\d]{4}|[Aa][0-9]{4})(?s:.*)")
_CALLABLE = pattern(r"A[0-9]{6}|[A-Z][^\W\d_]{3,}|[a-z]{6,}")


def read_name(source: str) -> Definition | None:
    """The usual formula or generating function, if the whole text is a name or an A-number, and no constant."""
    if not _NAME.fullmatch(source) or source.strip() in CONSTANTS:
        return None
    if (sequence := named(source)) is None:
        if re.fullmatch(r"\s*(?:A[0-9]{6}|(?:[^\W\d_]|[-–\s'’])+ (?:numbers|sequence))\s*", source):
            raise InputError(f"{source.strip()} is none of the named sequences; give its terms or its definition")
        return None
    first = ", ".join(map(str, sequence.terms[:6]))
    reading = f"this is read as the {sequence.title}: {first}, ... from n = {sequence.offset} on"
    if series := re.fullmatch(r"(factorial\(n\)\*)?Coefficient\((.*), x, n\)", sequence.formula):
        return Generating(tree(series[2]), bool(series[1]), start=sequence.offset, readings=[reading])
    return Explicit(sequence.at(INDEX), start=sequence.offset, readings=[reading])


def not_constant(op: Any) -> Any:
    """Whoever asks for a sequence by a name that a constant also has means the sequence."""
    return sequence.number if isinstance(op, str) and op.strip() in CONSTANTS and (sequence := named(op)) else op


def calls_named(op: Any) -> bool:
    """Whether it is a SymPy expression in A-numbers alone, as ``related`` is."""
    from sympy.core.function import AppliedUndef

    calls = op.atoms(AppliedUndef) if getattr(op, "is_commutative", False) else ()
    return bool(calls) and all(re.fullmatch("A[0-9]{6}", call.name) and named(call.name) for call in calls)


def with_named_calls(tokens: list[Token]) -> list[Token]:
    """The tokens with a mark on each call. A name that the text may define, or take for its unknown, has none."""
    called = {a.text for a, b in pairwise(tokens) if len(a.text) > 3 and b.text in ("(", "[") and a.end == b.start}
    found = {
        name: CALLED + sequence.number
        for name in called
        if _CALLABLE.fullmatch(name) and not is_function(name) and name not in CONSTANTS
        if (sequence := named(name)) and not _is_defined(tokens, name) and not _is_series(tokens, name)
    }
    return [t._replace(text=found[t.text]) if t.text in found else t for t in tokens] if found else tokens


def _is_series(tokens: list[Token], name: str) -> bool:
    """In the OEIS, A000108(x) is the generating function."""
    places = (place + 1 for place, token in enumerate(tokens) if token.text == name)
    return any(token.text in ("x", "z") for place in places for token in tokens[place : closing(tokens, place)])


def _is_defined(tokens: list[Token], name: str) -> bool:
    """Whether it stands without an index, or is the first thing with one on the left of an equation."""
    if any(a.text == name and b.text not in ("(", "[") for a, b in pairwise(tokens)):
        return True
    first, depth = None, 0
    for token, following in pairwise(tokens):
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if not depth and token.text == "=" and first == name:
            return True
        if not depth and token.text in (",", ";", ".", ":", "where", "with", "and"):
            first = None
        elif first is None and token.kind == "name" and following.text in ("(", "[", "_"):
            first = None if is_function(token.text) else token.text
    return False
