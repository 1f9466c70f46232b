"""A sequence a as h(n) Σ g_i(n) b(step n + i) + s(n): a term h, rational functions g_i, and a sum of terms s.

Modulo sums of terms, Σ g_i τ^i is a gauge map between the cores. So h takes an irreducible factor of b's core to one of
a's, and their determinants leave few choices. The maps form a vector space, and so do the s that the equations allow.
The first terms then give a linear system.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solver.algebra import Element, Fraction
from solver.formulas.closed import ClosedForm
from solver.formulas.term import Term
from solver.operators import Ore
from solver.records import record
from solver.recurrences.problem import Problem
from solver.relations.holonomic import Holonomic, term_solutions
from solver.solutions.classical.variation import annihilator
from solver.solutions.gauge import gauge_maps, term_ratios


@record(frozen=True, eq=False)
class Transform:
    """kernel(n) Σ weights[i](n) b(step n + i) + rest(n). It is the other sequence from ``start`` on."""

    b: Holonomic
    step: int
    kernel: Term
    weights: Mapping[int, Fraction]
    rest: ClosedForm
    start: int

    def value(self, n: int) -> Element:
        parts = ((self.kernel * g).value(n) * self.b.values(self.step * n + i) for i, g in self.weights.items())
        return sum(parts, self.rest.value(n))

    def without(self, i: int, upward: bool) -> Transform:
        """With b(step n + i) written by the later terms, or by the earlier ones."""
        equation, field = self.b.essence, self.b.field
        low = i if upward else i - equation.operator.order
        row = equation.operator.composed(field.poly([low, self.step]))
        factor, weights = self.weights[i] / row[i - low], dict(self.weights)
        for j, c in enumerate(row.coefficients, low):
            weights[j] = weights[j] - factor * c if j in weights else -factor * c
        right = (piece.term.section(self.step, low) * self.kernel * factor for piece in equation.right.pieces)
        rest = self.rest + ClosedForm.of(field, right)
        start = max(field.past_roots([factor.den], self.start), -((low - equation.start) // self.step))
        return replace(self, weights={j: g for j, g in weights.items() if g}, rest=rest, start=rest.start(start))


def transforms(a: Holonomic, b: Holonomic, step: int) -> Iterator[Transform]:
    """One for each kind of h that has one."""
    parts = dict(enumerate(b.sections(step)))
    if a.is_elementary:
        for j, part in parts.items():
            yield from _of_terms(a, b, step, j) if part.is_elementary else ()
        return
    parts = {j: part for j, part in parts.items() if not part.is_elementary}
    whole = [j for j, part in parts.items() if part.core.operator.order == b.core.operator.order]
    yield from _by_gauge_maps(a, b, step, whole[:1] or list(parts))


def is_exhaustive(b: Holonomic, step: int) -> bool:
    """Whether `transforms` misses none. It may, where the sections of b overlap in part."""
    orders, order = [part.core.operator.order for part in b.sections(step)], b.core.operator.order
    return len(b.factors) == 1 or order in orders or sum(orders) <= order


def _of_terms(a: Holonomic, b: Holonomic, step: int, j: int) -> Iterator[Transform]:
    """Two sums of terms are related if one h takes all terms of one to those of the other, or if they share a term."""
    part = b.sections(step)[j]
    if a.least.operator.order == part.least.operator.order > 0:
        yield from _by_gauge_maps(a, b, step, [j])
    yield from by_right_side(a, b, step, j)


def by_right_side(a: Holonomic, b: Holonomic, step: int = 1, j: int = 0) -> Iterator[Transform]:
    """A sum of terms, through a term that it shares with the right side of the core of b, or of a section of b."""
    part, field = b.sections(step)[j], a.field
    ours, core = a.core.right.times(1 / a.core.operator[0]), part.core
    for low in range(-core.operator.order, 1):
        left, start = core.operator.composed(field.poly([low, 1])), max(a.core.start, core.start - low)
        theirs = ClosedForm.of(field, (piece.term.section(1, low) for piece in core.right.pieces)).times(1 / left[0])
        for quotient in (s.term / t.term for s in ours.pieces for t in theirs.pieces if s.term.kind == t.term.kind):
            weight = quotient.rebased(()).rational
            rest = ours - theirs.times(weight)
            weights = {step * i + j: weight * c / left[0] for i, c in enumerate(left.coefficients, low) if c}
            first = field.past_roots([g.den for g in weights.values()], quotient.nonzero_from(start))
            yield Transform(b, step, Term.constant(field), weights, rest, rest.start(first))


def _kernels(target: Holonomic, sources: Sequence[Holonomic]) -> list[Term]:
    factor, kernels = max(target.factors, key=lambda f: f.order), dict[str, Term]()
    for other in (f for source in sources for f in source.factors if f.order == factor.order):
        for term in (Term.from_ratio(r) for r in term_ratios(other, factor) if r.field == target.field):
            kernels.setdefault(term.kind, term.with_rational(Fraction.constant(target.field, 1)))
    return list(kernels.values())


def _by_gauge_maps(a: Holonomic, b: Holonomic, step: int, residues: Sequence[int]) -> Iterator[Transform]:
    target, field, parts = a.essence, a.field, b.sections(step)
    for kernel in _kernels(a, [parts[j] for j in residues]):
        images, forcing = [], [piece.term for piece in target.right.pieces]
        start = kernel.nonzero_from(max(target.start, *(parts[j].essence.start for j in residues)))
        for j, source in ((j, parts[j].essence) for j in residues):
            twisted = source.operator.twisted(kernel.kernel_ratio)
            for gauge in gauge_maps(twisted, target.operator):
                left = (target.operator * gauge) // twisted
                start = left.defined_from(gauge.defined_from(twisted.defined_from(start)))
                forced = source.right.times(kernel.shift(twisted.order)).apply(left) if source.right else source.right
                forcing += [piece.term for piece in forced.pieces]
                weights = {step * i + j: g * kernel.shift(i).rational for i, g in enumerate(gauge.coefficients) if g}
                images.append(Transform(b, step, kernel, weights, ClosedForm(field), start))
        if images and (found := _fitted(target, images, forcing, start, not a.is_elementary)):
            yield found


def _fitted(a: Problem, images: Sequence[Transform], forcing: list[Term], start: int, free: bool) -> Transform | None:
    """The combination that is a, if any; with a sum of terms, if that is ``free``. All solve one equation."""
    field = a.operator.field
    operator: Ore = annihilator(field, forcing).primitive() * a.operator if forcing else a.operator
    terms = term_solutions(operator) if free else []
    start = operator.reversible_from(max([start, *(term.start(start) for term in (*terms, *forcing))]))
    indices = range(start, start + operator.order)
    rows = [[*(image.value(n) for image in images), *(term.value(n) for term in terms)] for n in indices]
    if (constants := field.solve(rows, [a.values(n) for n in indices], len(images) + len(terms))) is None:
        return None
    weights: dict[int, Fraction] = {}
    for c, image in zip(constants, images, strict=False):
        for i, g in image.weights.items():
            weights[i] = weights[i] + g * c if i in weights else g * c
    rest = ClosedForm.of(field, (term * c for term, c in zip(terms, constants[len(images) :], strict=True)))
    return replace(images[0], weights={i: g for i, g in weights.items() if g}, rest=rest, start=start)
