"""Finding an operator in the table."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice, tee

from solver.algebra import Fraction, subfields
from solver.operators import Ore
from solver.solutions.gauge import GTMap, gt_transformation, term_transformation
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.families.invariants import invariants
from solver.table.index import Table
from solver.table.matching.alignment import aligned
from solver.table.matching.placing import is_term_equivalent, placed_candidates, placed_instances
from solver.table.matching.recovery import Candidate, Observed, candidates

_PLACED = 8  # instances of one placing that are probed for needing no gauge map
_PATIENCE = 2  # further placings that are tried after one has given a formula


@dataclass(frozen=True, eq=False)
class Match:
    """A family at parameters from which a transformation leads to the operator."""

    instance: Instance
    transformation: GTMap


class Matcher:
    """The matches of one irreducible operator of order 2 that has no Liouvillian solutions."""

    def __init__(self, table: Table, operator: Ore) -> None:
        self.operator, self.observed = operator, Observed(operator)
        self._lookup = partial(
            table.lookup, self.observed.gquo.valuation, bool(self.observed.gquo.half), self.observed.spread
        )
        self.families = self._lookup()
        self._found: dict[tuple[Family, bool], list[Candidate]] = {}
        self._aligned: dict[Candidate, list[Instance]] = {}
        self._placed: dict[tuple[Family, bool], Iterator[Candidate]] = {}
        self._direct: dict[Instance, Match | None] = {}
        self._searched: dict[Instance, GTMap | None] = {}

    def directions(self) -> Iterator[tuple[Family, bool]]:
        """As `in_order`, the families whose operators are derived. They cost more, and come when the others fail."""
        return ((family, wide) for wide in (False, True) for family in self._lookup("direction"))

    def _candidates(self, family: Family, wide: bool) -> list[Candidate]:
        if (family, wide) not in self._found:
            self._found[family, wide] = list(candidates(family, self.observed, wide))
        return self._found[family, wide]

    def _instances(self, candidate: Candidate) -> list[Instance]:
        if candidate not in self._aligned:
            zeros = invariants(candidate.family).zeros
            spaced = candidate.family.direction or any(c.q > 1 for form in zeros for c in form.slopes)
            placed = islice(placed_instances(candidate, self.observed), _PLACED) if spaced else None
            self._aligned[candidate] = list(placed or aligned(candidate, self.observed))
        return self._aligned[candidate]

    def in_direction(
        self,
        family: Family,
        wide: bool,
        finite_only: bool = False,
        gauged: bool = True,
        settled: Callable[[], object] = bool,
    ) -> Iterator[Match]:
        """A match for each placing that has one; without a gauge map if one of the best aligned instances allows.

        Once the caller is ``settled``, only a few more gauge maps are sought.
        """
        entries, patience = family.finite if finite_only else family.pairs, _PATIENCE
        known = self._placed.get((family, wide)) or placed_candidates(family, self.observed, wide)
        self._placed[family, wide], placings = tee(known)
        may_be_direct = self.observed.may_be_direct(family)
        for candidate in placings if entries and (gauged or may_be_direct) else ():
            if gauged and settled() and (patience := patience - 1) < 0:
                return
            spare = candidate.instance([1] * len(candidate.shifts))
            if not spare.states(entries):
                continue
            usable = [i for i in self._instances(candidate) if i.states(entries)]
            if match := next(filter(None, map(self._probed, usable if may_be_direct else ())), None):
                yield match
                continue
            first = next((i for i in (*usable, spare) if i.operator), None) if gauged else None
            if first and (found := self._searched_from(first)):
                yield Match(first, found)

    def _probed(self, instance: Instance) -> Match | None:
        if instance not in self._direct:
            base = instance.operator if is_term_equivalent(instance, self.observed) else None
            found = base and term_transformation(base, self.operator.over(instance.field))
            self._direct[instance] = Match(instance, found) if found else None
        return self._direct[instance]

    def direct(self, family: Family, wide: bool, finite_only: bool = False) -> Iterator[Match]:
        """The matches that need no gauge map; if ``wide``, those whose parameters need a larger field."""
        entries = family.finite if finite_only else family.pairs
        for candidate in self._candidates(family, wide) if self.observed.may_be_direct(family) else ():
            target = self.operator.over(candidate.field)
            for instance in self._instances(candidate):
                usable = instance.exact and instance.states(entries)
                if usable and instance.operator and (found := term_transformation(instance.operator, target)):
                    yield Match(instance, found)

    def gauged(self, family: Family, wide: bool, finite_only: bool = False) -> Iterator[Match]:
        """A match for each set of parameters modulo 1 that has one, at parameters where a solution is stated."""
        entries = family.finite if finite_only else family.pairs
        for candidate in self._candidates(family, wide) if entries else ():
            spares = (candidate.instance([k] * len(candidate.shifts)) for k in (0, 1, 2))
            usable = (i for i in chain(self._instances(candidate), spares) if i.states(entries) and i.operator)
            if (instance := next(usable, None)) is None:
                continue
            if found := self._searched_from(instance):
                yield Match(instance, found)

    def _searched_from(self, instance: Instance) -> GTMap | None:
        if instance not in self._searched:
            self._searched[instance] = self._search(instance)
        return self._searched[instance]

    def in_order(self) -> Iterator[tuple[Family, bool]]:
        """The families at parameters that need no larger field, and then at those that do."""
        return ((family, wide) for wide in (False, True) for family in self.families)

    def _search(self, instance: Instance) -> GTMap | None:
        """The search stays in the operator's field if a term transform of the base equation lies there."""
        field, base, source = instance.field, self.operator.field, instance.operator
        assert source is not None
        if field != base and source[1]:
            scale = Fraction.constant(field, 1 / (source[1] / source[2]).leading_coefficient())
            narrowed = [subfields.narrow_fraction(c, base) for c in source.twisted(scale).monic().coefficients]
            if all(c is not None for c in narrowed):
                found = gt_transformation(
                    Ore(base, [c for c in narrowed if c is not None]), self.operator, extend=False
                )
                return (
                    None
                    if found is None
                    else GTMap(
                        source, self.operator.over(field), found.ratio.over(field) * scale, found.gauge.over(field)
                    )
                )
        return gt_transformation(source, self.operator.over(field), extend=False)

    @cached_property
    def has_direct_pair(self) -> bool:
        """Whether a match at which a pair is stated needs no gauge map."""
        return any(any(self.direct(family, wide)) for family, wide in self.in_order())

    def with_pairs(self, settled: Callable[[], object] = bool) -> Iterator[list[Match]]:
        """Matches at which a pair is stated, in batches: those with no gauge map, then each family's others.

        The directions come last, unless the matter is ``settled`` by then.
        """
        for wide in (False, True):
            yield [m for family in self.families for m in self.direct(family, wide)]
        yield from (list(self.gauged(family, wide)) for family, wide in self.in_order())
        yield from (list(islice(self.in_direction(*entry), 1)) for entry in self.directions() if not settled())


def neighbours(match: Match) -> Iterator[Match]:
    """The same match with the base equation a step to either side; the gauge maps differ in size."""
    found, field = match.transformation, match.transformation.field
    if found.gauge.order == 0:
        return
    low, middle, high = found.twisted.coefficients
    for k, back in ((-1, Ore.power(field, 1)), (1, Ore(field, [-middle / low, -high / low]))):
        gauge = (found.gauge * back) % found.twisted.shifted(k)
        yield Match(
            match.instance.shifted(k),
            GTMap(found.source.shifted(k), found.target, found.ratio.shift(k), gauge),
        )
