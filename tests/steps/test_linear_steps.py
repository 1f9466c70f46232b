"""Solutions are planted, and SymPy holds each equation of their steps against the planted terms."""

import json
import pickle
import random
import re
from xml.etree import ElementTree

import pytest
import sympy
from click.testing import CliRunner

import solver
from solver.certificates.prose.sentences import Math
from solver.cli import main
from solver.formulas import expr as ex
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.steps.checks import is_zero
from solver.steps.linear import arithmetic, constant

n, r, x = sympy.symbols("n r x")
NAMES = {name: sympy.Symbol(name) for name in "ABCDFGHJKLM"}


def equations(steps):
    pieces = (piece for step in steps for piece in step._words if isinstance(piece, Math))
    return [[text(side) for side in piece.sides] for piece in pieces if piece.sign == "=" and piece.sides[1:]]


def number(e, point):
    e = e.replace(sympy.Sum, lambda f, limits: sympy.Sum(f, (*limits[:2], 14) if limits[2] == sympy.oo else limits))
    return complex(e.subs(point).doit().evalf(25))


def assert_true(steps, term, roots=()):
    """A name is defined where it first stands alone on the left. Every other equation must hold."""
    meanings, constants, claims = {**NAMES, "a": sympy.Lambda(n, term)}, {}, []
    for sides in equations(steps):
        if (named := re.fullmatch(r"([hpP]\d?)\(n\)", sides[0])) and named[1] not in meanings:
            meanings[named[1]] = sympy.Lambda(n, sympy.sympify(sides[1], meanings))
        if re.fullmatch(r"[A-M]|c\d", sides[0]) and sympy.sympify(sides[1], meanings).is_number:
            constants.setdefault(sympy.Symbol(sides[0]), sympy.sympify(sides[1]))
        if sides[0] != "n" and sides[1] != "r**n":
            claims.append([sympy.sympify(side, meanings) for side in sides])
    for sides in claims:
        points = [{n: 4, r: 3, x: sympy.Rational(1, 1000)}]
        if sides[1] == 0 and sides[0].has(r):
            points = [{r: root} for root in roots]
        for point in points:
            first, *others = (number(side.subs(constants), point) for side in sides)
            assert all(abs(first - other) <= 1e-13 * max(1, abs(first)) for other in others), sides
    assert len(claims) > 1


def solved(question, term, *titles, roots=()):
    result = solver.identify(question)
    steps = result.steps()
    assert set(titles) <= {step.title for step in steps}, question
    assert result.format().startswith(f"{steps[-1].math[0]}  for n >= {result.valid_from}")
    assert steps[-1].sentence.endswith(f"n >= {result.valid_from}.")
    assert_true(steps, term, roots)
    return steps


def planted(seed):
    """Some roots, and a sequence that has them."""
    rng, root5 = random.Random(seed), sympy.sqrt(5)
    p, q, *weights = *rng.sample([-3, -2, -1, 2, 3, 4], 2), *(rng.randint(1, 5) for _ in range(3))
    roots, parts = [
        ([p, q, 1], [p**n, q**n, 1]),
        ([p, p, q], [p**n, n * p**n, q**n]),
        ([1 + sympy.I, 1 - sympy.I], [2 ** (n / 2) * f(sympy.pi * n / 4) for f in (sympy.cos, sympy.sin)]),
        ([(1 + root5) / 2, (1 - root5) / 2], [sympy.fibonacci(n), sympy.fibonacci(n + 1)]),
        ([1, 1, 1], [1, n, n**2]),
    ][seed % 5]
    return rng, roots, sum(w * part for w, part in zip(weights, parts, strict=False))


def question(roots, term, right=0, first=0):
    coefficients = sympy.Poly(sympy.prod(r - root for root in roots), r).all_coeffs()
    left = " + ".join(f"({sympy.expand(c)})*a(n - {i})" for i, c in enumerate(coefficients))
    values = (f"a({k}) = {sympy.expand(term.subs(n, k))}" for k in range(first, first + len(roots)))
    return ", ".join([f"{left} = {right}", *values])


