"""True identities of each rule are planted and proved, and their false neighbours are rejected."""

import re
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import inf
from random import Random

import plain
import pytest
from certifying import closed_form, identity, is_proved
from drawing import PARAMETERS, draw
from flint import fmpq

from solver.check import RejectedError, check
from solver.check.context import Context, Gamma, Theory
from solver.check.facts import builtin, entries
from solver.check.reader import Polynomial, read, shape
from solver.check.refusal import FalseError
from solver.check.regions import last_index, opposite, substituted, tight
from solver.evidence.certify import certify

# Each gives two equal formulas, from the small positive numbers a and b.
IDENTITIES = {
    "exponential polynomials": ("({a}**n + {b}*n)*({a}**n - {b}*n)", "{a}**(2*n) - {b}**2*n**2"),
    "roundings": ("floor((n + {a})/2) + ceiling((n + {a})/2) + Mod(n, {b})", "2*n + {a} - {b}*floor(n/{b})"),
    "hypergeometric terms": ("binomial({a}*n + {b}, n + 1)*(n + 1)", "binomial({a}*n + {b}, n)*(({a} - 1)*n + {b})"),
    "multiplication formula": ("rf({a}/7, 2*n)", "4**n*rf({a}/14, n)*rf(({a} + 7)/14, n)"),
    "natural ends": ("Sum(binomial(n, k)*binomial(n + {a}, k + {b}), (k, 0, n))", "binomial(2*n + {a}, n + {b})"),
    "unnatural ends": ("Sum(binomial(k + {a}, k), (k, 0, n + {b}))", "binomial(n + {a} + {b} + 1, {a} + 1)"),
    "half a row": ("Sum(binomial(2*n + 2*{a} + 1, k), (k, 0, n + {a}))", "4**(n + {a})"),
    "split": ("Sum({a}*Min(k, n)*2**k, (k, 0, 2*n))", "{a}*(n*2**(2*n + 1) - 2**(n + 1) + 2)"),
    "regroup": ("Sum({a}**floor(k/2)*binomial(n, floor(k/2)), (k, 0, 2*n + 1))", "2*({a} + 1)**n"),
    "annihilators": ("Sum(binomial(n, k)*fibonacci(k + {a}), (k, 0, n))", "fibonacci(2*n + {a})"),
    "indefinite sums": ("Sum({a}*harmonic(k), (k, 0, n))", "{a}*((n + 1)*harmonic(n) - n)"),
    "nested sums": ("Sum(binomial(n, k)*Sum({a}**j*binomial(k, j), (j, 0, k)), (k, 0, n))", "({a} + 2)**n"),
    "products": ("Product({a}*k + {b}, (k, 1, n))", "{a}**n*rf({b}/{a} + 1, n)"),
    "parameters": ("Sum(binomial(n, k)*p**k*(q + {a})**(n - k), (k, 0, n))", "(p + q + {a})**n"),
    "algebraic constants": ("({a} + sqrt(7))**n + ({a} - sqrt(7))**n", "RootSum((x - {a})**2 - 7, Lambda(x, x**n))"),
    "roots of unity": ("cos(pi*(n + {a})/3)**2", "(1 + cos(2*pi*(n + {a})/3))/2"),
    "logarithms of powers": ("log({a}*{b}**n) + log({b}**n + 1)", "log({a}) + n*log({b}) + log(1 + {b}**n)"),
    "powers of powers": ("{a}**(2**(n + 1))*sqrt({b}**n)**2", "({a}**(2**n))**2*{b}**n"),
    "recurrent functions": ("chebyshevt(n + 1, {a}) + chebyshevu(n - 1, {a})", "{a}*chebyshevu(n, {a})"),
}


def neighbours(formula, random):
    """Wrong at one late index; on one class, late; and without a value at one index."""
    late = random.randrange(30, 60)
    return [
        f"{formula} + KroneckerDelta(n, {late})",
        f"{formula} + KroneckerDelta(Mod(n, 3), {late % 3})*binomial(n, {late})",
        f"({formula})*(n - {late})/(n - {late})",
        f"{formula} + 0*factorial({late} - n)",
    ]


