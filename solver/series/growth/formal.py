"""Formal solutions at infinity (Birkhoff and Trjitzinsky 1933; Wimp and Zeilberger 1985).

Each generalized exponent gives a prefactor (n/e)^(s n) c^n exp(Σ q n^σ) n^α, with 0 < σ < 1. Divided by its prefactor,
a solution is a series in u = n^(-1/r) whose coefficients are polynomials in log n. On such series the operator acts as
Σ u^l P_l(θ) with θ = n d/dn, because a shift by i is (1 + i/n)^θ. Frobenius' method then gives one coefficient after
another.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from solver.algebra import QQ, Element, Field, Poly, Rational, Scalar
from solver.algebra.functions.series import exponential, logarithm
from solver.operators.local.exponents import Exponent
from solver.records import record


@record(frozen=True, eq=False)
class Prefactor:
    """(n/e)^(factorial n) base^n exp(Σ q n^σ) n^power, where ``exponential`` lists the (σ, q) from the largest σ."""

    field: Field
    factorial: Rational
    base: Element
    exponential: tuple[tuple[Rational, Element], ...]
    power: Element

    @staticmethod
    def of(exponent: Exponent) -> Prefactor:
        field, r = exponent.field, exponent.ramification
        given = {int((s * r).p): a for s, a in (*exponent.middle, (QQ.one, exponent.power))}
        logs = logarithm([field.one, *(field(given.get(k, 0)) for k in range(1, r + 1))])
        exponential = tuple((1 - Rational(k, r), logs[k] / (1 - Rational(k, r))) for k in range(1, r) if logs[k])
        power = logs[r] + exponent.valuation / 2
        return Prefactor(field, -exponent.valuation, field(exponent.constant), exponential, power)

    @property
    def ramification(self) -> int:
        return lcm(int(self.factorial.q), *(int(sigma.q) for sigma, _ in self.exponential))

    def shifted(self, i: int, length: int) -> list[Element]:
        """The prefactor at n + i over that at n, without its factor base^i n^(factorial i), as a series in u."""
        r, logs = self.ramification, [self.field.zero] * length
        for m, place in enumerate(range(r, length, r), 1):
            logs[place] = (self.power + self.factorial * i / (m + 1)) * Rational(-((-i) ** m), m)
        for sigma, q in self.exponential:
            binomial = QQ.one
            for m, place in enumerate(range(int(((1 - sigma) * r).p), length, r)):
                binomial = binomial * (sigma - m) * i / (m + 1)
                logs[place] = logs[place] + q * binomial
        return exponential(logs)


def theta_form(polys: Sequence[Poly], prefactor: Prefactor, length: int) -> list[Poly]:
    """So many of the P_l, from the first that is not zero, which is the indicial polynomial."""
    spare = 2 * prefactor.ramification
    while True:
        rows = _rows(polys, prefactor, length + spare)
        first = next((place for place, row in enumerate(rows) if row), 2 * len(rows))
        if first <= spare:
            return rows[first : first + length]
        spare = first


def _rows(polys: Sequence[Poly], prefactor: Prefactor, length: int) -> list[Poly]:
    field, r = prefactor.field, prefactor.ramification
    degrees = {i: int(((prefactor.factorial * i + p.degree()) * r).p) for i, p in enumerate(polys) if p}
    top, series = max(degrees.values()), {}
    for i, degree in degrees.items():
        reflected: list[Scalar] = [0] * length
        for place, c in zip(range(top - degree, length, r), reversed(polys[i].coeffs()), strict=False):
            reflected[place] = c
        series[i] = field.poly(reflected).mul_low(field.poly(prefactor.shifted(i, length)), length) * prefactor.base**i
    rows, binomial = [field.poly([])] * length, field.unit
    for j, offset in enumerate(range(0, length, r)):
        series = {i: b.truncate(length - offset) * (i if j else 1) for i, b in series.items()}
        for place, c in enumerate(sum(series.values(), field.poly([])).coeffs(), offset):
            if c:
                rows[place] = rows[place] + binomial * c
        binomial = binomial * (field.x - j) * Rational(1, j + 1)
    return rows


def frobenius(rows: Sequence[Poly], prefactor: Prefactor, logarithms: int = 0) -> list[Poly]:
    """The series that begins with that power of log n. It lacks the terms with which other solutions begin."""
    field, r = prefactor.field, prefactor.ramification
    series = [field.x**logarithms]
    for k in range(1, len(rows)):
        parts = (_applied(rows[k - m], Rational(-m, r), c) for m, c in enumerate(series) if c and rows[k - m])
        series.append(_solved(field, rows[0], Rational(-k, r), -sum(parts, field.poly([]))))
    return series


def _applied(p: Poly, point: Rational, c: Poly) -> Poly:
    """p(θ) of n^point c(log n), over n^point."""
    total = c * p(point)
    for d in range(1, c.degree() + 1):
        p, c = p.derivative() / d, c.derivative()
        total = total + c * p(point)
    return total


def _solved(field: Field, p: Poly, point: Rational, right: Poly) -> Poly:
    """The c whose image under `_applied` is the right side."""
    if right.degree() < 1 and (value := p(point)):
        return right * (1 / value)
    taylor, c = p(field.x + point).coeffs(), field.poly([])
    multiplicity = next(d for d, a in enumerate(taylor) if a)
    while right:
        step = right * (1 / taylor[multiplicity])
        for _ in range(multiplicity):
            step = step.integral()
        c, right = c + step, right - _applied(p, point, step)
    return c
