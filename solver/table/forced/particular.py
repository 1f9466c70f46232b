"""A solution of L a = f in the functions of families with a right side.

If M y = g and a GT transformation takes M to L, then L G(h y) = Q g for an operator Q. So a = Σ c G(h y) + r, where
the constants c are those for which L r = f - Σ c Q g has a solution r of the same kinds of terms as f.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction as PythonFraction
from typing import NamedTuple

from solver.algebra import Element, Fraction, Rational
from solver.algebra.fraction import clear_denominators
from solver.budgets import table as budgets
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Piece
from solver.formulas.constants import constant_expr
from solver.formulas.cost import cost
from solver.formulas.expr import Expr
from solver.formulas.numeric.compare import Comparer, real_bounds
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write, write_image
from solver.formulas.writing.polish import polished
from solver.formulas.writing.tidy import tidy_sum
from solver.lazy import cached_property
from solver.operators import Ore
from solver.solutions.classical.rational import rational_space
from solver.solutions.classical.variation import hypergeometric_part
from solver.solutions.gauge import GTMap, gt_transformation
from solver.table.families.instance import Instance
from solver.table.forced.powers import Powers
from solver.table.forced.recovery import forced

Weights = Mapping[int, Fraction]  # those of y(x + i), by i


def _shifted(form: ClosedForm, k: int) -> ClosedForm:
    return ClosedForm(form.field, [Piece(p.term.shift(k), p.atom, p.shift + k * bool(p.atom)) for p in form.pieces])


def _on_kernel(operator: Ore, kernel: Term) -> Ore:
    """The operator that takes u to L(kernel u)/kernel."""
    return operator.like([c * kernel.shift(i).rational for i, c in enumerate(operator.coefficients)])


def _kernel(term: Term) -> Term:
    return term.with_rational(Fraction.constant(term.field, 1))


def _quotient(form: ClosedForm, piece: Piece) -> Fraction:
    """The form's piece of the same kind as this one, over it."""
    alike = (p.term for p in form.pieces if (p.term.kind, p.atom_key) == (piece.term.kind, piece.atom_key))
    zero = Fraction.constant(form.field, 0)
    return next((term.rebased(piece.term.gammas).rational / piece.term.rational for term in alike), zero)


class Member:
    """A family's function y, for an operator that takes kernel Σ weights[i] y(x + i) to ``image``.

    Both ``image`` and the family's ``right`` side lack the latter's constant factor, which is ``unit``.
    """

    def __init__(self, instance: Instance, found: GTMap, powers: Powers, target: ClosedForm) -> None:
        self.instance, self.transformation, self._scope, self._target = instance, found, powers.scope, target
        split, h = instance.split(forced(instance.family).right), Term.from_ratio(found.ratio)
        self._unit, function = (instance.write(Writer(), e) for e in (split.constant, split.function))
        self.right = powers.lifted(function).times(split.term)
        weights = found.gauge.like([g * h.shift(i).rational for i, g in enumerate(found.gauge.coefficients)])
        self.kernel, self.weights = _kernel(h), dict(enumerate(weights.coefficients))
        self.image = self.right.apply(_on_kernel(found.target, self.kernel) * weights // found.source).times(
            self.kernel
        )

    @cached_property
    def unit(self) -> Element:
        """It is mostly a rational multiple of a constant in the given right side, though with other radicals.

        The field need not know their relations. So the multiple is found numerically, and left to the checker.
        """
        field = self._scope.field
        for piece in self._target.pieces if "Pow" in ex.heads(self._unit) else ():
            lead = piece.term.rational.leading_coefficient()
            if bounds := real_bounds(ex.div(self._unit, constant_expr(field, lead))):
                near = PythonFraction(int(bounds[0].p), int(bounds[0].q)).limit_denominator(budgets.RECOGNISED_RATIO)
                if bounds[0] <= (ratio := Rational(*near.as_integer_ratio())) <= bounds[1]:
                    return lead * ratio
        return self._scope.constant(self._unit)

    def suggest(self, unit: Element) -> None:
        """Take this for the unit, if it has the same value."""
        given = constant_expr(self._scope.field, unit)
        if Comparer()(given, self._unit, sample_values(given, self._unit)):
            self.unit = unit

    @property
    def is_at_integers(self) -> bool:
        forms = map(self.instance.scope.linear, forced(self.instance.family).solution.args)
        return all(self._scope.field.integer(intercept) is not None for slope, intercept in forms if slope)

    def function(self, writer: Writer, i: int) -> Expr:
        return self.instance.write(writer.shifted(i), forced(self.instance.family).solution)

    def _equation(self, k: int) -> ClosedForm:
        return _shifted(self.right, k).times(self.kernel * self.unit)

    def _moved(self, weights: Weights, rest: ClosedForm, k: int, factor: Fraction) -> tuple[Weights, ClosedForm]:
        """The same sequence, with a multiple of the family's equation at x + k added."""
        moved = dict(weights)
        for i, c in enumerate(self.transformation.source.shifted(k).coefficients, k):
            moved[i] = moved[i] + c * factor if i in moved else c * factor
        return {i: w for i, w in moved.items() if w}, rest - self._equation(k).times(factor)

    def spellings(self, scale: Element, rest: ClosedForm) -> Iterator[tuple[Weights, ClosedForm]]:
        """The multiple and the rest in each window of shifts; also with one more shift, which takes in the rest."""
        base = self.transformation.source
        for low in budgets.WINDOWS:
            weights: Weights = {i: w * scale for i, w in self.weights.items() if w}
            own = rest
            while (i := min(weights)) < low:
                weights, own = self._moved(weights, own, i, -weights[i] / base[0].shift(i))
            while (i := max(weights)) >= low + base.order:
                k = i - base.order
                weights, own = self._moved(weights, own, k, -weights[i] / base[base.order].shift(k))
            yield weights, own
            if factor := _quotient(own, self._equation(low).pieces[0]):
                yield self._moved(weights, own, low, factor)


