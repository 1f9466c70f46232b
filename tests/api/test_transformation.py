from random import Random

import pytest
import sympy
from helpers import public, random_operator, random_ratio

import solver
from solver import Operator, n
from solver.operators import closure


def assert_transforms(first, second):
    found = solver.gt_transformation(first, second)
    assert found.check()
    assert not Operator(second) * found.gauge_map % Operator(first).term_transform(found.term_ratio)
    return found


def test_cha_2_3_12():
    found = assert_transforms(["-1 - n", "2 + 4*n/3", "-(2 + n)/3"], ["12*n + 12", "-20 - 8*n", "n + 4"])
    assert found.term == 2**n
    low, high = found.gauge_map.coefficients
    assert sympy.simplify(low / high) == -3
    assert sympy.simplify(high * (n + 2)).is_number


@pytest.mark.parametrize("seed", range(24))
def test_a_planted_transformation_is_found(seed):
    random = Random(seed)
    order = 2 if seed < 20 else 3
    source = random_operator(random, order)
    target = closure.image(source.twisted(random_ratio(random)), random_operator(random, 1))
    assert target.order == order
    assert_transforms(public(source), public(target))


def test_the_term_may_need_a_radical():
    assert assert_transforms(["-n", 0, 1], ["-2*n", 0, 1]).term_ratio ** 2 == 2


def test_reducible_operators_need_a_combination_of_maps():
    assert_transforms([1, -2, 1], Operator(["-(n + 1)/n", 1]).lclm(["-(n+1)^3/n^3", 1]))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([-1, "n", 1], [-2, "n", 1]),
        ([-1, "n", 1], [-1, "n + 1/3", 1]),
        ([1, -2, 1], ["n", "-2*n - 1", "n + 1"]),
        ([1, 1], [1, 1, 1]),
    ],
)
def test_inequivalent_operators(first, second):
    assert solver.gt_transformation(first, second) is None
