"""Irreducible operators of order 4 that fall apart on even and odd indices, or over a quadratic extension.

Let a map G send the solutions a to solutions times (-1)^x, or to solutions. By Schur's lemma it satisfies a
quadratic equation, so a is the sum of two eigenvectors. In the first case each satisfies an equation in τ²
alone, and in the second an equation of order 2.
"""

from __future__ import annotations

from solver.algebra import Element, Field, Fraction, subfields
from solver.algebra.shifts import normal_shift
from solver.operators import Ore
from solver.operators.closure import dilute, first_relation, shifts_modulo
from solver.operators.local.exponents import generalized_exponents, matching_powers, newton_polygon
from solver.operators.local.singularities import singularities
from solver.records import record
from solver.solutions.factoring.eigenring import Eigenring
from solver.solutions.gauge import gauge_maps
from solver.solutions.symmetric.recognition import swaps_factors


@record(frozen=True, eq=False)
class Component:
    """The image w of a solution under the projection has Σ relation[i](x) w(x + period i) = 0."""

    projection: Ore
    relation: Ore
    period: int

    def section(self, residue: int) -> Ore:
        """The operator of w(period x + residue)."""
        return self.relation.composed(self.relation.field.poly([residue, self.period]))

    @property
    def operator(self) -> Ore:
        """The relation as an operator in τ."""
        return dilute(self.relation, self.period)


def interlaced_components(operator: Ore) -> list[Component]:
    """Components of period 2 that add up to the solution, and whose sections are simpler; none if there are none."""
    field = operator.field
    if not any(operator.coefficients[1::2]):
        return _components(operator, [Ore.power(field, 0)], 2)
    if not any(any(p.coeffs()[1::2]) for _, p in newton_polygon(operator)) and _has_mirrored_powers(operator):
        for gauge in gauge_maps(operator, operator.twisted(Fraction.constant(field, -1))):
            mirrored = Ore(field, [c * (-1) ** i for i, c in enumerate(gauge.coefficients)])
            square = mirrored * gauge % operator
            if square.order == 0 and square[0].is_constant:
                larger, root, _ = subfields.roots(field, field.x**2 - square[0].num)[0]
                return _components(operator, _projections(larger, gauge, root, -root), 2)
    return _components(operator, [Ore.power(field, 0)], 2) if swaps_factors(operator) else []


def conjugate_components(operator: Ore) -> list[Component]:
    """Two components of order 2 over a quadratic extension; none if there are none."""
    field = operator.field
    if not _may_be_conjugate(operator):
        return []
    ring = Eigenring(operator)
    for gauge in ring.basis if len(ring.basis) > 1 else ():
        if (p := ring.spectrum(gauge)[0][0]).degree() == 2:
            larger, root = subfields.adjoin(field, p)
            return _components(operator, _projections(larger, gauge, root, -root - p[1]), 1)
    return []


def _has_mirrored_powers(operator: Ore) -> bool:
    """Whether each unramified exponent could be the negative of another, modulo integer powers."""
    return all(
        e.ramification > 1 or matching_powers(operator, e._replace(constant=-e.constant))
        for e in generalized_exponents(operator)
    )


def _may_be_conjugate(operator: Ore) -> bool:
    """Whether conjugation could pair the exponents, modulo integer powers, and the growths at points that it fixes."""
    odd = set[str]()
    for e in generalized_exponents(operator):
        if e.multiplicity * subfields.degree(e.field, operator.field) % 2:
            odd ^= {f"{e.valuation} {e.constant} {normal_shift(e.field, e.field.x + e.power)[0]}"}
    fixed = [] if odd else [s for s in singularities(operator).values() if s.prime.degree() % 2]
    return (
        not odd
        and not any(s.total % 2 for s in fixed)
        and all(not s.spread or s.growths[::2] == s.growths[1::2] for s in fixed)
    )


def _projections(field: Field, gauge: Ore, first: Element, second: Element) -> list[Ore]:
    """Onto the eigenvectors of a map with two eigenvalues."""
    gauge, pairs = gauge.over(field), ((first, second), (second, first))
    return [gauge.constant(1 / (a - b)) * (gauge - gauge.constant(b)) for a, b in pairs]


def _components(operator: Ore, projections: list[Ore], period: int) -> list[Component]:
    field = projections[0].field
    return [
        Component(g, first_relation(field, shifts_modulo(g, operator.over(field), period)).primitive(), period)
        for g in projections
        if g
    ]
