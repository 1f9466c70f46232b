"""The whole parts of a family's shifts, which the local data leave open."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice, product
from math import lcm
from operator import mul

from solver.algebra import QQ, Rational
from solver.algebra.linear import echelon
from solver.table.families.instance import Instance
from solver.table.families.invariants import invariants
from solver.table.matching.recovery import Candidate, Observed

_ROUGH = 2  # places for each point, where a gauge map is needed anyway
_MOST_PLACINGS = 200  # exact placings of the points that are tried for one set of parameters modulo 1


def _alignment_rows(candidate: Candidate, observed: Observed) -> tuple[list[list[Rational]], list[list[int]]]:
    """Linear forms in the whole steps of the shifts and of x, each with the values that would align it."""
    field, stated = candidate.field, invariants(candidate.family)
    rows: list[list[Rational]] = []
    targets: list[list[int]] = []
    if (
        stated.power is not None
        and (gap := field.integer(candidate.power - stated.power(candidate.shifts))) is not None
    ):
        rows.append([*stated.power.slopes, QQ(-stated.valuation)])
        targets.append([gap])
    most = None if observed.may_be_direct(candidate.family) else _ROUGH
    for form in stated.zeros:
        place = form(candidate.shifts)
        gaps = [
            gap + k
            for point, _, steps in observed.points[1]
            if (gap := field.integer(point - place)) is not None
            for k in (steps if most is None else sorted(steps, key=abs)[:most])
        ]
        if gaps:
            rows.append([*form.slopes, -QQ.one])
            targets.append(gaps)
    return rows, targets


class _Steps:
    """A linear system that is solved once for all whole right sides. Free unknowns are zero."""

    def __init__(self, sides: Sequence[Sequence[tuple[int, int]]], count: int) -> None:
        rows = [
            [*(Rational(*c) for c in side), *(QQ(int(i == j)) for j in range(len(sides)))]
            for i, side in enumerate(sides)
        ]
        reduced, pivots = echelon(rows, count + len(sides))
        self._scale = lcm(*(int(c.q) for row in reduced for c in row))
        weights = {
            pivot: [int((c * self._scale).p) for c in row[count:]] for row, pivot in zip(reduced, pivots, strict=True)
        }
        self._unknowns = [weights.get(i, ()) for i in range(count)]
        self._relations = [row for pivot, row in weights.items() if pivot >= count]

    def is_solvable(self, values: Sequence[int]) -> bool:
        return not any(sum(map(mul, row, values)) for row in self._relations)

    def solution(self, values: Sequence[int]) -> tuple[tuple[int, ...], bool]:
        """The solution rounded down, and whether it is whole."""
        scaled = [sum(map(mul, row, values)) for row in self._unknowns]
        return tuple(v // self._scale for v in scaled), not any(v % self._scale for v in scaled)


_steps = lru_cache(maxsize=1024)(_Steps)


def aligned(candidate: Candidate, observed: Observed) -> list[Instance]:
    """Whole steps of the shifts and of x that put the family's singular points on the operator's.

    If a term transformation alone joins the family to the operator, it starts from one of these, and
    otherwise they need only small gauge maps.
    """
    rows, targets = _alignment_rows(candidate, observed)
    count = len(candidate.shifts) + 1
    found: dict[tuple[int, ...], bool] = {}  # whether the steps place every point exactly
    key = tuple(tuple((int(c.p), int(c.q)) for c in row) for row in rows)
    systems = [_steps(key[dropped:], count) for dropped in range(len(rows) + 1)]
    for values in islice(product(*targets), _MOST_PLACINGS):
        dropped = next(i for i, system in enumerate(systems) if system.is_solvable(values[i:]))
        steps, whole = systems[dropped].solution(values[dropped:])
        found[steps] = found.get(steps, False) or (whole and not dropped)
    ordered = sorted(found, key=lambda steps: (not found[steps], sum(map(abs, steps))))
    return [candidate.instance(steps[:-1], steps[-1], found[steps]) for steps in ordered]
