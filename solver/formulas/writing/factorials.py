"""Products of gamma functions at rational offsets, arranged as factorials and binomials.

Gauss's multiplication formula gathers the classes j/q modulo 1 into factorials (q x)!. Factorials
that balance become binomials. Each block then slides along the integers for as long as that
absorbs linear factors, without leaving the range in which it is defined.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import field
from functools import lru_cache
from itertools import chain, combinations
from math import gcd, prod

from solver.algebra import QQ, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.fields.rationals import factorial
from solver.budgets.writing import BINOMIAL_RUN, FACTORIAL_SLOPE, MULTINOMIAL_PARTS, RISING_RUN, UNDEFINED_COST
from solver.formulas.finite import rising
from solver.records import record

LinearFactors = dict[AffineForm[int], int]  # the exponent of each j + q x, with coprime j and q > 0


@record
class Factorials:
    """A factorial (q x + j)!, a binomial of three of them, or a rising factorial (j/q)_x; to the power ±1."""

    kind: str  # "factorial", "binomial", "rf", or "factorial2", which is a rising factorial with q = 2
    sign: int
    parts: list[AffineForm[int]]  # the argument of each factorial, the top of a binomial first

    @property
    def slope(self) -> int:
        return self.parts[0][1]

    def factors(self) -> Iterator[tuple[AffineForm[int], int]]:
        return zip(self.parts, (self.sign, -self.sign, -self.sign), strict=False)

    def directions(self) -> Sequence[tuple[int, ...]]:
        if self.kind != "binomial":
            return (1,), (-1,)
        (_, a), (_, b), (_, c) = self.parts
        return (1, 0, 1), (1, 1, 0), (0, 1, -1), (a, b, c), (-1, 0, -1), (-1, -1, 0), (0, -1, 1), (-a, -b, -c)

    def value(self, n: int) -> Rational:
        """Its value, where a double factorial counts as the rising factorial that it is a multiple of."""
        if self.kind in ("rf", "factorial2"):
            return rising(Rational(*self.parts[0]), n, QQ.one) ** self.sign
        return prod([factorial(q * n + j) ** sign for (j, q), sign in self.factors()], start=QQ.one)


@record
class Arrangement:
    """Blocks times powers of linear factors, defined from the index ``first`` on."""

    first: int
    linear: LinearFactors
    blocks: list[Factorials] = field(default_factory=list)

    def growth(self) -> Rational:
        """The base of the exponential that the factorials hold beyond the gamma functions."""
        growth = QQ.one
        for block in self.blocks:
            for (_, q), sign in block.factors() if block.kind in ("factorial", "binomial") else ():
                growth = growth * q**q if sign > 0 else growth / q**q
        return growth

    def _vanishes(self, factor: AffineForm[int]) -> bool:
        j, q = factor
        return q == 1 and -j >= self.first

    def move(self, block: Factorials, direction: tuple[int, ...]) -> int:
        """Slide a block, keeping the product the same up to a constant. Returns the change in cost."""
        cost, linear, is_rising = 0, self.linear, block.kind in ("rf", "factorial2")
        for i, steps in enumerate(direction):
            if not steps:
                continue
            (j, q), sign, step = block.parts[i], -block.sign if i else block.sign, 1 if steps > 0 else -1
            stride, has_poles = (q, block.kind == "factorial2") if is_rising else (1, sign > 0)
            end = j + steps * stride
            for low in range(j, end, stride) if steps > 0 else range(end, j, stride):
                common = gcd(q, constant := low + (not is_rising))
                factor = AffineForm((constant // common, q // common))
                old = linear.get(factor, 0)
                new = linear[factor] = old - sign * step
                cost += abs(new) - abs(old)
                if q * self.first + low <= 0:  # the factor may vanish, and the block may have a pole
                    is_pole = has_poles and q * self.first + low < 0
                    cost += UNDEFINED_COST * (self._vanishes(factor) * ((new < 0) - (old < 0)) - is_pole * step)
            block.parts[i] = AffineForm((end, q))
        return cost

    def _slide(self, block: Factorials, direction: tuple[int, ...]) -> bool:
        total = best = taken = best_taken = 0
        kept = self.linear.copy(), block.parts.copy()
        patience = 0 if block.kind == "binomial" or block.slope == 1 else 1
        while total <= best + patience and taken <= best_taken + 3:
            total += self.move(block, direction)
            taken += 1
            if total < best:
                best, best_taken, kept = total, taken, (self.linear.copy(), block.parts.copy())
        self.linear, block.parts = kept
        return best < 0

    def settle(self) -> Arrangement:
        """Slide the blocks until none can absorb more."""
        slides = [(block, direction) for block in self.blocks for direction in block.directions()]
        idle = place = 0  # the slides that have failed since the last one that gained
        while idle < len(slides) and (place or any(self.linear.values())):
            idle = 0 if self._slide(*slides[place]) else idle + 1
            place = (place + 1) % len(slides)
        self.linear = {key: power for key, power in self.linear.items() if power}
        return self

    def raised(self) -> Arrangement:
        """Slide the factorials below the bar until none is negative, which Maple and mpmath would refuse."""
        for block in self.blocks:
            j, q = block.parts[0]
            if block.kind == "factorial" and block.sign < 0 and q * self.first + j < 0:
                self.move(block, (-q * self.first - j,))
                self.linear = {key: power for key, power in self.linear.items() if power}
        return self

    def is_defined(self) -> bool:
        """Whether no factorial above the bar is negative and no denominator zero, from the first index on."""
        return not any(power < 0 and self._vanishes(factor) for factor, power in self.linear.items()) and all(
            q * self.first + j >= 0
            for block in self.blocks
            if block.kind != "rf"
            for (j, q), sign in block.factors()
            if sign > 0 or block.kind == "factorial2"
        )

    def copy(self) -> Arrangement:
        blocks = [Factorials(b.kind, b.sign, list(b.parts)) for b in self.blocks]
        return Arrangement(self.first, dict(self.linear), blocks)


def _blocks(classes: LinearFactors, least: int) -> list[Factorials]:
    return [Factorials(kind, sign, [form]) for kind, sign, form in _gathered(tuple(classes.items()), least)]


@lru_cache(maxsize=128)  # few patterns of classes occur
def _gathered(classes: tuple[tuple[AffineForm[int], int], ...], least: int) -> list[tuple[str, int, AffineForm[int]]]:
    """Factorials (q x)! for q = 1 and q >= least, and rising factorials for the classes that they leave."""
    rest, blocks = Counter(dict(classes)), []
    divisors = {d for _, q in rest if q < FACTORIAL_SLOPE for d in range(1, q) if q % d == 0}
    for q in sorted(divisors | {q for _, q in rest}, reverse=True):
        present = [(form, e) for form, e in rest.items() if form.slope(0) == q and e]
        if (q == 1 or least <= q < FACTORIAL_SLOPE) and len(present) == sum(gcd(q, j) == 1 for j in range(q)):
            count = min((e for _, e in present), key=abs)
            if all(e * count > 0 for _, e in present):
                blocks += [("factorial", count // abs(count), AffineForm((0, q)))] * abs(count)
                rest.subtract({AffineForm((j // gcd(q, j), q // gcd(q, j))): count for j in range(1, q + 1)})
        for form, _ in present:
            kind = "factorial2" if q == 2 else "rf"
            blocks += [(kind, 1 if rest[form] > 0 else -1, form)] * abs(rest[form])
    return blocks


def _with_binomials(source: Arrangement, multinomial: bool = False) -> Arrangement | None:
    signs = [b.sign for b in source.blocks if b.kind == "factorial"]
    if len(signs) < 3 or abs(sum(signs)) == len(signs):  # a binomial takes three, on both sides of the bar
        return None
    result = source.copy()
    free = sorted([b for b in result.blocks if b.kind == "factorial"], key=lambda b: -b.slope)
    result.blocks = [b for b in result.blocks if b.kind != "factorial"]
    others, left, is_new = len(result.blocks), [], not multinomial
    while free:
        top = free.pop(0)
        pairs = [
            (abs(top.parts[0][0] - a.parts[0][0] - b.parts[0][0]), u, v)
            for u, a in enumerate(free)
            for v, b in enumerate(free[:u])
            if a.sign == b.sign == -top.sign and a.slope + b.slope == top.slope
        ]
        if not pairs and multinomial and (low := _largest_part(top, free)) is not None:
            rest = top.parts[0] - low.parts[0]
            free.remove(low)
            free.insert(0, Factorials("factorial", top.sign, [rest]))
            result.blocks.append(Factorials("binomial", top.sign, [top.parts[0], low.parts[0], rest]))
            is_new = True
            continue
        if not pairs:
            left.append(top)
            continue
        _, u, v = min(pairs)
        low, high = free.pop(u), free.pop(v)
        result.move(high, (top.parts[0][0] - low.parts[0][0] - high.parts[0][0],))
        result.blocks.append(Factorials("binomial", top.sign, [top.parts[0], low.parts[0], high.parts[0]]))
    if len(result.blocks) == others or not is_new:
        return None
    result.blocks += left
    return result.settle()


def _largest_part(top: Factorials, free: list[Factorials]) -> Factorials | None:
    """Of three or four factorials across the bar that make a multinomial coefficient with this one, the largest."""
    across = [b for b in free if b.sign == -top.sign][:MULTINOMIAL_PARTS]
    groups = chain(combinations(across, 3), combinations(across, 4))
    return next((group[0] for group in groups if sum(b.slope for b in group) == top.slope), None)


def arrangements(classes: LinearFactors, linear: LinearFactors, first: int) -> Iterator[Arrangement]:
    """Ways to write Π Γ(x + j/q)^classes[j, q], with 0 < j <= q, times linear factors.

    The product must have no pole from the first index on, which must not be negative.
    """
    settled = Arrangement(first, dict(linear), _blocks(classes, 2)).settle()
    if len(settled.blocks) > 3 and (multinomials := _with_binomials(settled, True)) and multinomials.is_defined():
        yield multinomials.raised()
    binomials = _with_binomials(settled)
    if binomials is not None and binomials.is_defined():
        yield binomials.raised()
        if len(binomials.linear) <= 1:
            return
    yield settled.raised() if settled.is_defined() else Arrangement(first, dict(linear), _blocks(classes, 2))
    if classes.get(AffineForm((1, 2))) and all(q <= 2 for _, q in classes):
        doubled = Arrangement(first, dict(linear), _blocks(classes, 3)).settle()
        if doubled.is_defined():
            yield doubled.raised()


def take_runs(linear: LinearFactors) -> list[tuple[AffineForm[int], int, int]]:
    """Remove the long runs (q x + j)(q x + j + q)...; returns each one's first factor, length and sign."""
    runs = []
    for first in sorted(linear, key=lambda form: form[::-1]) if len(linear) >= min(BINOMIAL_RUN, RISING_RUN) else ():
        while linear[first]:
            q, sign, length = first.slope(0), 1 if linear[first] > 0 else -1, 1
            while linear.get(first + q * length, 0) * sign > 0:
                length += 1
            if length < (BINOMIAL_RUN if q == 1 else RISING_RUN):
                break
            for i in range(length):
                linear[first + q * i] -= sign
            runs.append((first, length, sign))
    return runs
