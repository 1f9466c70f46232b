"""Recurrences of formulas and sums, against terms that are added up by brute force."""

from fractions import Fraction
from math import factorial, prod
from random import Random

import pytest

import solver


def binomial(a, k):
    return prod((a - j for j in range(k)), start=Fraction(1)) / factorial(k) if k >= 0 else 0


def assert_recurrence(definition, term, first=0, count=26):
    found = solver.recurrence(definition, offset=first)
    terms = [term(n) for n in range(first, first + count)]
    start = found.valid_from
    assert start < first + count - found.operator.order - 3
    assert not any(found.operator.apply(terms[start - first :], start))
    return found


@pytest.mark.parametrize("seed", range(24))
def test_random_binomial_sums(seed):
    """Arguments change sign inside the range, and neither end need be natural."""
    random = Random(seed)
    lines = [[random.choice((0, 1, 1, 2)), random.choice((-1, 0, 1)), random.randint(-2, 2)] for _ in range(3)]
    (a, b, c), z, low, step = lines, random.choice((1, -1, 2)), random.randint(-1, 1), random.choice((1, 1, 2))
    b[:2] = random.choice(((0, 1), (1, -1)))
    shown = [f"({p})*n + ({q})*k + ({r})" for p, q, r in (a, b, c)]
    body = f"({z})^k*binomial({shown[0]}, {shown[1]})*({shown[2]} + 7)"

    def term(n):
        at = ([p * n + q * k + r for p, q, r in (a, b, c)] + [k] for k in range(low, n // step + 2))
        return sum(Fraction(z) ** k * binomial(x, y) * (w + 7) for x, y, w, k in at)

    assert_recurrence(f"a(n) = Sum({body}, (k, {low}, floor(n/{step}) + 1))", term)


@pytest.mark.parametrize(
    ("body", "last", "summand"),
    [
        ("binomial(n,k)/(k+1)^2", "n", lambda n, k: binomial(n, k) / (k + 1) ** 2),
        ("binomial(2*n,k)", "n", lambda n, k: binomial(2 * n, k)),  # a boundary term
        ("1/binomial(n,k)", "n", lambda n, k: 1 / binomial(n, k)),  # poles just past both ends
        ("1/(2*n-4*k+1)", "n", lambda n, k: Fraction(1, 2 * n - 4 * k + 1)),  # poles between the terms
        ("binomial(n-2*k,k)", "n", lambda n, k: binomial(n - 2 * k, k)),  # the top turns negative
        (
            "binomial(3*n+2,k)*binomial(3*n-k,n-k)",
            "n",
            lambda n, k: binomial(3 * n + 2, k) * binomial(3 * n - k, n - k),
        ),
        ("abs(n-2*k)*binomial(n,k)", "n", lambda n, k: abs(n - 2 * k) * binomial(n, k)),
        ("binomial(n,floor(k/2))", "n", lambda n, k: binomial(n, k // 2)),
        ("binomial(n,k)*harmonic(k)", "n", lambda n, k: binomial(n, k) * sum(Fraction(1, j + 1) for j in range(k))),
        ("Sum(binomial(n,j), (j,0,k))^2", "n", lambda n, k: sum(binomial(n, j) for j in range(k + 1)) ** 2),
        ("binomial(n,2*k)", "oo", lambda n, k: binomial(n, 2 * k)),
    ],
)
def test_where_other_systems_go_wrong(body, last, summand):
    definition = f"a(n) = Sum({body}, (k, 0, {last}))"
    assert_recurrence(definition, lambda n: sum(summand(n, k) for k in range(n + 1)))


def test_empty_and_unbounded_sums():
    assert solver.identify("a(n) = n! * Sum_{k=1..n-2} 1/k!").terms(5) == [0, 0, 0, 6, 36]
    assert str(solver.identify(r"a_n = \sum_k \binom{2n}{n+k}^2")) == "binomial(4*n, 2*n)"


def test_a_pole_inside_the_range_is_refused():
    with pytest.raises(solver.InputError, match="no value"):
        solver.recurrence("a(n) = Sum(1/(n - 2*k), (k, 0, n))")


@pytest.mark.parametrize(
    ("definition", "order"),
    [
        ("a(n) = Sum_{k=0..n} binomial(n,k)^3", 2),
        ("a(n) = Sum_{k=0..n} (-1)^k*binomial(n,k)*binomial(3*k,n)", 1),  # telescoping gives 2
        ("a(n) = 4 + 9*floor(n/2)", 2),
        ("Expansion of (1 + x)^11/(1 - x)^12.", 1),
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^4", 1),
    ],
)
def test_the_order_is_least(definition, order):
    assert solver.recurrence(definition).operator.order == order


def test_an_infinite_sum_has_no_value_if_a_harmonic_number_in_it_has_none():
    with pytest.raises(solver.InputError, match="no value"):
        solver.identify("Sum_{k>=1} binomial(n, k)*harmonic(2 - k)")
