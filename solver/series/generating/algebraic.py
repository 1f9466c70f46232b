"""The minimal polynomial of an algebraic generating function.

The least differential equation of an algebraic function has a basis of algebraic solutions. So its exponents are
rational and distinct at every place, and modulo almost every prime p it divides D^p. These filters are cheap, and
they bound the degree from below. The polynomial is then guessed as a relation between the powers of the series.

For the proof, the series must solve the differential equation of the curve's roots. If P(x, f) = O(x^N) and P_y(x, f)
has a valuation v < N/2, Hensel's lemma gives a root that agrees with f below x^(N - v). For a large enough N, the
recurrence of that equation then makes them equal.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, repeat
from typing import Any, TypeVar

from solver.algebra import QQ, Field, Fraction, Poly
from solver.algebra.functions.approximants import Reduction, Truncations, approximant
from solver.algebra.functions.curves import Curve, components
from solver.algebra.functions.series import valuation
from solver.algebra.interface import Ring
from solver.budgets import generating as budgets
from solver.budgets import stops
from solver.definitions.series.coefficients import root_equation
from solver.errors import LimitError
from solver.operators.differential import DifferentialEquation
from solver.recurrences.problem import Problem
from solver.series.generating.equations import free_terms, solves
from solver.series.generating.local import Place
from solver.series.generating.power_series import PowerSeries

_Coefficient = TypeVar("_Coefficient", Poly, Fraction)


def _divides_power(equation: DifferentialEquation, prime: int) -> bool:
    """Whether the p-curvature vanishes. With the leading coefficient c, the remainder of D^k is kept times c^k."""
    with suppress(ZeroDivisionError):
        ring = Reduction(QQ, prime)
        *lower, lead = map(ring.lift, equation.polys)
        zero, slope = ring.poly([]), lead.derivative()
        rest = [ring.unit, *[zero] * (len(lower) - 1)]
        for k in range(prime):
            steps, scaled = zip([zero, *rest], rest, lower, strict=False), slope * k
            rest = [(p.derivative() + before) * lead - p * scaled - rest[-1] * c for before, p, c in steps]
        return not any(rest)
    return True


def least_degree(f: PowerSeries) -> int | None:
    """A lower bound on the degree of the series; None if its least equation is that of no algebraic function."""
    equation, field = f.least, f.field
    if not equation.order:
        return 1
    degree = equation.order + bool(equation.right)
    for prime in (None, field.x, *f.singularities):
        place = Place(field, prime)
        if len(exponents := place.residues.rational_roots(place.indicial(equation.polys))) < equation.order:
            return None
        degree = max(degree, *(int(s.q) for s in exponents))
    if field is QQ and not any(_divides_power(equation.homogeneous(), prime) for prime in budgets.CURVATURE_PRIMES):
        return None
    return degree


def curve_within(field: Field, series: Truncations, degree: int, height: int, spare: int = 0) -> Curve | None:
    """A guess at the curve of a series with a constant term, up to this degree in y and this height in x."""

    def powers(ring: Ring, length: int) -> list[Poly]:
        y = series(ring, length)
        return list(accumulate(repeat(y, degree), lambda a, b: a.mul_low(b, length), initial=ring.unit))

    return approximant(field, powers, degree + 1, height, 1, spare, are_powers=True)


def _boxes(least: int, greatest: int, is_small: bool) -> Iterator[tuple[int, int]]:
    degrees = sorted({min(d, greatest) for d in (least, least + 1, 2 * least, 3 * least + 3, greatest)})
    for unknowns in budgets.CURVE_UNKNOWNS[:-1] if is_small else budgets.CURVE_UNKNOWNS:
        yield from ((d, unknowns // (d + 1) - 1) for d in degrees if d >= least and unknowns >= 2 * (d + 1))


def times_power(field: Field, curve: Curve, power: int) -> Curve:
    """The curve of x^power y, without a common factor."""
    moved = [p.left_shift(max(power, 0) * (len(curve) - 1) - power * i) for i, p in enumerate(curve)]
    common = field.common_divisor(moved)
    return [p // common for p in moved]


def translated(coefficients: Sequence[_Coefficient], c: Any) -> list[_Coefficient]:
    """Those of a polynomial in y, with y + c for y. It is Horner's scheme, once for each power."""
    moved = list(coefficients)
    for i in range(len(moved) - 1):
        for j in range(len(moved) - 2, i - 1, -1):
            moved[j] = moved[j] + moved[j + 1] * c
    return moved


def guessed_curve(f: PowerSeries, greatest: int = stops.CURVE_DEGREE, is_small: bool = False) -> Curve | None:
    """A guess at the minimal polynomial of the series, up to a degree. The search for a small one ends sooner."""
    if not f.least.order:
        return [-f.least.right, f.least.polys[0]]
    if (least := least_degree(f)) is None:
        return None
    zeros = f.valuation

    def unit(ring: Ring, length: int) -> Poly:
        return f(ring, length + zeros).right_shift(zeros)

    for degree, height in _boxes(least, greatest, is_small):
        if (curve := curve_within(f.field, unit, degree, height, f.spare)) is not None and len(curve) > least:
            return times_power(f.field, curve, zeros)
    return None


def _value(curve: Curve, y: Poly, length: int) -> Poly:
    total = curve[-1].truncate(length)
    for p in reversed(curve[:-1]):
        total = total.mul_low(y, length) + p.truncate(length)
    return total


def branch_terms(f: PowerSeries, curve: Curve) -> int:
    """How many first terms tell the series from the other roots of an irreducible curve."""
    slope, length = [p * i for i, p in enumerate(curve) if i], 4
    while not (value := _value(slope, f.truncated(length), length)):
        if (length := 2 * length) > stops.SERIES_TERMS:
            raise LimitError(f"more than {stops.SERIES_TERMS} terms of a series are needed")
    return valuation(value) + 1


def lies_on(f: PowerSeries, curve: Curve) -> bool:
    """Whether the curve is irreducible and the series is a root of it. It is a proof."""
    if [len(component) for component in components(f.field, curve)] != [len(curve)]:
        return False
    equation = root_equation(f.field, curve)
    length = 2 * branch_terms(f, curve) + free_terms(equation)
    return not _value(curve, f.truncated(length), length) and solves(f.truncated, f.least, equation)


def algebraic_equation(problem: Problem, first: int) -> Curve | None:
    """The proved minimal polynomial Σ curve[i](x) y^i of y = Σ values(n) x^n over n >= first, if one is found.

    The problem is homogeneous. None is no proof that the function is transcendental.
    """
    f = PowerSeries.of(problem, first)
    with suppress(LimitError):
        if (curve := guessed_curve(f)) is not None and (len(curve) == 2 or lies_on(f, curve)):
            return times_power(f.field, curve, f.low)
    return None
