"""A statement in LaTeX's math mode, with the commands of amsmath and amssymb."""

from __future__ import annotations

import re
from collections.abc import Sequence

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.formats.printer import (
    ATOM,
    GREEK,
    OPEN,
    POWER,
    PRODUCT,
    RELATIONS,
    SUM,
    Piece,
    Printer,
    Statement,
    in_ascii,
)
from solver.formulas.formats.roots import locate
from solver.formulas.formats.symbols import layout
from solver.formulas.text import is_negative

_CONSTANTS = {
    "pi": r"\pi",
    "E": r"\mathrm{e}",
    "I": r"\mathrm{i}",
    "EulerGamma": r"\gamma",
    "Catalan": r"\mathrm{G}",
    "Naturals0": r"\mathbb{N}_0",
    "Integers": r"\mathbb{Z}",
}
_FENCES = {"Abs": ("|", "|"), "floor": (r"\lfloor", r"\rfloor"), "ceiling": (r"\lceil", r"\rceil")}
_LETTERS = {"Γ": r"\Gamma", "δ": r"\delta", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan"}
_LETTERS |= {name: f"\\{name}" for name in ("log", "sin", "cos", "tan", "sinh", "cosh", "tanh")}
_WORDS = {"catalan": "Cat", "lucas": "Luc", "discriminant": "disc"}  # their usual letters are taken
_ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {"^": r"\^{}", "~": r"\~{}", "\\": "/", "<": "$<$", ">": "$>$"}
_BIG = ("Sum", "Product", "RootSum")


def _words(words: str) -> str:
    return rf"\text{{{''.join(_ESCAPES.get(c, c) if c.isascii() else in_ascii(c) for c in words)}}}"


class Latex(Printer):
    def __init__(self, statement: Statement) -> None:
        super().__init__(statement)
        self._roots: dict[Expr, str] = {}

    def line(self) -> str:
        statement, parts = self.statement, []
        if statement.formula is not None:
            span, conditions = self.span(r"\le", r"\ge"), self.listed(statement.conditions)
            parts = [
                f"{self.symbol(self.unknown)}({self(statement.variable)}) = {self(statement.formula)}",
                span and f"({span})",
                conditions and rf"\text{{assuming }} {conditions}",
                r"\text{where } " * bool(self.definitions) + ", ".join(self.definitions),
            ]
        parts += [_words(f"({remark})" if parts else remark) for remark in statement.remarks]
        return r"\text{Conjecture: } " * statement.conjecture + r" \quad ".join(filter(None, parts))

    def symbol(self, name: str) -> str:
        plain = in_ascii(name)
        stem, index = re.findall(r"([A-Za-z]+)(.*)", plain)[0]
        stem = f"\\{stem}" if stem in GREEK else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
        if index == "_":
            return rf"\tilde{{{stem}}}"
        return f"{stem}_{{{index.strip('_').replace('_', ',')}}}" if index else stem

    def constant(self, name: str) -> Piece:
        return _CONSTANTS.get(name, _words(name)), ATOM

    def bracketed(self, written: str) -> str:
        tall = re.search(r"\\(frac|sum|prod|binom|begin|left)", written)
        return rf"\left({written}\right)" if tall else f"({written})"

    def power(self, base: Expr, exponent: Expr) -> str:
        return f"{self(base, ATOM)}^{{{self(exponent)}}}"

    def quotient(self, above: list[Expr], below: list[Expr]) -> Piece:
        """A sum's sign stands after the fraction, and needs no brackets there."""
        last = [above[-1]] if above[-1].head in _BIG else []
        above = above[: len(above) - len(last)]
        if below:
            top, bottom = (self(s[0]) if len(s) == 1 else self._juxtaposed(s) or "1" for s in (above, below))
            written = rf"\frac{{{top}}}{{{bottom}}}"
        else:
            written = self._juxtaposed(above)
        return (f"{written} {self(last[0])}".strip(), SUM) if last else (written, PRODUCT)

    def _juxtaposed(self, factors: list[Expr]) -> str:
        parts = [self(e, POWER) for e in factors]
        return "".join((r" \cdot " if part[0].isdigit() else " ") * bool(i) + part for i, part in enumerate(parts))

    def call(self, head: str, args: Sequence[Expr]) -> Piece:
        if head in RELATIONS:
            return self.relation(head, args, ("=", r"\ne", "<", r"\le", ">", r"\ge", r"\land", r"\lor"))
        match head, args:
            case "sqrt", [x]:
                return rf"\sqrt{{{self(x)}}}", POWER
            case "exp", [x]:
                return self.power(ex.EULER, x), POWER
            case "factorial" | "factorial2", [x]:
                return self(x, ATOM) + ("!" if head == "factorial" else "!!"), POWER
            case "binomial", [top, bottom]:
                return rf"\binom{{{self(top)}}}{{{self(bottom)}}}", ATOM
            case "rf", [x, k]:
                return f"{self.bracketed(self(x))}_{{{self(k)}}}", POWER
            case "ff", [x, k]:
                return rf"{self(x, ATOM)}^{{\underline{{{self(k)}}}}}", POWER
            case "fibonacci" | "harmonic", [x, *order]:
                return f"{head[0].upper()}_{{{self(x)}}}" + "".join(f"^{{({self(r)})}}" for r in order), POWER
            case _, [x] if head in _FENCES:
                return rf"\left{_FENCES[head][0]} {self(x)} \right{_FENCES[head][1]}", ATOM
            case "Mod", [x, m]:
                return rf"{self(x, ATOM)} \bmod {self(m, ATOM)}", OPEN
            case "hyper", [upper, lower, z]:
                inside = f"{self.listed(upper.args) or '-'}; {self.listed(lower.args) or '-'}; {self(z)}"
                return f"{{}}_{{{len(upper.args)}}}F_{{{len(lower.args)}}}{self.bracketed(inside)}", POWER
            case "Sum" | "Product", [term, Expr("Tuple", (k, first, last))]:
                sign = r"\sum" if head == "Sum" else r"\prod"
                return f"{sign}_{{{self(k)}={self(first)}}}^{{{self(last)}}} {self._reach(term)}", SUM
            case "RootSum", [polynomial, Expr("Lambda", (x, term))]:
                return rf"\sum_{{{self(x)} \colon {self(polynomial)} = 0}} {self._reach(term)}", SUM
            case "Piecewise", _:
                cases = (
                    f"{self(value)} & " + (_words("otherwise") if test == ex.TRUE else f"{_words('if ')} {self(test)}")
                    for value, test in (case.args for case in args)
                )
                return r"\begin{cases} " + r" \\ ".join(cases) + r" \end{cases}", OPEN
            case "CRootOf", _:
                return self._root(ex.call(head, *args)), ATOM
            case "Not", [Expr("Contains", (x, domain))]:
                return rf"{self(x)} \notin {self(domain)}", OPEN
            case "O", [x, order]:
                return f"O({self(ex.power(x, order))})", ATOM
            case "legenq", [degree, ex.ZERO, z]:
                return f"Q_{{{self(degree)}}}{self.bracketed(self(z))}", POWER
        letter, low, high, rest = layout(head, [self(e) for e in args])
        written = _LETTERS.get(
            letter, letter if len(letter) == 1 else rf"\operatorname{{{_WORDS.get(letter, letter)}}}"
        )
        written += f"_{{{', '.join(low)}}}" * bool(low) + f"^{{({', '.join(high)})}}" * bool(high)
        return written + self.bracketed(", ".join(rest)) * bool(rest), POWER

    def _reach(self, term: Expr) -> str:
        return self(term, PRODUCT if term.head == "Add" or is_negative(term) else SUM)

    def _root(self, e: Expr) -> str:
        if e not in self._roots:
            self._roots[e], root = self.symbol(self.fresh("r")), locate(e, 10)
            value = root.decimal(r"\,\mathrm{i}")
            self.definitions[rf"{self._roots[e]} \approx {value} \text{{ is a root of }} {self(root.polynomial)}"] = (
                None
            )
        return self._roots[e]
