"""Polynomial solutions by the banded method (Abramov, Bronstein and Petkovšek 1995).

On a suitable basis P_k, an operator acts as L P_k = Σ α_s(k) P_{k+s} with few s. So the
coefficients of a solution obey a recurrence, which is run from the degree bound down. Each root of
the top α brings a free coefficient and a constraint; only those make up a linear system. Run
upwards instead, the same recurrence gives formal series.

The basis of a difference operator is the falling factorials; `bases` has the other two types.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import pairwise

from solver import limits
from solver.algebra import Element, Field, Poly
from solver.algebra.linear import identity
from solver.algebra.shifts import shift
from solver.errors import LimitError

# Pairs (y, λ) that form a basis of the solutions of L y = Σ λ_i f_i.
Space = list[tuple[Poly, list[Element]]]
# The same, with each y as its coefficients on the basis, from the lowest index up.
Expansions = list[tuple[list[Element], list[Element]]]


class Banded(ABC):
    """An operator Σ polys[i] θ^i together with its basis. Each α_s is a polynomial, to be evaluated at `node`."""

    def __init__(self, field: Field, polys: Sequence[Poly]) -> None:
        self.field, self.polys = field, polys

    @abstractmethod
    def bands(self, last: int | None = None) -> dict[int, Poly]:
        """The nonzero α_s. They need only be right for the k up to ``last``."""

    @abstractmethod
    def apply(self, y: Poly) -> Poly:
        """L y, computed without the bands."""

    @abstractmethod
    def coordinates(self, p: Poly) -> list[Element]:
        """The coefficients of a polynomial on the basis."""

    @abstractmethod
    def polynomial(self, coordinates: Sequence[Element]) -> Poly:
        """The inverse of `coordinates`."""

    def top(self) -> tuple[int, Poly]:
        """The greatest s with its α_s."""
        return max(self.bands().items(), key=lambda item: item[0])

    def node(self, k: int) -> Element:
        return k

    def zeros(self, alpha: Poly) -> list[int]:
        """The integers k at which an α vanishes."""
        return self.field.integer_roots(alpha)

    def check_size(self, coefficient: Element) -> None:  # noqa: B027
        """Stop at a coefficient that is too large, if the limit on the degree does not see to that."""


class Difference(Banded):
    """θ y(x) = y(x + 1), on the falling factorials."""

    def __init__(self, field: Field, polys: Sequence[Poly]) -> None:
        super().__init__(field, polys)
        self._deltas = deltas = list(polys)  # the q_j of Σ q_j Δ^j
        for low in range(len(polys) - 1):
            for j in range(len(polys) - 2, low - 1, -1):
                deltas[j] = deltas[j] + deltas[j + 1]

    def top(self) -> tuple[int, Poly]:
        heights = {j: q.degree() - j for j, q in enumerate(self._deltas) if q}
        top, x = max(heights.values()), self.field.x
        alpha = self.field.poly([])
        for j in range(max(j for j, s in heights.items() if s == top), -1, -1):
            alpha = alpha * (x - j) if alpha else alpha
            if heights.get(j) == top:
                alpha = alpha + self._deltas[j].leading_coefficient()
        return top, alpha

    def bands(self, last: int | None = None) -> dict[int, Poly]:
        field = self.field
        result: dict[int, Poly] = {}
        falling, following = None, field.x + 1
        for j, q in enumerate(self._deltas if last is None else self._deltas[: last + 1]):
            difference, degree = shift(field, q, -j), q.degree()
            for i in range(degree + 1):
                term = falling * difference if j else difference
                result[i - j] = result[i - j] + term if i - j in result else term
                if i < degree:
                    difference = (difference(following) - difference) / (i + 1)
            falling = falling * (field.x - j) if j else field.x
        return {s: alpha for s, alpha in result.items() if alpha}

    def apply(self, y: Poly) -> Poly:
        return sum((p * shift(self.field, y, i) for i, p in enumerate(self.polys) if p), self.field.poly([]))

    def coordinates(self, p: Poly) -> list[Element]:
        coefficients: list[Element] = []
        while p:
            p, remainder = divmod(p, self.field.x - len(coefficients))
            coefficients.append(remainder[0])
        return coefficients

    def polynomial(self, coordinates: Sequence[Element]) -> Poly:
        return from_newton(self.field, coordinates)


def degree_bound(operator: Banded, right_sides: Sequence[Poly]) -> tuple[int, int]:
    """A degree that no solution exceeds, -1 if only zero can solve the equation; and the top band."""
    top, alpha = operator.top()
    bound = max([-1, *operator.zeros(alpha), *(f.degree() - top for f in right_sides if f)])
    if bound > limits.SOLUTION_DEGREE:
        raise LimitError(f"a polynomial solution could have degree {bound}; the limit is {limits.SOLUTION_DEGREE}")
    return int(bound), top


def polynomial_space(field: Field, polys: Sequence[Poly], right_sides: Sequence[Poly] = ()) -> Space:
    """All polynomial solutions of Σ polys[i] y(x + i) = Σ λ_i right_sides[i]."""
    return banded_space(Difference(field, polys), right_sides)


def banded_space(operator: Banded, right_sides: Sequence[Poly] = ()) -> Space:
    """All polynomial solutions of L y = Σ λ_i right_sides[i]."""
    bound, top = degree_bound(operator, right_sides)
    if bound < 0 and not right_sides:
        return []
    rights = [operator.coordinates(f) for f in right_sides]
    rows = range(max([bound + top, *(len(f) - 1 for f in rights)]), min(top, 0) - 1, -1)
    found = sweep(operator, operator.bands(bound), top, rows, range(bound + 1), rights)
    return [(operator.polynomial(coefficients), weights) for coefficients, weights in found]


def sweep(
    operator: Banded, band: Mapping[int, Poly], edge: int, rows: range, places: range, rights: Sequence[list[Element]]
) -> Expansions:
    """The y = Σ c_k P_k, with k among the places, for which L y and Σ λ_i rights[i] agree at each P_m of the rows.

    Row m gives c_(m - edge), so the edge is the top band for falling rows and the bottom band for rising ones.
    """
    field, node, zero = operator.field, operator.node, operator.field.zero
    outer, inner = band.get(edge), [(s, alpha) for s, alpha in band.items() if s != edge]
    # A run holds the coefficients when one unknown, a λ or a free coefficient, is 1 and the others are 0.
    runs: list[dict[int, Element]] = [{} for _ in rights]
    reached: dict[int, Element] = {}  # the node of each k at which some run is not zero
    constraints = []
    for m in rows:
        k = m - edge
        excess = [f[m] if 0 <= m < len(f) else zero for f in rights] + [zero] * (len(runs) - len(rights))
        for s, alpha in inner:
            if (place := m - s) in reached and (weight := alpha(reached[place])):
                for index, run in enumerate(runs):
                    if place in run:
                        excess[index] = excess[index] - weight * run[place]
        if k in places:
            point = node(k)
            if outer is not None and (pivot := outer(point)):
                for run, total in zip(runs, excess, strict=True):
                    if total:
                        run[k], reached[k] = total / pivot, point
                        operator.check_size(run[k])
                continue
            runs.append({k: field.one})
            reached[k] = point
        if any(excess):
            constraints.append(excess)
    width = len(runs)
    order = [*range(width - 1, len(rights) - 1, -1), *range(len(rights))]
    if constraints:
        kernel = field.nullspace([[row[i] if i < len(row) else zero for i in order] for row in constraints], width)
    else:
        kernel = identity(width, field.one)
    found = []
    for vector in kernel:
        coefficients = [zero] * len(places)
        for weight, i in zip(vector, order, strict=True):
            for k, c in runs[i].items() if weight else ():
                coefficients[k - places.start] += weight * c
        found.append((coefficients, vector[width - len(rights) :]))
    return found


def from_newton(field: Field, coefficients: Sequence[Element], node: int = 0) -> Poly:
    """Σ coefficients[k] (x - node)(x - node - 1)...(x - node - k + 1), by halving."""
    if len(coefficients) < 8:
        result = field.poly(coefficients[-1:])
        for k in range(len(coefficients) - 2, -1, -1):
            result = result * (field.x - (node + k)) + coefficients[k]
        return result

    def expand(low: int, high: int) -> tuple[Poly, Poly]:
        if high - low == 1:
            return field.poly([coefficients[low]]), field.x - (node + low)
        (left, left_product), (right, right_product) = expand(low, (low + high) // 2), expand((low + high) // 2, high)
        return left + left_product * right, left_product * right_product

    return expand(0, len(coefficients))[0]


def interpolant(field: Field, values: Sequence[Element], node: int) -> Poly:
    """The polynomial of least degree with these values at node, node + 1, ..."""
    coefficients: list[Element] = []
    while any(values):
        coefficients.append(values[0])
        values = [field(b - a) / len(coefficients) for a, b in pairwise(values)]
    return from_newton(field, coefficients, node)