@pytest.mark.parametrize("seed", range(10))
def test_constant_coefficients(seed):
    rng, roots, term = planted(seed)
    solved(question(roots, term, first=rng.randint(0, 2)), term, "Roots", "Constants", roots=roots)


@pytest.mark.parametrize("seed", range(8))
def test_undetermined_coefficients(seed):
    rng = random.Random(seed)
    p, q = rng.sample([-2, 2, 3, 5], 2)
    roots, extra, is_resonant = [
        ([p, q], n**2 + 7**n, False),
        ([p, p], n**3 * p**n, True),
        ([p], sympy.sin(sympy.pi * n / 3), False),
        ([sympy.I, -sympy.I], n * sympy.cos(sympy.pi * n / 2), True),
    ][seed % 4]
    coefficients = sympy.Poly(sympy.prod(r - root for root in roots), r).all_coeffs()
    right = sum(c * extra.subs(n, n - i) for i, c in enumerate(coefficients))
    term = rng.randint(1, 4) * sympy.Integer(p) ** n if p in roots else 0
    steps = solved(question(roots, extra + term, right), extra + term, "Trial form", roots=roots)
    assert any("Multiply it by" in step.sentence for step in steps) == is_resonant


@pytest.mark.parametrize("seed", range(6))
def test_order_one(seed):
    rng = random.Random(seed)
    k, total = rng.randint(1, 3), [n**2 + 1, 1 / (n + 1), 2**n][seed % 3]
    product = [sympy.factorial(n + k), (n + k) * 3**n][seed % 2]
    ratio = sympy.combsimp(product / product.subs(n, n - 1))
    right = product * sympy.factor(total - total.subs(n, n - 1))
    term = product * total
    solved(f"a(n) = ({ratio})*a(n-1) + {right}, a(0) = {term.subs(n, 0)}", term, "Summation factor", "Telescoping")
    solved(f"a(n) = ({ratio})*a(n-1), a(0) = {product.subs(n, 0)}", product, "Product")


@pytest.mark.parametrize("seed", range(5))
def test_partial_fractions(seed):
    _, roots, term = planted(seed)
    below = sympy.expand(sympy.prod(1 - root * x for root in roots))
    above = sympy.rem(sympy.expand(below * sum(term.subs(n, k) * x**k for k in range(3))), x ** len(roots), x)
    solved(f"G.f.: ({above})/({below})", term, "Expand", "Coefficient")


def test_a_polynomial_part_and_a_vanishing_coefficient():
    solved("G.f.: (1 + x^4)/(1 - x)^3", n**2 - n + 4, "Long division")
    assert solver.identify("a(n) = (n-1) a(n-1) + 1, a(0) = 3").steps()[0].title == "Where to start"


def test_terms_are_a_guess():
    for term, title in ((3**n - 2**n, "Roots"), (n**3 + 2, "Newton's formula")):
        steps = solver.identify(None, [term.subs(n, k) for k in range(12)]).steps()
        assert "only a guess" in steps[0].sentence
        assert "conjecture" in steps[-1].sentence
        assert title in [step.title for step in steps]
        assert_true(steps, term, [2, 3])


def test_roots_without_a_formula_get_names():
    steps = solver.identify("a(n) = a(n-1) + a(n-2) + a(n-3), a(0) = 0, a(1) = 0, a(2) = 1").steps()
    names, roots = sympy.symbols("r1:4"), sympy.Poly(r**3 - r**2 - r - 1).nroots(30)
    found = {sides[0]: sympy.sympify(sides[1]) for sides in equations(steps) if re.fullmatch(r"c\d", sides[0])}
    general = sympy.sympify(steps[2].math[0].partition("=")[2], found).subs(zip(names, roots, strict=True))
    assert abs(general.subs(n, 9).evalf() - 44) < 1e-20


