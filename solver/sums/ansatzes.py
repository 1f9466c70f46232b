"""The ansatzes of sums, in the order in which they are tried. A new one is a function and a line in `ansatzes`.

An ansatz guesses formulas for one sequence of rationals. It proves nothing, and its effort is counted in trials.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from solver.budgets import sums as budgets
from solver.sums.finite_sum import FiniteSum
from solver.sums.sample import Sample
from solver.sums.series.exponentials import exponential_sums
from solver.sums.series.two_monomials import two_monomial_sums
from solver.sums.spellings import Candidate
from solver.sums.table.balanced import balanced_sums
from solver.sums.table.confluent import confluent_sums
from solver.sums.transforms import ClosedFormSearch, binomial_transforms


class Ansatz(NamedTuple):
    """It is tried only against a formula whose cost is above its ``threshold``."""

    family: str
    find: Callable[[Sample, int], Iterable[FiniteSum | Candidate]]
    threshold: int = 0
    takes_constants: bool = False  # whether the recurrence may have constant coefficients


def _curve_sums(sample: Sample, effort: int) -> Iterable[FiniteSum]:
    from solver.sums.series.curves import curve_sums  # generating functions are slow to import, and rarely needed

    return curve_sums(sample, effort)


def _composed_sums(sample: Sample, effort: int) -> Iterable[FiniteSum]:
    from solver.sums.series.compositions import composed_sums

    return composed_sums(sample, effort)


def ansatzes(closed_form: ClosedFormSearch) -> tuple[Ansatz, ...]:
    """The last one leads to another recurrence, and is handed the search that solves it."""
    return (
        Ansatz("generating-function", exponential_sums),
        Ansatz("lagrange", two_monomial_sums, budgets.TWO_MONOMIALS_FROM),
        Ansatz("single-sum", balanced_sums, takes_constants=True),
        Ansatz("single-sum", confluent_sums, budgets.CONFLUENT_FROM),
        Ansatz("lagrange", _curve_sums, budgets.NESTED_FROM),
        Ansatz("generating-function", _composed_sums, budgets.NESTED_FROM),
        Ansatz("binomial-transform", partial(binomial_transforms, closed_form), budgets.TRANSFORM_FROM),
    )
