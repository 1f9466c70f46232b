"""A certificate past a limit of size or work is refused."""

import json
import tracemalloc

import pytest
from certifying import closed_form, document, identity

from solver.check import RejectedError, check
from solver.check.__main__ import main
from solver.check.reader import read, shape
from solver.check.refusal import BYTES

WORK = 100_000  # less than the checker's own limit, which only takes longer to reach
SUM = "Sum(binomial(n, k)**3, (k, 0, n))"


def zero(formula, let=None, **evidence):
    proof = {"difference": {"values_below": 3, **evidence}, "let": let or {}}
    return document(identity(formula, "0"), proof)


def recurrence(equation, values=(1,), formula="1", **evidence):
    return document(closed_form(equation, values, formula), {"formula": {"values_below": 3, **evidence}})


def series(function, **evidence):
    statement = closed_form("a(n + 1) - a(n) = 0 for n >= 0", [1], "1")
    del statement["formula"]
    statement["definition"] = f"G.f.: A(x) = {function} for n >= 0"
    return document(statement, {"definition": {"values_below": 3, **evidence}})


def nested(pattern, depth, inner="n"):
    for i in range(depth):
        inner = pattern.format(inner, i=i)
    return inner


def repeated(pattern, count, sign=" + "):
    return sign.join(pattern.format(i) for i in range(1, count + 1))


def doubling(formula, body="n"):
    """Each abbreviation calls the one before it twice."""
    let = {"F0(n)": body} | {f"F{i + 1}(n)": f"F{i}(n) + F{i}(n)" for i in range(60)}
    return zero("n", let, annihilators={"0": [formula]})


