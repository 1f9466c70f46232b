"""Hypergeometric solutions of an exterior power, and the factors that they stand for.

The d × d minors of the shifts 0, ..., r - 1 of d solutions obey a system of size C(r, d). Divided by the
term of a local type they are polynomials of degree at most D, so their differences of order D + 1 vanish.
That is a square linear system for their values at one point; no cyclic vector is needed. A solution
belongs to a right factor exactly if those values satisfy Plücker's relations.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, islice, pairwise
from math import comb
from operator import add

from solver.algebra import Element, Fraction, Poly
from solver.algebra.linear import echelon
from solver.algebra.shifts import shift
from solver.algebra.work import spend
from solver.budgets import stops
from solver.budgets.operators import EXTERIOR_SIZE
from solver.errors import LimitError
from solver.operators import Ore
from solver.solutions.classical.bases import from_newton
from solver.solutions.factoring.determinants import LocalType
from solver.solutions.factoring.quadrics import Quadric

Minors = list[Poly]  # one for each set of rows, in lexicographic order


class ExteriorPower:
    """The system of the minors, divided by the term of one local type."""

    def __init__(self, operator: Ore, order: int, kind: LocalType) -> None:
        if comb(operator.order, order) > EXTERIOR_SIZE:
            raise LimitError(f"a factor of order {order} needs an exterior power of size above {EXTERIOR_SIZE}")
        if kind.degree > stops.GAUGE_DEGREE:
            raise LimitError(f"a factor could have degree {kind.degree}; the limit is {stops.GAUGE_DEGREE}")
        self.operator, self.field, self.order, self.kind = operator, operator.field, order, kind
        self.index = {rows: i for i, rows in enumerate(combinations(range(operator.order), order))}
        self._system = [self._equation(rows) for rows in self.index]
        self.point = self.field.past_roots((operator.polys[0], operator.polys[-1], kind.ratio.num, kind.ratio.den), 0)

    def _equation(self, rows: tuple[int, ...]) -> list[tuple[int, int, int]]:
        """The (sign, i, j) for which a_r times the shifted minor is the sum of sign a_i times the j-th minor."""
        top, moved = self.operator.order, tuple(i + 1 for i in rows)
        if moved[-1] < top:
            return [(1, top, self.index[moved])]
        kept = moved[:-1]
        return [
            (-((-1) ** sum(k > i for k in kept)), i, self.index[tuple(sorted((*kept, i)))])
            for i in range(top)
            if i not in kept and self.operator.polys[i]
        ]

    def _step(self, coefficients: Sequence[Element | Poly], minors: Sequence[Poly]) -> list[Poly]:
        signed = {1: coefficients, -1: [-c for c in coefficients]}
        terms = ([minors[j] * signed[sign][i] for sign, i, j in row] for row in self._system)
        return [reduce(add, row) for row in terms]

    def _unrolled(self, values: list[Poly]) -> Iterator[list[Poly]]:
        """The values from the point on. A polynomial holds one minor of several solutions, as a fast vector."""
        polys, k = self.operator.polys, self.point
        while True:
            yield values
            scale = 1 / (polys[-1](k) * self.kind.ratio(k))
            values, k = self._step([p(k) * scale for p in polys], values), k + 1

    def solutions(self) -> list[Minors]:
        """A basis of the polynomial solutions, in echelon form, with the least degree first."""
        field, size, steps = self.field, len(self.index), self.kind.degree + 1
        spend(steps * size * self.operator.order * (4 + size * steps // 100))
        differences = [field.poly([])] * size
        for k, values in enumerate(islice(self._unrolled([field.x**i for i in range(size)]), steps + 1)):
            weight = (-1) ** k * comb(steps, k)
            differences = [total + value * weight for total, value in zip(differences, values, strict=True)]
        starts = field.nullspace([[p[i] for i in range(size)] for p in differences], size)
        if not starts:
            return []
        trials = self._interpolated(starts)
        excess = zip(*map(self._excess, trials), strict=True)
        rows = [[p[k] for p in row] for row in excess for k in range(max(p.degree() for p in row) + 1)]
        found = [self._combined(trials, weights) for weights in field.nullspace(rows, len(trials))]
        flat, _ = echelon([[p[k] for p in minors for k in reversed(range(steps))] for minors in found], size * steps)
        return [[field.poly(row[i : i + steps][::-1]) for i in range(0, len(row), steps)] for row in reversed(flat)]

    def _interpolated(self, starts: Sequence[Sequence[Element]]) -> list[Minors]:
        field, size, count = self.field, len(self.index), len(starts)
        run = islice(self._unrolled([field.poly(column) for column in zip(*starts, strict=True)]), self.kind.degree + 1)
        table, newton = [field.poly([p[j] for j in range(count) for p in values]) for values in run], []
        while table:
            newton.append(table[0])
            table = [(b - a) / len(newton) for a, b in pairwise(table)]
        return [
            [from_newton(field, [p[j * size + i] for p in newton], self.point) for i in range(size)]
            for j in range(count)
        ]

    def _excess(self, minors: Minors) -> list[Poly]:
        polys, ratio = self.operator.polys, self.kind.ratio
        pairs = zip(minors, self._step(polys, minors), strict=True)
        return [shift(self.field, p, 1) * polys[-1] * ratio.num - q * ratio.den for p, q in pairs]

    def _combined(self, basis: Sequence[Minors], weights: Sequence[Element]) -> Minors:
        zero = self.field.poly([])
        return [sum((p * w for p, w in zip(row, weights, strict=True)), zero) for row in zip(*basis, strict=True)]

    def relations(self, basis: Sequence[Minors]) -> list[Quadric]:
        """Plücker's relations, as quadrics in the weights of a combination of the solutions."""
        forms = {
            rows: [(j, value) for j, minors in enumerate(basis) if (value := minors[i](self.point))]
            for rows, i in self.index.items()
        }
        quadrics, everything = [], range(self.operator.order)
        for few in combinations(everything, self.order - 1):
            for many in combinations(everything, self.order + 1):
                quadric: Quadric = {}
                for place, moved in enumerate(many):
                    sign = (-1) ** (place + sum(k > moved for k in few))
                    for i, a in forms.get(tuple(sorted((*few, moved))), []):
                        for j, b in forms[many[:place] + many[place + 1 :]]:
                            key = (min(i, j), max(i, j))
                            quadric[key] = a * b * sign + quadric.get(key, 0)
                if any(quadric.values()):
                    quadrics.append(quadric)
        return quadrics

    def factor(self, basis: Sequence[Minors], weights: Sequence[Element]) -> Ore:
        """The monic factor of a combination that satisfies the relations."""
        minors, rows = self._combined(basis, weights), tuple(range(self.order + 1))
        coefficients = [minors[self.index[rows[:i] + rows[i + 1 :]]] * (-1) ** i for i in rows]
        return Ore(self.field, [Fraction.of(self.field, c, coefficients[-1]) for c in coefficients])
