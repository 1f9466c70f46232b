"""Expressions as text that ``sympy.sympify`` reads, and `parsing.printed` too."""

from __future__ import annotations

import keyword
from functools import lru_cache
from itertools import repeat

from solver.algebra import Rational
from solver.formulas.expr import (
    EULER,
    HALF,
    MINUS_ONE,
    ONE,
    UNDEFINED,
    Expr,
    add,
    factors,
    free_names,
    mul,
    neg,
    number,
    power,
)
from solver.formulas.vocabulary import ARITIES, STRUCTURES

# Names that sympify would take for one of its own objects.
_TAKEN = frozenset(
    {"E", "I", "N", "O", "Q", "S", "Ci", "Ei", "Eq", "Ge", "Gt", "Id", "Le", "Li", "Lt", "Ne", "Or", "Si"}
)
_OURS = frozenset({*ARITIES, *STRUCTURES, "Symbol", "Function"})
_PLAIN_WORDS = frozenset(
    "alpha delta epsilon eta theta iota kappa mu nu xi rho sigma tau phi chi psi omega".split(),  # noqa: SIM905
)


_SHORT = 1 << 10_000  # Python refuses to print far longer integers


def text(e: Expr) -> str:
    """The expression in SymPy's syntax."""
    if e.head == "Number":
        p, q = e.args
        return str(p) if q == 1 and abs(p) < _SHORT else str(Rational(p, q))
    return _name(e.args[0]) if e.head == "Symbol" else _compound(e)


@lru_cache(maxsize=256)  # candidate forms of a formula share most of their parts
def _compound(e: Expr) -> str:
    head = e.head
    if head == "Add":
        return _sum(e.args)
    if head == "Mul":
        return _product(e.args)
    if head == "Pow":
        return _product((e,)) if is_negative(e.args[1]) else _power(*e.args)
    if head in ("Constant", "Decimal"):
        return str(e.args[0])
    inside = ", ".join(map(text, e.args))
    if head == "Tuple":
        return f"({inside},)" if len(e.args) == 1 else f"({inside})"
    if head == "RootSum" and len(free_names(e.args[0])) > 1:  # SymPy must be told which symbol is the variable
        inside += f", {text(e.args[1].args[0])}"
    if head.startswith(UNDEFINED) and ((head := head[1:]) in _TAKEN or head in _OURS or not head.isidentifier()):
        head = f"Function({_quoted(head)})"
    return f"{head}({inside})"


def length(e: Expr) -> int:
    """The measure by which candidate forms of a formula are compared."""
    return len(text(e))


def is_negative(e: Expr) -> bool:
    """Whether the expression is written with a leading minus sign."""
    if e.head == "Mul":
        e = e.args[0]
    return e.head == "Number" and e.args[0] < 0


def split_fraction(e: Expr) -> tuple[bool, list[Expr], list[Expr]]:
    """The sign of a product, and the factors above and below the bar."""
    above, below, negative = [], [], False
    for part in factors(e):
        if part.head == "Number":
            p, q = part.args
            negative ^= p < 0
            above += [number(abs(p))] if abs(p) != 1 else []
            below += [number(q)] if q != 1 else []
        elif part.head == "Pow" and is_negative(part.args[1]):
            below.append(power(part.args[0], neg(part.args[1])))
        else:
            above.append(part)
    return negative, above or [ONE], below


@lru_cache(maxsize=64)
def _name(name: str) -> str:
    safe = (len(name) == 1 or name[-1] == "_" or name[1:].lstrip("_").isdigit() or name in _PLAIN_WORDS) and (
        name not in _TAKEN and name != "E1" and name.isidentifier() and not keyword.iskeyword(name)
    )
    return name if safe else f"Symbol({_quoted(name)})"


def _quoted(name: str) -> str:
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def _sum(terms: tuple[Expr, ...]) -> str:
    if len(terms) == 2 and is_negative(terms[0]) and not is_negative(terms[1]):
        terms = terms[::-1]  # 1 - n reads better than -n + 1
    whole = ""
    for term in terms:
        part = _product(term.args) if term.head == "Mul" else f"({text(term)})" if term.head == "Add" else text(term)
        whole += part if not whole else f" - {part[1:]}" if part[0] == "-" else f" + {part}"
    return whole


def _product(parts: tuple[Expr, ...]) -> str:
    """As `split_fraction` divides it."""
    above: list[str] = []
    below: list[str] = []
    negative = False
    for part in parts:
        if (head := part.head) == "Number":
            p, q = part.args
            if p < 0:
                p, negative = -p, not negative
            if p != 1:
                above.append(str(p if p < _SHORT else Rational(p)))
            if q != 1:
                below.append(str(q if q < _SHORT else Rational(q)))
        elif head == "Symbol":
            above.append(_name(part.args[0]))
        elif head == "Pow" and is_negative(exponent := part.args[1]):
            part = part.args[0] if exponent == MINUS_ONE else power(part.args[0], neg(exponent))
            below.append(f"({_compound(part)})" if part.head in ("Add", "Mul") else text(part))
        else:
            above.append(f"({_compound(part)})" if head in ("Add", "Mul") else _compound(part))
    top = "*".join(above) or "1"
    if below:
        top += f"/({'*'.join(below)})" if len(below) > 1 else f"/{below[0]}"
    return f"-{top}" if negative else top


def _power(base: Expr, exponent: Expr) -> str:
    if exponent == HALF:
        return f"sqrt({text(base)})"
    if base == EULER:
        return f"exp({text(exponent)})"
    return f"{_operand(base)}**{_operand(exponent)}"


def _operand(e: Expr) -> str:
    bare = e.args[0] >= 0 and e.args[1] == 1 if e.head == "Number" else e.head not in ("Add", "Mul", "Pow")
    bare = bare or (e.head == "Pow" and (e.args[1] == HALF or (e.args[0] == EULER and not is_negative(e.args[1]))))
    return text(e) if bare else f"({text(e)})"


def shortest(*candidates: Expr | None) -> Expr:
    """The first of the shortest candidates."""
    first, *others = filter(None, candidates)
    return first if others.count(first) == len(others) else min(first, *others, key=length)


def distributed(e: Expr) -> Expr:
    """A number times a sum, multiplied out; anything else as it is."""
    if e.head != "Mul" or len(e.args) != 2 or e.args[0].head != "Number" or e.args[1].head != "Add":
        return e
    return Expr("Add", tuple(map(mul, repeat(e.args[0]), e.args[1].args)))


def expanded(e: Expr) -> Expr:
    """A linear expression with its numbers multiplied in."""
    e = distributed(e)
    return add(*map(expanded, e.args)) if e.head == "Add" else e
