"""Valuation growths at the finite singularities (van Hoeij 1999; Cha, section 3.1).

A class of singularities is the orbit of the roots α of a prime s(x) that σ does not fix; position k is the point
α + k, or q^k α. Solutions of the equation near α are carried across the class, from the left and from the right. The
arithmetic is that of K[x] modulo a power of s, so α is never adjoined, and what is found holds for its conjugates too.

The values of all solutions at a position lie side by side in one polynomial, so that one product acts on them all.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.algebra import QQ, Field, Poly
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


class _Sweep(NamedTuple):
    bounds: dict[int, int]  # the least valuation of a solution at each position passed
    window: list[Poly]  # the last values of the solutions; times what they are owed, they have a common factor
    owed: list[Poly]  # the leading coefficients since each was found
    scale: int  # the valuation of the common factor


class _Residues:
    """Polynomials modulo a power of a prime, and vectors of them whose entries leave room for a product.

    Their variable is 0 at a rational point, so that a remainder there is a truncation.
    """

    def __init__(self, field: Field, prime: Poly, precision: int) -> None:
        self._is_linear, self.precision = prime.degree() == 1, precision
        self.x, self.prime = (field.x - prime[0], field.x) if self._is_linear else (field.x, prime)
        self.modulus, self.stride = self.prime**precision, 2 * prime.degree() * precision - 1

    def times(self, a: Poly, b: Poly) -> Poly:
        return a.mul_low(b, self.precision) if self._is_linear else a % self.modulus * b % self.modulus

    def entries(self, vector: Poly, count: int) -> list[Poly]:
        parts = map(vector.right_shift, range(0, count * self.stride, self.stride))
        if self._is_linear:
            return [part.truncate(self.precision) for part in parts]
        return [part.truncate(self.stride) % self.modulus for part in parts]

    def reduced(self, vector: Poly, count: int) -> tuple[Poly, int]:
        """The vector with its entries reduced, and their least valuation."""
        if self.stride == 1:
            return vector, 0 if vector else 1
        *lower, vector = entries = self.entries(vector, count)
        for entry in reversed(lower):
            vector = vector.left_shift(self.stride) + entry
        least = self.precision
        for entry in entries:
            least = least and valuation(entry, self.prime, least)
        return vector, least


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
        self._roots = sum(trailing.values()) + sum(leading.values())

    def _precision(self, forward: bool) -> int:
        """No valuation that a sweep must tell is greater, so one that does not show is this.

        The values are kept times the coefficients that divide them. Only a root at the other end gives all solutions a
        zero, and beyond the class the least growth is at most the mean.
        """
        if self._right_sides:
            return self._roots
        if forward:
            zeros = sum([m for k, m in self.trailing.items() if k + self.order <= self.last])
            return sum(self.leading.values()) + max(zeros, self.total // self.order)
        zeros = sum([m for k, m in self.leading.items() if k >= self.first])
        return sum(self.trailing.values()) + max(zeros, -self.total // self.order)

    def _sweep(self, forward: bool, precision: int) -> _Sweep:
        if self.last - self.first > stops.DISTANCE:
            raise LimitError(f"two singularities lie more than {stops.DISTANCE} apart")
        field, order, rights = self.field, self.order, self._right_sides
        polys, drops = (self._polys, self.leading) if forward else (self._polys[::-1], self.trailing)
        equations, bounds = range(self.first - order, self.last + 1), dict[int, int]()
        if not rights:  # the regular equations on either side change no least valuation
            bounds = dict.fromkeys(range(self.first, self.last + 1), 0)
            equations = range(min(singular := [*self.trailing, *self.leading]), max(singular) + 1)
        if not precision:
            return _Sweep(bounds, [], [], 0)
        ring, count = _Residues(field, self.prime, precision), order + len(rights)
        spend(len(equations) * order**2 * (3 + ring.modulus.degree() // 2))
        times, zero, one, full = ring.times, field.poly([]), field.unit, (self._roots + 1) * self.prime.degree()
        units = [one.left_shift(j * ring.stride) for j in range(count)]
        window, owed, scale, factor = units[:order], [one] * order, 0, one
        for k in equations if forward else reversed(equations):
            point, new = self.sigma.poly(field, field.x, k)(ring.x), zero
            for p, f, values in zip(polys, owed, window, strict=False):
                if f and values:
                    new += times(p(point), f) * values
            lead = times(-polys[-1](point), one)
            if rights:
                for f, unit in zip(rights, units[order:], strict=True):
                    new += times(f(point), factor) * unit
                factor = times(factor, lead)
            new, least = ring.reduced(new, count)
            if precision == 1 and not lead and not rights:  # only poles show from here on, and one solution has them
                new, count = new and one, 1
            if field is QQ and (size := QQ.bits(new) * full // (ring.stride * count)) > SWEEP_BITS:
                spend(order**2 * size // BITS_PER_UNIT)
            elif field is not QQ and k % SWEEP_SAMPLE == 0:
                spend(SWEEP_SAMPLE * order * sum([bits(field, c) for c in filter(None, new.coeffs())]) // BITS_PER_UNIT)
            window, owed = [*window[1:], new], [*[f and times(f, lead) for f in owed[1:]], one]
            scale += drops.get(k, 0)
            bounds[k + order if forward else k] = least - scale
        return _Sweep(bounds, window, owed, scale)

    @cached_property
    def _left(self) -> _Sweep:
        return self._sweep(True, self._precision(True))

    @cached_property
    def _right(self) -> _Sweep:
        return self._sweep(False, self._precision(False))

    @cached_property
    def least(self) -> int:
        """The least valuation growth of a solution."""
        if self.order == 1 and not self._right_sides:
            return self.total
        if not self.leading and self.total < self.order and not self._right_sides:  # no growth is negative
            return 0
        return self._least_in(self._left, forward=True)

    @cached_property
    def greatest(self) -> int:
        """The greatest valuation growth of a solution."""
        if self.order <= 2 and not self._right_sides:
            return self.total - self.least * (self.order - 1)
        if not self.trailing and -self.total < self.order and not self._right_sides:
            return 0
        if self._is_uniform:
            return self.least
        return -self._least_in(self._right, forward=False)

    @cached_property
    def _is_uniform(self) -> bool:
        """Whether all solutions have one growth, as at an apparent singularity. Then one sweep tells all."""
        return not self._right_sides and self.least * self.order == self.total

    def _least_in(self, sweep: _Sweep, forward: bool) -> int:
        """The least valuation in the window at which a sweep ends. Its first values have the valuation 0."""
        singular = [self.first - self.order, self.last] if self._right_sides else [*self.trailing, *self.leading]
        beyond = max(singular) + 1 if forward else min(singular)
        return min([sweep.bounds.get(k, 0) for k in range(beyond, beyond + self.order)])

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
        ring, sweep = _Residues(self.field, self.prime, self._roots), self._sweep(True, self._roots)
        prime, precision, found = ring.prime, ring.precision, list[int]()
        owed = [prime ** valuation(f, prime, precision) for f in sweep.owed]  # but for units
        vectors = (ring.entries(values, self.order) for values in sweep.window)
        rows = [[ring.times(a, f) for a in vector] for vector, f in zip(vectors, owed, strict=True)]
        least, power = 0, self.field.unit
        while rows and least < precision:
            places = ((i, j) for i, row in enumerate(rows) for j, a in enumerate(row) if a % prime)
            if (place := next(places, None)) is None:
                rows, least, power = [[a // prime for a in row] for row in rows], least + 1, power * prime
                continue
            pivot, modulus = rows.pop(place[0]), ring.modulus // power
            inverse = pivot.pop(place[1]).xgcd(modulus)[1]
            if self.field is QQ:
                spend(len(rows) ** 2 * QQ.bits(inverse) // BITS_PER_UNIT)
            for row in rows:
                if factor := row.pop(place[1]) * inverse % modulus:
                    row[:] = [(a - b * factor) % modulus if b else a for a, b in zip(row, pivot, strict=True)]
            found.append(least)
        return [k - sweep.scale for k in found + [precision] * len(rows)]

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
