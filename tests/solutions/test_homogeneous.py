"""Planted polynomial, rational, hypergeometric and Liouvillian solutions."""

from functools import reduce
from random import Random

import pytest
from helpers import SQRT2, ore, random_operator, random_poly, random_ratio, x

from solver.algebra import QQ, Extension, Fraction, subfields
from solver.formulas.closed import ClosedForm
from solver.formulas.term import Term
from solver.operators import Ore, closure, euclid
from solver.solutions.classical.hypergeometric import dimension, hypergeometric_basis
from solver.solutions.classical.liouvillian import binomial_transformation, interlacing_factor
from solver.solutions.classical.polynomial import polynomial_space
from solver.solutions.classical.rational import rational_space
from solver.solutions.classical.variation import annihilator

NO_FIRST_ORDER_FACTOR = ore(-1, "n", 1)


def solves(operator, term):
    return not ClosedForm.of(term.field, [term]).apply(operator.over(term.field))


@pytest.mark.parametrize("seed", range(12))
def test_polynomials(seed):
    random = Random(seed)
    planted = [random_poly(random, degree) for degree in random.sample(range(9), 2)]
    operator = NO_FIRST_ORDER_FACTOR * annihilator(QQ, [Term.of(Fraction(QQ, p)) for p in planted])
    found = polynomial_space(QQ, operator.polys)
    assert len(found) == 2
    assert all(solves(operator, Term.of(Fraction(QQ, p))) for p, _ in found)


@pytest.mark.parametrize("seed", range(12))
def test_rational_functions(seed):
    random = Random(seed)
    planted = [
        Fraction.of(
            QQ, random_poly(random, i), (x + random.randint(-6, 6)) ** (i + 1) * ((x + random.randint(-2, 2)) ** 2 + 1)
        )
        for i in range(2)
    ]
    operator = ore(-3, 1) * annihilator(QQ, [Term.of(f) for f in planted])
    found = rational_space(operator)
    assert len(found) == 2
    assert all(solves(operator, Term.of(f)) for f, _ in found)


@pytest.mark.parametrize("seed", range(20))
def test_hypergeometric_terms(seed):
    random = Random(seed)
    planted = [
        Term.from_ratio(random_ratio(random)) * Fraction(QQ, random_poly(random, i))
        for i in range(random.randint(1, 3))
    ]
    factor = annihilator(QQ, planted)
    found = hypergeometric_basis(NO_FIRST_ORDER_FACTOR * factor)
    assert sorted(t.kind for t in found) == sorted(t.kind for t in planted)
    assert annihilator(QQ, found) == factor


@pytest.mark.parametrize("modulus", [x**2 - 3, x**2 + x + 1, x**3 - x - 1], ids=str)
@pytest.mark.parametrize("shape", ["base", "gamma", "same exponent"])
def test_hypergeometric_terms_over_number_fields(modulus, shape):
    """With the ratio (x + a)^2/(x + 2a), conjugates share their exponent and differ only at singular points."""
    field = Extension(QQ, modulus)
    a, y = field.generator, field.x
    ratio = {
        "base": Fraction(field, (y + 1) * a),
        "gamma": Fraction(field, y + a),
        "same exponent": Fraction.of(field, (y + a) ** 2, y + 2 * a),
    }[shape]
    operator = annihilator(QQ, [Term.from_ratio(ratio)])
    found = hypergeometric_basis(operator)
    assert dimension(found, QQ) == operator.order == field.degree
    assert all(solves(operator, term) for term in found)


def test_hypergeometric_terms_of_an_operator_over_a_number_field():
    root, y = SQRT2.generator, SQRT2.x
    ratios = [Fraction(SQRT2, y + root), Fraction.constant(SQRT2, root)]
    operator = reduce(euclid.lclm, map(Ore.binomial, ratios))
    assert {str(t.ratio()) for t in hypergeometric_basis(operator)} == set(map(str, ratios))


@pytest.mark.parametrize("seed", range(18))
def test_interlacings(seed):
    random = Random(seed)
    order = 2 + seed % 3
    ratio = random_ratio(random, 2) * Fraction(QQ, 5 * x + 1)
    operator = closure.image(Ore.binomial(ratio, order), random_operator(random, 1))
    found = binomial_transformation(operator)
    assert found.holds()
    assert not any(found.source.coefficients[1:-1])


@pytest.mark.parametrize("order", [2, 3])
def test_an_interlacing_that_needs_an_extension(order):
    """Conjugation turns φ(x) into φ(x + 1), up to equivalence, so an operator over the rationals has it for a base."""
    field = Extension(QQ, x**2 - 2 if order == 2 else x**3 - 3 * x + 1)
    _, roots = subfields.all_roots(field, field.lift(field.modulus))
    factors = [Fraction(field, field.x - root) for root in roots]

    # w_j(x + 1) = factors[j](x) w_{j+1}(x) is a system that conjugation only relabels, so Σ w_j is defined over Q.
    def sums():
        vector = [Fraction.constant(field, 1)] * order
        while True:
            yield vector
            vector = [vector[j - 1].shift(1) * factors[j - 1] for j in range(order)]

    operator = Ore(QQ, [subfields.narrow_fraction(c, QQ) for c in closure.first_relation(field, sums()).coefficients])
    found = binomial_transformation(operator)
    assert not hypergeometric_basis(operator)
    assert found.holds()
    assert subfields.degree(found.field, QQ) == order


def test_an_interlacing_as_a_proper_factor():
    factor = closure.image(ore("-(n + 1/3)", 0, 1), ore(1, "n"))
    found = interlacing_factor(NO_FIRST_ORDER_FACTOR * factor)
    assert found.target == factor
    assert interlacing_factor(ore("-2*(n + 1)", -1, 1)) is None