FORMULAS = [
    "9**9**9**9",
    "(n + 1)**10**9",
    "(n + p + q + r + 1)**1500",
    "(2**n + 3**n + 5**n + 7**n)**5000",
    "2**(10**9*n)",
    "(1 + sqrt(2))**10**8",
    "2**(1/10**9)",
    "exp(10**100)",
    "cos(pi*n/1000003)",
    "cos(pi/199)**-1 + cos(pi/197)**-1 + 1/(cos(pi/199) + cos(pi/197) + cos(pi/193))",
    "sqrt(7**7000 + 2)",
    "factorial(10**9)",
    "factorial(n + 10**9)",
    "factorial(1999*n)/factorial(1997*n)",
    "rf(7**5000/3, 150000)",
    "rf(p + q + n, 1900)",
    "binomial(10**30, 10**15)",
    "gamma(10**9 + 1/2)",
    "fibonacci(10**9)",
    "fibonacci(n + 10**9)*factorial(n)",
    "hermite(19000, p + q)",
    "harmonic(19000, 1000)",
    "zeta(1/2 + 10**30*I)**-1",
    "floor(n/10**9)",
    "floor(n**1000/1999)*factorial(n)",
    "Sum(k, (k, 0, 10**12))",
    "Sum(Sum(Sum(1, (i, 0, 19000)), (j, 0, 19000)), (k, 0, 19000))",
    "Product(k**1000, (k, 1, 19000))",
    "Sum(1/k**2, (k, 1, oo))",
    "Sum(Abs(Mod(k, 1999) - Mod(k, 1997)), (k, 0, oo))*n",
    "Sum(Sum(1/(Mod(k, 1999) + Mod(j, 1997) + 1), (j, 0, n)), (k, 0, n))",
    "RootSum(x**1999 - x - 1, Lambda(x, 1/(x**1000 + 3)))",
    "(n + 7**500000)**1999",
    "(n**2 + 7**500000*n + 1)**999*factorial(n)",
    "((n + 7**3999)**300)**13",
    "1/(n**1999 + 7**999*n + 1)",
    "1/((n + p)**300 + q**299*n + 1)",
]
CASES = {formula: lambda formula=formula: zero(formula) for formula in FORMULAS} | {
    "brackets": lambda: zero("(" * 10**5 + "n" + ")" * 10**5),
    "signs": lambda: zero("-" * 10**5 + "n"),
    "nested calls": lambda: zero(nested("floor({}/2)", 100)),
    "nested sums": lambda: zero(nested("Sum({}, (k{i}, 0, n))", 50)),
    "nested squares": lambda: zero(nested("({} + 1)**2", 60)),
    "nested powers of a power": lambda: zero(nested("({})**7", 40, "2**n")),
    "nested roots": lambda: zero("1/" + nested("sqrt(1 + {})", 40, "2")),
    "nested logarithms": lambda: zero(nested("log(2 + {})", 50, "3")),
    "many terms": lambda: zero("+".join("n" * 300_000)),
    "many symbols": lambda: zero(repeated("p{}", 5_000, "+")),
    "many roots": lambda: zero(f"1/({repeated('sqrt({})', 100)})"),
    "many powers": lambda: zero(repeated("3**(2000000 + {})", 10_000)),
    "many powers of n": lambda: zero(repeated("(n + {})**3999", 10_000)),
    "many factorials": lambda: zero(repeated("factorial(190000 + {})", 5_000)),
    "many factors": lambda: zero(repeated("(n + {})", 20_000, "*")),
    "many fractions": lambda: zero(repeated("1/(n + {})", 10_000)),
    "many exponentials": lambda: zero(repeated("(1 + {}**n)", 100, "*")),
    "many numbers": lambda: zero("*".join(["7" * 100] * 70_000)),
    "many quotients": lambda: zero(repeated("1/(7**50000 + {})", 10_000)),
    "a long number": lambda: zero("7" * 2 * 10**6),
    "many values": lambda: recurrence("a(n + 1) - a(n) = 0 for n >= 0", [1] * 30_000, "2"),
    "many formulas": lambda: zero("n", {f"F{i}(n)": "+".join("n" * 3000) for i in range(1200)}),
    "many steps": lambda: zero("n", steps=[{"rule": "fact", "name": "Wronskian of pcfd", "at": ["n", "1"]}] * 100_000),
    "a long annihilator": lambda: zero("factorial(n)", annihilators={"0": ["1"] * 10**6}),
    "a long period": lambda: zero("n", period=10**9),
    "a fine regrouping": lambda: zero(SUM, steps=[{"rule": "regroup", "sum": SUM, "period": 1999}]),
    "far values": lambda: zero("factorial(n) - factorial(n)", values_below=10**9),
    "large values": lambda: zero("factorial(9*n) - factorial(9*n)", values_below=20_000),
    "a far shift": lambda: recurrence("a(n + 1000000) - a(n) = 0 for n >= 0"),
    "a far start": lambda: recurrence("a(n + 1) - a(n) = 0 for n >= -1000000000"),
    "fast growth": lambda: recurrence(
        "a(n + 1) - 7**3999*a(n) = 0 for n >= 0", [1], "7**(3999*n)", values_below=19_001
    ),
    "large coefficients": lambda: recurrence("a(n + 1) - (n + 1)**3999*a(n) = 0 for n >= 0", [1] * 19_000),
    "a circle of abbreviations": lambda: zero("n", {"F1(n)": "F1(n)"}, annihilators={"0": ["F1(n)"]}),
    "doubling": lambda: doubling("F60(n)"),
    "doubling beside a zero": lambda: doubling("0*F60(n)"),
    "doubling a rising factorial": lambda: doubling("F60(n + 3**100000)", "rf(n, 8)"),
    "doubling in a sum": lambda: doubling("Sum(F60(k), (k, 0, n))"),
    "a power of a series": lambda: series("(1 + x)**10**9"),
    "a root of a series": lambda: series("(1 + x)**(1/1999) + (1 - x)**(1/1997)"),
    "a high pole": lambda: series("1/x**19000"),
    "a series that is zero": lambda: series("1/(log(1 - x**2) - log(1 - x) - log(1 + x))"),
    "nested series": lambda: series(nested("exp(x*{})", 50, "x"), values_below=1),
    "a ramification": lambda: series("1/(1 - x)", ramification=10**9),
    "many coefficients": lambda: series("1/(1 - x) + exp(exp(x) - 1)*x**1900", values_below=19_000),
}


@pytest.mark.parametrize("name", CASES)
def test_an_oversized_certificate_is_refused(name):
    with pytest.raises(RejectedError):
        check(CASES[name](), work=WORK)


def test_a_long_linear_form_is_counted_as_it_grows():
    let = {f"F0({repeated('x{}', 600, ', ')})": repeated("x{}", 600)}
    let["F1(c)"] = f"F0({repeated('1/(c + {})', 600, ', ')})"
    with pytest.raises(RejectedError, match="the number of steps"):
        check(zero("n", let, annihilators={"0": ["F1(3**50000)"]}))


def test_the_parts_of_a_deep_formula_are_not_kept_as_text():
    size = 100_000
    e = read(nested("sin({})", 100, "x" * size))
    tracemalloc.start()
    try:
        assert len(shape(e)) > size
        assert tracemalloc.get_traced_memory()[1] < 10 * size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\xfe\xff",
        b"[" * 10**6,
        b"1" * 10**6,
        b" " * (BYTES + 1),
        b'{"format": 1, "format": 2}',
        *[json.dumps(data).encode() for data in (None, 3, "text", [], {}, {"format": "solver certificate"})],
    ],
    ids=lambda content: repr(content[:24]),
)
def test_a_file_that_is_no_certificate_is_refused(content, tmp_path, capsys):
    (file := tmp_path / "proof.json").write_bytes(content)
    assert main([str(file)]) in (1, 2)
    assert capsys.readouterr().out == ""
