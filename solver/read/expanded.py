"""A short way through text that a program wrote: expanded polynomials in n times a(n + k), adding up to zero.

It gives what the parser gives, several times as fast, and leaves all other text to it.
"""

from __future__ import annotations

import re
from itertools import repeat

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.writer import INDEX
from solver.recurrences.equation import Equation

_LONGEST = 5_000  # with the lengths of the numbers below, this keeps the text within every limit
_POWER = r"n(?:(?:\^|\*\*)[1-9][0-9]?)?"
_MONOMIAL = rf"(?:[0-9]{{1,200}}(?:\*{_POWER})?|{_POWER})"
_POLYNOMIAL = rf"-?{_MONOMIAL}(?>(?: ?[+-] ?{_MONOMIAL})*)"
_TERM = re.compile(rf" ?([+-]?) ?(?:(?:\(({_POLYNOMIAL})\)|({_MONOMIAL}))\*)?a\(n(?: ?([+-]) ?([0-9]{{1,2}}))?\)")
_END = re.compile(r" ?= ?0(?: for n >= (-?[0-9]{1,4}))?")
_PARTS = re.compile(r" ?([+-]?) ?(?=[0-9n])([0-9]*)\*?(n[*^0-9]*)?")
_DEGREES = {"": 0, "n": 1} | {f"n{sign}{i}": i for sign in ("^", "**") for i in range(1, 100)}


def read_expanded(source: str) -> Equation | None:
    """The equation, if the text has that form, with no zero in it and no shift or power twice."""
    coefficients: dict[int, Expr] = {}
    polynomials: dict[int, list[int]] = {}
    place = 0
    while len(source) <= _LONGEST and (term := _TERM.match(source, place)):
        sign, bracketed, bare, direction, steps = term.groups()
        read, shift = _polynomial(bracketed or bare or "1"), int(direction + steps) if steps else 0
        if shift in coefficients or read is None or (place and not sign):
            return None
        e, listed = read
        coefficients[shift], polynomials[shift] = (ex.neg(e), [-c for c in listed]) if sign == "-" else read
        place = term.end()
    end = _END.fullmatch(source, place) if coefficients else None
    return end and Equation.over_integers(coefficients, polynomials, None if end[1] is None else int(end[1]))


def _polynomial(source: str) -> tuple[Expr, list[int]] | None:
    """As it is written, and by its coefficients."""
    if source.removeprefix("-").isdigit():
        return (ex.number(c), [c]) if (c := int(source)) else None
    parts = _PARTS.findall(source)
    terms = {_DEGREES[power]: int(sign + (digits or "1")) for sign, digits, power in parts}
    if len(terms) < len(parts) or 0 in terms.values():
        return None
    written = ex.monomials(zip(terms, ex.integers(terms.values()), strict=True), INDEX)
    return written, [*map(terms.get, range(max(terms) + 1), repeat(0))]
