"""Guessing linear relations: their support is found modulo a prime, and only those columns are solved exactly.

The columns are made by a function of a `Ring`, which is the constant field or its image modulo the prime. A relation
between truncated series is a Hermite–Padé approximant. Nothing here is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from random import Random
from typing import ClassVar, cast

from flint import fmpq, fmpq_poly, fmpz, nmod, nmod_mat, nmod_poly

from solver.algebra.fields.extension import Algebraic, Extension
from solver.algebra.fields.field import Field
from solver.algebra.fields.parameters import Parametric
from solver.algebra.fields.rationals import PRIME
from solver.algebra.fitting import reduced_degrees
from solver.algebra.interface import Element, Poly, Ring, Scalar
from solver.budgets.algebra import SCREENED_WIDTH

Truncations = Callable[[Ring, int], Poly]  # one power series, modulo x^length
Columns = Callable[[Ring, Sequence[int], int], list[list[Element]]]  # those at these places, with so many rows


class Reduction:
    """A homomorphism from a constant field to the integers modulo a prime, with as much of a `Field` as series need.

    Raises ZeroDivisionError for what has no image.
    """

    depth = 0

    def __init__(self, field: Field, prime: int) -> None:
        self.prime, self._roots = prime, dict[Field, nmod]()
        self.zero, self.one, self.unit, self.x = self(0), self(1), self.poly([1]), self.poly([0, 1])
        self._choose_roots(field)

    def _choose_roots(self, field: Field) -> None:
        if isinstance(field, Extension):
            self._choose_roots(field.base)
            if not (roots := self._poly(field.modulus.coeffs()).roots()):
                raise ZeroDivisionError("the modulus has no root")
            self._roots[field] = roots[0][0]

    def _residue(self, value: Scalar | nmod) -> nmod:
        if isinstance(value, int | fmpz | nmod):
            return nmod(value, self.prime)
        if isinstance(value, fmpq):
            if not (below := nmod(value.q, self.prime)):
                raise ZeroDivisionError("the prime divides a denominator")
            return nmod(value.p, self.prime) / below
        if isinstance(value, Parametric):
            point = [fmpq(Random(i).getrandbits(30)) for i in range(len(value.field.labels) + 1)]
            return self._residue(value.num(*point) / value.den(*point))
        assert isinstance(value, Algebraic)
        return self._poly(value.residue.coeffs())(self._roots[value.field])

    def _poly(self, coefficients: Iterable[Scalar | nmod]) -> nmod_poly:
        return nmod_poly([c if type(c) is nmod else self._residue(c) for c in coefficients], self.prime)

    # Residues and their polynomials stand for the elements and the polynomials whose images they are.
    __call__: ClassVar[Callable[[Reduction, Scalar], Element]] = _residue
    poly: ClassVar[Callable[[Reduction, Iterable[Scalar]], Poly]] = _poly  # type: ignore[assignment]

    def matrix(self, rows: Sequence[Sequence[Element]]) -> nmod_mat:
        return nmod_mat(rows, self.prime)  # type: ignore[arg-type]

    def lift(self, p: Poly) -> Poly:
        if isinstance(p, fmpq_poly):
            return cast(Poly, nmod_poly(p.numer(), self.prime) * self._residue(fmpq(1, p.denom())))
        return self.poly(p.coeffs())

    def rank(self, rows: Sequence[Sequence[Element]]) -> int:
        return self.matrix(rows).rank()


@lru_cache(maxsize=16)
def reduction(field: Field) -> Reduction:
    """The reduction modulo the first large prime that will do."""
    prime = PRIME
    while True:
        if fmpz(prime).is_probable_prime():
            with suppress(ZeroDivisionError):
                return Reduction(field, prime)
        prime -= 2


def _pivots(reduced: nmod_mat, rank: int) -> list[int]:
    found, column = [], 0
    for row in range(rank):
        while not reduced[row, column]:
            column += 1
        found.append(column)
    return found


def dependency(field: Field, columns: Columns, width: int, height: int, first: int = 0) -> list[Element] | None:
    """The weights by which the earliest column, from ``first`` on, depends on those before it; its own is 1."""
    ring = reduction(field)
    images = columns(ring, range(width), height)
    reduced, rank = ring.matrix(images).transpose().rref()
    pivots = _pivots(reduced, rank)
    if (last := min(set(range(first, width)) - set(pivots), default=None)) is None:
        return None
    used = [column for row, column in enumerate(pivots) if reduced[row, last]]
    weights = {last: field.one}
    if used:
        rows = _pivots(*ring.matrix([images[j] for j in used]).rref())
        exact = columns(field, [*used, last], rows[-1] + 1)
        (kernel,) = field.nullspace([[column[i] for column in exact] for i in rows], len(exact))
        weights |= dict(zip(used, kernel, strict=False))
    return [weights.get(j, field.zero) for j in range(width)]


def with_surplus(unknowns: int) -> int:
    """How many equations a guess must satisfy."""
    return unknowns + unknowns // 8 + 10


def approximant(
    field: Field,
    series: Callable[[Ring, int], Sequence[Poly]],
    count: int,
    degree: int,
    first: int = 0,
    spare: int = 0,
    are_powers: bool = False,
) -> list[Poly] | None:
    """Polynomials p_0, ..., p_k of at most this degree with Σ p_i f_i = 0, as far as the terms go and ``spare`` more.

    There are ``count`` series f_i. The k is the least that is not below ``first``, and p_k has the least degree.
    If they ``are_powers`` of one y, a basis of the relations is the least one times 1, y, ..., which shows its size.
    """
    size, known = degree + 1, cache(series)
    equations = with_surplus(count * size) + spare
    if degree and count * size >= SCREENED_WIDTH:
        rests = [cast(nmod_poly, f).reverse(equations - 1) for f in known(reduction(field), equations)]
        for degrees in reduced_degrees(rests, equations, lambda rest, _: rest.right_shift(1)):
            if min(degrees) > degree:
                return None
        if are_powers and len(set(low := [d for d in degrees if d <= degree])) == 1 and len(low) < count:
            count, size = count + 1 - len(low), low[0] + 1

    def columns(ring: Ring, places: Sequence[int], height: int) -> list[list[Element]]:
        zeros = [ring.zero] * (height + size)
        padded = [[*zeros[:size], *f.coeffs(), *zeros] for f in known(ring, height)]
        return [padded[j // size][size - j % size : size - j % size + height] for j in places]

    weights = dependency(field, columns, count * size, equations, first * size)
    if weights is None:
        return None
    polys = [field.poly(weights[i : i + size]) for i in range(0, len(weights), size)]
    return polys[: max(i for i, p in enumerate(polys) if p) + 1]
