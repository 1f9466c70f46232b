"""A short way through text that a program wrote: expanded polynomials in n times a(n + k), adding up to zero.

It gives what the parser gives, several times as fast, and leaves all other text to it.
"""

from __future__ import annotations

import re
from functools import cache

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


def read_expanded(source: str) -> Equation | None:
    """The equation, if the text has that form and no shift twice."""
    coefficients, place = dict[int, Expr](), 0
    while len(source) <= _LONGEST and (term := _TERM.match(source, place)):
        sign, bracketed, bare, direction, steps = term.groups()
        coefficient, shift = _polynomial(bracketed or bare or "1"), int(direction + steps) if steps else 0
        if shift in coefficients or coefficient == ex.ZERO or (place and not sign):
            return None
        coefficients[shift], place = ex.neg(coefficient) if sign == "-" else coefficient, term.end()
    end = _END.fullmatch(source, place) if coefficients else None
    return end and Equation(coefficients, start=None if end[1] is None else int(end[1]))


def _polynomial(source: str) -> Expr:
    if source.removeprefix("-").isdigit():
        return ex.number(int(source))
    monomials = []
    for sign, digits, power in _PARTS.findall(source):
        number = ex.number(int(sign + (digits or "1")))
        monomials.append(ex.mul(number, _power(power)) if power else number)
    return ex.add(*monomials) if len(monomials) > 1 else monomials[0]


@cache
def _power(source: str) -> Expr:
    """There are 199 of them."""
    return ex.power(INDEX, int(source.lstrip("n*^") or 1))
