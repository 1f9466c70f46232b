import pytest

from solver import InputError
from solver.formulas.parsing.parser import parse
from solver.formulas.text import text


@pytest.mark.parametrize(
    ("source", "written"),
    [
        ("2^3^2", "512"),
        ("-2**2", "-4"),
        ("2^-n", "1/2**n"),
        ("1 - 2 - 3 + 12/2/3", "-2"),
        ("1.25e1 + .5", "13"),
        ("2n(n+1)^2", "2*n*(n + 1)**2"),
        ("(n+1)!(2n-1)!!", "factorial(n + 1)*factorial2(2*n - 1)"),
        ("3·n² − n⁻¹", "3*n**2 - 1/n"),
        ("Binomial[2n, n] + GAMMA(Pi)", "binomial(2*n, n) + gamma(pi)"),
        ("hyper([-n], [], 1/2)", "hyper((-n,), (), 1/2)"),
        ("N*lambda*c_1", "Symbol('N')*Symbol('lambda')*c_1"),
    ],
)
def test_expressions(source, written):
    assert text(parse(source, {"n"})) == written


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(n + 1", r"expected '\)'"),
        ("n + * 2", "at character 5"),
        ("1/2n", "above or below"),
        ("2^2n", "exponent"),
        ("f(n)", "not a known function"),
        ("binomial(n)", "takes 2"),
        ("1/0", "division by zero"),
        ("9^9^9", "limit"),
        ("(" * 10_000 + "n", "nested"),
        ("__import__('os')", "expected a number"),
    ],
)
def test_errors(source, message):
    with pytest.raises(InputError, match=message):
        parse(source, {"n"})


def test_a_sum_with_several_limits_is_nested():
    assert parse("Sum(j*k, (j, 1, k), (k, 1, n))") == parse("Sum(Sum(j*k, (j, 1, k)), (k, 1, n))")
