"""The ends of a range of summation, and the guards that lie along them.

An end is *natural* if the summand vanishes beyond it because a reciprocal factorial does, and only soft guards run
along it. Read as a meromorphic function of k, by the constant term of its expansion at each integer, the summand then
has its true values across the end. A telescoping relation holds for those terms too, and its certificate is zero a
few steps further on: so nothing is left over there. At any other end, the range is cut back to where every guard
holds, and the terms that were cut off are added one by one.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from solver.definitions.holonomic.cone import Cone, Guards, Kind, Line, NotHolonomicError, PeriodError, combined, plus


class End(NamedTuple):
    line: Line  # with coprime slopes; it holds inside the range
    natural: bool = False


class InnerLineError(NotHolonomicError):
    """A guard runs through the inside of a range, which must be cut there."""

    def __init__(self, line: Line) -> None:
        super().__init__("a certificate has poles inside the range of summation")
        self.line = line


def side_of(guards: Guards, level: int, sign: int) -> list[tuple[Line, Kind]]:
    """The guards that bound the variable from below, for the sign 1, or from above; for 0, those free of it."""
    return [(line, kind) for line, kind in guards if (line[level + 1] > 0) - (line[level + 1] < 0) == sign]


def are_parallel(first: Line, second: Line) -> bool:
    return first[1:] == second[1:]


def implies(first: Line, second: Line, level: int) -> Line:
    """The inequality in the outer variables under which one bound implies another on the same side."""
    return combined(abs(first[level + 1]), second, -abs(second[level + 1]), first)


def leaves_room(lower: Line, upper: Line, level: int) -> Line:
    """The inequality under which a lower bound does not exceed an upper one."""
    return combined(lower[level + 1], upper, -upper[level + 1], lower)


def boundary(line: Line, level: int) -> Line:
    """The first or last value of the variable that satisfies a bound."""
    slope = line[level + 1]
    if abs(slope) > 1:
        outer = max(i for i in range(level) if line[i + 1] % slope)
        raise PeriodError(outer, abs(slope) // gcd(slope, line[outer + 1]))
    return combined(-slope, (*line[: level + 1], 0, *line[level + 2 :]))


def natural_end(limit: Line | None, bound: Line, guards: Guards) -> End | None:
    """The natural end along a bound, if there is one and the limit of the sum does not cut it off."""
    along = [(line, kind) for line, kind in guards if are_parallel(line, bound)]
    support = min((line for line, kind in along if kind == Kind.SUPPORT), default=None)
    if support is None or any(kind == Kind.HARD for _, kind in along):
        return None
    return None if limit and are_parallel(limit, bound) and limit < support else End(support, natural=True)


def reach(cone: Cone, ends: Sequence[End], guards: Guards, level: int) -> Line:
    """How far towards parallel ends a relation is summed; outer guards make the other guards hold that far."""
    direction = ends[0].line
    side = [line for line, _ in side_of(guards, level, 1 if direction[level + 1] > 0 else -1)]
    along = [*(end.line for end in ends), *(line for line in side if are_parallel(line, direction))]
    bound = plus(max(along), abs(direction[level + 1]) + 1) if ends[0].natural else min(along)
    for line in side:
        if not are_parallel(line, direction):
            if cone.at_probe(condition := implies(bound, line, level)) < 0:
                raise InnerLineError(line)
            cone.require(condition)
    return bound
