"""A nested sum as one sum of rising factorials and powers over the whole points of a polyhedron.

With Karr's convention, a sum weighs k by [k >= low] - [k > high]. That is the indicator of its range, if no point
with high < k < low has a term that is not zero. The *facts* are inequalities that hold at each such term: a binomial
or a reciprocal factorial gives some, and each sum in turn gives its limits. A factor that could have a pole must be
free of it by the limits around it alone. A factor KroneckerDelta(Mod(L, m), r) is a change of variables.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import lcm

from solver.algebra import QQ, Element, Rational
from solver.definitions.series.orthants import Form, complement, contradict, imply, minus, plus, substituted
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope


class OtherKindError(Exception):
    """The sum is not of the kind that is taken here."""


@dataclass(frozen=True)
class _Place:
    """The variables that are visible, and the sums that lie around, from the outside in."""

    names: Mapping[str, int]
    sums: tuple[_Range, ...] = ()


@dataclass(frozen=True)
class _Range:
    variable: int
    low: Expr
    high: Expr
    outside: _Place


@dataclass
class Summand:
    """Π rf(a, form)^exponent times Π base^form. The exponent is positive where a is a whole number below 1."""

    risings: list[tuple[Element, Form, int]] = field(default_factory=list)
    powers: list[tuple[Element, Form]] = field(default_factory=list)


def _factorial(e: Expr) -> Expr:
    return ex.call("factorial", e)


def _spelled(e: Expr) -> Expr | None:
    """A factor in binomials and factorials, which has its value wherever no factorial has a pole."""
    match e:
        case Expr("gamma", (a,)):
            return _factorial(ex.sub(a, ex.ONE))
        case Expr("catalan", (k,)):
            return ex.div(ex.call("binomial", ex.mul(ex.number(2), k), k), ex.add(k, ex.ONE))
        case Expr("rf", (a, k)):
            return ex.mul(ex.call("binomial", ex.add(a, k, ex.MINUS_ONE), k), _factorial(k))
        case Expr("ff", (a, k)):
            return ex.mul(ex.call("binomial", a, k), _factorial(k))
        case Expr("Add" | "Symbol"):
            return ex.call("binomial", e, ex.ONE)
    return None


class _Coordinates:
    """Reads expressions as forms. ``images`` has the form of each variable."""

    def __init__(self, size: int) -> None:
        self.images: list[Form] = [tuple([int(i == j) for j in range(size + 1)]) for i in range(1, size + 1)]
        self.zero: Form = (0,) * (size + 1)

    def _affine(self, e: Expr, place: _Place) -> Sequence[Rational | int]:
        if e.head == "Number":
            return (e.args[0] if e.args[1] == 1 else Rational(*e.args), *self.zero[1:])
        if e.head == "Symbol" and e.args[0] in place.names:
            return self.images[place.names[e.args[0]]]
        if e.head == "Add":
            return [sum(column) for column in zip(*(self._affine(arg, place) for arg in e.args), strict=True)]
        if e.head == "Mul" and len(e.args) == 2 and e.args[0].head == "Number":
            scale = self._affine(e.args[0], place)[0]
            return [c * scale for c in self._affine(e.args[1], place)]
        if e.head == "floor":
            constant, *slopes = self._affine(e.args[0], place)
            return _whole([QQ(constant).floor(), *slopes])
        raise OtherKindError

    def form(self, e: Expr, place: _Place) -> Form:
        return _whole(self._affine(e, place))

    def bounds(self, limits: _Range) -> tuple[Form, Form]:
        """The inequalities k >= low and k <= high."""
        return self._bound(limits, limits.low, -1), self._bound(limits, limits.high, 1)

    def _bound(self, limits: _Range, end: Expr, side: int) -> Form:
        """side (end - k) >= 0, where the end may have one term that is rounded."""
        place, terms = limits.outside, ex.summands(end)
        rounded = next((term for term in terms if term.head in ("floor", "ceiling")), None)
        rest = self.form(ex.add(*(term for term in terms if term != rounded)), place)
        inside = self._affine(rounded.args[0] if rounded else ex.ZERO, place)
        scale = lcm(*(int(QQ(c).q) for c in inside))
        gap = [side * scale * (r + c - k) for r, c, k in zip(rest, inside, self.images[limits.variable], strict=True)]
        outwards = rounded is not None and (rounded.head == "ceiling") == (side > 0)
        return plus(_whole(gap), scale - 1 if outwards else 0)

    def restrict(self, form: Form, modulus: int) -> None:
        """Keep to the points where the form is modulus q, by putting q in the place of a variable."""
        i = next((i for i in range(len(form) - 1, 0, -1) if abs(form[i]) == 1), None)
        if i is None:
            raise OtherKindError
        change = _Coordinates(len(self.images)).images
        change[i - 1] = tuple([(modulus if j == i else -c) * form[i] for j, c in enumerate(form)])
        self.images = [substituted(image, change) for image in self.images]


def _whole(values: Sequence[Element]) -> Form:
    if any(type(c) is Rational and c.q != 1 for c in values):
        raise OtherKindError
    return tuple([int(c) for c in values])


class NestedSum:
    """Reads a sum. Its first variables are the ``outer`` symbols, of which the inequalities ``assumed`` are known."""

    def __init__(self, e: Expr, scope: Scope, outer: Sequence[str], assumed: Sequence[Form]) -> None:
        self.scope, self.summand, self._first = scope, Summand(), len(outer)
        self._ranges: list[_Range] = []
        self._factors: list[tuple[Expr, int, _Place]] = []
        self._top = _Place({name: i for i, name in enumerate(outer)})
        self._flatten(e, 1, self._top)
        size = len(outer) + len(self._ranges)
        self._plain, self._coordinates = _Coordinates(size), _Coordinates(size)
        self._given = [form + (0,) * len(self._ranges) for form in assumed]
        for factor, exponent, place in self._factors:
            if factor.head == "KroneckerDelta":
                self._congruence(factor, exponent, place)
        self.images = self._coordinates.images
        self.assumed = [substituted(form, self.images) for form in self._given]
        self.facts: list[Form] = []
        self._open: list[tuple[Form, Form, int]] = []  # binomials whose whole top has no known sign yet
        for factor, exponent, place in self._factors:
            self._read(factor, exponent, place)
        self._add_limits()

    def _flatten(self, e: Expr, exponent: int, place: _Place) -> None:
        if e.head == "Mul":
            for arg in e.args:
                self._flatten(arg, exponent, place)
        elif e.head == "Sum" and exponent == 1:
            k, low, high = e.args[1].args
            self._ranges.append(limits := _Range(self._first + len(self._ranges), low, high, place))
            self._flatten(e.args[0], 1, _Place({**place.names, k.args[0]: limits.variable}, (*place.sums, limits)))
        elif e.head == "Pow" and e.args[1].head == "Number" and e.args[1].args[1] == 1:
            self._flatten(e.args[0], exponent * e.args[1].args[0], place)
        elif _holds_variable(e, place) and (spelled := _spelled(e)) is not None:
            if e.head in ("catalan", "rf", "ff"):  # at a negative count, they are not what is spelled
                self._factors.append((_factorial(e.args[-1]), 0, place))
            self._flatten(spelled, exponent, place)
        else:
            self._factors.append((e, exponent, place))

    def _congruence(self, e: Expr, exponent: int, place: _Place) -> None:
        match sorted(e.args, key=lambda arg: arg.head):
            case [Expr("Mod", (a, Expr("Number", (m, 1)))), Expr("Number", (r, 1))] if 0 <= r < m and exponent > 0:
                self._plain.form(a, place)
                self._coordinates.restrict(plus(self._coordinates.form(a, place), -r), m)
            case _:
                raise OtherKindError

    def _require(self, e: Expr, place: _Place) -> None:
        """Prove e >= 0 from the limits around it, so that a factor has a value even where the others vanish."""
        known = list(self._given)
        for limits in place.sums:
            bounds = self._plain.bounds(limits)
            known += bounds if contradict([*known, *map(complement, bounds)]) else ()
        if not imply(known, self._plain.form(e, place)):
            raise OtherKindError

    def _split(self, e: Expr, place: _Place) -> tuple[Form, Element]:
        """An expression as a form plus a constant that is zero or not whole."""
        terms = ex.summands(e)
        constant = self.scope.constant(ex.add(*(term for term in terms if not _holds_variable(term, place))))
        form = self._coordinates.form(ex.add(*(term for term in terms if _holds_variable(term, place))), place)
        whole = self.scope.field.integer(constant)
        return (form, constant) if whole is None else (plus(form, whole), self.scope.field.zero)

    def _read(self, e: Expr, exponent: int, place: _Place) -> None:
        form, summand = self._coordinates.form, self.summand
        if e.head == "KroneckerDelta":
            return
        if not _holds_variable(e, place):
            summand.powers.append((self.scope.constant(ex.power(e, exponent)), plus(self._coordinates.zero, 1)))
        elif e.head == "Pow" and not _holds_variable(e.args[0], place) and (base := self.scope.constant(e.args[0])):
            power, rest = self._split(e.args[1], place)
            summand.powers.append((base**exponent, power))
            if rest:
                summand.powers.append((self.scope.power(e.args[0], rest * exponent), plus(self._coordinates.zero, 1)))
        elif e.head == "factorial":
            if exponent >= 0:
                self._require(e.args[0], place)
            self._factorial(form(e.args[0], place), exponent)
        elif e.head == "binomial":
            self._binomial(e.args[0], e.args[1], exponent, place)
        else:
            raise OtherKindError

    def _factorial(self, form: Form, exponent: int) -> None:
        self.facts.append(form)
        self.summand.risings.append((self.scope.field.one, form, exponent))

    def _binomial(self, above: Expr, below: Expr, exponent: int, place: _Place) -> None:
        (top, offset), k, summand = self._split(above, place), self._coordinates.form(below, place), self.summand
        if exponent < 0:
            self._require(below, place)
            if not offset:
                self._require(ex.sub(above, below), place)
        self._factorial(k, -exponent)
        if not any((rest := minus(top, k))[1:]):
            summand.risings.append((offset + rest[0] + 1, k, exponent))
        elif not any(top[1:]) and (offset or exponent > 0):
            summand.risings.append((-offset - top[0], k, exponent))
            summand.powers.append((self.scope.field(-1) ** exponent, k))
        elif offset:
            summand.risings += [(offset + 1, top, exponent), (offset + 1, rest, -exponent)]
        else:
            self._open.append((top, k, exponent))

    def _settle(self) -> None:
        """Write with factorials each binomial whose top is now known to be negative, or not to be."""
        for top, k, exponent in self._open:
            if imply([*self.facts, *self.assumed], top):
                above, below = top, minus(top, k)
            elif imply([*self.facts, *self.assumed], complement(top)):
                above, below = complement(minus(top, k)), complement(top)
                self.summand.powers.append((self.scope.field(-1) ** exponent, k))
            else:
                continue
            self._open.remove((top, k, exponent))
            self._factorial(above, exponent)
            self._factorial(below, -exponent)
            return self._settle()
        return None

    def _add_limits(self) -> None:
        self._settle()
        for limits in self._ranges:
            bounds = self._coordinates.bounds(limits)
            if not contradict([*self.facts, *self.assumed, *map(complement, bounds)]):
                raise OtherKindError
            self.facts[:0] = bounds
            self._settle()
        if self._open or not self._ranges:
            raise OtherKindError


def _holds_variable(e: Expr, place: _Place) -> bool:
    return any(node.head == "Symbol" and node.args[0] in place.names for node in ex.walk(e))
