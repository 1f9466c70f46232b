"""The integer parts of a candidate's shifts, and the offset of x, which Val and Gquo leave open.

Any choice gives a GT equivalent base equation, but a good one needs a small gauge map or none. A term transformation
keeps the coefficient of t in Gquo and the zeros of the term invariant exactly, not just modulo Z. So each of these
gives a linear equation for the integers, with a right side for each singular point that the zero could be.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice, product
from math import lcm
from operator import mul

from solver.algebra import QQ, Element, Field
from solver.algebra.linear import echelon
from solver.budgets import table as budgets
from solver.table.families.instance import Instance
from solver.table.families.invariants import ShiftForm, invariants
from solver.table.matching.candidates import FamilyCandidate
from solver.table.matching.local_data import LocalData

_Row = tuple[int, ...]  # of an equation: the coefficients of the integer parts, then that of the offset


def aligned(candidate: FamilyCandidate, data: LocalData, gauged: bool = False) -> list[Instance]:
    """Instances of the candidate, the best first. Only an ``exact`` one can be term equivalent to the operator.

    If ``gauged``, they are those from which a gauge map of order 1 can have polynomial coefficients of least degree.
    """
    family = candidate.family
    by_factors = family.direction or any(zero.linear_part.denominator > 1 for zero in invariants(family).zeros)
    found = (_by_factors if by_factors else _by_points)(candidate, data, gauged)
    return [candidate.instance(parts, offset, exact) for (*parts, offset), exact in found]


def _equation(
    form: ShiftForm, slope: int, candidate: FamilyCandidate, targets: Iterable[Element]
) -> tuple[_Row, list[int | None]]:
    """form(shifts + parts) + slope offset = target, in integers. The right side is None for a target out of reach."""
    scale, value, field = form.linear_part.denominator, form.at(candidate.shifts), candidate.field
    return (*form.linear_part.cleared().slopes, slope * scale), [
        field.integer((target - value) * scale) for target in targets
    ]


def _power_equations(candidate: FamilyCandidate, gauged: bool) -> list[tuple[_Row, list[int]]]:
    """A gauge map changes the coefficient of t by 1 if its leading terms cancel on one of the solutions."""
    stated, powers = invariants(candidate.family), [candidate.power + k for k in ((0, 1, -1) if gauged else (0,))]
    row, sides = _equation(stated.power, -stated.valuation, candidate, powers)
    return [] if sides[0] is None else [(row, [side for side in sides if side is not None])]


def _by_points(candidate: FamilyCandidate, data: LocalData, gauged: bool) -> list[tuple[_Row, bool]]:
    """Put each zero on a singular point, in every way. Where the equations conflict, the first ones are dropped."""
    stated = invariants(candidate.family)
    equations = _power_equations(candidate, gauged)
    offsets = [point.before_gauge if gauged else point.offsets for point in data.val]
    if not data.allows_term_equivalence(stated.degree):
        offsets = [sorted(ks, key=abs)[: budgets.POINTS_OF_A_CLASS] for ks in offsets]
    for zero in stated.zeros:
        row, gaps = _equation(zero, -1, candidate, (point.value for point in data.val))
        if sides := [gap + k for gap, ks in zip(gaps, offsets, strict=True) if gap is not None for k in ks]:
            equations.append((row, sides))
    rows = tuple(row for row, _ in equations)
    systems = [_system(rows[dropped:], len(candidate.shifts) + 1) for dropped in range(len(rows) + 1)]
    exact: dict[_Row, bool] = {}
    for right in islice(product(*(sides for _, sides in equations)), budgets.CHOICES_BY_POINTS):
        dropped = next(i for i, system in enumerate(systems) if system.is_solvable(right[i:]))
        parts = systems[dropped].solve(right[dropped:])
        exact[parts] = exact.get(parts) or (not dropped and _times(rows, parts) == right)
    return sorted(exact.items(), key=lambda item: (not item[1], sum(map(abs, item[0]))))


def _by_factors(candidate: FamilyCandidate, data: LocalData, gauged: bool) -> list[tuple[_Row, bool]]:
    """The zeros of one gamma factor share an equation. A right side scores by the zeros it puts on singular points.

    An independent set of the equations is solved for its best right sides, and all the equations score the solutions.
    Where the points of a factor have cancelled, the operator does not show them, and small right sides are tried.
    """
    targets, weights = _singular_points(data, candidate.field, gauged)
    scores: dict[_Row, Counter[int]] = {}
    for zero in invariants(candidate.family).zeros:
        row, sides = _equation(zero, -1, candidate, targets)
        score, points = scores.setdefault(row, Counter()), zero.linear_part.denominator
        for side, weight in zip(sides, weights, strict=True):
            if side is not None:
                score[side] += weight * budgets.FACTOR_SCORE // points
    weight = 1 if gauged else budgets.POWER_SCORE
    power = [(row, Counter(dict.fromkeys(sides, weight))) for row, sides in _power_equations(candidate, gauged)]
    zeros = sorted(scores.items(), key=lambda equation: -max(equation[1].values(), default=0))
    equations = [*zeros, *power] if gauged else [*power, *zeros]
    rows = tuple(row for row, _ in equations)
    _, independent = echelon([list(map(QQ, column)) for column in zip(*rows, strict=True)], len(rows))
    system = _system(tuple(rows[i] for i in independent), len(candidate.shifts) + 1)
    best = [
        [side for side, _ in equations[i][1].most_common(budgets.SIDES_OF_A_FACTOR)] or [0, 1, -1, 2, -2]
        for i in independent
    ]
    solutions = list(dict.fromkeys(map(system.solve, islice(product(*best), budgets.CHOICES_BY_FACTORS))))
    columns = [[score.get(side, 0) for side in _times(solutions, row)] for row, score in equations]
    totals = dict(zip(solutions, map(sum, zip(*columns, strict=True)), strict=False))
    solutions.sort(key=lambda parts: (-totals.get(parts, 0), sum(map(abs, parts))))
    return [(parts, True) for parts in solutions[: budgets.KEPT_INSTANCES]]


def _singular_points(data: LocalData, field: Field, gauged: bool) -> tuple[list[Element], list[int]]:
    """Where a zero may be put, and with what weight. The zeros of the operator's own term invariant count double."""
    if gauged:
        return [*map(field, data.before_gauge)], [1] * len(data.before_gauge)
    zeros = [field(zero) for zero in data.zeros]
    others = [p for point in data.val for k in point.offsets if (p := field(point.value + k)) not in zeros]
    return zeros + others, [2] * len(zeros) + [1] * len(others)


def _times(rows: Iterable[Sequence[int]], vector: Sequence[int]) -> _Row:
    return tuple([sum(map(mul, row, vector)) for row in rows])


class _ReducedEquations:
    """Linear equations in ``count`` unknowns, reduced once for all right sides."""

    def __init__(self, rows: Sequence[_Row], count: int) -> None:
        unit = range(len(rows))
        augmented = [[*map(QQ, rows[i]), *(QQ(int(i == j)) for j in unit)] for i in unit]
        reduced, pivots = echelon(augmented, count + len(rows))
        self._scale = lcm(*(int(c.q) for row in reduced for c in row))
        weights = {j: [int(c * self._scale) for c in row[count:]] for row, j in zip(reduced, pivots, strict=True)}
        self._inverse = [weights.get(j, []) for j in range(count)]
        self._relations = [row for j, row in weights.items() if j >= count]

    def is_solvable(self, right: Sequence[int]) -> bool:
        return not (self._relations and any(_times(self._relations, right)))

    def solve(self, right: Sequence[int]) -> _Row:
        """The rational solution whose free unknowns are zero, rounded down."""
        return tuple([sum(map(mul, row, right)) // self._scale for row in self._inverse])


_system = lru_cache(maxsize=4096)(_ReducedEquations)