def with_sides(certificate, **changes):
    return certificate | {"statement": certificate["statement"] | changes}


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_is_proved_and_its_neighbours_are_not(name):
    random = Random(name)
    numbers = {letter: random.randrange(2, 5) for letter in "ab"}
    first, second = (side.format(**numbers) for side in IDENTITIES[name])
    assert plain.is_close(*(plain.value(side, n=3, **PARAMETERS) for side in (first, second)))
    check(certificate := certify(identity(first, second)))
    assert not is_proved(identity(first, random.choice(neighbours(second, random))))
    for false in neighbours(second, random):
        with pytest.raises(RejectedError):
            check(with_sides(certificate, **identity(first, false)) | {"facts": [*entries()]})


@pytest.mark.parametrize("seed", range(6))
def test_a_singular_index_needs_its_value(seed):
    random = Random(seed)
    base, gap = random.randrange(2, 6), random.randrange(3, 40)
    formula = random.choice([f"{base}**n", f"{base}**n*factorial(n)/factorial(n)"])
    statement = closed_form(f"(n - {gap})*a(n + 1) - {base}*(n - {gap})*a(n) = 0 for n >= 0", [1], formula)
    assert not is_proved(statement)
    for value in (base ** (gap + 1), base ** (gap + 1) + 1):
        assert is_proved(statement | {"values": {"0": "1", str(gap + 1): str(value)}}) == (value % base == 0)


@pytest.mark.parametrize("seed", range(6))
def test_scattered_values_fix_a_sequence_only_if_they_are_independent(seed):
    random = Random(seed)
    i, j = random.sample(range(30), 2)
    statement = closed_form("a(n + 2) - 4*a(n) = 0 for n >= 0", [], "2**n + 3*(-2)**n")
    values = {str(n): str(2**n + 3 * (-2) ** n) for n in (i, j)}
    assert is_proved(statement | {"values": values}) == (i % 2 != j % 2)
    assert not is_proved(statement | {"values": values | {"40": "1"}})


def arithmetic(random, depth):
    """With few brackets, so that precedence matters."""
    if not depth:
        return random.choice(["n", "2", "3", "5", "-n", "-2"])
    left, right = arithmetic(random, depth - 1), arithmetic(random, random.randrange(depth))
    power = f"{random.choice(['n', '-2', f'({left})'])}**{random.choice(['2', '-1', '-2**2', '2**1**3', '--1'])}"
    return random.choice([f"{left} {sign} {right}" for sign in "+-*/"] + [f"-({left})", f"{left}/({right})", power])


def context_of(empty_sums=False):
    theory = Theory(12, builtin)
    theory.empty_sums, theory.ring.field.allowed = empty_sums, 100_000
    return Context(theory)


def test_the_reader_has_the_precedence_of_python():
    random = Random(0)
    for _ in range(500):
        text = arithmetic(random, 4)
        try:
            expected = eval(re.sub(r"\d", r"Fraction(\g<0>)", text), {"Fraction": Fraction, "n": Fraction(7)})
        except ZeroDivisionError:
            with pytest.raises(FalseError):
                context_of().value(read(text), {"n": fmpq(7)})
        else:
            assert str(context_of().value(read(text), {"n": fmpq(7)})) == str(expected), text


def test_a_polynomial_that_flint_reads_has_the_value_of_its_tree():
    random, factors = Random(0), ["a", "a1**2", "al/3", "n", "n**3/2", "pit", "07", "5/4", "n**0"]
    for _ in range(200):
        terms = ("*".join(random.choices(factors, k=random.randint(1, 3))) for _ in range(random.randint(2, 5)))
        text = random.choice(("", "-")) + "".join(random.choice((" + ", " - ")) + term for term in terms)[3:]
        whole, tree, context = read(text), read(text.replace(" ", "")), context_of()
        assert type(whole) is Polynomial is not type(tree)
        assert (shape(whole), whole.names) == (shape(tree), tree.names)
        n = context.field.indices[0]
        for at in ({"n": 2 * n + 1}, {"n": n * n}, dict.fromkeys(tree.names, fmpq(-2, 3))):
            assert context.value(whole, at) == context.value(tree, at), text


@pytest.mark.parametrize("text", ["pi**2 + n", "n**2 - oo", "n**2 + 1/0", "n**2**2 + 1", "2**n + n**2", "E + n**2"])
def test_flint_reads_no_other_sum(text):
    assert type(read(text)) is not Polynomial


