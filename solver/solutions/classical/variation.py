"""Operators whose solutions are all sums of hypergeometric terms: fitting, and variation of constants."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from solver.algebra import Field, Fraction, subfields
from solver.algebra.linear import echelon
from solver.formulas.closed import ClosedForm, Piece
from solver.formulas.term import Term
from solver.operators import Ore
from solver.operators.closure import first_relation
from solver.operators.unrolled import Values
from solver.solutions.classical.rational import similar_solution
from solver.solutions.classical.summation import weighted_sum


def fit(field: Field, basis: Sequence[Term], values: Values, start: int, count: int) -> ClosedForm | None:
    """The combination of the terms and their conjugates that has these values from the start on, if any."""
    units = [subfields.basis(term.field, field) for term in basis]
    indices = range(start, start + count)
    rows = [
        [
            subfields.trace(term.field, field, unit * value)
            for term, own in zip(basis, units, strict=True)
            for value in [term.value(n)]
            for unit in own
        ]
        for n in indices
    ]
    solution = field.solve(rows, [values(n) for n in indices], sum(map(len, units)))
    if solution is None:
        return None
    weights = iter(solution)
    constants = [sum((unit * next(weights) for unit in own), field.zero) for own in units]
    return ClosedForm.of(field, [term * term.field(c) for term, c in zip(basis, constants, strict=True)])


def _casoratian_rows(field: Field, basis: Sequence[Term]) -> Iterator[list[Fraction]]:
    """For i = 0, 1, ...: the quotients h(x + i)/h(x), written on a basis of each term's field."""
    ratios = [term.ratio() for term in basis]
    quotients = [Fraction.constant(term.field, 1) for term in basis]
    while True:
        yield [subfields.trace_fraction(q * unit, field) for q in quotients for unit in subfields.basis(q.field, field)]
        quotients = [q.shift(1) * ratio for q, ratio in zip(quotients, ratios, strict=True)]


def annihilator(field: Field, basis: Sequence[Term]) -> Ore:
    """The monic operator whose solutions are spanned by the terms and their conjugates."""
    return first_relation(field, _casoratian_rows(field, basis))


def vary_constants(basis: Sequence[Term], right: ClosedForm, first: int) -> ClosedForm:
    """A solution of ``annihilator y = right``, as Σ h(x) Σ_{k<x} right(k) γ(k + 1)/h(k + 1).

    The γ are the last column of the inverse Casoratian matrix.
    """
    field = right.field
    size = sum(subfields.degree(term.field, field) for term in basis)
    rows = islice(_casoratian_rows(field, basis), size)
    solved, _ = echelon([[*row, Fraction.constant(field, int(i == size - 1))] for i, row in enumerate(rows)], size)
    column = (row[-1] for row in solved)
    pieces: list[Piece] = []
    for term in basis:
        zero = Fraction.constant(term.field, 0)
        gamma = sum((next(column).over(term.field) * unit for unit in subfields.basis(term.field, field)), zero)
        weight = (term**-1 * gamma).shift(1)
        for piece in right.pieces:
            own = piece if field in (term.field, piece.term.field) else piece.sealed(field)
            larger = term.field if own.term.field == field else own.term.field
            pieces += weighted_sum(term.over(larger), own.over(larger).times(weight), first)
    return ClosedForm(field, pieces)


def hypergeometric_part(operator: Ore, right: ClosedForm) -> tuple[ClosedForm, ClosedForm]:
    """A sum of hypergeometric terms that solves the equation for part of the right side; and the other part."""
    solutions = [(piece, None if piece.atom else similar_solution(operator, piece.term)) for piece in right.pieces]
    solved = ClosedForm.of(right.field, [term for _, term in solutions if term is not None])
    return solved, ClosedForm(right.field, [piece for piece, term in solutions if term is None])


def particular_solution(operator: Ore, basis: Sequence[Term], right: ClosedForm, first: int) -> ClosedForm:
    """A solution of ``operator y = right``, for the monic operator of the basis."""
    solved, rest = hypergeometric_part(operator, right)
    return solved + vary_constants(basis, rest, first) if rest else solved
