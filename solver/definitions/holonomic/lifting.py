"""From a formula to an element of the ring, with the conditions under which they are equal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import cast

from solver.algebra import Element, Extension, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.work import spend
from solver.definitions.holonomic.atoms import (
    logarithm,
    modulus,
    product,
    reciprocal,
    sinusoid,
    special_function,
    trace,
    unknown,
)
from solver.definitions.holonomic.coefficients import coefficient, nested_sum, without_free_powers
from solver.definitions.holonomic.cone import Kind, SideConditions
from solver.definitions.holonomic.constants import as_integer, narrowed
from solver.definitions.holonomic.definedness import require_value
from solver.definitions.holonomic.frame import Frame, NotLinearError
from solver.definitions.holonomic.gammas import gamma_product
from solver.definitions.holonomic.periodic import on_class
from solver.definitions.holonomic.ring import Combination, SequenceRing
from solver.definitions.holonomic.sums import lift_series, lift_sum
from solver.definitions.holonomic.values import ExactValues, SpecialValueError
from solver.formulas import expr as ex
from solver.formulas.cases import case_table, chosen_case
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.registry import FUNCTIONS, formula_of
from solver.formulas.hypergeometric import GAMMA_QUOTIENTS
from solver.formulas.lifting.sizes import check_degree, check_power

_GAMMAS = ("gamma", "factorial", *GAMMA_QUOTIENTS)
_LINEAR = ("floor", "ceiling", "Mod", "Abs", "Min", "Max")


def frame_for(values: ExactValues, formulas: Iterable[Expr]) -> Frame:
    """A frame with room for the sums of these formulas, in which n is the variable of level 0."""
    ring = SequenceRing(values.scope.field, 1 + max(map(_depth, formulas)))
    return Frame(ring, values, {"n": ring.cone.variable(0)}, lift)


@lru_cache(maxsize=256)
def _depth(e: Expr) -> int:
    if e.head in ex.LEAVES:
        return 0
    inner = max(map(_depth, e.args), default=0) + (e.head in ("Sum", "hyper", "borel"))
    function = FUNCTIONS.get(e.head)
    inner += bool(function and function.in_order)  # it may be a series
    return max(inner, _depth(formula)) if (formula := formula_of(e)) else inner


def lift(e: Expr, frame: Frame) -> Combination:
    ring, head = frame.ring, e.head
    spend(40)
    if head == "Symbol" and e.args[0] in frame.forms:
        return ring.rational(ring.functions.linear(frame.forms[e.args[0]]))
    if head == "Number" or not (frame.levels(e) or head == "Coefficient"):
        with suppress(SpecialValueError):
            return ring.constant(frame.constant(e))
    if head == "Add":
        return _sum(frame, e.args)
    if head == "Mul":
        return _product(frame, e.args)
    if head == "RootSum":
        root, body = e.args[1].args
        forms = {name: form for name, form in frame.forms.items() if name != root.args[0]}
        above = (replace(frame, values=values, forms=forms) for values in frame.values.above(e.args[0], root))
        return sum((trace(ring, cast(Extension, f.values.scope.field), f.lift(body)) for f in above), ring.zero)
    if head == "Sum":
        factor, rest = without_free_powers(e)
        if factor != ex.ONE and (found := nested_sum(frame, rest)) is not None:
            return frame.lift(factor) * found
        return found if (found := nested_sum(frame, e)) is not None else lift_sum(frame, e)
    if head == "Coefficient":
        return coefficient(frame, e)
    with suppress(NotLinearError):
        if (found := _function(frame, e)) is not None:
            return found
    return unknown(frame, e) if (plain := on_class(frame, e)) == e else frame.lift(plain)


def _function(frame: Frame, e: Expr) -> Combination | None:
    ring, head = frame.ring, e.head
    if head == "Pow":
        return _power(frame, *e.args)
    if head == "Piecewise":
        return frame.lift(_branch(frame, e))
    if head in _GAMMAS:
        return gamma_product(frame, e, 1)
    if head == "Abs" and e.args[0].head == "gamma":
        return modulus(frame, e)
    if head in _LINEAR:
        constant, *slopes = frame.affine(e)
        terms = (ring.functions.variables[level] * ring.function(slope) for level, slope in enumerate(slopes) if slope)
        return ring.rational(sum(terms, ring.function(constant)))
    if head == "KroneckerDelta":
        return ring.one if frame.is_zero(ex.sub(*e.args)) else ring.zero
    if head in ("cos", "sin"):
        return sinusoid(frame, head, frame.affine(e.args[0]))
    if head == "log":
        return logarithm(frame, frame.lift(e.args[0]))
    if head == "Product":
        return product(frame, e)
    if head in ("hyper", "borel"):
        return None if frame.levels(e.args[2]) else lift_series(frame, e)
    if (function := FUNCTIONS.get(head)) and function.fractional and frame.integer_form(e.args[0]) is None:
        return frame.lift(function.at(function.fractional, e.args))
    if function and (plainer := function.case(function.plainer, e.args)) and function.in_order:
        return frame.lift(function.at(plainer, e.args))
    if (found := special_function(frame, e)) is not None:
        return found
    if (
        (formula := formula_of(e))
        and "Sum" in ex.heads(formula) - ex.heads(e)
        and frame.integer_form(e.args[0]) is None
    ):
        return None  # its definition as a sum is for integers alone
    least = function.least if function and formula and frame.endless else None  # no first terms would show it
    if least is not None and frame.is_positive(ex.sub(ex.number(least - 1), e.args[0])):
        raise UndefinedError(f"{head} has no value below {least}")
    return frame.lift(formula) if formula else None


def _sum(frame: Frame, parts: Sequence[Expr]) -> Combination:
    """Where one part ends, the sum does not."""
    cone = frame.ring.cone
    with cone.collecting() as conditions:
        total = frame.ring.collected([term for part in parts for term in frame.lift(part).terms.items()])
    cone.conditions |= {(form, min(kind, Kind.SOFT)) for form, kind in conditions}
    return total


def _product(frame: Frame, factors: Sequence[Expr]) -> Combination:
    """Where a factor is zero, the form of the others does not matter; but they must have a value.

    In an infinite sum they need not, as that is meant to run over the terms that have no factor zero.
    """
    ring, cone, failure = frame.ring, frame.ring.cone, None
    total, needed = ring.one, SideConditions()
    for factor in sorted(factors, key=_depth):
        with cone.collecting() as conditions:
            try:
                value = frame.lift(factor)
            except UndefinedError as error:
                failure = error
                continue
        if not value:
            cone.conditions |= conditions
            for other in () if frame.endless else factors:
                require_value(frame, other)
            return value
        total, needed = total * value, needed | conditions
    if failure is not None:
        raise failure
    cone.conditions |= needed
    return total


def _power(frame: Frame, base: Expr, exponent: Expr) -> Combination | None:
    ring, cone, scope = frame.ring, frame.ring.cone, frame.values.scope
    if not frame.levels(exponent) and (k := as_integer(frame.constant(exponent))) is not None:
        check_degree(abs(k))
        if base.head in _GAMMAS and k:
            return gamma_product(frame, base, k)
        with cone.collecting() as conditions:
            value = frame.lift(base)
        cone.conditions |= conditions if k > 0 else {(form, Kind.HARD) for form, _ in conditions}
        if k < 0 and not value:
            raise UndefinedError("a division by zero")
        if k >= 0 or value.is_hypergeometric:
            return value.power(k)
        return reciprocal(frame, base, value).power(-k) if on_class(frame, base) == base else None
    if base.head == "Pow" and frame.levels(base) and (ex.value_of(base.args[0]) or 0) > 0:
        is_real = all(type(narrowed(c)) is Rational for c in frame.affine(base.args[1]))
        return _power(frame, base.args[0], ex.mul(base.args[1], exponent)) if is_real else None
    if frame.levels(base):
        return None
    if base != ex.EULER and not frame.constant(base):
        if not frame.is_positive(exponent):
            raise UndefinedError("a division by zero")
        return ring.one if frame.is_zero(exponent) else ring.zero
    parts = [scope.field(c) for c in frame.affine(exponent)]
    if all(type(narrowed(c)) is Rational for c in parts[1:]) and base != ex.EULER:
        frame.split(exponent)  # a root of the base is avoided by residue classes
    if base != ex.EULER and all(as_integer(c) is not None for c in parts):
        number = frame.constant(base)
        for c in parts:
            check_power(scope.field, scope.field(number), cast(int, as_integer(c)))
        return ring.exponential(number, AffineForm(cast(int, as_integer(c)) for c in parts))
    constant, *bases = (_constant_power(frame, base, c) for c in parts)
    return ring.bare(ring.monomial(bases, {})).times(ring.function(constant))


def _constant_power(frame: Frame, base: Expr, exponent: Element) -> Element:
    values = frame.values
    return (
        values.scope.power(base, exponent)
        if base == ex.EULER
        else values._power(frame.constant(base), narrowed(exponent))
    )


def _branch(frame: Frame, e: Expr) -> Expr:
    if (key := ("cases", id(e))) not in frame.ring.known:
        frame.ring.known[key] = e, case_table(e)
    if table := frame.ring.known[key][1]:
        constant, *slopes = frame.affine(table[0])
        if not any(slopes) and (k := as_integer(constant)) is not None:
            chosen: Expr = table[1].get(k, e.args[-1].args[0])
            return chosen
    return chosen_case(e, lambda a, b: frame.is_zero(ex.sub(a, b)), lambda a, b: frame.is_positive(ex.sub(a, b)))
