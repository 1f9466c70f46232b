"""Linear congruences modulo 1, with rational coefficients and right sides in any field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm

from solver.algebra import Element, Field, Rational


def solve_congruences(
    field: Field, equations: Sequence[tuple[Sequence[Rational], Element]], count: int
) -> Iterator[list[Element]]:
    """The vectors p, modulo 1, with row . p - value a whole number for each equation.

    An unknown that the equations leave free is taken to be zero.
    """
    scale = lcm(*(int(c.q) for row, _ in equations for c in row))
    rows = [([int((c * scale).p) for c in row], field(value)) for row, value in equations]
    pivots = []
    for column in range(count):
        while len(active := sorted((r for r in rows if r[0][column]), key=lambda r: abs(r[0][column]))) > 1:
            (top, value), rows = active[0], [r for r in rows if not r[0][column]]
            for row, other in active[1:]:
                k = row[column] // top[column]
                rows.append(([a - k * b for a, b in zip(row, top, strict=True)], other - value * k))
            rows.append(active[0])
        pivots.append(active[0] if active else None)
        rows = [r for r in rows if not r[0][column]]
    if any(field.integer(value) is None for _, value in rows):
        return
    partial: list[list[Element]] = [[]]
    for column in reversed(range(count)):
        pivot = pivots[column]
        if pivot is None:
            partial = [[field.zero, *known] for known in partial]
            continue
        row, value = pivot
        partial = [
            [
                (value + k - sum((v * c for c, v in zip(row[column + 1 :], known, strict=True)), field.zero))
                / row[column],
                *known,
            ]
            for known in partial
            for k in range(abs(row[column]))
        ]
    for solution in partial:
        yield [v * scale - field.rational_part(v * scale).floor() for v in solution]
