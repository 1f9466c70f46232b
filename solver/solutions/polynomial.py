"""Polynomial solutions by the banded method (Abramov, Bronstein and Petkovšek 1995).

On the falling factorials F_k, an operator acts as L F_k = Σ α_s(k) F_{k+s} with few s. So the
coefficients of a solution obey a recurrence, which is run from the degree bound down. Each root of
the top α brings a free coefficient and a constraint; only those make up a linear system.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

from solver import limits
from solver.algebra import Element, Field, Poly
from solver.algebra.shifts import shift
from solver.errors import LimitError

# Pairs (y, λ) that form a basis of the solutions of L y = Σ λ_i f_i.
Space = list[tuple[Poly, list[Element]]]


def delta_form(field: Field, polys: Sequence[Poly]) -> list[Poly]:
    """The q_j with Σ polys[i] τ^i = Σ q_j Δ^j."""
    return [sum((p * comb(i, j) for i, p in enumerate(polys) if i >= j), field.poly([])) for j in range(len(polys))]


def bands(field: Field, polys: Sequence[Poly]) -> dict[int, Poly]:
    """The nonzero α_s."""
    result: dict[int, Poly] = {}
    falling, following = field.poly([1]), field.x + 1
    for j, q in enumerate(delta_form(field, polys)):
        difference = shift(field, q, -j)
        for i in range(q.degree() + 1):
            term = falling * difference
            result[i - j] = result[i - j] + term if i - j in result else term
            difference = (difference(following) - difference) / (i + 1)
        falling = falling * (field.x - j)
    return {s: alpha for s, alpha in result.items() if alpha}


def degree_bound(field: Field, band: dict[int, Poly], right_sides: Sequence[Poly]) -> int:
    """No solution has a greater degree. It is -1 if only zero can solve the equation."""
    top = max(band)
    bound = max([-1, *field.integer_roots(band[top]), *(f.degree() - top for f in right_sides if f)])
    if bound > limits.SOLUTION_DEGREE:
        raise LimitError(f"a polynomial solution could have degree {bound}; the limit is {limits.SOLUTION_DEGREE}")
    return int(bound)


def polynomial_space(field: Field, polys: Sequence[Poly], right_sides: Sequence[Poly] = ()) -> Space:
    """All polynomial solutions of Σ polys[i] y(x + i) = Σ λ_i right_sides[i]."""
    band = bands(field, polys)
    top, bound = max(band), degree_bound(field, band, right_sides)
    rights = [_to_falling(field, f) for f in right_sides]
    # A run holds the coefficients when one unknown, a λ or a free coefficient, is 1 and the others are 0.
    runs: list[dict[int, Element]] = [{} for _ in rights]
    constraints = []
    for m in range(max([bound + top, *(len(f) - 1 for f in rights)]), min(top, 0) - 1, -1):
        k = m - top
        lower = (
            [(m - s, alpha(m - s)) for s, alpha in band.items() if s < top and 0 <= m - s <= bound] if m >= 0 else []
        )
        excess = []
        for index, run in enumerate(runs):
            total = rights[index][m] if index < len(rights) and 0 <= m < len(rights[index]) else field.zero
            for place, weight in lower:
                if place in run:
                    total = total - weight * run[place]
            excess.append(total)
        pivot = band[top](k) if 0 <= k <= bound else None
        if pivot:
            for run, total in zip(runs, excess, strict=True):
                if total:
                    run[k] = total / pivot
            continue
        constraints.append(excess)
        if pivot is not None:
            runs.append({k: field.one})
    order = [*range(len(runs) - 1, len(rights) - 1, -1), *range(len(rights))]
    rows = [[row[i] if i < len(row) else field.zero for i in order] for row in constraints]
    space = []
    for vector in field.nullspace(rows, len(runs)):
        used = [(weight, runs[i]) for weight, i in zip(vector, order, strict=True) if weight]
        coefficients = [sum((w * run[k] for w, run in used if k in run), field.zero) for k in range(bound + 1)]
        space.append((from_newton(field, coefficients), vector[len(runs) - len(rights) :]))
    return space


def _to_falling(field: Field, p: Poly) -> list[Element]:
    coefficients: list[Element] = []
    while p:
        p, remainder = divmod(p, field.x - len(coefficients))
        coefficients.append(remainder[0])
    return coefficients


def from_newton(field: Field, coefficients: Sequence[Element], node: int = 0) -> Poly:
    """Σ coefficients[k] (x - node)(x - node - 1)...(x - node - k + 1), by halving."""

    def expand(low: int, high: int) -> tuple[Poly, Poly]:
        if high - low == 1:
            return field.poly([coefficients[low]]), field.x - (node + low)
        (left, left_product), (right, right_product) = expand(low, (low + high) // 2), expand((low + high) // 2, high)
        return left + left_product * right, left_product * right_product

    return expand(0, len(coefficients))[0] if coefficients else field.poly([])
