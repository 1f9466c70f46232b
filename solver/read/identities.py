"""An identity L = R as its two sides, in which each letter means the same."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any, cast

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.assumptions import integer_letters
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import having
from solver.formulas.writer import INDEX
from solver.lazy import pattern
from solver.read.from_sympy import is_sympy
from solver.read.relations import has_functions
from solver.read.source import read_source
from solver.recurrences.definition import Explicit, Generating, Implicit
from solver.recurrences.equation import Equation
from solver.recurrences.relations import Relations

_WRAPPED = pattern(r"\s*(?:\$\$?(.*?)\$\$?|\\\[(.*?)\\\]|\\\((.*?)\\\))(.*)", re.DOTALL)
_SIGNS = pattern(r"[][(){}]|[<>:]=|==?|[,;]|\b(?:for|if|where|when|with)\b|\\(?:q?quad|text|forall)\b|\\[,;]")
_LEAD = pattern(r"\s*(?:(?:prove|show|verify)(?: that|:)?\s+)?(?:(for\b[^,:]*)[,:])?", re.IGNORECASE)
_CUSTOMARY = {"H": "harmonic", "F": "Fibonacci"}
_DEFINED = r"(?:_\w|_?[({][^(){}]*[)}])?[\s$]*(?:\\text\{\s*)?(?::?=|is|are|denote|be)"
_NAME = pattern(r"\s*[A-Za-z](?:\(n\)|\[n\]|_n|_\{n\})\s*")


def customary(source: str) -> tuple[str, list[str]]:
    """A text with a sum, and with words for its H_k and F_k unless it has some; and what the answer says of that."""
    if not ("∑" in source or ("um" in source and re.search(r"\\sum|\b[Ss]um\b|Sum_", source))):
        return source, []
    used = [x for x in _CUSTOMARY if re.search(rf"(?<![A-Za-z]){x}[_(]", source)]
    used = [x for x in used if not re.search(rf"(?:^|[,;.:]|\b(?:where|with|and|[Ll]et))[\s$}}]*{x}{_DEFINED}", source)]
    words = "".join(f", where {x}(m) is the {_CUSTOMARY[x]} number" for x in used)
    return source.rstrip(". ") + words if used else source, [
        f"{x} is read as the {_CUSTOMARY[x]} numbers" for x in used
    ]


def is_bare(op: Any) -> bool:
    """Whether it is an expression without a left side or a heading."""
    if isinstance(op, str):
        return len(_members(f"={op}")[0]) == 2 and ":" not in op
    is_expression = is_sympy(op) and getattr(op, "is_commutative", False) and not op.is_Relational
    return bool(is_expression and not has_functions(op))


def sides_of(identity: Any) -> tuple[Any, Any]:
    """What follows the equation, such as a range or an abbreviation, holds for both sides. So does a name before it.

    >>> sides_of("a(n) = Sum_{k=0..n} k = n*(n+1)/2 for n >= 0")
    ('a(n) = Sum_{k=0..n} k for n >= 0', 'a(n) = n*(n+1)/2 for n >= 0')
    """
    if is_sympy(identity) and getattr(identity, "is_Equality", False):
        return identity.lhs, identity.rhs
    members, rest, is_latex = list[str](), "", False
    if isinstance(identity, str):
        if wrapped := _WRAPPED.fullmatch(identity):
            inside = next(group for group in wrapped.groups() if group is not None)
            identity, is_latex = f"{inside} {wrapped[4].replace('$', '')}", True
        lead = cast(re.Match[str], _LEAD.match(identity))
        members, rest = _members(identity[lead.end() :])
        rest = f"for{lead[1][3:]} {rest}".strip() if lead[1] else rest
    name = f"{members.pop(0).strip()} = " if members and _NAME.fullmatch(members[0]) else ""
    if len(members) != 2 or not all(member.strip() for member in members):
        raise InputError("give two sides, or one identity L = R")
    left, right = (f"{name}{member.strip()} {rest}".strip() for member in members)
    return (f"${left}$", f"${right}$") if is_latex else (left, right)


def in_same_letters(first: Any, second: Any, is_identity: bool = False) -> tuple[Any, Any]:
    """The sides, with a heading for an expression that has no n. Alone, it might be read in another variable.

    >>> in_same_letters("Sum_{k=1..m} k", "m*(m+1)/2")
    ('a(m) = Sum_{k=1..m} k', 'a(m) = m*(m+1)/2')
    """
    one, other = _without_index(first), _without_index(second)
    if one is None or other is None:
        return _beside(first, one, second), _beside(second, other, first)
    both = ex.call("Tuple", one, other)
    letters = ex.free_names(both)
    in_limits, counting, _ = integer_letters(both)
    if "x" in letters and not in_limits and not (is_identity and counting - {"x"}):
        return _as_series(first, one, is_identity), _as_series(second, other, is_identity)
    index = min(letters, key=lambda name: (name not in in_limits, name not in "mkNjir", name), default="n")
    return _headed(first, index), _headed(second, index)


def special_values(identity: Any) -> tuple[Explicit, Explicit] | None:
    """The sides of an identity between special functions that holds no n, with every letter as a parameter."""
    one, other = map(_without_index, sides_of(identity))
    if one is None or other is None or (ex.heads(one) | ex.heads(other)).isdisjoint(having("special")):
        return None
    return Explicit(one), Explicit(other)


def with_index(op: Any, index: Any, offset: int) -> Any:
    """A bare expression as a formula in this letter. Any other input must have that index already."""
    if not re.fullmatch(r"[^\W\d_]\w{0,20}", name := str(index)):
        raise InputError(f"the index must be a letter, not {name[:30]!r}")
    if is_bare(op):
        return _headed(op, name)
    if (own := read_source(op, offset).index.args[0]) != name:
        raise InputError(f"the input names its index, {own}; only a bare expression can be given another")
    return op


def _beside(side: Any, formula: Expr | None, other: Any) -> Any:
    """An expression in the other side's parameters is a constant sequence."""
    if formula is None:
        return side
    letters, source = ex.free_names(formula), read_source(other)
    parts = [value for value in vars(source).values() if isinstance(value, Expr)]
    parts += [*source.coefficients.values()] if isinstance(source, Equation) else []
    parts += [value for *_, value in source.values] if isinstance(source, Relations) else source.initial.values()
    known = ex.free_names(ex.call("Tuple", *parts)) - ({"x"} if isinstance(source, Generating | Implicit) else set())
    return _headed(side, "n") if letters <= known or "x" in letters & known else side


