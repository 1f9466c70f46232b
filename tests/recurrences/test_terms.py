"""`Result.terms` and `Result.term`, against plain unrolling."""

import pickle
import random
from fractions import Fraction
from math import comb, factorial

import pytest
import sympy

from solver import InputError, LimitError, Result, UnsolvedError, identify
from solver.read.source import read_equation
from solver.read.values import read_initial
from solver.workers import deadline

RIGHT_SIDES = {
    "0": lambda n: 0,
    "n^2 - 7*n": lambda n: n * n - 7 * n,
    "n*2^n + (-1)^n": lambda n: n * Fraction(2) ** n + (-1) ** (n % 2),
    "1/(2*n + 1) + (n + 3)!": lambda n: Fraction(1, 2 * n + 1) + factorial(n + 3),
    "binomial(9, n + 3)": lambda n: comb(9, n + 3),
    "Mod(n, 3)*n": lambda n: n % 3 * n,
    "harmonic(n + 3)": lambda n: sum(Fraction(1, j) for j in range(1, n + 4)),
}
FACTORS = {
    "1": lambda n: 1,
    "(2*n + 1)": lambda n: 2 * n + 1,
    "(2 + (-1)^n*n^2)": lambda n: 2 + (-1) ** (n % 2) * n * n,
}


def sequence(recurrence, values, offset=0):
    """A result that has not been searched for a formula."""
    equation = read_equation(recurrence)
    return Result(status="timeout", _equation=equation, _given=read_initial(equation, values, offset)[0])


@pytest.mark.parametrize("order", range(4))
@pytest.mark.parametrize("factor", FACTORS)
@pytest.mark.parametrize("right", RIGHT_SIDES)
def test_terms_agree_with_plain_unrolling(right, factor, order):
    rng = random.Random(right + factor + str(order))
    offset, lower = rng.randint(-3, 3), [rng.choice([-2, -1, 1, 3]) for _ in range(order)]
    values = [Fraction(rng.randint(-5, 5), rng.randint(1, 3)) for _ in range(order)]
    for n in range(offset, offset + 140):
        rest = sum(c * v for c, v in zip(lower, values[n - offset :], strict=True))
        values.append(Fraction(RIGHT_SIDES[right](n) - rest) / (2 * FACTORS[factor](n)))
    left = "".join(f" + ({c})*a(n + {i})" for i, c in enumerate(lower))
    result = sequence(f"2*{factor}*a(n + {order}){left} = {right}", values[: max(order, 1)], offset)
    assert result.terms(30) == values[:30]
    for k in (0, order, 17, 100, 137, 138, 139):
        assert result.term(offset + k) == values[k]


