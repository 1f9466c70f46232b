"""A product read as z^k times gamma functions of a n + b k + c, times factors that are free of k.

Rising factorials and binomials are turned so that their gamma functions have arguments that grow.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from solver.algebra import QQ, Element, Rational
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope
from solver.formulas.text import expanded
from solver.formulas.writer import INDEX
from solver.series.growth.exact.waves import NoExpansionError

GAMMAS = ("gamma", "factorial", "factorial2", "rf", "ff", "binomial", "catalan")


class Line(NamedTuple):
    """n, k and 1 have these coefficients."""

    a: Rational
    b: Rational
    c: Element

    def plus(self, other: Line, times: int | Rational = 1) -> Line:
        return Line(self.a + other.a * times, self.b + other.b * times, self.c + other.c * times)

    def moved(self, by: Element) -> Line:
        return self._replace(c=self.c + by)

    def times(self, factor: int | Rational) -> Line:
        return Line(self.a * factor, self.b * factor, self.c * factor)

    def at(self, k: Line) -> Line:
        """With a line in place of k."""
        return self._replace(b=QQ.zero).plus(k, self.b)


Gammas = list[tuple[Line, int]]


def line_of(scope: Scope, e: Expr, k: Expr | None = None) -> Line:
    slopes, constant = {INDEX: QQ.zero, k: QQ.zero}, []
    for term in ex.summands(expanded(e)):
        c, rest = ex.split_coefficient(term)
        if len(rest) == 1 and rest[0] in slopes:
            slopes[rest[0]] += c
        elif any(node in slopes for node in ex.walk(term)):
            raise NoExpansionError
        else:
            constant.append(term)
    return Line(slopes[INDEX], slopes[k], scope.constant(ex.add(*constant)))


def double_factorial(m: Expr, is_odd: bool) -> Expr:
    half = expanded(ex.mul(ex.HALF, m))
    even = ex.mul(ex.power(ex.number(2), half), ex.call("factorial", half))
    return ex.mul(even, ex.sqrt(ex.number(2)), ex.power(ex.PI, ex.neg(ex.HALF))) if is_odd else even


class Product:
    """``powers`` lists bases with their exponents, which are lines without k."""

    def __init__(self, scope: Scope, e: Expr, k: Expr | None = None) -> None:
        self.scope, self.k, self.z = scope, k, scope.field.one
        self.powers: list[tuple[Expr, Line]] = []
        self.rest: list[Expr] = []
        self._gammas: Gammas = []
        self._read(e, 1)
        self.gammas = merged(self._gammas)

    def _read(self, e: Expr, times: int) -> None:
        for factor in ex.factors(e):
            base, exponent = factor.args if factor.head == "Pow" else (factor, ex.ONE)
            whole = exponent.args[0] * times if exponent.head == "Number" and exponent.args[1] == 1 else None
            if whole is not None and base.head in GAMMAS:
                self._function(base, whole)
            elif self._varies(exponent) and (self.k or base != ex.EULER):
                if self._varies(base):
                    raise NoExpansionError
                self._power(base, self._line(exponent).times(times))
            elif self.k is None or self.k not in ex.walk(factor):
                self.rest.append(ex.power(factor, times))
            elif whole is None:
                raise NoExpansionError
            else:
                line = self._line(base)
                scale = line.b if line.a * line.b >= 0 else -line.b
                self.rest.append(ex.power(ex.number(scale), whole))
                self._gammas += [(line.times(1 / scale).moved(1), whole), (line.times(1 / scale), -whole)]

    def _varies(self, e: Expr) -> bool:
        return any(node in (INDEX, self.k) for node in ex.walk(e))

    def _line(self, e: Expr) -> Line:
        return line_of(self.scope, e, self.k)

    def _power(self, base: Expr, exponent: Line) -> None:
        if exponent.b:
            self.z = self.z * self.scope.power(base, self.scope.field(exponent.b))
        self.powers.append((base, exponent._replace(b=QQ.zero)))

    def _function(self, e: Expr, times: int) -> None:
        x, *others = map(self._line, e.args)
        if e.head in ("gamma", "factorial"):
            self._gammas.append((x.moved(int(e.head == "factorial")), times))
        elif e.head == "factorial2":
            if (x.a / 2).q > 1 or (x.b / 2).q > 1 or (c := self.scope.field.integer(x.c)) is None:
                raise NoExpansionError
            self._read(double_factorial(e.args[0], c % 2 == 1), times)
        elif e.head == "catalan":
            self._gammas += [(x.times(2).moved(1), times), (x.moved(1), -times), (x.moved(2), -times)]
        elif e.head == "rf":
            self._rising(x, others[0], times, 0)
        else:
            self._rising(x.times(-1), others[0], times, 1)
            self._gammas += [(others[0].moved(1), -times)] * (e.head == "binomial")

    def _rising(self, x: Line, m: Line, times: int, signs: int) -> None:
        """The rising factorial, times (-1)^m so many times."""
        is_pole = (c := self.scope.field.integer(x.c)) is not None and c < 1
        if (x.a or x.b or -is_pole) < 0:
            top, signs = x.times(-1).moved(1), signs + 1
            self._gammas += [(top, times), (top.plus(m, -1), -times)]
        else:
            self._gammas += [(x.plus(m), times), (x, -times)]
        if signs % 2:
            self._power(ex.MINUS_ONE, m.times(times))


def merged(gammas: Iterable[tuple[Line, int]]) -> Gammas:
    found: dict[str, tuple[Line, int]] = {}
    for line, e in gammas:
        key = str(line)
        found[key] = (line, e + (found[key][1] if key in found else 0))
    return [(line, e) for line, e in found.values() if e]
