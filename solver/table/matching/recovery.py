"""The parameters at which a family could be GT equivalent to an operator (Cha, section 5.3).

Gquo's constant, or the coefficient of t^(1/2), gives a polynomial equation for the argument. Val
and Gquo's coefficient of t give congruences for the shifts. Points of the family may coincide, and
their spreads then add or cancel, so every grouping of them that fits the observed Val is tried.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from solver.algebra import Element, Field, Fraction, Poly, Rational, subfields
from solver.operators import Ore
from solver.operators.local.quotient import Gquo, gquo
from solver.operators.local.singularities import essential_singularities
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.families.invariants import Form, Invariants, invariants, term_invariant
from solver.table.matching.congruences import Congruences

# Its equations are for the power of Gquo, the points that are joined, and the one at each observed point.
_Grouping = tuple[Congruences, list[Rational], list[Form]]
View = tuple[Field, Element, Element, Element]


class Observed:
    """The local data of an operator, over a field that holds its essential singular points."""

    def __init__(self, operator: Ore) -> None:
        self.operator = operator
        self.essential = essential_singularities(operator)
        self.spread: int = sum(s.spread * s.prime.degree() for s in self.essential)
        self.gquo = gquo(operator)
        self._views: dict[bool, list[View]] = {}

    @cached_property
    def points(self) -> tuple[Field, list[tuple[Element, int, list[int]]]]:
        """Each point with its spread, and the whole steps from it to zeros of a0(x + 1) a2(x)."""
        field, points = self.operator.field, []
        for s in self.essential:
            field, roots = subfields.all_roots(field, s.prime)
            steps = sorted({*(k - 1 for k in s.trailing), *s.leading})
            points += [(root, s.spread, steps) for root in roots]
        return field, points

    @cached_property
    def invariant(self) -> Fraction:
        return term_invariant(self.operator)

    @cached_property
    def _zeros(self) -> list[Element]:
        return [-f[0] for f, _ in self.operator.field.factor(self.invariant.num) if f.degree() == 1]

    def may_be_direct(self, family: Family) -> bool:
        """Whether `term_invariant` is small enough for a term transformation alone to lead here from the family."""
        return not self.operator[1] or self.invariant.num.degree() <= invariants(family).degree

    def marks(self, field: Field) -> list[tuple[Element, int]]:
        """Where a base equation's singular points may lie. The zeros of `term_invariant` count double."""
        zeros = [field(zero) for zero in self._zeros]
        others = (field(point + k) for point, _, steps in self.points[1] for k in steps)
        return [*((zero, 2) for zero in zeros), *((point, 1) for point in others if point not in zeros)]

    def views(self, symmetric: bool) -> list[View]:
        """For each element of Gquo: a field, the constant c or c + 1/c, the square of the half, and the power."""
        if symmetric not in self._views:
            base, found = self.operator.field, {}
            for element in self.gquo.elements():
                values = self._values(element, symmetric)
                narrowed = [subfields.narrow(element.field, base, value) for value in values]
                inside = all(value is not None for value in narrowed)
                field, image = subfields.embed(base if inside else element.field, base, self.points[0])
                constant, half_square, power = map(image, narrowed if inside else values)
                found[str((constant, half_square, power))] = (field, constant, half_square, power)
            self._views[symmetric] = list(found.values())
        return self._views[symmetric]

    @staticmethod
    def _values(element: Gquo, symmetric: bool) -> list[Element]:
        constant = element.constant + 1 / element.constant if symmetric else element.constant
        return [constant, element.half**2, element.field.zero if element.half else element.power]


@dataclass(frozen=True, eq=False)
class Candidate:
    """Parameters modulo 1."""

    family: Family
    field: Field
    shifts: list[Element]
    argument: Element
    power: Element  # the observed coefficient of t in Gquo, exactly

    def instance(self, steps: Sequence[int], offset: int = 0, exact: bool = False) -> Instance:
        values = [v + k for v, k in zip(self.shifts, steps, strict=True)]
        return Instance(
            self.family, self.field, values if self.argument is None else [*values, self.argument], offset, exact
        )


