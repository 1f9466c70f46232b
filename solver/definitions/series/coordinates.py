"""The search for coordinates in which a nested sum of binomials runs over an orthant.

`check.multisums` has the theorem, and says whether a choice of coordinates, signs and conditions will do.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import cache, lru_cache, partial
from itertools import combinations, product
from math import gcd
from operator import itemgetter
from typing import Any, NamedTuple, cast

from solver.algebra import QQ, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.work import spend
from solver.budgets.terms import LARGE_INDEX
from solver.check.multisums import Instance
from solver.check.reader import Node, read
from solver.check.refusal import RejectedError, require
from solver.check.summands import ONE, UNITS, ZERO, Affine, Summand, combined, is_integer, ratio
from solver.definitions.series.elementary import exp
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.text import text
from solver.recurrences.definition import SERIES

Rewriting = list[list[Any]]


class StandardSum(NamedTuple):
    """The evidence that gives this instance. It holds where the outer index is at least the ``first``."""

    evidence: dict[str, Any]
    instance: Instance
    first: int
    variable: str  # the outer one
    step: int  # the slope in it of the index of the coefficient

    @property
    def offset(self) -> int:
        """The index of the coefficient where the outer one is 0."""
        return int(self.instance.index[0, 0])


def standard_sum(source: str) -> StandardSum | None:
    """Coordinates are found for large indices, and then the conditions are made as weak as they can be."""
    with suppress(RejectedError, ZeroDivisionError):
        s = Summand(read(source), spend)
        shifts = (form[0, 0] for pair in s.binomials for form in pair if form is not None)
        large = LARGE_INDEX + int(max(map(abs, shifts), default=0))
        for carrier, index in _indices(s) if len(s.divisors) < 2 else ():
            forms, far = [index, *_margins(s, carrier, index)], copy(s)
            far.given = [*s.given, *(form - ONE * large for form in forms)]
            for plan, step in _plans(far, carrier) if all(far.is_nonzero(*divisor) for divisor in s.divisors) else ():
                with suppress(RejectedError):
                    return StandardSum(
                        *_weakest(s, {"sum": source, "where": [], **plan}, forms, large), _text(s, carrier), step
                    )
    return None


def _margins(s: Summand, carrier: Affine, index: Affine) -> list[Affine]:
    """How far each other symbol in the limits lies above the index; or above its symbol, if it is a rounding."""
    symbols = {e.args[0]: UNITS[i] for i, e in s.outer.items() if e.head == "Symbol"}
    own = [symbols[name] for name in s.outer[UNITS.index(carrier)].names]
    below = own[0] if index == carrier else index
    loose = [u for u in symbols.values() if u != below and any(f[0, UNITS.index(u)] for f in s.limits)]
    return [u - below for u in loose if u in own or not index[0, UNITS.index(u)]]


def _indices(s: Summand) -> Iterator[tuple[Affine, Affine]]:
    """The one combination of outer variables that the binomials hold, with a variable that has the slope 1 in it."""
    for form in (form for pair in s.binomials for form in pair if form is not None):
        if own := [i for i in s.outer if form[0, i]]:
            outer = sum((UNITS[i] * form[0, i] for i in own), ZERO)
            found = [(UNITS[i], index) for i in own if is_integer(index := outer / form[0, i])]
            yield from (pair for i, pair in enumerate(found) if all(pair[1] != other for _, other in found[:i]))
            return
    yield from ((UNITS[i], UNITS[i]) for i in s.outer if len(s.outer) == 1)


@lru_cache(maxsize=256)
def expression(e: Node) -> Expr:
    """One of the checker's formulas as ours. A generating function holds the same parts many times."""
    if e.head in ex.LEAVES:
        return ex.number(e.args[0]) if e.head == "Number" else Expr(e.head, e.args)
    build: Any = {"Add": ex.add, "Mul": ex.mul, "Pow": ex.power, "exp": exp, "A": lambda _: SERIES}.get(e.head)
    return (build or partial(ex.call, e.head))(*map(expression, e.args))


