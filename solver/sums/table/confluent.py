"""Sums whose factorials do not balance.

Their saddle points lie at the ends of the range, so the roots say little. The key is coarser: the number of saddle
points bounds the order, and the largest term gives the factorial growth, up to a power of n! in front. The bases come
from the terms: a(n) a(n + 2)/a(n + 1)^2 does not depend on u, and so gives z.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import compress, islice, product
from operator import itemgetter

from solver.algebra import QQ, Rational
from solver.algebra.fields.rationals import PRIME, residue
from solver.algebra.modular import quotients, small_rational
from solver.budgets import sums as budgets
from solver.sums.finite_sum import FiniteSum
from solver.sums.sample import Sample
from solver.sums.table.index import catalogue, summand_of
from solver.sums.table.trials import Trial, origins, sum_in_z

_SIZES = [QQ.one, *(QQ(base) ** e for base in budgets.CONFLUENT_BASES for e in (1, -1))]
_BASES = {residue(z): z for size in _SIZES for z in (size, -size)}


def confluent_sums(sample: Sample, effort: int) -> Iterator[FiniteSum]:
    if sample.balanced is sample:
        return
    divided, starts = cache(sample.divided), origins(sample)[:2]
    windows = cache(lambda power, step: [w for origin in starts if (w := _window(divided(power), origin, step))])
    listed = _placed_summands(sample.operator.order, sample.factorial_growth)
    for _, trial, step, power in islice(listed, budgets.CONFLUENT_TRIALS * effort):
        for origin, n, invariant in windows(power, step):
            if invariant in _invariants(trial, n) and (total := _fitted(divided(power), trial, origin, n, invariant)):
                yield total
                return


@cache
def _placed_summands(order: int, growth: Rational) -> list[tuple[int, Trial, int, int]]:
    """The size, the trial, the step and the power of n! in front, for each sum that fits. The small come first."""
    powers = {str(growth - power): power for power in budgets.FACTORIAL_POWERS}
    found = [
        (row.size + sum(placing.size for placing in placed), placed, row.step, powers[row.factorial_growth])
        for row in catalogue("confluent")
        if order - row.step - 1 <= row.saddles <= order and row.factorial_growth in powers
        for placed in product(*summand_of(row).placings)
    ]
    smallest = sorted(found, key=itemgetter(0))[: budgets.CONFLUENT_TRIALS * budgets.FULL_EFFORT]
    return [(size, Trial(tuple([p.factor for p in ps]), ps[0].end), step, power) for size, ps, step, power in smallest]


def _window(sample: Sample, origin: int, step: int) -> tuple[int, int, int] | None:
    """The origin, an early index from which three terms are not zero, and their invariant."""
    first = max(step - 2, sample.first - origin, 0)
    windows = ((n, *(sample.residue(origin + n + i) for i in range(3))) for n in range(first, first + 4))
    return next(((origin, n, a * c * pow(b, -2, PRIME) % PRIME) for n, a, b, c in windows if a and b and c), None)


@lru_cache(maxsize=1 << 13)
def _invariants(trial: Trial, n: int) -> tuple[int | None, ...]:
    """S(n) S(n + 2)/S(n + 1)^2 for each z, where S is the sum."""
    low, middle, high = (sum_in_z(trial.factors, trial.end, m, None) for m in range(n, n + 3))
    return tuple(quotients(map(low * high, _BASES), map(middle * middle, _BASES)))


def _fitted(sample: Sample, trial: Trial, origin: int, n: int, invariant: int) -> FiniteSum | None:
    for image, z in compress(_BASES.items(), [value == invariant for value in _invariants(trial, n)]):
        low, middle = (
            sum_in_z(trial.factors, trial.end, m, None)(image) / sample.residue(origin + m) for m in (n, n + 1)
        )
        if (u := small_rational(int(low / middle))) and (total := trial.fitted(sample, origin, u, z, n + 1)):
            return total
    return None
