from random import Random

import pytest
from helpers import ore, plain, random_operator, random_ratio, unroll

from solver.algebra import QQ
from solver.formulas.term import Term
from solver.operators import Ore, closure, euclid

SEEDS = range(8)


def annihilates(operator, terms, start):
    return not any(
        sum(plain(p(start + k)) * terms[k + i] for i, p in enumerate(operator.polys))
        for k in range(len(terms) - operator.order)
    )


def test_shift_does_not_commute_with_n():
    assert ore(0, 1) * ore("n") == ore(0, "n + 1")


@pytest.mark.parametrize("seed", SEEDS)
def test_ring_axioms_and_division(seed):
    random = Random(seed)
    a, b, c = (random_operator(random, order) for order in (3, 2, 1))
    assert (a * b) * c == a * (b * c)
    assert a * (b + c) == a * b + a * c
    quotient, remainder = divmod(a, b)
    assert quotient * b + remainder == a
    assert remainder.order < b.order


@pytest.mark.parametrize("seed", SEEDS)
def test_gcrd_and_lclm_of_a_planted_factor(seed):
    random = Random(seed)
    common = random_operator(random, 2)
    a, b = ore("n + 1", 1) * common, ore(3, "n", 1) * common
    assert euclid.gcrd(a, b) == common.monic()
    multiple = euclid.lclm(a, b)
    assert multiple.order == 5
    assert not multiple % a
    assert not multiple % b


@pytest.mark.parametrize("seed", SEEDS)
def test_adjoint_reverses_products(seed):
    random = Random(seed)
    a, b = random_operator(random, 2), random_operator(random, 1)
    assert (a * b).adjoint() == b.adjoint().shifted(a.order) * a.adjoint()
    assert a.adjoint().adjoint() == a.shifted(a.order)


@pytest.mark.parametrize("seed", SEEDS)
def test_products_and_twists_of_solutions(seed):
    random = Random(seed)
    a, b, ratio = random_operator(random, 2), random_operator(random, 2), random_ratio(random)
    u, v = unroll(a, 10, [1, 2], 12), unroll(b, 10, [3, -1], 12)
    assert annihilates(closure.symmetric_product(a, b), [p * q for p, q in zip(u, v, strict=True)], 10)
    h = Term.from_ratio(ratio)
    assert annihilates(a.twisted(ratio), [p * plain(h.value(k)) for k, p in enumerate(u, 10)], 10)
    assert a.twisted(ratio).monic() == closure.symmetric_product(a, Ore.binomial(ratio))


def test_a_symmetric_square_has_order_three():
    assert closure.symmetric_product(ore(-1, -1, 1), ore(-1, -1, 1)) == ore(1, -2, -2, 1)


def test_inverse_of_a_gauge_map():
    source, gauge = ore("n + 1", "-n", 1), ore("n", 2)
    assert euclid.inverse_map(gauge, source) * gauge % source == Ore.power(QQ, 0)
    assert euclid.inverse_map(ore(-2, 1), ore(2, -3, 1)) is None
