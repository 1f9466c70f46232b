from random import Random

import pytest
from helpers import random_operator, random_poly

from solver.algebra import QQ, Fraction
from solver.operators.differential import Differential, DifferentialEquation
from solver.operators.unrolled import Unrolled


def random_fraction(random):
    return Fraction.of(QQ, random_poly(random, 2), random_poly(random, 1))


@pytest.mark.parametrize("seed", range(5))
def test_products_compose_and_division_undoes_them(seed):
    random = Random(seed)
    a, b, rest = (Differential(QQ, [random_fraction(random) for _ in range(size)]) for size in (2, 3, 2))
    f = random_fraction(random)
    assert (a * b)(f) == a(b(f))
    assert divmod(a * b + rest, b) == (a, rest)
    assert not DifferentialEquation.of_operator(a, a(f)).homogeneous().operator(f)


@pytest.mark.parametrize("seed", range(8))
def test_a_recurrence_goes_to_an_equation_and_back(seed):
    random = Random(seed)
    operator = random_operator(random, random.randint(1, 3), 2)
    start = operator.regular_from(seed % 3)
    tail = Unrolled(operator, start, [QQ(random.randint(1, 9)) for _ in range(operator.order)])

    def values(n):
        return tail(n) if n >= start else QQ(n + 7 if n >= 0 else 0)

    equation = DifferentialEquation.of_recurrence(operator, values, start)
    series = Fraction(QQ, QQ.poly(map(values, range(30))))
    assert not (equation.operator(series).num - equation.right).truncate(25)
    recurrence, lag = equation.recurrence()
    assert all(recurrence.act(values, n) == (equation.right[n + lag] if n >= -lag else 0) for n in range(-9, 20))


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_cofactor_is_recovered(seed):
    random = Random(seed)
    a, b = (Differential(QQ, [random_fraction(random) for _ in range(size)]) for size in (2 + seed % 3, 2 + seed % 2))
    f = random_fraction(random)
    divisor = DifferentialEquation.of_operator(b, f)
    quotient, extra = DifferentialEquation.of_operator(a * b, a(f)).cofactor(divisor)
    product = quotient * divisor.operator
    assert not extra and product == (a * b).scaled(product.coefficients[-1] / (a * b).coefficients[-1])
    assert DifferentialEquation.of_operator(a * b, a(f) + 1).cofactor(divisor)[1]
    assert DifferentialEquation.of_operator(a * b + Differential(QQ, [f]), f).cofactor(divisor) is None
    assert divisor.cofactor(DifferentialEquation.of_operator(a * b, f)) is None