@pytest.mark.parametrize("rounding", ["floor", "ceiling"])
def test_a_rounding_counts_twice_in_a_limit_that_has_it_twice(rounding):
    total = f"Sum(1, (k, 1, {rounding}(n/2) + {rounding}(n/2)))"
    assert is_proved(identity(total, f"2*{rounding}(n/2)", 0))
    assert not is_proved(identity(total, f"{rounding}(n/2)", 0))


@pytest.mark.parametrize(("start", "has_value"), [(-3, False), (0, False), (2, False), (3, True)])
def test_a_divisor_is_not_factored_only_past_its_zeros(start, has_value):
    assert is_proved(identity("(n**2 - 2*n)/(n**2 - 2*n)", "1", start)) == has_value


@pytest.mark.parametrize("text", ["", "1.5", "2 n", "n^2", "1e3", "(n", "n)", "n +", "n // 2", "n % 2", "f(n)(n)", "²"])
def test_the_reader_refuses_other_syntax(text):
    with pytest.raises((RejectedError, IndexError)):
        read(text)


def test_regions_against_brute_force():
    random, box = Random(0), [(6, *[sign * (i == j) for j in range(3)]) for i in range(3) for sign in (1, -1)]
    points, empty = [*product(range(-6, 7), repeat=3)], 0

    def holds(form, point):
        return form[0] + sum(s * v for s, v in zip(form[1:], point, strict=True)) >= 0

    for _ in range(60):
        region = [tuple(random.randint(-4, 4) for _ in range(4)) for _ in range(random.randint(1, 5))]
        last = max((p[0] for p in points if all(holds(form, p) for form in region)), default=-inf)
        bound = last_index([*box, *region])
        assert last <= bound <= 6
        empty += bound == -inf
        for form, (u, v, w) in zip(region, random.sample(points, len(region)), strict=True):
            assert holds(form, (u, v, w)) == holds(tight(form), (u, v, w)) != holds(opposite(form), (u, v, w))
            assert holds(substituted(form, 1, (2, 0, 3, 0)), (u, v, w)) == holds(form, (u, 3 * v + 2, w))
    assert empty


def number(context, value):
    """A constant of the checker's, for the plain evaluator."""
    if type(value) is fmpq:
        return Fraction(int(value.p), int(value.q))
    ball = context.field.ball(value)
    return plain.tidy(plain.mp.mpc(*(part.mid().str(110, radius=False) for part in (ball.real, ball.imag))), 1)


def at_index(context, value, v):
    """An element whose atoms are gamma functions."""
    terms = []
    for m, c in context.ring.terms(value):
        factors = [
            number(context, context.field.composed(c, 0, fmpq(int(v)))),
            plain.power(number(context, m.bases[0]), v),
        ]
        for atom, e in m.powers.items():
            if type(atom.source) is not Gamma:
                raise plain.UnknownError
            rising = plain.rising(number(context, atom.source.d), v * atom.source.form[1])
            factors.append(plain.power(rising, Fraction(e)))
        terms.append(plain.mul(*factors))
    return plain.add(*terms)


def compared(formula, period, residue):
    """Whether the two evaluators agree at n = period v + residue."""
    context = context_of(empty_sums=True)
    names = {name: fmpq(value.numerator, value.denominator) for name, value in PARAMETERS.items()}
    value = context.value(read(formula), names | {"n": context.field.indices[0] * period + residue})
    v = max(context.theory.start, 0) if period else 0
    with suppress(ZeroDivisionError, plain.UndefinedError):  # the element has a value only in the limit
        found = at_index(context, value, Fraction(int(v)))
        try:
            return plain.is_close(found, plain.value(formula, True, n=int(v) * period + residue, **PARAMETERS))
        except plain.UndefinedError:
            return False
    raise plain.UnknownError


SEEDS = 200


def test_values_agree_with_the_plain_evaluator():
    """At constants; and on residue classes, at the first index from which the checker says that its element holds."""
    count, wrong = 0, []
    for seed in range(SEEDS):
        case = draw(seed)
        for period, residue in ((0, seed % 5), (0, -1 - seed % 3), (1, 0), (12, seed % 12)):
            with suppress(RejectedError, plain.UnknownError, ArithmeticError):
                if case.kind in ("formula", "sum") and "round" not in case.plain:  # the solver prints a floor
                    wrong += [] if compared(case.plain, period, residue) else [(case.plain, period, residue)]
                    count += 1
    assert not wrong
    assert count > SEEDS / 2
