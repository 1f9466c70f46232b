"""The checker's values as text, from which it gets them back."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import lru_cache
from itertools import count
from typing import Any

from solver.budgets.proofs import FACTORED_LENGTH
from solver.check.context import Abbreviation, Call, Gamma, Names, Reciprocal, Theory
from solver.check.field import ONE, ZERO, Ratio, RatioField, Value, places
from solver.check.qfield import Gaussian, QGamma
from solver.check.reader import Node, is_reciprocal, read
from solver.check.refusal import RejectedError
from solver.check.ring import Indeterminate, LinearCombination, Monomial
from solver.check.sums import Fold
from solver.formulas import expr as ex
from solver.formulas.text import text

SUM = re.compile(r"\bSum\(")  # and no RootSum
_VARIABLE = re.compile(r"v(\d+(?:\^\d+)?)")
_POWER = re.compile(r"log\((\w+)\)\*(\w+)|(\w+)\*log\((\w+)\)")  # the exponent of a plain power
_PLAIN = re.compile(r"\w+")


def _bracketed(words: str) -> str:
    return words if _PLAIN.fullmatch(words) else f"({words})"


def _head(name: str) -> str:
    return f"Function('{name[1:]}')" if name[0] == "@" else name


@lru_cache(maxsize=64)
def written(e: Node) -> str:
    """The text that the checker reads as this formula."""
    head, args = e.head, e.args
    if head in ("Number", "Constant"):
        return str(args[0])
    if head == "Symbol":
        return text(ex.symbol(args[0]))
    if head == "Add":
        return " + ".join(map(written, args)).replace("+ -", "- ")
    if head == "Mul":
        parts = [f"/{_operand(a.args[0], 'Pow')}" if is_reciprocal(a) else f"*{_factor(a)}" for a in args]
        return re.sub(r"^-1\*", "-", "".join(parts).lstrip("*") if parts[0][0] == "*" else "1" + "".join(parts))
    if head == "Pow":
        return f"1/{_operand(args[0], 'Pow')}" if is_reciprocal(e) else f"{_operand(args[0])}**{_operand(args[1])}"
    inside = ", ".join(map(written, args))
    return f"({inside}{',' * (len(args) == 1)})" if head == "Tuple" else f"{_head(head)}({inside})"


def _factor(e: Node) -> str:
    return f"({written(e)})" if e.head in ("Add", "Mul") else written(e)


def _operand(e: Node, bare: str = "") -> str:
    if e.head == "Number" or (e.head in ("Add", "Mul", "Pow") and (e.head != bare or is_reciprocal(e))):
        return _bracketed(written(e))
    return written(e)


def pruned(proof: dict[str, Any]) -> dict[str, Any]:
    """Without the abbreviations that no step uses. One calls only those before it."""
    if "let" not in proof:
        return proof
    rest = {key: part for key, part in proof.items() if key != "let"}
    words = set(re.findall(r"\w+", str(rest)))
    for call, formula in reversed(proof["let"].items()):
        words.update(re.findall(r"\w+", formula) if call.partition("(")[0] in words else ())
    used = {call: formula for call, formula in proof["let"].items() if call.partition("(")[0] in words}
    return rest | ({"let": used} if used else {})


class Spelling:
    """The index of level 0 is n/period. ``abbreviations`` collects those that the texts use."""

    def __init__(self, theory: Theory, period: int, taken: Collection[str], abbreviations: dict[str, str]) -> None:
        self.theory, self.field, self.period, self.abbreviations = theory, theory.ring.field, period, abbreviations
        self._taken = taken
        letters = (letter + suffix for suffix in ("", "1", "2", "3") for letter in "kjilm")
        self.indices = ["n", *(letter for letter in letters if letter not in taken)]
        self.outer = 0  # the last level whose index is that of no sum

    def polynomial(self, p: Any) -> str:
        if self.period > 1:
            p = self.field.parts(self._in_n(self.field.polynomial(p)))[0]
        return self._named(str(p))

    def _in_n(self, value: Value) -> Value:
        """With n/period for the index of level 0, but not yet in the exponent of q."""
        return RatioField.composed(self.field, value, 0, self.field.indices[0] * (ONE / self.period))

    def _named(self, words: str) -> str:
        parts = _VARIABLE.split(words)
        powers = {power: self._power(*map(int, power.split("^"))) for power in set(parts[1::2])}
        parts[1::2] = map(powers.__getitem__, parts[1::2])
        return "".join(parts)

    def _power(self, place: int, e: int = 1) -> str:
        if (level := self.field.powers.get(place)) is not None:
            return self._of_base(self.field.indices[level] * e)
        return self._variable(place) + (f"**{e}" if e > 1 else "")

    def _of_base(self, exponent: Value) -> str:
        base = _bracketed(self.value(self.field.base))
        return base if exponent == 1 else f"{base}**{_bracketed(self.value(exponent))}"

    def _variable(self, place: int) -> str:
        field = self.field
        if place >= field.room:
            return self.indices[place - field.room]
        key, value = list(field.generators.items())[field.room - 1 - place]
        constant = self._constant(key, place in field.parameters)
        return constant if value.den.is_one() else f"({constant}*({self._named(str(value.den))}))"

    def _constant(self, key: Any, is_parameter: bool) -> str:
        if key in self.field.imaginary:
            return f"(-I*{text(ex.symbol(key))})"
        if isinstance(key, str):
            return text(ex.symbol(key)) if is_parameter else key
        match key:
            case ("unit", order):
                return "I" if order == 4 else f"exp(2*pi*I/{order})"
            case ("root", base, 2, "None"):
                return f"sqrt({self._named(base)})"
            case ("root", base, degree, "None"):
                return f"({_bracketed(self._named(base))}**(1/{degree}))"
            case ("root", _, degree, exponent):
                return f"exp(({self._named(exponent)})/{degree})"
            case ("exp", exponent) if found := _POWER.fullmatch(self._named(exponent)):
                return f"({found[1] or found[4]}**{found[2] or found[3]})"
            case ("power", base, step, exponent):
                if exponent == "None":
                    return f"({_bracketed(self._named(base))}**({step}))"
                return f"exp(({self._named(exponent)})*{step})"
            case ("variable", name, _):
                return text(ex.symbol(name))
            case ("RootSum", *_):
                raise RejectedError("a step would hold the root of a RootSum")
        return f"{_head(key[0])}({', '.join(map(self._named, key[1:]))})"

    def value(self, value: Value) -> str:
        if type(value) is LinearCombination:
            return " + ".join(f"({self.value(c)})*{self.monomial(m)}" for m, c in value.terms.items())
        if type(value) is not Ratio:
            return str(value)
        if value.den.is_one() and value.num.total_degree() < 2:
            return self.polynomial(value.num)
        if self.period > 1:
            value = self._in_n(value)
        (c, above), (d, below) = self.factors(value.num), self.factors(value.den)
        top, bottom = self._factors((c / d).p, above), self._factors((c / d).q, below)
        words = re.sub(r"^-1\*", "-", "*".join(top)) or "1"
        return words + ("" if not bottom else f"/{bottom[0]}" if len(bottom) == 1 else f"/({'*'.join(bottom)})")

    def quotient(self, value: Value) -> str:
        """Without factoring, which is quicker to write and to read."""
        if type(value) is not Ratio or self.field.powers:
            return self.value(value)
        return self._named(str(value if self.period == 1 else self._in_n(value)))

    def factors(self, p: Any) -> tuple[Any, list[tuple[Any, int]]]:
        """They are shorter and plainer, but nobody reads a long polynomial. With powers of q, it is 1 - qⁿ."""
        c, factors = p.factor() if len(p) <= FACTORED_LENGTH else p.factor_squarefree()
        for i, (f, e) in enumerate(factors if self.field.powers else ()):
            if f[(0,) * len(self.field.variables)] < 0:
                c, factors[i] = c * (-1) ** e, (-f, e)
        return c, factors

    def _factors(self, number: Any, factors: list[tuple[Any, int]]) -> list[str]:
        powers = [_bracketed(self._named(str(p))) + (f"**{e}" if e > 1 else "") for p, e in factors]
        return powers if number == 1 else [str(number), *powers]

    def monomial(self, m: Monomial) -> str:
        indices = map(self.value, self.field.indices)
        parts = [f"({self.value(b)})**{_bracketed(v)}" for b, v in zip(m.bases, indices, strict=True) if b != 1]
        parts += [self.atom(atom) + (f"**{_bracketed(str(e))}" if e != 1 else "") for atom, e in m.powers.items()]
        return "*".join(parts) or "1"

    def atom(self, atom: Indeterminate) -> str:
        source = atom.source
        if type(source) is Gamma:
            length = self.value(self.field.linear(ZERO, source.form[1:]))
            return f"factorial({length})" if source.d == 1 else f"rf({self.value(source.d)}, {length})"
        if type(source) is QGamma:
            p, count = self.field.raised(self.field.base, source.step), self.field.linear(ZERO, source.form[1:])
            return f"qp({', '.join(map(self.value, (source.d * p, p, count) if count else (source.d * p, p)))})"
        if type(source) is Gaussian:
            return f"({self._of_base(source.exponent)})"
        if type(source) is Fold:
            return self.fold(source)
        if type(source) is Reciprocal:
            return f"(1/({self.value(source.of)}))"
        if type(source) is not Call:
            raise RejectedError("a step would hold a trace")
        formula, names = source
        if all(arg.head == "Symbol" and arg.args[0] in names for arg in formula.args) and formula.head != "Pow":
            return f"{_head(formula.head)}({', '.join(self.value(names[arg.args[0]]) for arg in formula.args)})"
        return self._call(formula, names, {})

    def fold(self, s: Fold) -> str:
        if s.kind == "Series":
            upper, lower = ([self.value(v) + "," for name, v in s.names.items() if name[0] == c] for c in "ab")
            head = "qhyper" if "q" in s.names else "borel" if len(upper) > len(lower) + 1 else "hyper"
            rest = ", ".join(self.value(s.names[name]) for name in "qz" if name in s.names)
            return f"{head}(({' '.join(upper)}), ({' '.join(lower)}), {rest})"
        used = {place - self.field.room for v in (*s.names.values(), s.low, s.high or ONE) for place in places(v)}
        k = self.indices[max(used | {self.outer}) + 1]
        high = "oo" if s.high is None else self._ceiling(s.high - 1)
        return f"{s.kind}({self.term(s, k)}, ({k}, {self._ceiling(s.low)}, {high}))"

    def term(self, s: Fold, k: str) -> str:
        index = k if s.period == 1 else f"{s.period}*{k} + {s.residue}"
        return self._call(s.body, s.names, {s.index: index})

    def _ceiling(self, x: Value) -> str:
        is_integral = all(c.q == 1 for c in self.field.parts(x)[0].coeffs())
        return self.value(x) if is_integral else f"ceiling({self.value(x)})"

    def _call(self, formula: Node, names: Names, others: dict[str, str]) -> str:
        """By an abbreviation whose arguments are the formula's indices."""
        arguments = {name: self.value(names[name]) for name in sorted(formula.names & names.keys() - others.keys())}
        arguments |= others
        head, body = f"({', '.join(text(ex.symbol(name)) for name in arguments)})", written(formula)
        name = next(
            (call[: -len(head)] for call, e in self.abbreviations.items() if e == body and call.endswith(head)), None
        )
        if name is None:
            used = {*self._taken, *self.theory.functions, *(call.partition("(")[0] for call in self.abbreviations)}
            name = next(name for name in (f"F{i}" for i in count(1)) if name not in used)
            self.abbreviations[name + head] = body
        self.theory.functions.setdefault(name, Abbreviation(tuple(arguments), read(body)))
        return f"{name}({', '.join(arguments.values())})"
