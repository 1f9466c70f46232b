"""Finding an operator in the table, and the best formula that the table offers for a sequence."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, tee

from solver.algebra import Fraction, towers
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.sequence import Values
from solver.formulas.term import Term
from solver.formulas.text import length
from solver.formulas.vocabulary import MPMATH_ONLY
from solver.formulas.writer import Writer
from solver.operators import Ore
from solver.solutions.gauge import Transformation, gt_transformation, term_transformation
from solver.table.alignment import aligned
from solver.table.express import Expression, finite_expressions, pair_basis, pair_expression, pair_images
from solver.table.family import Family
from solver.table.index import Table
from solver.table.instance import Instance
from solver.table.invariants import invariants
from solver.table.placing import placed_candidates, placed_instances, term_equivalents
from solver.table.recovery import Candidate, Observed, candidates

_LATE, _RADICAL, _IMAGINARY, _FOREIGN = 25, 15, 80, 60  # what these cost a formula, in characters
_PREFERRED = 8  # and what it costs a basis to come from the next family
_PLACED = 8  # instances of one placing that are probed for needing no gauge map
_PATIENCE = 2  # further placings that are tried after one has matched with a gauge map
_CONJUGATES = 4  # pairs at irrational parameters that are compared; the others mostly mirror them
_RIVALS = 3  # matches with a gauge map that are compared


@dataclass(frozen=True, eq=False)
class Match:
    """A family at parameters from which a transformation leads to the operator."""

    instance: Instance
    transformation: Transformation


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
        self._searched: dict[Instance, Transformation | None] = {}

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

    def in_direction(self, family: Family, wide: bool, finite_only: bool = False) -> Iterator[Match]:
        """A match for each placing that has one; without a gauge map if one of the best aligned instances allows."""
        entries = family.finite if finite_only else family.pairs
        known = self._placed.get((family, wide)) or placed_candidates(family, self.observed, wide)
        self._placed[family, wide], placings = tee(known)
        patience = None
        for candidate in placings if entries else ():
            if patience is not None and (patience := patience - 1) < 0:
                return
            spare = candidate.instance([1] * len(candidate.shifts))
            if not spare.states(entries):
                continue
            usable = [i for i in self._instances(candidate) if i.states(entries)]
            target = self.operator.over(candidate.field)
            for instance in term_equivalents(usable if self.observed.may_be_direct(family) else (), self.observed):
                if instance.operator and (found := term_transformation(instance.operator, target)):
                    yield Match(instance, found)
                    break
            else:
                first = next((i for i in (*usable, spare) if i.operator), None)
                if first is not None and (found := self._searched_from(first)) is not None:
                    patience = _PATIENCE if patience is None else patience
                    yield Match(first, found)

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

    def _searched_from(self, instance: Instance) -> Transformation | None:
        if instance not in self._searched:
            self._searched[instance] = self._search(instance)
        return self._searched[instance]

    def in_order(self) -> Iterator[tuple[Family, bool]]:
        """The families at parameters that need no larger field, and then at those that do."""
        return ((family, wide) for wide in (False, True) for family in self.families)

    def _search(self, instance: Instance) -> Transformation | None:
        """The search stays in the operator's field if a term transform of the base equation lies there."""
        field, base, source = instance.field, self.operator.field, instance.operator
        assert source is not None
        if field != base and source[1]:
            scale = Fraction.constant(field, 1 / (source[1] / source[2]).leading_coefficient())
            narrowed = [towers.narrow_fraction(c, base) for c in source.twisted(scale).monic().coefficients]
            if all(c is not None for c in narrowed):
                found = gt_transformation(
                    Ore(base, [c for c in narrowed if c is not None]), self.operator, extend=False
                )
                return (
                    None
                    if found is None
                    else Transformation(
                        source, self.operator.over(field), found.ratio.over(field) * scale, found.gauge.over(field)
                    )
                )
        return gt_transformation(source, self.operator.over(field), extend=False)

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
            Transformation(found.source.shifted(k), found.target, found.ratio.shift(k), gauge),
        )


