"""A family's Val and Gquo, in the form from which its parameters are recovered."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from solver.algebra import QQ, Element, Extension, Field, Fraction, Parameters, Rational, subfields
from solver.algebra.affine import AffineForm
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import NewConstantError, NotExactError, Scope
from solver.operators import Ore
from solver.operators.local.quotient import Gquo
from solver.records import record
from solver.table.families.directions import X
from solver.table.families.family import Family, T
from solver.table.families.scope import generic_operator, generic_scope

ShiftForm = AffineForm[Rational]  # in the shifts of a family


@record(frozen=True)
class Invariants:
    """Val, and Gquo = constant t^valuation (1 + half t^(1/2) + power t), as functions of the parameters."""

    points: tuple[tuple[ShiftForm, int], ...]  # of Val, each with its spread
    valuation: int
    symmetric: bool  # the constant c is irrational, and c + 1/c stands in its place
    constant: Fraction  # a rational function of the argument
    half_square: Fraction  # likewise
    power: ShiftForm  # zero where the exponents are ramified, as it then tells nothing
    zeros: tuple[ShiftForm, ...]  # the points exactly, as zeros of `term_invariant`
    degree: int  # of that function's numerator

    @property
    def spread(self) -> int:
        return sum(spread for _, spread in self.points)

    def to_data(self) -> dict[str, Any]:
        """For the index, which holds JSON."""
        sides = [p for f in (self.constant, self.half_square) for p in (f.num, f.den)]
        forms = [self.power, *(form for form, _ in self.points), *self.zeros]
        return {
            "plain": {"valuation": self.valuation, "symmetric": self.symmetric, "degree": self.degree},
            "spreads": [spread for _, spread in self.points],
            "sides": [list(map(str, p.coeffs())) for p in sides],
            "forms": [list(map(str, f)) for f in forms],
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> Invariants:
        sides, count = [QQ.poly(map(Rational, p)) for p in data["sides"]], len(data["spreads"])
        power, *forms = (AffineForm(map(Rational, entries)) for entries in data["forms"])
        return Invariants(
            points=tuple(zip(forms[:count], data["spreads"], strict=True)),
            constant=Fraction(QQ, *sides[:2]),
            half_square=Fraction(QQ, *sides[2:]),
            power=power,
            zeros=tuple(forms[count:]),
            **data["plain"],
        )


def term_invariant(operator: Ore) -> Fraction:
    """a0(x+1) a2(x)/(a1(x) a1(x+1)), which two operators share just when a term transformation joins them."""
    return operator[0].shift(1) * operator[2] / (operator[1] * operator[1].shift(1))


def invariants(family: Family) -> Invariants:
    """The invariants from the index, or else from what the file states; a direction states none."""
    if "invariants" not in family.memo:
        family.memo["invariants"] = _analyse(family)
    result: Invariants = family.memo["invariants"]
    return result


def stated_points(family: Family) -> tuple[tuple[ShiftForm, int], ...]:
    scope, points = generic_scope(family), []
    for i, (e, spread) in enumerate(family.val):
        try:
            points.append((_form(family, scope.field, scope.constant(e), f"val[{i}]"), spread))
        except (NotExactError, ZeroDivisionError):
            raise family.fault(f"val[{i}]", "must be linear in the shifts") from None
    return tuple(points)


def _analyse(family: Family) -> Invariants:
    scope, points = generic_scope(family), stated_points(family)
    field, stated = scope.field, stated_gquo(family, scope)
    power = _form(
        family, field, QQ.zero if stated.half else subfields.narrow(stated.field, field, stated.power), "gquo"
    )
    operator = generic_operator(family)
    above = term_invariant(operator).num if operator[1] else field.unit
    assert isinstance(field, Parameters)
    places = [point.at(field.generators[: len(family.shifts)]) for point, _ in points]
    roots = [-f[0] for f, _ in field.factor(above) if f.degree() == 1]
    zeros = [_form(family, field, r, "val") for r in roots if any(field.integer(r - p) is not None for p in places)]
    return assemble(family, field, stated, power, zeros, above.degree())


def assemble(
    family: Family, field: Field, found: Gquo, power: ShiftForm, zeros: Sequence[ShiftForm], degree: int
) -> Invariants:
    """The invariants, given an element of Gquo over a field in which the argument is symbolic."""
    constant = subfields.narrow(found.field, field, found.constant)
    if symmetric := constant is None:
        constant = subfields.narrow(found.field, field, found.constant + 1 / found.constant)
    function = _of_argument(family, field, constant)
    square = _of_argument(family, field, subfields.narrow(found.field, field, found.half**2))
    return Invariants(stated_points(family), found.valuation, symmetric, function, square, power, tuple(zeros), degree)


def _form(family: Family, field: Field, value: Element | None, place: str) -> ShiftForm:
    assert isinstance(field, Parameters)
    slopes, constant = [QQ.zero] * len(family.shifts), QQ.zero
    linear = value is not None and field.common_denominator([field(value)]) == 1
    for c, powers in field.monomials(value) if value and linear else ():
        if not any(powers):
            constant = c
        elif sum(powers) == 1 and powers.index(1) < len(slopes):
            slopes[powers.index(1)] = c
        else:
            linear = False
    if not linear:
        raise family.fault(place, "the points of Val and the coefficient of t in Gquo must be linear in the shifts")
    return AffineForm((constant, *slopes))


def _of_argument(family: Family, field: Field, value: Element | None) -> Fraction:
    if value is None:
        wanted = "c or c + 1/c must be rational in the argument, as must the square of the coefficient of sqrt(t)"
        raise family.fault("gquo", f"with c its constant, {wanted}")
    if not isinstance(field, Parameters):
        return Fraction.constant(QQ, value)
    below = field.common_denominator([value])
    sides = []
    for side in (value * below, below):
        monomials = field.monomials(side)
        if any(any(powers[: len(family.shifts)]) for _, powers in monomials):
            raise family.fault("gquo", "only the coefficient of t may depend on the shifts")
        sides.append(sum((QQ.x ** powers[-1] * c for c, powers in monomials), QQ.poly([])))
    return Fraction.of(QQ, *sides)


def stated_gquo(family: Family, scope: Scope) -> Gquo:
    e = ex.substitute(family.gquo, {ex.sqrt(T): X, T: ex.power(X, 2)})
    try:
        while True:
            try:
                f = scope.rational(e)
                break
            except NewConstantError as new:
                scope = _with_root(scope, new.expr)
    except (NotExactError, ZeroDivisionError):
        raise family.fault("gquo", "must be a polynomial in sqrt(t), with no functions but square roots") from None
    low = next((i for i, c in enumerate(f.num.coeffs()) if c), 1)
    if not f.is_polynomial or low % 2 or f.num.degree() > low + 2:
        raise family.fault("gquo", "must have the form c*t^v*(1 + a*sqrt(t) + d*t) with an integer v >= 0")
    return Gquo(scope.field, f.num[low], low // 2, f.num[low + 1] / f.num[low], f.num[low + 2] / f.num[low])


def _with_root(scope: Scope, root: Expr) -> Scope:
    if root != ex.IMAGINARY and (root.head != "Pow" or root.args[1] != ex.HALF):
        raise NotExactError(root)
    field = scope.field
    radicand = field(-1) if root == ex.IMAGINARY else scope.constant(root.args[0])
    factor = field.factor(field.x**2 - radicand)[0][0]
    larger = field if factor.degree() == 1 else Extension(field, factor)
    value = larger.generator if isinstance(larger, Extension) and larger is not field else -factor[0]
    return Scope(larger, {**{e: larger(v) for e, v in scope.meanings.items()}, root: value}, X)
