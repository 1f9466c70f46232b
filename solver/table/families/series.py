"""The hypergeometric functions that a family may move in a direction, with their solutions.

Each solution carries the gamma factors with which it obeys the same contiguous relations as the
function itself; they are those of the connection formulas. So it solves the recurrence in every
direction. A pair comes with z times its Wronskian in z.
"""

from __future__ import annotations

from solver.records import record


@record(frozen=True)
class HypergeometricFunction:
    upper: tuple[str, ...]
    lower: tuple[str, ...]
    argument: str  # z, or the number at which the function has a recurrence of order 2
    solutions: tuple[tuple[str, str], ...]  # each a factor and a series
    pairs: tuple[tuple[int, int, str, str], ...] = ()  # two solutions, what must be no integer, and the Wronskian
    singular: tuple[str, ...] = ()  # beside the upper parameters and their differences from the lower ones


SERIES = {
    "2F1": HypergeometricFunction(
        ("a", "b"),
        ("c",),
        "z",
        (
            ("1", "hyper((a, b), (c,), z)"),
            (
                "gamma(c)*gamma(a+1-c)*gamma(b+1-c)/(gamma(a)*gamma(b)*gamma(2-c))*z^(1-c)",
                "hyper((a+1-c, b+1-c), (2-c,), z)",
            ),
            ("gamma(c)*gamma(c-a-b)/(gamma(c-a)*gamma(c-b))", "hyper((a, b), (a+b-c+1,), 1-z)"),
            ("gamma(c)*gamma(a+b-c)/(gamma(a)*gamma(b))*(1-z)^(c-a-b)", "hyper((c-a, c-b), (c-a-b+1,), 1-z)"),
            ("gamma(c)*gamma(b-a)/(gamma(b)*gamma(c-a))*(-z)^(-a)", "hyper((a, a-c+1), (a-b+1,), 1/z)"),
            ("gamma(c)*gamma(a-b)/(gamma(a)*gamma(c-b))*(-z)^(-b)", "hyper((b, b-c+1), (b-a+1,), 1/z)"),
        ),
        (
            (0, 1, "c", "(1-c)*(1-z)^(c-a-b-1)"),
            (2, 3, "c-a-b", "(a+b-c)*z^(1-c)/(1-z)"),
            (4, 5, "a-b", "(a-b)*(1-1/z)^(c-a-b-1)"),
        ),
    ),
    "1F1": HypergeometricFunction(
        ("a",),
        ("c",),
        "z",
        (
            ("1", "hyper((a,), (c,), z)"),
            ("gamma(c)*gamma(a+1-c)/(gamma(a)*gamma(2-c))*z^(1-c)", "hyper((a+1-c,), (2-c,), z)"),
            ("gamma(c)/gamma(c-a)*(-z)^(-a)", "hyper((a, a-c+1), (), -1/z)"),
            ("gamma(c)/gamma(a)*z^(a-c)", "hyper((c-a, 1-a), (), 1/z)"),
        ),
        ((0, 1, "c", "(1-c)*exp(z)"),),
    ),
    "2F0": HypergeometricFunction(
        ("a", "b"),
        (),
        "z",
        (
            ("1", "hyper((a, b), (), z)"),
            ("gamma(b-a)/gamma(b)*(-z)^(-a)", "hyper((a,), (a-b+1,), -1/z)"),
            ("gamma(a-b)/gamma(a)*(-z)^(-b)", "hyper((b,), (b-a+1,), -1/z)"),
        ),
        ((1, 2, "a-b", "(a-b)*exp(-1/z)"),),
    ),
    "0F1": HypergeometricFunction(
        (),
        ("c",),
        "z",
        (("1", "hyper((), (c,), z)"), ("gamma(c)/gamma(2-c)*z^(1-c)", "hyper((), (2-c,), z)")),
        ((0, 1, "c", "1-c"),),
    ),
    "3F2": HypergeometricFunction(
        ("a", "b", "c"), ("d", "e"), "1", (("1", "hyper((a, b, c), (d, e), 1)"),), singular=("d+e-a-b-c",)
    ),
    "4F3": HypergeometricFunction(
        ("a", "b", "c", "d"),
        ("e", "f", "a+b+c+d+1-e-f"),
        "1",
        (("1", "hyper((a, b, c, d), (e, f, a+b+c+d+1-e-f), 1)"),),
    ),
}
