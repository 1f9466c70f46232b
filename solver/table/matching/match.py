"""The base equations that are GT equivalent to an operator (step 5 of Cha's Algorithm 5.3.1).

The index gives the families that can have the operator's Val and Gquo, `candidates` their parameters modulo Z, and
`aligned` the integer parts. A term transformation from such an instance is quick to find and gives a short formula.
A gauge map costs a linear system, but if one instance of a candidate has one then all have, so one is tried.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import chain, islice, tee
from typing import Any, TypeVar

from solver.algebra import Field, Fraction, Rational, subfields
from solver.budgets import table as budgets
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import having
from solver.lazy import cached_property
from solver.operators import Ore
from solver.records import record
from solver.solutions.gauge import GTMap, gt_transformation, term_transformation
from solver.table.families.family import Family, Finite, Pair
from solver.table.families.instance import Instance
from solver.table.families.invariants import invariants
from solver.table.index import FamilyTable
from solver.table.matching.alignment import aligned
from solver.table.matching.candidates import FamilyCandidate, candidates
from solver.table.matching.local_data import LocalData

_SAMPLE = Rational(5, 97)  # a value of x that is unlikely to be singular

StatedSolutions = Sequence[Pair | Finite]
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@record(frozen=True, eq=False)
class Match:
    """A family at parameters from which a transformation leads to the operator."""

    instance: Instance
    transformation: GTMap
    realigned: Callable[[], Iterable[Match]] = (
        tuple  # the same at other integer parts, with a gauge map that may be smaller
    )


class FamilyComparison:
    """An operator against one family, at parameters in the field of Val or, if ``extended``, in an extension.

    A match is of use only where a solution is known, so the methods take the family's pairs or its finite solutions,
    and give only instances at which one of those applies.
    """

    _PARTS: tuple[int, ...] = (0, 1, 2)  # for all the shifts alike, where no aligned instance has a solution

    def __init__(self, data: LocalData, family: Family, extended: bool) -> None:
        self.data, self.family, self.extended = data, family, extended
        (self._found,) = tee(candidates(family, data, extended), 1)  # a copy replays those found so far
        self._known: dict[tuple[object, object], Any] = {}

    def _once(self, step: Callable[[_Item, LocalData], _Result], item: _Item) -> _Result:
        """The searches for different solutions pass through the same candidates and instances."""
        if (step, item) not in self._known:
            self._known[step, item] = step(item, self.data)
        result: _Result = self._known[step, item]
        return result

    def term_matches(self, solutions: StatedSolutions) -> Iterator[Match]:
        """The matches that need no gauge map."""
        if solutions and self.data.allows_term_equivalence(invariants(self.family).degree):
            for candidate in copy(self._found):
                yield from self._by_term(candidate, solutions)

    def gt_matches(self, solutions: StatedSolutions) -> Iterator[Match | None]:
        """For each candidate in turn, a match, or None if it has none."""
        return (self._by_gauge(candidate, solutions) for candidate in (copy(self._found) if solutions else ()))

    def _by_term(self, candidate: FamilyCandidate, solutions: StatedSolutions) -> Iterator[Match]:
        likely = (i for i in self._once(aligned, candidate) if i.exact and self._once(_agrees_at_sample, i))
        return filter(None, (self._once(_term_match, i) for i in likely if i.states(solutions)))

    def _by_gauge(self, candidate: FamilyCandidate, solutions: StatedSolutions) -> Match | None:
        plain = (candidate.instance([k] * len(candidate.shifts)) for k in self._PARTS)
        usable = (i for i in chain(self._once(aligned, candidate), plain) if i.states(solutions) and i.operator)
        match = next((self._once(_gt_match, instance) for instance in usable), None)
        return match and replace(match, realigned=partial(self._realigned, candidate, solutions, match))

    def _realigned(self, candidate: FamilyCandidate, solutions: StatedSolutions, known: Match) -> Iterator[Match]:
        instances = aligned(candidate, self.data, gauged=True) if known.transformation.gauge.order else ()
        for instance in islice((i for i in instances if i.states(solutions)), budgets.REALIGNED):
            is_new = (instance.values, instance.offset) != (known.instance.values, known.instance.offset)
            if is_new and instance.operator and (match := _gt_match(instance, self.data)):
                yield match


class DirectionComparison(FamilyComparison):
    """A direction has many candidates and a costly operator, so a candidate gives one match at most."""

    _PARTS = (1,)

    def _by_term(self, candidate: FamilyCandidate, solutions: StatedSolutions) -> Iterator[Match]:
        return islice(super()._by_term(candidate, solutions), 1) if _has_solution(candidate, solutions) else iter(())

    def _by_gauge(self, candidate: FamilyCandidate, solutions: StatedSolutions) -> Match | None:
        if not _has_solution(candidate, solutions):
            return None
        possible = self.data.allows_term_equivalence(invariants(self.family).degree)
        match = next(self._by_term(candidate, solutions), None) if possible else None
        return match or super()._by_gauge(candidate, solutions)


def _has_solution(candidate: FamilyCandidate, solutions: StatedSolutions) -> bool:
    """Whether a solution of a direction can apply. It is tested at positive shifts, where its series has no poles."""
    return candidate.instance([1] * len(candidate.shifts)).states(solutions)


def _agrees_at_sample(instance: Instance, data: LocalData) -> bool:
    """Whether the term invariants are equal at one x, which costs far less than the instance's operator."""
    here, following = instance.recurrence_at(_SAMPLE), instance.recurrence_at(_SAMPLE + 1)
    if not (here and following):
        return False
    above, below = data.term_invariant.num(_SAMPLE), data.term_invariant.den(_SAMPLE)
    return bool(following[0] * here[2] * below == above * here[1] * following[1])


