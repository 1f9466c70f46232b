"""Which polynomials are shifts of each other, and which elements are quotients σg/g (Karr 1981).

Take one prime from each class of shifts. Its shifts, the Π-monomials and the elements of K(x) then generate
the multiplicative group freely. Counting each class in an element leaves of the quotients σg/g just the steps of
the Π-monomials, so the parameterized pseudo-orbit problem becomes one of integer vectors and of constants.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from solver.algebra import Element, Fraction
from solver.algebra.lattices import left_kernel, multiplicative_relations, power_product
from solver.formulas.term import Term
from solver.lazy import cached_property
from solver.records import record
from solver.towers.elements.tower import Tower


def distance(tower: Tower, p: Element, q: Element, level: int) -> int | None:
    """The k for which σ^k p is a multiple of q, for monic polynomials that are no powers of a Π-monomial."""
    k = _polynomial_distance(tower, p, q, level)
    return k if k is not None and tower.ring.monic(tower.shift(p, k), level) == q else None


def _polynomial_distance(tower: Tower, p: Element, q: Element, level: int) -> int | None:
    """The only k that could do. Two coefficients give an element of degree one, or a monomial, that σ^k must move."""
    ring, t = tower.ring, tower.ring.variables[level]
    ours, theirs = ring.coefficients(p, level), ring.coefficients(q, level)
    degree, lowest = max(ours), min(ours)
    if degree != max(theirs):
        return None
    if not tower.monomials[level].is_product:
        a, b = (t + side[degree - 1] / degree if degree - 1 in side else t for side in (ours, theirs))
        step = tower.shift(a) - a
        if ring.level(step) >= 0:
            return _element_distance(tower, step, tower.shift(b) - b)
        return tower.constants.integer(ring.constant((b - a) / step)) if ring.level(b - a) < 0 else None
    if ours.keys() != theirs.keys():
        return None
    return _monomial_distance(tower, *(t ** (degree - lowest) / side[lowest] for side in (ours, theirs)))


def _monomial_distance(tower: Tower, a: Element, b: Element) -> int | None:
    ring, ratio = tower.ring, tower.shift(a) / a
    if ring.level(ratio) >= 0:
        return _element_distance(tower, ratio, tower.shift(b) / b)
    if ring.level(a / b) >= 0:
        return None
    found = multiplicative_relations(tower.constants, [ring.constant(ratio), ring.constant(a / b)])
    return next((k * sign for k, sign in found if abs(sign) == 1), None)


def _element_distance(tower: Tower, a: Element, b: Element) -> int | None:
    """The only k for which σ^k a could be b; a is not constant."""
    ring, level = tower.ring, tower.ring.level(a)
    if ring.level(b) != level:
        return None
    for p, q in zip(_sides(tower, a, level), _sides(tower, b, level), strict=True):
        powers = ring.coefficients(p, level)
        if len(powers) > 1 if tower.monomials[level].is_product else max(powers) > 0:
            return _polynomial_distance(tower, p, q, level)
    return _monomial_distance(tower, a, b)


def _sides(tower: Tower, f: Element, level: int) -> list[Element]:
    """The monic numerator and denominator in lowest terms."""
    ring, below = tower.ring, tower.ring.denominator([f])
    sides = [ring.univariate(side, level) for side in (f * below, below)]
    common = ring.field.gcd(*sides)
    return [ring.monic((side // common)(ring.variables[level]), level) for side in sides]


@record(frozen=True, eq=False)
class Orbit:
    """A class of shifts of a prime, by its simplest member."""

    level: int
    prime: Element
    monic: Element


def locate(tower: Tower, p: Element, level: int) -> tuple[Orbit, int]:
    """The class of a monic prime, and the k for which it is a multiple of σ^k of the class's member."""
    return tower.remembered(("place", str(p)), lambda: _locate(tower, p, level))


