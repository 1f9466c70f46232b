"""The invariants of a direction, read off one member of its family.

The member's shifts are reciprocals of distinct primes, and its argument is symbolic. A rational that
is linear in the shifts, with small whole coefficients, then gives those coefficients away.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from solver.algebra import QQ, Fraction, Rational, subfields
from solver.operators import Ore
from solver.operators.local.quotient import gquo
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.families.invariants import Form, Invariants, generic_scope, of_argument, stated_points, term_invariant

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
    constant = subfields.narrow(found.field, field, found.constant)
    symmetric = constant is None
    if symmetric:
        constant = subfields.narrow(found.field, field, found.constant + 1 / found.constant)
    power = None if found.half else found.field.rational(found.power)
    if not found.half and power is None:
        raise family.fault("direction", "the exponents at infinity are not linear in the parameters")
    above = term_invariant(sample_operator(family)).num
    points, roots = stated_points(family), QQ.rational_roots(above)
    zeros = [
        Form(p.slopes, p.constant + root - p(shifts)) for p, _ in points for root in roots if (root - p(shifts)).q == 1
    ]
    sides = (constant, subfields.narrow(found.field, field, found.half**2))
    functions = [Fraction.constant(QQ, v) if field is QQ else of_argument(family, field, v) for v in sides]
    return Invariants(
        points,
        found.valuation,
        symmetric,
        functions[0],
        functions[1],
        None if power is None else _decoded(power, shifts),
        tuple(zeros),
        above.degree(),
    )


def to_data(found: Invariants) -> dict[str, Any]:
    """What `derive` found, for JSON."""

    def form(f: Form) -> list[str]:
        return [str(c) for c in (*f.slopes, f.constant)]

    return {
        "valuation": found.valuation,
        "degree": found.degree,
        "symmetric": found.symmetric,
        "functions": [
            [[str(c) for c in p.coeffs()] for p in (f.num, f.den)] for f in (found.constant, found.half_square)
        ],
        "power": None if found.power is None else form(found.power),
        "zeros": [form(zero) for zero in found.zeros],
    }


def from_data(family: Family, data: dict[str, Any]) -> Invariants:
    def form(listed: list[str]) -> Form:
        return Form(tuple(map(Rational, listed[:-1])), Rational(listed[-1]))

    constant, half_square = (Fraction(QQ, *(QQ.poly(map(Rational, p)) for p in f)) for f in data["functions"])
    power = None if data["power"] is None else form(data["power"])
    zeros = tuple(map(form, data["zeros"]))
    return Invariants(
        stated_points(family), data["valuation"], data["symmetric"], constant, half_square, power, zeros, data["degree"]
    )