def test_far_terms():
    assert identify("(n+2)*a(n+1) = (4*n+2)*a(n)", [1]).term(20_011) == comb(40_022, 20_011) // 20_012
    assert identify("a(n+2) = a(n+1) + a(n)", [0, 1]).term(300_001) == sympy.fibonacci(300_001)
    assert identify("a(n+1) = a(n) + 2*n + 1", [0]).term(10**40) == 10**80
    assert identify("a(n+1) = a(n) + 1/((n+1)*(n+2))", [0]).term(200_000) == Fraction(200_000, 200_001)
    assert sequence("a(n+1) = a(n) + floor(n/3)", [0]).term(150_001) == sum(n // 3 for n in range(150_001))
    assert sequence("a(n+30) = (n+1)*a(n)", [1] * 30).term(150) == 31 * 61 * 91 * 121


def test_singular_indices_and_exceptions():
    result = identify("(n-2)*a(n+1) = (n+1)*a(n)", [0, 0, 0, 5])
    assert result.terms(6) == [0, 0, 0, 5, 20, 50] and result.term(1000) == 5 * comb(1000, 3)
    result = identify("a(n) = 2*a(n-1) for n >= 7", [3, 1, 4], 4)
    assert result.terms(5) == [3, 1, 4, 8, 16] and result.term(106) == 2**102
    assert [type(v) for v in identify("2*a(n+1) = a(n)", [2]).terms(3)] == [int, int, Fraction]


def test_parameters_and_algebraic_numbers():
    z, n, a = sympy.Symbol("z", positive=True), sympy.Symbol("n"), sympy.Function("a")
    result = identify(a(n + 2) - 2 * z * a(n + 1) + 2 * (n + 1) * a(n), [1, 2 * z])
    assert [sympy.expand(v) for v in result.terms(4)] == [sympy.hermite(k, z) for k in range(4)]
    assert sympy.expand(result.term(150)) == sympy.hermite(150, z)
    assert sympy.expand(identify(a(n + 2) - 2 * z * a(n + 1) + a(n), [1, z]).term(60)) == sympy.chebyshevt(60, z)
    assert identify("a(n+1) = sqrt(2)*a(n)", [1]).term(1001) == 2**500 * sympy.sqrt(2)
    assert identify("a(n+1) = I*(n+1)*a(n)", [1]).term(100) == factorial(100)


def test_any_coefficients():
    result, q = identify("a(n+2) = a(n+1) + q^n*a(n)", [1, 1]), sympy.Symbol("q")
    assert result.status == "solved" and result.terms(5) == [1, 1, 2, 2 + q, 2 + q + 2 * q**2]
    assert identify("a(n+1) = a(n) + sin(n)", [0]).term(60) == sum(sympy.sin(k) for k in range(60))
    with pytest.raises(InputError, match="contradictory"):
        sequence("a(n+2) = 2^n*a(n+1) + a(n)", [1, 1, 3]).terms(3)
    with pytest.raises(InputError, match="too few"):
        sequence("(2^n - 4)*a(n+2) = a(n+1) + a(n)", [1, 1]).terms(6)


def test_results_without_a_formula_and_from_another_process(monkeypatch):
    guessed = identify(None, [1, 1, 2, 5, 14, 42, 132, 429, 1430], timeout=60)
    assert pickle.loads(pickle.dumps(guessed)).terms(10)[-1] == 4862
    result = identify(None, [2, 3, 5, 7])
    assert result.terms(3) == [2, 3, 5]
    with pytest.raises(UnsolvedError):
        result.term(4)

    def late(*args):
        raise TimeoutError

    monkeypatch.setattr(deadline, "within", late)
    result = identify("a(n+1) = 3*a(n)", [1], timeout=1)
    assert result.status == "timeout" and result.terms(3) == [1, 3, 9]


def test_bad_arguments_and_limits():
    result = identify("a(n+1) = 2*a(n)", [1], 3)
    assert result.terms(0) == []
    for call, argument in [(result.terms, -1), (result.terms, 2.0), (result.term, "5"), (result.term, 2)]:
        with pytest.raises(InputError):
            call(argument)
    for call, argument in [
        (result.terms, 10**9),
        (result.term, 10**12),
        (result.term, 10**200),
        (identify("a(n+1) = (n+1)*a(n)", [1]).term, 10**9),
        (identify("a(n+1) = (n+z)*a(n)", [1]).term, 10**6),
    ]:
        with pytest.raises(LimitError):
            call(argument)


@pytest.mark.parametrize("wrong", [50, 127, 128, 129, 130, 257, 299])
def test_one_wrong_term_among_many_is_found(wrong):
    terms = [n * n + 1 + (n == wrong) for n in range(300)]
    with pytest.raises(InputError, match=rf"a\({wrong}\) = "):
        identify("(n^2 + 1)*a(n+1) = (n^2 + 2*n + 2)*a(n)", terms)


@pytest.mark.parametrize("equation", ["a(n+2) = a(n+1) + n*a(n)", "a(n+2) = sqrt(2)*a(n+1) + c*a(n) + 2^n"])
def test_single_terms_in_any_order_and_after_pickling(equation):
    result = identify(equation, [1, 2])
    first = result.terms(8)
    assert [result.term(k) for k in (7, 0, 4)] == [first[7], first[0], first[4]]
    with pytest.raises(InputError):
        result.term(-1)
    assert pickle.loads(pickle.dumps(result)).term(6) == first[6]
