"""The least recurrence of a sequence is recovered from a left multiple."""

import pickle
from random import Random

import pytest
from helpers import assert_gives, ore, public, unroll, x

import solver
from solver.algebra import QQ
from solver.operators import Ore
from solver.operators.closure import image
from solver.operators.euclid import lclm
from solver.operators.unrolled import Unrolled
from solver.solutions.factoring.minimal import minimal_operator

BESSEL = ore(1, "-n - 1", 1)


def positive(random, order):
    return Ore.from_polys(QQ, [x * random.randint(1, 3) + random.randint(1, 9) for _ in range(order + 1)])


@pytest.mark.parametrize("orders", [(1, 1), (2, 1), (1, 2), (2, 2), (1, 3), (3, 2), (2, 3)])
@pytest.mark.parametrize("seed", range(3))
def test_planted(orders, seed):
    random = Random(f"{orders} {seed}")
    left, right = (positive(random, order) for order in orders)
    values = Unrolled(right, 0, [QQ(random.randint(100, 999)) for _ in range(right.order)])
    least, start = minimal_operator(left * right, values, 0)
    assert (least.monic(), start) == (right.monic(), 0)


def test_a_general_solution_needs_the_whole_operator():
    operator = positive(Random(1), 2) * BESSEL
    least, _ = minimal_operator(operator, Unrolled(operator, 0, [QQ(v) for v in (1, 5, 2, 9)]), 0)
    assert least.monic() == operator.monic()


@pytest.mark.parametrize("weight", [3, -17])
def test_one_of_infinitely_many_isomorphic_factors(weight):
    operator = lclm(BESSEL, image(BESSEL, ore("n", 1))).primitive()
    gauge, base = ore(f"n + {weight}", 1), Unrolled(BESSEL, 0, [QQ(1), QQ(4)])
    least, _ = minimal_operator(operator, lambda n: gauge.act(base, n), 0)
    assert least.monic() == image(BESSEL, gauge)
    other = Unrolled(BESSEL, 0, [QQ(0), QQ(1)])
    assert minimal_operator(operator, lambda n: gauge.act(base, n) + other(n), 0)[0].order == 4


def test_early_terms_may_be_exceptions():
    found = solver.minimal_recurrence("a(n+2) - 2*a(n+1) = (n - 3)*(a(n+1) - 2*a(n))", [1, 3])
    assert (found.operator, found.valid_from) == (solver.Operator([-2, 1]), 4)
    assert_gives(solver.identify(found, [1, 3]), unroll(ore("2*n - 6", "1 - n", 1), 0, [1, 3], 12))


def test_a_sequence_that_ends_in_zeros():
    assert str(solver.minimal_recurrence("a(n+1) = (n - 2)*a(n)", [1])) == "a(n) = 0 for n >= 3"


def test_right_sides():
    assert solver.minimal_recurrence("a(n+1) = a(n) + 2**n", [1]).operator == solver.Operator([-2, 1])
    assert solver.minimal_recurrence("a(n+1) = a(n) + 1/(n+1)", [0]).operator.order == 2
    assert solver.minimal_recurrence("a(n) = 2**n + n", []).operator.order == 2


def test_parameters_offsets_and_pickling():
    operator = public(ore(-3, 1)) * solver.Operator(["-n - p", 1])
    found = pickle.loads(pickle.dumps(solver.minimal_recurrence(operator, [1, "p + 2"], offset=2)))
    assert (found.operator, found.valid_from) == (solver.Operator(["-n - p", 1]), 2)


def test_bad_input():
    for op, values in (("a(n+1) = 2**n*a(n)", [1]), ("a(n+2) = a(n)", [1])):
        with pytest.raises(solver.InputError):
            solver.minimal_recurrence(op, values)
