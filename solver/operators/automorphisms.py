"""The automorphisms σ of K(x) that an operator can carry: the shift x -> x + 1, and the q-shift x -> q x.

A sequence sees x as n, or as q^n. The primes of K[x] fall into orbits under σ, and these are infinite, with one
exception: the q-shift fixes x. So 0 and ∞ both play the part for it that ∞ plays for the shift.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from solver.algebra import QQ, Element, Field, Fraction, Poly, Scalar, shifts
from solver.algebra.fields.field import monic
from solver.algebra.heights import is_root_of_unity, logarithm
from solver.records import record

# For each orbit, under the text of a prime s that represents it: s, and the power of each σ^k s.
Orbits = dict[str, tuple[Poly, dict[int, int]]]


class Automorphism(ABC):
    """σ acts alike over every field that holds its constants. A prime is a monic irreducible polynomial."""

    @abstractmethod
    def poly(self, field: Field, p: Poly, k: int) -> Poly:
        """σ^k p."""

    @abstractmethod
    def fraction(self, f: Fraction, k: int) -> Fraction:
        """σ^k f."""

    @abstractmethod
    def point(self, n: int) -> Scalar:
        """The value of x at the index n."""

    @abstractmethod
    def zeros(self, field: Field, p: Poly) -> list[int]:
        """The indices at which a nonzero polynomial vanishes, in increasing order."""

    @abstractmethod
    def orbits(self, field: Field, factors: Iterable[tuple[Poly, int]], known: Iterable[Poly] = ()) -> Orbits:
        """Powers of primes, by orbit. An orbit that an earlier call represented by a ``known`` prime keeps that."""

    def prime(self, field: Field, p: Poly, k: int) -> Poly:
        """The prime that divides σ^k p, for a prime p."""
        return monic(self.poly(field, p, k))


class Shift(Automorphism):
    """x -> x + 1. Each orbit has a normal form, which represents it in every call."""

    poly = prime = staticmethod(shifts.shift)
    fraction = staticmethod(Fraction.shift)  # type: ignore[assignment]  # with no call between

    def point(self, n: int) -> Scalar:
        return n

    def zeros(self, field: Field, p: Poly) -> list[int]:
        return field.integer_roots(p) if p.degree() else []

    def orbits(self, field: Field, factors: Iterable[tuple[Poly, int]], known: Iterable[Poly] = ()) -> Orbits:
        return shifts.shift_classes(field, factors)

    def __reduce__(self) -> str:
        return "SHIFT"


SHIFT = Shift()


@record(frozen=True)
class QShift(Automorphism):
    """x -> q x. Build one with `of`, unless q is known to be neither zero nor a root of unity."""

    q: Element

    @staticmethod
    def of(field: Field, q: Element) -> QShift:
        if not q or is_root_of_unity(field, field(q)):
            raise ValueError("q must be neither zero nor a root of unity")
        return QShift(field(q))

    def poly(self, field: Field, p: Poly, k: int) -> Poly:
        return dilated(field, p, self.q**k) if k else p

    def fraction(self, f: Fraction, k: int) -> Fraction:
        num, den = (self.poly(f.field, p, k) for p in (f.num, f.den))
        return Fraction(f.field, num / den.leading_coefficient(), monic(den))

    def point(self, n: int) -> Scalar:
        return self.q**n

    def zeros(self, field: Field, p: Poly) -> list[int]:
        roots = (-f[0] for f, _ in field.factor(p) if f.degree() == 1)
        return sorted(k for root in roots if (k := logarithm(field, field(self.q), root)) is not None)

    def distance(self, field: Field, s: Poly, p: Poly) -> int | None:
        """The k for which the prime p divides σ^k s. Each step divides the constant term by q^degree."""
        if s.degree() != p.degree() or not (s[0] and p[0]):
            return 0 if s == p else None
        k = logarithm(field, field(self.q) ** s.degree(), s[0] / p[0])
        return k if k is not None and self.prime(field, s, k) == p else None

    def orbits(self, field: Field, factors: Iterable[tuple[Poly, int]], known: Iterable[Poly] = ()) -> Orbits:
        found: Orbits = {str(s): (s, {}) for s in known}
        for p, power in factors:
            places = ((powers, k) for s, powers in found.values() if (k := self.distance(field, s, p)) is not None)
            powers, k = next(places, None) or (found.setdefault(str(p), (p, {}))[1], 0)
            powers[k] = powers.get(k, 0) + power
        return {key: orbit for key, orbit in found.items() if orbit[1]}


def from_powers(field: Field, coefficients: Sequence[Element]) -> Poly:
    """``field.poly``, but in linear time for a long list of rationals with different denominators."""
    if field is not QQ:
        return field.poly(coefficients)
    scale, numbers = QQ.one.q, list(map(QQ, coefficients))
    for c in numbers:
        scale = scale.lcm(c.q) if scale % c.q else scale
    return QQ.poly([c.p * (scale // c.q) for c in numbers]) / scale


def dilated(field: Field, p: Poly, factor: Element) -> Poly:
    """p(factor x)."""
    return from_powers(field, [c * factor**k if c else c for k, c in enumerate(p.coeffs())])
