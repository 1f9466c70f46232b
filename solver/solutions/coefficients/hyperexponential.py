"""Operators that are GT equivalent to the recurrence of the coefficients of f = exp(Q(u)) Π P_i(u)^b_i.

With u f'/f = R(u), the coefficients obey a recurrence of degree 1. Its valuation growths are all zero
but for one -1, at the integers, and at most one +1; so the operator's growths give the term
transformation. A coefficient's ratio is about 1/u at a saddle point R(u) = x, so the generalized
exponents give R's poles: a simple root λ of the Newton polynomial, with power -b - 1, is a factor
(1 - λ u)^b, and a ramified exponent is inverted to give the polynomial part.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from solver.algebra import Element, Field, Fraction, Poly, every, subfields
from solver.algebra.shifts import shift
from solver.formulas import expr as ex
from solver.formulas.constants import plain_constant, polynomial_expr
from solver.formulas.text import text
from solver.formulas.writer import Writer
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.local.exponents import Exponent, generalized_exponents, newton_polygon
from solver.operators.local.singularities import singularities
from solver.operators.unrolled import Unrolled, Values
from solver.records import record


@record(frozen=True, eq=False)
class Hyperexponential:
    """exp(exponential) times powers of polynomials whose constant term is 1."""

    field: Field
    exponential: Poly
    powers: Sequence[tuple[Poly, Element]]

    @cached_property
    def operator(self) -> Ore:
        """From D f' = N f: the coefficients y have Σ_j (D_j (m - j) - N_{j-1}) y(m - j) = 0."""
        field = self.field
        rate = sum(
            (Fraction.of(field, p.derivative() * b, p) for p, b in self.powers),
            Fraction(field, self.exponential.derivative()),
        )
        order = max(rate.den.degree(), rate.num.degree() + 1)
        above = rate.num * field.x
        return Ore.from_polys(field, [(field.x + (order - j)) * rate.den[j] - above[j] for j in range(order, -1, -1)])

    def values(self, n: int) -> Element:
        return self._coefficients(n) if n >= 0 else self.field.zero

    @cached_property
    def _coefficients(self) -> Values:
        order = self.operator.order
        return Unrolled(self.operator, 1 - order, [*[self.field.zero] * (order - 1), self.field.one])

    def describe(self, writer: Writer) -> str:
        field, u = self.field, ex.symbol("u")
        powers = (ex.power(polynomial_expr(field, p, u), plain_constant(field, b)) for p, b in self.powers)
        function = ex.mul(ex.power(ex.EULER, polynomial_expr(field, self.exponential, u)), *powers)
        return f"the coefficient of u**({text(writer.linear(1, 0))}) in {text(function)}"

    def raised(self, steps: Sequence[int]) -> Hyperexponential:
        return Hyperexponential(
            self.field, self.exponential, [(p, b + k) for (p, b), k in zip(self.powers, steps, strict=True)]
        )


def _untwisted(operator: Ore) -> Ore | None:
    """A term transform in which most growths are zero; None if the others are not as they should be."""
    field, factors, excess = operator.field, [], 0
    for s in singularities(operator).values():
        if s.spread > 1 + (s.prime == field.x + 1):
            return None
        if s.least or s.greatest:
            usual = s.growths[operator.order // 2]
            others = Counter(g - usual for g in s.growths if g != usual)
            at_integers = s.prime == field.x + 1
            if (
                others - Counter({1: 1, -1: int(at_integers)})
                or (others and s.prime.degree() > 1)
                or (at_integers and not others[-1])
            ):
                return None
            excess += others[-1]
            factors.append((shift(field, s.prime, -s.first), -usual))
    return operator.twisted(Fraction.product(field, factors)) if excess else None


def generating_function(operator: Ore) -> Hyperexponential | None:
    """The only f, up to integer changes of the powers, whose coefficients the operator can be equivalent to."""
    untwisted = _untwisted(operator) if operator.order > 2 else None
    if untwisted is None or any(slope > 0 for slope, _ in newton_polygon(untwisted)):
        return None
    field, exponents = operator.field, generalized_exponents(untwisted)
    exponential, powers = field.poly([]), []
    for e in exponents:
        if e.multiplicity > 1 or (e.middle and not e.valuation):
            return None
        if e.valuation:
            found = _polynomial_part(field, e)
            if found is None or (exponential and found != exponential):
                return None
            exponential = found
        elif (power := subfields.narrow(e.field, field, e.power)) is None:
            return None
        else:
            powers.append((subfields.norm(e.field, e.field.poly([1, -e.constant]), field), -power - 1))
    return Hyperexponential(field, exponential, powers)


def _polynomial_part(base: Field, e: Exponent) -> Poly | None:
    """With T = t^(1/m) and the ratio c T s(T), the r_j in Σ r_j (c T s)^-j = T^-m + O(1) are j Q_j."""
    field, m = e.field, int(e.valuation.q)
    if e.valuation.p != 1 or e.ramification != m:
        return None
    inverse = e.inverse()
    given = {int((s * m).p): a for s, a in inverse.middle}
    series = field.poly([given.get(j, int(j == 0)) for j in range(m)]) * inverse.constant
    rest, found = field.poly([1]), []
    for j in range(m, 0, -1):
        power = (series**j * field.x ** (m - j)).truncate(m)
        coefficient = rest[m - j] / power[m - j]
        rest = rest - power * coefficient
        found.append(subfields.narrow(field, base, coefficient / j))
    return None if (narrowed := every(found)) is None else base.poly([0, *reversed(narrowed)])


def representatives(f: Hyperexponential) -> Iterator[Hyperexponential]:
    """The powers as observed and moved together, since a rational factor moves them so; then all least ones."""
    field = f.field
    floors = [int(field.rational_part(b).floor()) for _, b in f.powers]
    middle = sorted(floors)[len(floors) // 2] if floors else 0
    choices = [(k - middle,) * len(floors) for k in (0, -1, 1, -2)] + [tuple(k - w for w in floors) for k in (0, -1)]
    for steps in dict.fromkeys(choices):
        moved = f.raised(steps)
        if all(b for _, b in moved.powers):
            yield moved
