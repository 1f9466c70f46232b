from random import Random

import pytest
from helpers import random_operator

from solver.definitions.least import _divides_at_a_point


@pytest.mark.parametrize("seed", range(10))
def test_a_planted_factor_divides_at_a_point_and_a_left_multiple_of_it_does_not(seed):
    random = Random(seed)
    left, right, other = (random_operator(random, order, 3) for order in (3, 2, 1))
    assert _divides_at_a_point(right, left * right)
    assert not _divides_at_a_point(other * right, left * right)
