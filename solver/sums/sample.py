"""What an ansatz knows of a sequence of rationals: its terms, also modulo the prime, and how it may grow.

An edge of slope m in the Newton polygon of the recurrence belongs to solutions that grow like n!^m λ^n n^θ. A sum of
binomials has m = 0. So most ansatzes work on the *balanced* sequence a(n)/n!^m, and multiply their sum by n!^m again.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from math import prod

from solver.algebra import QQ, Fraction, Poly, Rational
from solver.algebra.fields.rationals import factorial, residue
from solver.budgets import sums as budgets
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.local.exponents import newton_polygon
from solver.operators.unrolled import Values
from solver.records import record
from solver.sums.finite_sum import FiniteSum
from solver.sums.growth import CharacteristicRoot, characteristic_roots, coefficient_degree


@record(frozen=True, eq=False)
class Sample:
    """A sequence, with the operator on the left side of its recurrence."""

    operator: Ore
    values: Values
    first: int  # the index of the first term
    regular: int | None  # the index from which the operator annihilates the values; None if there is a right side
    factorials: int = 0  # the power of n! by which the sequence that was asked for has been divided
    _residues: list[int] = field(default_factory=list, init=False)

    def residue(self, n: int) -> int:
        """A term modulo the prime. Before the first index it is zero."""
        known, place = self._residues, n - self.first
        while len(known) <= place:
            known.append(residue(QQ(self.values(self.first + len(known)))))
        return known[place] if place >= 0 else 0

    def nonzero_from(self, start: int) -> int | None:
        """The next index whose term is not zero, if there is one nearby."""
        return next(filter(self.residue, range(start, start + budgets.LEADING_ZEROS)), None)

    @cached_property
    def degree(self) -> int:
        """That of the coefficients of the recurrence."""
        return coefficient_degree(self.operator)

    @cached_property
    def factorial_growth(self) -> Rational:
        """The greatest m for which a solution grows like n!^m."""
        return max(slope for slope, _ in newton_polygon(self.operator))

    @cached_property
    def roots(self) -> Sequence[CharacteristicRoot]:
        """The λ of a balanced sequence, each with its θ."""
        return characteristic_roots(self.operator)

    @cached_property
    def characteristic(self) -> Poly:
        """The polynomial that has those roots."""
        return prod((root.minimal**root.multiplicity for root in self.roots), start=QQ.unit)

    @cached_property
    def balanced(self) -> Sample | None:
        """The sequence over n!^m, if most solutions share one integer m. The few others are taken to be stray."""
        slope, edge = max(newton_polygon(self.operator), key=lambda item: item[1].degree())
        is_shared = edge.degree() >= budgets.BALANCED_SHARE * self.operator.order
        return self.divided(int(slope.p)) if is_shared and slope.q == 1 else None

    def divided(self, power: int) -> Sample:
        """The sequence over a power of n!. It has no terms at negative indices."""
        if not power:
            return self
        return Sample(
            operator=self.operator.twisted(Fraction(QQ, QQ.x + 1) ** -power),
            values=lambda n: self.values(n) / factorial(n) ** power,
            first=max(self.first, 0),
            regular=None if self.regular is None else max(self.regular, 0),
            factorials=self.factorials + power,
        )

    def restored(self, total: FiniteSum) -> FiniteSum:
        """From a sum for these values, that for the sequence that was asked for."""
        return total.times_factorial(self.factorials)
