"""What no GT transformation changes of an operator of order 2 with a q-shift.

These are the q-orbits whose valuation growths differ, and at 0 and at ∞ the quotient c x^gap of the ratios of the two
formal solutions, with c modulo powers of q. A term transformation keeps c, and the points of the orbits, exactly.
"""

from __future__ import annotations

from typing import NamedTuple

from solver.algebra import Element, Poly
from solver.budgets.table import Q_REACH
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.local.fixed_points import characteristic_polynomials, reflected
from solver.operators.local.singularities import essential_singularities

RAMIFIED = -1  # for a gap, where the slope is no integer. The quotient is then -1, and says nothing


class Orbit(NamedTuple):
    """One of Val. The zeros of a₀(q x) and of a₂(x) in it are given by their powers of q over the root."""

    root: Element
    spread: int
    trailing: list[int]
    leading: list[int]


class QLocalData:
    def __init__(self, operator: Ore) -> None:
        self.operator, self.field, self.q = operator, operator.field, operator.field(operator.sigma.point(1))
        self._edges = [dict(sorted(characteristic_polynomials(end).items())) for end in (reflected(operator), operator)]
        self.gaps = [RAMIFIED if min(edges).q > 1 else int(max(edges) - min(edges)) for edges in self._edges]

    @cached_property
    def spread(self) -> int:
        return sum(s.spread * s.prime.degree() for s in essential_singularities(self.operator))

    def unsplit(self) -> list[Poly]:
        """The irreducible polynomials whose roots are needed. There must be none, for the orbits and quotients."""
        primes = [f for edges in self._edges for p in edges.values() for f, _ in self.field.factor(p)]
        return [f for f in (*primes, *(s.prime for s in essential_singularities(self.operator))) if f.degree() > 1]

    @cached_property
    def orbits(self) -> list[Orbit]:
        def listed(powers: dict[int, int], offset: int) -> list[int]:
            return [k + offset for k, count in powers.items() for _ in range(count)]

        essential = essential_singularities(self.operator)
        return [Orbit(-s.prime[0], s.spread, listed(s.trailing, -1), listed(s.leading, 0)) for s in essential]

    @cached_property
    def quotients(self) -> list[Element | None]:
        """The c at 0 and at ∞, unless the end is ramified."""
        ends = ([-f[0] for p in edges.values() for f, _ in self.field.factor(p)] for edges in self._edges)
        return [None if gap == RAMIFIED else roots[-1] / roots[0] for roots, gap in zip(ends, self.gaps, strict=True)]

    @cached_property
    def _powers(self) -> dict[str, int]:
        return {str(self.q**k): k for k in range(-Q_REACH, Q_REACH + 1)}

    def exponent(self, value: Element) -> int | None:
        """The k within reach for which the value is q^k."""
        return self._powers.get(str(value))
