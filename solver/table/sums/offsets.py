"""The offsets of a sum whose slopes and bases are known, and its rational factor.

With m binomials, the sum grows like λ^n n^((1 - m)/2) at a saddle point, whatever the offsets. So the power of n in
the sequence gives the degree of the rational factor. If the numerator is constant, the quotient of two terms tests a
choice of offsets; otherwise a small linear system does.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from operator import mul

from solver.algebra import Rational
from solver.algebra.fields.rationals import PRIME, residue
from solver.solutions.sums.sample import Sample
from solver.solutions.sums.written import Sum
from solver.table.sums.roots import Match, matches
from solver.table.sums.rows import Trial, geometric, row, width_at
from solver.table.sums.shapes import Placing, Shape, direction_of

_MATCHES = 12  # of each kind, for each unit of effort
_SYSTEMS = 50  # linear systems, likewise
_HIGHEST_DEGREE = 8
_FURTHER = 2  # matches that are still tried after one has fitted, as they may be shorter


def origins(sample: Sample) -> list[int]:
    """The indices at which the range may begin to have a term."""
    if (start := sample.nonzero_from(sample.first)) is None:
        return []
    return list(dict.fromkeys([start, *([0] if start <= 6 else []), start + 1, max(start - 1, 0)]))


def balanced_sums(sample: Sample, effort: int) -> Iterator[Sum]:
    """Sums of binomials, perhaps times a power of n!."""
    if (balanced := sample.balanced) is None or not balanced.powers:
        return
    kinds = ("rational", "balanced") if sample.degree else ("rational",)
    found = [match for kind in kinds for match in matches(kind, balanced.characteristic, _MATCHES * effort)]
    excesses = [(match, excess) for match in found for excess in _excesses(balanced, match.shape)]
    tries_left = len(excesses)
    for match, excess in excesses:
        if excess in (0, -1) and tries_left > 0:
            total = next(_with_constant(balanced, match, excess < 0), None)
            tries_left = min(tries_left - 1, _FURTHER) if total else tries_left - 1
            yield from [total] if total else ()
            if total:
                excesses = []
    yield from _with_polynomial(balanced, excesses, _SYSTEMS * effort)


def _excesses(sample: Sample, shape: Shape) -> list[int]:
    """The degrees that the rational factor may have. At an end of the range, the power is lower by 1/2."""
    (factor, power), usual = sample.powers[0], Rational(1 - sum(part.exponent for part in shape.parts), 2)
    if power is None:
        return [0, 1, -1]
    # At a rational root, saddle points may meet each other or an end, which raises the power.
    powers = [power] if factor.degree() > 1 else [theta for _, theta in sample.powers if theta is not None]
    found = [int((theta - usual).ceil()) for theta in powers]
    return sorted({*found, *([0] if factor.degree() == 1 else [])}, key=abs)[:2]


def _divisible(shape: Shape) -> list[int | None]:
    return [place for place, part in enumerate(shape.parts) if part.exponent == 1]


def _first(sample: Sample, shape: Shape, origin: int) -> int:
    """An index at which the sum has several terms, and exceptions are over."""
    return max(shape.step, 2, sample.first - origin)


def _with_constant(sample: Sample, match: Match, is_divided: bool) -> Iterator[Sum]:
    shape, u, z = match.shape, residue(match.u), residue(match.z)
    for origin in origins(sample):
        first = _first(sample, shape, origin)
        one = sample.nonzero_from(origin + first)
        if one is None or (other := sample.nonzero_from(one + 1)) is None:
            return
        m, n = one - origin, other - origin
        width = max(width_at(placing.end, n) for placing in shape.placings[0])
        weights = [c * sample.residue(other) % PRIME for c in geometric(u, z, m, width)]
        weights += [-c * sample.residue(one) % PRIME for c in geometric(u, z, n, width)]
        for divided in _divisible(shape) if is_divided else [None]:
            *outer, inner = (_rows(shape, place, m, n, width, place == divided) for place in range(len(shape.parts)))
            for chosen in product(*outer):
                terms = weights
                for _, values in chosen:
                    terms = list(map(mul, terms, values))
                for last in [placing for placing, values in inner if not sum(map(mul, terms, values)) % PRIME]:
                    placed = [*(placing for placing, _ in chosen), last]
                    trial = Trial(origin, [p.part for p in placed], placed[0].end, match.u, match.z, divided)
                    if _is_nonzero(trial, m) and (total := trial.fitted(sample, first)):
                        yield total


@lru_cache(maxsize=32)  # a shape often matches with several bases
def _rows(shape: Shape, place: int, m: int, n: int, width: int, is_divided: bool) -> list[tuple[Placing, list[int]]]:
    """For each choice of a part's offsets, its values at two indices. The first part is zero past the range."""
    found = []
    for placing in shape.placings[place]:
        values: list[int] = []
        for index in (m, n):
            length = width if place else width_at(placing.end, index)
            values += row(placing.part, index, length, is_divided) + (0,) * (width - length)
        found.append((placing, values))
    return found


def _is_nonzero(trial: Trial, n: int) -> bool:
    rows = [row(part, n, width_at(trial.end, n), place == trial.divided) for place, part in enumerate(trial.parts)]
    return any(map(all, zip(*rows, strict=True)))


@lru_cache(maxsize=64)
def _small_offsets(shape: Shape) -> list[tuple[int, Sequence[Placing]]]:
    chosen = product(*(placings[:7] for placings in shape.placings))
    return [(sum(placing.size for placing in placed), placed) for placed in chosen]


def _with_polynomial(sample: Sample, excesses: Sequence[tuple[Match, int]], most: int) -> Iterator[Sum]:
    """The smallest of the trials with a numerator, whichever shape they have."""
    trials = []
    for (shape, u, z), excess in excesses[: most // _SYSTEMS * _MATCHES]:
        ways: list[tuple[int | None, int]] = [(None, excess)] if 0 < excess <= _HIGHEST_DEGREE else []
        ways += [(place, excess + 1) for place in _divisible(shape) if 0 <= excess < _HIGHEST_DEGREE]
        for late, origin in enumerate(origins(sample)[:2]):
            for (divided, degree), (size, placed) in product(ways, _small_offsets(shape)):
                size += shape.size + 2 * late + 2 * (divided is not None)
                arguments = [(*direction_of(a, b)[0], 0) for a, b, _ in ((0, 1, 0), shape.end, shape.parts[0].lines[0])]
                for argument in dict.fromkeys(arguments) if degree > 1 else arguments[:1]:
                    trials.append((size, shape, origin, placed, (u, z, divided, degree, argument)))
    for _, shape, origin, placed, rest in sorted(trials, key=lambda trial: trial[0])[:most]:
        trial = Trial(origin, [placing.part for placing in placed], placed[0].end, *rest)
        if total := trial.fitted(sample, _first(sample, shape, origin)):
            yield total
            return
