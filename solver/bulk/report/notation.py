"""Pieces of MathML. Names are escaped; all else is markup."""

from __future__ import annotations

import re
from html import escape

from solver.formulas.formats.symbols import layout

TIMES = '<mo lspace="0.1em" rspace="0.1em">&#x2062;</mo>'
MOD = '<mo lspace="0.3em" rspace="0.3em">mod</mo>'
BRACKETS = {"Abs": "||", "floor": "⌊⌋", "ceiling": "⌈⌉"}
RELATIONS = {"Eq": "=", "Ne": "≠", "Lt": "&lt;", "Le": "≤", "Gt": "&gt;", "Ge": "≥"}

_CONSTANTS = {"pi": "π", "E": "e", "I": "i", "Naturals0": "ℕ₀"}
_GREEK = {"alpha": "α", "beta": "β", "delta": "δ", "theta": "θ", "mu": "μ", "nu": "ν", "rho": "ρ", "phi": "φ"}


def tag(name: str, *children: str) -> str:
    return f"<{name}>{''.join(children)}</{name}>"


def row(*children: str) -> str:
    return tag("mrow", *children)


def identifier(name: str) -> str:
    """A single letter is slanted by the style sheet, so that it needs no math font."""
    return f'<mi class="letter">{escape(name)}</mi>' if len(name) == 1 else tag("mi", escape(name))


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
        return tag("msub", identifier(indexed[1]), tag("mn", indexed[2]))
    return identifier(_GREEK.get(name, name))


def _commas(parts: list[str]) -> str:
    return row(operator(",").join(parts))


def function(name: str, args: list[str]) -> str:
    letter, low, high, rest = layout(name, args)
    head = '<mi mathvariant="normal">Γ</mi>' if letter == "Γ" else identifier(letter)
    if high:
        head = tag("msubsup", head, _commas(low), fenced(_commas(high)))
    elif low:
        head = tag("msub", head, _commas(low))
    return row(head, fenced(_commas(rest))) if rest else head


def hypergeometric(upper: list[str], lower: list[str], argument: str) -> str:
    p, q = (tag("mn", str(len(side))) for side in (upper, lower))
    head = tag("mmultiscripts", identifier("F"), q, row(), tag("mprescripts"), p, row())
    sides = (_commas(side) if side else tag("mtext", "–") for side in (upper, lower))
    return row(head, fenced(row(operator(";").join([*sides, argument]))))


def cases(branches: list[tuple[str, str]]) -> str:
    rows = (tag("mtr", tag("mtd", value), tag("mtd", condition)) for value, condition in branches)
    return row(operator("{"), f'<mtable displaystyle="true">{"".join(rows)}</mtable>')
