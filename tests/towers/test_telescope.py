"""Indefinite sums, against SymPy's term-by-term sums."""

import re
from random import Random

import pytest
import sympy

import solver
from solver import InputError, n

k, j = sympy.symbols("k j")
H, VALUES = sympy.harmonic, {"q": sympy.Rational(2, 3), "m": sympy.Rational(7, 2)}


def assert_sums(term, lower=1):
    found, term = solver.telescope(term, k, lower=lower).subs(VALUES), sympy.sympify(term).subs(VALUES)
    total = 0
    for i in range(lower, lower + 6):
        total += term.subs(k, i).doit()
        assert found.subs(n, i).doit() == total


def test_harmonic_numbers():
    assert solver.telescope("harmonic(k)") == (n + 1) * H(n) - n


@pytest.mark.parametrize(
    "term",
    [
        "0",
        "k**2",
        "harmonic(k)**2",
        "harmonic(2*k) - harmonic(k)",
        "k*factorial(k)",
        "8**k + 4**k",
        "2**k + (-2)**k",
        "(q**k - 1)*q**(k*(k - 1)/2)",
        "binomial(2*k, k)*harmonic(k)/4**k",
        "binomial(m, k)*(m - 2*k)",
        "floor(k/2) + k*cos(pi*k/2)",
        "Product(j - 3, (j, 1, k))",
        "Sum(1/factorial(j), (j, 0, k))",
    ],
)
def test_sums(term):
    assert_sums(term)


@pytest.mark.parametrize("seed", range(10))
def test_planted_sums(seed):
    rng = Random(seed)
    monomials = [H(k), H(k, 2), sympy.factorial(k), 2**k, (-1) ** k, sympy.Sum(H(j) / j**2, (j, 1, k))]
    s, t, u = rng.sample(monomials, 3)
    total = (s * t + rng.randint(1, 3) * k * s ** rng.randint(1, 2)) / (u + k + 2)
    assert_sums(total - total.subs(k, k - 1))


@pytest.mark.parametrize("term", ["1/k", "harmonic(k)/k", "k!", "2^k/k", "(-1)^k*harmonic(k)", "1/harmonic(k)"])
def test_no_sum_in_the_tower(term):
    assert solver.telescope(term) is None


def test_lower_limits():
    assert_sums("k**2", -3)
    assert_sums("1/(k*(k - 3))", 4)
    assert_sums("harmonic(k)", 0)


def test_bad_terms():
    with pytest.raises(InputError, match="no value at k = 3"):
        solver.telescope("1/(k*(k - 3))")
    with pytest.raises(InputError, match=r"log\(k\) is none"):
        solver.telescope("log(k)")
    with pytest.raises(InputError, match="lower limit"):
        solver.telescope("k", lower="x")


@pytest.mark.parametrize(
    "term",
    [
        "2**floor(k/2)",
        "2**Mod(k, 3)",
        "floor(k/2)*factorial(floor(k/2))",
        "(k + 1)*factorial2(k)",
        "(-q)**k + q**k",
        "(2*k + 1)*binomial(2*k, k + 3)/4**k",
    ],
)
def test_periodic_arguments_and_shifted_factorials(term):
    assert_sums(term)


def test_shifted_terms_stay_shifted():
    assert solver.telescope("harmonic(k + 5)") == (n + 6) * H(n + 5) - n - sympy.Rational(137, 10)
    assert solver.telescope("k/(k + 1)!") == 1 - 1 / sympy.factorial(n + 1)
    assert solver.telescope("(2*k + 1)*binomial(2*k, k + 3)/4^k", lower=3).has(sympy.binomial(2 * n, n + 3))


@pytest.mark.parametrize("term", ["2**(2**k)", "Sum(1/j, (j, k, 2*k))", "harmonic(k/2)"])
def test_a_refusal_names_the_function(term):
    with pytest.raises(InputError, match=re.escape(f"and {term} is none")):
        solver.telescope(f"k + {term}")


def test_poles_far_apart_leave_a_sum_of_fixed_length():
    found = solver.telescope("1/(k*(k+1000))")
    assert found.subs(solver.n, 2).doit() == sympy.Rational(1, 1001) + sympy.Rational(1, 2004)
    assert solver.telescope("(k+1)/(k*(k+1000))") is None
