from random import Random

import pytest
from helpers import ore, plain, random_operator, unroll

from solver.algebra import QQ
from solver.algebra.fields.rationals import PRIME
from solver.algebra.fitting import Quotient, basis_degrees, exact_fits, first_holding, modulo_a_prime, nullity
from solver.algebra.functions.approximants import reduction
from solver.operators.fitting import operator_of_list, operator_of_sequence
from solver.operators.unrolled import Step, Unrolled


@pytest.mark.parametrize("seed", range(8))
def test_one_step_serves_exact_terms_and_residues(seed):
    operator, ring = random_operator(Random(seed), 3, 2), reduction(QQ)
    exact, step = Unrolled(operator, 10, map(QQ, [1, 0, 2])), Step(map(ring.lift, operator.polys))
    residues = [ring(exact(n)) for n in range(10, 13)]
    for n in range(10, 20):
        residues.append(step(n, residues, ring.zero))
    assert [plain(exact(n)) for n in range(10, 23)] == unroll(operator, 10, [1, 0, 2], 13)
    assert residues == [ring(exact(n)) for n in range(10, 23)]


@pytest.mark.parametrize("seed", range(8))
def test_a_planted_operator_is_fitted(seed):
    operator = random_operator(Random(seed), 2, 2)
    values = Unrolled(operator, 10, map(QQ, [17, 101]))
    assert operator_of_sequence(values, 10, 4, 6).monic() == operator.monic()
    assert operator_of_list([values(n) for n in range(10, 40)], 10).monic() == operator.monic()


@pytest.mark.parametrize("period", [2, 3, 4, 5])
def test_zeros_do_not_hide_the_operator_of_a_list(period):
    operator = ore("-n - 1", *[0] * (period - 1), 1)
    values = Unrolled(operator, 0, map(QQ, [1, *[0] * (period - 1)]))
    assert operator_of_list([values(n) for n in range(34)], 0).monic() == operator


def test_a_list_without_a_rule_has_no_operator():
    random = Random(0)
    assert operator_of_list([QQ(random.randrange(1000)) for _ in range(34)], 0) is None


def test_a_prime_in_a_denominator_is_passed_over():
    terms = [QQ(PRIME) ** -k for k in range(8)]
    assert (
        nullity([*basis_degrees(modulo_a_prime(terms), 1, range(7))][-1], 0)
        == len(exact_fits(terms, 1, 0, range(7)))
        == 1
    )


def test_the_degrees_of_a_basis_count_the_recurrences():
    random = Random(1)
    for order, step in [(1, 1), (2, -1), (3, 1), (3, -1)] * 3:
        terms, places = [QQ(random.choice([0, 0, 1, 2, -3])) for _ in range(12 + order)], range(2, 12)[::step]
        for count, degrees in enumerate(basis_degrees(modulo_a_prime(terms), order, places), 1):
            assert [nullity(degrees, d) for d in range(3)] == [
                len(exact_fits(terms, order, d, places[:count])) for d in range(3)
            ]


def test_a_recurrence_holds_from_just_past_a_wrong_term():
    terms = [QQ(3) ** k / (k + 5) for k in range(60)]
    polys = [QQ.poly([-9, -3]), QQ.poly([4, 1])]  # for an index that starts at 2
    assert first_holding(polys, terms, 2) == 0
    for wrong in range(59):
        spoiled = [term + QQ(int(k == wrong)) / 7 for k, term in enumerate(terms)]
        assert first_holding(polys, [Quotient(int(a.p), int(a.q)) for a in spoiled], 2) == wrong + 1
