"""The constants that connect a sequence with the formal solutions of its operator, from far terms.

At a far index, as many consecutive terms as there are solutions give a linear system for the constants. It is solved at
two indices, whose errors of truncation are unrelated, and a constant has the digits that both give. A solution whose
constant has none, and whose share of the terms is below those errors, is absent. Solutions that grow much faster or
slower than the terms are seen to are left out; had they a share, the two systems would disagree.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from typing import TypeVar

from solver.algebra import Poly, balls
from solver.algebra.balls import Ball, Real
from solver.algebra.functions.series import logarithm
from solver.algebra.heights import bits
from solver.budgets import growth as budgets
from solver.budgets import stops
from solver.errors import LimitError
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.local.exponents import generalized_exponents
from solver.operators.unrolled import Step
from solver.records import record
from solver.recurrences.problem import Problem
from solver.series.growth.embedding import ComplexEmbedding, is_noise
from solver.series.growth.formal import Prefactor, frobenius, theta_form


@record(eq=False)
class Formal:
    """The solutions of one exponent, to so many powers of n. Conjugates share them."""

    operator: Ore
    prefactor: Prefactor
    multiplicity: int
    depth: int

    @cached_property
    def series(self) -> list[list[Poly]]:
        """For each power of log n that a solution begins with."""
        if has_constant_coefficients(self.operator):
            return [[self.prefactor.field.unit]]
        rows = theta_form(self.operator.polys, self.prefactor, self.depth * self.prefactor.ramification)
        return [frobenius(rows, self.prefactor, j) for j in range(self.multiplicity)]


def has_constant_coefficients(operator: Ore) -> bool:
    return all(p.degree() < 1 for p in operator.polys)


class FormalSolution:
    """One formal solution, with complex coefficients. Its ``constant`` in the sequence has so many ``digits``."""

    def __init__(self, formal: Formal, embedding: ComplexEmbedding, logarithms: int) -> None:
        self.formal, self.prefactor, self.embedding, self.logarithms = formal, formal.prefactor, embedding, logarithms
        self.base, self.power = embedding(self.prefactor.base), embedding(self.prefactor.power)
        self.exponential = {sigma: embedding(q) for sigma, q in self.prefactor.exponential}
        self.constant, self.digits = Ball(0), 0

    @property
    def series(self) -> list[Poly]:
        return self.formal.series[self.logarithms]

    @cached_property
    def coefficients(self) -> list[list[Ball]]:
        return [[self.embedding(c) for c in p.coeffs()] or [Ball(0)] for p in self.series]

    @cached_property
    def has_logarithms(self) -> bool:
        return any(p.degree() > 0 for p in self.series)

    @cached_property
    def _exponent(self) -> list[Ball]:
        return logarithm([c[0] for c in self.coefficients])

    def log_prefactor(self, n: int) -> Ball:
        x = Ball(n)
        total = (x.log() - 1) * (self.prefactor.factorial * n) + self.power * x.log() + self.base.mid().log() * n
        return sum((q * x**sigma for sigma, q in self.exponential.items()), total)

    def __call__(self, n: int) -> Ball:
        """With fractional powers, the series settles much sooner inside the exponential."""
        x, r = Ball(n), self.prefactor.ramification
        u, log = 1 / x.root(r), x.log()
        if r > 1 and not self.has_logarithms:
            return (self.log_prefactor(n) + balls.Polynomial(self._exponent)(u)).exp()
        return self.log_prefactor(n).exp() * balls.Polynomial([balls.Polynomial(c)(log) for c in self.coefficients])(u)

    def compared(self, other: FormalSolution, with_powers: bool = True) -> int:
        """The sign of the difference in growth."""
        zero, (a, b) = Ball(0), (s.prefactor.field.rational(s.prefactor.base) for s in (self, other))
        if a and b and abs(a) != abs(b) and self.prefactor.factorial == other.prefactor.factorial:
            return 1 if abs(a) > abs(b) else -1  # however close they are
        sigmas = sorted({*self.exponential, *other.exponential}, reverse=True)
        differences = [
            Ball(self.prefactor.factorial - other.prefactor.factorial),
            Ball(abs(self.base / other.base) - 1),
            *(self.exponential.get(sigma, zero) - other.exponential.get(sigma, zero) for sigma in sigmas),
            *([self.power - other.power, Ball(self.logarithms - other.logarithms)] if with_powers else []),
        ]
        return next((1 if d.real > 0 else -1 for d in differences if not is_noise(d.real)), 0)


def formal_solutions(operator: Ore, depth: int) -> list[FormalSolution]:
    """A basis, from the fastest growth down."""
    base, found = ComplexEmbedding.of(operator.field), []
    for exponent in generalized_exponents(operator):
        formal = Formal(operator, Prefactor.of(exponent), exponent.multiplicity, depth)
        for embedding in base.extensions(exponent.field):
            found += [FormalSolution(formal, embedding, j) for j in range(formal.multiplicity)]
    return sorted(found, key=cmp_to_key(FormalSolution.compared), reverse=True)


Fitted = TypeVar("Fitted", bound=FormalSolution)


def connect(problem: Problem, solutions: Sequence[FormalSolution], thorough: bool = False) -> list[FormalSolution]:
    """The solutions that are present, with their constants.

    If it is ``thorough``, it goes on to where the faster ones that seem absent would have taken over.
    """
    operator, start = problem.operator, problem.regular
    height = max(bits(operator.field, problem.values(start + i)) for i in range(operator.order))
    near = max(budgets.NEAREST_FIT, 2 * start, min(2 * height, stops.ASYMPTOTIC_INDEX // 2))
    indices = [n for k in range(budgets.FITS) if (n := near * budgets.FIT_FACTOR**k) <= stops.ASYMPTOTIC_INDEX]
    for n in indices:
        present = _present(solutions, _far_terms(problem, (n, 3 * n // 2)))
        wanted = budgets.LEAST_DIGITS if n == indices[-1] else budgets.WANTED_DIGITS
        is_settled = present and all(s.digits >= wanted for s in present if not s.compared(present[0]))
        if is_settled and (not thorough or n == indices[-1] or has_room(solutions, present[0], 3 * n // 2)):
            return present
    raise LimitError(f"the terms have not settled into their growth by n = {stops.ASYMPTOTIC_INDEX}")


def has_room(solutions: Sequence[FormalSolution], top: FormalSolution, n: int = 3 * budgets.NEAREST_FIT // 2) -> bool:
    """Whether the solutions that outgrow the top one by more than a power have left it far behind at the index."""
    size = (top.constant.mid().log() + top.log_prefactor(n)).real
    faster = (s for s in solutions if s.compared(top, with_powers=False) > 0)
    return all(s.log_prefactor(n).real > size + budgets.GROWTH_MARGIN for s in faster)


def _present(solutions: Sequence[FormalSolution], windows: dict[int, list[Ball]]) -> list[FormalSolution]:
    near, far = windows
    seen = (_size(windows[far]) / _size(windows[near])).log()
    gaps = {s: (s.log_prefactor(far) - s.log_prefactor(near)).real - seen for s in solutions}
    return fitted([s for s, gap in gaps.items() if abs(gap) < budgets.GROWTH_MARGIN], windows)


def fitted(candidates: Sequence[Fitted], windows: dict[int, list[Ball]]) -> list[Fitted]:
    """Those that have a share in the terms of two windows. Empty if the two systems disagree."""
    present, far = [], max(windows)
    try:
        first, second = (_constants(candidates, n, windows[n]) if candidates else [] for n in windows)
    except ZeroDivisionError:
        return []
    shares = [abs(c * s(far)) for s, c in zip(candidates, second, strict=True)]
    for s, a, b, share in zip(candidates, first, second, shares, strict=True):
        error, most = abs(a - b).mid(), budgets.MOST_DIGITS
        s.constant, s.digits = b, next((d for d in range(most) if not error * 10 ** (d + 1) < abs(b)), most)
        if s.digits >= budgets.LEAST_DIGITS:
            present.append(s)
        elif not share * 10**budgets.WANTED_DIGITS < max(shares, key=lambda x: x.mid()):
            return []
    return present


def _size(window: Sequence[Ball]) -> Real:
    return sum(map(abs, window), Real(0))


def _constants(solutions: Sequence[FormalSolution], n: int, window: Sequence[Ball]) -> list[Ball]:
    rows = [[s(n + i) for s in solutions] for i in range(len(solutions))]
    scaled = [[value / top for value, top in zip(row, rows[0], strict=True)] for row in rows]
    return [(c / top).mid() for c, top in zip(balls.solve(scaled, window[: len(rows)]), rows[0], strict=True)]


def _far_terms(problem: Problem, indices: Sequence[int]) -> dict[int, list[Ball]]:
    """As many terms as the order from each index on. The balls widen at each step, so the precision grows with it."""
    precision = balls.working_bits() + 2 * indices[-1]
    while precision * indices[-1] <= stops.ASYMPTOTIC_WORK:
        with balls.precision(precision):
            windows = _unrolled(problem, indices)
        if all(sum(a.rad() for a in window) * 2**budgets.FAR_TERM_BITS < _size(window) for window in windows.values()):
            return windows
        precision *= 3
    raise LimitError("the far terms need too many digits")


def _unrolled(problem: Problem, indices: Sequence[int]) -> dict[int, list[Ball]]:
    operator, start, embedding = problem.operator, problem.regular, ComplexEmbedding.of(problem.operator.field)
    step = Step(balls.Polynomial([embedding(c) for c in p.coeffs()]) for p in operator.polys)
    window, windows = [embedding(problem.values(start + i)) for i in range(operator.order)], {}
    for n in range(start, indices[-1] + 1):
        if n in indices:
            windows[n] = window
        window = [*window[1:], step(Ball(n), window, Ball(0))]
    return windows
