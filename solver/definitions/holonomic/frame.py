"""What the symbols of a formula stand for, and the parts of a formula that are affine in the indices."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from math import prod

from solver.algebra import QQ, Element, Rational
from solver.algebra.affine import AffineForm
from solver.definitions.holonomic.cone import NotHolonomicError, PeriodError
from solver.definitions.holonomic.constants import as_integer, narrowed
from solver.definitions.holonomic.ring import Combination, SequenceRing, levels_of
from solver.definitions.holonomic.values import ExactValues, names_in
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.finite import ROUNDINGS
from solver.formulas.text import text
from solver.records import record

_levels = lru_cache(maxsize=512)(levels_of)


class NotLinearError(NotHolonomicError):
    def __init__(self, e: Expr) -> None:
        super().__init__(f"{text(e)[:80]} is not linear in the indices")


@record(eq=False, slots=True)
class Frame:
    """Each index is an affine form in the variables. ``lifter`` takes a formula and a frame to the ring."""

    ring: SequenceRing
    values: ExactValues
    forms: Mapping[str, AffineForm[int]]
    lifter: Callable[[Expr, Frame], Combination]
    inner: bool = False  # whether the formula is a term of a sum
    endless: bool = False  # and of an infinite one

    def lift(self, e: Expr) -> Combination:
        return self.lifter(e, self)

    def binding(self, name: str, form: AffineForm[int]) -> Frame:
        return Frame(self.ring, self.values, {**self.forms, name: form}, self.lifter, self.inner, self.endless)

    def at(self, level: int, image: AffineForm[int]) -> Frame:
        forms = {name: form.substituted(level, image) for name, form in self.forms.items()}
        return Frame(self.ring, self.values, forms, self.lifter, self.inner, self.endless)

    def levels(self, e: Expr) -> frozenset[int]:
        forms = self.forms
        return _levels(*[forms[name] for name in names_in(e) if name in forms])

    def constant(self, e: Expr) -> Element:
        """The value of a formula that has no `levels`."""
        if e.head == "Number":
            return Rational(*e.args)
        return self.values.value(e, names_in(e), {name: form.constant for name, form in self.forms.items()})

    def affine(self, e: Expr) -> AffineForm[Element]:
        head = e.head
        if head == "Symbol" and e.args[0] in self.forms:
            return AffineForm(map(Rational, self.forms[e.args[0]]))
        if head == "Number" or not self.levels(e):
            return AffineForm((self.constant(e), *[QQ.zero] * self.ring.cone.levels))
        if head == "Add":
            return AffineForm(sum(rest, first) for first, *rest in zip(*map(self.affine, e.args), strict=True))
        if head == "Mul":
            *constants, last = sorted(map(self.affine, e.args), key=lambda form: form.highest)
            if constants[-1].is_constant:
                return last * prod(c.constant for c in constants)
        elif head in ("floor", "ceiling"):
            form, constant = self.split(e.args[0])
            return AffineForm((ROUNDINGS[head](self._rational(constant, e)), *map(Rational, form.slopes)))
        elif head == "Mod":
            return self.affine(ex.sub(e.args[0], ex.mul(e.args[1], ex.call("floor", ex.div(*e.args)))))
        elif head == "Abs":
            return self.affine(e.args[0] if self.is_positive(e.args[0]) else ex.neg(e.args[0]))
        elif head in ("Min", "Max"):
            first, *rest = e.args
            other = ex.call(head, *rest) if len(rest) > 1 else rest[0]
            return self.affine(first if self.is_positive(ex.sub(first, other)) == (head == "Max") else other)
        raise NotLinearError(e)

    def _rational(self, c: Element, e: Expr) -> Rational:
        if type(c := narrowed(c)) is not Rational:
            raise NotHolonomicError(f"{text(e)[:80]} needs rational coefficients")
        return c

    def inequality(self, e: Expr) -> AffineForm[int]:
        """e >= 0, with integer coefficients."""
        return AffineForm(self._rational(c, e) for c in self.affine(e)).cleared()

    def is_positive(self, e: Expr) -> bool:
        """Whether e >= 0."""
        return self.ring.cone.holds(self.inequality(e))

    def is_zero(self, e: Expr) -> bool:
        affine = AffineForm(map(narrowed, self.affine(e)))
        if affine.highest >= 0 and all(type(c) is Rational for c in affine):
            self.ring.cone.avoid(affine.cleared())
        elif (affine.highest >= 0 and type(affine.constant) is Rational) or (
            any(affine) and names_in(e) - {*self.forms}
        ):
            raise NotLinearError(e)  # it may vanish somewhere, such as at n = m
        return not any(affine)

    def split(self, e: Expr) -> tuple[AffineForm[int], Element]:
        """A form with integer slopes and no constant, and the constant. Fractions ask for residue classes."""
        return self.parts(self.affine(e), e)

    def parts(self, form: AffineForm[Element], e: Expr) -> tuple[AffineForm[int], Element]:
        """The same for a form that stands in this formula."""
        constant, *rest = form
        slopes = [self._rational(slope, e) for slope in rest]
        for level in reversed(range(len(slopes))):
            if slopes[level].q > 1:
                raise PeriodError(level, int(slopes[level].q))
        return AffineForm((0, *(int(slope.p) for slope in slopes))), narrowed(constant)

    def integer_form(self, e: Expr) -> AffineForm[int] | None:
        """The form of a formula whose values are integers; None if they are not."""
        form, constant = self.split(e)
        return None if (k := as_integer(constant)) is None else form + k
