"""Linear relations over K(x), by elimination without fractions on sparse rows of polynomials.

A row has coordinates, whose keys are tuples, and tags, whose keys are integers. Only coordinates are eliminated, so
the tags of a row without coordinates record a relation. Each row is kept free of common factors.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from solver import limits
from solver.algebra.fields.field import Field, Poly
from solver.errors import LimitError

Row = dict[Hashable, Poly]


def common_divisor(field: Field, polys: Sequence[Poly]) -> Poly:
    """The monic greatest common divisor of polynomials that are not all zero."""
    first, *others = sorted((p for p in polys if p), key=lambda p: p.degree())
    for p in others:
        if first.degree() == 0:
            break
        first = field.gcd(first, p)
    return first / first.leading_coefficient()


def common_multiple(field: Field, polys: Sequence[Poly]) -> Poly:
    result = field.unit
    for p in polys:
        if p.degree() > 0 and p != result:
            result = result * (p // field.gcd(result, p))
    return result


def _primitive(field: Field, row: Row) -> Row:
    polys = list(row.values())
    common = common_divisor(field, polys) * polys[0].leading_coefficient()
    return {key: p // common for key, p in row.items()}


class Echelon:
    """Rows that are independent, each free of the pivots of those before it."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.rows: list[tuple[Hashable, Row]] = []

    def reduced(self, given: Row) -> Row:
        """A multiple of the row, less the combination of the others that clears their pivots."""
        row = {key: p for key, p in given.items() if p}
        for pivot, other in self.rows:
            if pivot in row:
                common = self.field.gcd(row[pivot], other[pivot])
                a, b = other[pivot] // common, row.pop(pivot) // common
                row = {key: p * a for key, p in row.items()}
                for key, p in other.items():
                    if key != pivot:
                        row[key] = row[key] - p * b if key in row else -p * b
                row = _primitive(self.field, {key: p for key, p in row.items() if p})
        if max(p.degree() for p in row.values()) > 2 * limits.DEGREE:
            raise LimitError(f"an equation for a generating function grows past degree {2 * limits.DEGREE}")
        return row

    def extend(self, row: Row) -> bool:
        """Take in a reduced row, if it has a coordinate left."""
        keys = [key for key in row if not isinstance(key, int)]
        if keys:
            self.rows.append((min(keys, key=lambda key: row[key].degree()), row))
        return bool(keys)

    def tags(self, row: Row, count: int) -> list[Poly]:
        """The tags 0, ..., count - 1."""
        zero = self.field.poly([])
        return [row.get(i, zero) for i in range(count)]
