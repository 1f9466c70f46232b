from math import prod
from random import Random

import pytest
from helpers import ore, random_operator, random_poly, random_ratio, x

from solver.algebra import QQ, Fraction, subfields
from solver.operators import Ore, closure
from solver.operators.local.exponents import generalized_exponents, matching_powers
from solver.operators.local.quotient import gquo
from solver.operators.local.singularities import singularities


def growths(operator):
    return {key: s.growths for key, s in singularities(operator).items() if any(s.growths)}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("prime", [x + 1, x**2 + x + 3], ids=["rational", "irrational"])
def test_growths_planted_in_a_binomial_operator_survive_a_gauge_map(seed, prime):
    random = Random(seed)
    order = random.choice([2, 3])
    planted = [random.randint(-2, 2) for _ in range(order - 1)] + [3]
    ratio = Fraction.product(QQ, [(prime(x + j + order * random.randint(0, 1)), g) for j, g in enumerate(planted)])
    disguised = closure.image(Ore.binomial(ratio, order), random_operator(random, 1))
    assert growths(disguised) == {str(prime): sorted(planted)}
    s = singularities(disguised)[str(prime)]
    assert (s.least, s.greatest) == (min(planted), 3)


@pytest.mark.parametrize("seed", range(20))
def test_exponents_number_the_order(seed):
    random = Random(seed)
    operator = random_operator(random, random.randint(1, 4), degree=2)
    assert (
        sum(e.multiplicity * subfields.degree(e.field, QQ) for e in generalized_exponents(operator)) == operator.order
    )


@pytest.mark.parametrize("seed", range(10))
def test_a_right_factor_plants_its_exponent(seed):
    random = Random(seed)
    ratio = random_ratio(random, 3)
    operator = random_operator(random, 2) * Ore.binomial(ratio)
    (planted,) = generalized_exponents(Ore.binomial(ratio))
    assert (planted.constant, planted.valuation) == (ratio.leading_coefficient(), -ratio.degree())
    assert any(
        (e.constant, e.valuation, e.power) == (planted.constant, planted.valuation, planted.power)
        for e in generalized_exponents(operator)
    )


@pytest.mark.parametrize("seed", range(10))
def test_gquo_and_val_are_gt_invariants(seed):
    random = Random(seed)
    operator = random.choice(
        [ore("n + 1", "-3*n - 2", "2*n + 5"), ore("n + 1/3", "-2*n - 5", "n + 2"), ore(-1, "n", 1)]
    )
    disguised = closure.image(operator.twisted(random_ratio(random)), random_operator(random, 1))
    spreads = [{key: s.spread for key, s in singularities(op).items() if s.spread} for op in (operator, disguised)]
    assert spreads[0] == spreads[1]
    mine = gquo(operator)
    assert any(
        (q.constant, q.valuation, q.half) == (mine.constant, mine.valuation, mine.half)
        and q.field.integer(2 * (q.power - mine.power)) is not None
        for q in gquo(disguised).elements()
    )


def test_an_exponent_times_its_inverse_is_one():
    (e,) = generalized_exponents(ore("n + 1/3", "-2*n - 5", "n + 2"))
    inverse = e.inverse()
    assert inverse.middle[0][1] == -e.middle[0][1]
    assert inverse.inverse() == e


@pytest.mark.parametrize("seed", range(20))
def test_the_powers_that_match_an_exponent_are_those_of_its_class(seed):
    random = Random(seed)
    operator = random_operator(random, 2, 2) * random_operator(random, 1 + seed % 2)
    exponents = generalized_exponents(operator)
    for e in exponents:
        gaps = [e.field.rational(f.power - e.power) for f in exponents if f[:4] == e[:4]]
        assert sorted(matching_powers(operator, e)) == sorted(gap for gap in gaps if gap is not None)
        assert not matching_powers(operator, e._replace(constant=e.constant * 101))


@pytest.mark.parametrize("seed", range(30))
def test_the_least_precision_tells_the_bounds_of_a_greater_one(seed):
    random = Random(seed)
    prime = (x + 1, x**2 + 1)[seed % 3 == 0]
    polys = [
        prod([prime(x + random.randint(-3, 3)) for _ in range(random.randint(0, 3))], start=random_poly(random, 0))
        for _ in range(3 + seed % 2)
    ]
    for s in singularities(Ore.from_polys(QQ, polys)).values():
        left, right, places = s._sweep(True, 9), s._sweep(False, 9), range(s.first, s.last + 1)
        assert [(s.from_left(k), s.from_right(k)) for k in places] == [
            (left.bounds[k], right.bounds[k]) for k in places
        ]
        assert (s.least, s.greatest) == (s._least_in(left, forward=True), -s._least_in(right, forward=False))
        assert (s.growths[0], s.growths[-1], sum(s.growths)) == (s.least, s.greatest, s.total)


@pytest.mark.parametrize("seed", range(12))
def test_what_one_sweep_tells_is_what_the_other_would(seed):
    """An image has apparent singularities, and simple roots that stand alone."""
    random = Random(seed)
    operator = closure.image(random_operator(random, 3, 2), random_operator(random, 1))
    for s in singularities(operator).values():
        left, right, places = s._sweep(True, 20), s._sweep(False, 20), range(s.first, s.last + 1)
        assert [*map(s.from_left, places)] == [left.bounds[k] for k in places]
        assert s.least == s.growths[0] == s._least_in(left, forward=True)
        assert s.greatest == s.growths[-1] == -s._least_in(right, forward=False)
        assert sum(s.growths) == s.total
        assert [*map(s.from_right, places)] == [right.bounds[k] for k in places]
