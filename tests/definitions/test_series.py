"""Generating functions. The judge is plain arithmetic on lists of Python's fractions, or SymPy's series."""

from fractions import Fraction
from math import comb, factorial
from random import Random

import pytest
import sympy
from helpers import plain

from solver.algebra import QQ
from solver.definitions.series.coefficients import (
    coefficient_sequence,
    function_equation,
    root_equation,
    series_sequence,
    series_terms,
)
from solver.errors import InputError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.recurrences.definition import SERIES, VARIABLE, Generating, Implicit

N = 36


def tree(source):
    """Heads that printed formulas lack are read as undefined functions, and then named."""

    def named(e):
        if e.head in ex.LEAVES:
            return SERIES if e == ex.symbol("A") else e
        args = [named(arg) for arg in e.args]
        return ex.power(ex.EULER, args[0]) if e.head == "exp" else ex.rebuild(e.head.removeprefix(ex.UNDEFINED), args)

    return named(read_printed(source))


def definition(source, exponential=False):
    e = tree(source)
    return (Implicit if SERIES in ex.walk(e) else Generating)(e, exponential)


def sequence(source, *given, exponential=False):
    def work(scope):
        terms = {n: scope.constant(tree(str(value))) for n, value in enumerate(given)}
        return series_sequence(definition(source, exponential), scope, terms)

    return with_constants(work)


def coefficients(source, power="n"):
    e = ex.call("Coefficient", tree(source), VARIABLE, tree(power))
    return with_constants(lambda scope: coefficient_sequence(e, scope))


def assert_is(problem, wanted):
    """The values are those, and the operator annihilates them from the start on, but not one index earlier."""
    operator = problem.operator
    assert [plain(problem.values(n)) for n in range(len(wanted))] == wanted
    places = range(problem.start, max(len(wanted) - operator.order, problem.start + 5))
    assert not any(operator.act(problem.values, n) for n in places)
    assert problem.start <= 0 or operator.act(problem.values, problem.start - 1)
    assert not problem.right


def padded(values):
    return [Fraction(v) for v in values] + [Fraction(0)] * (N - len(values))


def times(a, b):
    return [sum(a[i] * b[n - i] for i in range(n + 1) if a[i]) + Fraction(0) for n in range(N)]


def power(a, exponent):
    """Of a series that begins with 1."""
    result = [Fraction(1)]
    for n in range(1, N):
        result.append(sum((exponent * i - n + i) * a[i] * result[n - i] for i in range(1, n + 1)) / n)
    return result


def composed(taylor, u):
    total = padded([])
    for k in reversed(range(N)):
        total = times(u, total)
        total[0] += taylor(k)
    return total