def _locate(tower: Tower, p: Element, level: int) -> tuple[Orbit, int]:
    ring = tower.ring
    if tower.is_special(p, level):
        return Orbit(level, p, p), 0
    known = tower.remembered(("orbits", level), list[Orbit])
    for orbit in known:
        if (k := distance(tower, orbit.monic, p, level)) is not None:
            return orbit, k
    best, k = ring.primitive(p, level), 0
    for step in (-1, 1):
        while len(str(moved := ring.primitive(tower.shift(best, step), level))) < len(str(best)):
            best, k = moved, k - step
    known.append(Orbit(level, best, ring.monic(best, level)))
    return known[-1], k


@record(frozen=True, eq=False)
class Factored:
    """An element as ``rational`` times the powers (σ^k prime)^e, listed as (class, k, e)."""

    rational: Fraction
    powers: Sequence[tuple[Orbit, int, int]]

    @cached_property
    def counts(self) -> dict[Orbit, int]:
        counts = Counter[Orbit]()
        for orbit, _, e in self.powers:
            counts[orbit] += e
        return {orbit: e for orbit, e in counts.items() if e}

    @cached_property
    def vector(self) -> dict[object, int]:
        """The counts of all classes, those of K[x] too."""
        return dict([*self.counts.items(), *((str(p), e) for p, e in Term.from_ratio(self.rational).net_gammas)])

    def cofactor(self, tower: Tower) -> Element:
        """The g for which the element is σg/g times ``rational`` and the classes' members to their counts."""
        result = tower.ring.one
        for orbit, k, e in self.powers:
            for i in range(min(k, 0), max(k, 0)):
                result = result * tower.shift(orbit.prime, i) ** (e if k > 0 else -e)
        return result


def factored(tower: Tower, f: Element) -> Factored:
    ring, powers = tower.ring, []
    while (level := ring.level(f)) > 0:
        for p, e in ring.factor(f, level):
            orbit, k = locate(tower, p, level)
            f = f / tower.shift(orbit.prime, k) ** e
            powers.append((orbit, k, e))
    return Factored(ring.fraction(f), powers)


def relation(tower: Tower, f: Element, level: int) -> tuple[int, dict[int, int]] | None:
    """The least m > 0 for which f^m is a quotient σg/g up to this level, and g's degree in each Π-monomial."""
    products = [i for i in range(level + 1) if tower.monomials[i].is_product]
    parts = [factored(tower, f), *(_step(tower, i) for i in products)]
    keys = list(dict.fromkeys(key for part in parts for key in part.vector))
    kernel, _ = left_kernel([[part.vector.get(key, 0) for key in keys] for part in parts], 1, abs)
    if not any(e[0] for e in kernel):
        return None
    leads = [part.rational.leading_coefficient() for part in parts]
    found = multiplicative_relations(tower.constants, [power_product(leads, e, tower.constants.one) for e in kernel])
    if not found:
        return None
    (weights,) = found  # the steps have no relation among themselves
    m, *rest = (sum(w * e[i] for w, e in zip(weights, kernel, strict=True)) for i in range(len(parts)))
    return abs(m), {i: -e if m > 0 else e for i, e in zip(products, rest, strict=True) if e}


def _step(tower: Tower, level: int) -> Factored:
    return tower.remembered(("step", level), lambda: factored(tower, tower.monomials[level].step))


def degrees_of_preimage(tower: Tower, f: Element, level: int) -> dict[int, int] | None:
    """If f = σg/g for a g up to this level, the powers of the Π-monomials in g."""
    found = relation(tower, f, level)
    return found[1] if found is not None and found[0] == 1 else None


def preimage(tower: Tower, f: Element, degrees: dict[int, int]) -> Element:
    """The g with f = σg/g, given the powers of the Π-monomials in it."""
    ring = tower.ring
    monomial = power_product([ring.variables[i] for i in degrees], list(degrees.values()), ring.one)
    rest = factored(tower, f * monomial / tower.shift(monomial))
    return monomial * rest.cofactor(tower) * ring.from_fraction(Term.from_ratio(rest.rational).rebased(()).rational)
