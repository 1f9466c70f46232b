"""Spellings that an editor would ask for. Each result is proved from its text, so only its shape is asserted."""

from random import Random

import pytest
import sympy
from helpers import assert_gives

from solver import guess, identify, solve
from solver.algebra import QQ
from solver.formulas import expr as ex
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.formulas.writing.polish import polished
from solver.formulas.writing.sums import merged_sums


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("x*x**n", "x**(n + 1)"),
        ("(-1)**n*2**n*n", "(-2)**n*n"),
        ("9*3**n/2", "3**(n + 2)/2"),
        ("Sum((-4)**k*(-4)**(n - 3*k)*binomial(n, k), (k, 0, n))", "Sum((-4)**(n - 2*k)*binomial(n, k), (k, 0, n))"),
        ("(-1)**n*Sum((-1)**(n - k)/(k + 1), (k, 0, n))", "Sum((-1)**k/(k + 1), (k, 0, n))"),
        ("n*Sum(1/factorial(k), (k, 0, n)) - Sum(k/factorial(k), (k, 0, n))", "Sum((n - k)/factorial(k), (k, 0, n))"),
    ],
)
def test_respellings(before, after):
    assert text(merged_sums(polished(read_printed(before)))) == after


def test_merging_keeps_the_value():
    random, evaluate = Random(0), Evaluator(100)

    def powers(*indices):
        def exponent():
            return " + ".join(f"({random.randint(-2, 2)})*{k}" for k in (*indices, 1))

        bases = ("-1", "-1", "2", "-2", "4", "-4", "3", "-1/2", "x", "1 - x")
        return "*".join(f"({random.choice(bases)})**({exponent()})" for _ in range(random.randint(1, 3)))

    def total():
        inner = f"Sum({powers('n', 'k', 'j')}*binomial(k, j), (j, 0, k))"
        return f"{random.choice([2, -3, 4])}*{powers('n')}*Sum({powers('n', 'k')}*{inner}, (k, 0, n))"

    for _ in range(50):
        e = read_printed(f"{total()} + {total()}")
        for point in ({"n": QQ(n), "x": QQ(5) / 7} for n in (2, 3)):
            assert evaluate(merged_sums(polished(e)), point) == evaluate(e, point), text(e)


@pytest.mark.parametrize(
    ("recurrence", "terms", "formula"),
    [
        ("(n+1)*(n+2)*a(n+1) = 4*(4*n+1)*(4*n+3)*a(n)", [1], "binomial(4*n, 2*n)*binomial(2*n, n)/(n + 1)"),
        ("(n+1)^2*a(n+1) = 3*(3*n+1)*(3*n+2)*a(n)", [1], "factorial(3*n)/factorial(n)**3"),
        ("a(n+2) = 2*a(n)", [1, 2], "2**floor((n + 1)/2)"),
        ("a(n+2) = 3*a(n) + 2", [0, -1], "3**floor(n/2)*Mod(n + 1, 2) - 1"),
        ("a(n+2) = p*a(n)", [1, 3], "p**floor(n/2)*(1 + 2*Mod(n, 2))"),
    ],
)
def test_plain_formulas(recurrence, terms, formula):
    assert str(identify(recurrence, terms)) == formula


@pytest.mark.parametrize(("left", "name"), [("a(n+1) + a(n)", "fibonacci"), ("a(n+1) - a(n)", "sin")])
def test_conjugate_sums_are_one_convolution(left, name):
    result = identify(f"a(n+2) = {left} + binomial(2*n, n)", [0, 0])
    assert str(result).count("Sum") == 1 and name in str(result) and "I" not in str(result)
    assert_gives(result, result.terms(5))


@pytest.mark.parametrize(
    ("recurrence", "terms", "formula"),
    [
        ("a(n+2) = a(n+1) + a(n)", [0, 1], "fibonacci(n - 2000)"),
        ("a(n+2) = 4*a(n+1) - a(n)", [1, 2], "chebyshevt(n - 2000, 2)"),
        ("a(n+3) = a(n+1) + a(n)", [3, 0, 2], "RootSum(x**3 - x - 1, Lambda(x, x**(n - 2000)))"),
    ],
)
def test_a_late_sequence_counts_from_its_start(recurrence, terms, formula):
    assert str(identify(recurrence, terms, 2000)) == formula


def test_names_stand_for_what_the_formula_holds():
    recurrence = "a(n+2) = p*a(n+1) + q*a(n) + r*n + s^n"
    for answer in (identify(recurrence, ["u", "v"]), solve("a(n+2) = (p + q + r)*a(n+1) + (p*q + r*s)*a(n) + s^n")):
        first, where, *_ = answer.format().splitlines()
        formula = read_printed(first.removeprefix("a(n) = ").partition("  for")[0])
        for definition in where.removeprefix("where ").split(", "):
            name, value = map(read_printed, definition.split(" = "))
            formula = ex.substitute(formula, {name: value})
        point = {name: QQ(i + 2) for i, name in enumerate([*"npqrsuv", "C0", "C1"])}
        values = [complex(Evaluator(100)(e, point)) for e in (formula, read_printed(str(answer)))]
        assert values[0] == pytest.approx(values[1]) and len(first) < len(str(answer)) < 700


