"""The special functions that initial values name, and the ladders on which those lie.

A *ladder* is a function whose parameters move in equal steps, such as besselj(n + v, z). Its values at the integers are
its *rungs*, and its recurrence gives all of them in terms of the lowest few.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import islice, product

from solver.algebra import QQ, Rational
from solver.budgets import table as budgets
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import FUNCTIONS, having
from solver.formulas.text import is_negative
from solver.formulas.writer import INDEX
from solver.formulas.writing.linear import collected, linear_expr, linear_form
from solver.formulas.writing.polish import unordered
from solver.records import record

Point = tuple[Rational, ...]  # the rational parts of a function's parameters
Combination = dict[Expr, Expr]  # products of special functions, ONE among them, with their coefficients


def is_special(e: Expr) -> bool:
    """Whether it is a call that is no finite sum."""
    if e.head == "hyper":
        return not any(_is_natural(ex.neg(a)) for a in e.args[0].args)
    return e.head in having("special") or (e.head in having("polynomial") and not _is_natural(e.args[0]))


def _is_natural(e: Expr) -> bool:
    return e.head == "Number" and e.args[1] == 1 and e.args[0] >= 0


def combination(e: Expr) -> Combination:
    """A constant, multiplied out in its special functions. Those in a denominator stay in the coefficients."""
    if e.head == "Add":
        terms = [term for part in e.args for term in combination(part).items()]
    elif e.head == "Mul":
        choices = product(*(combination(factor).items() for factor in e.args))
        terms = [(ex.mul(*sorted((f for f, _ in ch), key=_place)), ex.mul(*(c for _, c in ch))) for ch in choices]
    else:
        base, exponent = ex.split_power(e)
        is_modulus = base.head == "Abs" and base.args[0].head == "gamma"  # a norm, which no field relates to the next
        return {e: ex.ONE} if is_modulus or (is_special(base) and exponent > 0) else {ex.ONE: e}
    found: Combination = {}
    for functions, coefficient in terms:
        found[functions] = ex.add(found.get(functions, ex.ZERO), coefficient)
    return found


def _place(factor: Expr) -> tuple[bool, str]:
    base = ex.split_power(factor)[0]
    return not is_special(base), base.head


def _slot(i: int) -> Expr:
    return ex.symbol(f"slot_{i}_")


def _shape(e: Expr, point: list[Rational], is_sorted: bool) -> Expr:
    """The functions with a slot for each parameter's rational part, which is appended to the point."""

    def parameter(a: Expr) -> Expr:
        if a.head == "Tuple":
            return ex.call("Tuple", *map(parameter, sorted(a.args, key=_class_first) if is_sorted else a.args))
        form = linear_form(a)
        point.append(form.pop(ex.ONE, QQ.zero))
        return ex.add(linear_expr(dict(sorted(form.items(), key=str))), _slot(len(point) - 1))

    if is_special(e) or e.head == "gamma":
        count = len(e.args) - (e.head != "gamma")
        return Expr(e.head, (*map(parameter, e.args[:count]), *e.args[count:]))
    return e if e.head in ex.LEAVES else Expr(e.head, tuple(_shape(arg, point, is_sorted) for arg in e.args))


def _class_first(a: Expr) -> tuple[str, Rational, Rational]:
    form = linear_form(a)
    constant = form.pop(ex.ONE, QQ.zero)
    return str(sorted(form.items(), key=str)), constant - constant.floor(), constant


@record(frozen=True)
class Ladder:
    """At the index n, the shape has its slots at origin + n step."""

    shape: Expr
    origin: Point
    step: Point

    def at(self, n: Expr = INDEX) -> Expr:
        pairs = zip(self.origin, self.step, strict=True)
        slots = {_slot(i): ex.add(ex.mul(ex.number(d), n), ex.number(c)) for i, (c, d) in enumerate(pairs)}
        return _filled(self.shape, slots)

    def section(self, stride: int, offset: int) -> Ladder:
        """The ladder of the rungs at stride n + offset."""
        origin = tuple(c + d * offset for c, d in zip(self.origin, self.step, strict=True))
        return Ladder(self.shape, origin, tuple(d * stride for d in self.step))


