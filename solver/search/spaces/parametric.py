"""Polynomial and rational solutions for a right side f0 + Σ λ_i f_i whose multipliers λ_i are to be found."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from solver.algebra import Element, Field, Fraction
from solver.algebra.fraction import clear_denominators
from solver.algebra.linear import echelon
from solver.api.types.solutions import Solutions
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.constants import plain_constant
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import NotExactError
from solver.formulas.term import Term
from solver.recurrences.equation import Equation
from solver.recurrences.reading.source import read_equation
from solver.recurrences.reading.values import read_value
from solver.recurrences.recurrence import Recurrence, exact_recurrence
from solver.search.spaces.answers import about, answer, solutions

RationalSpace = Callable[[Recurrence, Sequence[Fraction]], list[tuple[Fraction, list[Element]]]]


def parametric_solutions(op: Any, multipliers: Iterable[Any], space: RationalSpace, towers: bool = False) -> Solutions:
    """With ``towers``, an equation that holds sums or products is solved in their tower."""
    equation = read_equation(op)
    listed = [multipliers] if isinstance(multipliers, str) or not isinstance(multipliers, Iterable) else multipliers
    names = list(dict.fromkeys(equation.rename(read_value(name, "a multiplier")) for name in listed))
    for name in names:
        if name.head != "Symbol" or name.args[0] not in ex.free_names(equation.right) - {"n"}:
            raise InputError("each multiplier must be a symbol of the right side")
        if any(name.args[0] in ex.free_names(c) for c in equation.coefficients.values()):
            raise InputError(f"the multiplier {name.args[0]} must not occur in a coefficient")

    def in_tower(equation: Equation) -> Solutions:
        from solver.search.spaces.in_towers import rational

        return rational(equation, names)

    def work(recurrence: Recurrence) -> Solutions:
        if towers and (any(recurrence.right.atoms()) or (names and _rational(recurrence.right) is None)):
            with suppress(NotExactError):
                return in_tower(equation)
        return _solve(recurrence, names, space)

    return about(op, equation, answer(equation, work, in_tower if towers else None))


def _with_values(recurrence: Recurrence, values: dict[Expr, Expr]) -> Recurrence:
    equation = recurrence.equation
    return exact_recurrence(replace(equation, right=ex.substitute(equation.right, values)), recurrence.scope)


def _rational(right: ClosedForm) -> Fraction | None:
    if any(piece.atom is not None or not piece.term.is_rational for piece in right.pieces):
        return None
    return right.pieces[0].term.rebased(()).rational if right else Fraction.constant(right.field, 0)


def _right_sides(recurrence: Recurrence, names: Sequence[Expr]) -> list[Fraction] | None:
    """f0 and each f_i; None if the right side is no rational function."""
    whole = _rational(recurrence.right)
    if whole is None and names:
        raise InputError("a right side with multipliers must be a rational function")
    if whole is None or not names:
        return None if whole is None else [whole]
    nonlinear = InputError("the right side must be linear in the multipliers")
    try:
        cases = [
            _with_values(recurrence, {name: ex.number(int(name == one)) for name in names}) for one in (None, *names)
        ]
    except InputError:
        raise nonlinear from None
    constant, *others = (_rational(case.right) or whole * 0 for case in cases)
    parts = [f - constant for f in others]
    if sum((f * recurrence.scope.meanings[name] for f, name in zip(parts, names, strict=True)), constant) != whole:
        raise nonlinear
    return [constant, *parts]


def _solve(recurrence: Recurrence, names: Sequence[Expr], space: RationalSpace) -> Solutions:
    field, rights = recurrence.field, _right_sides(recurrence, names)
    count = len(rights or ())
    rows = _reduced(field, space(recurrence, rights or ()), count)
    basis = [ClosedForm.of(field, [Term.of(y)]) for y, weights in rows if not any(weights)][::-1]
    unknowns = [field.one, *(recurrence.scope.meanings[name] for name in names)]
    chosen = [
        (y, weights, unknowns[next(i for i, w in enumerate(weights) if w)]) for y, weights in rows if any(weights)
    ]
    if not any(weights[0] for _, weights, _ in chosen):
        return solutions(recurrence, basis, None)
    particular = ClosedForm.of(field, [Term.of(y * free) for y, _, free in chosen])
    if not names:
        return solutions(recurrence, basis, particular)
    values = {
        name: plain_constant(field, sum((weights[i] * free for _, weights, free in chosen), field.zero))
        for i, name in enumerate(names, 1)
    }
    answered = solutions(_with_values(recurrence, values), basis, particular)
    return replace(answered, _multipliers=values, _particular=answered._particular or ex.ZERO)


def _reduced(
    field: Field, space: Sequence[tuple[Fraction, list[Element]]], count: int
) -> list[tuple[Fraction, list[Element]]]:
    """The space in echelon form: by the multipliers first, then by the numerators from the top down."""
    polys, denominator = clear_denominators(field, (y for y, _ in space))
    size = max((p.degree() + 1 for p in polys), default=0)
    rows = [[*weights, *(p[i] for i in reversed(range(size)))] for p, (_, weights) in zip(polys, space, strict=True)]
    return [
        (Fraction.of(field, field.poly(row[count:][::-1]), denominator), row[:count])
        for row in echelon(rows, count + size)[0]
    ]
