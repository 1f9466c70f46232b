"""Where an identity holds: inequalities that are linear in the indices.

The index n is the variable of level 0, and the variable of a sum has the next level after those that it depends on.
A formula means different things on the two sides of a line, as binomial(n, k) does at k = n. Each such choice is made
at a *probe*, a point far out and on no line, and is recorded as a *guard*. The result holds wherever its guards do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from math import gcd, lcm
from operator import mul
from typing import Any

from solver.algebra import Rational
from solver.errors import LimitError

Line = tuple[int, ...]  # a constant, then a slope for each level. As an inequality, it is >= 0.
_LARGEST = 2**40  # of the entries of a guard, so that the probe lies beyond every one


class Kind(IntEnum):
    HARD = 0  # beyond it, the formula is something else
    SOFT = 1  # beyond it, the formula is still the limit of its gamma functions and rational factors
    SUPPORT = 2  # soft, and beyond it the formula is zero


Guards = set[tuple[Line, Kind]]


class NotHolonomicError(Exception):
    """A formula is outside the rules, so nothing is claimed of it. The message names the part."""


class PeriodError(Exception):
    """The variable of this level must be split into residue classes."""

    def __init__(self, level: int, period: int) -> None:
        self.level, self.period = level, period


def level_of(line: Sequence[Any]) -> int:
    """The highest level with a slope; -1 for a constant."""
    return next((i - 1 for i in range(len(line) - 1, 0, -1) if line[i]), -1)


def plus(line: Line, constant: int) -> Line:
    return (line[0] + constant, *line[1:])


def combined(a: int, first: Line, b: int = 0, second: Line | None = None) -> Line:
    """a first + b second."""
    return tuple([a * p + b * q for p, q in zip(first, second or first, strict=True)])


def complement(line: Line) -> Line:
    return plus(combined(-1, line), -1)


def primitive(line: Line) -> Line:
    """The same inequality on the integers, with coprime slopes."""
    common = gcd(*line[1:])
    return line if common < 2 else tuple([c // common for c in line])


def substituted(line: Line, level: int, image: Line) -> Line:
    if not (slope := line[level + 1]):
        return line
    return combined(1, (*line[: level + 1], 0, *line[level + 2 :]), slope, image)


def scaled_to_integers(affine: Sequence[Rational]) -> Line:
    scale = lcm(*(int(c.q) for c in affine))
    return tuple([int((c * scale).p) for c in affine])


class _Collecting:
    __slots__ = ("_cone", "_outer")

    def __init__(self, cone: Cone) -> None:
        self._cone = cone

    def __enter__(self) -> Guards:
        self._outer, self._cone.guards = self._cone.guards, set()
        return self._cone.guards

    def __exit__(self, *_: object) -> None:
        self._cone.guards = self._outer


class Cone:
    def __init__(self, levels: int) -> None:
        self.levels = levels
        self.probe = [1, *[self._step(level) for level in range(levels)]]
        self.guards: Guards = set()

    def _step(self, level: int) -> int:
        """Far more than any constant, and far less than the step of the level before."""
        return 1 << 100 * (self.levels - level)

    def constant(self, value: int) -> Line:
        return (value, *[0] * self.levels)

    def variable(self, level: int, slope: int = 1, constant: int = 0) -> Line:
        return (constant, *[slope if i == level else 0 for i in range(self.levels)])

    def at_probe(self, line: Line) -> int:
        return sum(map(mul, line, self.probe))

    def require(self, line: Line, kind: Kind = Kind.HARD) -> None:
        if (moves := any(line[1:])) and max(map(abs, line)) > _LARGEST:
            raise LimitError("a formula changes its form too far out")
        if self.at_probe(line) < 0:
            raise NotHolonomicError("its parts have no range in common")
        if moves:
            self.guards.add((primitive(line), kind))

    def replay(self, guards: Guards) -> None:
        for guard in guards - self.guards:
            self.require(*guard)

    def holds(self, line: Line, kind: Kind = Kind.HARD) -> bool:
        """Whether the inequality holds at the probe. It becomes a guard, or else its complement a hard one."""
        answer = self.at_probe(line) >= 0
        self.require(*((line, kind) if answer else (complement(line),)))
        return answer

    def avoid(self, line: Line, kind: Kind = Kind.HARD) -> None:
        """Keep to the probe's side of the zeros of a line."""
        if line[0] % gcd(*line[1:]) == 0:
            self.require(plus(line if self.at_probe(line) > 0 else combined(-1, line), -1), kind)

    def collecting(self) -> _Collecting:
        """The guards of some work, which are kept apart from the others."""
        return _Collecting(self)

    @contextmanager
    def just_inside(self, level: int, lower: Line) -> Iterator[None]:
        """Move the probe's variable of this level to a little above a lower bound."""
        before, self.probe[level + 1] = self.probe[level + 1], 0
        self.probe[level + 1] = -self.at_probe(lower) // lower[level + 1] + self._step(level)
        try:
            yield
        finally:
            self.probe[level + 1] = before
