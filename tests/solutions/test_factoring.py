"""Planted factors and summands are recovered."""

from functools import reduce
from operator import mul
from random import Random

import pytest
from helpers import SQRT2, ore, random_poly, x

import solver
from solver.algebra import QQ, Fraction, subfields
from solver.operators import Ore
from solver.operators.closure import image, symmetric_product
from solver.operators.euclid import lclm
from solver.solutions import gauge
from solver.solutions.factoring.conics import conic_point
from solver.solutions.factoring.decomposition import lclm_decomposition
from solver.solutions.factoring.right_factors import factorization, may_factor, right_factor, right_factors

BESSEL = ore(1, "-n - 1", 1)
CONJUGATE = ore("n + 1", 1, "n + 3")  # its exponents are conjugate over the rationals
CUBE = ore("-n - 1", 1, 0, 1)


def planted(random, order, degree=1):
    while True:
        operator = Ore.from_polys(QQ, [random_poly(random, random.randint(0, degree)) for _ in range(order + 1)])
        if right_factor(operator) is None:
            return operator


def assert_decomposes(operator, orders):
    parts = lclm_decomposition(operator)
    assert [part.order for part in parts] == sorted(orders)
    assert reduce(lclm, parts) == operator.monic()


@pytest.mark.parametrize("orders", [(1, 2), (2, 2), (1, 3), (2, 3)])
@pytest.mark.parametrize("seed", range(4))
def test_local_types_never_rule_out_planted_parts(orders, seed):
    random = Random(f"{orders} {seed}")
    a, b = (planted(random, order) for order in orders)
    assert may_factor(a * b)
    assert may_factor(b * a)
    assert may_factor(lclm(a, b), is_direct=True)
    assert_decomposes(lclm(a, b), orders)


@pytest.mark.parametrize("orders", [(1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 2), (2, 3), (3, 3), (2, 4), (2, 2, 2)])
@pytest.mark.parametrize("seed", range(3))
def test_products(orders, seed):
    random = Random(f"{orders} {seed}")
    parts = [planted(random, order, 1 + seed % 2) for order in orders]
    operator = reduce(mul, parts)
    assert parts[-1].monic() in right_factors(operator, orders[-1])
    factors = factorization(operator)
    assert sorted(f.order for f in factors) == sorted(orders)
    assert reduce(mul, factors) == operator


@pytest.mark.parametrize("orders", [(1, 2), (2, 2), (2, 3), (1, 1, 2)])
@pytest.mark.parametrize("seed", range(2))
def test_sums(orders, seed):
    random = Random(f"{orders} {seed}")
    parts = [planted(random, order) for order in orders]
    operator = reduce(lclm, parts)
    assert right_factor(operator).order == min(orders)
    assert_decomposes(operator, orders)


@pytest.mark.parametrize("right", [ore("n + 1", "-2*n - 3", "n + 1"), ore(-1, "3", "-3", "1 + 1/n"), ore("-n", 0, 1)])
def test_ramified_exponents(right):
    for left in (BESSEL, right, right.shifted(QQ(1) / 3)):
        assert right.monic() in right_factors(left * right, right.order)


@pytest.mark.parametrize(("base", "gauge"), [(BESSEL, (1,)), (BESSEL, (1, "n")), (CONJUGATE, (1, "n")), (CUBE, (1,))])
def test_isomorphic_summands(base, gauge):
    operator = lclm(image(base, ore(*gauge)), image(base, ore("n", 2)))
    family = right_factors(operator, base.order)
    assert len(family) == 2
    assert lclm(*family) == operator
    assert_decomposes(operator, [base.order] * 2)


def test_three_isomorphic_summands():
    operator = reduce(lclm, [image(BESSEL, ore(g)) for g in (1, "n", "n**2")])
    assert [f.order for f in factorization(operator)] == [2, 2, 2]
    assert_decomposes(operator, [2, 2, 2])


@pytest.mark.parametrize(("base", "count"), [(CONJUGATE, 3), (ore("n + 1", 1, "n", "n + 3"), 2)])
def test_isomorphic_summands_that_no_exponent_tells_apart(base, count):
    random = Random(1)
    degrees = [1, 1] if count == 2 else [1, 2, 1]
    gauges = [Ore.from_polys(QQ, [random_poly(random, degree) for _ in range(2)]) for degree in degrees]
    operator = reduce(lclm, [image(base, gauge) for gauge in gauges])
    factor = right_factor(operator)
    assert factor.order == base.order and not operator % factor


