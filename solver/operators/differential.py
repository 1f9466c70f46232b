"""The ring K(x)[D] of linear differential operators, and the passage between their equations and recurrences.

Since x^j D^i x^m = m (m - 1) ... (m - i + 1) x^(m - i + j), a differential equation with polynomial coefficients
for Σ a(m) x^m is a recurrence for a(m) at every integer, and conversely.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from solver.algebra import Field, Fraction, Poly
from solver.algebra.fraction import clear_denominators
from solver.algebra.functions.series import valuation
from solver.algebra.heights import bits
from solver.algebra.work import spend
from solver.operators.ring import Ore, SkewPolynomial
from solver.operators.unrolled import Values
from solver.records import record


class Differential(SkewPolynomial):
    """An operator Σ c_i(x) D^i."""

    def derived(self) -> Differential:
        """D * self."""
        raised = Differential(self.field, [Fraction.constant(self.field, 0), *self.coefficients])
        return raised + Differential(self.field, [c.derivative() for c in self.coefficients])

    def __mul__(self, other: Differential) -> Differential:
        product = Differential(self.field, [])
        for c in self.coefficients:
            product, other = product + other.scaled(c), other.derived()
        return product

    def __divmod__(self, divisor: Differential) -> tuple[Differential, Differential]:
        """Right division: ``self = quotient * divisor + remainder``."""
        if not divisor:
            raise ZeroDivisionError("division by the zero operator")
        multiples, rest, quotient = [divisor], self, []
        while multiples[-1].order < self.order:
            multiples.append(multiples[-1].derived())
        for multiple in reversed(multiples):
            top = rest.coefficients[-1] if rest.order == multiple.order else Fraction.constant(self.field, 0)
            quotient.append(top / multiple.coefficients[-1])
            rest -= multiple.scaled(quotient[-1])
        return Differential(self.field, quotient[::-1]), rest

    def __call__(self, f: Fraction) -> Fraction:
        total = Fraction.constant(self.field, 0)
        for c in self.coefficients:
            total, f = total + c * f, f.derivative()
        return total


def _derived(field: Field, polys: Sequence[Poly]) -> list[Poly]:
    """The coefficients of D times Σ polys[i] D^i."""
    zero = field.poly([])
    return [before + p.derivative() for before, p in pairwise([zero, *polys, zero])]


def bands_on_powers(field: Field, polys: Sequence[Poly]) -> dict[int, Poly]:
    """The nonzero α_s in Σ polys[i] D^i x^k = Σ α_s(k) x^(k + s)."""
    bands, falling = dict[int, Poly](), field.unit
    for i, p in enumerate(polys):
        for j, c in enumerate(p.coeffs()):
            if c:
                bands[j - i] = falling * c + bands.get(j - i, 0)
        falling = falling * (field.x - i)
    return bands


def applied(polys: Sequence[Poly], y: Poly) -> Poly:
    """Σ polys[i] D^i y."""
    total = polys[0] * y
    for p in polys[1:]:
        y = y.derivative()
        total = total + p * y
    return total


@record(frozen=True)
class DifferentialEquation:
    """Σ polys[i] D^i f = right. Build one with `of`, which removes common factors."""

    field: Field
    polys: tuple[Poly, ...]
    right: Poly

    @staticmethod
    def of(field: Field, polys: Sequence[Poly], right: Poly) -> DifferentialEquation:
        common = field.common_divisor([*polys, right]) * polys[-1].leading_coefficient()
        return DifferentialEquation(field, tuple(p // common for p in polys), right // common)

    @staticmethod
    def of_operator(operator: Differential, right: Fraction) -> DifferentialEquation:
        (*polys, last), _ = clear_denominators(operator.field, [*operator.coefficients, right])
        return DifferentialEquation.of(operator.field, polys, last)

    @staticmethod
    def of_recurrence(operator: Ore, values: Values, start: int) -> DifferentialEquation:
        """The equation of Σ values(n) x^n over n >= 0, if the operator annihilates the values at n >= start."""
        field, order = operator.field, operator.order
        recurrence, _ = clear_denominators(field, operator.coefficients)
        polys = [field.poly([])] * (max(p.degree() for p in recurrence) + 1)
        for s, p in enumerate(recurrence):  # x^(order - s) p(x D - s), by Newton's differences
            differences = [p(field(m - s)) for m in range(p.degree() + 1)]
            for i in range(p.degree() + 1):
                polys[i] = polys[i] + field.poly(differences[:1]).left_shift(order - s + i)
                differences = [(b - a) / (i + 1) for a, b in pairwise(differences)]
        defects = (
            sum((p(field(n)) * values(n + s) for s, p in enumerate(recurrence) if n + s >= 0), field.zero)
            for n in range(-order, max(start, 0))
        )
        return DifferentialEquation.of(field, polys, field.poly(defects))

    @property
    def order(self) -> int:
        return len(self.polys) - 1

    @property
    def operator(self) -> Differential:
        return Differential(self.field, [Fraction(self.field, p) for p in self.polys])

    @property
    def shifts(self) -> range:
        """The range of i - j over the terms x^j D^i. The recurrence has one coefficient for each."""
        ends = [(i - p.degree(), i - valuation(p)) for i, p in enumerate(self.polys) if p]
        return range(min(low for low, _ in ends), max(high for _, high in ends) + 1)

    def cofactor(self, divisor: DifferentialEquation) -> tuple[Differential, Poly] | None:
        """Q and r, if Q times the divisor is this equation times a polynomial, with r added to its right side.

        It keeps to polynomials, which spares the reduction of fractions in a right division.
        """
        if self.order < divisor.order:
            return None
        field, lead = self.field, divisor.polys[-1]
        multiples = [[divisor.right, *divisor.polys]]
        for _ in range(self.order - divisor.order):
            right, *polys = multiples[-1]
            multiples.append([right.derivative(), *_derived(field, polys)])
        rest, quotient = [self.right, *self.polys], list[Poly]()
        for multiple in reversed(multiples):
            common = field.gcd(lead, top := rest.pop())
            scale, top = lead // common, top // common
            if top:
                spend(len(self.polys) * (top.degree() + 1) * bits(field, top[top.degree() // 2]) // 250)
            rest = [a * scale - b * top for a, b in zip(rest, multiple[:-1], strict=True)]
            quotient = [top, *(q * scale for q in quotient)]
        return None if any(rest[1:]) else (Differential(field, [Fraction(field, q) for q in quotient]), -rest[0])

    def homogeneous(self) -> DifferentialEquation:
        """The equation (right D - right') L f = 0, or this one if it has no right side."""
        if not self.right:
            return self
        zero, slope = self.field.poly([]), self.right.derivative()
        pairs = zip(_derived(self.field, self.polys), [*self.polys, zero], strict=True)
        polys = [derived * self.right - p * slope for derived, p in pairs]
        return DifferentialEquation.of(self.field, polys, zero)

    def recurrence(self) -> tuple[Ore, int]:
        """R and the lag with (R a)(n) = [x^(n + lag)] right at every integer n, for any solution Σ a(n) x^n.

        The coefficients of R are polynomials. They may have a common factor, which matters at its roots.
        """
        field, shifts, bands = self.field, self.shifts, bands_on_powers(self.field, self.polys)
        polys = [bands[-s](field.x + i) if -s in bands else field.poly([]) for i, s in enumerate(shifts)]
        return Ore.from_polys(field, polys), -shifts.start
