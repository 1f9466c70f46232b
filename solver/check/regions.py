"""Inequalities between affine forms on the integers.

A form (c, s₀, s₁, ...) stands for c + s₀ v₀ + s₁ v₁ + ..., and a region is where some forms are all >= 0. The variable
v₀ counts the index n through its residue class, and the others are the indices of the sums around a part.
"""

from collections.abc import Callable, Iterable
from math import gcd, inf

from .refusal import TERMS, bounded

Form = tuple[int, ...]


def tight(form: Iterable[int]) -> Form:
    """The same inequality on the integers, with coprime slopes."""
    form = tuple(form)
    return tuple([c // common for c in form]) if (common := gcd(*form[1:])) > 1 else form


def opposite(form: Form) -> Form:
    """The inequality that holds exactly where this one fails."""
    return (-1 - form[0], *[-s for s in form[1:]])


def substituted(form: Form, level: int, image: Form) -> Form:
    """With a form for the variable of a level."""
    return tuple([(c if i != level + 1 else 0) + form[level + 1] * image[i] for i, c in enumerate(form)])


def last_index(region: Iterable[Form], spend: Callable[[int], object] = int) -> float:
    """An upper bound for v₀ on the integer points of a region; -inf if there are none.

    Fourier-Motzkin elimination: each lower bound of the last variable must not exceed any upper one.
    """
    forms = {tight(form) for form in region}
    for place in range(max(map(len, forms), default=0) - 1, 1, -1):
        lower, upper = [f for f in forms if f[place] > 0], [f for f in forms if f[place] < 0]
        if lower or upper:
            spend(len(forms) + 4 * bounded(len(lower) * len(upper), TERMS, "the number of inequalities"))
            forms.difference_update(lower, upper)
            sums = ([b * f[place] - a * g[place] for a, b in zip(f, g, strict=True)] for f in lower for g in upper)
            forms.update(map(tight, sums))
    first = max((-f[0] for f in forms if f[1] > 0), default=-inf)
    last = min((f[0] if f[1] else -inf for f in forms if f[1] < 0 or (not f[1] and f[0] < 0)), default=inf)
    return last if first <= last else -inf
