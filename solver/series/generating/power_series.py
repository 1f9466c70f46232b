"""The power series of a sequence, with the differential equation of least order that is found for it.

A recurrence of order s and degree r is a differential equation of order r whose coefficients have the degree s in
terms of θ = x d/dx. So an equation of lower order is a recurrence of lower degree. Each order that is saved costs
about one apparent singularity, which bounds the search. What is guessed counts only when it has been proved.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import count
from typing import NamedTuple

from solver.algebra import Element, Field, Fraction, Poly
from solver.algebra.fields.rationals import factorial
from solver.algebra.functions.approximants import Truncations, dependency, with_surplus
from solver.algebra.functions.series import LazySeries, Series, valuation
from solver.algebra.interface import Ring
from solver.algebra.work import spend
from solver.budgets import generating as budgets
from solver.definitions.series.recurrence import twisted
from solver.errors import LimitError
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.differential import DifferentialEquation
from solver.operators.unrolled import Step
from solver.recurrences.problem import Problem
from solver.series.generating.equations import laurent_images, relations, solves
from solver.series.generating.local import Place


def lowest_degree(field: Field, series: Truncations, start: int, order: int, degree: int) -> Ore | None:
    """A guess at the recurrence of least degree, within these bounds, for the coefficients from the start on."""
    size = order + 1

    def columns(ring: Ring, places: Sequence[int], height: int) -> list[list[Element]]:
        stop = start + height + max(j % size for j in places)
        p = series(ring, stop)
        levels = [[p[n] for n in range(start, stop)]]
        for _ in range(places[-1] // size):
            levels.append([value * n for n, value in enumerate(levels[-1], start)])
        return [levels[j // size][j % size : j % size + height] for j in places]

    width = size * (degree + 1)
    if (weights := dependency(field, columns, width, with_surplus(width))) is None:
        return None
    return Ore.from_polys(field, [field.poly(weights[s::size])(field.x + s) for s in range(size)])


def expansion_of(field: Field, series: Truncations) -> LazySeries:
    return cache(lambda terms: Series(field, series(field, terms), 0, terms))


class Homogeneous(NamedTuple):
    """A series as particular + x^power unit, where the second part solves the homogeneous equation."""

    particular: Fraction
    power: int
    unit: Truncations


class PowerSeries:
    """Σ values(n) x^n over n >= 0 for a homogeneous problem. The generating function is x^low times it."""

    def __init__(self, problem: Problem, low: int = 0) -> None:
        self.problem, self.low, self.field = problem, low, problem.operator.field
        self.is_guessed = False  # whether a lower equation may go without its proof
        self._images: dict[Ring, list[Element]] = {}

    @staticmethod
    def of(problem: Problem, first: int, exponential: bool = False) -> PowerSeries:
        """The series of a sequence that begins at the first index. The exponential one has no term below 0."""
        field, low = problem.operator.field, 0 if exponential else min(first, 0)

        def values(n: int) -> Element:
            return problem.values(n + low) if n + low >= first else field.zero

        start = max(problem.start, first, low) - low
        plain = Problem(problem.operator.shifted(low), problem.right, cache(values), start)
        if exponential:
            return PowerSeries(twisted(plain, 1 / Fraction(field, field.x + 1), lambda n: values(n) / factorial(n), 0))
        return PowerSeries(plain, low)

    def __call__(self, ring: Ring, length: int) -> Poly:
        """The series modulo x^length. Modulo a prime the recurrence is run there, where the terms stay small."""
        problem = self.problem
        if isinstance(ring, Field):
            return ring.poly(map(problem.values, range(length)))
        order = problem.operator.order
        if ring not in self._images:
            self._images[ring] = [ring(problem.values(n)) for n in range(problem.regular + order)]
        if len(terms := self._images[ring]) < length:
            step = Step(map(ring.lift, problem.operator.polys))
            for n in range(len(terms) - order, length - order):
                terms.append(step(n, terms, ring.zero))
        return ring.poly(terms[:length])

    def truncated(self, length: int) -> Poly:
        return self(self.field, length)

    @cached_property
    def valuation(self) -> int:
        """The lowest power in a series that is not zero."""
        return next(n for n in count() if self.problem.values(n))

    @property
    def converges(self) -> bool:
        """Whether no solution of the recurrence grows faster than exponentially."""
        *lower, lead = self.problem.operator.polys
        return all(p.degree() <= lead.degree() for p in lower)

    @cached_property
    def given(self) -> DifferentialEquation:
        """The equation that the recurrence is."""
        return DifferentialEquation.of_recurrence(self.problem.operator, self.problem.values, self.problem.start)

    def _lower(self, equation: DifferentialEquation, size: int) -> DifferentialEquation | None:
        """A proved equation of lower order, with so many coefficients in each polynomial."""
        highest, start = min(equation.order, budgets.EQUATION_UNKNOWNS // size) - 1, self.problem.anchor
        for order in dict.fromkeys((min(highest, max(budgets.CHEAP_UNKNOWNS // size, 2)), highest)):
            spend((size * (order + 1)) ** 3 * 10 * (self.field.depth > 1))  # such entries swell in the elimination
            if order >= 0 and (guess := lowest_degree(self.field, self, start, size - 1, order)) is not None:
                lower = DifferentialEquation.of_recurrence(guess, self.problem.values, start)
                if self.is_guessed or solves(self.truncated, equation, lower):
                    return lower
        return None

    @cached_property
    def least(self) -> DifferentialEquation:
        """The equation of least order that is found, with a polynomial right side.

        The least one divides all others. So if the one that is found does not, the search goes on at a higher degree.
        """
        equation = self.given
        size = len(equation.shifts) + equation.order + budgets.EXTRA_DEGREE
        with suppress(LimitError):
            while (lower := self._lower(equation, size)) is not None:
                equation, size = lower, 3 * size
                if self.given.cofactor(lower):
                    break
        return equation

    @cached_property
    def singularities(self) -> list[Poly]:
        """The primes other than x at which solutions of the least equation may be singular."""
        common = self.field.gcd(self.given.polys[-1], self.least.polys[-1])
        common = common.right_shift(valuation(common))
        return [prime for prime, _ in self.field.factor(common)] if common.degree() > 0 else []

    @property
    def spare(self) -> int:
        """So many first terms may be exceptional."""
        return self.problem.anchor + self.problem.operator.order

    @cached_property
    def homogeneous(self) -> Homogeneous | None:
        """The series apart from exceptional terms, if its equation has a Laurent polynomial for a solution."""
        field, equation, p, low = self.field, self.least, self.field.poly([]), 0
        if equation.right:
            low = max(
                -budgets.POLE_ORDER, min([0, *field.integer_roots(Place(field, field.x).indicial(equation.polys))])
            )
            images = laurent_images(field, equation.polys, range(low, self.spare + 1))
            kernel = relations(field, [*images, -equation.right.left_shift(equation.order - low)])
            if not kernel or not kernel[-1][-1]:
                return None
            p = field.poly(kernel[-1][:-1])
        zeros = next(n for n in count() if p[n] != (self.problem.values(n + low) if n + low >= 0 else 0))

        def unit(ring: Ring, length: int) -> Poly:
            return (self(ring, length + zeros).left_shift(-low) - ring.lift(p)).right_shift(zeros).truncate(length)

        return Homogeneous(Fraction(field, p) * Fraction(field, field.x) ** low, zeros + low, unit)
