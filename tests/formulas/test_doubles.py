"""The first attempt of the last check, in the doubles of mpmath."""

import random
from contextlib import suppress

import pytest

from solver.algebra import QQ
from solver.formulas import expr as ex
from solver.formulas.functions.registry import FUNCTIONS, having
from solver.formulas.numeric.compare import FloatCheck
from solver.formulas.numeric.floats import DoubleEvaluator, FloatEvaluator
from solver.formulas.parsing.printed import read_printed

POINTS = [*map(read_printed, ["0", "1", "4", "-1", "-3", "1/2", "-5/2", "7/3", "sqrt(2)", "1 + I", "200"])]


@pytest.mark.parametrize("name", sorted(having("elementary", "polynomial")))
def test_a_function_has_its_value_or_gives_up(name):
    rng, agreed = random.Random(name), 0
    for _ in range(25):
        e = ex.call(name, rng.choice(POINTS[:3]), *rng.choices(POINTS[:-1], k=len(FUNCTIONS[name].arguments) - 1))
        with suppress(ArithmeticError):
            agreed += DoubleEvaluator()(e, {}) == pytest.approx(complex(FloatEvaluator(100)(e, {})), abs=1e-9)
    assert agreed > 12


def test_sums_over_roots():
    rng, x = random.Random(1), ex.symbol("x")
    for _ in range(60):
        p = QQ.poly([rng.choice([-1, 1, 3]), *rng.choices([-2, -1, 0, 0, 0, 1, 5], k=rng.randrange(2, 12)), 1])
        e = ex.call("RootSum", ex.polynomial(p.coeffs(), x), ex.call("Lambda", x, ex.power(x, 7)))
        if p.gcd(p.derivative()) == 1:
            assert DoubleEvaluator()(e, {}) == pytest.approx(complex(FloatEvaluator(64)(e, {})), abs=1e-8)


@pytest.mark.parametrize(
    ("formula", "value"),
    [("factorial(n + 1)/factorial(n)", 301), ("(10**n + 1)**2 - 100**n - 2*10**n", 1), ("2**(-10*n)*8**(3*n)*2**n", 1)],
)
def test_what_doubles_cannot_hold_is_decided_all_the_same(formula, value):
    n = 300 if "10**" not in formula else 12
    assert [FloatCheck()(read_printed(formula), ex.number(k), {"n": QQ(n)}) for k in (value, 0)] == [True, False]


@pytest.mark.parametrize("call", ["besselj(n, {})", "asinh({})", "Ei(-{})", "hyper((), ({},), 1)"])
def test_an_argument_that_overflows_is_left_to_a_higher_precision(call):
    e, at = read_printed(call.format("10**300*sqrt(10**100 + 1)")), {"n": QQ(3)}
    with pytest.raises(OverflowError):
        DoubleEvaluator()(e, at)
