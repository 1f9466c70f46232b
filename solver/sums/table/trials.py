"""The terms of a sum at one n, modulo the prime; and the sum that a sequence is, once everything else is chosen."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import count, islice, repeat
from math import comb, factorial
from operator import mul
from typing import NamedTuple

from solver.algebra import QQ, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.fields.rationals import PRIME, residue
from solver.algebra.modular import ModularSeries, Residue, annihilator, modular_series, small_solution
from solver.budgets import sums as budgets
from solver.sums.finite_sum import ZERO, FiniteSum, IndexForm, K, N, SumFactor, SumRange, divisor
from solver.sums.sample import Sample
from solver.sums.table.summands import PlaneForm

INDEX_K: PlaneForm = AffineForm((0, 0, 1))


def origins(sample: Sample) -> list[int]:
    """The indices at which the range may begin to have a term, the likeliest first."""
    if (start := sample.nonzero_from(sample.first)) is None:
        return []
    return list(dict.fromkeys([start, *([0] if start <= budgets.LATEST_ORIGIN else []), start + 1, max(start - 1, 0)]))


@lru_cache(maxsize=1 << 14)
def _binomial(top: int, bottom: int) -> int:
    if bottom < 0:
        return 0
    return (comb(top, bottom) if top >= 0 else comb(bottom - top - 1, bottom) * (-1 if bottom % 2 else 1)) % PRIME


@lru_cache(maxsize=1 << 14)
def _divided(top: int, bottom: int) -> int:
    """binomial(top, bottom)/(top - bottom + 1)."""
    if bottom > 0:
        return _binomial(top, bottom - 1) * pow(bottom, -1, PRIME) % PRIME
    return pow(top + 1, -1, PRIME) if bottom == 0 and top + 1 else 0


@lru_cache(maxsize=1 << 15)
def row(factor: SumFactor, n: int, width: int, is_divided: bool = False) -> tuple[int, ...]:
    """The values at k < width; zero where there is none. The garbage collector skips a tuple of numbers."""
    args = [count(a * n + c, b) for c, a, b in factor.args]
    if len(args) == 1:
        values = [factorial(m) % PRIME if m >= 0 else 0 for m in islice(args[0], width)]
    else:
        values = list(islice(map(_divided if is_divided else _binomial, *args), width))
    return tuple(values if factor.exponent == 1 else map(_power, values, repeat(factor.exponent)))


@lru_cache(maxsize=1 << 12)
def _power(value: int, exponent: int) -> int:
    return value and pow(value, exponent, PRIME)


def width_at(end: PlaneForm, n: int) -> int:
    """The number of k >= 0 at which the form is not negative."""
    c, a, b = end
    return max((a * n + c) // -b + 1, 0)


def term_row(factors: Sequence[SumFactor], end: PlaneForm, n: int, divided: int | None = None) -> Sequence[int]:
    """The product of the factors over the range. It is not reduced."""
    width = width_at(end, n)
    terms: Sequence[int] = row(factors[0], n, width, divided == 0)
    for place in range(1, len(factors)):
        terms = list(map(mul, terms, row(factors[place], n, width, place == divided)))
    return terms


@lru_cache(maxsize=1 << 14)
def sum_in_z(factors: tuple[SumFactor, ...], end: PlaneForm, n: int, divided: int | None) -> ModularSeries:
    """The sum with u = 1, as a polynomial in z."""
    return modular_series(term_row(factors, end, n, divided))


def _lifted(form: PlaneForm) -> IndexForm:
    return form.composed((N, K))


class Trial(NamedTuple):
    """A sum of u^n z^k times the factors, times an unknown polynomial.

    That has the ``degree`` in the ``argument``; at degree 1 it is any affine form. The factor at the place ``divided``
    is a binomial that is divided as in a Catalan number.
    """

    factors: tuple[SumFactor, ...]
    end: PlaneForm
    divided: int | None = None
    degree: int = 0
    argument: PlaneForm = INDEX_K

    def sums(self, z: int, n: int) -> list[Residue]:
        """With u = 1 and each monomial of the polynomial. z d/dz multiplies the terms by k."""
        series, (c, a, b) = sum_in_z(self.factors, self.end, n, self.divided), self.argument
        found: list[Residue] = [series(z)]
        if self.degree == 1:
            return [*found, series.derivative()(z) * z, found[0] * n]
        for _ in range(self.degree):
            series = series.derivative().left_shift(1) * b + series * (a * n + c)
            found.append(series(z))
        return found

    def fitted(self, sample: Sample, origin: int, u: Rational, z: Rational, first: int) -> FiniteSum | None:
        """The sequence from its origin on. Each term from the first index on is a linear equation for the polynomial.

        One equation more than the unknowns rejects most trials. The others go on until the range has grown twice.
        """
        image, base, total = residue(z), residue(u), 0
        for n, weight in enumerate(normal := _normal(self, image, first + 1), origin + first + 1):
            total = total * base + weight * sample.residue(n)
        if total % PRIME:
            return None
        (_, a, b), inverse = self.end, residue(1 / u)
        indices = range(first, first + len(normal) - 1 + budgets.CONFIRMING_TERMS + 2 * (-b // a + 1))
        weights = small_solution([[*self.sums(image, n), sample.residue(n + origin) * inverse**n] for n in indices])
        return sample.restored(self.total(u, z, weights).moved(origin)) if weights and any(weights) else None

    def total(self, u: Rational, z: Rational, weights: Sequence[Rational]) -> FiniteSum:
        factors = [factor._replace(args=tuple(map(_lifted, factor.args))) for factor in self.factors]
        if self.divided is not None:
            top, bottom = factors[self.divided].args
            factors.append(divisor(top - bottom + 1))
        if self.degree == 1:
            factors.insert(0, SumFactor("affine", (K * weights[1] + N * weights[2] + weights[0],)))
        c, a, b = self.end
        polynomial = None if self.degree == 1 else (QQ.poly(weights), _lifted(self.argument))
        ranges = (SumRange(ZERO, (N * a + c) / -b),)
        return FiniteSum(QQ.one, ((u, N), (z, K)), tuple(factors), ranges, polynomial=polynomial)


@lru_cache(maxsize=1 << 14)  # many sequences share their roots
def _normal(trial: Trial, z: int, first: int) -> tuple[int, ...]:
    """Weights that annihilate the sum with u = 1 from the first index on, whatever its polynomial is."""
    return annihilator([trial.sums(z, first + i) for i in range(trial.degree + 2 + (trial.degree == 1))])
