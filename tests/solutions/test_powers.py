"""Polynomials times powers are planted, and must be found again from their terms."""

from math import prod
from random import Random

import pytest

import solver
from solver.algebra import QQ
from solver.operators import Ore
from solver.operators.euclid import lclm
from solver.operators.unrolled import Unrolled
from solver.solutions.classical.powers import characteristic, power_sum, single_power

FACTORS = [[-1, 1], [1, 1], [-2, 1], [-1, 3], [-1, -1, 1], [1, 0, 1], [1, 1, 1], [-2, 0, 1], [-1, -1, 0, 1]]


def planted(random, start):
    p = prod(QQ.poly(f) ** random.randint(1, 3) for f in random.sample(FACTORS, random.randint(1, 3)))
    operator = Ore.from_polys(QQ, [QQ.poly([c]) for c in p.coeffs()])
    return p, Unrolled(operator, start, [QQ(random.randint(-9, 9)) / random.randint(1, 3) for _ in range(p.degree())])


@pytest.mark.parametrize("seed", range(30))
def test_partial_fractions_give_the_sequence(seed):
    random = Random(seed)
    start = random.choice((0, 1, -4, 25))
    p, values = planted(random, start)
    form = power_sum(QQ, p, values, start)
    assert all(form.value(n) == values(n) for n in range(start, start + 2 * p.degree() + 3))


@pytest.mark.parametrize("seed", range(15))
def test_constant_coefficients_are_found_behind_polynomial_ones(seed):
    random = Random(seed)
    (r, s), degrees = random.sample((1, -1, 2, 3), 2), [random.randint(1, 5) for _ in "rs"]
    first, second = (QQ.poly([random.randint(1, 9) for _ in range(d + 1)]) for d in degrees)
    ratios = [[-base * f(QQ.x + 1), f] for base, f in ((r, first), (s, second))]
    operator = (
        solver.Operator([[int(c) for c in p.coeffs()] for p in ratios[0]])
        .lclm([[int(c) for c in p.coeffs()] for p in ratios[1]])
        ._ore.primitive()
    )
    start = operator.reversible_from(0)
    found = characteristic(operator, lambda n: first(n) * r**n + second(n) * s**n, start)
    assert found / found.leading_coefficient() == (QQ.x - r) ** (degrees[0] + 1) * (QQ.x - s) ** (degrees[1] + 1)


@pytest.mark.parametrize("degree", [*range(7, 13), 25])
def test_a_high_degree_is_found_in_the_second_round(degree):
    f = QQ.poly([Random(degree + k).randint(1, 9) for k in range(degree + 1)])
    operator = lclm(Ore.from_polys(QQ, [-3 * f(QQ.x + 1), f]), Ore.from_polys(QQ, [-2 * QQ.unit, QQ.unit])).primitive()
    found = characteristic(operator, lambda n: f(n) * 3**n + 2**n, operator.reversible_from(0))
    assert found / found.leading_coefficient() == (QQ.x - 3) ** (degree + 1) * (QQ.x - 2)


@pytest.mark.parametrize("seed", range(20))
def test_one_polynomial_times_a_power_is_found_at_order_one(seed):
    random = Random(seed)
    base, start = QQ(random.choice((1, -1, 3))) / random.randint(1, 2), random.choice((9, 12))
    p = prod(QQ.poly(random.choice(FACTORS))(QQ.x + random.randint(-3, 3)) for _ in range(random.randint(1, 7)))
    form = single_power(Ore.from_polys(QQ, [-base * p(QQ.x + 1), p]), lambda n: 5 * p(n) * base**n, start)
    assert all(form.value(n) == 5 * p(n) * base**n for n in range(start, start + 30))
    for above, below in (
        (2 * QQ.x + 5, 2 * QQ.x + 1 + QQ(1) / 2),
        (QQ.x + 1, QQ.x + 2),
        (QQ.x**2 + 2 * QQ.x + 3, QQ.x**2 + 1),
    ):
        assert single_power(Ore.from_polys(QQ, [-above, below]), lambda n: QQ.one, start) is None


def test_a_sequence_that_leaves_its_powers_late_is_not_taken_for_them():
    scale, late = (QQ.x + 100) ** 26, prod(QQ.x - k for k in range(25))
    operator = Ore.from_polys(QQ, [scale * 2 + late, scale * -3, scale])
    values = Unrolled(operator, 0, [QQ(1), QQ(1)])
    assert values(26) == 1 != values(27)
    assert characteristic(operator, values, 0) is None


def test_other_solutions_have_no_characteristic_polynomial():
    operator = solver.Operator("(n+2)*a(n+2) - 3*(2*n+3)*a(n+1) + (n+1)*a(n)")._ore.primitive()
    assert characteristic(operator, Unrolled(operator, 0, [QQ(1), QQ(3)]), 0) is None