def candidates(family: Family, observed: Observed, wide: bool) -> Iterator[Candidate]:
    """The sets of parameters modulo 1 that give the family the observed invariants.

    They are those in the field of the singular points, or, if ``wide``, all the others.
    """
    stated, seen, home = invariants(family), set(), observed.points[0]
    for field, constant, half_square, power in observed.views(stated.symmetric):
        if field != home and not wide:
            continue
        found = arguments(family, stated, field, constant, half_square, wide)
        found = [(larger, z) for larger, z in found if (larger != home) == wide]
        solutions = list(_shifts(family, field, observed.points[1], power)) if found else []
        for larger, argument in found:
            for shifts in solutions:
                if (key := (larger, str(shifts), str(argument), str(power))) not in seen:
                    seen.add(key)
                    yield Candidate(family, larger, [larger(v) for v in shifts], argument, larger(power))


def arguments(
    family: Family, stated: Invariants, field: Field, constant: Element, half_square: Element, extend: bool
) -> list[tuple[Field, Element]]:
    """The arguments at which the family has this constant and half: in the field, or one radical beyond it."""

    def equation(f: Fraction, value: Element) -> Poly:
        return field.lift(f.num) - field.lift(f.den) * value

    common = field.gcd(equation(stated.constant, constant), equation(stated.half_square, half_square))
    if not common:
        return [(field, None)] if family.argument is None else []
    factors = (f for f, _ in field.factor(common) if f.degree() <= 1 + extend or (extend and not any(f.coeffs()[1:-1])))
    roots = [subfields.adjoin(field, f) for f in factors]
    return sorted(roots, key=lambda found: (found[0].depth, -found[0].rational_part(found[1])))


def _partitions(items: Sequence[tuple[Form, int]]) -> Iterator[list[list[tuple[Form, int]]]]:
    if not items:
        yield []
        return
    for rest in _partitions(items[1:]):
        yield [[items[0]], *rest]
        yield from ([*rest[:i], [items[0], *group], *rest[i + 1 :]] for i, group in enumerate(rest))


def _groupings(family: Family, spreads: tuple[int, ...]) -> list[_Grouping]:
    """Each way for the family's points to have these spreads: the congruences that join them, and the one at each."""
    if (key := f"groupings {spreads}") not in family.memo:
        stated, found = invariants(family), []
        at_infinity = [] if stated.power is None else [stated.power.slopes]
        for groups in _partitions(stated.points):
            weights = [sum(spread for _, spread in group) for group in groups]
            joined = [
                ([a - b for a, b in zip(form.slopes, first.slopes, strict=True)], first.constant - form.constant)
                for (first, _), *others in groups
                for form, _ in others
            ]
            for chosen in permutations(range(len(groups)), len(spreads)):
                seen = dict(zip(chosen, spreads, strict=True))
                if all((excess := w - seen.get(g, 0)) >= 0 and excess % 2 == 0 for g, w in enumerate(weights)):
                    forms = [groups[g][0][0] for g in chosen]
                    sides = [*at_infinity, *(side for side, _ in joined), *(form.slopes for form in forms)]
                    found.append((Congruences(sides, len(family.shifts)), [value for _, value in joined], forms))
        family.memo[key] = found
    result: list[_Grouping] = family.memo[key]
    return result


def _shifts(
    family: Family, field: Field, points: Sequence[tuple[Element, int, list[int]]], power: Element
) -> Iterator[list[Element]]:
    stated = invariants(family)
    at_infinity = [] if stated.power is None else [power - stated.power.constant]
    for system, joined, forms in _groupings(family, tuple(spread for _, spread, _ in points)):
        placed = [point[0] - form.constant for form, point in zip(forms, points, strict=True)]
        yield from system.solve(field, [*at_infinity, *joined, *placed])
