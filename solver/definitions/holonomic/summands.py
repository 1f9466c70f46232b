"""Sums over one range on which the summand is a single element of the ring, and their shifts.

Summands with the same monomials and parallel ends form a `SumModule`. Each sum is a combination of a few of them, its
atoms, and of terms at the ends. The shift of an atom in an outer variable is such a sum again.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

from solver import limits
from solver.algebra.affine import AffineForm
from solver.budgets import stops
from solver.definitions.holonomic.cone import Kind, NotHolonomicError, SideConditions
from solver.definitions.holonomic.constants import largest, narrowed
from solver.definitions.holonomic.frame import Frame
from solver.definitions.holonomic.ranges import End, InnerBoundError, boundary, leaves_room, reach, side_of
from solver.definitions.holonomic.ring import Combination, RingAtom, SequenceRing, levels_of
from solver.definitions.holonomic.telescoping import Telescoped, multiple_of, relations
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.records import record

_MOMENT = "#k"


@record(frozen=True, eq=False)
class RangeSummand:
    """The formula has the element's value wherever the conditions hold. It is summed between the ends."""

    formula: Expr
    frame: Frame
    level: int
    element: Combination
    conditions: SideConditions
    lower: End
    upper: End | None

    def shifted(self, level: int) -> RangeSummand:
        cone = self.frame.ring.cone
        step = cone.variable(level, 1, 1)
        with cone.collecting() as conditions:
            element = self.element.shifted(level)
        conditions |= self.conditions | {(form.substituted(level, step), kind) for form, kind in self.conditions}
        lower, upper = (e and End(e.form.substituted(level, step), e.natural) for e in (self.lower, self.upper))
        return RangeSummand(
            self.formula, self.frame.at(level, step), self.level, element, conditions, cast(End, lower), upper
        )

    def moment(self, power: int) -> RangeSummand:
        ring = self.frame.ring
        k = ring.cone.variable(self.level)
        name = ex.symbol(f"{_MOMENT}{len(self.frame.forms)}")
        formula, element = (
            ex.mul(ex.power(name, power), self.formula),
            self.element.times(ring.functions.linear(k) ** power),
        )
        return replace(self, formula=formula, frame=self.frame.binding(name.args[0], k), element=element)

    @property
    def outer_levels(self) -> frozenset[int]:
        ends = (end.form for end in (self.lower, self.upper) if end)
        return (self.frame.levels(self.formula) | levels_of(*ends)) - {self.level}


def one_by_one(formula: Expr, frame: Frame, level: int, lower: AffineForm[int], upper: AffineForm[int]) -> Combination:
    """The sum between parallel bounds, from the formula itself."""
    total = frame.ring.zero
    if lower.constant + upper.constant >= 0:
        first, last = boundary(lower, level), boundary(upper, level)
        if last.constant - first.constant > limits.DEGREE:
            raise LimitError(f"more than {limits.DEGREE} terms of a sum would have to be added one by one")
        for i in range(last.constant - first.constant + 1):
            total += frame.at(level, first + i).lift(formula)
    return total


