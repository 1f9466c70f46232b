"""Recovering the shifts of a direction, whose singular points are too many to try every grouping.

The points of one gamma factor move together. Each factor either has a point in an observed class, or
is tied to another factor against which its points cancel. Placings with few ties come first, and the
search is cut off, so it may miss a match in which very many points cancel.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import lcm
from operator import mul

from solver.algebra import QQ, Element, Field, Rational
from solver.algebra.linear import echelon
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.families.invariants import invariants
from solver.table.matching.congruences import Congruences, modulo_one
from solver.table.matching.recovery import Candidate, Observed, arguments

_MOST_PLANS, _MOST_SYSTEMS = 60, 400
_MOST_CANDIDATES = 24
_CROWDED = 6  # with a greater total spread there are far more placings, and those three limits are ten times higher
_MOST_PLACINGS = 1_000
_STEPS = 4  # whole steps of one gamma factor that are tried
_WHOLE = 60
_PROBE = Rational(5, 97)


def placed_candidates(family: Family, observed: Observed, wide: bool) -> Iterator[Candidate]:
    """Parameters modulo 1 that fit the observed invariants, with an argument that needs no further extension.

    They are those in the field of the singular points, or, if ``wide``, those in that of Gquo.
    """
    stated, seen = invariants(family), set()
    assert family.direction is not None
    for field, constant, half_square, power in observed.views(stated.symmetric):
        if (field != observed.points[0]) != wide:
            continue
        values = [z for _, z in arguments(family, stated, field, constant, half_square, extend=False)]
        placer = _Placer(family, field, observed, power)
        for shifts in islice(placer.shifts(), _MOST_CANDIDATES * placer.effort) if values else ():
            for z in values:
                if (key := (family.direction.unordered(shifts), str(z), str(power))) not in seen:
                    seen.add(key)
                    yield Candidate(family, field, shifts, z, power)


@dataclass(frozen=True)
class _Equation:
    """side . shifts = value, where a factor is tied to another; plus size times a point, where it is placed."""

    side: list[Rational]
    value: Rational
    size: int = 0


class _Plans:
    """The systems of one family without their observed points. They are worked out as far as they are needed."""

    def __init__(self, family: Family) -> None:
        stated, self.count = invariants(family), len(family.shifts)
        sizes = Counter(str(form.slopes) for form, _ in stated.points)
        first = {str(form.slopes): form for form, _ in stated.points}
        self.factors = sorted(((form, sizes[key]) for key, form in first.items()), key=lambda factor: -factor[1])
        self.known = [] if stated.power is None else [_Equation(list(stated.power.slopes), -stated.power.constant)]
        self._by_ties: dict[tuple[int, int], list[tuple[list[_Equation], Congruences]]] = {}

    def with_ties(self, ties: int, most: int) -> list[tuple[list[_Equation], Congruences]]:
        if (ties, most) not in self._by_ties:
            plans = islice(self._extended(self.known, 0, ties), most)
            self._by_ties[ties, most] = [(plan, Congruences([e.side for e in plan], self.count)) for plan in plans]
        return self._by_ties[ties, most]

    def _rank(self, equations: Sequence[_Equation]) -> int:
        return self.count - len(QQ.nullspace([e.side for e in equations], self.count))

    def _extended(self, known: list[_Equation], start: int, ties: int) -> Iterator[list[_Equation]]:
        rank = self._rank(known)
        if start == len(self.factors) or rank == self.count:
            yield from [] if ties else [known]
            return
        form, size = self.factors[start]
        placed = _Equation([c * size for c in form.slopes], -form.constant * size, size)
        if self._rank([*known, placed]) == rank:
            yield from self._extended(known, start + 1, ties)
            return
        yield from self._extended([*known, placed], start + 1, ties)
        for other, other_size in self.factors if ties else ():
            scale = lcm(size, other_size)
            side = [(a - b) * scale for a, b in zip(form.slopes, other.slopes, strict=True)]
            if other is not form:
                tie = _Equation(side, (other.constant - form.constant) * scale)
                yield from self._extended([*known, tie], start + 1, ties - 1)


class _Placer:
    def __init__(self, family: Family, field: Field, observed: Observed, power: Element) -> None:
        if "plans" not in family.memo:
            family.memo["plans"] = _Plans(family)
        self.plans: _Plans = family.memo["plans"]
        self.field, self.power, self.effort = field, power, 10 if observed.spread > _CROWDED else 1
        self.points = [modulo_one(field, field(point)) for point, _, _ in observed.points[1]]
        self.spreads = [spread for _, spread, _ in observed.points[1]]
        self.spare = invariants(family).spread - observed.spread  # so many points must cancel
        self._places: dict[tuple[int, ...], list[tuple[Element, ...]]] = {}

    def _excess(self, factors: Iterable[tuple[Element, int]]) -> int:
        """How many points cancel at least, given one point of each of some factors; it stops above what may."""
        classes, room, total = list(self.points), list(self.spreads), 0
        for point, size in factors:
            for j in range(size):
                place = modulo_one(self.field, point + Rational(j, size) if j else point)
                if place not in classes:
                    classes.append(place)
                    room.append(0)
                i = classes.index(place)
                if not room[i]:
                    room[i], total = 2, total + 2
                room[i] -= 1
            if total > self.spare:
                break
        return total

    def _placings(self, sizes: tuple[int, ...]) -> list[tuple[Element, ...]]:
        """The observed points at which factors of these sizes can lie."""
        if not sizes:
            return [()]
        if sizes not in self._places:
            distinct = {str(modulo_one(self.field, point * sizes[-1])): point for point in self.points}
            longer = ((*known, point) for known in self._placings(sizes[:-1]) for point in distinct.values())
            self._places[sizes] = [p for p in longer if self._excess(zip(p, sizes, strict=True)) <= self.spare]
        return self._places[sizes]

    def _systems(self) -> Iterator[tuple[Congruences, list[Element]]]:
        for ties in range(min(self.plans.count, self.spare) + 1):
            for plan, system in self.plans.with_ties(ties, _MOST_PLANS * self.effort):
                for placing in self._placings(tuple(e.size for e in plan if e.size)):
                    points = iter(placing)
                    values = [e.value + next(points) * e.size if e.size else e.value for e in plan]
                    yield system, [values[0] + self.power, *values[1:]] if self.plans.known else values

    def shifts(self) -> Iterator[list[Element]]:
        seen: list[list[Element]] = []
        for system, values in islice(self._systems(), _MOST_SYSTEMS * self.effort):
            for shifts in system.solve(self.field, values):
                if shifts not in seen:
                    seen.append(shifts)
                    if self._excess((form(shifts), size) for form, size in self.plans.factors) <= self.spare:
                        yield shifts


def _landings(candidate: Candidate, observed: Observed) -> list[tuple[list[Rational], Counter[int]]]:
    """For each gamma factor: its argument's whole step as a form, and the share of its points that each step aligns."""
    field, stated = candidate.field, invariants(candidate.family)
    marks = observed.marks(field)
    landings: dict[str, tuple[list[Rational], Counter[int]]] = {}
    for form in stated.zeros:
        size, place = lcm(*(int(c.q) for c in form.slopes)), form(candidate.shifts)
        hits = landings.setdefault(str(form.slopes), ([*(c * size for c in form.slopes), QQ(-size)], Counter()))[1]
        for mark, weight in marks:
            if (step := field.integer((mark - place) * size)) is not None:
                hits[step] += weight * _WHOLE // size
    return sorted(landings.values(), key=lambda landing: -max(landing[1].values(), default=0))


