"""A nested sum as one sum of rising factorials and powers over the integer points of a polyhedron.

With Karr's convention, a sum weighs k by [k >= low] - [k > high]. That is the indicator of its range, if no point
with high < k < low has a term that is not zero. The *facts* are inequalities that hold at each such term: a binomial
or a reciprocal factorial gives some, and each sum in turn gives its limits. A factor that could have a pole must be
free of it by the limits around it alone. A factor KroneckerDelta(Mod(L, m), r) is a change of variables.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import field
from functools import partial
from typing import Any

from solver.algebra import QQ, Element, Rational, Scalar
from solver.algebra.affine import AffineForm
from solver.definitions.series.orthants import contradict, imply
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.hypergeometric import GAMMA_PRODUCTS, GAMMA_QUOTIENTS, GammaQuotient, read_term
from solver.formulas.lifting.scope import Scope
from solver.records import record


class OtherKindError(Exception):
    """The sum is not of the kind that is taken here."""


@record(frozen=True)
class _Nesting:
    """The variables that are visible, and the sums that lie around, from the outside in."""

    names: Mapping[str, int]
    sums: tuple[_Range, ...] = ()


@record(frozen=True)
class _Range:
    variable: int
    low: Expr
    high: Expr
    outside: _Nesting


@record
class RisingProduct:
    """Π rf(a, form)^exponent times Π base^form. The exponent is positive where a is an integer below 1."""

    risings: list[tuple[Element, AffineForm[int], int]] = field(default_factory=list)
    powers: list[tuple[Element, AffineForm[int]]] = field(default_factory=list)


class _UnknownSignError(Exception):
    """The facts do not say yet on which side of its zeros a factor lies."""


class _Coordinates:
    """Reads expressions as affine forms. ``images`` has the form of each variable."""

    def __init__(self, size: int) -> None:
        self.images = [AffineForm.of_variable(i, size) for i in range(size)]
        self.zero = AffineForm.of_constant(0, size)

    def _affine(self, e: Expr, place: _Nesting) -> AffineForm[Scalar]:
        if e.head == "Number":
            return self.zero + (e.args[0] if e.args[1] == 1 else Rational(*e.args))
        if e.head == "Symbol" and e.args[0] in place.names:
            return self.images[place.names[e.args[0]]]
        if e.head == "Add":
            return sum((self._affine(arg, place) for arg in e.args), self.zero)
        if e.head == "Mul" and len(e.args) == 2 and e.args[0].head == "Number":
            return self._affine(e.args[1], place) * self._affine(e.args[0], place).constant
        if e.head == "floor":
            inside = self._affine(e.args[0], place)
            return _integral(inside.linear_part) + int(QQ(inside.constant).floor())
        raise OtherKindError

    def form(self, e: Expr, place: _Nesting) -> AffineForm[int]:
        return _integral(self._affine(e, place))

    def bounds(self, limits: _Range) -> tuple[AffineForm[int], AffineForm[int]]:
        """The inequalities k >= low and k <= high."""
        return self._bound(limits, limits.low, -1), self._bound(limits, limits.high, 1)

    def _bound(self, limits: _Range, end: Expr, side: int) -> AffineForm[int]:
        """side (end - k) >= 0, where the end may have one term that is rounded."""
        place, terms = limits.outside, ex.summands(end)
        rounded = next((term for term in terms if term.head in ("floor", "ceiling")), None)
        rest = self.form(ex.add(*(term for term in terms if term != rounded)), place)
        inside = self._affine(rounded.args[0] if rounded else ex.ZERO, place)
        outwards = rounded is not None and (rounded.head == "ceiling") == (side > 0)
        gap = ((rest + inside - self.images[limits.variable]) * side).cleared()
        return gap + (inside.denominator - 1 if outwards else 0)

    def restrict(self, form: AffineForm[int], modulus: int) -> None:
        """Keep to the points where the form is modulus q, by putting q in the place of a variable."""
        i = max((i for i in form.variables if abs(form.slope(i)) == 1), default=None)
        if i is None:
            raise OtherKindError
        q = AffineForm.of_variable(i, len(self.images))
        solved = q + (q * modulus - form) * form.slope(i)
        self.images = [image.substituted(i, solved) for image in self.images]


def _integral(form: AffineForm[Scalar]) -> AffineForm[int]:
    if form.denominator > 1:
        raise OtherKindError
    return form.cleared()


class NestedSum:
    """Reads a sum. Its first variables are the ``outer`` symbols, of which the inequalities ``assumed`` are known."""

    def __init__(self, e: Expr, scope: Scope, outer: Sequence[str], assumed: Sequence[AffineForm[int]]) -> None:
        self.scope, self.summand, self._first = scope, RisingProduct(), len(outer)
        self._ranges: list[_Range] = []
        self._factors: list[tuple[Expr, int, _Nesting]] = []
        self._top = _Nesting({name: i for i, name in enumerate(outer)})
        self._flatten(e, 1, self._top)
        size = len(outer) + len(self._ranges)
        self._plain, self._coordinates = _Coordinates(size), _Coordinates(size)
        self._given = [AffineForm((*form, *[0] * len(self._ranges))) for form in assumed]
        for factor, exponent, place in self._factors:
            if factor.head == "KroneckerDelta":
                self._congruence(factor, exponent, place)
        self.images = self._coordinates.images
        self.assumed = [form.composed(self.images) for form in self._given]
        self.facts: list[AffineForm[int]] = []
        self._open: list[tuple[Expr, int, _Nesting]] = []  # quotients of gamma functions whose side is not known yet
        for factor, exponent, place in self._factors:
            self._read(factor, exponent, place)
        self._add_limits()

    def _flatten(self, e: Expr, exponent: int, place: _Nesting) -> None:
        if e.head == "Mul":
            for arg in e.args:
                self._flatten(arg, exponent, place)
        elif e.head == "Sum" and exponent == 1:
            k, low, high = e.args[1].args
            self._ranges.append(limits := _Range(self._first + len(self._ranges), low, high, place))
            self._flatten(e.args[0], 1, _Nesting({**place.names, k.args[0]: limits.variable}, (*place.sums, limits)))
        elif e.head == "Pow" and e.args[1].head == "Number" and e.args[1].args[1] == 1:
            self._flatten(e.args[0], exponent * e.args[1].args[0], place)
        elif e.head in ("Add", "Symbol") and _holds_variable(e, place):
            self._factors.append((ex.call("binomial", e, ex.ONE), exponent, place))
        else:
            self._factors.append((e, exponent, place))

    def _congruence(self, e: Expr, exponent: int, place: _Nesting) -> None:
        match sorted(e.args, key=lambda arg: arg.head):
            case [Expr("Mod", (a, Expr("Number", (m, 1)))), Expr("Number", (r, 1))] if 0 <= r < m and exponent > 0:
                self._plain.form(a, place)
                self._coordinates.restrict(self._coordinates.form(a, place) - r, m)
            case _:
                raise OtherKindError

    def _require(self, e: Expr, place: _Nesting) -> None:
        """Prove e >= 0 from the limits around it, so that a factor has a value even where the others vanish."""
        known = list(self._given)
        for limits in place.sums:
            bounds = self._plain.bounds(limits)
            known += bounds if contradict([*known, *map(AffineForm.complement, bounds)]) else ()
        if not imply(known, self._plain.form(e, place)):
            raise OtherKindError

    def _argument(self, place: _Nesting, e: Expr) -> AffineForm[Any]:
        """Its slopes are integers, and its constant is one or lies in the field."""
        terms = ex.summands(e)
        constant = self.scope.constant(ex.add(*(term for term in terms if not _holds_variable(term, place))))
        form = self._coordinates.form(ex.add(*(term for term in terms if _holds_variable(term, place))), place)
        return form + (constant if (k := self.scope.field.integer(constant)) is None else k)

    def _split(self, form: AffineForm[Scalar]) -> tuple[AffineForm[int], Element]:
        """An integer form, and a constant that is zero or no integer."""
        field, slopes = self.scope.field, _integral(AffineForm((0, *form.slopes)))
        k = field.integer(field(form.constant))
        return (slopes, field(form.constant)) if k is None else (slopes + k, field.zero)

    def _read(self, e: Expr, exponent: int, place: _Nesting) -> None:
        one, powers = self._coordinates.zero + 1, self.summand.powers
        if e.head == "KroneckerDelta":
            return
        if not _holds_variable(e, place):
            powers.append((self.scope.constant(ex.power(e, exponent)), one))
        elif e.head == "Pow" and not _holds_variable(e.args[0], place) and (base := self.scope.constant(e.args[0])):
            power, rest = self._split(self._argument(place, e.args[1]))
            powers.append((base**exponent, power))
            if rest:
                powers.append((self.scope.power(e.args[0], rest * exponent), one))
        elif e.head in GAMMA_PRODUCTS:
            self._require_value(e, exponent, place)
            if e.head in GAMMA_QUOTIENTS:
                self.facts.append(self._coordinates.form(e.args[1], place))
                self._open.append((e, exponent, place))
            else:
                self._gamma_product(e, exponent, place)
        else:
            raise OtherKindError

    def _require_value(self, e: Expr, exponent: int, place: _Nesting) -> None:
        """Only a binomial and a reciprocal factorial may have a negative count. What divides must not vanish."""
        first, count = e.args[0], e.args[-1]
        if e.head not in (("binomial",) if exponent > 0 else ("gamma", "factorial")):
            self._require(ex.add(count, ex.number({"gamma": -1, "factorial2": 1}.get(e.head, 0))), place)
        if exponent < 0 and e.head in GAMMA_QUOTIENTS and not self._split(self._argument(place, first))[1]:
            self._require(ex.sub(first, ex.ONE if e.head == "rf" else count), place)

    def _reflects(self, exponent: int, quotient: GammaQuotient) -> bool:
        """A constant argument goes below the bar, where it starts a rising factorial, unless a zero would divide."""
        above, offset = self._split(quotient.above)
        if quotient.below.is_constant:
            return False
        if offset or (above.is_constant and exponent > 0):
            return above.is_constant
        for claim, is_negative in ((above - 1, False), (-above, True)):
            if imply([*self.facts, *self.assumed], claim):
                return is_negative
        raise _UnknownSignError

    def _gamma_product(self, e: Expr, exponent: int, place: _Nesting) -> None:
        field, risings = self.scope.field, self.summand.risings
        reflects = partial(self._reflects, exponent) if e.head in GAMMA_QUOTIENTS else lambda _: False
        gammas, powers, rest = read_term(e, partial(self._argument, place), reflects, field)
        if rest:
            raise OtherKindError
        if e.head in GAMMA_QUOTIENTS:
            (above, _), (below, _), *others = gammas
            if below.is_constant:
                starts, gammas = [(field(below.constant), above, exponent)], others
            elif offset := self._split(above - 1)[1]:
                starts, gammas = [(offset + 1, above, exponent), (offset + 1, below, -exponent)], others
            else:
                starts = []
            risings += [(a, self._integral(argument - a), k) for a, argument, k in starts]
        for argument, sign in gammas:
            self.facts.append(form := self._integral(argument - 1))
            risings.append((field.one, form, sign * exponent))
        self.summand.powers += [(self.scope.constant(base) ** exponent, self._integral(k)) for base, k in powers]

    def _integral(self, argument: AffineForm[Scalar]) -> AffineForm[int]:
        form, offset = self._split(argument)
        if offset:
            raise OtherKindError
        return form

    def _settle(self) -> None:
        """Read each open factor of which the side is now known. It may give facts that settle others."""
        for factor in self._open:
            with suppress(_UnknownSignError):
                self._gamma_product(*factor)
                break
        else:
            return
        self._open.remove(factor)
        self._settle()

    def _add_limits(self) -> None:
        self._settle()
        for limits in self._ranges:
            bounds = self._coordinates.bounds(limits)
            if not contradict([*self.facts, *self.assumed, *map(AffineForm.complement, bounds)]):
                raise OtherKindError
            self.facts[:0] = bounds
            self._settle()
        if self._open or not self._ranges:
            raise OtherKindError


def _holds_variable(e: Expr, place: _Nesting) -> bool:
    return any(node.head == "Symbol" and node.args[0] in place.names for node in ex.walk(e))
