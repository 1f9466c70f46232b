"""Recurrences that are periodic: on each residue class of the index, they have rational coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from solver.algebra import Field, Fraction
from solver.budgets import stops
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr
from solver.formulas.expr import Expr
from solver.formulas.lifting.forms import is_hypergeometric
from solver.formulas.lifting.scope import NotExactError, Scope, if_exact
from solver.formulas.text import text
from solver.formulas.writer import INDEX, Writer
from solver.records import record
from solver.recurrences.equation import Equation
from solver.recurrences.recurrence import EquationAt, Recurrence, UnsupportedError, exact_recurrence

_REPEATING = ("Mod", "floor", "ceiling", "sin", "cos", "tan", "factorial2", "gamma", "factorial", "binomial", "rf")
_SIGN = ex.power(ex.MINUS_ONE, INDEX)


@record(frozen=True, eq=False)
class Periodic:
    """The j-th phase is the equation at n = period x + j, in the variable x. Its lowest shift is a(n)."""

    equation: Equation
    scope: Scope
    phases: Sequence[Recurrence]
    lowest: int
    order: int

    @property
    def field(self) -> Field:
        return self.scope.field

    @property
    def start(self) -> int | None:
        return None if self.equation.start is None else self.equation.start + self.lowest

    @property
    def right_start(self) -> int | None:
        period = len(self.phases)
        starts = [period * (p.right_start - 1) + j + 1 for j, p in enumerate(self.phases) if p.right_start is not None]
        return max(starts, default=None)

    def singular(self, first: int) -> list[int]:
        period, phases = len(self.phases), enumerate(self.phases)
        return [period * k + j for j, phase in phases for k in phase.singular(-((j - first) // period))]

    def at(self, n: int) -> EquationAt | None:
        k, j = divmod(n, len(self.phases))
        return self.phases[j].at(k)


class Unsupported(NamedTuple):
    """An equation whose coefficients are not rational functions on any residue classes, because of this part."""

    part: str


def read_recurrence(equation: Equation, scope: Scope) -> Recurrence | Periodic | Unsupported:
    """The equation with the least period that gives a hypergeometric right side, or else rational coefficients."""
    try:
        return exact_recurrence(equation, scope, any_right=False)
    except UnsupportedError as error:
        failure = Unsupported(str(error))
    is_periodic = _may_repeat(ex.call("Tuple", *equation.coefficients.values(), equation.right))
    for any_right in (True,) if is_periodic and _is_never_hypergeometric(scope, equation.right) else (False, True):
        for period in range(2 - any_right, stops.PERIOD + 1):
            try:
                return (
                    _with_period(equation, scope, period, any_right)
                    if period > 1
                    else exact_recurrence(equation, scope)
                )
            except UnsupportedError:
                if not is_periodic:
                    break
    return failure


def _is_never_hypergeometric(scope: Scope, e: Expr) -> bool:
    """Whether it has a summand or a factor, such as log(n), that no period helps."""
    if e.head in ("Add", "Mul"):
        return any(_is_never_hypergeometric(scope, arg) for arg in e.args)
    try:
        return "n" in ex.free_names(e) and not _may_repeat(e) and not is_hypergeometric(scope, e)
    except ZeroDivisionError:  # reading the equation says so
        return False


def _may_repeat(e: Expr) -> bool:
    """Whether the index stands in a rounding, a trigonometric function, a power of a sign, or under a fraction bar."""
    for node in ex.walk(e):
        is_power = node.head == "Pow" and node.args[1].head != "Number"
        if node.head in _REPEATING or (is_power and (ex.IMAGINARY in ex.walk(node) or text(node.args[0])[0] == "-")):
            return True
    return False


def _with_period(equation: Equation, scope: Scope, period: int, any_right: bool) -> Periodic:
    lowest, order = min(equation.coefficients), max(equation.coefficients) - min(equation.coefficients)
    phases = []
    for j in range(period):
        index = {INDEX: ex.add(ex.mul(ex.number(period), INDEX), ex.number(j - lowest))}
        coefficients = {k - lowest: _frozen(scope, ex.substitute(e, index)) for k, e in equation.coefficients.items()}
        phase = replace(equation, coefficients=coefficients, right=_frozen(scope, ex.substitute(equation.right, index)))
        if any(_may_be_nonzero(scope, c) for c in coefficients.values()):
            phases.append(exact_recurrence(phase, scope, any_right, lowest=0))
        if len(phases) <= j or phases[-1].order < order:
            shown = f"{equation.name}({text(ex.add(INDEX, ex.number(lowest + order)))})"
            raise InputError(
                f"the coefficient of {shown} is zero at every n = {(j - lowest) % period} mod {period}, "
                "so no values determine the sequence"
            )
    return Periodic(equation, scope, phases, lowest, order)


def _may_be_nonzero(scope: Scope, e: Expr) -> bool:
    try:
        return bool(scope.rational(e))
    except (NotExactError, ArithmeticError):
        return True


def _frozen(scope: Scope, e: Expr) -> Expr:
    """The expression with each periodic part whose period is 1 replaced by its value."""
    if e.head in ex.LEAVES or ex.bound_symbol(e) is not None:
        return e
    e = ex.rebuild(e.head, [_frozen(scope, arg) for arg in e.args])
    if e.head == "Abs" and _SIGN in ex.factors(e.args[0]):
        return ex.call("Abs", ex.mul(*(f for f in ex.factors(e.args[0]) if f != _SIGN)))
    if e.head not in ("Mod", "floor", "ceiling", "sin", "cos", "tan", "Pow") or "n" not in ex.free_names(e):
        return e
    return if_exact(partial(_frozen_call, scope), e) or e


def _frozen_call(scope: Scope, e: Expr) -> Expr:
    field, place = scope.field, int(e.head == "Pow")
    f = scope.rational(e.args[place])
    if not f.is_polynomial or (e.head == "Pow" and f.is_constant):
        return e
    rising = [c for c in f.num.coeffs()[1:] if c]
    still = ex.rebuild(e.head, (*e.args[:place], constant_expr(field, f.num[0]), *e.args[place + 1 :]))
    if e.head == "Pow":
        base, slopes = scope.constant(e.args[0]), [field.integer(c) for c in rising]
        return still if base**12 == 1 and all(k is not None and base ** (k % 12) == 1 for k in slopes) else e
    if e.head in ("floor", "ceiling"):
        moving = Writer().argument(Fraction(field, f.num - f.num[0]))
        return ex.add(moving, still) if all(field.integer(c) is not None for c in rising) else e
    unit = scope.constant(e.args[1] if e.head == "Mod" else ex.mul(ex.number(2), ex.PI))
    return still if all(field.integer(c / unit) is not None for c in rising) else _half_turns(scope, e, f, still)


def _half_turns(scope: Scope, e: Expr, angle: Fraction, still: Expr) -> Expr:
    """A sine or cosine whose angle grows by an odd multiple of π only changes its sign."""
    if e.head == "Mod" or angle.num.degree() != 1 or scope.field.integer(angle.num[1] / scope.constant(ex.PI)) is None:
        return e
    return still if e.head == "tan" else ex.mul(_SIGN, still)
