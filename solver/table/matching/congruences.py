"""Linear congruences modulo 1, with rational coefficients and right sides in any field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm

from solver.algebra import Element, Field, Rational

_Row = tuple[list[int], list[tuple[int, int]]]  # coefficients, and how much of each given equation is in it


class Congruences:
    """The left sides of a system, in triangular form, so that each choice of right sides costs little."""

    def __init__(self, sides: Sequence[Sequence[Rational]], count: int) -> None:
        self._scale = lcm(*(int(c.q) for side in sides for c in side))
        rows = [
            [*(int((c * self._scale).p) for c in side), *(int(i == j) for j in range(len(sides)))]
            for i, side in enumerate(sides)
        ]
        pivots = []
        for column in range(count):
            while len(active := sorted((row for row in rows if row[column]), key=lambda row: abs(row[column]))) > 1:
                top, rows = active[0], [row for row in rows if not row[column]]
                rows += [
                    [a - row[column] // top[column] * b for a, b in zip(row, top, strict=True)] for row in active[1:]
                ]
                rows.append(top)
            pivots.append(active[0] if active else None)
            rows = [row for row in rows if not row[column]]

        def split(row: list[int]) -> _Row:
            return row[:count], [(i, weight) for i, weight in enumerate(row[count:]) if weight]

        self._pivots = [None if row is None else split(row) for row in pivots]
        self._relations = [split(row)[1] for row in rows]

    def solve(self, field: Field, values: Sequence[Element]) -> Iterator[list[Element]]:
        """The vectors p, modulo 1, with side . p - value a whole number for each equation.

        An unknown that the equations leave free is taken to be zero.
        """
        zero = field.zero

        def combined(weights: list[tuple[int, int]]) -> Element:
            return sum([values[i] * weight for i, weight in weights], zero)

        if any(field.integer(combined(weights)) is None for weights in self._relations):
            return
        partial: list[list[Element]] = [[]]
        for column, pivot in reversed(list(enumerate(self._pivots))):
            if pivot is None:
                partial = [[zero, *known] for known in partial]
                continue
            (lead, *rest), value = pivot[0][column:], combined(pivot[1])
            partial = [
                [(left + k) / lead, *known]
                for known in partial
                for left in [value - sum([v * c for c, v in zip(rest, known, strict=True) if c], zero)]
                for k in range(abs(lead))
            ]
        for solution in partial:
            yield [modulo_one(field, v * self._scale) for v in solution]


def modulo_one(field: Field, value: Element) -> Element:
    return value - field.rational_part(value).floor()
