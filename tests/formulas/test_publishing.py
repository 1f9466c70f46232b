"""Formulas as an editor would write them, which other programs evaluate as they are printed."""

from random import Random

import mpmath
import pytest
import sympy
from helpers import ore, public, random_ratio

import solver

DELANNOY = "(n+2)*a(n+2) = 3*(2*n+3)*a(n+1) - (n+1)*a(n)"
RIORDAN = "(n+3)*a(n+2) = (n+1)*(2*a(n+1) + 3*a(n))"


def pasted(result, k):
    e = sympy.sympify(str(result))
    if not e.atoms(sympy.core.function.AppliedUndef):
        return e.subs(solver.n, k).doit().evalf(30)
    with mpmath.workdps(40):
        return sympy.sympify(sympy.lambdify(solver.n, e, "mpmath")(k))


def assert_pastes(result, count=5):
    for k, wanted in list(enumerate(result.terms(result.valid_from + count)))[result.valid_from :]:
        assert abs(pasted(result, k) - wanted) <= 1e-12 * max(1, abs(wanted)), (str(result), k)


@pytest.mark.parametrize(
    ("recurrence", "values", "formula"),
    [
        ("(n+2)*a(n+1) = (4*n+2)*a(n)", [1], "binomial(2*n, n)/(n + 1)"),
        ("a(n) = (n-1)*(a(n-1) + a(n-2))", [1, 0], "factorial(n)*Sum((-1)**k/factorial(k), (k, 0, n))"),
        (DELANNOY, [1, 3], "legendre(n, 3)"),
        ("a(n) = 2*n*a(n-1) - (n-1)^2*a(n-2)", [1, 2], "factorial(n)*laguerre(n, -1)"),
        ("(n+4)*a(n+2) - (8*n+20)*a(n+1) + 12*(n+1)*a(n) = 0", [1, 4], "2**n*hyper((-n, 3/2), (3,), -2)"),
        ("a(n) = a(n-1) + (n-1)*a(n-2)", [1, 1], "hyper((-n/2, (1 - n)/2), (), 2)"),
        ("a(n) = n*a(n-2)", [1, 1], "factorial2(n)"),
        ("a(n) = (n+1)*a(n-2)", [1, 2], "factorial2(n + 1)"),
        ("a(n+1) = 2*a(n)", [8], "2**(n + 3)"),
        ("a(n+2) = 6*a(n+1) - a(n)", [1, 3], "chebyshevt(n, 3)"),
    ],
)
def test_known_answers(recurrence, values, formula):
    result = solver.identify(recurrence, values)
    assert (str(result), result.valid_from) == (formula, 0)
    assert_pastes(result)


@pytest.mark.parametrize(
    ("recurrence", "values"),
    [
        (RIORDAN, [1, 0]),
        ("a(n+2) = a(n+1) - (n+1)*a(n)", [1, 1]),
        ("a(n+2) = (2*n+4)*a(n+1) - (n+1)^2*a(n)", [0, 1]),
        ("a(n+3) = a(n+2) + (n+2)*a(n+1) + (n+1)*(n+2)*a(n)", [1, 1, 2]),
        ("a(n+2) = (2*n+3)*a(n+1) + a(n)", [1, 2]),
        ("a(n+3) = a(n+1) + a(n)", [3, 0, 2]),
    ],
    ids=["a zero term", "a zero of Hermite", "laguerre beside hyperu", "nested sums", "bessel", "roots"],
)
def test_what_other_programs_stumble_on(recurrence, values):
    assert_pastes(solver.identify(recurrence, values))


@pytest.mark.parametrize("seed", range(12))
def test_random_answers_paste(seed):
    random = Random(seed)
    first = ore(-1, 1).twisted(random_ratio(random))
    operator = (first, ore(-1, 1) * first, ore("n + 1", "-6*n - 9", "n + 2").twisted(random_ratio(random)))[seed % 3]
    assert_pastes(solver.identify(public(operator), [random.randint(1, 4) for _ in range(operator.order)]), 3)


def test_far_singularities_leave_no_large_powers():
    operator = solver.Operator([-1, 1]) * solver.Operator(["-2*(n + 50)", "n + 1"])
    result = solver.identify(operator, [1, 1])
    assert max(abs(number) for number in result.formula.atoms(sympy.Integer)) < 100
    assert_pastes(result)
