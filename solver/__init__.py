"""Proved closed forms for linear recurrences.

The names in ``__all__`` are the public interface. Every submodule is private.
"""

from typing import Any

from solver.api.classes import (
    dalembertian_solutions,
    gosper,
    hypergeometric_solutions,
    liouvillian_solutions,
    rational_solutions,
    telescope,
)
from solver.api.dropin import rsolve
from solver.api.guessing import guess
from solver.api.identification import identify
from solver.api.invariants import generalized_exponents, gquo, val, valuation_growths
from solver.api.minimal import minimal_recurrence
from solver.api.polynomials import polynomial_solutions, series_solutions
from solver.api.proving import prove, recurrence
from solver.api.solving import solve
from solver.api.transformation import Transformation, gt_transformation
from solver.api.types.certificate import Certificate
from solver.api.types.equality import Equality
from solver.api.types.guess import Guess
from solver.api.types.operator import Operator
from solver.api.types.result import Result
from solver.api.types.solutions import Solutions
from solver.errors import CertificateError, InputError, LimitError, UnsolvedError

__version__ = "0.1.0"
__all__ = [
    "Certificate",
    "CertificateError",
    "Equality",
    "Guess",
    "InputError",
    "LimitError",
    "Operator",
    "Result",
    "Solutions",
    "Transformation",
    "UnsolvedError",
    "classify",
    "dalembertian_solutions",
    "generalized_exponents",
    "gosper",
    "gquo",
    "gt_transformation",
    "guess",
    "hypergeometric_solutions",
    "identify",
    "liouvillian_solutions",
    "minimal_recurrence",
    "n",
    "polynomial_solutions",
    "prove",
    "rational_solutions",
    "recurrence",
    "rsolve",
    "series_solutions",
    "solve",
    "t",
    "telescope",
    "val",
    "valuation_growths",
    "verify",
]

n: Any
t: Any
classify: Any
verify: Any


def __getattr__(name: str) -> Any:
    """The SymPy symbols n and t = 1/n, `classify` and `verify` are made on first use, as their imports are slow."""
    if name in ("n", "t"):
        import sympy

        return sympy.Symbol(name)
    if name == "classify":
        from solver.bulk.classify import classify

        return classify
    if name == "verify":
        from solver.api.verification import verify

        return verify
    raise AttributeError(f"module 'solver' has no attribute {name!r}")
