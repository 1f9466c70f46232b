"""Sums of binomials: the offsets of one whose slopes and bases are known, and its rational factor.

With m binomials, the sum grows like λ^n n^((1 - m)/2) at a saddle point, whatever the offsets. The *excess* of the
sequence's exponent over that is the degree of the rational factor. If the numerator is constant, the quotient of two
terms tests a choice of offsets; otherwise a small linear system does.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from heapq import merge
from itertools import compress, islice, product, repeat
from operator import eq, itemgetter, mul

from solver.algebra import Rational
from solver.algebra.affine import AffineForm
from solver.algebra.fields.rationals import PRIME, residue
from solver.algebra.modular import ModularMatrix, diagonal_powers, has_rational_power, modular_matrix, quotients
from solver.budgets import sums as budgets
from solver.sums.finite_sum import FiniteSum
from solver.sums.sample import Sample
from solver.sums.table.roots import RootMatch, matches
from solver.sums.table.summands import Placing, PlaneForm, TableSummand, direction_of
from solver.sums.table.trials import INDEX_K, Trial, origins, row, width_at

_Probe = tuple[int, int, int, int]  # an origin, two distances from it, and the quotient of the terms there


def balanced_sums(sample: Sample, effort: int) -> Iterator[FiniteSum]:
    """Sums of binomials, perhaps times a power of n!. A numerator is sought only if no sum does without."""
    if (balanced := sample.balanced) is None or not balanced.roots:
        return
    kinds, most = ("rational", "balanced") if sample.degree else ("rational",), budgets.ROOT_MATCHES * effort
    if not (found := [match for kind in kinds for match in matches(kind, balanced.characteristic, most)]):
        return
    excesses_of, probes = cache(partial(_excesses, balanced)), cache(partial(_probes, balanced))
    excesses = [(match, excess) for match in found for excess in excesses_of(match.summand.binomials)]
    possible = _possible(balanced, {match.summand for match in found})
    constant = [(match, excess < 0) for match, excess in excesses if excess in (0, -1) and match.summand in possible]
    fits = (_with_constant(balanced, match, is_divided, probes(match.summand.step)) for match, is_divided in constant)
    if total := next(filter(None, fits), None):
        yield total
        yield from filter(None, islice(fits, budgets.FURTHER_MATCHES))
    elif possible and (total := _with_polynomial(balanced, excesses[:most], budgets.LINEAR_SYSTEMS * effort, possible)):
        yield total


def _possible(sample: Sample, summands: set[TableSummand]) -> set[TableSummand]:
    """The excess is an integer at a saddle point, and at every pole of a rational generating function."""
    known = [(r.exponent * 2, has_rational_power(r.minimal)) for r in sample.roots if r.exponent is not None]
    twices = ((s, [twice for twice, is_end in known if s.file.kind == "rational" or not is_end]) for s in summands)
    return {s for s, own in twices if all(twice.q == 1 and (twice.p + s.binomials) % 2 for twice in own)}


def _excesses(sample: Sample, binomials: int) -> list[int]:
    """The likeliest degrees of the rational factor. At an end of the range θ is lower by 1/2, so they round up."""
    leading, usual = sample.roots[0], Rational(1 - binomials, 2)
    if leading.exponent is None:
        return [0, 1, -1]
    if leading.minimal.degree() > 1:
        return [int((leading.exponent - usual).ceil())]
    # At a rational root, saddle points may meet each other or an end, which raises θ.
    found = [int((root.exponent - usual).ceil()) for root in sample.roots if root.exponent is not None]
    return sorted({*found, 0}, key=abs)[:2]


def _divisible(summand: TableSummand) -> list[int | None]:
    return [place for place, factor in enumerate(summand.factors) if factor.exponent == 1]


def _first(sample: Sample, step: int, origin: int) -> int:
    """An index at which the sum has several terms, and exceptions are over."""
    return max(step, 2, sample.first - origin)


def _probes(sample: Sample, step: int) -> list[_Probe]:
    found = []
    for origin in origins(sample):
        one = sample.nonzero_from(origin + _first(sample, step, origin) + max(step, 2))
        if one is None or (other := sample.nonzero_from(one + 1)) is None:
            break
        found.append(
            (origin, one - origin, other - origin, sample.residue(other) * pow(sample.residue(one), -1, PRIME))
        )
    return found


def _with_constant(sample: Sample, match: RootMatch, is_divided: bool, probes: Sequence[_Probe]) -> FiniteSum | None:
    """A sum S is proportional to the sequence only if a(n) S(m) = a(m) S(n). Few wrong ones pass once it has grown."""
    summand, inverse, z = match.summand, residue(1 / match.u), residue(match.z)
    for (origin, n, m, quotient), divided in product(probes, _divisible(summand) if is_divided else [None]):
        if (wanted := quotient * inverse ** (m - n) % PRIME) in (found := _quotients(summand, z, n, m, divided)):
            for placed in compress(product(*summand.placings), map(eq, found, repeat(wanted))):
                trial = Trial(tuple([p.factor for p in placed]), placed[0].end, divided)
                if total := trial.fitted(sample, origin, match.u, match.z, _first(sample, summand.step, origin)):
                    return total
    return None


@lru_cache(maxsize=1 << 13)  # many sequences share their roots, and the garbage collector skips a tuple of numbers
def _quotients(summand: TableSummand, z: int, n: int, m: int, divided: int | None) -> tuple[int | None, ...]:
    """S(m)/S(n) with u = 1 for every choice of offsets. Each S comes from one product of matrices."""
    (*outer, inner), sums = summand.placings, []
    for index in (m, n):
        width = max(1, width_at(max([placing.end for placing in summand.placings[0]]), index))
        last = _values((inner,), index, width, 0 if divided == len(outer) else None).transpose()
        sums.append((_values(tuple(outer), index, width, divided) * diagonal_powers(z, width) * last).entries())
    return tuple(quotients(*sums))


@lru_cache(maxsize=1 << 12)  # many summands share a factor
def _values(factors: tuple[Sequence[Placing], ...], n: int, width: int, divided: int | None) -> ModularMatrix:
    """The product of the factors at each k, with a row for each choice of offsets. The first is zero past the range."""
    products: Sequence[Sequence[int]] = [[1] * width]
    for place, placings in enumerate(factors):
        widths = [(factor, width_at(end, n) if end[2] else width) for _, factor, end in placings]
        rows = [row(factor, n, own, place == divided) + (0,) * (width - own) for factor, own in widths]
        products = [list(map(mul, before, entries)) for before in products for entries in rows] if place else rows
    return modular_matrix(products)


def _with_polynomial(
    sample: Sample, excesses: Sequence[tuple[RootMatch, int]], most: int, possible: set[TableSummand]
) -> FiniteSum | None:
    """The smallest of so many trials with a numerator, whichever summand they have."""
    starts = origins(sample)[:2]
    streams = [
        _trials(match, origin, origin != starts[0], divided, degree)
        for match, excess in excesses
        for origin in starts
        for divided, degree in [(None, excess), *((place, excess + 1) for place in _divisible(match.summand))]
        if 0 < degree <= budgets.FACTOR_DEGREE
    ]
    for _, (summand, u, z), origin, trial in islice(merge(*streams, key=itemgetter(0)), most):
        if summand in possible and (total := trial.fitted(sample, origin, u, z, _first(sample, summand.step, origin))):
            return total
    return None


def _trials(
    match: RootMatch, origin: int, is_moved: bool, divided: int | None, degree: int
) -> Iterator[tuple[int, RootMatch, int, Trial]]:
    """By their size."""
    arguments = _arguments(match.summand) if degree > 1 else [INDEX_K]
    size = match.summand.size + 2 * is_moved + 2 * (divided is not None)
    for offsets, placed in _small_offsets(match.summand):
        factors = tuple([placing.factor for placing in placed])
        for argument in arguments:
            yield size + offsets, match, origin, Trial(factors, placed[0].end, divided, degree, argument)


@lru_cache(maxsize=1 << 10)
def _arguments(summand: TableSummand) -> list[PlaneForm]:
    """The polynomial is one in k, in the distance from the end of the range, or in the first top."""
    forms = INDEX_K, summand.end, summand.factors[0].args[0]
    return list(dict.fromkeys(AffineForm((0, *direction_of(*form.slopes)[0])) for form in forms))


@lru_cache(maxsize=1 << 10)
def _small_offsets(summand: TableSummand) -> list[tuple[int, Sequence[Placing]]]:
    chosen = product(*(placings[: budgets.SMALL_OFFSETS] for placings in summand.placings))
    return sorted([(sum([placing.size for placing in placed]), placed) for placed in chosen], key=itemgetter(0))
