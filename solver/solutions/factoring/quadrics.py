"""The points over K at which homogeneous quadrics vanish.

Evaluation at a point is a functional on the forms of degree t that kills the quadrics' multiples. If no
such functional also kills the multiples of a linear form h, the points are finitely many, and their
coordinates over h are eigenvalues. Otherwise the points are looked for on a conic, or in a hyperplane.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import comb
from random import Random

from solver.algebra import QQ, Element, Field, Poly
from solver.algebra.linear import determinant, echelon, identity
from solver.budgets.operators import QUADRIC_DEGREE, QUADRIC_MONOMIALS
from solver.records import record
from solver.solutions.factoring.conics import conic_point

Quadric = dict[tuple[int, ...], Element]  # the coefficient of x_i x_j, for i <= j
ConstantMatrix = list[list[Element]]


@record(frozen=True)
class Points:
    """Some of the points, and whether those are all."""

    found: list[list[Element]]
    complete: bool


def rational_points(field: Field, quadrics: Sequence[Quadric], size: int) -> Points:
    """Projective points with so many coordinates. Among infinitely many, those that end in zeros are preferred."""
    monomials = list(combinations_with_replacement(range(size), 2))
    rows, _ = echelon([[q.get(m, field.zero) for m in monomials] for q in quadrics], len(monomials))
    if not rows:
        return Points(identity(size, field.one), size < 2)
    quadrics = [{m: c for m, c in zip(monomials, row, strict=True) if c} for row in rows]
    for degree in range(2, QUADRIC_DEGREE + 1):
        if len(rows) >= size - 1 and (degree == 2 or comb(size + degree - 1, degree) <= QUADRIC_MONOMIALS):
            matrices = _multiplications(field, quadrics, size, degree)
            if matrices is not None:
                points = _eigenvalues(field, matrices, [])
                return Points([p for p in points if any(p) and not any(_value(q, p) for q in quadrics)], True)
    found = [[*point, field.zero] for point in rational_points(field, quadrics, size - 1).found]
    if not found and size == 3 and len(rows) == 1 and field == QQ:
        point = conic_point({key: QQ(c) for key, c in quadrics[0].items()})
        return Points([], True) if point is None else Points([[*point]], False)
    return Points(found, False)


def characteristic(field: Field, matrix: ConstantMatrix) -> Poly:
    """The characteristic polynomial."""
    if not matrix:
        return field.poly([1])
    return determinant([[field.poly([-c, int(i == j)]) for j, c in enumerate(row)] for i, row in enumerate(matrix)])


def _value(quadric: Quadric, point: Sequence[Element]) -> Element:
    return sum((c * point[i] * point[j] for (i, j), c in quadric.items()), QQ.zero)


def _multiplications(field: Field, quadrics: Sequence[Quadric], size: int, degree: int) -> list[ConstantMatrix] | None:
    """Matrices with a common eigenvector for each point, its coordinates being the eigenvalues; None if unsure."""
    index = {m: i for i, m in enumerate(combinations_with_replacement(range(size), degree))}
    rows = []
    for cofactor in combinations_with_replacement(range(size), degree - 2):
        for quadric in quadrics:
            rows.append([field.zero] * len(index))
            for m, c in quadric.items():
                rows[-1][index[tuple(sorted(m + cofactor))]] = c
    functionals = field.nullspace(rows, len(index))
    count, random = len(functionals), Random(degree)
    form, rows = [random.randint(1, 1000) for _ in range(size)], []
    for m in combinations_with_replacement(range(size), degree - 1):
        blocks = [[f[index[tuple(sorted((*m, i)))]] for f in functionals] for i in range(size)]
        by_form = [
            sum((c * w for c, w in zip(column, form, strict=True)), field.zero) for column in zip(*blocks, strict=True)
        ]
        rows.append([*by_form, *(c for block in blocks for c in block)])
    if count and field.nullspace([row[:count] for row in rows], count):
        return None
    solved, _ = echelon(rows, count)
    return [[row[count * i : count * (i + 1)] for row in solved] for i in range(1, size + 1)]


def _eigenvalues(
    field: Field, matrices: Sequence[ConstantMatrix], conditions: ConstantMatrix
) -> Iterator[list[Element]]:
    """The eigenvalues in K of each common eigenvector that satisfies the linear conditions."""
    if not matrices:
        yield []
        return
    for factor, _ in field.factor(characteristic(field, matrices[0])):
        if factor.degree() == 1:
            rows = [[c + factor[0] * int(i == j) for j, c in enumerate(row)] for i, row in enumerate(matrices[0])]
            if field.nullspace(conditions + rows, len(rows)):
                yield from ([-factor[0], *rest] for rest in _eigenvalues(field, matrices[1:], conditions + rows))
