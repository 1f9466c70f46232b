"""The finders of sums, in the order in which they are tried. A new one is a function and a line in `FINDERS`.

A finder guesses formulas for one sequence of rationals. It proves nothing, and its effort is counted in trials.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from solver.search.transforms import binomial_transforms
from solver.series.sums.exponentials import exponential_sums
from solver.series.sums.two_monomials import two_monomial_sums
from solver.solutions.sums.sample import Sample
from solver.solutions.sums.written import Candidate, Sum, spellings
from solver.table.sums import roots
from solver.table.sums.confluent import confluent_sums
from solver.table.sums.offsets import balanced_sums


class Finder(NamedTuple):
    """It is tried only against a formula whose cost is above its ``threshold``."""

    family: str
    find: Callable[[Sample, int], Iterable[Candidate]]
    threshold: int = 0


def _spelled(find: Callable[[Sample, int], Iterable[Sum]], sample: Sample, effort: int) -> list[Candidate]:
    return [candidate for total in find(sample, effort) for candidate in spellings(total)]


def _curve_sums(sample: Sample, effort: int) -> Iterable[Sum]:
    from solver.series.sums.curves import curve_sums

    return curve_sums(sample, effort)


def _composed_sums(sample: Sample, effort: int) -> Iterable[Sum]:
    from solver.series.sums.compositions import composed_sums

    return composed_sums(sample, effort)


def warm_up() -> None:
    """Load the index of the table of sums."""
    roots.warm_up()


FINDERS = (
    Finder("generating-function", partial(_spelled, exponential_sums)),
    Finder("lagrange", partial(_spelled, two_monomial_sums), 100),
    Finder("single-sum", partial(_spelled, balanced_sums)),
    Finder("single-sum", partial(_spelled, confluent_sums), 125),
    Finder("lagrange", partial(_spelled, _curve_sums), 200),
    Finder("generating-function", partial(_spelled, _composed_sums), 200),
    Finder("binomial-transform", binomial_transforms, 300),
)
