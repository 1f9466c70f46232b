"""A small sum of the table, c Σ u^n z^k t(n, k), that has the given terms. Its recurrence may be far too large to fit.

Each summand is tried with its small offsets and bases at one index, modulo the prime, and a match at all the others.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from operator import mul

from solver.algebra import Rational
from solver.algebra.fields.rationals import PRIME, residue
from solver.budgets import guessing as budgets
from solver.guessing.evidence import size
from solver.guessing.transforms import Terms
from solver.sums.finite_sum import SumFactor
from solver.sums.spellings import Candidate, spellings
from solver.sums.table.index import catalogue, summand_of
from solver.sums.table.summands import KINDS, PlaneForm
from solver.sums.table.trials import Trial, term_row


def _terms(most: int) -> Iterator[tuple[Sequence[SumFactor], PlaneForm, int]]:
    """The factors, the end of the range, and an index at which that has three terms; for sums up to this size."""
    rows = (row for kind in KINDS for row in catalogue(kind) if row.size <= most - budgets.MEMBER_OFFSETS)
    for row in sorted(rows, key=lambda row: row.size):
        choices = ([p for p in placings if p.size <= most - row.size] for placings in summand_of(row).placings)
        for placed in product(*choices):
            if sum([p.size for p in placed]) <= most - row.size:
                yield [p.factor for p in placed], placed[0].end, 2 * row.step + 1


def table_sum(terms: Terms) -> tuple[Candidate, float] | None:
    """For terms whose first is not zero: the formula, and the bits that it saves."""
    scale, evidence = terms.values[0], sum(map(size, terms.values[1:])) - budgets.MEMBER_BITS
    if evidence < budgets.FAIR_BITS or len(terms.values) <= budgets.SHORT_LIST:
        return None
    wanted = [residue(c / scale) for c in terms.values[: budgets.DESCRIBED_TERMS]]
    us, zs = ({residue(Rational(*c)): Rational(*c) for c in bases} for bases in budgets.MEMBER_BASES)
    targets = [{c * pow(u, -n, PRIME) % PRIME: u for u in reversed(us)} for n, c in enumerate(wanted)]

    @cache
    def powers(z: int, width: int) -> list[int]:
        return [pow(z, k, PRIME) for k in range(width)]

    def total(row: Sequence[int], z: int) -> int:
        return int(sum(map(mul, row, powers(z, len(row))))) % PRIME

    for factors, end, index in _terms(budgets.MEMBER_SIZE):
        row = term_row(factors, end, index := min(index, len(wanted) - 1))
        for z in zs:
            if (u := targets[index].get(total(row, z))) and all(
                total(term_row(factors, end, n), z) * pow(u, n, PRIME) % PRIME == c for n, c in enumerate(wanted)
            ):
                found = Trial(tuple(factors), end).total(us[u], zs[z], [scale]).moved(terms.start)
                return next(((one, evidence) for one in spellings(found)), None)
    return None
