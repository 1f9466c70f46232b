"""Gquo: the quotient of the two generalized exponents of an operator of order 2 (Cha, 3.2.15).

A term transformation keeps it; a gauge transformation changes only the coefficient of t, by a
multiple of 1/r.
"""

from __future__ import annotations

from solver.algebra import Element, Extension, Field, Rational, subfields
from solver.operators import Ore
from solver.operators.local.exponents import generalized_exponents
from solver.operators.ring import remembered
from solver.records import record


@record(frozen=True)
class Gquo:
    """constant t^valuation (1 + half t^(1/2) + power t), with valuation >= 0."""

    field: Field
    constant: Element
    valuation: int
    half: Element
    power: Element

    def inverse(self) -> Gquo:
        return Gquo(self.field, 1 / self.constant, -self.valuation, -self.half, self.half**2 - self.power)

    def elements(self) -> list[Gquo]:
        """The set Gquo: with valuation 0, neither exponent comes first."""
        return [self] if self.valuation or self.inverse() == self else [self, self.inverse()]


@remembered
def gquo(operator: Ore) -> Gquo:
    """One element of Gquo."""
    exponents = sorted(generalized_exponents(operator), key=lambda e: -e.valuation)
    first, last = exponents[0], exponents[-1]
    field = first.field
    top, bottom = ([field(v) for v in (e.constant, e.middle[0][1] if e.middle else 0, e.power)] for e in (first, last))
    if subfields.degree(field, operator.field) == 2:
        assert isinstance(field, Extension)
        bottom = [field.conjugate(v) for v in top]
    half = top[1] - bottom[1]
    valuation: Rational = first.valuation - last.valuation
    power = top[2] - bottom[2] - half * bottom[1]
    return Gquo(field, top[0] / bottom[0], int(valuation.p), half, power)
