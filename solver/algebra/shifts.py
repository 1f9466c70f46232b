"""Polynomials modulo the shift x -> x + 1."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from solver.algebra.fields.field import Field
from solver.algebra.fields.rationals import QQ
from solver.algebra.interface import Element, Poly, Rational, Scalar


def shift(field: Field, p: Poly, k: int) -> Poly:
    """p(x + k)."""
    return p(field.x + k) if k else p


def taylor_shift(coefficients: Iterable[Poly], c: Scalar, count: int | None = None) -> list[Poly]:
    """The coefficients of Σ p_i (y + c)^i in y, or the first so many, by Horner's rule."""
    moved, is_one = list(coefficients), c == 1
    for low in range(len(moved) - 1 if c else 0)[:count]:
        for j in range(len(moved) - 2, low - 1, -1):
            moved[j] = moved[j] + (moved[j + 1] if is_one else moved[j + 1] * c)
    return moved[:count]


def normal_shift(field: Field, p: Poly) -> tuple[Poly, int]:
    """The representative s of a monic polynomial's shift class, and the k with p(x) = s(x + k).

    The negated mean of the roots of s has its rational part in (0, 1], so x + 1 represents x.
    """
    degree = p.degree()
    k = int((field.rational_part(p[degree - 1]) / degree).ceil()) - 1
    return shift(field, p, -k), k


def shift_classes(field: Field, factors: Iterable[tuple[Poly, int]]) -> dict[str, tuple[Poly, dict[int, int]]]:
    """Monic factors grouped by shift class: for each representative s, the power of each s(x + k)."""
    classes: dict[str, tuple[Poly, dict[int, int]]] = {}
    for factor, power in factors:
        if field is QQ and factor.degree() == 1:
            k, rest = divmod(int((c := QQ(factor[0])).p) - 1, int(c.q))
            key, representative = _linear_class(rest + 1, int(c.q))
        else:
            representative, k = normal_shift(field, factor)
            key = str(representative)
        powers = classes.setdefault(key, (representative, {}))[1]
        powers[k] = powers.get(k, 0) + power
    return classes


@lru_cache(maxsize=256)  # printing a polynomial takes longer than all the rest
def _linear_class(above: int, below: int) -> tuple[str, Poly]:
    representative = QQ.x + Rational(above, below)
    return str(representative), representative


def subleading(field: Field, factors: Iterable[tuple[Poly, int]]) -> Element:
    """The c in x^d (1 + c/x + ...), for a product of powers of monic polynomials."""
    return sum((p[p.degree() - 1] * e for p, e in factors if e), field.zero)


def from_valuations(field: Field, prime: Poly, first: int, valuations: Iterable[int]) -> list[tuple[Poly, int]]:
    """The factors of the ratio of a term that has these valuations at the prime's roots plus first, first + 1, ..."""
    steps = enumerate(pairwise([0, *valuations]), first)
    return [(shift(field, prime, 1 - k), b - a) for k, (a, b) in steps if a != b]