def test_the_askers_letters_parameters_and_missing_values():
    steps = solver.identify("u(r+2) = (p + n) u(r+1) - p n u(r)").steps()
    assert steps[0].math == ["u(r + 2) - (p + n)*u(r + 1) + p*n*u(r) = 0", "x**2 - (p + n)*x + p*n = 0"]
    assert steps[2].math[0] in ("u(r) = c1*p**r + c2*n**r", "u(r) = c1*n**r + c2*p**r")
    assert "No value is given" in steps[3].sentence


def test_conditions_in_place_of_values():
    first = solver.identify("a(n) = 5a(n-1) - 6a(n-2), a(0) = 1, a(2) = 2a(1) + 3").steps()[0]
    assert "a(2) = 2*a(1) + 3" in first.sentence
    assert "a(1) = 3" in first.sentence
    steps = solver.identify("p(k) = (p(k+1) + p(k-1))/2, p(0) = 0, p(m) = 1").steps()
    assert steps[3].math == ["p(0) = c1 = 0", "p(m) = c1 + m*c2 = 1"]


def test_a_named_answer_is_bridged():
    bridge = solver.identify("a(n) = a(n-1) + a(n-2), a(0) = 2, a(1) = 3").steps()[-2]
    assert (bridge.title, bridge.math[-1]) == ("Another form", "fibonacci(n + 3)")


def test_a_step_that_fails_its_check_is_not_shown(monkeypatch):
    monkeypatch.setattr(constant, "solved", lambda rows: [ex.add(c, ex.ONE) for c in arithmetic.solved(rows)])
    first, last = solver.identify("a(n) = 5a(n-1) - 6a(n-2), a(0) = 1, a(1) = 4").steps()
    assert last.title == "Answer"
    assert not first.math
    assert "no worked steps" in first.sentence
    assert "proof" in first.sentence


@pytest.mark.parametrize(
    ("formula", "first", "holds"),
    [
        ("Abs(n - 3) - n + 3", 3, True),
        ("Abs(n - 3) - n + 3", 2, False),
        ("floor(n/2) + floor((n + 1)/2) - n", 0, True),
        ("2*floor(n/2) - n", 0, False),
        ("(n**2 - 25)/(n - 5) - n - 5", 0, False),
    ],
)
def test_the_check_covers_each_index(formula, first, holds):
    assert is_zero(read_printed(formula), first) == holds


def test_an_unsolved_result_says_what_was_tried():
    steps = solver.identify("a(n) = n^2 a(n-1) + a(n-2) + a(n-3), a(0) = 1, a(1) = 1, a(2) = 1").steps()
    assert "no characteristic equation" in steps[0].sentence
    assert steps[-1].title == "No formula"
    assert "Val" not in steps[-1].sentence


HANOI = "T(k) = 2T(k-1) + 1, T(0) = 0"


def test_formats():
    result = solver.identify(HANOI)
    for step in result.steps():
        assert pickle.loads(pickle.dumps(step)) == step
        assert all(formula in step.sentence and formula in step.format() for formula in step.math)
        assert step.format("latex").count(r"\[") == len(step.math)
        assert len(ElementTree.fromstring(f"<p>{step.format('mathml')}</p>").findall(".//*[@display]")) == len(
            step.math
        )
    assert ElementTree.fromstring(f"<p>{result.certificate.format('mathml')}</p>").findall(".//math")
    assert "<b>" not in solver.Step("<b>", ["<b>"]).format("mathml")
    with pytest.raises(solver.InputError, match="text, latex or mathml"):
        result.steps()[0].format("maple")


def test_the_command():
    def run(*options):
        return CliRunner().invoke(main, ["identify", HANOI, "--steps", *options])

    assert "\n1. Characteristic equation\n" in run().stdout
    assert json.loads(run("--json").stdout)["steps"] == [step.to_dict() for step in solver.identify(HANOI).steps()]
    document = run("--proof", "--format", "latex").stdout
    assert document.startswith(r"\documentclass")
    assert document.index("Trial form") < document.index(r"\begin{proof}")
    assert run("--format", "pari").exit_code == 2


def test_a_discriminant_that_no_float_holds():
    assert "Characteristic" in str(solver.identify("a(n+2) = 10^200*a(n+1) + a(n)", [0, 1]).steps())
