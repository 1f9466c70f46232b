"""Pieces of MathML, and the customary symbols of the special functions. Names are escaped; all else is markup."""

from __future__ import annotations

import re
from html import escape

TIMES = '<mo lspace="0.1em" rspace="0.1em">&#x2062;</mo>'
MOD = '<mo lspace="0.3em" rspace="0.3em">mod</mo>'
BRACKETS = {"Abs": "||", "floor": "⌊⌋", "ceiling": "⌈⌉"}
RELATIONS = {"Eq": "=", "Ne": "≠", "Lt": "&lt;", "Le": "≤", "Gt": "&gt;", "Ge": "≥"}

_CONSTANTS = {"pi": "π", "E": "e", "I": "i", "Naturals0": "ℕ₀"}
_GREEK = {"alpha": "α", "beta": "β", "delta": "δ", "theta": "θ", "mu": "μ", "nu": "ν", "rho": "ρ", "phi": "φ"}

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
    "gegenbauer": ("C", 1, 1, 1),
    "jacobi": ("P", 1, 2, 1),
    "pcfd": ("D", 1, 0, 1),
    "whitm": ("M", 2, 0, 1),
    "whitw": ("W", 2, 0, 1),
    "hyperu": ("U", 0, 0, 3),
    "KroneckerDelta": ("δ", 2, 0, 0),
}


def tag(name: str, *children: str) -> str:
    return f"<{name}>{''.join(children)}</{name}>"


def row(*children: str) -> str:
    return tag("mrow", *children)


def operator(sign: str) -> str:
    return tag("mo", sign)


def postfix(sign: str) -> str:
    return f'<mo lspace="0" rspace="0">{sign}</mo>'


def fenced(inside: str, left: str = "(", right: str = ")") -> str:
    """Brackets, which grow only around something tall."""
    tall = re.search("<m(frac|table|under)", inside)
    opening = "<mo>" if tall else '<mo stretchy="false">'
    return row(f"{opening}{left}</mo>", inside, f"{opening}{right}</mo>")


def symbol(name: str) -> str:
    if name in _CONSTANTS:
        return f'<mi mathvariant="normal">{_CONSTANTS[name]}</mi>'
    if indexed := re.fullmatch(r"([A-Za-z])_?([0-9]+)", name):
        return tag("msub", tag("mi", indexed[1]), tag("mn", indexed[2]))
    return tag("mi", escape(_GREEK.get(name, name)))


def _commas(parts: list[str]) -> str:
    return row(operator(",").join(parts))


def function(name: str, args: list[str]) -> str:
    letter, low, high, rest = _FUNCTIONS.get(name, (name, 0, 0, len(args)))
    if low + high + rest != len(args):
        letter, low, high, rest = name, 0, 0, len(args)
    head = '<mi mathvariant="normal">Γ</mi>' if letter == "Γ" else tag("mi", escape(letter))
    if high:
        head = tag("msubsup", head, _commas(args[:low]), fenced(_commas(args[low : low + high])))
    elif low:
        head = tag("msub", head, _commas(args[:low]))
    return row(head, fenced(_commas(args[low + high :]))) if rest else head


def hypergeometric(upper: list[str], lower: list[str], argument: str) -> str:
    p, q = (tag("mn", str(len(side))) for side in (upper, lower))
    head = tag("mmultiscripts", tag("mi", "F"), q, row(), tag("mprescripts"), p, row())
    sides = (_commas(side) if side else tag("mtext", "–") for side in (upper, lower))
    return row(head, fenced(row(operator(";").join([*sides, argument]))))


def cases(branches: list[tuple[str, str]]) -> str:
    rows = (tag("mtr", tag("mtd", value), tag("mtd", condition)) for value, condition in branches)
    return row(operator("{"), f'<mtable displaystyle="true">{"".join(rows)}</mtable>')
