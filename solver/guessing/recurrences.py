"""The recurrence of least order that a list of rational numbers satisfies with terms to spare.

For each order, one pass modulo a prime, from the last terms to the first, gives the least degree from each start.
Only a system with one solution is solved exactly. A recurrence with constant
coefficients is preferred to that one, if it has hardly more unknowns.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import takewhile

from solver import limits
from solver.algebra import QQ
from solver.algebra.fitting import (
    Terms,
    basis_degrees,
    exact_fits,
    first_holding,
    fitted,
    least_size,
    modulo_a_prime,
    nullity,
)
from solver.budgets import stops
from solver.budgets.guessing import CONSTANTS_SLACK, GUESS_SURPLUS, LIFTED_WIDTH
from solver.operators import Ore
from solver.records import record


@record(frozen=True)
class Guessed:
    """The operator annihilates the terms from ``start`` on; it predicts ``spare`` of them from earlier ones."""

    operator: Ore
    start: int
    spare: int


def _needed(unknowns: int) -> int:
    """How many spare terms a recurrence must have."""
    return 3 if unknowns <= 4 else 4


class _Guesser:
    def __init__(self, terms: Terms, offset: int) -> None:
        self.terms, self.offset = terms, offset
        self.count = min(len(terms), stops.GUESS_TERMS)
        self.residues = modulo_a_prime(terms[: self.count])

    def _places(self, order: int, degree: int, skip: int) -> range:
        return range(skip, min(self.count - order, skip + 2 * (order + 1) * (degree + 1) + GUESS_SURPLUS))

    def _bases(self, order: int, degree: int, skip: int) -> dict[int, Sequence[int]]:
        """For each first place from which a recurrence within this degree holds, the degrees of a basis."""
        places = range(self._places(order, degree, skip).stop)[::-1]
        found = zip(places, basis_degrees(self.residues, order, places), strict=True)
        return dict(takewhile(lambda pair: min(pair[1]) <= degree, found))

    def _fixed_at(self, order: int, degree: int, first: int) -> int:
        """The first place at which the recurrence could fail: the equations before it leave no other.

        Before that, it can still bend to each term, however many of them follow a simpler rule.
        """
        bases = enumerate(basis_degrees(self.residues, order, range(first, self.count - order)), first + 1)
        return next((end for end, degrees in bases if nullity(degrees, degree) < 2), self.count - order + 1)

    def _top(self, order: int, skip: int) -> int:
        """The highest degree that leaves enough terms to spare."""
        unknowns = ((order + 1) * (d + 1) for d in range(stops.GUESS_DEGREE + 1))
        return sum(u - 1 + _needed(u) <= self.count - order - skip for u in unknowns) - 1

    def at_order(self, order: int) -> Guessed | None:
        tried, most = -1, min(limits.EXCEPTIONS, self.count // 4)
        bases = self._bases(order, highest, most) if (highest := self._top(order, 0)) >= 0 else {}
        for skip in filter(bases.__contains__, range(most, -1, -1)):
            top, degree = self._top(order, skip), min(bases[skip])
            if (
                tried < top >= degree
                and nullity(bases[skip], degree) == 1
                and (found := self._exact(order, degree, skip))
            ):
                return found
            tried = max(tried, top)
        return None

    def with_constants(self, candidate: Guessed) -> Guessed | None:
        """A recurrence with constant coefficients and at most a few more unknowns than the candidate."""
        operator, skip = candidate.operator, candidate.start - self.offset
        unknowns = (operator.order + 1) * (max(p.degree() for p in operator.polys) + 1)
        if unknowns == operator.order + 1:
            return None
        top = min(unknowns + CONSTANTS_SLACK - 1, stops.GUESS_ORDER, (self.count - skip - _needed(1)) // 2)
        top = min(top, 1 + CONSTANTS_SLACK) if operator.order == 1 else top  # a hypergeometric term is plain as it is
        if top <= operator.order or not (
            size := least_size(self.terms[skip : self._places(top, 0, skip).stop + top], top, 0)
        ):
            return None
        return self._exact(max(size[0], 1), 0, skip)

    def _exact(self, order: int, degree: int, skip: int) -> Guessed | None:
        terms, offset, width = self.terms, self.offset, (order + 1) * (degree + 1)
        used = self._places(order, degree, skip)
        polys = fitted(terms, order, degree, used) if width >= LIFTED_WIDTH and degree else None
        fits = [polys] if polys else exact_fits(terms, order, degree, used)
        if len(fits) != 1 or len(fits[0]) <= order or not (fits[0][0] and fits[0][-1]):
            return None
        # A common factor only excuses the recurrence at its roots, so the terms must do without it.
        operator, places = Ore.from_polys(QQ, fits[0]).shifted(-offset).primitive(), range(len(terms) - order)
        first = first_holding(operator.polys, terms, offset)
        singular = QQ.integer_roots(operator.polys[-1])
        if first > skip or any(root >= offset + len(places) for root in singular):
            return None
        # An equation confirms nothing if its terms are all zero, or if it does not give its last term.
        telling = [k for k in places[first:] if any(terms[k : k + order + 1]) and k + offset not in singular]
        if len(telling) - (width - 1) < _needed(width):
            return None
        tests = len(telling) - bisect_left(telling, self._fixed_at(order, degree, first))
        return Guessed(operator, offset + first, tests) if tests >= _needed(1) else None


def guess_recurrence(terms: Terms, offset: int) -> Guessed | None:
    """None if no recurrence within the limits has enough terms to spare."""
    if len(terms) >= _needed(1) and not any(terms):
        return Guessed(Ore.power(QQ, 0), offset, len(terms))
    guesser = _Guesser(terms, offset)
    orders = range(1, min(stops.GUESS_ORDER, guesser.count // 2) + 1)
    least = next((found for order in orders if (found := guesser.at_order(order)) is not None), None)
    return least and (guesser.with_constants(least) or least)
