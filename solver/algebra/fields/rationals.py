"""The field of rational numbers: bare ``fmpq`` and ``fmpq_poly``, with no wrapper to pay for."""

from __future__ import annotations

import copyreg
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from itertools import chain
from math import prod

from flint import ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly, nmod_mat, nmod_poly

from solver.algebra.fields.field import Field, monic
from solver.algebra.interface import Element, Poly, Rational, RationalPoly, Scalar, rational_poly
from solver.algebra.work import spend
from solver.budgets.algebra import COSTLY_GCD, FACTORED_DEGREE, KEPT_BITS, LARGE_DEGREE, MODULAR_WIDTH

PRIME = 2**61 - 1
_ROOT_BITS = 57  # those of a root that the prime holds, less 4

copyreg.pickle(fmpq_poly, lambda p: (fmpq_poly, (p.coeffs(),)))  # a guess holds some, and leaves its worker


class _Rationals(Field):
    signature = "QQ"
    zero: Rational = fmpq(0)
    one: Rational = fmpq(1)
    x: RationalPoly = rational_poly([0, 1])
    unit: RationalPoly = rational_poly([1])

    def __repr__(self) -> str:
        return "QQ"

    def __call__(self, value: Scalar) -> Rational:
        return value if type(value) is fmpq else fmpq(value)  # type: ignore[arg-type]

    def poly(self, coefficients: Iterable[Scalar]) -> RationalPoly:
        return rational_poly(list(coefficients))

    def lift(self, p: Poly) -> RationalPoly:
        return p  # type: ignore[return-value]

    def bits(self, p: Poly) -> int:
        """About the size of a polynomial."""
        return (p.degree() + 1) * self.lift(p).numer().height_bits()

    def gcd(self, a: Poly, b: Poly) -> RationalPoly:
        p: RationalPoly = a  # type: ignore[assignment]  # as `lift` does, without a call
        if (size := len(p) + b.degree() + 1) > COSTLY_GCD:
            spend(size * (p.numer().height_bits() + self.lift(b).numer().height_bits()) // 120)
        return p.gcd(b)

    def factor(self, p: Poly) -> list[tuple[Poly, int]]:
        if p.degree() < 2:
            return [(monic(p), 1)] if p.degree() == 1 else []
        integral = self.lift(p).numer()
        if p.degree() > FACTORED_DEGREE or integral.height_bits() > KEPT_BITS:
            return _primes(integral)
        return [*_kept_primes(*map(int, integral.coeffs()))]

    def rational_roots(self, p: Poly) -> list[fmpq]:
        p = self.lift(p)
        if p.degree() < 2:
            return [-p[0] / p[1]] if p.degree() == 1 else []
        if p.degree() > LARGE_DEGREE:
            small, rest = small_roots(p // p.gcd(p.derivative()))
            if rest.degree() < 1 or (not _modular_roots(rest) and rest.numer()[rest.degree()] % PRIME):
                return [root for root, _ in small]
        return [root for root, _ in p.roots()]

    def integer_roots(self, p: Poly) -> list[int]:
        """Where Fujiwara's bound puts all roots below half the prime, they are found modulo it, without factoring."""
        if p.degree() <= FACTORED_DEGREE:
            return sorted([-int(c) for f, _ in self.factor(p) if f.degree() == 1 and (c := QQ(f[0])).q == 1])
        if p.degree() <= LARGE_DEGREE:
            *lower, lead = (c.bit_length() for c in self.lift(p).numer().coeffs())
            if all(bits - lead < _ROOT_BITS * distance for distance, bits in enumerate(reversed(lower), 1)):
                residues = (r if 2 * r < PRIME else r - PRIME for r in _modular_roots(p))
                return sorted(r for r in residues if not p(r))
        return super().integer_roots(p)

    def roots_from(self, p: Poly, first: int) -> list[int]:
        """By Descartes's rule, there is none past the first if p(x + first) has no change of sign."""
        if 0 < p.degree() <= LARGE_DEGREE:
            moved = self.lift(p(self.x + first) if first else p).numer().coeffs()
            if (min(moved) >= 0) if moved[-1] > 0 else (max(moved) <= 0):
                return [] if moved[0] else [first]
        return super().roots_from(p, first)

    rational = rational_part = __call__

    def integer(self, value: Scalar) -> int | None:
        q = value if type(value) is fmpq else self(value)
        return int(q.p) if q.q == 1 else None

    def nullspace(self, rows: Sequence[Sequence[Element]], width: int) -> list[list[Element]]:
        matrix = fmpq_mat(len(rows), width, [*chain.from_iterable(rows)]).numer_denom()[0]  # type: ignore[list-item]
        if len(rows) >= width >= MODULAR_WIDTH and nmod_mat(matrix, PRIME).rank() == width:
            return []
        spend(len(rows) * width**2 // 30)
        reduced, scale, rank = matrix.rref()
        pivots, kernel = list[int](), []
        for j in range(width):
            if len(pivots) < rank and reduced[len(pivots), j]:
                pivots.append(j)
                continue
            vector: list[Element] = [self.zero] * width
            for i, pivot in enumerate(pivots):
                vector[pivot] = fmpq(-reduced[i, j], scale)
            vector[j] = self.one
            kernel.append(vector)
        return kernel


QQ = _Rationals()


def _primes(p: fmpz_poly) -> list[tuple[Poly, int]]:
    return [(monic(rational_poly(f)), m) for f, m in p.factor()[1]]


@lru_cache(maxsize=512)  # a search meets the same coefficients at each of its steps
def _kept_primes(*coefficients: int) -> list[tuple[Poly, int]]:
    return _primes(fmpz_poly([*coefficients]))


def residue(value: fmpq) -> int:
    """A rational modulo the prime; 0 in the rare case that it has no residue."""
    if (below := int(value.q % PRIME)) == 1:
        return int(value.p % PRIME)
    return int(value.p % PRIME) * pow(below, -1, PRIME) % PRIME if below else 0


def _modular_roots(p: Poly) -> list[int]:
    reduced, x = nmod_poly(QQ.lift(p / content(p)).numer(), PRIME), nmod_poly([0, 1], PRIME)
    split = reduced.gcd(x.pow_mod(PRIME, reduced) - x) if reduced.degree() > 1 else reduced
    return [int(root) for root, _ in split.roots()]


def _near_roots(p: RationalPoly) -> tuple[list[int], RationalPoly]:
    """Integer roots near zero, which come in long runs where singularities lie far apart; and the cofactor."""
    reduced, reach = nmod_poly(p.numer(), PRIME), p.degree() + 50
    roots = [k for k in range(-reach, reach) if not reduced(k)] if reduced.degree() == p.degree() else []
    factors = [rational_poly([-root, 1]) for root in roots]
    while len(factors) > 1:
        factors = [prod(factors[i : i + 2], start=QQ.unit) for i in range(0, len(factors), 2)]
    cofactor, remainder = divmod(p, factors[0]) if factors else (p, 0)
    return ([], p) if remainder else (roots, cofactor)


def small_roots(p: Poly) -> tuple[list[tuple[fmpq, int]], RationalPoly]:
    """The rational roots of up to 30 bits with their multiplicities, found modulo a prime; and the cofactor."""
    near, p = _near_roots(QQ.lift(p))
    found = {fmpq(root): 1 for root in near}
    for residue in _modular_roots(p) if p.degree() > 0 else ():
        previous, current = (PRIME, 0), (residue, 1)
        while current[0] >> 30:
            k = previous[0] // current[0]
            previous, current = current, (previous[0] - k * current[0], previous[1] - k * current[1])
        root, count = fmpq(*current), 0
        while not p(root):
            p, count = p // rational_poly([-root, 1]), count + 1
        if count:
            found[root] = found.get(root, 0) + count
    return list(found.items()), p


def factorial(k: int) -> fmpq:
    """k! as a rational."""
    return fmpq(fmpz.fac_ui(k))  # type: ignore[arg-type]


def bernoulli_polynomial(degree: int) -> RationalPoly:
    return rational_poly(fmpq_poly.bernoulli_poly(degree).coeffs())


def sequence_term(name: str, k: int) -> fmpq:
    """That of a sequence which FLINT has under this name."""
    return fmpq(getattr(fmpz if hasattr(fmpz, name) else fmpq, name)(k))


def content(p: Poly) -> fmpq:
    """The rational that leaves a primitive integer polynomial with a positive leading coefficient."""
    p = QQ.lift(p)
    value = fmpq(p.numer().content(), p.denom())
    return -value if p.leading_coefficient() < 0 else value


def integer_multiples(polys: Iterable[Poly]) -> list[fmpz_poly]:
    """The polynomials times their least common denominator."""
    listed = list(map(QQ.lift, polys))
    scale = reduce(fmpz.lcm, (p.denom() for p in listed))
    return [(p if scale == 1 else p * scale).numer() for p in listed]


def exact_root(value: fmpq, degree: int) -> fmpq | None:
    """The rational root of a nonnegative rational, if it has one."""
    root = fmpq(value.p.root(degree), value.q.root(degree))
    return root if root**degree == value else None


def square_part(value: fmpq) -> fmpq:
    """A positive s for which ``value / s**2`` is an integer without small square factors."""
    result = fmpz(1)
    for prime, power in abs(value.p * value.q).factor_smooth(20):
        result *= prime.isqrt() ** power if prime.is_square() else prime ** (power // 2)
    return fmpq(result, value.q)


def small_factors(value: fmpq) -> list[tuple[int, int]]:
    """A positive rational as powers of small primes, and of cofactors that may be composite."""
    return [(p, e * sign) for part, sign in ((value.p, 1), (value.q, -1)) for p, e in _smooth(int(part))]


@lru_cache(maxsize=64)  # it takes milliseconds on a number of hundreds of digits
def _smooth(value: int) -> tuple[tuple[int, int], ...]:
    return tuple((int(p), e) for p, e in fmpz(value).factor_smooth(20))


def parse_integer(digits: str) -> fmpq:
    """A decimal integer of any length; Python's ``int`` refuses long ones."""
    return fmpq(fmpz(digits))


def complex_roots(p: Poly, bits: int) -> list[tuple[fmpq, fmpq]]:
    """The roots of a squarefree polynomial, by their real and imaginary parts to so many bits."""
    with ctx.workprec(bits):
        return [(root.real.mid().fmpq(), root.imag.mid().fmpq()) for root, _ in QQ.lift(p).complex_roots()]
