"""Gaussian elimination over any field whose elements overload the arithmetic operators."""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra.interface import AnyNumber, AnyPoly
from solver.algebra.work import spend


def identity(size: int, one: AnyNumber) -> list[list[AnyNumber]]:
    zero = one - one
    return [[one if i == j else zero for j in range(size)] for i in range(size)]


def _monomials(entry: object) -> int:
    """Of an entry that is rational in parameters, since those swell. The other fields count their own work."""
    return getattr(entry, "monomials", 0)


def echelon(rows: Sequence[Sequence[AnyNumber]], width: int) -> tuple[list[list[AnyNumber]], list[int]]:
    """The nonzero rows of the reduced row echelon form, and their pivot columns."""
    rest = [list(row) for row in rows]
    done: list[list[AnyNumber]] = []
    pivots: list[int] = []
    for column in range(width):
        found = next((i for i, row in enumerate(rest) if row[column]), None)
        if found is None:
            continue
        pivot = rest.pop(found)
        inverse = 1 / pivot[column]
        pivot = [entry * inverse if entry else entry for entry in pivot]
        support = [j for j in range(column, len(pivot)) if pivot[j]]
        monomials = sum(_monomials(pivot[j]) for j in support)
        for row in (*done, *rest):
            if factor := row[column]:
                spend(monomials and monomials * _monomials(factor) // 4)
                for j in support:
                    row[j] = row[j] - factor * pivot[j]
        done.append(pivot)
        pivots.append(column)
    return done, pivots


def nullspace(
    rows: Sequence[Sequence[AnyNumber]], width: int, zero: AnyNumber, one: AnyNumber
) -> list[list[AnyNumber]]:
    """A basis of the kernel, one vector for each free column."""
    (reduced, pivots), basis = echelon(rows, width), []
    for free in sorted(set(range(width)) - set(pivots)):
        vector = [zero] * width
        vector[free] = one
        for row, pivot in zip(reduced, pivots, strict=True):
            vector[pivot] = -row[free]
        basis.append(vector)
    return basis


def determinant(rows: Sequence[Sequence[AnyPoly]]) -> AnyPoly:
    """The determinant of a square matrix of polynomials, by Bareiss's exact divisions."""
    matrix = [list(row) for row in rows]
    sign, previous = 1, None
    for k in range(len(matrix) - 1):
        found = next((i for i in range(k, len(matrix)) if matrix[i][k]), None)
        if found is None:
            return matrix[k][k]
        if found != k:
            matrix[k], matrix[found], sign = matrix[found], matrix[k], -sign
        for row in matrix[k + 1 :]:
            for j in range(k + 1, len(matrix)):
                entry = row[j] * matrix[k][k] - row[k] * matrix[k][j]
                row[j] = entry if previous is None else entry // previous
        previous = matrix[k][k]
    return matrix[-1][-1] * sign
