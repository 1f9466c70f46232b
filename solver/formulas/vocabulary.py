"""The functions and constants that formulas may use, and the other spellings that input may have for them."""

from __future__ import annotations

from solver.formulas.expr import EULER, IMAGINARY, PI, Expr

_BY_ARITY = {
    (1,): """sqrt exp log sin cos tan sinh cosh tanh asin acos atan Abs floor ceiling gamma factorial factorial2
        catalan fibonacci lucas erf erfc""",
    (1, 2): "harmonic",
    (2,): """binomial rf ff Mod KroneckerDelta besseli besselj besselk bessely legendre laguerre hermite pcfd
        chebyshevt chebyshevu Sum Product""",
    (3,): "hyper hyperu whitw whitm legenq gegenbauer assoc_laguerre",
    (4,): "jacobi",
}
ARITIES = {name: counts for counts, names in _BY_ARITY.items() for name in names.split()}

# SymPy lacks these; they keep mpmath's names.
MPMATH_ONLY = ("hyperu", "legenq", "whitw", "whitm", "pcfd")

ALIASES = {name.capitalize(): name for name in ARITIES if name.islower() and len(name) > 2 and name != "catalan"} | {
    "GAMMA": "gamma",
    "Γ": "gamma",
    "ln": "log",
    "abs": "Abs",
    "ceil": "ceiling",
    "sum": "Sum",
    "product": "Product",
    "binom": "binomial",
    "Pochhammer": "rf",
    "pochhammer": "rf",
    "RisingFactorial": "rf",
    "FallingFactorial": "ff",
    "doublefactorial": "factorial2",
    "HarmonicNumber": "harmonic",
    "CatalanNumber": "catalan",
    "LucasL": "lucas",
    "ChebyshevT": "chebyshevt",
    "ChebyshevU": "chebyshevu",
}

CONSTANTS: dict[str, Expr] = {"pi": PI, "Pi": PI, "π": PI, "E": EULER, "I": IMAGINARY} | {
    name: Expr("Constant", (name,)) for name in ("EulerGamma", "Catalan")
}
_SPELLED = frozenset(ALIASES) - {"sum", "product"}
_GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi psi omega".split()  # noqa: SIM905
)


def function_name(spelling: str) -> str | None:
    """The vocabulary's name for a function, if it has one."""
    return spelling if spelling in ARITIES else ALIASES.get(spelling)


def is_word(name: str) -> bool:
    """Whether a name looks like a word of prose, rather than a symbol, a Greek letter or a function."""
    return (
        len(name) > 1
        and name.isalpha()
        and not (name in _GREEK or name in CONSTANTS or name in ARITIES or name in _SPELLED)
    )
