"""Val and Gquo of the operator that is sought in the table (step 3 of Cha's Algorithm 5.3.1)."""

from __future__ import annotations

from typing import NamedTuple

from solver.algebra import Element, Field, Fraction, every, subfields
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.local.quotient import gquo
from solver.operators.local.singularities import essential_singularities
from solver.table.families.invariants import term_invariant


class ValPoint(NamedTuple):
    """An element of Val. The roots of a0(x + 1) a2(x) in its class are value + k for these offsets k."""

    value: Element
    spread: int
    offsets: list[int]
    is_trailing: bool  # whether a0 has one of those roots
    before_gauge: list[int]  # the offsets before a polynomial gauge map of order 1, which moves a2(x) to a2(x + 1)


class GquoElement(NamedTuple):
    """An element of Gquo in the terms of a family's `Invariants`, over a field that also holds Val."""

    field: Field
    constant: Element
    half_square: Element
    power: Element


class LocalData:
    """The local data of an operator of order 2. The spread is the total of those in Val."""

    def __init__(self, operator: Ore) -> None:
        self.operator, self.gquo = operator, gquo(operator)
        self.spread: int = sum(s.spread * s.prime.degree() for s in essential_singularities(operator))
        self._quotients: dict[bool, list[GquoElement]] = {}

    @cached_property
    def _val(self) -> tuple[Field, list[ValPoint]]:
        field, points = self.operator.field, []
        for s in essential_singularities(self.operator):
            field, roots = subfields.all_roots(field, s.prime)
            offsets = sorted({*(k - 1 for k in s.trailing), *s.leading})
            before = sorted({*(k - 1 for k in s.trailing), *(k + 1 for k in s.leading)})
            points += [ValPoint(root, s.spread, offsets, bool(s.trailing), before) for root in roots]
        return field, points

    @property
    def field(self) -> Field:
        """The operator's field, with the points of Val adjoined."""
        return self._val[0]

    @property
    def val(self) -> list[ValPoint]:
        return self._val[1]

    def quotients(self, symmetric: bool) -> list[GquoElement]:
        """The elements of Gquo, with c + 1/c for the constant c if ``symmetric``; that may spare an extension."""
        if symmetric not in self._quotients:
            base, found = self.operator.field, {}
            for q in self.gquo.elements():
                values = [q.constant + 1 / q.constant if symmetric else q.constant, q.half**2]
                values.append(q.field.zero if q.half else q.power)
                narrowed = every(subfields.narrow(q.field, base, value) for value in values)
                home, values = (q.field, values) if narrowed is None else (base, narrowed)
                field, image = subfields.embed(home, base, self.field)
                quotient = GquoElement(field, *map(image, values))
                found[str(quotient[1:])] = quotient
            self._quotients[symmetric] = list(found.values())
        return self._quotients[symmetric]

    @cached_property
    def term_invariant(self) -> Fraction:
        return term_invariant(self.operator)

    @cached_property
    def zeros(self) -> list[Element]:
        """Those of the term invariant that lie in the operator's field."""
        return [-f[0] for f, _ in self.operator.field.factor(self.term_invariant.num) if f.degree() == 1]

    @cached_property
    def before_gauge(self) -> list[Element]:
        """The singular points before a gauge map. Two may have cancelled at the integers, and so be missing in Val."""
        low, _, high = map(self.operator.field.integer_roots, self.operator.polys)
        integers = [self.field(k) for k in (*(k - 1 for k in low), *(k + 1 for k in high))]
        points = [self.field(point.value + k) for point in self.val for k in point.before_gauge]
        return points + [k for k in integers if k not in points]

    def allows_term_equivalence(self, degree: int) -> bool:
        """Whether the term invariant can be that of a family where it has this degree. A gauge map raises it."""
        return not self.operator[1] or self.term_invariant.num.degree() <= degree