def _filled(e: Expr, slots: Mapping[Expr, Expr]) -> Expr:
    if any(part in slots for part in ex.summands(e)):
        return collected(ex.substitute(e, slots))
    return e if e.head in ex.LEAVES else ex.rebuild(e.head, [_filled(arg, slots) for arg in e.args])


@record(frozen=True)
class Contiguous:
    """The products of one shape in the initial values whose parameters differ by whole, or half, steps."""

    shape: Expr
    points: dict[Expr, Point]

    def ladders(self, gap: int) -> Iterator[tuple[Ladder, dict[Expr, int]]]:
        """The ladders that hold them all, with the place of each, if the indices of the values span this gap.

        One point alone leaves the direction open.
        """
        origin, *others = dict.fromkeys(self.points.values())
        if not others:
            steps = sorted(product(map(QQ, (0, 1, -1)), repeat=len(origin)), key=lambda step: sum(map(abs, step)))
            for step in steps[1 : 1 + budgets.OPEN_DIRECTIONS]:
                yield Ladder(self.shape, origin, step), dict.fromkeys(self.points, 0)
            return
        span = [b - a for a, b in zip(origin, others[-1], strict=True)]  # later values mostly name higher rungs
        axis = next(i for i, c in enumerate(span) if c)
        places = {e: (point[axis] - origin[axis]) / span[axis] for e, point in self.points.items()}
        unit = reduce(Rational.gcd, places.values())
        sizes = (unit.gcd(Rational(1, gap)), unit, -unit, unit / 2)  # a gauge map may skip a rung
        for size in dict.fromkeys(sizes):
            ladder = Ladder(self.shape, origin, tuple(c * size for c in span))
            rungs = {e: int(place / size) for e, place in places.items()}
            if all(ladder.section(1, rungs[e]).origin == point for e, point in self.points.items()):
                yield ladder, rungs


def groupings(values: Sequence[Combination]) -> Iterator[list[Contiguous]]:
    """The ways to sort the special functions into classes. SymPy reorders the parameters of a series."""
    named = [e for e in dict.fromkeys(e for value in values for e in value) if any(map(is_special, ex.walk(e)))]
    seen = []
    for parts, is_sorted in ((2, False), (1, False), (1, True)):
        classes: dict[object, Contiguous] = {}
        for e in named:
            point: list[Rational] = []
            shape = _shape(e, point, is_sorted)
            key = unordered(shape, INDEX), tuple(c * parts - (c * parts).floor() for c in point)
            classes.setdefault(key, Contiguous(shape, {})).points[e] = tuple(point)
        if classes and (found := list(classes.values())) not in seen:
            seen.append(found)
            yield found


def started_by(values: Iterable[Expr]) -> Iterator[Ladder]:
    """The ladders whose rungs hold the functions of these values, as those of besselj(n + 1/2, z) hold sin(z)."""
    calls = dict.fromkeys(call for value in values for e in ex.walk(value) if (call := _as_call(e)))
    functions = (FUNCTIONS[e.head].at(ladder, e.args) for e in calls for ladder in FUNCTIONS[e.head].starts)
    for function in islice(dict.fromkeys(functions), budgets.STARTED_LADDERS):
        function = Expr(function.head, (*function.args[:-1], collected(function.args[-1])))
        points: list[list[Rational]] = [[], []]
        shape, _ = (_shape(_at(function, j), point, False) for j, point in enumerate(points))
        yield Ladder(shape, tuple(points[0]), tuple(b - a for a, b in zip(*points, strict=True)))


def _at(function: Expr, j: int) -> Expr:
    """The last argument is the user's, in which m is a parameter."""
    parameters = (ex.substitute(arg, {ex.symbol("m"): ex.number(j)}) for arg in function.args[:-1])
    return Expr(function.head, (*parameters, function.args[-1]))


def _as_call(e: Expr) -> Expr | None:
    base, exponent = e.args if e.head == "Pow" else (e, ex.ONE)
    if base == ex.EULER:
        return Expr("exp", (ex.neg(exponent) if is_negative(exponent) else exponent,))
    return e if e.head in FUNCTIONS else None