class SumModule:
    """``resum(summand, level, form)`` gives a summand's sum with a form for an outer variable."""

    def __init__(self, ring: SequenceRing, resum: Callable[[RangeSummand, int, AffineForm[int]], Combination]) -> None:
        self.ring, self.resum = ring, resum
        self.atoms: dict[RangeSummand, RingAtom] = {}
        self.conditions: SideConditions = set()  # of the outer variables, where the shifts of the atoms are known

    def sum_of(self, summand: RangeSummand) -> Combination:
        cone, done = self.ring.cone, len(self.atoms)
        with cone.just_inside(summand.level, summand.lower.form):
            ((total, conditions),) = self._reduced([summand], moments=False)
            while pending := [(s, level) for s in list(self.atoms)[done:] for level in sorted(s.outer_levels)]:
                if len(self.atoms) > stops.TELESCOPED_RANK:
                    raise LimitError(f"a sum needs more than {stops.TELESCOPED_RANK} others to express its shifts")
                is_first, done = done == 0, len(self.atoms)
                images = self._reduced([s.shifted(level) for s, level in pending], moments=is_first)
                for (s, level), image in zip(pending, images, strict=True):
                    self.atoms[s].shifts[level] = image
                    self.conditions |= image[1]
        cone.replay(conditions)
        return total

    def _reduced(self, targets: list[RangeSummand], moments: bool) -> list[tuple[Combination, SideConditions]]:
        cone, known, level = self.ring.cone, list(self.atoms), targets[0].level
        with cone.collecting():
            found = [multiple_of([s.element for s in known], t.element, level) for t in targets]
            hard = [t for t, relation in zip(targets, found, strict=True) if relation is None]
            if known and hard and (moments or not _is_opaque(known[0].element, level)):
                known += [known[0].moment(i) for i in range(1, _dimension(known[0]) if moments else 0)]
                rest = iter(relations([s.element for s in known], [t.element for t in hard], level))
                found = [relation or next(rest) for relation in found]
        known += hard
        images = []
        for target, relation in zip(targets, found, strict=True):
            with cone.collecting() as conditions:
                images.append((self._summed(target, known, relation) if relation else self._atom(target), conditions))
        return images

    def _atom(self, summand: RangeSummand) -> Combination:
        if summand not in self.atoms:
            element = summand.element
            constants = summand.frame.values.scope.field
            has_root = any(
                c.field.depth > constants.depth for c in map(narrowed, element.terms.values()) if hasattr(c, "field")
            )
            field = constants if has_root else largest(m.field for m in element.terms)
            self.atoms[summand] = RingAtom(summand.outer_levels, partial(self.resum, summand), field)
        if summand.upper is None:
            _require_convergence(summand.element, summand.level, 1)
        return self.ring.of(self.atoms[summand])

    def _summed(self, target: RangeSummand, known: list[RangeSummand], relation: Telescoped) -> Combination:
        """The relation, summed over the range on which it holds, with the terms that lie outside that."""
        ring, cone, level, certificate = self.ring, self.ring.cone, target.level, relation.certificate
        used = [(known[i], weight) for i, weight in relation.weights.items()]
        summands = [target, *(s for s, _ in used)]
        lowers, uppers = [s.lower for s in summands], [s.upper for s in summands if s.upper]
        ring.avoid_poles(relation.weights.values(), Kind.HARD)
        with cone.collecting() as conditions:
            for s in summands:
                conditions |= s.conditions
            ring.avoid_poles(certificate.terms.values(), Kind.SOFT)
            certificate.shifted(level)
        if certificate:
            conditions |= {(form.substituted(level, cone.variable(level, 1, 1)), kind) for form, kind in conditions}
        cone.replay(set(side_of(conditions, level, 0)))
        lower, upper = (
            reach(cone, lowers, conditions, level),
            reach(cone, uppers, conditions, level) if uppers else None,
        )
        if upper is not None:
            cone.require(leaves_room(lower, upper, level))
        elif side_of(conditions, level, -1):
            raise InnerBoundError(side_of(conditions, level, -1)[0][0])
        elif certificate:
            _require_convergence(certificate, level, 0)

        def outside(s: RangeSummand) -> Combination:
            below = (
                ring.zero
                if s.lower.natural
                else one_by_one(s.formula, s.frame, level, s.lower.form, lower.complement())
            )
            if s.upper is None or upper is None or s.upper.natural:
                return below
            return below + one_by_one(s.formula, s.frame, level, upper.complement(), s.upper.form)

        total = outside(target)
        for s, weight in used:
            total += (self._atom(s) - outside(s)).times(weight)
        if certificate and not target.lower.natural:
            total -= certificate.at(level, boundary(lower, level))
        if certificate and target.upper and upper and not target.upper.natural:
            total += certificate.at(level, boundary(upper, level) + 1)
        return total


def _is_opaque(element: Combination, level: int) -> bool:
    return any(atom.opaque and level in atom.levels for m in element.terms for atom in m.powers)


def _dimension(summand: RangeSummand) -> int:
    """About how many of the summand's multiples by powers of k are independent, modulo differences."""
    ring, level = summand.frame.ring, summand.level
    monomials = ring.closure(summand.element.terms, level)
    ratios = [c for m in monomials for c in ring.shift_of(m, level).terms.values()]
    return len(monomials) * max(ring.functions.degrees(c)[level] for c in ratios)


def _require_convergence(element: Combination, level: int, summed: int) -> None:
    """Only a series at the argument 1 is not continued analytically: its terms, like k^s, need s < -summed."""
    ring, functions = element.ring, element.ring.functions
    ((m, c),) = element.terms.items()
    with ring.cone.collecting():  # only the ratio at large k matters
        ratio = element.shifted(level).terms[m] / c
    below = functions.denominator([ratio])
    top, bottom = functions.coefficients(ratio * below, level), functions.coefficients(below, level)
    degree = max(top)
    if degree == max(bottom) and top[degree] == bottom[degree]:
        s = (top.get(degree - 1, 0) - bottom.get(degree - 1, 0)) / top[degree]
        factored = functions.linear_factors(-s - summed) if s + summed else None
        if factored is None or len(factored[1]) > 1 or any(e != 1 for _, e in factored[1]):
            raise NotHolonomicError("a series at the argument 1 is not known to converge")
        form = factored[1][0][0] if factored[1] else ring.cone.constant(1)
        ring.cone.require((form * (1 if factored[0] > 0 else -1)) - 1)
