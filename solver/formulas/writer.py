"""The context in which exact objects are written as expressions, and the writing of rational functions."""

from __future__ import annotations

from dataclasses import field, replace
from functools import lru_cache
from itertools import count
from typing import Literal

from solver.algebra import QQ, Element, Extension, Field, Fraction, Poly, Rational, subfields
from solver.algebra.fields.field import monic
from solver.algebra.fields.rationals import content, small_roots
from solver.budgets.algebra import LARGE_DEGREE
from solver.budgets.evaluation import LONG_CONSTANT
from solver.formulas import expr as ex
from solver.formulas.constants import (
    Roots,
    collected_constant,
    common_factor,
    constant_expr,
    looks_negative,
    plain_constant,
    polynomial_expr,
)
from solver.formulas.expr import Expr
from solver.formulas.text import expanded, length, shortest
from solver.records import record

INDEX = ex.symbol("n")
# How conjugate powers are written: as briefly as may be; without Chebyshev's polynomials; or as they are.
Style = Literal["short", "real", "powers"]


@record(slots=True)
class Writer:
    """Writes x as ``scale * symbol + offset``. Formulas should have a value for every x >= first."""

    first: int = 0
    symbol: Expr = INDEX
    scale: Rational = QQ.one
    offset: Rational = QQ.zero
    roots: Roots = field(default_factory=dict)
    taken: frozenset[str] = frozenset()  # names that a bound variable must avoid
    ceiling: Expr | None = None  # if the symbol is bound: a value that it never exceeds, free of bound symbols
    style: Style = "short"

    @property
    def is_plain(self) -> bool:
        return not self.offset and self.scale == 1

    def shifted(self, k: int) -> Writer:
        """The writer of objects whose x is this one's x + k."""
        return replace(self, first=self.first + k, offset=self.offset + k) if k else self

    def with_root(self, extension: Field, root: Expr) -> Writer:
        """The writer that has this for the generator of an extension."""
        return replace(self, roots={**self.roots, extension: root})

    def section(self, step: int, residue: int) -> Writer:
        """The writer of objects whose x is this one's (x - residue)/step."""
        first = -((residue - self.first) // step)
        return replace(self, first=first, scale=self.scale / step, offset=(self.offset - residue) / step)

    def fresh(self, letters: str) -> tuple[Expr, Writer]:
        """A symbol that is not in use, and the writer that knows it to be."""
        taken = self.taken | {self.symbol.args[0]}
        name = next(c for i in count() for letter in letters if (c := f"{letter}{i or ''}") not in taken)
        return ex.symbol(name), replace(self, taken=taken | {name})

    def bound(self, first: int, last: Expr | None = None) -> Writer:
        """The writer of the body of a sum or product."""
        symbol, writer = self.fresh("kjiml")
        ceiling = None if last is None else self.greatest(last)
        return replace(writer, first=first, symbol=symbol, scale=QQ.one, offset=QQ.zero, ceiling=ceiling)

    def greatest(self, e: Expr) -> Expr:
        """An expression that grows with x, at the greatest value that a bound symbol takes."""
        return e if self.ceiling is None else expanded(ex.substitute(e, {self.symbol: self.ceiling}))

    def constant(self, field: Field, value: Element) -> Expr:
        whole = constant_expr(field, value, self.roots)
        if whole.head == "Number" or length(whole) <= LONG_CONSTANT:
            return whole
        return shortest(whole, collected_constant(field, value, self.roots))

    def linear(self, slope: int | Rational, intercept: int | Rational) -> Expr:
        """slope x + intercept."""
        if not self.is_plain:
            slope, intercept = self.scale * slope, self.offset * slope + intercept
        return _linear(self.symbol, ex.number(slope), ex.number(intercept))

    def _in_symbol(self, field: Field, p: Poly) -> Poly:
        return p if self.is_plain else p(field.poly([self.offset, self.scale]))

    def argument(self, f: Fraction) -> Expr:
        """A rational function as one would write it between the brackets of a function."""
        if f.is_constant:
            return plain_constant(f.field, f.num[0], self.roots)
        if not f.is_polynomial:
            return self.fraction(f)
        if f.num.degree() == 1:
            slope, intercept = f.field.rational(f.num[1]), f.field.rational(f.num[0])
            if slope is not None and intercept is not None:
                return self.linear(slope, intercept)
        return polynomial_expr(f.field, self._in_symbol(f.field, f.num), self.symbol, self.roots)

    def primitive(self, field: Field, p: Poly) -> tuple[Element, Expr]:
        """A polynomial as a constant times an expression whose coefficients have no common factor."""
        p = self._in_symbol(field, p)
        if field is QQ:
            scale = content(p)
            return scale, polynomial_expr(field, p / scale, self.symbol)
        unit = common_factor(field, p.coeffs())
        if looks_negative(field, p.leading_coefficient() / unit):
            unit = -unit
        return unit, polynomial_expr(field, p / unit, self.symbol, self.roots)

    def factored(self, field: Field, unit: Element, factors: list[tuple[Poly, int]]) -> tuple[Element, list[Expr]]:
        """A constant times powers of polynomials, as a constant and expressions."""
        written = []
        for p, e in sorted(factors, key=lambda item: item[0].degree()):
            if (
                e == 1
                and field.rational(unit) is None
                and is_irrational(field, p)
                and is_irrational(field, field.poly([unit]))
            ):
                p, unit = p * unit, field.one
            scale, part = self.primitive(field, p)
            unit = unit * scale**e
            written.append(ex.power(part, e))
        return unit, written

    def fraction(self, f: Fraction) -> Expr:
        """A rational function, factored."""
        if not f:
            return ex.ZERO
        unit, written = self.factored(f.field, f.leading_coefficient(), visible_factors(f))
        return ex.mul(self.constant(f.field, unit), *written)


@lru_cache(maxsize=256)
def _linear(symbol: Expr, slope: Expr, intercept: Expr) -> Expr:
    spread = ex.add(ex.mul(slope, symbol), intercept)
    if slope.args[1] == 1 or intercept.args[1] == 1:
        return spread
    common = ex.number(Rational(*slope.args).gcd(Rational(*intercept.args)))
    inside = ex.add(ex.mul(ex.div(slope, common), symbol), ex.div(intercept, common))
    return shortest(ex.mul(common, inside), spread)


def is_irrational(field: Field, p: Poly) -> bool:
    """Whether a polynomial needs the top of its field's tower."""
    return isinstance(field, Extension) and subfields.narrow_poly(field, field.base, p) is None


def visible_factors(f: Fraction) -> list[tuple[Poly, int]]:
    """Monic factors as a reader wants them: split as far as that brings in no new radicals."""
    above = _visible(f.field, f.num)
    return above if f.is_polynomial else above + [(p, -e) for p, e in _visible(f.field, f.den)]


def _visible(field: Field, p: Poly) -> list[tuple[Poly, int]]:
    if p.degree() < 1:
        return []
    if field is QQ and p.degree() > LARGE_DEGREE:
        roots, rest = small_roots(p)
        return [(QQ.x - root, e) for root, e in roots] + (
            [(monic(rest), 1)] if rest.degree() > LARGE_DEGREE else QQ.factor(rest)
        )
    if not isinstance(field, Extension):
        return field.factor(p)
    below = field.base_factor(p)
    other = monic(p // field.lift(below))
    return [(field.lift(f), e) for f, e in _visible(field.base, below)] + ([(other, 1)] if other.degree() > 0 else [])
