"""The parameters at which a family has the local data of an operator (step 4 of Cha's Algorithm 5.3.1).

Gquo's constant and its coefficient of t^(1/2) give polynomial equations for the argument. Val and Gquo's
coefficient of t give congruences for the shifts. Points of the family's Val may coincide modulo Z, and their
spreads then add, or cancel in pairs. Cha lists such cases as further base equations; here every partition of the
points into classes is tried.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations, product

from solver.algebra import Element, Field, Fraction, Poly, subfields
from solver.records import record
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.families.invariants import ShiftForm, invariants
from solver.table.matching.congruences import Congruences
from solver.table.matching.gamma_factors import direction_shifts
from solver.table.matching.local_data import GquoElement, LocalData


@record(frozen=True, eq=False)
class FamilyCandidate:
    """Parameters of a family, with the shifts modulo Z."""

    family: Family
    field: Field
    shifts: list[Element]
    argument: Element | None  # None if the family has none
    power: Element  # the operator's coefficient of t in Gquo, exactly

    def instance(self, parts: Sequence[int], offset: int = 0, exact: bool = False) -> Instance:
        """The base equation with these integer parts added to the shifts, and the offset to x."""
        values = [v + k for v, k in zip(self.shifts, parts, strict=True)]
        values += [] if self.argument is None else [self.argument]
        return Instance(self.family, self.field, values, offset, exact)


def candidates(family: Family, data: LocalData, extended: bool) -> Iterator[FamilyCandidate]:
    """Those in the field of Val or, if ``extended``, in an extension. No root is adjoined for a direction."""
    seen, direction = set(), family.direction
    adjoin = extended and not direction
    for quotient in data.quotients(invariants(family).symmetric):
        if not adjoin and (quotient.field != data.field) != extended:
            continue
        roots = [(field, z) for field, z in _arguments(family, quotient, adjoin) if (field != data.field) == extended]
        if not roots:
            continue
        if direction:
            found = ((shifts, root) for shifts in direction_shifts(family, data, quotient) for root in roots)
        else:
            found = ((shifts, root) for root, shifts in product(roots, _shifts(family, data, quotient)))
        for shifts, (field, z) in found:
            key = (field, direction.unordered(shifts) if direction else str(shifts), str(z), str(quotient.power))
            if key not in seen:
                seen.add(key)
                yield FamilyCandidate(family, field, [field(v) for v in shifts], z, field(quotient.power))


def _arguments(family: Family, quotient: GquoElement, adjoin: bool) -> Sequence[tuple[Field, Element | None]]:
    """Each argument with its field. If ``adjoin``, that may be larger than the quotient's by one radical."""
    stated, field = invariants(family), quotient.field

    def equation(f: Fraction, value: Element) -> Poly:
        return field.lift(f.num) - field.lift(f.den) * value

    if (first := equation(stated.constant, quotient.constant)).degree() == 0:
        return []
    common = field.gcd(first, equation(stated.half_square, quotient.half_square))
    if not common:
        return [(field, None)] if family.argument is None else []
    for point in (0, 1)[: len(family.direction.function.upper)] if family.direction else ():
        while not common(point):  # the function is singular there, and no solution is stated
            common //= field.x - point
    factors = (f for f, _ in (field.factor(common) if common.degree() else ()))
    solvable = (f for f in factors if f.degree() == 1 or (adjoin and (f.degree() == 2 or not any(f.coeffs()[1:-1]))))
    roots = [subfields.adjoin(field, f) for f in solvable]
    return sorted(roots, key=lambda root: (root[0].depth, -root[0].rational_part(root[1])))


def _shifts(family: Family, data: LocalData, quotient: GquoElement) -> Iterator[list[Element]]:
    for system in _systems(family, tuple(point.spread for point in data.val)):
        yield from system.solve(quotient.field, [quotient.power, *(point.value for point in data.val)])


@lru_cache(maxsize=4096)
def _systems(family: Family, spreads: tuple[int, ...]) -> list[Congruences]:
    """One for each way in which the family's points can make a Val with these spreads.

    Its forms are the coefficient of t, a point of each class that is left in Val, and the differences within classes.
    """
    stated, systems = invariants(family), []
    for classes in _partitions(stated.points):
        totals = [sum(spread for _, spread in members) for members in classes]
        differences = [point - first for (first, _), *others in classes for point, _ in others]
        for essential in permutations(range(len(classes)), len(spreads)):
            left = dict(zip(essential, spreads, strict=True))
            if all((cancelled := total - left.get(i, 0)) >= 0 and cancelled % 2 == 0 for i, total in enumerate(totals)):
                points = [classes[i][0][0] for i in essential]
                systems.append(Congruences([stated.power, *points, *differences], len(family.shifts)))
    return systems


def _partitions(items: Sequence[tuple[ShiftForm, int]]) -> Iterator[list[list[tuple[ShiftForm, int]]]]:
    if not items:
        yield []
        return
    for rest in _partitions(items[1:]):
        yield [[items[0]], *rest]
        yield from ([*rest[:i], [items[0], *members], *rest[i + 1 :]] for i, members in enumerate(rest))
