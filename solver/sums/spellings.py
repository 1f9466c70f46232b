"""The equal ways to state a finite sum, and the index from which each has a value.

A binomial is a polynomial in its top, and zero where its bottom is negative. So these hold without conditions:

    binomial(t, b) = (-1)^b binomial(b - t - 1, b),
    binomial(t, b)/t = binomial(t - 1, b)/(t - b) = binomial(t - 1, b - 1)/b,   where the divisors are not zero.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import chain, permutations
from operator import itemgetter
from typing import Any, NamedTuple

from solver.algebra import QQ, Rational
from solver.budgets import sums as budgets
from solver.budgets.cost import LOOP, MISSED_TERM
from solver.formulas.cost import cost
from solver.formulas.expr import Expr
from solver.formulas.text import shortest
from solver.sums.finite_sum import VARIABLES, ZERO, FiniteSum, K, N, SumRange, binomial, divisor, plain, point
from solver.sums.writing import least_length, write_sum


class Candidate(NamedTuple):
    """A formula that is guessed to give the terms from ``start`` on. SymPy evaluates its text from ``portable`` on."""

    formula: Expr
    start: int
    portable: int = 0


class Ranking:
    """The guesses of one ansatz by their cost. A sum is written only when a lower bound on that comes to the front.

    The sequence has terms from ``first`` on, and they are zero before it ``begins``.
    """

    def __init__(self, guesses: Iterable[FiniteSum | Candidate], first: int, begins: int) -> None:
        self._ranked: dict[Candidate, int] = {}
        self._waiting: list[tuple[int, int, int, int, FiniteSum | Expr, int, int]] = []  # a heap
        self._done: set[int] = set()  # of the ways to write one sum, only the shortest counts
        seen: dict[object, list[FiniteSum]] = {}  # by their factors
        drafts = (_ways(g, seen) if isinstance(g, FiniteSum) else [([g.formula], g.start, g.portable)] for g in guesses)
        for group, (ways, start, portable) in enumerate(chain.from_iterable(drafts)):
            missed = max(start - begins, min(portable - first, budgets.UNPORTABLE), 0)
            for place, way in enumerate(ways):
                least = least_length(way) + LOOP * len(way.ranges) ** 2 if isinstance(way, FiniteSum) else cost(way)
                heappush(self._waiting, (least + MISSED_TERM * missed, group, place, missed, way, start, portable))

    def below(self, bound: int) -> Iterator[Candidate]:
        """Those that cost less, the cheapest first."""
        yield from [guess for guess, price in self._ranked.items() if price < bound]
        while self._waiting and self._waiting[0][0] < bound:
            price, group, place, missed, way, start, portable = heappop(self._waiting)
            if group not in self._done and isinstance(way, FiniteSum):
                formula = write_sum(way)
                heappush(self._waiting, (cost(formula, missed), group, place, missed, formula, start, portable))
            elif group not in self._done and isinstance(way, Expr):
                self._done.add(group)
                if (guess := Candidate(way, start, portable)) not in self._ranked:
                    self._ranked[guess] = price
                    yield guess


def spellings(total: FiniteSum) -> Iterator[Candidate]:
    return (Candidate(shortest(*map(write_sum, ways)), *starts) for ways, *starts in _ways(total, {}))


def _ways(total: FiniteSum, seen: dict[object, list[FiniteSum]]) -> Iterator[tuple[list[Any], int, int]]:
    """For each division that is new: its reindexings, its start, and the index from which it is portable.

    There are none of a nested sum in whose factors n meets no index, as the proof finds no series for that.
    """
    total = _with_positive_tops(total.substituted())  # which makes the entries plain
    shown = (f for f in total.factors if f.head == "factorial" or f.args[0] != f.args[-1])
    variables = ({position for form in f.args for position in form.variables} for f in shown)
    for divided in _divisions(total) if len(total.ranges) < 2 or any(v > N.variables for v in variables) else ():
        if divided not in seen.setdefault(divided.factors, []) and (start := _defined_from(divided)) is not None:
            seen[divided.factors].append(divided)
            portable, ordered = min([(_portable_from(t), t) for t in _reordered(divided)], key=itemgetter(0))
            yield list(_reindexed(ordered)), start, portable


def _with_positive_tops(total: FiniteSum) -> FiniteSum:
    """Negative tops are turned at a point inside the range; in a single sum, so are the tops -1/2 and b - 1/2."""
    inside: list[int | Rational] = [max(budgets.TYPICAL_INDEX, total.start + budgets.TYPICAL_INDEX // 2)]
    for low, high in total.ranges:  # off the middle, where a symmetric form would vanish
        inside.append(QQ(low.at(point(*inside)) * 3 + high.at(point(*inside)) * 2) / 5)
    factors, powers = list(total.factors), list(total.powers)
    for i, (head, args, exponent) in enumerate(factors):
        if head != "binomial":
            continue
        top, bottom = args
        if top.at(point(*inside)) < 0 and (top.variables or top.denominator == 1):
            top = bottom - top - 1
            powers.append((QQ(-1), bottom * exponent))
        if len(total.ranges) == 1 and top.constant.denominator == 2 and top + Rational(1, 2) in (bottom, ZERO):
            powers.append((Rational(1 if top.variables else -1, 4), bottom * exponent))
            top = bottom * 2  # a central binomial
        factors[i] = factors[i]._replace(args=(plain(top), bottom))
    return total._replace(factors=tuple(factors), powers=tuple(powers))


def _divisions(total: FiniteSum) -> Iterator[FiniteSum]:
    """The ways to divide a binomial of a single sum, if the divisor is t or t + 1 - b, up to a number."""
    yield total
    below = next((f for f in total.factors if f.head == "affine" and f.exponent == -1), None)
    if below is None or len(total.ranges) != 1:
        return
    for i, (head, args, exponent) in enumerate(total.factors):
        if head != "binomial" or exponent != 1:
            continue
        given, b = args
        others = [f for j, f in enumerate(total.factors) if j != i and f is not below]
        for t, own in ((given, given), (given + 1, given + 1 - b)):
            if (ratio := own.multiple_of(below.args[0])) is None:
                continue
            for top, bottom, form in ((t, b, t), (t - 1, b, t - b), (t - 1, b - 1, b)):
                if form and top != given:
                    factors = (*others[:i], binomial(top, bottom), *others[i:], divisor(plain(form)))
                    yield total.scaled(ratio)._replace(factors=factors)


def _defined_from(total: FiniteSum) -> int | None:
    """The start, moved past the zeros of the divisors. Those of a nested sum are left to the proof."""
    start = total.start
    for form in (f.args[0] for f in total.factors if f.head == "affine" and f.exponent < 0):
        c, a, b, *_ = form.cleared()
        indices = range(total.start + budgets.SCANNED - 1, start - 1, -1)
        if form.highest < 1:
            zeros = (n for n in indices if not a * n + c)
        elif len(total.ranges) == 1:
            (c0, a0, *_), (c1, a1, *_) = total.ranges[0]
            zeros = (n for n in indices if not (a * n + c) % b and a0 * n + c0 <= (a * n + c) // -b <= a1 * n + c1)
        else:
            continue
        start = next(zeros, start - 1) + 1
    return start if start < total.start + budgets.LATEST_POLE else None


def _reordered(total: FiniteSum) -> Iterator[FiniteSum]:
    """Sums whose limits hold no index may be nested in any order."""
    yield total
    if len(total.ranges) > 1 and all(limit.highest < 1 for limits in total.ranges for limit in limits):
        depths = range(len(total.ranges))
        for order in list(permutations(depths))[1:]:
            renamed = total.substituted(N, *(VARIABLES[order.index(depth) + 1] for depth in depths))
            yield renamed.over([total.ranges[depth] for depth in order])


def _portable_from(total: FiniteSum) -> int:
    """SymPy sums from the inside out, and takes a binomial of a negative number and a symbol for a pole.

    That happens where a top becomes a number while the bottom still holds an outer index. Then the least value of
    the top must not be negative.
    """
    first, indices = 0, range(1, len(total.ranges) + 1)
    for top, bottom in (f.args for f in total.factors if f.head == "binomial" and not f.args[0].is_constant):
        outermost = next(filter(top.slope, indices), indices.stop)
        if any(bottom.slopes[1:outermost]):
            for position, (low, high) in zip(reversed(indices), reversed(total.ranges), strict=True):
                top = top.substituted(position, low if top.slope(position) > 0 else high)
            if (top.slope(0), top.constant) < (0, 0):
                return budgets.TYPICAL_INDEX
            if top.slope(0):
                first = max(first, int((-QQ(top.constant + 1) / top.slope(0)).floor()) + 1)
    return first


def _reindexed(total: FiniteSum) -> Iterator[FiniteSum]:
    """A single sum also from 1, and backwards."""
    yield total
    if len(total.ranges) == 1 and not total.ranges[0].low:
        high = total.ranges[0].high
        from_one = [SumRange(ZERO + 1, high + 1)]
        yield total.substituted(N, K - 1).over(from_one)
        if high.denominator == 1:
            yield total.substituted(N, high - K)
            yield total.substituted(N, high - K + 1).over(from_one)
