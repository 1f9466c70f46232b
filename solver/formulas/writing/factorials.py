"""Products of gamma functions at rational offsets, arranged as factorials and binomials.

Gauss's multiplication formula gathers the classes j/q modulo 1 into factorials (q x)!. Factorials
that balance become binomials. Each block then slides along the integers for as long as that
absorbs linear factors, without leaving the range in which it is defined.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, combinations
from math import gcd

from solver.algebra import QQ, Rational
from solver.algebra.fields.rationals import factorial
from solver.formulas.finite import rising

Linear = tuple[int, int]  # (q, j) is q x + j, with coprime q > 0 and j
_UNDEFINED = 50  # what an undefined value costs, against 1 for a linear factor
_MOST_PARTS = 8  # factorials among which a multinomial coefficient is sought


@dataclass
class Block:
    """A factorial (q x + j)!, a binomial of three of them, or a rising factorial (j/q)_x; to the power ±1."""

    kind: str  # "factorial", "binomial", "rf", or "factorial2", which is a rising factorial with q = 2
    sign: int
    parts: list[list[int]]  # [q, j] for each factorial, the top of a binomial first

    def signs(self) -> list[int]:
        return [self.sign, -self.sign, -self.sign][: len(self.parts)]

    def directions(self) -> list[tuple[int, ...]]:
        if self.kind != "binomial":
            return [(1,), (-1,)]
        whole = tuple(q for q, _ in self.parts)
        forward = [(1, 0, 1), (1, 1, 0), (0, 1, -1), whole]
        return [*forward, *(tuple(-d for d in direction) for direction in forward)]

    def value(self, n: int) -> Rational:
        """Its value, where a double factorial counts as the rising factorial that it is a multiple of."""
        if self.kind in ("rf", "factorial2"):
            q, j = self.parts[0]
            result: Rational = rising(Rational(j, q), n, QQ.one) ** self.sign
            return result
        result = QQ.one
        for (q, j), sign in zip(self.parts, self.signs(), strict=True):
            result *= factorial(q * n + j) ** sign
        return result


@dataclass
class Arrangement:
    """Blocks times powers of linear factors, defined from the index ``first`` on."""

    first: int
    linear: dict[Linear, int]
    blocks: list[Block] = field(default_factory=list)

    def growth(self) -> Rational:
        """The base of the exponential that the factorials hold beyond the gamma functions."""
        result = QQ.one
        for block in self.blocks:
            if block.kind in ("factorial", "binomial"):
                for (q, _), sign in zip(block.parts, block.signs(), strict=True):
                    result *= Rational(q) ** (q * sign)
        return result

    def _factor_cost(self, key: Linear, power: int) -> int:
        return abs(power) + (_UNDEFINED if power < 0 and key[0] == 1 and -key[1] >= self.first else 0)

    def _change(self, q: int, j: int, by: int) -> int:
        common = gcd(q, j)
        key = (q // common, j // common)
        old = self.linear.get(key, 0)
        self.linear[key] = old + by
        return self._factor_cost(key, old + by) - self._factor_cost(key, old)

    def move(self, block: Block, direction: tuple[int, ...]) -> int:
        """Slide a block, keeping the product the same up to a constant. Returns the change in cost."""
        cost = 0
        for part, sign, distance in zip(block.parts, block.signs(), direction, strict=True):
            q, step = part[0], 1 if distance > 0 else -1
            for _ in range(abs(distance)):
                j = part[1]
                if block.kind in ("rf", "factorial2"):
                    part[1] += q * step
                    cost += self._change(q, min(j, part[1]), -sign * step)
                    if block.kind == "factorial2" and q * self.first + min(j, part[1]) < 0:
                        cost -= _UNDEFINED * step
                else:
                    part[1] += step
                    cost += self._change(q, max(j, part[1]), -sign * step)
                    if sign > 0 and q * self.first + min(j, part[1]) < 0:
                        cost -= _UNDEFINED * step
        return cost

    def _slide(self, block: Block, direction: tuple[int, ...]) -> bool:
        total = best = taken = best_taken = 0
        patience = 0 if block.kind == "binomial" or block.parts[0][0] == 1 else 1
        while total <= best + patience and taken <= best_taken + 3:
            total += self.move(block, direction)
            taken += 1
            if total < best:
                best, best_taken = total, taken
        self.move(block, tuple(d * (best_taken - taken) for d in direction))
        return best < 0

    def settle(self) -> Arrangement:
        """Slide the blocks until none can absorb more."""
        while any(self.linear.values()) and any(
            [self._slide(block, direction) for block in self.blocks for direction in block.directions()]  # noqa: C419
        ):
            pass
        self.linear = {key: power for key, power in self.linear.items() if power}
        return self

    def raised(self) -> Arrangement:
        """Slide the factorials below the bar until none is negative, which Maple and mpmath would refuse."""
        for block in self.blocks:
            q, j = block.parts[0]
            if block.kind == "factorial" and block.sign < 0 and q * self.first + j < 0:
                self.move(block, (-q * self.first - j,))
                self.linear = {key: power for key, power in self.linear.items() if power}
        return self

    def is_defined(self) -> bool:
        """Whether no factorial above the bar is negative and no denominator zero, from the first index on."""
        return not any(power < 0 and q == 1 and -j >= self.first for (q, j), power in self.linear.items()) and all(
            q * self.first + j >= 0
            for block in self.blocks
            if block.kind != "rf"
            for (q, j), sign in zip(block.parts, block.signs(), strict=True)
            if sign > 0 or block.kind == "factorial2"
        )

    def copy(self) -> Arrangement:
        blocks = [Block(b.kind, b.sign, [list(part) for part in b.parts]) for b in self.blocks]
        return Arrangement(self.first, dict(self.linear), blocks)


def _blocks(classes: Mapping[Linear, int], least: int) -> list[Block]:
    """Factorials (q x)! for q = 1 and q >= least, and rising factorials for the classes that they leave."""
    rest, blocks = Counter(classes), []
    denominators = {q for q, _ in classes} | {d for q, _ in classes if q < 200 for d in range(1, q) if q % d == 0}
    for q in sorted(denominators, reverse=True):
        present = [(j, e) for (d, j), e in rest.items() if d == q and e]
        if present and (q == 1 or least <= q < 200) and len(present) == sum(gcd(q, j) == 1 for j in range(q)):
            count = min((e for _, e in present), key=abs)
            if all(e * count > 0 for _, e in present):
                blocks += [Block("factorial", count // abs(count), [[q, 0]]) for _ in range(abs(count))]
                rest.subtract({(q // gcd(q, j), j // gcd(q, j)): count for j in range(1, q + 1)})
        for j, _ in present:
            kind = "factorial2" if q == 2 else "rf"
            blocks += [Block(kind, 1 if rest[q, j] > 0 else -1, [[q, j]]) for _ in range(abs(rest[q, j]))]
    return blocks


def _with_binomials(source: Arrangement, multinomial: bool = False) -> Arrangement | None:
    result = source.copy()
    free = sorted((b for b in result.blocks if b.kind == "factorial"), key=lambda b: -b.parts[0][0])
    result.blocks = [b for b in result.blocks if b.kind != "factorial"]
    others, left, is_new = len(result.blocks), [], not multinomial
    while free:
        top = free.pop(0)
        q, j = top.parts[0]
        pairs = [
            (abs(j - a.parts[0][1] - b.parts[0][1]), u, v)
            for u, a in enumerate(free)
            for v, b in enumerate(free[:u])
            if a.sign == b.sign == -top.sign and a.parts[0][0] + b.parts[0][0] == q
        ]
        if not pairs and multinomial and (low := _largest_part(top, free)) is not None:
            rest = [q - low.parts[0][0], j - low.parts[0][1]]
            free.remove(low)
            free.insert(0, Block("factorial", top.sign, [list(rest)]))
            result.blocks.append(Block("binomial", top.sign, [top.parts[0], low.parts[0], rest]))
            is_new = True
            continue
        if not pairs:
            left.append(top)
            continue
        _, u, v = min(pairs)
        low, high = free.pop(u), free.pop(v)
        result.move(high, (j - low.parts[0][1] - high.parts[0][1],))
        result.blocks.append(Block("binomial", top.sign, [top.parts[0], low.parts[0], high.parts[0]]))
    if len(result.blocks) == others or not is_new:
        return None
    result.blocks += left
    return result.settle()


def _largest_part(top: Block, free: list[Block]) -> Block | None:
    """Of three or four factorials across the bar that make a multinomial coefficient with this one, the largest."""
    across = [b for b in free if b.sign == -top.sign][:_MOST_PARTS]
    groups = chain(combinations(across, 3), combinations(across, 4))
    return next((group[0] for group in groups if sum(b.parts[0][0] for b in group) == top.parts[0][0]), None)


def arrangements(classes: Mapping[Linear, int], linear: Mapping[Linear, int], first: int) -> Iterator[Arrangement]:
    """Ways to write Π Γ(x + j/q)^classes[q, j], with 0 < j <= q, times linear factors.

    The product must have no pole from the first index on, which must not be negative.
    """
    plain = Arrangement(first, dict(linear), _blocks(classes, 2))
    settled = plain.copy().settle()
    if len(settled.blocks) > 3 and (multinomials := _with_binomials(settled, True)) and multinomials.is_defined():
        yield multinomials.raised()
    binomials = _with_binomials(settled)
    if binomials is not None and binomials.is_defined():
        yield binomials.raised()
        if len(binomials.linear) <= 1:
            return
    yield settled.raised() if settled.is_defined() else plain
    if classes.get((2, 1)) and all(q <= 2 for q, _ in classes):
        doubled = Arrangement(first, dict(linear), _blocks(classes, 3)).settle()
        if doubled.is_defined():
            yield doubled.raised()


def take_runs(linear: dict[Linear, int]) -> list[tuple[Linear, int, int]]:
    """Remove the long runs (q x + j)(q x + j + q)...; returns each one's first factor, length and sign."""
    runs = []
    for q, j in sorted(linear):
        while linear[q, j]:
            sign, length = 1 if linear[q, j] > 0 else -1, 1
            while linear.get((q, j + q * length), 0) * sign > 0:
                length += 1
            if length < (4 if q == 1 else 6):
                break
            for i in range(length):
                linear[q, j + q * i] -= sign
            runs.append(((q, j), length, sign))
    return runs
