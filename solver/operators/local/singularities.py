"""Valuation growths at the finite singularities (van Hoeij 1999; Cha, section 3.1).

A class of singularities is the orbit of the roots α of a prime s(x) that σ does not fix; position k is the point
α + k, or q^k α. Solutions of the equation near α are carried across the class, from the left and from the right. The
arithmetic is that of K[x] modulo a power of s, so α is never adjoined, and what is found holds for its conjugates too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from solver.algebra import QQ, Poly
from solver.algebra.fields.field import valuation
from solver.algebra.heights import bits
from solver.algebra.work import spend
from solver.budgets import stops
from solver.budgets.operators import BITS_PER_UNIT, SWEEP_BITS, SWEEP_SAMPLE
from solver.errors import LimitError
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.automorphisms import SHIFT
from solver.operators.ring import remembered


@dataclass(frozen=True)
class _Sweep:
    bounds: dict[int, int]  # the least valuation of a solution at each position passed
    window: list[list[Poly]]  # the last values of each solution, times a common factor
    scale: int  # the valuation of that factor


class Singularity:
    """One class of singularities of an operator with polynomial coefficients, with optional polynomial right sides."""

    def __init__(
        self,
        operator: Ore,
        prime: Poly,
        trailing: dict[int, int],
        leading: dict[int, int],
        right_sides: Sequence[Poly] = (),
    ) -> None:
        """The two mappings give the multiplicities of the extreme coefficients' roots by position."""
        self.field, self.order, self.sigma, self.prime = operator.field, operator.order, operator.sigma, prime
        self.trailing, self.leading = trailing, leading
        self._polys, self._right_sides = [c.num for c in operator.coefficients], right_sides
        problems = [*trailing, *(k + self.order for k in leading)]
        self.first, self.last = min(problems), max(problems)
        self.total = sum(trailing.values()) - sum(leading.values())  # the growth of the determinant
        self._precision = sum(trailing.values()) + sum(leading.values()) + 1

    def _sweep(self, forward: bool) -> _Sweep:
        if self.last - self.first > stops.DISTANCE:
            raise LimitError(f"two singularities lie more than {stops.DISTANCE} apart")
        field, order, precision = self.field, self.order, self._precision
        modulus = self.prime**precision
        zero, one = field.poly([]), field.poly([1])
        window = [[one if i == j else zero for i in range(order)] for j in range(order + len(self._right_sides))]
        polys = self._polys if forward else self._polys[::-1]
        drops = self.leading if forward else self.trailing
        equations, bounds = range(self.first - order, self.last + 1), dict[int, int]()
        if not self._right_sides:  # the regular equations on either side change no least valuation
            bounds = dict.fromkeys(range(self.first, self.last + 1), 0)
            equations = range(min(singular := [*self.trailing, *self.leading]), max(singular) + 1)
        spend(len(equations) * order**2 * (3 + modulus.degree() // 2))
        scale, factor = 0, one
        owed = [one] * order  # the leading coefficients by which each place of the window is yet to be multiplied
        for k in equations if forward else reversed(equations):
            point = self.sigma.poly(field, field.x, k)
            *lower, lead = (p(point) % modulus for p in polys)
            lower = [-c * f % modulus for c, f in zip(lower, owed, strict=True)]
            scale += drops.get(k, 0)
            least = precision
            for j, values in enumerate(window):
                new = zero if j < order else self._right_sides[j - order](point) * factor
                new = sum([c * value for c, value in zip(lower, values, strict=True) if value], new) % modulus
                if field is QQ and (size := QQ.bits(new)) > SWEEP_BITS:
                    spend(order * size // BITS_PER_UNIT)
                elif field is not QQ and k % SWEEP_SAMPLE == 0:
                    spend(SWEEP_SAMPLE * order * sum(bits(field, c) for c in new.coeffs()) // BITS_PER_UNIT)
                least = valuation(new, self.prime, least)
                window[j] = [*values[1:], new]
            owed = [*(f * lead % modulus for f in owed[1:]), one]
            if self._right_sides:
                factor = factor * lead % modulus
            bounds[k + order if forward else k] = least - scale
        window = [[value and value * f % modulus for value, f in zip(row, owed, strict=True)] for row in window]
        return _Sweep(bounds, window, scale)

    @cached_property
    def _left(self) -> _Sweep:
        return self._sweep(forward=True)

    @cached_property
    def _right(self) -> _Sweep:
        return self._sweep(forward=False)

    @cached_property
    def least(self) -> int:
        """The least valuation growth of a solution."""
        if self.order == 1 and not self._right_sides:
            return self.total
        if not self.leading and self.total < self.order and not self._right_sides:  # no growth is negative
            return 0
        return self._least_in(self._left, self.last + 1)

    @cached_property
    def greatest(self) -> int:
        """The greatest valuation growth of a solution."""
        if self.order <= 2 and not self._right_sides:
            return self.total - self.least * (self.order - 1)
        if not self.trailing and -self.total < self.order and not self._right_sides:
            return 0
        if self._is_uniform:
            return self.least
        return -self._least_in(self._right, self.first - self.order)

    @cached_property
    def _is_uniform(self) -> bool:
        """Whether all solutions have one growth, as at an apparent singularity. Then one sweep tells all."""
        return not self._right_sides and self.least * self.order == self.total

    def _least_in(self, sweep: _Sweep, beyond: int) -> int:
        if self._right_sides:
            return min(sweep.bounds[beyond + i] for i in range(self.order))
        least = self._precision
        for value in chain.from_iterable(sweep.window):
            least = valuation(value, self.prime, least)
        return least - sweep.scale

    @property
    def spread(self) -> int:
        """The difference of the extreme growths, which no gauge or term transformation changes."""
        return self.greatest - self.least

    @cached_property
    def growths(self) -> list[int]:
        """The valuations of the elementary divisors of the matrix that crosses the class, in order."""
        if self.order <= 2:
            return [self.least, self.greatest][: self.order]
        if self._is_uniform:
            return [self.least] * self.order
        if sum(self.leading.values()) < 2 and sum(self.trailing.values()) < 2:  # each root changes one growth at most
            return [self.least, *[0] * (self.order - 2), self.total - self.least]
        modulus = self.prime**self._precision
        rows, found = [list(row) for row in self._left.window], []
        while rows:
            least, i, j = min(
                (valuation(entry, self.prime, self._precision), i, j)
                for i, row in enumerate(rows)
                for j, entry in enumerate(row)
            )
            pivot, power = rows.pop(i), self.prime**least
            unit = pivot[j] // power
            if self.field is QQ:
                spend(2 * len(rows) * self.order * QQ.bits(unit) // BITS_PER_UNIT)
            rows = [
                [(a * unit - b * (row[j] // power)) % modulus for a, b in zip(row, pivot, strict=True)] for row in rows
            ]
            found.append(least - self._left.scale)
        return found

    def from_left(self, position: int) -> int:
        """A lower bound on the valuation there of a solution that has no poles far to the left."""
        if position < self.first:
            return 0
        return self._left.bounds[position] if position <= self.last else self.least

    def from_right(self, position: int) -> int:
        """A lower bound on the valuation there of a solution that has no poles far to the right."""
        if position > self.last:
            return 0
        if self._is_uniform:
            return self.from_left(position) - self.least
        return self._right.bounds[position] if position >= self.first else -self.greatest

    def bounds(self, growth: int) -> dict[int, int]:
        """Lower bounds, from the first position to the last, for a hypergeometric solution of that growth."""
        return {k: max(self.from_left(k), growth + self.from_right(k)) for k in range(self.first, self.last + 1)}


def find_singularities(
    operator: Ore, right_sides: Sequence[Poly] = (), known: Sequence[Poly] = ()
) -> dict[str, Singularity]:
    """The classes in which the leading or the trailing coefficient, a polynomial, has a root; keyed by their prime."""
    field, sigma = operator.field, operator.sigma
    low = sigma.orbits(field, field.factor(operator[0].num), known)
    high = sigma.orbits(field, field.factor(operator[operator.order].num), [*known, *(s for s, _ in low.values())])
    result = {}
    for key, (prime, _) in (low | high).items():
        if sigma is SHIFT or prime != field.x:
            trailing, leading = ({-k: m for k, m in end[key][1].items()} if key in end else {} for end in (low, high))
            result[key] = Singularity(operator, prime, trailing, leading, right_sides)
    return result


@remembered
def singularities(operator: Ore) -> dict[str, Singularity]:
    """The finite singularities of an operator with a nonzero trailing coefficient."""
    return find_singularities(operator.primitive())


def paired_singularities(a: Ore, b: Ore) -> tuple[dict[str, Singularity], dict[str, Singularity]]:
    """Those of two operators, with the same key and the same positions for a class that they share."""
    ours = singularities(a)
    if a.sigma is SHIFT:
        return ours, singularities(b)
    return ours, find_singularities(b.primitive(), known=[s.prime for s in ours.values()])


def essential_singularities(operator: Ore) -> list[Singularity]:
    """The classes with more than one growth. With their spreads, they are Cha's Val."""
    return [s for s in singularities(operator).values() if s.spread]


def growth_choices(ranges: Sequence[tuple[Poly, int, int]], total: int) -> Iterator[tuple[int, ...]]:
    """For each prime a growth between its two bounds, so that they add up to the total over all roots."""
    if not ranges:
        yield from [()] if total == 0 else []
        return
    (prime, low, high), *rest = ranges
    least, greatest = sum(p.degree() * g for p, g, _ in rest), sum(p.degree() * g for p, _, g in rest)
    for growth in range(low, high + 1):
        if least <= (left := total - growth * prime.degree()) <= greatest:
            yield from ((growth, *more) for more in growth_choices(rest, left))
