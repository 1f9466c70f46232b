"""Operators for sequences made from solutions: images under a map, products, and sections.

Each writes the shifts of the new sequence on a basis of the old module, and takes the first
linear relation among them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from solver.algebra import Field, Fraction
from solver.operators.automorphisms import SHIFT, Automorphism
from solver.operators.ring import Ore


def first_relation(field: Field, vectors: Iterable[Sequence[Fraction]], sigma: Automorphism = SHIFT) -> Ore:
    """The monic operator of least order whose coefficients combine the vectors to zero."""
    reduced: list[tuple[int, list[Fraction], Ore]] = []
    for order, given in enumerate(vectors):
        vector, combination = list(given), Ore.power(field, order, sigma)
        for pivot, row, row_combination in reduced:
            if vector[pivot]:
                factor = vector[pivot] / row[pivot]
                vector = [v - factor * r if r else v for v, r in zip(vector, row, strict=True)]
                combination = combination - row_combination.scaled(factor)
        found = next((i for i, entry in enumerate(vector) if entry), None)
        if found is None:
            return combination
        reduced.append((found, vector, combination))
    raise ValueError("the vectors are independent")


def shifts_modulo(start: Ore, modulus: Ore, step: int = 1) -> Iterator[list[Fraction]]:
    """The coefficients of start, τ^step start, τ^(2 step) start, ... modulo an operator."""
    rest, moved, zero = start % modulus, modulus.sigma.fraction, Fraction.constant(modulus.field, 0)
    vector, lead = [rest[i] for i in range(modulus.order)], -modulus.coefficients[-1]
    yield vector
    highest = [c / lead for c in modulus.coefficients[:-1]]  # τ^order
    while True:
        for _ in range(step):
            *vector, top = zero, *[moved(c, 1) if c else c for c in vector]
            vector = [c + top * h for c, h in zip(vector, highest, strict=True)] if top else vector
        yield vector


def image(operator: Ore, gauge: Ore) -> Ore:
    """The least operator for the images of the solutions under a map."""
    return first_relation(operator.field, shifts_modulo(gauge, operator), operator.sigma)


def section(operator: Ore, step: int, offset: int = 0) -> Ore:
    """The least operator for y(step x + offset), with the ordinary shift."""
    relation = first_relation(operator.field, shifts_modulo(operator.constant(1), operator, step))
    return relation.composed(operator.field.poly([offset, step]))


def dilute(operator: Ore, period: int) -> Ore:
    """The operator with τ^period for τ."""
    gap = [Fraction.constant(operator.field, 0)] * (period - 1)
    return operator.like([part for c in operator.coefficients for part in (c, *gap)])


def spread(operator: Ore, period: int, residue: int) -> Ore:
    """The operator for the sequence whose section this is on one residue class, and that is zero elsewhere."""
    return dilute(operator.composed(operator.field.poly([-residue, 1]) / period), period)


def symmetric_product(a: Ore, b: Ore) -> Ore:
    """The least operator for the products of a solution of a with one of b."""
    one = a.constant(1)
    pairs = zip(shifts_modulo(one, a), shifts_modulo(one, b), strict=True)
    return first_relation(a.field, ([u * v for u in left for v in right] for left, right in pairs), a.sigma)
