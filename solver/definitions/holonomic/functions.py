"""The definitions of the special functions. They are all that a proof assumes of them.

Beside these, `hyper` is its series, continued analytically. ``borel`` is the Borel sum of a series that diverges,
which obeys the same linear relations as its terms.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.printed import read_printed

# A function is one of these formulas.
FORMULAS = {
    "factorial(m)": "gamma(m + 1)",
    "ff(a, m)": "rf(a - m + 1, m)",
    "catalan(m)": "factorial(2*m)/(factorial(m)*factorial(m + 1))",
    "factorial2(m)": "2**ceiling(m/2)*rf(1 - Mod(m, 2)/2, ceiling(m/2))",
    "subfactorial(m)": "factorial(m)*Sum((-1)**j/factorial(j), (j, 0, m))",
    "harmonic(m)": "Sum(1/j, (j, 1, m))",
    "harmonic(m, r)": "Sum(1/j**r, (j, 1, m))",
    "lucas(m)": "2*fibonacci(m + 1) - fibonacci(m)",
    "cosh(z)": "(exp(z) + exp(-z))/2",
    "sinh(z)": "(exp(z) - exp(-z))/2",
    "chebyshevt(m, z)": "chebyshevu(m, z) - z*chebyshevu(m - 1, z)",
    "legendre(m, z)": "gegenbauer(m, 1/2, z)",
    "laguerre(m, z)": "assoc_laguerre(m, 0, z)",
    "assoc_laguerre(m, a, z)": "Sum(binomial(m + a, m - j)*(-z)**j/factorial(j), (j, 0, m))",
    "gegenbauer(m, a, z)": "Sum(binomial(-a, m - j)*binomial(m - j, j)*(-2*z)**(m - 2*j), (j, 0, floor(m/2)))",
    "hermite(m, z)": "factorial(m)*Sum((-1)**j*(2*z)**(m - 2*j)/(factorial(j)*factorial(m - 2*j)), (j, 0, floor(m/2)))",
    "jacobi(m, a, b, z)": "Sum(binomial(m + a, m - j)*binomial(m + b, j)*(z - 1)**j*(z + 1)**(m - j), (j, 0, m))/2**m",
    "hyperu(a, b, z)": "z**(-a)*borel((a, a - b + 1), (), -1/z)",
    "whitm(k, m, z)": "exp(-z/2)*z**(m + 1/2)*hyper((m - k + 1/2,), (2*m + 1,), z)",
    "whitw(k, m, z)": "exp(-z/2)*z**(m + 1/2)*hyperu(m - k + 1/2, 2*m + 1, z)",
}

# If only m moves, c0 y(m) + c1 y(m + 1) + c2 y(m + 2) = 0; for every whole m from the least on, or for any m.
RECURRENCES: dict[str, tuple[str, int | None]] = {
    "fibonacci(m)": ("-1, -1, 1", None),
    "chebyshevu(m, z)": ("1, -2*z, 1", -1),
    "hermite(m, z)": ("2*m + 2, -2*z, 1", 0),
    "gegenbauer(m, a, z)": ("m + 2*a, -2*z*(m + a + 1), m + 2", 0),
    "assoc_laguerre(m, a, z)": ("m + a + 1, z - 2*m - a - 3, m + 2", 0),
    "besselj(m, z)": ("z, -2*m - 2, z", None),
    "bessely(m, z)": ("z, -2*m - 2, z", None),
    "besseli(m, z)": ("-z, 2*m + 2, z", None),
    "besselk(m, z)": ("z, 2*m + 2, -z", None),
    "pcfd(m, z)": ("m + 1, -z, 1", None),
    "legenq(m, a, z)": ("m + a + 1, -(2*m + 3)*z, m - a + 2", 0),
}


@cache
def _heads() -> dict[tuple[str, int], str]:
    return {(call.partition("(")[0], call.count(",") + 1): call for call in (*FORMULAS, *RECURRENCES)}


def _instance(call: str, formula: str, args: Sequence[Expr]) -> Expr:
    names = map(ex.symbol, call.partition("(")[2][:-1].split(", "))
    return ex.substitute(_read(formula), dict(zip(names, args, strict=True)))


@cache
def _read(formula: str) -> Expr:
    tree = read_printed(formula.replace("borel", "hyper"))
    series = {node: node._replace(head="borel") for node in ex.walk(tree) if node.head == "hyper"}
    return ex.substitute(tree, series) if "borel" in formula else tree


@lru_cache(maxsize=128)
def formula_of(e: Expr) -> Expr | None:
    call = _heads().get((e.head, len(e.args)), "")
    return _instance(call, FORMULAS[call], e.args) if call in FORMULAS else None


def recurrence_of(e: Expr, m: Expr) -> tuple[Sequence[Expr], int | None] | None:
    """The coefficients, with m for the first argument, and the least index."""
    if (call := _heads().get((e.head, len(e.args)), "")) not in RECURRENCES:
        return None
    coefficients, least = RECURRENCES[call]
    return [_instance(call, c, (m, *e.args[1:])) for c in coefficients.split(", ")], least
