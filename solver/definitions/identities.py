"""Whether a combination of shifted formulas is zero, and the recurrence of one that is not.

Each residue class of n gives an element of the ring. If that is zero, so is the sequence, from the index that the
side conditions give. If not, its shifts are still linearly dependent, and that recurrence carries zeros on for ever.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, count, repeat
from typing import NamedTuple

from solver import limits
from solver.algebra import QQ, Element, Fraction
from solver.definitions.exponential import zeros_needed
from solver.definitions.holonomic.atoms import without_reciprocals
from solver.definitions.holonomic.coefficients import Lemma, assume
from solver.definitions.holonomic.cone import PeriodError, SideConditions
from solver.definitions.holonomic.definedness import require_known_values
from solver.definitions.holonomic.frame import Frame
from solver.definitions.holonomic.lifting import frame_for
from solver.definitions.holonomic.ring import Combination, PowerProduct, SequenceRing
from solver.definitions.holonomic.values import SPECIAL, ExactValues, SpecialValueError, names_in
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr, polynomial_expr
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.forms import has_value
from solver.formulas.lifting.scope import Scope
from solver.formulas.writer import INDEX
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.closure import first_relation

_CONTINUED = SPECIAL - {"hyper"}  # a recurrence may lead to their values from elementary ones
_ALGEBRAIC = {"Add", "Mul", "Pow", "Number", "Symbol"}


class Shifted(NamedTuple):
    """factor(n) formula(n + shift)."""

    factor: Expr
    formula: Expr
    shift: int = 0


class ClassRecurrence(NamedTuple):
    """From t = start on, the operator annihilates the terms at period t + residue."""

    operator: Ore
    start: int


class Formulas:
    """Some formulas in n, read into one ring."""

    def __init__(
        self, scope: Scope, formulas: Iterable[Expr], lemmas: Iterable[Lemma] = (), empty_sums: bool = False
    ) -> None:
        self.scope, self._formulas, self._lemmas = scope, list(formulas), lemmas
        self._values = ExactValues(scope, empty_sums=empty_sums)
        self._elements: dict[tuple[Expr, int, int], tuple[Combination, SideConditions]] = {}
        self._period = 1

    @cached_property
    def _frame(self) -> Frame:
        frame = frame_for(self._values, self._formulas)
        for lemma in self._lemmas:
            assume(frame, lemma)
        return frame

    def value(self, formula: Expr, n: int) -> Element:
        """Raises SpecialValueError if that is not in the field."""
        try:
            return self._values.value(formula, names_in(formula), {"n": n})
        except SpecialValueError:
            is_endless, heads = ex.INFINITY in ex.walk(formula), ex.heads(formula)
            if not is_endless and (heads.isdisjoint(_CONTINUED) or not heads.isdisjoint(("Sum", "Product"))):
                raise
            element, field = self._at(n).lift(formula), self.scope.field
            if element.terms.keys() - {self._frame.ring.trivial}:
                raise
            value = sum(map(element.ring.functions.constant, element.terms.values()), QQ.zero)
            if not is_endless and not ex.heads(constant_expr(field, field(value))) <= _ALGEBRAIC:
                raise  # the special function says it in fewer words
            return value

    def coordinates(self, constant: Expr) -> dict[Hashable, Element]:
        """Its coefficient of each product of special functions that no relation reduces; at None, the rest."""
        element = self._at(0).lift(constant)
        ring, field = element.ring, self.scope.field
        return {None if m is ring.trivial else m: field(ring.functions.constant(c)) for m, c in element.terms.items()}

    def _at(self, n: int) -> Frame:
        return self._frame.binding("n", self._frame.ring.cone.constant(n))

    def has_value(self, formula: Expr, n: int) -> bool:
        try:
            self.value(formula, n)
        except SpecialValueError:
            return has_value(formula, n)
        except UndefinedError:
            return False
        return True

    def are_equal(self, formula: Expr, other: Expr, n: int) -> bool:
        """Whether the values at n are proved equal."""
        try:
            with suppress(SpecialValueError):
                return bool(self.value(formula, n) == self.value(other, n))
            return not without_reciprocals(self._at(n).lift(formula) - self._at(n).lift(other))
        except UndefinedError:
            return False

    def sections(self, parts: Sequence[Shifted], first: int) -> list[ClassRecurrence]:
        """For each residue of some period, a recurrence of the sum of the parts. It has order 0 where that is zero."""
        while True:
            try:
                return [self._section(parts, residue, first) for residue in range(self._period)]
            except PeriodError as error:
                self._period *= error.period
                if self._period > limits.ORDER:
                    raise LimitError(f"a formula has a period above {limits.ORDER}") from None

    def common_recurrence(self, formula: Expr, first: int) -> ClassRecurrence | None:
        """One in n for a formula with a period: the relation that begins in the class 0, if it holds in all."""
        field, ring = self.scope.field, self._frame.ring
        with ring.cone.collecting():
            shifts = (self._element(formula, j, 0) for j in count())
            monomials = [m for j in range(self._period) for m in self._element(formula, j, 0).terms]
            operator = _relation(ring, monomials, shifts).composed(field.x / self._period).primitive()
        parts = [Shifted(polynomial_expr(field, p, INDEX), formula, i) for i, p in enumerate(operator.polys)]
        sections = self.sections(parts, first)
        if any(rest.order for rest, _ in sections):
            return None
        start = max(first, *(len(sections) * (t - 1) + j + 1 for j, (_, t) in enumerate(sections)))
        return ClassRecurrence(operator, operator.regular_from(start))

    def require_known_values(self) -> None:
        """Raises NotHolonomicError unless the conditions so far say where the formulas have a value."""
        require_known_values(self._frame.ring)

    def settled_at(self, parts: Sequence[Shifted], first: int, reversible: bool = False) -> int:
        """An index N such that the sum of the parts is zero from the first index on, if it is so up to N.

        With ``reversible``, a sum that ends in zeros is also zero from N on.
        """
        if (needed := zeros_needed((part[:2] for part in parts), self._is_nonzero)) is not None:
            return first + needed
        sections = self.sections(parts, first)
        regular = Ore.reversible_from if reversible else Ore.regular_from
        ends = (regular(operator, start) + operator.order for operator, start in sections)
        return max(first, *(len(sections) * (end - 1) + residue + 1 for residue, end in enumerate(ends)))

    def _is_nonzero(self, constant: Expr) -> bool:
        with suppress(SpecialValueError):
            return constant == ex.EULER or bool(self.value(constant, 0))
        return False

    def _section(self, parts: Sequence[Shifted], residue: int, first: int) -> ClassRecurrence:
        ring, period = self._frame.ring, self._period
        with ring.cone.collecting() as conditions:
            ring.cone.require(ring.cone.variable(0, period, residue - first))
            total, lowest = ring.zero, min(part.shift for part in parts)
            for factor, formula, shift in parts:
                if weight := self._element(factor, residue, 0):
                    total += weight * self._element(formula, residue + shift, lowest)
            operator = _annihilator(total if without_reciprocals(total) else ring.zero)
        assert all(form[1] == 1 for form, _ in conditions)  # each is a lower bound on t
        return ClassRecurrence(operator, max(-form.constant for form, _ in conditions))

    def _element(self, formula: Expr, offset: int, lowest: int) -> Combination:
        """The formula at period t + offset. Past the first period from the lowest offset, it is a shift."""
        cone, period = self._frame.ring.cone, self._period
        for k in range(lowest + (offset - lowest) % period, offset + 1, period):
            if (formula, period, k) not in self._elements:
                with cone.collecting() as conditions:
                    if k - period < lowest:
                        element = self._frame.binding("n", cone.variable(0, period, k)).lift(formula)
                    else:
                        before, needed = self._elements[formula, period, k - period]
                        element = before.shifted(0)
                        conditions |= needed
                self._elements[formula, period, k] = element, conditions
        element, conditions = self._elements[formula, period, offset]
        cone.conditions |= conditions
        return element


def _annihilator(element: Combination) -> Ore:
    if not element:
        return Ore.power(element.ring.functions.constants, 0)
    shifts = accumulate(repeat(0), Combination.shifted, initial=element)
    return _relation(element.ring, element.terms, shifts).primitive()


def _relation(ring: SequenceRing, monomials: Iterable[PowerProduct], elements: Iterable[Combination]) -> Ore:
    """The first one among some elements, which lie in the span of these monomials and their shifts."""
    functions, basis = ring.functions, ring.closure(dict.fromkeys(monomials), 0)
    zero = Fraction.constant(functions.constants, 0)
    rows = (
        [functions.fraction(functions.field(e.terms[m])) if m in e.terms else zero for m in basis] for e in elements
    )
    return first_relation(functions.constants, rows)
