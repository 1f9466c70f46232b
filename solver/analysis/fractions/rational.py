"""A continued fraction K b(k)/a(k) whose elements are rational functions.

Its tails satisfy t(k) = b(k)/(a(k) + t(k + 1)). So t(k) = -y(k + 1)/y(k) for a solution of
y(k + 2) = a(k) y(k + 1) + b(k) y(k), and by Pincherle's theorem that is the minimal one. Without one, it diverges.
"""

from __future__ import annotations

from functools import cached_property

from solver.algebra import Element, Field, Fraction
from solver.algebra.fraction import coprime_polys
from solver.budgets.sequence_limits import HEAD_TERMS
from solver.errors import InputError, LimitError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope, if_exact
from solver.operators import Ore
from solver.records import record

Moebius = tuple[Element, Element, Element, Element]  # (p + q t)/(r + s t)


@record(frozen=True, eq=False)
class RationalFraction:
    """From ``regular`` on, the elements have neither zeros nor poles, unless it ``ends`` there with a numerator 0."""

    a: Fraction
    b: Fraction
    first: int
    regular: int
    ends: bool

    @property
    def field(self) -> Field:
        return self.a.field

    @cached_property
    def operator(self) -> Ore:
        return Ore.from_polys(self.field, coprime_polys(self.field, [-self.b, -self.a, self.a**0]))

    def head(self, start: int) -> Moebius:
        """The value in terms of the tail at this index."""
        if start - self.first > HEAD_TERMS:
            raise LimitError(f"a continued fraction has a zero or a pole after more than {HEAD_TERMS} terms")
        p, q, r, s = self.field.zero, self.field.one, self.field.one, self.field.zero
        for k in range(self.first, start):
            a, b = self.a(k), self.b(k)
            p, q, r, s = p * a + q * b, p, r * a + s * b, r
        return p, q, r, s


def irregular(*functions: Fraction) -> list[int]:
    """The integers at which one of them has a zero or a pole."""
    return [k for f in functions for p in (f.num, f.den) if p for k in f.field.integer_roots(p)]


def rational_fraction(e: Expr, scope: Scope) -> RationalFraction | None:
    """None unless the elements are rational."""
    k, first = e.args[2].args[0], e.args[2].args[1].args[0]
    own = Scope(scope.field, scope.meanings, k)
    b, a = (if_exact(own.rational, element) for element in e.args[:2])
    if a is None or b is None:
        return None
    gaps = [j for j in own.gaps(ex.call("Add", *e.args[:2])) if j >= first]
    ends = [j for j in scope.field.integer_roots(b.num) if j >= first] if b else [first]
    if gaps and min(gaps) <= min(ends, default=min(gaps)):
        raise InputError(f"the continued fraction divides by zero at {k.args[0]} = {min(gaps)}")
    return RationalFraction(a, b, first, min(ends, default=max([first, *(j + 1 for j in irregular(a))])), bool(ends))