@pytest.mark.parametrize("seed", range(4))
def test_singular_points_of_high_degree(seed):
    random = Random(seed)
    left, right = (Ore.from_polys(QQ, [random_poly(random, 4) for _ in range(3)]) for _ in range(2))
    gauge = ore("n", 1)
    assert right_factors(left * right, 2) == [right.monic()]
    assert right_factor(image(BESSEL * right, gauge)) == image(right, gauge)


def test_factors_that_share_a_determinant():
    other = ore(1, "-2*n - 1", 1)
    found = right_factors(lclm(BESSEL, other), 2)
    assert len(found) == 2 and BESSEL in found and other in found


def test_irreducible_though_the_exterior_square_has_solutions():
    assert right_factor(symmetric_product(BESSEL, symmetric_product(BESSEL, BESSEL))) is None
    part = Ore.from_polys(SQRT2, [SQRT2.poly([1]), SQRT2.poly([SQRT2.generator, 1]), SQRT2.poly([1])])
    other = Ore.from_polys(SQRT2, [SQRT2.poly([SQRT2.conjugate(c) for c in p.coeffs()]) for p in part.polys])
    whole = lclm(part, other)
    operator = Ore(QQ, [subfields.narrow_fraction(c, QQ) for c in whole.coefficients])
    assert right_factor(operator) is None
    assert lclm_decomposition(operator) == [operator]
    assert right_factor(whole) in (part, other)


def test_families_of_reducible_factors():
    operator = ore(-1, 1) * ore(-1, 1) * ore(-1, 1) * ore(-1, 1)
    for order in (1, 2, 3):
        family = right_factors(operator, order)
        assert {f.order for f in family} == {order}
        assert reduce(lclm, family) == operator
    assert_decomposes(operator, [1] * 4)


def test_a_product_need_not_decompose():
    assert_decomposes(ore("-n", "n + 1") * ore(-1, 1), [2])
    assert_decomposes(BESSEL * Ore.binomial(Fraction(QQ, x + 5) * 2), [3])


@pytest.mark.parametrize("seed", range(20))
def test_conics(seed):
    random = Random(seed)
    point = [QQ(random.randint(1, 40)) for _ in range(3)]
    quadric = {(i, j): QQ(random.randint(-30, 30)) for i in range(3) for j in range(i, 3)}
    quadric[0, 0] -= sum(c * point[i] * point[j] for (i, j), c in quadric.items()) / point[0] ** 2
    found = conic_point(quadric)
    assert any(found) and not sum(c * found[i] * found[j] for (i, j), c in quadric.items())


def test_conics_without_points():
    for last in (1, -3, -21):
        assert conic_point({(0, 0): QQ(1), (1, 1): QQ(1), (2, 2): QQ(last)}) is None


def test_public_methods_with_parameters():
    left, right = solver.Operator(["n", "p", 1]), solver.Operator([1, "n + p", 1])
    assert (left * right).factor() == [left, right]


@pytest.mark.parametrize("coefficients", [[0, 0, "n"], [0, "n", "n + 2", 2], [0, 0, "-n", 1]])
def test_powers_of_the_shift(coefficients):
    operator = solver.Operator(coefficients)
    assert reduce(mul, operator.factor()) == operator
    assert reduce(solver.Operator.lclm, operator.decompose()) == operator.monic()
    for order in range(operator.order + 1):
        assert all(f.order == order and not operator % f for f in operator.right_factors(order))
    assert solver.Operator([0, 1]) in operator.right_factors(1)


def test_bad_input():
    for call in (solver.Operator([2]).factor, solver.Operator([2]).decompose):
        with pytest.raises(solver.InputError):
            call()
    for order in (-1, 1.0, True):
        with pytest.raises(solver.InputError):
            solver.Operator([1, 1]).right_factors(order)
    assert solver.Operator([1, 1]).right_factors(2) == []


@pytest.mark.parametrize("seed", range(6))
def test_maps_from_residues_are_those_of_the_exact_system(seed, monkeypatch):
    random = Random(seed)
    parts = [planted(random, 2), planted(random, random.randint(1, 2))]
    source = reduce(lclm, parts).primitive()
    planted_map = Ore.from_polys(QQ, [random_poly(random, 2) for _ in range(2)])
    for target in (source, image(source, planted_map).primitive(), parts[0], planted(random, 3)):
        monkeypatch.setattr(gauge, "SCREENED_UNKNOWNS", 10**9)
        exact = gauge.gauge_maps(source, target)
        monkeypatch.undo()
        monkeypatch.setattr(gauge, "SCREENED_UNKNOWNS", 0)
        monkeypatch.setattr(gauge, "_by_undetermined_coefficients", None)
        assert gauge.gauge_maps(source, target) == exact
        assert len(exact) >= 2 or target.order < source.order or target.order == 3
        monkeypatch.undo()