def _as_series(side: Any, formula: Expr, is_identity: bool) -> Any:
    """A constant is a constant sequence, but in an identity between functions of x it is such a function."""
    if "x" in ex.free_names(formula):
        return _headed(side, "x", True)
    return Explicit(ex.mul(formula, ex.power(ex.ZERO, INDEX)) if is_identity else formula)


def _without_index(side: Any) -> Expr | None:
    """The formula, if the side is a bare expression and does not hold n."""
    if isinstance(side, str):
        members, rest = _members(f"={side.replace('$', '')}")
        readings = [side, members[1]] if len(members) == 2 and not re.search(r"\bn\b", members[1] + rest) else []
    else:
        readings = [side] if is_bare(side) else []
    for reading in readings:
        with suppress(InputError):
            if isinstance(source := read_source(_headed(reading, "n")), Explicit):
                return None if "n" in ex.free_names(source.formula) else source.formula
    return None


def _headed(side: Any, variable: str, is_series: bool = False) -> Any:
    name = next(name for name in "auvwbcfgh" if not re.search(rf"\b{name}\b", f"{side} {variable}") or name == "h")
    if isinstance(side, str):
        return f"G.f.: {side}" if is_series else f"{name}({variable}) = {side}"
    import sympy

    symbol = next((s for s in side.free_symbols if s.name == variable), sympy.Symbol(variable))
    return sympy.Eq(sympy.Function("A" if is_series else name)(symbol), side, evaluate=False)


def _members(text: str) -> tuple[list[str], str]:
    """The parts between the signs of equality that stand outside all brackets, and the words after the last."""
    members, depth, start = list[str](), 0, 0
    for sign in _SIGNS.finditer(text):
        if sign[0] in "([{)]}":
            depth += 1 if sign[0] in "([{" else -1
        elif not depth and sign[0] in ("=", "=="):
            members, start = [*members, text[start : sign.start()]], sign.end()
        elif not depth and members and sign[0] not in ("\\,", "\\;"):
            return [*members, text[start : sign.start()]], text[sign.start() :]
    return [*members, text[start:]], ""
