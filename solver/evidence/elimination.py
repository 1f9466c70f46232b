"""Linear relations between elements of the checker's ring, with weights that are free of one index, or of its qᵛ.

A row is a single polynomial. That variable x carries the column in its exponent, and its lowest powers note which rows
were combined. So a step of the elimination is a few calls of FLINT, and no fraction arises.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from math import isqrt
from typing import Any, cast

from solver.check.field import ONE, Ratio, RatioField, Value, places
from solver.check.ring import Monomial, Ring


def denominator(field: RatioField, ratios: Iterable[Value]) -> Any:
    common = field.one
    for c in ratios:
        if type(c) is Ratio and not c.den.is_one():
            common *= c.den / c.den.gcd(common)
    return common


def primitive(field: RatioField, weights: list[Value]) -> list[Value]:
    """Their multiples that are coprime polynomials, the last one monic."""
    scale = field.polynomial(denominator(field, weights))
    polynomials = [field.parts(w * scale)[0] for w in weights]
    common = reduce(lambda p, q: p.gcd(q), polynomials, field.one * 0)
    unit = field.inverse(field.polynomial(common * polynomials[-1].leading_coefficient()))
    return [field.polynomial(p) * unit for p in polynomials]


def factored(ring: Ring, p: Any) -> tuple[Any, Sequence[tuple[Any, int]]]:
    """The same denominators are asked for again and again."""
    if (key := ("factors", str(p))) not in ring.known:
        ring.known[key] = p.factor()
    return cast(tuple[Any, Sequence[tuple[Any, int]]], ring.known[key])


class Echelon:
    """It has room for so many rows, and for so many monomials. The powers of an ``other`` variable count as such."""

    def __init__(self, ring: Ring, place: int, rows: int, monomials: int, other: int | None = None) -> None:
        self.ring, self.field, self.place, self.rows, self.width = ring, ring.field, place, rows, monomials
        self.x, self._other = self.field.variables[self.place], other
        self._in_relations = set[int]().union(*map(places, self.field.relations.values()))
        self._columns: dict[tuple[Monomial, int], int] = {}
        self._contents: dict[int, Value] = {}  # the factors that were taken out of the rows
        self._pivots: dict[int, tuple[Any, Any]] = {}
        self._stretch = [monomials if place == self.place else 1 for place in range(len(self.field.variables))]

    def row(self, element: Value, scale: Any) -> Any:
        """That of an element times a multiple of its denominator."""
        row = self.field.one * 0
        for m, c in self.ring.terms(element):
            num, den = self.field.parts(c)
            whole = num * (scale / den)
            for i, part in enumerate([whole] if self._other is None else self.field.coefficients(whole, self._other)):
                column = self._columns.setdefault((m, i), len(self._columns))
                assert column < self.width
                row += part.inflate(self._stretch) * self.x ** (self.rows + column)
        return row

    def stretched(self, p: Any) -> Any:
        """The factor by which a row is multiplied, if its element is by a polynomial."""
        return p.inflate(self._stretch)

    def at_point(self, row: Any) -> Any:
        """With numbers for the outer indices and the parameters. Rows that are dependent stay so."""
        field = self.field
        free = {*range(field.room, len(field.variables)), *field.powers, *(field.parameters - self._in_relations)}
        return row.subs({place: 1009 + 34 * place + place**4 // 7 for place in free & places(row) - {self.place}})

    def degree(self, row: Any) -> int:
        """That of its element in the variable."""
        return (int(row.degrees()[self.place]) - self.rows) // self.width

    def enter(self, row: Any, number: int, weight: Any = 1) -> dict[int, Value] | None:
        """If the row depends on those before it: for each number, its weight in a combination that is zero."""
        if len(row) > 1 and not (content := row.gcd(row // self.x ** int(row.degrees()[self.place]))).is_constant():
            row, self._contents[number] = row / content, self.field.polynomial(content)
        row += self.x**number * weight
        while (top := int(row.degrees()[self.place])) >= self.rows:
            lead = row // self.x**top
            share = isqrt(len(lead)) if self.field.powers else min(len(lead), 64)  # a sparse gcd is about linear
            self.field.spend(len(row) * (4 + share // 8) * (1 + row.leading_coefficient().height_bits() // 500))
            if not (content := row.gcd(lead)).is_one():
                row, lead = row / content, lead / content
            if top not in self._pivots:
                self._pivots[top] = row, lead
                return None
            pivot, other = self._pivots[top]
            common = lead.gcd(other)
            self.field.spend(50 + 4 * len(row) + (len(row) * len(other) + len(pivot) * len(lead)) // 20)
            row = self.field.reduced(row * (other / common) - pivot * (lead / common))
        weights = {}
        while not row.is_zero():
            top = int(row.degrees()[self.place])
            lead, row = divmod(row, self.x**top)
            weights[top] = self.field.polynomial(lead) * self.field.inverse(self._contents.get(top, ONE))
        return weights if number in weights else None