def _term_match(instance: Instance, data: LocalData) -> Match | None:
    field, base, operator = instance.field, instance.operator, data.operator
    if base is None:
        return None
    if field != operator.field and (inside := _narrowed(base, operator.field)):  # as with conjugate parameters
        found = term_transformation(inside, operator)
        found = found and GTMap(base, operator.over(field), found.ratio.over(field), found.gauge.over(field))
    else:
        found = term_transformation(base, operator.over(field))
    return Match(instance, found) if found else None


def _narrowed(operator: Ore, field: Field) -> Ore | None:
    inside = [c for given in operator.coefficients if (c := subfields.narrow_fraction(given, field)) is not None]
    return Ore(field, inside) if len(inside) == len(operator.coefficients) else None


def _gt_match(instance: Instance, data: LocalData) -> Match | None:
    """The gauge map is sought in the operator's own field, if a twist of the base equation by a constant lies there."""
    field, base, operator = instance.field, instance.operator, data.operator
    assert base is not None
    target = operator.over(field)
    if field != operator.field and base[1]:
        scale = Fraction.constant(field, 1 / (base[1] / base[2]).leading_coefficient())
        if inside := _narrowed(base.twisted(scale).monic(), operator.field):
            if (found := gt_transformation(inside, operator, extend=False)) is None:
                return None
            return Match(instance, GTMap(base, target, found.ratio.over(field) * scale, found.gauge.over(field)))
    found = gt_transformation(base, target, extend=False)
    return Match(instance, found) if found else None


class Matcher:
    """The comparisons for one irreducible operator of order 2 that has no Liouvillian solutions.

    They are in order of preference: by the rank of the family, and all those that need no extension first.
    """

    def __init__(self, table: FamilyTable, operator: Ore) -> None:
        self.operator, self.data = operator, LocalData(operator)
        self._lookup = partial(table.lookup, self.data.gquo.valuation, bool(self.data.gquo.half), self.data.spread)
        self.families = self._lookup()  # all but the directions, which cost more and are tried when these fail
        self.comparisons = [
            FamilyComparison(self.data, f, extended) for extended in (False, True) for f in self.families
        ]

    @cached_property
    def directions(self) -> list[FamilyComparison]:
        families = self._lookup("direction")
        return [DirectionComparison(self.data, family, extended) for extended in (False, True) for family in families]

    def family_of(self, function: Expr) -> str | None:
        """That of the first entry with these invariants; rather, of the first whose solutions call such a function."""
        entries = [*self.families, *self._lookup("direction")]
        stated = ((f, pair.solutions[i]) for i in (0, 1) for f in entries for pair in f.pairs)
        calling = (f for f, y in stated if _kinds(y) & _kinds(function))
        return next((f.family for f in chain(calling, entries)), None)

    def pair_matches(self) -> Iterator[list[Match]]:
        """Matches at which a pair is known, in groups of equal preference. A direction is the last resort."""
        by_term = (
            [m for c in self.comparisons if c.extended == extended for m in c.term_matches(c.family.pairs)]
            for extended in (False, True)
        )
        by_gauge = (list(filter(None, c.gt_matches(c.family.pairs))) for c in self.comparisons)
        groups = filter(None, chain(by_term, by_gauge))
        if first := next(groups, None):
            return chain([first], groups)
        return islice(([match] for c in self.directions for match in c.gt_matches(c.family.pairs) if match), 1)


def _kinds(e: Expr) -> set[tuple[object, ...]]:
    """The special functions in it; a series with its numbers of parameters."""
    calls = (node for node in ex.walk(e) if node.head in having("special", "polynomial"))
    return {(f.head, *(len(a.args) for a in f.args if a.head == "Tuple")) for f in calls}


def neighbours(match: Match) -> Iterator[Match]:
    return (Match(match.instance.shifted(k), near) for k, near in match.transformation.neighbours())
