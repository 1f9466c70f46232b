"""The p-curvature of a difference operator, at single points of the field with p² elements."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from operator import mul

from flint import fmpz_poly, nmod_mat, nmod_poly

from solver.algebra.fields.rationals import QQ, integer_multiples
from solver.algebra.interface import Poly


@lru_cache(maxsize=128)
def _powers(p: int, count: int) -> list[nmod_mat]:
    """For each k, so many powers of x + k side by side. With s² a nonresidue, a + b s is the matrix (a, b s²; b, a)."""
    square, found = next(d for d in range(2, p) if pow(d, (p - 1) // 2, p) != 1), []
    for k in range(p):
        upper, lower, a, b = [], [], 1, 0
        for _ in range(count):
            upper += [a, b * square]
            lower += [b, a]
            a, b = (a * k + b * square) % p, (a + b * k) % p
        found.append(nmod_mat(2, 2 * count, upper + lower, p))
    return found


@lru_cache(maxsize=64)
def _frame(p: int, size: int) -> tuple[nmod_mat, nmod_mat]:
    """The companion matrix without its last block of rows, and the matrix that puts a block there and negates it."""
    upper, last = nmod_mat(size, size, p), nmod_mat(size, 2, p)
    for i in range(size - 2):
        upper[i, i + 2] = 1
    last[size - 2, 0] = last[size - 1, 1] = -1
    return upper, last


def _stacked(polys: Sequence[fmpz_poly], count: int, p: int) -> nmod_mat:
    """The matrix that takes so many powers of a point to the values of the polynomials."""
    matrix = nmod_mat(2 * count, 2 * len(polys), p)
    for i, f in enumerate(polys):
        for j, c in enumerate(f.coeffs()):
            matrix[2 * j, 2 * i] = matrix[2 * j + 1, 2 * i + 1] = c
    return matrix


def curvature_degrees(polys: Sequence[Poly], p: int) -> list[int] | None:
    """The degrees of the factors over F_p of the norm of the characteristic polynomial of A(x + p - 1) ... A(x).

    A is the companion matrix, and x is the root of a nonresidue. None if a step is singular there.
    """
    integral = integer_multiples(polys)
    count = max(map(len, integral))
    lower, leading = _stacked(integral[:-1], count, p), _stacked(integral[-1:], count, p)
    upper, last = _frame(p, 2 * len(polys) - 2)
    try:
        steps = [upper + last * (powers * leading).solve(powers * lower) for powers in _powers(p, count)]
    except ZeroDivisionError:
        return None
    factors = reduce(mul, reversed(steps)).charpoly().factor()[1]
    return [int(f.degree()) for f, multiplicity in factors for _ in range(multiplicity)]


def has_simple_root(f: Poly, p: int) -> bool:
    """Modulo p. By Hensel's lemma it is then a p-adic root."""
    return any(multiplicity == 1 for _, multiplicity in nmod_poly(QQ.lift(f).numer(), p).roots())
