"""Linear inequalities on the integers: what they imply, and coordinates in which they describe an orthant.

A *form* is a constant followed by a slope for each variable, all whole. As an inequality, it is >= 0.
Implications are proved by Fourier and Motzkin's elimination, with constants rounded as the integers allow.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd

from solver.algebra import QQ
from solver.algebra.linear import echelon

Form = tuple[int, ...]

_MOST_INEQUALITIES = 500  # an elimination that makes more of them proves nothing


def plus(form: Form, constant: int) -> Form:
    return (form[0] + constant, *form[1:])


def minus(first: Form, second: Form) -> Form:
    return tuple([p - q for p, q in zip(first, second, strict=True)])


def complement(form: Form) -> Form:
    """The inequality that holds where this one does not."""
    return (-form[0] - 1, *[-c for c in form[1:]])


def _tightest(forms: Iterable[Form]) -> dict[Form, int]:
    """The least constant for each direction."""
    found: dict[Form, int] = {}
    for form in forms:
        if (common := gcd(*form[1:])) > 1:
            form = tuple([c // common for c in form])
        if common or form[0] < 0:
            found[form[1:]] = min(form[0], found.get(form[1:], form[0]))
    return found


def contradict(forms: Iterable[Form]) -> bool:
    """True only if no point with whole coordinates satisfies all the inequalities."""
    while (found := _tightest(forms)) and len(found) <= _MOST_INEQUALITIES:
        if any(c + found.get(tuple([-s for s in slopes]), -c) < 0 for slopes, c in found.items()):
            return True
        forms = [(c, *slopes) for slopes, c in found.items()]
        columns = [(i, column) for i, column in enumerate(zip(*found, strict=True), 1) if any(column)]
        _, i = min((sum(c > 0 for c in column) * sum(c < 0 for c in column), i) for i, column in columns)
        lower, upper = [f for f in forms if f[i] > 0], [f for f in forms if f[i] < 0]
        forms = [f for f in forms if not f[i]]
        forms += [tuple([q * a[i] - p * b[i] for p, q in zip(a, b, strict=True)]) for a in lower for b in upper]
    return False


def imply(facts: Sequence[Form], claim: Form) -> bool:
    return contradict([*facts, complement(claim)])


def faces(facts: Sequence[Form], assumed: Sequence[Form], count: int) -> list[Form] | None:
    """So many of the facts that they imply the others, where the assumed ones hold. Early ones are dropped first."""
    kept = [(c, *slopes) for slopes, c in _tightest(facts).items()]
    for form in list(kept):
        others = [other for other in kept if other != form]
        if len(others) >= count and imply([*others, *assumed], form):
            kept = others
    return kept if len(kept) == count else None


def inverse(coordinates: Sequence[Form]) -> list[Form] | None:
    """The variables as forms in as many new coordinates, if those take all whole values independently."""
    size = len(coordinates)
    rows = [[*form[1:], -form[0], *(int(i == j) for j in range(size))] for i, form in enumerate(coordinates)]
    solved, _ = echelon([[QQ(c) for c in row] for row in rows], size)
    if len(solved) < size or any(c.q != 1 for row in solved for c in row):
        return None
    return [tuple([int(c.p) for c in row[size:]]) for row in solved]


def substituted(form: Form, images: Sequence[Form]) -> Form:
    """The form with an image for each variable."""
    total = [form[0], *[0] * (len(images[0]) - 1)]
    for slope, image in zip(form[1:], images, strict=True):
        if slope:
            total = [t + slope * c for t, c in zip(total, image, strict=True)]
    return tuple(total)
