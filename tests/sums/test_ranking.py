"""Sums are written lazily, which must not change their order."""

from random import Random

import pytest

from solver.algebra import QQ, Rational
from solver.budgets.sums import UNPORTABLE
from solver.formulas.cost import cost
from solver.sums.finite_sum import ZERO, FiniteSum, J, K, N, SumRange, binomial, divisor
from solver.sums.spellings import Ranking, spellings


def random_sum(random):
    indices = [K, J][: random.choice([1, 1, 2])]

    def form():
        return sum((x * random.randint(-1, 2) for x in (N, *indices)), ZERO + random.randint(0, 2))

    factors = [
        binomial(top := form() + N, random.choice([K, top, top - 1, form()])) for _ in range(random.randint(1, 3))
    ]
    factors += random.choice([[], factors[:1], [divisor(top)] if top else []])
    powers = tuple((QQ(random.choice([1, -1, 2, -4, 6])), form()) for _ in range(2))
    ranges = tuple(SumRange(ZERO, N / random.randint(1, 3)) for _ in indices)
    return FiniteSum(Rational(random.choice([1, -2, 3]), 4), powers, tuple(factors), ranges)


@pytest.mark.parametrize("seed", range(5))
def test_the_order_is_that_of_the_costs(seed):
    random = Random(seed)
    totals = [random_sum(random) for _ in range(30)]
    prices = {
        guess: cost(guess.formula, max(guess.start, min(guess.portable, UNPORTABLE)))
        for total in totals
        for guess in spellings(total)
    }
    ranking = Ranking(totals, 0, 0)
    for bound in (110, 10_000, 130):
        assert list(ranking.below(bound)) == [
            guess for guess in sorted(prices, key=prices.get) if prices[guess] < bound
        ]
