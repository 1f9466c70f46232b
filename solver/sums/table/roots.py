"""The slopes and bases of a sum, from the characteristic roots of its recurrence.

Each pair of small bases u and z starts with the mask of all summands. Modulo several primes, the index then strikes out
those that lack a root of the sequence. Of the rest, the smallest are kept whose curve has no other root.
The root at an end of the range has a rational power. Any other must lie on the curve, which is far rarer.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from heapq import merge
from itertools import compress, islice, product, starmap
from math import gcd
from operator import and_
from typing import NamedTuple

from solver.algebra import QQ, Poly, Rational
from solver.algebra.fields.rationals import content
from solver.algebra.modular import has_rational_power, roots_modulo
from solver.budgets import sums as budgets
from solver.sums.table.index import catalogue, on_curve, roots_of, summand_of, with_root
from solver.sums.table.saddles import KINDS, PRIMES, logarithms
from solver.sums.table.summands import TableSummand

_Bases = tuple[int, int, int]  # u, and the numerator and denominator of z
_Root = tuple[bool, int, int]  # whether it may be that of an end; a prime; and its logarithm modulo that


class RootMatch(NamedTuple):
    """The sum of u^n z^k times the summand."""

    summand: TableSummand
    u: Rational
    z: Rational


def _mask(flags: Iterable[bool]) -> int:
    return int(bytes(flags)[::-1].translate(bytes.maketrans(b"\0\1", b"01")), 2)


def _positions(mask: int) -> Iterator[int]:
    while mask:
        yield (mask ^ (rest := mask & mask - 1)).bit_length() - 1
        mask = rest


@cache
def _small_bases() -> dict[_Bases, set[int]]:
    """Each u and z, with the steps for which they give small bases to the terms at both ends.

    If the last term has k = n/q, then it has the base v = u^q z for each step of k. With u = ±1, any step will do.
    """
    found: dict[_Bases, set[int]] = {}
    for u, v, q in product(budgets.FIRST_BASES, budgets.LAST_BASES, range(1, budgets.LARGEST_STEP + 1)):
        common = gcd(v, u**q) * (1 if u**q > 0 else -1)
        found.setdefault((u, v // common, u**q // common), set()).add(q)
    return found


@cache
def _logarithms(p: int) -> list[tuple[int, int]]:
    """Those of u and z, for each of the small bases."""
    logs = logarithms(p)
    return [(logs[u % p], (logs[above % p] - logs[below % p]) % (p - 1)) for u, above, below in _small_bases()]


@cache
def _of_order(kind: str, order: int) -> tuple[int, ...]:
    """For each of the small bases, its summands that can have a recurrence of this order."""
    steps = [row.step if row.least_order <= order else 0 for row in catalogue(kind)]
    masks, every = [_mask(map(q.__eq__, steps)) for q in range(budgets.LARGEST_STEP + 1)], _mask(map(bool, steps))
    return tuple([every if abs(u) == 1 else sum([masks[q] for q in own]) for (u, _, _), own in _small_bases().items()])


def warm_up() -> None:
    """Load what every search needs."""
    for kind in KINDS:
        catalogue(kind)


@lru_cache(maxsize=2)  # the kinds share them
def _reductions(coefficients: tuple[int, ...]) -> tuple[list[_Root], dict[int, int]]:
    """The required roots modulo enough primes, the rarest first; and by prime the others, as in `roots_of`.

    Two conjugate saddle points may share a root, and then the curve has no point for it. That is a double root modulo
    the prime, or else a rational one beside the greatest. Such a rational root is required only if the prime has the
    third and fourth roots of unity, over which those saddle points mostly lie.
    """
    factors = [f / content(f) for f, _ in QQ.factor(QQ.poly(coefficients))]
    rational = sorted((f for f in factors if f.degree() == 1), key=lambda f: abs(QQ(f[0] / f[1])))
    kinds = [(f, has_rational_power(f), f in rational[: sum(g.degree() for g in factors) - 1]) for f in factors]
    required, forbidden, count = list[_Root](), dict[int, int](), 0
    for i, p in enumerate(PRIMES):
        if i >= budgets.LEAST_PRIMES and count >= budgets.LEAST_ROOTS:
            break
        roots = [(logarithms(p)[x], end, lesser) for f, end, lesser in kinds for x in roots_modulo(f, p) if x]
        logs = [root[0] for root in roots]
        count += len(simple := [root for root in roots if logs.count(root[0]) == 1])
        required += [(is_end, p, log) for log, is_end, is_lesser in simple if p % 12 == 1 or not is_lesser]
        forbidden[p] = int.from_bytes(bytes([log not in logs for log in range(p - 1)]) * 2, "little")
    return sorted(required), forbidden


def _with(kind: str, root: _Root, logs: Iterable[tuple[int, int]]) -> list[int]:
    """For each of these bases, the summands that have this root. A negative place in a row counts from its end."""
    is_end_like, p, logarithm = root
    if is_end_like:
        return [with_root(kind, p, z, (logarithm - u) % (p - 1)) for u, z in logs]
    return [on_curve(kind, p, z)[logarithm - u] for u, z in logs]


@cache
def _having(kind: str, root: _Root) -> tuple[int, ...]:
    """The same for all the small bases."""
    return tuple(_with(kind, root, _logarithms(root[1])))


def _surviving(kind: str, order: int, required: Sequence[_Root]) -> Iterator[tuple[int, int]]:
    """The places of the bases, each with the mask of its summands that have these roots."""
    sifted: Iterable[int] = _of_order(kind, order)
    for root in required[: budgets.SIFTING_ROOTS]:
        sifted = map(and_, sifted, _having(kind, root))
    masks, places = list(sifted), list(range(len(_small_bases())))
    for root in required[budgets.SIFTING_ROOTS :]:
        places = list(compress(places, masks))
        masks = list(map(and_, filter(None, masks), _with(kind, root, map(_logarithms(root[1]).__getitem__, places))))
    return zip(compress(places, masks), filter(None, masks), strict=True)


def _has_other_root(kind: str, position: int, place: int, forbidden: dict[int, int]) -> bool:
    for p, lacking in forbidden.items():
        u, z = _logarithms(p)[place]
        if roots_of(kind, p, z, position) & lacking >> 8 * u:
            return True
    return False


def matches(kind: str, characteristic: Poly, most: int) -> list[RootMatch]:
    """So many of the smallest summands, with their bases, that have these roots."""
    return _matches(kind, tuple(map(int, QQ.lift(characteristic / content(characteristic)).numer().coeffs())), most)


@lru_cache(maxsize=1 << 10)  # a few polynomials are those of very many sequences
def _matches(kind: str, coefficients: tuple[int, ...], most: int) -> list[RootMatch]:
    rows, listed, (required, forbidden) = catalogue(kind), list(_small_bases()), _reductions(coefficients)

    def by_size(place: int, mask: int) -> Iterator[tuple[int, int, int]]:
        u, above, below = listed[place]
        size = 2 * (u.bit_length() + max(abs(above), below).bit_length())
        return ((rows[position].size + size, place, position) for position in _positions(mask))

    smallest = merge(*starmap(by_size, _surviving(kind, len(coefficients) - 1, required)))
    kept = ((i, *listed[place]) for _, place, i in smallest if not _has_other_root(kind, i, place, forbidden))
    return [RootMatch(summand_of(rows[i]), Rational(u), Rational(*z)) for i, u, *z in islice(kept, most)]
