"""A recurrence over its constant field. It keeps the equation as it was given: common factors matter at their roots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from operator import itemgetter
from typing import NamedTuple

from solver.algebra import QQ, Element, Field, Fraction, Rational, Scalar
from solver.algebra.fraction import clear_denominators
from solver.budgets.recurrences import TESTED_AT_ONCE
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError, cause_of
from solver.formulas.lifting.forms import lift_form, value_at
from solver.formulas.lifting.scope import IndependentConstantError, NewConstantError, NotExactError, Scope
from solver.formulas.text import text
from solver.formulas.writer import INDEX
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.unrolled import Step
from solver.records import record
from solver.recurrences.abbreviations import abbreviations
from solver.recurrences.equation import Equation


class EquationAt(NamedTuple):
    """The equation at one index: its step, the value of x, and that of the right side."""

    step: Step
    x: Scalar
    right: Element


class UnsupportedError(Exception):
    """A coefficient is no rational function, or the right side no sum of hypergeometric terms."""


@record(eq=False)
class Recurrence:
    """``operator a = right``, with polynomial coefficients from a(n) up.

    It is asserted for n >= start, except at the roots of ``scale``, by which it was multiplied. The
    closed form ``right`` equals the given right side from ``right_start`` on.
    """

    equation: Equation
    scope: Scope
    operator: Ore
    right: ClosedForm
    scale: Fraction
    lowest: int  # the given equation's n is this one's n - lowest
    right_start: int | None

    @property
    def field(self) -> Field:
        return self.scope.field

    @property
    def order(self) -> int:
        return self.operator.order

    @property
    def start(self) -> int | None:
        return None if self.equation.start is None else self.equation.start + self.lowest

    @cached_property
    def gaps(self) -> list[int]:
        """The n at which a given coefficient is undefined."""
        return self.field.integer_roots(self.scale.num) if self.scale.num.degree() else []

    @cached_property
    def step(self) -> Step:
        return Step(c.num for c in self.operator.coefficients)

    def singular(self, first: int) -> list[int]:
        """The n >= first at which the equation does not give a(n + order)."""
        return [n for n in self.gaps if n >= first] + self.field.roots_from(self.operator[self.order].num, first)

    def holds_on(self, values: Sequence[Element], first: int) -> bool:
        """A quick test of consecutive terms, for the usual equation: over the rationals, and with no right side.

        On the series of the terms, a shift is a division by x, and a factor n is x d/dx.
        """
        if self.field is not QQ or self.right or self.right_start is not None or self.gaps:
            return False
        order = self.order
        for low in range(0, len(values) - order, TESTED_AT_ONCE):
            block = values[low : low + TESTED_AT_ONCE + order]
            series, origin = QQ.poly(block), QQ.x + (first + low)
            polys = [c.num(origin).coeffs() for c in reversed(self.operator.coefficients)]
            *lower, image = [
                series.mul_low(QQ.poly(column), len(block)).right_shift(order)
                for column in zip_longest(*polys, fillvalue=self.field.zero)
            ]
            for part in reversed(lower):
                image = image.derivative().left_shift(1) + part
            if image:
                return False
        return True

    def at(self, n: int) -> EquationAt | None:
        """None where the equation is undefined."""
        if n in self.gaps:
            return None
        right: Element | None
        if self.right_start is None or n >= self.right_start:
            right = self.right.value(n) if self.right else self.field.zero
        elif (right := value_at(self.scope, self.equation.right, n - self.lowest)) is None:
            return None
        else:
            right *= self.scale(n)
        return EquationAt(self.step, n, right)


def exact_recurrence(equation: Equation, scope: Scope, any_right: bool = True, lowest: int | None = None) -> Recurrence:
    """The equation over the scope's field, with its lowest shift moved to a(n).

    Unless ``any_right`` is set, the right side must be a sum of hypergeometric terms.
    """
    field, coefficients = scope.field, {}
    known = equation.polynomials if field is QQ and scope.variable == INDEX else {}
    e = ex.ZERO
    try:
        for k, e in equation.coefficients.items():
            if coefficient := Fraction(QQ, QQ.poly(known[k])) if k in known else scope.rational(e):
                coefficients[k] = coefficient
        if not coefficients:
            raise InputError("every coefficient of the recurrence is zero")
        lowest = min(coefficients) if lowest is None else lowest
        e = equation.right
        moved = e if e.head == "Number" else ex.substitute(e, {INDEX: ex.add(INDEX, ex.number(-lowest))})
        right, start = lift_form(scope, moved, any_right)
    except NewConstantError as new:
        if new.expr.head == "Symbol":
            for total in abbreviations(list(equation.coefficients.values()), equation.right):
                if new.expr.args[0] in ex.free_names(total) and total not in scope.meanings:
                    raise IndependentConstantError(total) from None
        raise
    except NotExactError:
        raise UnsupportedError(text(e)[:80]) from None
    except (ZeroDivisionError, UndefinedError) as error:
        raise InputError(f"the equation is undefined for every n: {cause_of(error)}") from None
    zero = Fraction.constant(field, 0)
    listed = [coefficients.get(k, zero).shift(-lowest) for k in range(lowest, max(coefficients) + 1)]
    if len(known) == len(equation.coefficients):
        return Recurrence(equation, scope, Ore(field, listed), right, Fraction(field, field.unit), lowest, start)
    polys, scale = clear_denominators(field, listed)
    for gap in {n + lowest for e in equation.other_coefficients for n in scope.gaps(e)}:
        if scale(gap):  # the divisor cancels, but the coefficient has no value there
            scale, *polys = (p * field.poly([-gap, 1]) for p in (scale, *polys))
    factor = Fraction(field, scale)
    return Recurrence(
        equation, scope, Ore.from_polys(field, polys), right and right.times(factor), factor, lowest, start
    )


def exact_values(equation: Equation, scope: Scope, values: Mapping[int, Expr]) -> dict[int, Element]:
    """Initial values as elements of the field, together with those stated along with the equation."""
    if scope.field is QQ and values and not equation.initial:
        heads, fractions = zip(*values.values(), strict=True)
        if set(heads) == {"Number"} and set(map(itemgetter(1), fractions)) == {1}:
            return dict(zip(values, map(Rational, map(itemgetter(0), fractions)), strict=True))
    result: dict[int, Element] = {}
    for index, e in (*values.items(), *equation.initial.items()):
        try:
            value = scope.constant(e)
        except NewConstantError:
            raise
        except (NotExactError, ZeroDivisionError, UndefinedError):
            raise InputError(f"{equation.name}({index}) = {text(e)[:60]} is not a constant with a value") from None
        if result.setdefault(index, value) != value:
            raise InputError(f"{equation.name}({index}) is given twice, with different values")
    return result
