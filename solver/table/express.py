"""A sequence in terms of a family's solutions, given the transformation from the family to its equation.

The sequence is pulled back to a solution w = h y of the twisted base equation, with exact values.
If y is proportional to a finite solution, two values prove it. Otherwise Cramer's rule with the
stated Casoratian gives the constants of a pair exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solver.budgets import table as budgets
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import sum_expr, write, write_image
from solver.formulas.writing.terms import write_term
from solver.formulas.writing.tidy import tidy_sum
from solver.lazy import cached_property
from solver.operators.unrolled import Values
from solver.records import record
from solver.solutions.gauge import GTMap
from solver.table.families.directions import Conditions
from solver.table.families.instance import Instance, Split


class GaugedTerm(NamedTuple):
    """constant gauge(term function). Unlike the function, the constant is not in the family's symbols."""

    constant: Expr
    term: Term
    function: Expr


@record(frozen=True, eq=False)
class Expression:
    """A sum of parts, which holds from ``start`` on."""

    instance: Instance
    transformation: GTMap
    parts: Sequence[GaugedTerm]
    start: int
    when: Conditions
    is_finite: bool = False

    @cached_property
    def images(self) -> list[list[Term]]:
        """For each part, the terms that multiply its function at x, x + 1, ..."""
        gauge = self.transformation.gauge.coefficients
        return [[(part.term.shift(i) if i else part.term) * g for i, g in enumerate(gauge)] for part in self.parts]

    def write(self, writer: Writer, factor: Term) -> Expr:
        """The sequence times a term."""
        field = self.instance.field
        if not field.contains(factor.field):
            return ex.mul(write_term(writer, factor), self.write(writer, Term.constant(field)))
        pairs, factor = zip(self.parts, self.images, strict=True), factor.over(field)
        return tidy_sum([self._written(writer, part, [image * factor for image in images]) for part, images in pairs])

    def _written(self, writer: Writer, part: GaugedTerm, images: list[Term]) -> Expr:
        outside, *inside = write_image(writer, images, lambda i: self.instance.write(writer.shifted(i), part.function))
        return ex.mul(outside, part.constant, *inside)

    def defined_from(self, first: int) -> int:
        """The least index, not below the first, from which the formula is likely to have a value."""
        gauge = self.transformation.gauge.coefficients
        lowest = next(i for i, g in enumerate(gauge) if g)
        starts = [self.instance.defined_from(part.function, first + lowest) - lowest for part in self.parts]
        return max(*starts, *(image.start(first) for images in self.images for image in images if image))


def base_start(instance: Instance, found: GTMap, term: Term, start: int) -> int:
    """The least index, not below the start, from which the base equation and the transformation are regular."""
    assert instance.operator is not None
    return term.nonzero_from(instance.operator.reversible_from(found.regular_from(start)))


def finite_expressions(instance: Instance, found: GTMap, values: Values, start: int) -> Iterator[Expression]:
    """The sequence as a multiple of one finite solution, in each way that it is one."""
    entries = [entry for entry in instance.family.finite if instance.meets(entry.when)]
    if not entries:
        return
    h, w = Term.from_ratio(found.ratio), found.pulled_back(values)
    start = base_start(instance, found, h, start)
    for entry in entries:
        split = instance.split(entry.solution)
        term = h * split.term
        first = instance.defined_from(split.function, term.nonzero_from(start))
        for n in range(first, first + budgets.UNDEFINED_TERMS):
            here, following = instance.value(split.function, n), instance.value(split.function, n + 1)
            if here is not None and following is not None:
                here, following = here * term.value(n), following * term.value(n + 1)
                low, high = w(n), w(n + 1)
                if (here or following) and low * following == high * here:
                    scale = low / here if here else high / following
                    part = GaugedTerm(ex.ONE, term * scale, split.function)
                    yield Expression(instance, found, [part], n, entry.when, is_finite=True)
                break


