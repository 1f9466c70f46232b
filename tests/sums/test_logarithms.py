"""A planted relation between logarithms gives equal keys."""

from random import Random

import pytest

from solver.algebra import QQ
from solver.algebra.fields.rationals import residue
from solver.algebra.modular import modular_series, power
from solver.sums.series.two_monomials import ROOTS, keys, logarithm, monomials

LENGTH = 24


def planted(equation):
    series = modular_series([1])
    for _ in range(LENGTH):
        series = equation(series).truncate(LENGTH)
    own = logarithm(series, LENGTH - 1)
    return keys(own, next(p for p in range(LENGTH) if own[p]))


def one_plus(y, series):
    return power(series, y.slope, LENGTH).left_shift(y.weight) * residue(y.scale) + 1


@pytest.mark.parametrize("seed", range(6))
def test_a_product_of_two_powers(seed):
    x, y = Random(seed).sample([m for m in monomials() if m.weight], 2)
    found, _ = planted(lambda a: one_plus(x, a) ** 2 * power(one_plus(y, a), QQ(-3), LENGTH))
    assert found[monomials().index(x)] == found[monomials().index(y)] is not None
    assert len(set(found)) > len(found) - 5


@pytest.mark.parametrize("seed", range(6))
def test_one_power_inside_another(seed):
    random = Random(seed)
    y, r = random.choice(monomials()[:: 9 if seed else 1000]), random.choice(ROOTS)
    of_monomials, of_roots = planted(lambda a: power((a * one_plus(y, a) ** 2).left_shift(2) * 3 + 1, r, LENGTH))
    assert of_roots[ROOTS.index(r)] == of_monomials[monomials().index(y)] is not None
