"""An answer says what it rests on: its parameters, a guess, or independent constants; and when there is none."""

import pytest
import sympy

import solver

NOTATIONS = ("text", "latex", "mathematica", "maple", "pari", "oeis")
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


def test_a_sum_over_n_does_not_capture_the_index():
    assert solver.identify("y(k+1) = y(k) + Sum(k/n, (n, 1, k))", [0]).terms(4) == [0, 0, 1, 4]
    with pytest.raises(solver.InputError, match="another name"):
        solver.solve(y(k + 1) - (n - n_) * y(k))


@pytest.mark.parametrize("place", range(5, 14))
def test_a_guess_fits_all_its_terms(place):
    for terms in ([2**j for j in range(14)], [int(sympy.catalan(j)) for j in range(14)]):
        terms[place] += 1
        found = solver.guess(terms)
        assert found is None or not any(found.operator.apply(terms)[found.valid_from :])
    assert solver.guess([1, 2, 4, 8, 16, 32, 64, 128, 257]) is None


@pytest.mark.parametrize(
    "function",
    [
        solver.solve,
        solver.polynomial_solutions,
        solver.rational_solutions,
        solver.hypergeometric_solutions,
        solver.dalembertian_solutions,
        solver.liouvillian_solutions,
        lambda op: solver.series_solutions(op, 3),
        lambda op: solver.solve(solver.minimal_recurrence(op, [1, 2])),
        lambda op: solver.identify(solver.minimal_recurrence(op, [1, 2]), [1]),
    ],
)
def test_a_conjecture_stays_one(function):
    guessed = solver.guess([1, 2, 3, 4, 5, 6, 7, 8, 9])
    found = function(guessed)
    assert (found.conjecture, found.to_dict()["confirmed_by"]) == (True, guessed.confirmed_by)
    assert all("conjecture" in shown.lower() for shown in (repr(found), *map(found.format, NOTATIONS)))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "identity",
    [
        "4*atan(1) = pi",
        "acos(-1/2) + asin(sqrt(2)/2) = 11*pi/12",
        "atan(2 - sqrt(3)) = pi/12",
        "asin(1/3) + acos(1/3) = pi/2",
        "cos(atan(2)) = 1/sqrt(5)",
        "sin(pi/10) = (sqrt(5) - 1)/4",
        "log(sqrt(8)*E) = 1 + 3*log(2)/2",
        "log(12) = log(4) + log(3)",
        "log(-1) = I*pi",
        "exp(log(2)/2) = sqrt(2)",
        "gamma(1/2)^2 = pi",
        "2*gamma(3/2) = sqrt(pi)",
        "erf(1) + erfc(1) = 1",
        "floor(-pi) + Abs(1 - sqrt(2)) = sqrt(2) - 5",
    ],
)
def test_constants_with_known_values_are_reduced(identity):
    left, right = identity.split("=")
    total = solver.telescope(f"({left})/k - ({right})/(k + 1)")
    assert abs((total.subs(n, 3) - sympy.sympify(right) * 3 / 4).evalf(30)) < 1e-20


def test_negative_claims_state_what_they_assume():
    assert sympy.pi**n in solver.solve("a(n+2) = (2*acos(0)+n^3)*a(n+1) - pi*n^3*a(n)").basis
    equation, clause = "a(n+2) = (E+n^3)*a(n+1) - pi*n^3*a(n)", "assuming that E and pi are algebraically independent"
    for solve in (solver.solve, solver.hypergeometric_solutions, solver.dalembertian_solutions):
        assert clause in solve(equation).format()
    assert clause in solver.identify(equation, [1, 1]).reason
    assert clause in str(solver.gosper("E/k - pi/(k+1)"))
    assert "(proved)" in solver.identify("a(n+2) = n^3*a(n+1) + pi*a(n)", [1, "E"]).reason
    with pytest.warns(UserWarning, match=clause):
        assert solver.telescope("E/k - pi/(k+1)") is None
    with pytest.warns(UserWarning, match=clause):
        assert len(solver.Operator(equation).factor()) == 1


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda: solver.gosper("n!"), "there is no sum"),
        (lambda: solver.gosper("binomial(5, k)"), "there is no sum"),
        (lambda: solver.rational_solutions("a(n+1) - a(n) = 1/(n+1)"), "there is no rational solution"),
        (lambda: solver.rational_solutions("a(n+1) - a(n) = harmonic(n)/(n+1)"), "no rational solution"),
        (lambda: solver.polynomial_solutions("a(n+1) - a(n) = 2^n"), "there is no polynomial solution"),
        (lambda: solver.hypergeometric_solutions("a(n+1) - a(n) = n!"), "there is no hypergeometric solution"),
        (lambda: solver.series_solutions("y' = 1/x", 3), "there is no Laurent series solution"),
    ],
)
def test_no_solution_is_not_printed_as_one(answer, words):
    found = answer()
    assert found.particular is None
    for shown in (str(found), repr(found), found._repr_latex_(), *map(found.format, NOTATIONS)):
        assert words.lower() in shown.lower()
        assert "C0" not in shown


@pytest.mark.parametrize("method", ["gosper", "reduction", "saad"])
@pytest.mark.parametrize(
    "term",
    [
        "(-1)**k*binomial(5, k)",
        "(-1)**k*binomial(r, k + m)",
        "(-1)**k*binomial(7, 3 - k)",
        "binomial(5, k)**2*(5 - 2*k)",
        "binomial(5, k) - binomial(5, k - 1) + 2**k",
        "rf(-4, k)/factorial(k)",
        "binomial(k, m)",
    ],
)
def test_gosper_sums_terms_that_end(term, method):
    found, values = solver.gosper(term, "k", method=method), {r: 6, m: 2}
    assert found.valid_from == 0
    total, summand = found.particular.subs(values), sympy.sympify(term).subs(values)
    assert all(total.subs(n, j + 1) - total.subs(n, j) == summand.subs(k, j) for j in range(10))


def test_telescope_sums_a_term_that_ends():
    total = solver.telescope("(-1)^k*binomial(5, k)", lower=0)
    assert [total.subs(n, j) for j in range(7)] == [1, -4, 6, -4, 1, 0, 0]
