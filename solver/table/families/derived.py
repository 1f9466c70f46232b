"""The invariants of a direction, read off one member of its family.

The member's shifts are reciprocals of distinct primes, and its argument is symbolic. A rational that
is linear in the shifts, with small whole coefficients, then gives those coefficients away.
"""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import QQ, Fraction, Rational
from solver.operators import Ore
from solver.operators.local.quotient import gquo
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.families.invariants import (
    Form,
    Invariants,
    fixed_part,
    generic_scope,
    of_argument,
    stated_points,
    term_invariant,
)

_PRIMES = (101, 103, 107, 109, 113, 127)
_ARGUMENT = Rational(3, 131)


def sample_shifts(family: Family) -> list[Rational]:
    return [Rational(1, p) for p in _PRIMES[: len(family.shifts)]]


def sample_operator(family: Family, symbolic: bool = False) -> Ore:
    """The operator at generic parameters."""
    scope = generic_scope(family)
    field = scope.field if symbolic and family.argument is not None else QQ
    argument = [] if family.argument is None else [scope.meanings[family.argument] if symbolic else _ARGUMENT]
    operator = Instance(family, field, [field(v) for v in (*sample_shifts(family), *argument)]).operator
    if operator is None or not operator[1]:
        raise family.fault("direction", "the function has no irreducible recurrence of order 2 in this direction")
    return operator


def _decoded(value: Rational, shifts: Sequence[Rational]) -> Form:
    slopes = []
    for shift in shifts:
        p, scaled = int(shift.q), value / shift
        k = int(scaled.p) * pow(int(scaled.q), -1, p) % p
        slopes.append(QQ(k if 2 * k < p else k - p))
    return Form(tuple(slopes), value - Form(tuple(slopes), QQ.zero)(shifts))


def derive(family: Family) -> Invariants:
    """This takes up to a second, so the index keeps the result."""
    operator, shifts = sample_operator(family, symbolic=True), sample_shifts(family)
    field, found = operator.field, gquo(operator)
    symmetric, *fixed = fixed_part(found, field)
    power = QQ.zero if found.half else found.field.rational(found.power)
    if power is None:
        raise family.fault("direction", "the exponents at infinity are not linear in the parameters")
    above = term_invariant(sample_operator(family)).num
    points, roots = stated_points(family), QQ.rational_roots(above)
    zeros = [
        Form(p.slopes, p.constant + root - p(shifts)) for p, _ in points for root in roots if (root - p(shifts)).q == 1
    ]
    constant, half_square = (Fraction.constant(QQ, v) if field is QQ else of_argument(family, field, v) for v in fixed)
    return Invariants(
        points, found.valuation, symmetric, constant, half_square, _decoded(power, shifts), tuple(zeros), above.degree()
    )
