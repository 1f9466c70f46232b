"""From expressions to sums of hypergeometric terms: powers, factorials, binomials, sines and cosines."""

from __future__ import annotations

from solver import limits
from solver.algebra import Element, Fraction, subfields
from solver.algebra.affine import AffineForm
from solver.algebra.fields.rationals import factorial
from solver.budgets.terms import EXPANDED_TERMS
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.cases import chosen_case
from solver.formulas.closed import ClosedForm
from solver.formulas.expr import Expr
from solver.formulas.finite import rising
from solver.formulas.hypergeometric import GammaQuotient, read_term
from solver.formulas.lifting.elementary import cosine_and_sine, gamma_constant
from solver.formulas.lifting.scope import NotExactError, Scope, if_exact
from solver.formulas.lifting.sizes import check_degree
from solver.formulas.term import Term
from solver.records import record


@record(frozen=True)
class _Wave:
    """term cos(angle + quarters π/2), where the angle is a linear function, or None for zero."""

    term: Term
    angle: Fraction | None = None
    quarters: int = 0


class TermLifter:
    """Lifts expressions, and records the index from which the results equal them."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.field = scope, scope.field
        self.start: int | None = None

    def closed_form(self, e: Expr) -> ClosedForm:
        """The expression as a sum of hypergeometric terms; raises NotExactError if it is none."""
        return ClosedForm.of(self.field, [term for wave in self._waves(e) for term in self._unwound(wave)])

    def _require(self, start: int) -> None:
        self.start = start if self.start is None else max(self.start, start)

    def _waves(self, e: Expr) -> list[_Wave]:
        if (rational := if_exact(self.scope.rational, e)) is None:
            return self._transcendental(e)
        for pole in (*rational.poles(), *self.scope.gaps(e)):
            self._require(pole + 1)
        return [_Wave(Term.of(rational))] if rational else []

    def _transcendental(self, e: Expr) -> list[_Wave]:
        if e.head == "Add":
            return [wave for arg in e.args for wave in self._waves(arg)]
        if e.head == "Mul":
            return self._product([self._waves(arg) for arg in e.args])
        if e.head in ("cos", "sin"):
            slope, intercept = self.scope.linear(e.args[0])
            angle = Fraction(self.field, self.field.poly([intercept, slope]))
            return [_Wave(Term.constant(self.field), angle, -(e.head == "sin"))]
        if e.head == "Pow":
            return self._power(e)
        if e.head == "Piecewise":
            return self._waves(chosen_case(e, lambda *ab: not self._sign(*ab), lambda *ab: self._sign(*ab) >= 0))
        term = self._factorials(e)
        return [_Wave(term)] if term else []

    def _sign(self, a: Expr, b: Expr) -> int:
        """The sign in which a linear a - b ends."""
        slope, intercept = map(self.field.rational, self.scope.linear(difference := ex.sub(a, b)))
        if slope is None or intercept is None:
            raise NotExactError(difference)
        if slope:
            self._require(int((-intercept / slope).floor()) + 1)
        return ((slope or intercept) > 0) - ((slope or intercept) < 0)

    def _product(self, factors: list[list[_Wave]]) -> list[_Wave]:
        result = factors[0]
        for factor in factors[1:]:
            if len(result) * len(factor) > EXPANDED_TERMS:
                raise InputError(f"the right side expands to more than {EXPANDED_TERMS} terms, which is the limit")
            result = [wave for a in result for b in factor for wave in _times(a, b)]
        return result

    def _power(self, e: Expr) -> list[_Wave]:
        base, exponent = e.args
        slope, intercept = self.scope.linear(exponent)
        if slope:
            growth = self.scope.power(base, slope)
            if not growth:
                raise NotExactError(e)
            return [_Wave(Term(growth, (), Fraction.constant(self.field, self.scope.power(base, intercept))))]
        k, waves = self.field.integer(intercept), self._waves(base)
        if k is None:
            raise NotExactError(e)
        check_degree(abs(k))
        if all(wave.angle is None for wave in waves):
            waves = [_Wave(piece.term) for piece in ClosedForm.of(self.field, (wave.term for wave in waves)).pieces]
        if len(waves) == 1 and waves[0].angle is None:
            term = waves[0].term ** k
            self._require(term.start(self.start or 0))
            return [_Wave(term)]
        if k < 0:
            raise NotExactError(e)
        return self._product([waves] * k)

    def _factorials(self, e: Expr) -> Term:
        field, read = self.field, read_term(e, self.affine, self._reflects, self.field)
        if read.rest:
            raise NotExactError(e)
        term = Term.constant(field)
        for base, exponent in read.powers:
            if not self._is_integral(exponent):
                raise NotExactError(e)
            scale, growth = (self.scope.power(base, c) for c in exponent)
            term = term * Term(growth, (), Fraction.constant(field, scale))
        for (intercept, slope), sign in read.gammas:
            alike = [(other[0], k) for other, k in read.gammas if field.integer(other[0] - intercept) is not None]
            term = term * self._gamma(e, slope, intercept, None if sum(k for _, k in alike) else alike[0][0]) ** sign
        return term

    def affine(self, e: Expr) -> AffineForm[Element]:
        return AffineForm(self.scope.linear(e)[::-1])

    def _is_integral(self, form: AffineForm[Element]) -> bool:
        return all(self.field.integer(c) is not None for c in form)

    def _reflects(self, quotient: GammaQuotient) -> bool:
        """Whether the arguments end below zero."""
        start, end = quotient.start, quotient.end
        if not self._is_integral(end - start):
            return False
        if end.is_constant:
            return self._is_integral(end) and self.field.rational_part(end.constant) < 1
        return bool(self.field.rational_part(end.slope(0)) < 0)

    def _gamma(self, e: Expr, slope: Element, intercept: Element, unit: Element | None) -> Term:
        """Γ(slope x + intercept). A unit lies an integer away from the intercept, and Γ(unit) counts as 1."""
        field, k = self.field, self.field.integer(slope)
        shift = field.integer(intercept)
        if k is None or (shift is not None and (k < 0 or (k == 0 and shift <= 0))):
            raise NotExactError(e)
        check_degree(abs(k))
        term = Term.gamma(field, k, intercept)
        if shift is not None:
            if abs(shift) > limits.INDEX:
                raise InputError(f"a factorial is shifted by more than {limits.INDEX}, which is the limit")
            n = -((shift - 1) // k) if k else 0
            if k:
                self._require(n)
            return term * (factorial(k * n + shift - 1) / term.value(n))
        if unit is not None and (steps := field.integer(intercept - unit)) is not None:
            check_degree(abs(steps))
            return term * rising(unit, steps, field.one)
        return term * gamma_constant(self.scope, intercept)

    def _unwound(self, wave: _Wave) -> list[Term]:
        """With ζ + 1/ζ = 2 cos θ, cos(θ x + φ) is the sum of the conjugates of (cos φ + i sin φ) ζ^x / 2."""
        field = self.field
        slope, phase = (field.zero, field.zero) if wave.angle is None else (wave.angle.num[1], wave.angle.num[0])
        if not (slope or phase):
            return [wave.term * (1, 0, -1, 0)[wave.quarters % 4]]
        c, s = cosine_and_sine(self.scope, phase)
        c, s = ((c, s), (-s, c), (-c, -s), (s, -c))[wave.quarters % 4]
        cosine, sine = cosine_and_sine(self.scope, slope, "both" if s else "cos")
        if cosine * cosine == 1:
            return [wave.term * Term(cosine, (), Fraction.constant(field, c))]
        terms = []
        for larger, root, _ in subfields.roots(field, field.poly([1, -2 * cosine, 1])):
            amplitude = ((root - cosine) * s / sine + c if s else larger(c)) / 2
            terms.append(wave.term.over(larger) * Term(root, (), Fraction.constant(larger, amplitude)))
        return terms


def _times(a: _Wave, b: _Wave) -> list[_Wave]:
    term = a.term * b.term
    if a.angle is None or b.angle is None:
        return [_Wave(term, b.angle if a.angle is None else a.angle, a.quarters + b.quarters)]
    half = term * (term.field.one / 2)
    return [
        _Wave(half, a.angle + b.angle, a.quarters + b.quarters),
        _Wave(half, a.angle - b.angle, a.quarters - b.quarters),
    ]
