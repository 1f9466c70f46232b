"""Row vectors and small matrices over K(x). A module is given by the matrix A with τ v = v(x + 1) A."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solver.algebra import Field, Fraction, Poly
from solver.algebra.fraction import coprime_polys
from solver.algebra.linear import echelon
from solver.operators import Ore

Vector = list[Fraction]
Matrix = list[Vector]


def identity(field: Field, size: int) -> Matrix:
    return [[Fraction.constant(field, int(i == j)) for j in range(size)] for i in range(size)]


def companion(operator: Ore) -> Matrix:
    """The shift on the basis 1, τ, τ², ... of an operator's module."""
    *lower, lead = operator.coefficients
    return [*identity(operator.field, operator.order)[1:], [-c / lead for c in lower]]


def dot(v: Sequence[Fraction], w: Iterable[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(v, w, strict=True) if a and b), Fraction.constant(v[0].field, 0))


def transposed(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def product(first: Matrix, *others: Matrix) -> Matrix:
    for other in others:
        columns = transposed(other)
        first = [[dot(row, column) for column in columns] for row in first]
    return first


def inverse(matrix: Matrix) -> Matrix:
    units = identity(matrix[0][0].field, len(matrix))
    rows, _ = echelon([row + unit for row, unit in zip(matrix, units, strict=True)], len(matrix))
    return [row[len(matrix) :] for row in rows]


def shifted(matrix: Matrix) -> Matrix:
    return [[entry.shift(1) for entry in row] for row in matrix]


def over(field: Field, matrix: Matrix) -> Matrix:
    return [[entry.over(field) for entry in row] for row in matrix]


def cleared(matrix: Matrix) -> list[list[Poly]]:
    """The multiple of a nonzero matrix whose entries are coprime polynomials."""
    polys, width = coprime_polys(matrix[0][0].field, (entry for row in matrix for entry in row)), len(matrix[0])
    return [polys[i : i + width] for i in range(0, len(polys), width)]


def primitive(vector: Vector) -> Vector:
    return [Fraction(vector[0].field, p) for p in cleared([vector])[0]]