def placed_instances(candidate: Candidate, observed: Observed) -> Iterator[Instance]:
    """Whole steps of the shifts and of x, those first that put the most singular points exactly on the operator's.

    Where points cancel, the operator does not show where they were, and they are sought near by.
    """
    count, stated = len(candidate.shifts) + 1, invariants(candidate.family)
    landings = _landings(candidate, observed)
    if stated.power is not None:
        gap = candidate.field.integer(candidate.power - stated.power(candidate.shifts))
        landings[:0] = (
            [] if gap is None else [([*stated.power.slopes, QQ(-stated.valuation)], Counter({gap: 9 * _WHOLE}))]
        )
    rows = [row for row, _ in landings]
    _, chosen = echelon(list(zip(*rows, strict=True)), len(rows))
    reduced, pivots = echelon([[*rows[i], *(QQ(int(i == j)) for j in chosen)] for i in chosen], count)
    scale = lcm(*(int(c.q) for row in (*reduced, *rows) for c in row))
    inverse, whole = ([[int((c * scale).p) for c in row] for row in side] for side in (reduced, rows))
    near = [[step for step, _ in landings[i][1].most_common(_STEPS)] or [0, 1, -1, 2, -2] for i in chosen]
    scores: dict[tuple[int, ...], int] = {}
    weights = {pivot: row[count:] for row, pivot in zip(inverse, pivots, strict=True)}
    unknowns = [weights.get(i, []) for i in range(count)]
    judges = [(row, hits.get) for row, (_, hits) in zip(whole, landings, strict=True)]
    for values in islice(product(*near), _MOST_PLACINGS):
        steps = tuple([sum(map(mul, row, values)) // scale for row in unknowns])
        scores[steps] = sum([hits(sum(map(mul, row, steps)) // scale, 0) for row, hits in judges])
    ordered = sorted(scores, key=lambda steps: (-scores[steps], sum(map(abs, steps))))
    return (candidate.instance(steps[:-1], steps[-1], exact=True) for steps in ordered)


def is_term_equivalent(instance: Instance, observed: Observed) -> bool:
    """Whether the instance's `term_invariant` is the operator's at one point; that is far cheaper than its operator."""
    direction, field = instance.family.direction, instance.field
    assert direction is not None
    here, following = (direction.contiguity(field(_PROBE + k), instance.scope).recurrence_in(field) for k in (0, 1))
    return bool(here and following and following[0] == observed.invariant(_PROBE) * here[1] * following[1])
