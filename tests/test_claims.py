"""An answer says what it rests on: its parameters, a guess, or independent constants; and when there is none."""

import pytest
import sympy

import solver

NOTATIONS = ("text", "latex", "mathematica", "maple", "oeis")
b, c, k, m, n, n_, q, r = sympy.symbols("b c k m n n_ q r")
y = sympy.Function("y")


@pytest.mark.parametrize(
    ("answer", "parameters"),
    [
        (lambda: solver.identify("a(n+1) = c*a(n)", ["b"]), [b, c]),
        (lambda: solver.identify("a(n+2) = c^n*a(n+1) + a(n)", [1, 1]), [c]),
        (lambda: solver.identify("a(n+1) = c*a(n)", [0]), [c]),
        (lambda: solver.solve("a(n+1) = a(n) + c*Sum(1/j, (j, 1, n))"), [c]),
        (lambda: solver.rational_solutions("a(n+1) = c*a(n)"), [c]),
        (lambda: solver.polynomial_solutions("x*y' = n*y"), [n]),
        (lambda: solver.series_solutions("y(q*x) = (1 + x)*y(x)", 2), [q]),
        (lambda: solver.gosper("c^k", "k"), [c]),
    ],
)
def test_answers_name_their_parameters(answer, parameters):
    found, names = answer(), [str(p) for p in parameters]
    assert found.parameters == parameters
    assert found.to_dict()["parameters"] == names
    for shown in (repr(found), *map(found.format, NOTATIONS)):
        assert f"arameter{'s' * (len(names) > 1)}: {', '.join(names)}" in shown


def test_constants_are_no_parameters():
    found = solver.identify("a(n+1) = pi*a(n)", [1])
    assert (found.parameters, repr(found)) == ([], "<Result pi**n for n >= 0>")


def test_a_parameter_called_n_stays_apart_from_the_index():
    equation = y(k + 1) - n * y(k)
    result = solver.identify(equation, [n])
    assert result.parameters == [n_]
    assert sympy.simplify(result.formula - n_ ** (n + 1)) == 0
    assert result.terms(2) == [n_, n_**2]
    for solve in (solver.solve, solver.hypergeometric_solutions, solver.liouvillian_solutions):
        assert solve(equation).basis == [n_**n]
    assert solver.Operator(equation).coefficients == [-n_, 1]
    assert solver.minimal_recurrence(equation, [1]).operator.coefficients == [-n_, 1]
    assert solver.generalized_exponents(equation) == [n_]
    term = (-1) ** k * sympy.binomial(n, k)
    assert solver.telescope(term, k, lower=0).subs({n: 2, n_: 5}) == 6
    assert solver.gosper(term, k).particular.subs({n: 3, n_: 5}) == 6
    assert solver.rsolve(equation, y(k), [1]) == n**k
