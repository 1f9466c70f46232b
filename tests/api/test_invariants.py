"""Local data through the public interface, on the examples of Cha's thesis and Weixlbaumer's."""

import pytest
import sympy
from sympy import I, Rational, sqrt

import solver
from solver import t


def same(found, wanted):
    return len(found) == len(wanted) and {sympy.expand(e) for e in found} == {sympy.expand(e) for e in wanted}


def test_cha_3_2_18_has_ramified_exponents():
    left, right = solver.Operator(["-(n+1)*(n+2)", "-(n+1)*(n+2)", 1]), solver.Operator(["n*(n+1)", "-(2*n+3)", 1])
    ramified = [(1 + sign * sqrt(t) + 3 * t / 4) / t for sign in (1, -1)]
    assert same(solver.generalized_exponents(left * right), [(1 - 3 * t) / t**2, -(1 - 2 * t), *ramified])
    assert same(solver.generalized_exponents(left), [(1 + t) / t**2, -1])
    assert same(solver.generalized_exponents(right), ramified)


def test_cha_3_2_19_with_parameters():
    z, mu = sympy.symbols("z mu")
    whittaker = ["2*n + 2*nu - 2*mu + 1", "2*z - 4*nu - 4*n - 4", "2*n + 2*nu + 2*mu + 3"]
    halves = [sign * sqrt(-z) * sqrt(t) for sign in (1, -1)]
    assert same(solver.generalized_exponents(whittaker), [1 + h - (Rational(1, 4) + z / 2 + mu) * t for h in halves])
    assert same(solver.gquo(whittaker), [1 + 2 * h - 2 * z * t for h in halves])


def test_cha_4_4_growths():
    operator = ["-16*n*(2*n+5)*(n+1)", "-(8*n^2 + 32*n + 36)", "(3+2*n)*(n+4)*(n+3)"]
    assert solver.valuation_growths(operator) == {0: [-2, -1, 0, 1, 2], Rational(1, 2): [0]}
    assert solver.val(operator) == {0: 4}


def test_cha_5_1_examples():
    assert solver.val("a(n+2) = (n+1)*(n+2)*(a(n+1) + a(n))") == {}
    walks = ["12*n + 12", "-20 - 8*n", "n + 4"]
    assert solver.val(walks) == {0: 2}
    assert same(solver.gquo(walks), [3, Rational(1, 3)])


def test_growths_at_irrational_points():
    assert solver.valuation_growths(["-(n^2 + 1)", "2*n - 6"]) == {I: [1], -I: [1], 0: [-1]}
    assert solver.val(["n^2 - 2", "-(2*n + 1)", 1]) == {sqrt(2): 1, -sqrt(2): 1}
    cubic = solver.val(["n^3 - 2", 0, 1])
    assert len(cubic) == 3
    assert all(abs(sympy.N(point**3) - 2) < 1e-12 for point in cubic)


def test_exponents_at_every_slope():
    """Weixlbaumer's example 6.2.5."""
    operator = ["-140*n^5", "-(20*n^6 - 175*n^4 - 28*n^2)", "25*n^5 - 31*n^3 - 35*n", "-(5*n^4 + 5*n^2 - 7)", "n"]
    leading = {sympy.expand(e).as_leading_term(t) for e in solver.generalized_exponents(operator)}
    assert leading == {-7 * t, 1 / t, 4 / t, 5 / t**3}


def test_ramification_three_and_a_repeated_exponent():
    found = solver.generalized_exponents(["-n", 0, 0, 1])
    assert len(set(found)) == 3
    assert all(abs(sympy.N((e**3 * t).subs(t, Rational(1, 10**12))) - 1) < 1e-9 for e in found)
    assert solver.generalized_exponents(["n", "-(2*n + 1)", "n + 1"]) == [1, 1]


def test_bad_operators_are_refused():
    with pytest.raises(solver.InputError, match="order 2"):
        solver.gquo([1, 1])
    with pytest.raises(solver.InputError, match="order 1 or more"):
        solver.val(["n"])
    with pytest.raises(solver.InputError, match="another name"):
        solver.generalized_exponents(["t", "n"])