def member(instance: Instance, operator: Ore, powers: Powers, right: ClosedForm) -> Member | None:
    """None if no transformation leads from the instance to the operator, or if its right side is zero."""
    base = instance.operator
    if base is None or base.order != operator.order:
        return None
    if base.order == 1:
        found: GTMap | None = GTMap(base, operator, operator.determinant() / base.determinant(), base.constant(1))
    else:
        found = gt_transformation(base, operator, extend=False)
    if found is None or instance.write(Writer(), forced(instance.family).right) == ex.ZERO:
        return None
    own = Member(instance, found, powers, right)
    is_signed = base[1] or any(_quotient(right, piece) for piece in own.image.pieces)  # else only the square is known
    return own if is_signed else Member(instance, replace(found, ratio=-found.ratio), powers, right)


def _without_atoms(operator: Ore, form: ClosedForm) -> tuple[ClosedForm, ClosedForm]:
    """r and f - L r, in which each atom is shifted by less than the order, and not backwards."""
    solved = ClosedForm(form.field)
    while piece := next((p for p in form.pieces if p.atom and not 0 <= p.shift < operator.order), None):
        k = 0 if piece.shift < 0 else operator.order
        part = _shifted(ClosedForm(form.field, [piece]).times(1 / operator[k]), -k)
        solved, form = solved + part, form - part.apply(operator)
    return solved, form


def plain_solution(operator: Ore, right: ClosedForm) -> ClosedForm | None:
    """One of the same kinds of terms as the right side."""
    some, rest = _without_atoms(operator, right)
    more, rest = hypergeometric_part(operator, rest)
    return None if rest else some + more


def multiples(operator: Ore, right: ClosedForm, members: Sequence[Member]) -> list[Element] | None:
    """Constants c for which the right side, less Σ c image, has a plain solution. Each kind gives conditions."""
    field, rows = operator.field, list[list[Element]]()
    forms = [_without_atoms(operator, form)[1] for form in (*(m.image for m in members), right)]
    for piece in {(p.term.kind, p.atom_key): p for form in forms for p in form.pieces}.values():
        kernel = _kernel(piece.term)
        parts = [_quotient(form, Piece(kernel, piece.atom, piece.shift)) for form in forms]
        if piece.atom:
            polys = clear_denominators(field, parts)[0]
            rows += [[p[i] for p in polys] for i in range(max(p.degree() for p in polys) + 1)]
        else:
            solvable = [weights for _, weights in rational_space(_on_kernel(operator, kernel), parts)]
            rows += field.nullspace(solvable, len(forms))
    return field.solve([row[:-1] for row in rows], [row[-1] for row in rows], len(members))


class Particular(NamedTuple):
    """A formula that solves the equation from ``start`` on, and the functions in it."""

    formula: Expr
    start: int
    members: Sequence[Member]


def particular(
    operator: Ore, right: ClosedForm, scaled: Sequence[tuple[Member, Element]], writer: Writer
) -> Particular | None:
    """The cheapest spelling of the solution with these multiples; None if there is no such solution."""
    scaled = [(m, c) for m, c in scaled if c]
    for m, c in scaled:
        right = right - m.image.times(c * m.unit)
    if not scaled or (rest := plain_solution(operator, right)) is None:
        return None
    parts, start = list[Expr](), writer.first
    for m, c in scaled:
        written = []
        for weights, own in m.spellings(c, rest):
            part, first = _written(writer, m, weights)
            written.append(
                (cost(tidy_sum([part, write(writer, own)]), own.start(first) - writer.first), part, first, own)
            )
            if len(weights) == 1 and not own and first == writer.first:
                break
        _, part, first, rest = min(written, key=lambda spelling: spelling[0])
        parts, start = [*parts, part], max(start, first)
    return Particular(polished(tidy_sum([*parts, write(writer, rest)])), rest.start(start), [m for m, _ in scaled])


def _written(writer: Writer, m: Member, weights: Weights) -> tuple[Expr, int]:
    """The formula, and an index from which it has a value."""
    shifts = sorted(weights)
    terms = [m.kernel * weights[i] for i in shifts]
    first = max(m.right.start(writer.first + shifts[0]) - shifts[0], *(term.start(writer.first) for term in terms))
    return ex.mul(*write_image(writer, terms, lambda j: m.function(writer, shifts[j]))), first
