import pickle
from fractions import Fraction

import pytest
import sympy

import solver
from solver import Operator, n

a = sympy.Function("a")


def test_every_form_of_input_gives_the_same_operator():
    forms = [
        ["-n - 1", 1],
        [-n - 1, 1],
        "τ - x - 1",
        [[-1, -1], [1]],
        "a(n+1) = (n+1)*a(n)",
        "a(n) = n*a(n-1)",
        a(n + 1) - (n + 1) * a(n),
    ]
    assert len({Operator(form) for form in forms}) == 1


def test_arithmetic():
    shift = Operator([0, 1])
    assert shift * n == Operator([0, n + 1])
    assert n * shift == Operator([0, n])
    assert (shift - 1) ** 2 == Operator([1, -2, 1])
    assert 1 - shift == -(shift - 1)
    assert (shift**2 + n).coefficients == [n, 0, 1]
    assert (shift - shift).order == -1
    assert divmod(shift**2, shift - n) == (shift + n + 1, Operator([n * (n + 1)]))


def test_operands_meet_in_a_common_field():
    product = Operator(["-sqrt(2)", 1]) * Operator(["-p", 1])
    p = sympy.Symbol("p")
    assert [sympy.expand(c) for c in product.coefficients] == [sympy.sqrt(2) * p, -p - sympy.sqrt(2), 1]
    assert Operator(["-sqrt(2)", 1]).lclm(["sqrt(2)", 1]) == Operator([-2, 0, 1])


def test_gcrd_lclm_and_products():
    factorial, power = Operator(["-n - 1", 1]), Operator([-2, 1])
    both = factorial.lclm(power)
    assert both.gcrd(Operator([1, n]) * power) == power
    assert factorial.symmetric_product(power) == factorial.term_transform(2) == Operator(["-2*n - 2", 1])
    assert factorial.adjoint() == Operator([1, "-n - 2"])


def test_action_on_terms():
    assert Operator([-1, -1, 1])([0, 1, 1, 2, 4]) == [0, 0, 1]
    assert Operator(["1/n", 1]).apply([1, 1, 1], offset=2) == [Fraction(3, 2), Fraction(4, 3)]
    assert Operator([-1, 1]).apply(["c", "2*c"]) == [sympy.Symbol("c")]
    with pytest.raises(solver.InputError, match="pole at n = 0"):
        Operator(["1/n", 1]).apply([1, 1])


def test_repr_and_pickle_round_trip():
    operator = Operator(["n^2/(n + 1)", "sqrt(2)*p", 1])
    assert eval(repr(operator)) == pickle.loads(pickle.dumps(operator)) == operator


@pytest.mark.parametrize(
    ("op", "cause"),
    [("a(n+1) = a(n) + 1", "right side"), (["2^n", 1], "rational function"), ([], "empty"), (3, "not int")],
)
def test_bad_input(op, cause):
    with pytest.raises(solver.InputError, match=cause):
        Operator(op)