def _text(s: Summand, form: Affine) -> str:
    parts = (ex.mul(ex.number(form[0, i]), expression(e)) for i, e in s.outer.items())
    return text(ex.add(*parts, ex.number(form[0, 0])))


def _weakest(
    s: Summand, evidence: dict[str, Any], forms: Sequence[Affine], large: int
) -> tuple[dict[str, Any], Instance, int]:
    """The index is at least a natural number, and each loose limit at least some distance above it."""
    least = [large] * len(forms)

    def stated(*bounds: int) -> dict[str, Any]:
        return evidence | {"where": [_text(s, form - ONE * c) for form, c in zip(forms, bounds, strict=True)]}

    @cache
    def instance(*bounds: int) -> Instance | None:
        with suppress(RejectedError):
            return Instance(stated(*bounds), spend)
        return None

    weakest = [0, *[-large] * (len(forms) - 1)]
    if (own := instance(*weakest)) and own.summand.is_forward():  # it mostly will do
        own.total.generating_function()
        return stated(*weakest), own, 0
    (far := require(instance(*least), "the coordinates do not fit")).total.generating_function()
    is_forward = far.summand.is_forward()
    for i in range(len(forms)):

        def will_do(c: int, i: int = i) -> bool:
            own = instance(*least[:i], c, *least[i + 1 :])
            return own is not None and own.summand.is_forward() >= is_forward

        tried = range(-large if i else 0, large)
        if i and will_do(tried[0]):
            least[i] = tried[0]
        else:  # it is mostly small
            small = next((c for c in (0, 1, 2, 4) if will_do(c)), large)
            least[i] = tried[0] + bisect_left(tried, True, 0, small - tried[0], key=will_do)
    return stated(*least), cast(Instance, instance(*least)), least[0]


def _rewritten(s: Summand, steps: Rewriting) -> Summand | None:
    other = copy(s)
    other.binomials = list(s.binomials)
    with suppress(RejectedError):
        for step in steps:
            other.rewrite(*step)
        return other
    return None


def _absorptions(s: Summand, done: Rewriting) -> Iterator[tuple[Summand, Rewriting]]:
    """This spelling, and then those in which one binomial after another has absorbed the divisor."""
    yield s, done
    for (i, (top, bottom)), (_, divisor) in product(enumerate(s.binomials), s.divisors):
        if top is not None and ["absorption", i] not in done:
            for rest, before in ((top - bottom, []), (bottom, [["symmetry", i]])):
                steps: Rewriting = [*before, ["absorption", i]]
                if ratio(rest + ONE, divisor) and (other := _rewritten(s, steps)):
                    yield from _absorptions(other, done + steps)


def _spellings(s: Summand) -> Iterator[tuple[Summand, Rewriting]]:
    """A top that is never negative has two bottoms, and a limit can stand for a binomial that is missing."""
    missing = s.size - len(s.outer) + 1 - len(s.binomials)
    for own, done in _absorptions(s, []) if missing >= 0 else ():
        for count, limits in product(range(len(s.binomials) + 1), combinations(range(len(s.limits)), missing)):
            if count == 1:
                mirrored = [i for i in range(len(s.binomials)) if _rewritten(own, [["symmetry", i]])]
            for chosen in combinations(mirrored, count) if count else [()]:
                steps: Rewriting = [*(["symmetry", i] for i in chosen), *(["limit", i] for i in limits)]
                if other := _rewritten(own, steps):
                    yield other, done + steps