def blemishes(formula: Expr) -> int:
    """What radicals, I, and functions that SymPy lacks cost a formula."""
    nodes = list(ex.walk(formula))
    radical = any(
        node.head == "CRootOf" or (node.head == "Pow" and node.args[1].head == "Number" and node.args[1].args[1] > 1)
        for node in nodes
    )
    return (
        _RADICAL * radical
        + _IMAGINARY * (ex.IMAGINARY in nodes)
        + _FOREIGN * len({node for node in nodes if node.head in MPMATH_ONLY and "n" in ex.free_names(node)})
    )


class _Contest:
    """Keeps the expression whose formula costs least."""

    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.best: Expression | None = None
        self.cost, self.clean, self.real = 0, False, False

    def enter(self, expressions: Sequence[Expression]) -> bool:
        """Returns whether the best so far has no blemish."""
        first = self.writer.first
        for expression in expressions:
            formula = expression.write(self.writer, Term.constant(expression.instance.field))
            penalty = blemishes(formula) + _LATE * (expression.defined_from(first) - first)
            if self.best is None or length(formula) + penalty < self.cost:
                self.best, self.cost, self.clean = expression, length(formula) + penalty, not penalty
                self.real = ex.IMAGINARY not in ex.walk(formula)
        return self.clean


def best_pair(matcher: Matcher, start: int, writer: Writer) -> Match | None:
    """The match whose pair gives the shortest basis of solutions; None if nothing matches."""

    def cost(match: Match) -> int:
        images = pair_images(
            match.instance, match.transformation, pair_basis(match.instance, match.transformation, start)
        )
        formula = ex.call("Tuple", *(image.write(writer, Term.constant(match.instance.field)) for image in images))
        later = _PREFERRED * sum(family.rank < match.instance.family.rank for family in matcher.families)
        return length(formula) + blemishes(formula) + _LATE * (images[0].start - start) + later

    matches = next((batch for batch in matcher.with_pairs() if batch), [])
    return min((near for match in matches for near in (match, *neighbours(match))), key=cost, default=None)


def best_expression(matcher: Matcher, values: Values, start: int, writer: Writer) -> Expression | None:
    """The sequence by one finite solution if it can be, and by a pair otherwise; None if nothing matches."""
    contest = _Contest(writer)

    def finite(match: Match) -> list[Expression]:
        return list(finite_expressions(match.instance, match.transformation, values, start))

    def by_pair(match: Match) -> list[Expression]:
        instance, found = match.instance, match.transformation
        basis = pair_basis(instance, found, start)
        return [pair_expression(instance, found, basis, found.pulled_back(values), writer)]

    def enter(match: Match) -> bool:
        """Returns whether to look no further."""
        if expressions := finite(match):
            contest.enter([*expressions, *(e for near in neighbours(match) for e in finite(near))])
            rivals.append(match)
        return contest.clean or (contest.real and sum(m.transformation.gauge.order for m in rivals) >= _RIVALS)

    rivals: list[Match] = []
    for method in (matcher.direct, matcher.gauged):
        for family, wide in matcher.in_order() if contest.best is None else ():
            if (wide and contest.real) or (family.finite and any(map(enter, method(family, wide, finite_only=True)))):
                break
    plain = contest.best is not None or any(islice(matcher.with_pairs(), 2))  # those batches need no gauge map
    for family, wide in () if plain else matcher.directions():
        if any(map(enter, islice(matcher.in_direction(family, wide, finite_only=True), _RIVALS))) or contest.best:
            break
    for matches in matcher.with_pairs(lambda: contest.best) if contest.best is None else ():
        for match in (
            matches[:_CONJUGATES] if matches and matches[0].instance.field != matcher.operator.field else matches
        ):
            contest.enter(by_pair(match))
        if (best := contest.best) is not None and contest.real:
            for near in neighbours(Match(best.instance, best.transformation)):
                contest.enter(by_pair(near))
            break
    return contest.best
