"""The customary symbols of the special functions, for every typesetter."""

from __future__ import annotations

# A function's letter, and its number of subscripts, of superscripts and of further arguments.
_FUNCTIONS = {
    "gamma": ("Γ", 0, 0, 1),
    "besseli": ("I", 1, 0, 1),
    "besselj": ("J", 1, 0, 1),
    "besselk": ("K", 1, 0, 1),
    "bessely": ("Y", 1, 0, 1),
    "legendre": ("P", 1, 0, 1),
    "legenq": ("Q", 1, 1, 1),
    "laguerre": ("L", 1, 0, 1),
    "assoc_laguerre": ("L", 1, 1, 1),
    "hermite": ("H", 1, 0, 1),
    "chebyshevt": ("T", 1, 0, 1),
    "chebyshevu": ("U", 1, 0, 1),
    "gegenbauer": ("C", 1, 1, 1),
    "jacobi": ("P", 1, 2, 1),
    "pcfd": ("D", 1, 0, 1),
    "whitm": ("M", 2, 0, 1),
    "whitw": ("W", 2, 0, 1),
    "hyperu": ("U", 0, 0, 3),
    "KroneckerDelta": ("δ", 2, 0, 0),
}


def layout(name: str, args: list[str]) -> tuple[str, list[str], list[str], list[str]]:
    """A function's letter or else its name; its subscripts, its superscripts and its further arguments."""
    letter, low, high, rest = _FUNCTIONS.get(name, (name, 0, 0, len(args)))
    if low + high + rest != len(args):
        return name, [], [], args
    return letter, args[:low], args[low : low + high], args[low + high :]
