"""Polynomial solutions by undetermined coefficients (Abramov 1989; Petkovšek 1992; Weixlbaumer, 4.1 to 4.3).

With N the degree bound, put y = c_0 + c_1 x + ... + c_N x^N into the equation and compare powers
of x. That is one linear system in all the c_k and the multipliers of the right sides.
"""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import Field, Poly
from solver.solutions.polynomial import Space
from solver.solutions.rivals.common import solution_degree, solve_ansatz, unit_vector


def undetermined_space(field: Field, polys: Sequence[Poly], right_sides: Sequence[Poly] = ()) -> Space:
    """All polynomial solutions of Σ polys[i] y(x + i) = Σ λ_i right_sides[i]."""
    zero, count = field.poly([]), len(right_sides)
    trials: Space = []
    residuals = []
    power, summands = field.poly([1]), list(polys)
    for _ in range(solution_degree(field, polys, right_sides) + 1):
        trials.append((power, [field.zero] * count))
        residuals.append(sum(summands, zero))
        power, summands = power * field.x, [p * (field.x + i) for i, p in enumerate(summands)]
    trials += [(zero, unit_vector(field, count, i)) for i in range(count)]
    return solve_ansatz(field, trials, [*residuals, *(-f for f in right_sides)])