@record(frozen=True)
class Basis:
    """A pair of solutions with the term h multiplied in. Its Casoratian is constant * term."""

    solutions: tuple[Split, Split]
    casoratian: Split
    start: int
    when: Conditions


def pair_basis(instance: Instance, found: GTMap, start: int) -> Basis:
    """The first pair that applies, as solutions of the twisted base equation without their constant factors."""
    pair = next(pair for pair in instance.family.pairs if instance.meets(pair.when))
    h = Term.from_ratio(found.ratio)
    start = base_start(instance, found, h, start)
    first, second, casoratian = map(instance.split, (*pair.solutions, pair.casoratian))
    for split in (first, second, casoratian):
        start = instance.defined_from(split.function, split.term.nonzero_from(start))
    constant = ex.div(casoratian.constant, ex.mul(first.constant, second.constant))
    solutions = (Split(ex.ONE, h * first.term, first.function), Split(ex.ONE, h * second.term, second.function))
    return Basis(solutions, Split(constant, casoratian.term * h * h.shift(1), casoratian.function), start, pair.when)


def pair_images(instance: Instance, found: GTMap, basis: Basis) -> list[Expression]:
    """The two solutions of the target that a pair is mapped to."""
    return [
        Expression(instance, found, [GaugedTerm(ex.ONE, y.term, y.function)], basis.start, basis.when)
        for y in basis.solutions
    ]


def forced_solution(
    instance: Instance, found: GTMap, basis: Basis, right: ClosedForm
) -> Callable[[Writer, Term], Expr]:
    """How to write a term times the solution of ``target y = right`` that begins, at the basis's start, with two zeros.

    With C the Casoratian of Y1 and Y2, it is Σ_{k<x} right(k) (Y1(k+1) Y2(x) - Y2(k+1) Y1(x))/(a2(k) C(k+1)).
    """
    field, casoratian = instance.field, basis.casoratian
    first, second = pair_images(instance, found, basis)
    weight = (casoratian.term * found.determinant * found.target[2].shift(-1)) ** -1

    def written(writer: Writer, factor: Term) -> Expr:
        inner, parts = writer.bound(basis.start + 1), []
        term, rest = weight, ex.ONE
        if len(right.pieces) == 1 and right.pieces[0].atom is None and right.pieces[0].term.field == right.field:
            term = weight * right.pieces[0].term.over(field).shift(-1)
        else:
            rest = write(inner.shifted(-1), right)
        below = ex.mul(instance.write(writer, casoratian.constant), instance.write(inner, casoratian.function))
        for own, other, sign in ((second, first, 1), (first, second, -1)):
            body = ex.div(ex.mul(rest, other.write(inner, term * sign)), below)
            parts.append(ex.mul(own.write(writer, factor), sum_expr(body, inner, writer.linear(1, 0))))
        return tidy_sum(parts)

    return written


def pair_expression(instance: Instance, found: GTMap, basis: Basis, w: Values, writer: Writer) -> Expression:
    """The image of a solution w of the twisted base equation, as a combination of a pair."""
    n, casoratian = basis.start, basis.casoratian
    below = ex.mul(instance.write(writer, casoratian.constant), instance.write_at(writer, casoratian.function, n))
    parts = []
    for own, other, sign in ((*basis.solutions, 1), (*basis.solutions[::-1], -1)):
        scale = sign / casoratian.term.value(n)
        weights = {n + 1: w(n) * other.term.value(n + 1) * scale, n: -w(n + 1) * other.term.value(n) * scale}
        minor = [
            ex.mul(writer.constant(instance.field, c), instance.write_at(writer, other.function, k))
            for k, c in weights.items()
            if c
        ]
        if (constant := ex.div(tidy_sum(minor), below)) != ex.ZERO:
            parts.append(GaugedTerm(constant, own.term, own.function))
    return Expression(instance, found, parts, n, basis.when)
