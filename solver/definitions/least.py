"""Lowering the order of a proved recurrence.

A recurrence of lower order is guessed from terms modulo a prime, up to a degree a little above that of the known one.
It counts only when it has been proved.
"""

from __future__ import annotations

from bisect import bisect_left
from contextlib import suppress

from solver.algebra import QQ
from solver.algebra.fields.rationals import residue
from solver.errors import LimitError
from solver.operators import Ore
from solver.operators.unrolled import Values
from solver.recurrences.problem import Problem
from solver.solutions.factoring.minimal import minimal_operator
from solver.solutions.guessing import has_modular_recurrence

_EXTRA_DEGREE, _SURPLUS = 3, 6
_WIDEST = 700  # unknowns of a guess
_FACTORED = 4  # with parameters, the least operator is sought by factoring, up to this order


def lowered(problem: Problem) -> Problem:
    """The same sequence by the operator of least order that is found."""
    operator, values, start = problem.operator, problem.values, problem.anchor
    if operator.order and not any(values(start + i) for i in range(operator.order)):
        return Problem(Ore.power(operator.field, 0), problem.right, values, start)
    if operator.field is not QQ:
        with suppress(LimitError):
            if 1 < operator.order <= _FACTORED:
                least, start = minimal_operator(operator, values, problem.regular)
                return Problem(least, problem.right, values, start)
        return problem
    if (guess := guessed(values, start, operator.order - 1, _degree(operator))) is not None:
        left, rest = divmod(operator, guess)
        start = left.regular_from(start)
        if not rest and not any(guess.act(values, start + i) for i in range(left.order)):
            return Problem(guess, problem.right, values, start)
    return problem


def _degree(operator: Ore) -> int:
    return max(p.degree() for p in operator.polys) + operator.order + _EXTRA_DEGREE


def guessed(values: Values, start: int, order: int, degree: int) -> Ore | None:
    """The operator of least order, and then of least degree, that fits rational terms within these bounds."""
    residues: list[int] = []

    def places(order: int, degree: int) -> range:
        return range((order + 1) * (degree + 1) + _SURPLUS)

    def fits(order: int, degree: int) -> bool:
        needed = places(order, degree).stop + order
        residues.extend(residue(values(start + i)) for i in range(len(residues), needed))
        return has_modular_recurrence(residues, places(order, degree), order, degree)

    best = None
    while order > 0:
        degree = min(degree, _WIDEST // (order + 1) - 1)
        cheaper = [d for d in (degree // 8, degree // 3) if (order + 1) * degree > 100]
        if (enough := next((d for d in (*cheaper, degree) if d >= 0 and fits(order, d)), None)) is None:
            break
        order = bisect_left(range(order), True, 1, key=lambda r: fits(r, enough))
        least = bisect_left(range(enough), True, key=lambda d: fits(order, d))
        best, order, degree = (order, least), order - 1, max(degree, 3 * least + order + _EXTRA_DEGREE)
    if best is None:
        return None
    order, degree = best
    rows = [
        [values(start + k + i) * (start + k) ** j for i in range(order + 1) for j in range(degree + 1)]
        for k in places(order, degree)
    ]
    kernel = QQ.nullspace(rows, len(rows[0]))
    polys = [QQ.poly(v[i : i + degree + 1]) for v in kernel[:1] for i in range(0, len(v), degree + 1)]
    return Ore.from_polys(QQ, polys).primitive() if polys and polys[0] and polys[-1] else None