def askey(ahead, behind, eigenvalue, values):
    """The recurrence of polynomials that are 1 at n = 0, and their value at n = 1."""
    a, c, e = (sympy.sympify(part).subs(values) for part in (ahead, behind, eigenvalue))
    return f"({a})*a(n+1) = (({a}) + ({c}) + ({e}))*a(n) - ({c})*a(n-1)", [1, str(1 + e / a.subs("n", 0))]


HAHN = "(n+p+q+1)*(n+p+1)*(m-n)/((2*n+p+q+1)*(2*n+p+q+2))", "n*(n+p+q+m+1)*(n+q)/((2*n+p+q)*(2*n+p+q+1))", "-x"
RACAH = (
    "(n+p+1)*(n+p+q+1)*(n+q+d+1)*(n+g+1)/((2*n+p+q+1)*(2*n+p+q+2))",
    "n*(n+p+q-g)*(n+p-d)*(n+q)/((2*n+p+q)*(2*n+p+q+1))",
    "x*(x+g+d+1)",
)
WILSON = (
    "(n+p+b+c+d-1)*(n+p+b)*(n+p+c)*(n+p+d)/((2*n+p+b+c+d-1)*(2*n+p+b+c+d))",
    "n*(n+b+c-1)*(n+b+d-1)*(n+c+d-1)/((2*n+p+b+c+d-2)*(2*n+p+b+c+d-1))",
    "-(p**2 + x**2)",
)


@pytest.mark.parametrize("values", [{}, {"p": "1/2", "b": "1/3", "c": "1/5", "d": "1/7", "q": "2/3", "g": "2/5"}])
@pytest.mark.parametrize(
    ("parts", "upper", "lower", "z"),
    [
        (("c*(n+b)", "n", "(c-1)*x"), "-n, -x", "b,", "1 - 1/c"),
        (("p*(m-n)", "n*(1-p)", "-x"), "-n, -x", "-m,", "1/p"),
        (HAHN, "-n, n+p+q+1, -x", "p+1, -m", "1"),
        (RACAH, "-n, n+p+q+1, -x, x+g+d+1", "p+1, q+d+1, g+1", "1"),
        (WILSON, "-n, n+p+b+c+d-1, p+I*x, p-I*x", "p+b, p+c, p+d", "1"),
    ],
    ids=["meixner", "krawtchouk", "hahn", "racah", "wilson"],
)
def test_polynomials_have_their_textbook_forms(parts, upper, lower, z, values):
    values = sympy.sympify({**values, "x": "2/11", "m": "1/13"} if values else {})
    series = identify(*askey(*parts, values)).formula
    assert isinstance(series, sympy.hyper)
    found = [set(map(str, side)) for side in (series.ap, series.bq, [series.argument.expand()])]
    assert found == [{str(e.subs(values)) for e in sympy.sympify(side)} for side in (upper, lower, f"{z},")]


def test_coulomb_wave_functions():
    result = identify("n*((n+1)^2 + 1)*a(n+1) = (2*n+1)*(1 + n*(n+1))*a(n) - (n+1)*a(n-1)", {1: 1, 2: 2})
    assert result.family == "kummer" and "hyperu" in str(result)


@pytest.mark.parametrize(
    ("recurrence", "terms"),
    [
        ("a(n+2) = q^n*a(n)", {0: 1, 1: 1}),
        ("a(n+3) = 2*(n + 1)*q^(2*n - 1)*a(n)", {1: 1, 2: 2, 3: 5}),
        ("(n - 2)*a(n+2) = (1 + q^n)*a(n) + q^n*(n - 2) - (1 + q^n)*KroneckerDelta(n, 2)", {0: 1, 1: 1, 4: 7}),
    ],
)
def test_two_terms_with_any_coefficients(recurrence, terms):
    result = identify(recurrence, terms)
    known, q = {k: sympy.Integer(v) for k, v in terms.items()}, sympy.Symbol("q")
    left, right = (sympy.sympify(side.replace("^", "**")).subs(q, 3) for side in recurrence.split("="))
    step, a = 3 if "n+3" in recurrence else 2, sympy.Function("a")
    for k in range(min(terms), 10):
        if k + step not in known:
            equation = (left - right).subs("n", k).subs(a(k), known[k])
            known[k + step] = sympy.solve(equation, a(k + step))[0]
    assert result.family == "product"
    assert_gives(result, [known[k] for k in sorted(known)], min(terms), q=3)


def test_constant_coefficients_are_preferred():
    assert guess([2**k + k for k in range(30)]).operator.order == 3
    assert guess([sympy.binomial(k + 9, 9) for k in range(40)]).operator.order == 1
