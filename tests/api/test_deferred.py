"""A short formula comes back at once, and a costly recurrence only when it is asked for."""

import pickle
from fractions import Fraction
from math import comb, factorial

import mpmath
import pytest
from click.testing import CliRunner

import solver
from solver.cli import main
from solver.definitions import explicit


def harmonic(n):
    return sum(Fraction(1, k) for k in range(1, n + 1))


COSTLY = {
    "1/(n+1) + n!/7000^n": lambda n: Fraction(1, n + 1) + Fraction(factorial(n), 7000**n),
    "floor((3*n+2)/5)*harmonic(2*n+1)": lambda n: (3 * n + 2) // 5 * harmonic(2 * n + 1),
    "binomial(n, floor(n/2)) + binomial(n, floor(n/5))": lambda n: comb(n, n // 2) + comb(n, n // 5),
}


@pytest.mark.parametrize("formula", COSTLY)
def test_the_recurrence_is_derived_on_first_use(formula, monkeypatch):
    result, terms = solver.identify(formula), [COSTLY[formula](n) for n in range(60)]
    with monkeypatch.context() as patch:
        patch.delattr(explicit.FormulaTerms, "problem")
        assert (result.family, result.evidence, result.valid_from) == ("given", "proved", 0)
        assert "recurrence: left out" in result.format()
        assert (result.terms(60), result.term(300)) == (terms, COSTLY[formula](300))
        result = pickle.loads(pickle.dumps(result))
    left = compile(result.recurrence.partition(" = 0")[0], "recurrence", "eval")
    assert not any(eval(left, {"n": n, "a": terms.__getitem__}) for n in range(30))
    assert eval(left, {"n": 1, "a": lambda k: k**k})


def test_a_radical_of_a_constant():
    result = solver.identify("exp(n/4) + binomial(n, floor(n/3))")
    assert "left out" in result.format()
    left = result.to_dict()["recurrence"].partition(" = 0")[0]
    with mpmath.workdps(80):
        names = {"n": mpmath.mpf(4), "E": mpmath.e, "exp": mpmath.exp, "sqrt": mpmath.sqrt}
        assert abs(eval(left, names | {"a": lambda k: mpmath.exp(k / 4) + comb(int(k), int(k) // 3)})) < 1e-40


def test_the_generating_function_is_found_or_refused_at_once():
    found = solver.identify("1/(n+1) + n!/900^n").generating_function()
    assert (found.evidence, found.kind) == ("proved", "exponential")
    with pytest.raises(solver.UnsolvedError, match="singular as far out as n = 7000"):
        solver.identify("1/(n+1) + n!/7000^n").generating_function()


def test_a_cheap_recurrence_is_shown():
    assert "recurrence (proved): " in solver.identify("n! + harmonic(n)").format()


def test_the_range_and_the_given_terms_are_still_checked():
    assert solver.identify("1/(n-5000) + n!/9000^n").valid_from == 5001
    with pytest.raises(solver.InputError, match="contradict"):
        solver.identify("1/(n+1) + n!/7000^n", [2, 1])


def test_the_plain_command_derives_nothing(monkeypatch):
    monkeypatch.delattr(explicit.FormulaTerms, "problem")
    printed = CliRunner().invoke(main, ["identify", "1/(n+1) + n!/7000^n", "--first", "2"])
    assert printed.exit_code == 0
    assert printed.output.endswith("a(0), a(1) = 2, 3501/7000\n")


def test_a_system_that_is_too_large_to_uncouple_has_its_terms():
    equations = [f"x{i}(n+1) = x{(i + 1) % 20}(n) + n*x{(i + 7) % 20}(n); x{i}(0) = {i}" for i in range(20)]
    result, rows = solver.identify("; ".join(equations)), [[*range(20)]]
    for n in range(9):
        rows.append([rows[n][(i + 1) % 20] + n * rows[n][(i + 7) % 20] for i in range(20)])
    assert "too large to uncouple" in result.reason
    assert result.terms(10) == [row[0] for row in rows]
    assert result.sequences["x5"].term(9) == rows[9][5]


def test_a_short_formula_is_proved_without_a_recurrence_that_the_checker_declines():
    result = solver.identify("sin(n)*fibonacci(n) + catalan(n)")
    assert (str(result), result.evidence) == ("sin(n)*fibonacci(n) + catalan(n)", "proved")


def test_no_period_is_tried_for_a_right_side_that_none_makes_hypergeometric(monkeypatch):
    monkeypatch.setattr("solver.recurrences.periodic._with_period", None)
    result = solver.identify("a(n) = a(n-1) + binomial(2*n, n) + sqrt(n), a(0) = 0")
    assert str(result) == "Sum(binomial(2*k, k) + sqrt(k), (k, 1, n))"


def test_a_right_side_without_a_value_is_refused_beside_a_periodic_coefficient():
    with pytest.raises(solver.InputError, match="division by zero"):
        solver.identify("a(n + 1) = cos(pi*n/5)*a(n) + harmonic(n - 1)/0^n + 1/0^n", [2])
