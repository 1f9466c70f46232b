"""Sequences that satisfy a recurrence with constant coefficients, as polynomials times powers.

If P(τ) annihilates a, then Σ a(k)/x^(k + 1) is a rational function N/P, and a(k) is the sum of the residues of x^k N/P.
"""

from __future__ import annotations

from collections.abc import Iterator

from solver.algebra import QQ, Element, Field, Fraction, Poly, subfields
from solver.budgets.operators import POWER_SUM_SPARE, POWER_SUM_TERMS
from solver.formulas.closed import ClosedForm, Piece
from solver.formulas.term import Term
from solver.operators import Ore
from solver.operators.local.exponents import generalized_exponents
from solver.operators.unrolled import Values


def characteristic(operator: Ore, values: Values, start: int) -> Poly | None:
    """A P with P(0) ≠ 0 for which P(τ) annihilates a solution from a regular index on. None proves nothing.

    Each root of P is one of the operator's leading form, so a power of that form is tried as a denominator.
    """
    field, polys = operator.field, operator.polys
    degree = max([p.degree() for p in polys])
    leading = field.poly([p[degree] for p in polys])
    if degree == 0:
        return leading if leading[0] else None
    if field is not QQ or (base := _reversed(leading)).degree() < 1:
        return None
    base //= QQ.lift(base).gcd(base.derivative())
    for count in POWER_SUM_TERMS:
        below = base ** ((count - POWER_SUM_SPARE) // base.degree())
        above = below.mul_low(QQ.poly([values(start + k) for k in range(count)]), count)
        if above.degree() < below.degree():
            below //= QQ.lift(below).gcd(above)
            return _reversed(below) if _goes_on(operator, below, values, start) else None
        if not any(degree >= below.degree() // base.degree() for degree in _degrees(operator)):
            break
    return None


def _degrees(operator: Ore) -> Iterator[int]:
    """Those that the polynomial beside a power can have in a solution."""
    powers = (e.field.integer(e.power) for e in generalized_exponents(operator) if not (e.valuation or e.middle))
    return filter(None, powers)


def _reversed(p: Poly) -> Poly:
    return QQ.poly(p.coeffs()[::-1])


def _goes_on(operator: Ore, below: Poly, values: Values, start: int) -> bool:
    """Whether the series with this denominator has enough of the terms to solve the operator for ever.

    The operator's image of it has the same roots, each with a multiplicity that is higher by at most the degree.
    """
    roots = below.degree() - QQ.lift(below).gcd(below.derivative()).degree()
    count = operator.order + below.degree() + roots * max([p.degree() for p in operator.polys])
    return bool(below.mul_low(QQ.poly([values(start + k) for k in range(count)]), count).degree() < below.degree())


def single_power(operator: Ore, values: Values, start: int) -> ClosedForm | None:
    """A solution at order 1, if it is a polynomial Q times a power. It must be regular and not zero at the start.

    If Q(x + 1)/Q(x) is N/D in lowest terms, then D divides Q, and the cofactor has the ratio N/D(x + 1). The degree
    of Q is the sum of the roots of D less that of N.
    """
    lower, upper = map(QQ.lift, operator.polys)
    if (degree := lower.degree()) != upper.degree():
        return None
    base = -lower[degree] / upper[degree]
    above, below = lower / lower[degree], upper / upper[degree]
    total = above[degree - 1] - below[degree - 1] if degree else QQ.zero
    if total.q != 1 or not degree <= total <= POWER_SUM_TERMS[-1]:
        return None
    found, successor = QQ.unit, QQ.poly([1, 1])
    while below.degree():
        if (found := found * below).degree() > total:
            return None
        common = above.gcd(below := below(successor))
        above, below = above // common, below // common
    scale = values(start) / (found(start) * base**start)
    return ClosedForm.of_distinct(QQ, [Piece(Term(base, (), Fraction(QQ, found * scale)))])


def power_sum(field: Field, p: Poly, values: Values, start: int) -> ClosedForm:
    """The sequence that P(τ) annihilates from the start on."""
    order = p.degree()
    numerator = p * field.poly([values(start + k) for k in reversed(range(order))]) // field.x**order
    if (common := field.gcd(numerator, p) if field is QQ else field.unit).degree() > 0:
        numerator, p = numerator // common, p // common
    pieces = []
    for larger, root, count in _roots(field, p):
        weights = _principal_part(larger, numerator, p, root, count)
        inverse = 1 / root if start or count > 1 else larger.one
        step = larger.poly([inverse**start if start >= 0 else root**-start])
        total = step * weights[0]
        for j in range(1, count):  # the residue of x^k/(x - root)^(j + 1) is binomial(k, j) root^(k - j)
            step = step * (larger.x - (start + j - 1)) * (inverse / j)
            total = total + step * weights[j]
        pieces.append(Piece(Term(root, (), Fraction(larger, total))))
    return ClosedForm.of_distinct(field, pieces)


def _roots(field: Field, p: Poly) -> list[tuple[Field, Element, int]]:
    """Most polynomials of a higher degree have a root 1 or -1, and FLINT factors what is left at once."""
    found = []
    for root in (QQ.one, -QQ.one) if field is QQ and p.degree() > 3 else ():
        count = 0
        while not p(root):
            p, count = p // QQ.poly([-root, 1]), count + 1
        found += [(field, root, count)] if count else []
    return found + subfields.roots(field, p)


def _principal_part(field: Field, above: Poly, below: Poly, root: Element, count: int) -> list[Element]:
    """The coefficients of 1/(x - root), 1/(x - root)², ... at a root of this multiplicity."""
    tops, bottoms = _taylor(field, above, root, 0, count), _taylor(field, below, root, count, 2 * count)
    quotient: list[Element] = []
    for i, top in enumerate(tops):
        for j, q in enumerate(quotient):
            top = top - q * bottoms[i - j]
        quotient.append(top / bottoms[0])
    return quotient[::-1]


def _taylor(field: Field, p: Poly, point: Element, first: int, end: int) -> list[Element]:
    coefficients = []
    for i in range(end):
        p = p if i == 0 else p.derivative() if i == 1 else p.derivative() / i
        if i >= first:
            coefficients.append(subfields.value_at(field, p, point))
    return coefficients