class _Coordinates:
    """The bottoms take the places of one outer variable and of all the inner ones.

    The weights e are the minors of the bottoms by the inner variables. Σ eᵢ mᵢ has the slope ``step`` in the outer one.
    """

    def __init__(self, s: Summand, carrier: Affine) -> None:
        self.places = [UNITS.index(carrier), *s.inner()]
        rows = dict(zip(self.places, s.bottoms(), strict=True))
        matrix = type(carrier)([rows.get(i, unit).entries() for i, unit in enumerate(UNITS)])
        self.carrier, self.step = carrier, abs(int(matrix.det()))
        require(self.step, "the bottoms are no coordinates")
        self.inverse = matrix.inv()
        self.weights = self.split(carrier * self.step)[0]
        require(gcd(*map(int, self.weights)) == 1 and min(self.weights) >= 0, "the bottoms leave gaps")

    def split(self, form: Affine) -> tuple[list[Rational], Affine]:
        """The slopes in the coordinates, and the rest: a form in the other outer variables."""
        image = form * self.inverse
        slopes = [image[0, i] for i in self.places]
        return slopes, image - combined(slopes, (UNITS[i] for i in self.places))

    def exponent(self, form: Affine) -> list[int]:
        """Integer slopes. For that the rest may hold the outer variable that was replaced."""
        for j in range(self.step):
            spend(20)
            slopes = self.split(form - self.carrier * j)[0]
            if all(slope.q == 1 for slope in slopes):
                return [*map(int, slopes)]
        raise RejectedError("an exponent is no integer")

    def inner(self, form: Affine) -> AffineForm[Rational]:
        """A form in the coordinates alone."""
        slopes, rest = self.split(form)
        require(rest == ONE * rest[0, 0], "a summand depends on several outer indices")
        return AffineForm([rest[0, 0], *slopes])


def _plans(s: Summand, carrier: Affine) -> Iterator[tuple[dict[str, Any], int]]:
    """The evidence that may do, each with the step of its coordinates."""
    for own, rewriting in _spellings(s):
        spend(200)
        try:
            m = _Coordinates(own, carrier)
            tops = {i: m.inner(top) for i, (top, _) in enumerate(own.binomials) if top is not None}
            index, exponents = AffineForm((QQ.zero, *m.weights)), [m.exponent(e) for _, e in own.powers]
            counts = [m.inner(divisor) for _, divisor in own.divisors] or [index * 0, index, *tops.values()]
        except RejectedError:
            continue
        for count in counts:
            form = (count / count.content()).cleared() if count else count
            if summations := _summations(tops, form, bool(own.divisors)):
                for summation in summations:
                    i = summation["binomial"]
                    summation |= {"weight": int(m.weights[i]), "exponents": [slopes[i] for slopes in exponents]}
                plan = {"rewriting": rewriting, "offset": int(form.constant), "summations": summations}
                yield {key: value for key, value in plan.items() if value}, m.step


def _summations(
    tops: dict[int, AffineForm[Rational]], count: AffineForm[Any], is_divided: bool
) -> list[dict[str, Any]] | None:
    """Each coordinate with its sign and its top, from the outside in.

    Those come first that bring in the lowest roots; but with a divisor, those that leave no factor in f.
    """

    def ways(i: int) -> Iterator[tuple[tuple[bool, int], int, int, list[Any]]]:
        if i not in tops:
            yield (False, 1), i, 0, [0] * (len(steps) + 2)
            return
        for sign, top in ((1, tops[i]), (-1, tops[i] - AffineForm.of_variable(i, len(count) - 1) + 1)):
            share = next((top.slope(j) / count.slope(j) for j in inner if count.slope(j)), QQ.zero)
            if (rest := top - count * share).variables.isdisjoint(inner):
                cost = is_divided and bool(rest.constant), int(share.q) * rest.linear_part.denominator
                yield cost, i, sign, [share, rest.constant, *(rest.slope(step["binomial"]) for step in steps)]

    steps, inner = list[dict[str, Any]](), list(range(len(count) - 1))
    while inner:
        if (way := min((way for i in inner for way in ways(i)), key=itemgetter(0), default=None)) is None:
            return None
        _, i, sign, top = way
        steps.append({"binomial": i, "sign": sign, "slope": int(count.slope(i)), "top": [*map(str, top)]})
        inner.remove(i)
    return steps
