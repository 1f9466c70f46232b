"""Recovering the shifts of a direction, whose singular points are too many to try every grouping.

The points of one gamma factor move together. Each factor either has a point in an observed class, or
is tied to another factor against which its points cancel. Placings with few ties come first, and the
search is cut off, so it may miss a match in which very many points cancel.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from math import lcm
from operator import mul

from solver.algebra import QQ, Element, Field, Rational
from solver.algebra.linear import echelon
from solver.table.congruences import solve_congruences
from solver.table.family import Family
from solver.table.instance import Instance
from solver.table.invariants import Form, Invariants, invariants
from solver.table.recovery import Candidate, Observed, arguments

_MOST_SYSTEMS = 1_500
_MOST_CANDIDATES = 24
_MOST_PLACINGS = 1_000
_STEPS = 4  # whole steps of one gamma factor that are tried
_WHOLE = 60
_PROBE = Rational(5, 97)

Equation = tuple[list[Rational], Element]


def placed_candidates(family: Family, observed: Observed) -> Iterator[Candidate]:
    """Parameters modulo 1 that fit the observed invariants, with an argument that needs no further extension."""
    stated, seen = invariants(family), set()
    for field, constant, half_square, power in observed.views(stated.symmetric):
        values = [z for _, z in arguments(family, stated, field, constant, half_square, extend=False)]
        for shifts in (
            islice(_shifts(stated, field, observed, power, len(family.shifts)), _MOST_CANDIDATES) if values else ()
        ):
            for z in values:
                if (key := (str(shifts), str(z), str(power))) not in seen:
                    seen.add(key)
                    yield Candidate(family, field, shifts, z, power)


def _factors(stated: Invariants) -> list[tuple[Form, int]]:
    """One point of each gamma factor, with the number of its points."""
    counts = Counter(str(form.slopes) for form, _ in stated.points)
    first = {str(form.slopes): form for form, _ in stated.points}
    return sorted(((form, counts[key]) for key, form in first.items()), key=lambda factor: -factor[1])


def _rank(equations: Sequence[Equation], count: int) -> int:
    return count - len(QQ.nullspace([row for row, _ in equations], count))


def _systems(
    factors: Sequence[tuple[Form, int]], points: Sequence[Element], known: list[Equation], start: int, ties: int
) -> Iterator[list[Equation]]:
    """The systems that add exactly this many ties."""
    count = len(factors[0][0].slopes) if factors else 0
    rank = _rank(known, count)
    if start == len(factors) or rank == count:
        yield from [] if ties else [known]
        return
    form, size = factors[start]
    row = [c * size for c in form.slopes]
    if _rank([*known, (row, 0)], count) == rank:
        yield from _systems(factors, points, known, start + 1, ties)
        return
    for point in points:
        yield from _systems(factors, points, [*known, (row, (point - form.constant) * size)], start + 1, ties)
    for other, other_size in factors if ties else ():
        scale = lcm(size, other_size)
        tie = (
            [(a - b) * scale for a, b in zip(form.slopes, other.slopes, strict=True)],
            (other.constant - form.constant) * scale,
        )
        if other is not form:
            yield from _systems(factors, points, [*known, tie], start + 1, ties - 1)


def _shifts(
    stated: Invariants, field: Field, observed: Observed, power: Element, count: int
) -> Iterator[list[Element]]:
    def key(point: Element) -> str:
        return str(field(point - field.rational_part(point).floor()))

    wanted, factors, seen = {key(point): spread for point, spread, _ in observed.points[1]}, _factors(stated), set()
    known = [] if stated.power is None else [(list(stated.power.slopes), power - stated.power.constant)]
    points, most = [point for point, _, _ in observed.points[1]], min(count, stated.spread - observed.spread)
    systems = (system for ties in range(most + 1) for system in _systems(factors, points, known, 0, ties))
    for system in islice(systems, _MOST_SYSTEMS):
        for shifts in solve_congruences(field, system, count):
            if str(shifts) in seen:
                continue
            seen.add(str(shifts))
            weights = Counter(key(form(shifts)) for form, _ in stated.points)
            weights.subtract(wanted)
            if all(excess >= 0 and excess % 2 == 0 for excess in weights.values()):
                yield shifts


def _landings(candidate: Candidate, observed: Observed) -> list[tuple[list[Rational], Counter[int]]]:
    """For each gamma factor: its argument's whole step as a form, and the share of its points that each step aligns."""
    field, stated = candidate.field, invariants(candidate.family)
    marks = observed.marks(field)
    landings: dict[str, tuple[list[Rational], Counter[int]]] = {}
    for form in stated.zeros:
        size, place = lcm(*(int(c.q) for c in form.slopes)), form(candidate.shifts)
        hits = landings.setdefault(str(form.slopes), ([c * size for c in form.slopes], Counter()))[1]
        for mark, weight in marks:
            if (step := field.integer((mark - place) * size)) is not None:
                hits[step] += weight * _WHOLE // size
    return sorted(landings.values(), key=lambda landing: -max(landing[1].values(), default=0))


def placed_instances(candidate: Candidate, observed: Observed) -> Iterator[Instance]:
    """Whole steps of the shifts, those first that put the most singular points exactly on the operator's.

    Where points cancel, the operator does not show where they were, and they are sought near by.
    """
    count, stated = len(candidate.shifts), invariants(candidate.family)
    landings = _landings(candidate, observed)
    if stated.power is not None:
        gap = candidate.field.integer(candidate.power - stated.power(candidate.shifts))
        landings[:0] = [] if gap is None else [(list(stated.power.slopes), Counter({gap: 9 * _WHOLE}))]
    rows = [row for row, _ in landings]
    _, chosen = echelon(list(zip(*rows, strict=True)), len(rows))
    reduced, pivots = echelon([[*rows[i], *(QQ(int(i == j)) for j in chosen)] for i in chosen], count)
    scale = lcm(*(int(c.q) for row in (*reduced, *rows) for c in row))
    inverse, whole = ([[int((c * scale).p) for c in row] for row in side] for side in (reduced, rows))
    near = [[step for step, _ in landings[i][1].most_common(_STEPS)] or [0, 1, -1, 2, -2] for i in chosen]
    scores: dict[tuple[int, ...], int] = {}
    for values in islice(product(*near), _MOST_PLACINGS):
        steps = [0] * count
        for row, pivot in zip(inverse, pivots, strict=True):
            steps[pivot] = sum(map(mul, row[count:], values)) // scale
        reached = (sum(map(mul, row, steps)) // scale for row in whole)
        scores[tuple(steps)] = sum(hits[step] for step, (_, hits) in zip(reached, landings, strict=True))
    return map(candidate.instance, sorted(scores, key=lambda steps: (-scores[steps], sum(map(abs, steps)))))


def term_equivalents(instances: Iterable[Instance], observed: Observed) -> Iterator[Instance]:
    """The instances whose `term_invariant` is the operator's at one point; that is far cheaper than their operators."""
    wanted = observed.invariant(_PROBE)
    for instance in instances:
        direction = instance.family.direction
        assert direction is not None
        here, following = (
            direction.contiguity(instance.field(_PROBE + k), instance.scope).recurrence() for k in (0, 1)
        )
        if here and following and following[0] == wanted * here[1] * following[1]:
            yield instance
