from random import Random

import pytest
from helpers import assert_close, fraction, plain, random_poly, term, value_at, x

from solver.algebra import QQ, Fraction, Rational
from solver.formulas.finite import UndefinedError
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.parsing.parser import parse
from solver.formulas.term import Term
from solver.formulas.text import text
from solver.formulas.writer import Writer
from solver.formulas.writing.terms import write_term


def random_term(random):
    factors = []
    for _ in range(random.randint(1, 4)):
        q, j, sign = random.choice([1, 1, 2, 3, 4]), random.randint(-4, 6), random.choice([1, -1])
        factors += [(x + Rational(j + i, q), sign) for i in range(q if random.random() < 0.8 else 1)]
    rational = Fraction.of(QQ, random_poly(random, random.randint(0, 2)), random_poly(random, random.randint(0, 1)))
    return Term.from_factors(QQ, random.choice([1, -1, 4, Rational(27, 4), Rational(-1, 3)]), factors) * rational


@pytest.mark.parametrize("seed", range(150))
def test_a_written_term_has_the_terms_values(seed):
    random = Random(seed)
    planted, first = random_term(random), random.randint(0, 3)
    formula = parse(text(write_term(Writer(first), planted)))
    for k in range(planted.start(first), planted.start(first) + 8):
        assert Evaluator(64)(formula, {"n": QQ(k)}) == planted.value(k)


@pytest.mark.parametrize("seed", range(15))
def test_sympy_reads_a_written_section(seed):
    planted = random_term(Random(seed))
    section = planted.section(3, 1)
    formula = text(write_term(Writer().section(3, 1), section))
    k = 3 * section.start(0) + 1
    assert_close(value_at(formula, k), plain(planted.value(k)))


@pytest.mark.parametrize(
    ("ratio", "formula"),
    [
        ("3*(3*n+1)*(3*n+2)/(2*(n+1)*(2*n+1))", "binomial(3*n, n)"),
        ("2*n + 1", "factorial2(2*n - 1)"),
        ("(n+8)/(n+1)", "binomial(n + 7, 7)"),
        ("3*n + 1", "3**n*rf(1/3, n)"),
        ("-1/(2*n + 2)", "1/((-2)**n*factorial(n))"),
        ("n^2 + 1", "Product(k**2 + 1, (k, 0, n - 1))"),
        ("(n^2 + 2*n + 2)/(n^2 + 1)", "n**2 + 1"),
    ],
)
def test_familiar_shapes(ratio, formula):
    assert text(write_term(Writer(), term(ratio))) == formula


def test_a_zero_that_meets_a_pole_has_the_limit_for_its_value():
    assert (term("n") * fraction("n")).value(0) == 1
    assert term("n - 2").start(0) == 3


@pytest.mark.parametrize(
    "formula",
    [
        "factorial(-1)",
        "1/(n - 1)",
        "hyper((-3, 1), (-1,), 2)",
        "hyper((-2, 1/2), (-2,), 2)",
        "Sum(k, (k, 5, n))",
        "hermite(-1, 2)",
    ],
)
def test_doubtful_values_are_undefined(formula):
    with pytest.raises(UndefinedError):
        Evaluator(64)(parse(formula), {"n": QQ(1)})
