"""Linear systems and power series modulo the prime, and the small rationals that their residues stand for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import SupportsInt

from flint import nmod, nmod_mat, nmod_poly

from solver.algebra.fields.field import every
from solver.algebra.fields.rationals import PRIME, QQ
from solver.algebra.interface import Poly, Rational
from solver.budgets.algebra import POWER_EXPONENT, SMALL_RATIONAL_BITS

ModularSeries = nmod_poly
ModularMatrix = nmod_mat
Residue = int | nmod


def small_rational(residue: int) -> Rational | None:
    """The rational of small height that has this residue."""
    previous, current = (PRIME, 0), (residue % PRIME, 1)
    while abs(current[1]) >> SMALL_RATIONAL_BITS // 2 == 0:
        if abs(current[0] * current[1]) >> SMALL_RATIONAL_BITS == 0:
            return Rational(*current)
        k = previous[0] // current[0]
        previous, current = current, (previous[0] - k * current[0], previous[1] - k * current[1])
    return None


def small_rationals(residues: Iterable[SupportsInt]) -> list[Rational] | None:
    return every(small_rational(int(residue)) for residue in residues)


def small_solution(rows: Sequence[Sequence[Residue]]) -> list[Rational] | None:
    """Weights that combine the other columns into the last one. Early columns are preferred."""
    width = len(rows[0]) - 1
    reduced, rank = nmod_mat(rows, PRIME).rref()
    if rank > width:
        return None
    weights = [0] * (width + 1)
    for i in range(rank):
        weights[next(j for j in range(i, width + 1) if reduced[i, j])] = int(reduced[i, width])
    return None if weights[width] else small_rationals(weights[:width])


def roots_modulo(polynomial: Poly, p: int) -> list[int]:
    """Each as often as it counts, for a primitive polynomial and a small prime."""
    return [int(x) for x, count in nmod_poly(QQ.lift(polynomial).numer(), p).roots() for _ in range(count)]


def has_rational_power(minimal: Poly) -> bool:
    """False only if no power of a root is rational whose exponent divides `POWER_EXPONENT`."""
    modulus, x = nmod_poly(QQ.lift(minimal).numer(), PRIME), modular_series([0, 1])
    return not 1 < minimal.degree() == modulus.degree() or x.pow_mod(POWER_EXPONENT, modulus).degree() < 1


def modular_matrix(rows: Sequence[Sequence[Residue]]) -> ModularMatrix:
    return nmod_mat(rows, PRIME)


@lru_cache(maxsize=1 << 10)
def diagonal_powers(base: int, size: int) -> ModularMatrix:
    return modular_matrix([[pow(base, i, PRIME) if i == j else 0 for j in range(size)] for i in range(size)])


def quotients(above: Iterable[nmod], below: Iterable[nmod]) -> list[int | None]:
    """None stands for a division by zero."""
    return [int(a / b) if b else None for a, b in zip(above, below, strict=True)]


def annihilator(rows: Sequence[Sequence[Residue]]) -> tuple[int, ...]:
    """Weights that combine the rows to zero. There are more of them than of columns."""
    kernel, _ = modular_matrix(rows).transpose().nullspace()
    return tuple([int(kernel[i, 0]) for i in range(len(rows))])


def modular_series(residues: Iterable[int]) -> ModularSeries:
    return nmod_poly(list(residues), PRIME)


def rate(series: ModularSeries, length: int) -> ModularSeries:
    """The logarithmic derivative, to so many terms."""
    return series.derivative().mul_low(series.inverse_series_trunc(length), length)


def power(series: ModularSeries, exponent: Rational, length: int) -> ModularSeries:
    """The power of a series that begins with 1. Its p-th power is 1, so the exponent counts modulo p."""
    return series.pow_trunc(int(exponent.p) * pow(int(exponent.q), -1, PRIME) % PRIME, length)


def pade(series: ModularSeries, length: int, spare: int) -> tuple[Poly, Poly] | None:
    """A numerator and a denominator with small coefficients that give so many terms, some of them to spare."""
    previous = modular_series([0] * length + [1]), modular_series([])
    current = series.truncate(length), modular_series([1])
    while current[0].degree() + current[1].degree() + spare >= length or not current[1][0]:
        if not current[0]:
            return None
        quotient, remainder = divmod(previous[0], current[0])
        previous, current = current, (remainder, previous[1] - quotient * current[1])
    above, below = (small_rationals(c / current[1][0] for c in p.coeffs()) for p in current)
    return None if above is None or below is None else (QQ.poly(above), QQ.poly(below))
