"""The linear system for polynomials p_i with Σ p_i(k) a(k + i) = 0, on terms a(0), a(1), ...; and lifting from primes.

The unknowns are listed by shift and then by degree, and there is one equation for each k among the places.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import accumulate, count, repeat
from math import isqrt
from operator import mod, mul

from flint import fmpq, fmpz, fmpz_mat, nmod, nmod_mat, nmod_poly

from solver.algebra import QQ, Poly, Scalar
from solver.algebra.fields.rationals import PRIME, integer_multiples
from solver.algebra.work import spend
from solver.budgets.algebra import CONFIRMED_AT_ONCE, MOST_PRIMES, SCREENED_WIDTH


class Quotient:
    """A fraction p/q that is known to be in lowest terms. To make an `fmpq` of it would take a gcd, which is slow."""

    __slots__ = ("p", "q")

    def __init__(self, p: int, q: int) -> None:
        self.p, self.q = fmpz(p), fmpz(q)

    def __bool__(self) -> bool:
        return bool(self.p)


Terms = Sequence[fmpq | Quotient]


@cache
def _prime(index: int) -> int:
    return next(p for p in count(_prime(index - 1) - 2 if index else PRIME, -2) if fmpz(p).is_prime())


def powers(base: int, count: int, prime: int) -> list[nmod]:
    return list(accumulate([nmod(base, prime)] * (count - 1), mul, initial=nmod(1, prime)))


def _modular(terms: Terms, order: int, degree: int, places: range, prime: int) -> nmod_mat | None:
    """None if the prime divides a denominator. Here p_i is taken in powers of k + i, so that the rows overlap."""
    width, entries, band = (order + 1) * (degree + 1), list[int](), list[int]()
    spend(len(places) * width * (200 + width) // 1200)
    for k, term in enumerate(terms[places.start : places.stop + order], places.start):
        if not (below := int(term.q % prime)):
            return None
        band.append(value := int(term.p % prime) * pow(below, -1, prime) % prime)
        band += [value := value * k % prime for _ in range(degree)]
    for start in range(0, len(places) * (degree + 1), degree + 1):
        entries += band[start : start + width]
    return nmod_mat(fmpz_mat(len(places), width, entries), prime)


def modulo_a_prime(terms: Terms) -> list[nmod]:
    """For the first prime that divides no denominator."""
    prime = next(p for p in map(_prime, count()) if all(term.q % p for term in terms))
    return [nmod(term.p, prime) / nmod(term.q, prime) for term in terms]


def reduced_degrees(
    rests: list[nmod_poly], count: int, raised: Callable[[nmod_poly, int], nmod_poly]
) -> Iterator[tuple[int, ...]]:
    """The degrees of a reduced basis of some relations, as each of so many equations is added in turn.

    This is Beckermann and Labahn's algorithm. What each relation leaves in the coming equations is kept as the
    coefficients of a polynomial, the next one leading, so a remainder eliminates. From such a polynomial and its
    degree, ``raised`` gives that of the relation times a linear factor that meets the present equation.
    """
    degrees, rows = [0] * len(rests), [*range(len(rests))]
    for top in reversed(range(count)):
        spend(2 + len(rests))
        for pivot in rows:
            if (divisor := rests[pivot]).degree() == top:
                rests = [*map(mod, rests, repeat(divisor))]
                rests[pivot] = raised(divisor, top)
                degrees[pivot] += 1
                rows.sort(key=degrees.__getitem__)
                break
        yield tuple(degrees)


def basis_degrees(terms: Sequence[nmod], order: int, places: range) -> Iterator[tuple[int, ...]]:
    """Those of the recurrences modulo a prime, with one equation for each place. x d/dx multiplies by the index."""
    low, prime = min(places), terms[0].modulus()
    rests = [nmod_poly([*terms[i : i + len(places)]][:: -places.step], prime) for i in range(low, low + order + 1)]
    return reduced_degrees(rests, len(places), lambda rest, top: rest.derivative().left_shift(1) - rest * top)


def leaves_none(bases: Iterable[tuple[int, ...]], degree: int) -> bool:
    """Whether no relation of this degree meets all the equations. That shows far sooner than by their matrix."""
    return any(min(degrees) > degree for degrees in bases)


def nullity(degrees: Sequence[int], degree: int) -> int:
    """How many independent recurrences of a degree a reduced basis gives. No more hold over the rationals."""
    return sum(degree + 1 - d for d in degrees if d <= degree)


def _polys(vector: Sequence[Scalar], degree: int) -> list[Poly]:
    return [QQ.poly(vector[i : i + degree + 1]) for i in range(0, len(vector), degree + 1)]


def exact_fits(terms: Terms, order: int, degree: int, places: range) -> list[list[Poly]]:
    """A basis of the recurrences, with coefficients of any size."""
    used = [a if isinstance(a, fmpq) else fmpq(a.p, a.q) for a in terms[: max(places, default=0) + order + 1]]
    rows = [[a * k**j for a in used[k : k + order + 1] for j in range(degree + 1)] for k in places]
    return [_polys(vector, degree) for vector in QQ.nullspace(rows, (order + 1) * (degree + 1))]


def first_holding(polys: Sequence[Poly], terms: Terms, offset: int) -> int:
    """The place from which a recurrence holds exactly. Terms that lie close have a short common denominator."""
    integral, order = integer_multiples(polys), len(polys) - 1
    for end in range(len(terms) - order, 0, -CONFIRMED_AT_ONCE):
        low = max(end - CONFIRMED_AT_ONCE, 0)
        block = terms[low : end + order]
        common = reduce(fmpz.lcm, [term.q for term in block])
        values = [term.p * (common // term.q) for term in block]
        for k in reversed(range(low, end)):
            if sum(map(mul, [p(k + offset) for p in integral], values[k - low :])):
                return k + 1
    return 0


def _first_relation(terms: Terms, order: int, degree: int, prime: int, places: range | None = None) -> list[int] | None:
    """The relation that ends soonest, by default on all the terms. It ends in 1."""
    if (matrix := _modular(terms, order, degree, places or range(len(terms) - order), prime)) is None:
        return None
    (reduced, rank), width = matrix.rref(), matrix.ncols()
    if rank == width:
        return None
    free = next(j for j in range(width) if j == rank or not reduced[j, j])
    vector, relation = [*(-reduced[i, free] for i in range(free)), nmod(1, prime)], list[int]()
    for i, start in enumerate(range(0, free + 1, degree + 1)):
        part = vector[start : start + degree + 1]
        moved = [*map(int, nmod_poly(part, prime).compose(nmod_poly([i, 1], prime)).coeffs())]
        relation += moved + [0] * (len(part) - len(moved))
    return relation


def least_size(terms: Terms, order: int, degree: int) -> tuple[int, int] | None:
    """The least order, within these bounds, of a recurrence of the terms modulo a prime; and its degree."""
    is_wide = degree and (order + 1) * (degree + 1) >= SCREENED_WIDTH
    if is_wide and leaves_none(basis_degrees(modulo_a_prime(terms), order, range(len(terms) - order)), degree):
        return None
    if (relation := _first_relation(terms, order, degree, PRIME)) is None:
        return None
    return (len(relation) - 1) // (degree + 1), max(j % (degree + 1) for j, c in enumerate(relation) if c)


def fitted(terms: Terms, order: int, degree: int, places: range | None = None) -> list[Poly] | None:
    """The recurrence of that size, from primes. That is quick where its coefficients are small beside the terms."""
    found = lifted(
        lambda prime: [relation] if (relation := _first_relation(terms, order, degree, prime, places)) else []
    )
    return _polys(found[0], degree) if found else None


def lifted(modulo: Callable[[int], list[list[int]]]) -> list[list[int]] | None:
    """Integer multiples of the vectors with these residues, by Chinese remaindering until their rationals are small."""
    modulus, known = 1, list[list[int]]()
    for prime in map(_prime, range(MOST_PRIMES)):
        vectors = modulo(prime)
        if known and list(map(len, vectors)) != list(map(len, known)):
            return None
        inverse = pow(modulus, -1, prime)
        known = [
            [a + modulus * ((b - a) * inverse % prime) for a, b in zip(old, new, strict=True)]
            for old, new in zip(known or [[0] * len(vector) for vector in vectors], vectors, strict=True)
        ]
        modulus *= prime
        cleared = [found for vector in known if (found := _small_multiple(vector, modulus)) is not None]
        if len(cleared) == len(known):
            return cleared
    return None


def _small_multiple(residues: Sequence[int], modulus: int) -> list[int] | None:
    """Integers, far smaller than the modulus, that are proportional to the residues."""
    scale, bound = 1, isqrt(modulus) >> 8
    for value in residues:
        a, b, u, v = modulus, value * scale % modulus, 0, 1
        while min(b, modulus - b) > bound:
            a, b, u, v = b, a % b, v, u - a // b * v
        if (scale := scale * abs(v)) > bound:
            return None
    return [(value * scale + modulus // 2) % modulus - modulus // 2 for value in residues]
