"""From spaces of polynomials or series, as coefficients on a basis, to the `Solutions` that a user gets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from solver.algebra import Element, Field, Fraction, Poly
from solver.algebra.fields.rationals import factorial
from solver.algebra.linear import echelon
from solver.api.types.solutions import Solutions
from solver.errors import UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import common_factor, constant_expr, plain_constant, polynomial_expr
from solver.formulas.expr import Expr
from solver.formulas.independence import assuming
from solver.formulas.text import distributed, is_negative, shortest, text
from solver.formulas.writer import Writer
from solver.recurrences.reading.values import read_value
from solver.solutions.classical.bases import Differential, Dilation, OnPowers, dilated, from_powers
from solver.solutions.classical.polynomial import Banded, Expansions, Space
from solver.solutions.classical.series import series_space

_FACTORED = 12  # polynomials up to this degree are also tried in factors


class BandedEquation(NamedTuple):
    """``operator y = rights[0] + Σ λ_i rights[i]``, with the λ_i by name, and what to call the variable."""

    operator: Banded
    rights: Sequence[Poly]
    multipliers: Mapping[Expr, Element]
    variable: Expr
    symbols: Mapping[str, Any]
    name: str = "a"


class _Split(NamedTuple):
    """The solutions with no right side; and one with it, with the values of the λ_i, if there is one."""

    basis: list[list[Element]]
    particular: list[Element] | None
    weights: list[Element]


def read_multipliers(multipliers: Any) -> list[Expr]:
    listed = [multipliers] if isinstance(multipliers, str) or not isinstance(multipliers, Iterable) else multipliers
    return list(dict.fromkeys(read_value(name, "a multiplier") for name in listed))


def _split(task: BandedEquation, space: Expansions) -> _Split:
    """The echelon form, by the multipliers first and then by the coefficients in the order in which they are given."""
    count = len(task.rights)
    size = max((len(y) for y, _ in space), default=0)
    rows, pivots = echelon([[*weights, *y] for y, weights in space], count + size)
    basis = [row[count:] for row, pivot in zip(rows, pivots, strict=True) if pivot >= count]
    if 0 not in pivots:
        return _Split(basis, None, [])
    total, unknowns = rows[0], list(task.multipliers.values())
    for row, pivot in zip(rows, pivots, strict=True):
        if 0 < pivot < count:
            total = [a + b * unknowns[pivot - 1] for a, b in zip(total, row, strict=True)]
    return _Split(basis, total[count:], total[:count])


def _check(task: BandedEquation, split: _Split, solves: Callable[[list[Element], Poly], bool]) -> None:
    zero = task.operator.field.poly([])
    right = sum((f * weight for f, weight in zip(task.rights, split.weights, strict=False)), zero)
    if not all(solves(y, zero) for y in split.basis) or not (
        split.particular is None or solves(split.particular, right)
    ):
        raise UnsolvedError("a solution was found but did not pass its exact check; undecided")


def _answer(task: BandedEquation, split: _Split, basis: list[Expr], particular: Expr | None) -> Solutions:
    field, forced = task.operator.field, any(task.rights)
    values = {name: plain_constant(field, w) for name, w in zip(task.multipliers, split.weights[1:], strict=False)}
    divisors = {
        node.args[0]
        for e in (*basis, particular or ex.ZERO, *values.values())
        for node in ex.walk(e)
        if node.head == "Pow" and is_negative(node.args[1]) and node.args[0] != task.variable
    }
    return Solutions(
        complete=len(basis) >= len(task.operator.polys) - 1 and (particular is not None or not forced),
        valid_from=0,
        _basis=basis,
        _particular=particular if forced or values else None,
        _multipliers=values,
        _conditions=[
            ex.call("Ne", e, ex.ZERO)
            for e in sorted(filter(ex.free_names, divisors), key=lambda e: (len(text(e)), text(e)))
        ],
        _symbols=task.symbols,
        _forced=bool(task.rights and task.rights[0]),
        _decided=True,
        _assuming=assuming(field),
        _function=(task.name, task.variable) if isinstance(task.operator, OnPowers) else None,
    )


def polynomial_answer(task: BandedEquation, space: Space) -> Solutions:
    operator, field, writer = task.operator, task.operator.field, Writer(symbol=task.variable)
    size = max((y.degree() + 1 for y, _ in space), default=0)
    split = _split(task, [([y[k] for k in reversed(range(size))], weights) for y, weights in space])
    split = split._replace(basis=[_primitive(field, y) for y in reversed(split.basis)])
    _check(task, split, lambda y, right: operator.apply(from_powers(field, y[::-1])) == right)

    def written(coefficients: list[Element]) -> Expr:
        p = from_powers(field, coefficients[::-1])
        expanded = polynomial_expr(field, p, task.variable)
        return shortest(expanded, writer.fraction(Fraction(field, p))) if p.degree() <= _FACTORED else expanded

    particular = None if split.particular is None else written(split.particular)
    return _answer(task, split, [written(y) for y in split.basis], particular)


def _primitive(field: Field, coefficients: list[Element]) -> list[Element]:
    unit = common_factor(field, coefficients)
    return [c / unit for c in coefficients]


def series_answer(task: BandedEquation, order: int) -> Solutions:
    """The order is raised if a series of the basis would otherwise have no term."""
    operator, field = task.operator, task.operator.field
    places, space = series_space(operator, task.rights, order)
    split = _split(task, space)
    _check(task, split, lambda y, right: _begins_solution(operator, places, y, right))
    order = max([order, *(next(k for k, c in zip(places, y, strict=True) if c) + 1 for y in split.basis)])

    def written(coefficients: list[Element]) -> Expr:
        terms = []
        for k, c in zip(range(places.start, order), coefficients, strict=False):
            if isinstance(operator, OnPowers):
                element = ex.power(task.variable, k)
            else:
                c = c * factorial(k)
                element = ex.call("binomial", task.variable, ex.number(k)) if k > 1 else ex.power(task.variable, k)
            if c:
                terms.append(distributed(ex.mul(constant_expr(field, c), element)))
        return ex.add(*terms)

    if not isinstance(operator, OnPowers):  # each series starts with a binomial coefficient, not a falling factorial
        split = split._replace(basis=[_over_factorial(field, y) for y in split.basis])
    particular = None if split.particular is None else written(split.particular)
    answer = _answer(task, split, [written(y) for y in split.basis], particular)
    return replace(answer, order=order)


def _over_factorial(field: Field, y: list[Element]) -> list[Element]:
    scale = field(factorial(next(k for k, c in enumerate(y) if c)))
    return [c / scale for c in y]


def _begins_solution(operator: Banded, places: range, y: list[Element], right: Poly) -> bool:
    """Whether L y - right has only terms that the later coefficients of y reach."""
    field, pole = operator.field, -places.start
    p, low = operator.polynomial(y), min(operator.bands())
    if not pole:
        return not any(operator.coordinates(operator.apply(p) - right)[: max(places.stop + low, 0)])
    # For y = p/x^pole, both sides are multiplied by the power of x that makes them polynomials.
    x, image = field.x, field.poly([])
    lift = pole + (len(operator.polys) - 1) * isinstance(operator, Differential)
    for i, c in enumerate(operator.polys):
        if isinstance(operator, Dilation):
            image, p = image + c * p, dilated(field, p, operator.q) / operator.q**pole
        else:
            image, p = image + c * p * x ** (lift - pole - i), x * p.derivative() - p * (pole + i)
    return not any((image - right * x**lift).coeffs()[: max(places.stop + low + lift, 0)])