OUTER = {
    "exp({})": lambda k: Fraction(1, factorial(k)),
    "log(1 + {})": lambda k: Fraction(-((-1) ** k), k) if k else 0,
    "sin({})": lambda k: Fraction((-1) ** (k // 2) * (k % 2), factorial(k)),
    "cosh({})": lambda k: Fraction(1 - k % 2, factorial(k)),
    "atan({})": lambda k: Fraction((-1) ** (k // 2), k) if k % 2 else 0,
    "atanh({})": lambda k: Fraction(1, k) if k % 2 else 0,
    "asin({})": lambda k: Fraction(comb(k - 1, k // 2), 2 ** (k - 1) * k) if k % 2 else 0,
    "asinh({})": lambda k: Fraction((-1) ** (k // 2) * comb(k - 1, k // 2), 2 ** (k - 1) * k) if k % 2 else 0,
    "besselj(1, 2*{})": lambda k: Fraction((-1) ** (k // 2) * (k % 2), factorial(k // 2) * factorial(k // 2 + 1)),
    "hyper((1/2, 1/2), (1,), 16*{})": lambda k: comb(2 * k, k) ** 2,
}


def polynomial(random, constant):
    c = [constant, random.choice([-3, -2, -1, 1, 2]), random.randint(-2, 2)]
    return f"({c[0]} + ({c[1]})*x + ({c[2]})*x**2)", padded(c)


def radical(random, exponents=(Fraction(1, 2), Fraction(-1, 2), Fraction(3, 2), Fraction(-1, 3), -2)):
    (source, series), exponent = polynomial(random, 1), random.choice(exponents)
    return f"{source}**({exponent})", power(series, exponent)


def small(random):
    """An algebraic function that vanishes at 0."""
    if random.random() < 0.5:
        return polynomial(random, 0)
    source, series = radical(random, (Fraction(1, 2), Fraction(-1, 2), -1))
    return f"({source} - 1)", [0, *series[1:]]


def planted(random):
    kind = random.randrange(3)
    if kind == 0:
        return radical(random)
    source, series = small(random)
    if kind == 1:
        exponent = random.choice([-1, Fraction(1, 2), Fraction(-2, 3)])
        return f"(1 + x*{source})**({exponent})", power([1, *series[:-1]], exponent)
    name = random.choice(list(OUTER))
    return name.format(source), composed(OUTER[name], series)


@pytest.mark.parametrize("seed", range(20))
def test_planted_functions(seed):
    random = Random(seed)
    (f, a), (g, b), exponential = planted(random), planted(random), seed % 3 == 0
    source, wanted = (
        (f"{f}*{g}", times(a, b)) if seed % 2 else (f"{f} + {g}", [p + q for p, q in zip(a, b, strict=True)])
    )
    wanted = [c * factorial(n) if exponential else c for n, c in enumerate(wanted)]
    assert_is(sequence(source, exponential=exponential), wanted)
    terms = with_constants(lambda scope: series_terms(definition(source, exponential), scope, {}, N))
    assert list(map(plain, terms)) == wanted


@pytest.mark.parametrize("seed", range(8))
def test_planted_equations(seed):
    """A = (1 + c x A^p + d x^2 A)^q is a contraction, which iteration solves."""
    random = Random(seed)
    c, d = random.choice([-2, 1, 3]), random.randint(0, 1)
    p, q = random.choice(
        [(2, 1), (-2, 1), (Fraction(3, 2), 1), (Fraction(1, 2), 2), (1, Fraction(1, 3)), (1, Fraction(-1, 2))]
    )
    a = padded([1])
    for _ in range(12):
        raised = power(a, p)
        a = power([1, *(c * raised[n - 1] + (d * a[n - 2] if n > 1 else 0) for n in range(1, 13)), *[0] * N], q)
    assert_is(sequence(f"A - (1 + ({c})*x*A**({p}) + {d}*x**2*A)**({q})"), a[:12])


@pytest.mark.parametrize("seed", range(12))
def test_planted_coefficients_of_powers(seed):
    random = Random(seed)
    (f, a), (g, b) = (
        radical(random, (-1, Fraction(1, 2))) if seed % 2 else planted(random),
        radical(random, (1, -1, Fraction(1, 2))),
    )
    step, offset, wanted = random.randint(0, 2), random.randint(-2, 3), []
    for n in range(14):
        wanted.append(a[step * n + offset] * 2**n if step * n + offset >= 0 else 0)
        a = times(a, b)
    assert_is(coefficients(f"{f}*(2*{g})**n", f"{step}*n + ({offset})"), wanted)


@pytest.mark.parametrize(
    ("source", "power", "wanted"),
    [
        ("(1/x + 1 + x)**n", "0", [1, 1, 3, 7, 19, 51, 141]),
        ("(1 - 4*x)**(-n/2)*x/(1 - x)", "n", [0, 1, 5, 37, 313]),
        ("1/(1 - x - x**2)", "3*n - 2", [0, 1, 5, 21, 89, 377]),
        ("(x**2 + x**3)**n/(1 - x)", "n + 2", [1, 2, 1, 0, 0, 0]),
        ("exp(n*x)", "2", [Fraction(n * n, 2) for n in range(6)]),
        ("factorial(n)*(1 + n*x)*(1 + x)**n + (1 - x)**(-n)", "n", [2, 3, 13, 70, 443]),
    ],
)
def test_coefficients(source, power, wanted):
    assert_is(coefficients(source, power), wanted)


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("cosh(sqrt(x))", [Fraction(1, factorial(2 * n)) for n in range(9)]),
        ("besseli(0, 2*sqrt(x))", [Fraction(1, factorial(n) ** 2) for n in range(9)]),
        ("hyper((1, 1), (), x)", [factorial(n) for n in range(9)]),
        ("hyper((-2, 1), (1,), 1 + x)", [0, 0, 1, 0, 0]),
        ("tan(x)*cos(x)", [0, 1, 0, Fraction(-1, 6), 0]),
        ("cos(3*asin(x))**2", [1, 0, -9, 0, 24, 0, -16, 0, 0, 0]),
        ("1/(cosh(x) + sinh(x))", [Fraction((-1) ** n, factorial(n)) for n in range(9)]),
        ("sqrt(1 - x)*sqrt(1 + x) - sqrt(1 - x**2)", [0] * 5),
        ("x**30*exp(x) + 1/(1 - x)", [1] * 30 + [2, 2, Fraction(3, 2)]),
        (
            "(1 - x)**7*log(1 - x) + x**9",
            [0, -1, Fraction(13, 2), Fraction(-107, 6), Fraction(319, 12), Fraction(-459, 20), Fraction(223, 20)],
        ),
        ("x/Reversion(x*sqrt(1 + 4*x), x, x)", [1, 2, -6, 32, -210]),
        ("Reversion(y/(1 + y)**3, y, 2*x)", [0] + [Fraction(comb(3 * n, n - 1) * 2**n, n) for n in range(1, 9)]),
        ("Sum(x**k, (k, 0, 2))/(1 - x)", [1, 2, 3, 3, 3]),
        ("A - exp(x) - x*A", [1, 2, Fraction(5, 2), Fraction(8, 3)]),
    ],
)
def test_special_forms(source, wanted):
    assert_is(sequence(source), wanted)


def test_values_cross_a_far_singular_index():
    """The terms before x^40 do not show the second summand."""
    problem = sequence("(1 + 5*x**40)*exp(x)")
    assert_is(
        problem, [Fraction(1, factorial(n)) + (Fraction(5, factorial(n - 40)) if n >= 40 else 0) for n in range(90)]
    )


def test_laurent_series():
    problem = sequence("sqrt(1 - 4*x)/x**2")
    assert [problem.values(n) for n in range(-3, 3)] == [0, 1, -2, -2, -4, -10]
    assert not any(problem.operator.act(problem.values, n) for n in range(problem.start, 9))


@pytest.mark.parametrize(
    "source",
    [
        "(1 - x)**(-r)*exp(t*x)",
        "1/sqrt(1 - 2*t*x + x**2)",
        "1/(t*x + sqrt(1 - 4*x))",
        "1/(1 + sqrt(2 - x))",
        "exp(1/(1 - x))",
        "log(2 + x)*sin(x)",
        "cos(1 + x)",
        "acos(x) + erf(x)",
        "2**x",
    ],
)
def test_other_constant_fields(source):
    problem, x = sequence(source), sympy.Symbol("x")
    field, derivative, point = problem.operator.field, sympy.sympify(source), {"r": Fraction(2, 7), "t": Fraction(3, 5)}
    for n in range(6):
        value = sympy.sympify(text(constant_expr(field, problem.values(n))))
        assert abs(sympy.N((value - derivative.subs(x, 0) / factorial(n)).subs(point), 30)) < 1e-20
        derivative = derivative.diff(x)
    assert not any(problem.operator.act(problem.values, n) for n in range(problem.start, problem.start + 3))


@pytest.mark.parametrize(
    ("source", "given", "wanted"),
    [
        ("A - x - A**2", (), [0, 1, 1, 2, 5]),
        ("A - x - A**2", (1,), [1, -1, -1, -2, -5]),
        ("A - 1 - x/A", (), [1, 1, -1, 2, -5]),
        ("A - 1 - x/A", (0,), [0, -1, 1, -2, 5]),
        ("A**2 - x**2*(1 + 4*x)", (0, -1), [0, -1, -2, 2, -4]),
        ("(A - x)**2 - x**6*(1 + 4*x)", (0, 1, 0, 1), [0, 1, 0, 1, 2, -2, 4]),
        ("A - x*sqrt(A)", (0, 0, 1), [0, 0, 1, 0, 0]),
        ("sqrt(A) - 1 - x*A", (), [1, 2, 5, 14, 42]),
        ("(1 - A)/(1 + sqrt(A)) - x", (), [1, -2, 1, 0, 0]),
        ("A - (1 + x*A**(1/3)*(1 + A))**(3/2)", (), [1, 3, 9, 31, 117]),
    ],
)
def test_branches(source, given, wanted):
    problem = sequence(source, *given)
    assert problem.operator.field is QQ
    assert_is(problem, wanted)


def test_given_terms_of_an_exponential_function_and_of_a_larger_field():
    assert_is(sequence("A**2 - x**4*(1 + 2*x)", 0, 0, -2, exponential=True), [0, 0, -2, -6, 12])
    problem = sequence("A**2 - 2 - x", "-sqrt(2)")
    assert problem.values(1) * 4 == problem.values(0)


@pytest.mark.parametrize(
    ("source", "given", "cause"),
    [
        ("log(x)", (), "log.x. has no Laurent series"),
        ("exp(1/x)", (), "no Laurent series"),
        ("x**r", (), "no Laurent series"),
        ("1 + x**(81/2)", (), r"a term in x\*\*\(81/2\)"),
        ("1/(sin(x)**2 + cos(x)**2 - 1)", (), "must not be zero"),
        ("1/((1 - x)*(1 + x) + x**2 - 1)", (), "divides by zero"),
        ("hyper((1,), (-2,), x)", (), "lower parameter"),
        ("Reversion(1 + x, x, x)", (), "has no reversion"),
        ("1/(1 - n*x)", (), "depends on the index"),
        ("A**2 - 1 - x", (), r"give first terms.*1 \+ x/2.*-1 - x/2"),
        ("A**2 - 2 - x", (), r"c\*\*2 - 2 = 0"),
        ("A - x - A**2", (2,), "no solution of the equation has the given terms"),
        ("A**2 - x", (), "no power series"),
        ("sqrt(A) + 1 + x", (), "no power series"),
        ("sqrt(A) + sqrt(A + x**30) - 2*sqrt(1 + x**30)", (-1,), "no solution"),
        ("A - 1 - x*A**1000", (), "above the limit"),
        ("1/(1 + (1 - x)**(1/30))", (), "above the limit"),
        ("(exp(x) - 1)**200", (), "which is the limit"),
    ],
)
def test_bad_input(source, given, cause):
    with pytest.raises(InputError, match=cause):
        sequence(source, *given)


@pytest.mark.parametrize(
    ("source", "cause", "wanted"),
    [
        ("exp(exp(x) - 1)", r"argument exp\(x\) - 1", [1, 1, 2, 5, 15, 52, 203]),
        ("tan(x)", r"divides by cos\(x\)", [0, 1, 0, 2, 0, 16, 0]),
        ("x/(exp(x) - 1)", r"divides by exp\(x\) - 1", [1, Fraction(-1, 2), Fraction(1, 6), 0, Fraction(-1, 30)]),
        ("Reversion(x*exp(-x), x, x)", "reverts", [0, 1, 2, 9, 64, 625]),
        ("A - exp(x*A)", "not algebraic", [(n + 1) ** max(n - 1, 0) for n in range(12)]),
    ],
)
def test_functions_outside_the_rules_still_have_terms(source, cause, wanted):
    with pytest.raises(UnsolvedError, match=cause):
        sequence(source, exponential=True)
    terms = with_constants(lambda scope: series_terms(definition(source, True), scope, {}, len(wanted)))
    assert list(map(plain, terms)) == wanted


@pytest.mark.parametrize("source", ["exp(n*x)", "(1 + x)**(r*n)", "1/(1 - n*x)", "(1 + x)**(n**2)"])
def test_coefficients_outside_the_rules(source):
    with pytest.raises(UnsolvedError):
        coefficients(source)


def test_a_curve_and_its_radical_have_one_equation():
    x = QQ.x
    equation = root_equation(QQ, [x**0, -(x**0), x])
    assert equation == with_constants(lambda scope: function_equation(tree("(1 - sqrt(1 - 4*x))/(2*x)"), scope))
    assert ([p * 4 for p in equation.polys], equation.right * 4) == ([2 * x - 1, 4 * x**2 - x], -1)
