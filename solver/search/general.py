"""General solutions, by reduction of order: solve a right factor, then what is left of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from solver.formulas.closed import ClosedForm
from solver.operators import Ore
from solver.operators.euclid import lclm
from solver.recurrences.problem import Setting
from solver.search.factors import EVERYTHING, Finder, InterlacingFactor, any_right_factor, right_factor, summands
from solver.solutions.classical.variation import hypergeometric_part
from solver.solutions.factoring.right_factors import check_order


@dataclass(frozen=True)
class Space:
    """Independent solutions, a particular one for each right side that has one, and the operator left unsolved."""

    basis: Sequence[ClosedForm]
    particulars: Sequence[ClosedForm | None]
    remaining: Ore | None


def solution_space(setting: Setting, operator: Ore, rights: Sequence[ClosedForm], finders: Sequence[Finder]) -> Space:
    """All the solutions that factors of the given kinds lead to."""
    if operator.order == 0:
        return Space([], [right.times(1 / operator[0]) for right in rights], None)
    parts = [hypergeometric_part(operator, right) for right in rights]
    space = _peeled(setting, operator, [rest for _, rest in parts], finders)
    particulars = [
        part if not rest else None if found is None else part + found
        for (part, rest), found in zip(parts, space.particulars, strict=True)
    ]
    return Space(space.basis, particulars, space.remaining)


def _by_summands(setting: Setting, operator: Ore, rights: Sequence[ClosedForm]) -> Space | None:
    """The union of the summands' bases, if the operator is a direct sum and no right side is left."""
    if any(rights) or len(parts := summands(operator)) == 1:
        return None
    spaces = [solution_space(setting, part, [], EVERYTHING) for part in parts]
    unsolved = [part for part, space in zip(parts, spaces, strict=True) if space.remaining is not None]
    if any(space.basis and space.remaining is not None for space in spaces) or len(unsolved) == len(parts):
        return None
    remaining = operator // reduce(lclm, (part for part in parts if part not in unsolved)) if unsolved else None
    return Space([form for space in spaces for form in space.basis], rights, remaining)


def _peeled(setting: Setting, operator: Ore, rights: Sequence[ClosedForm], finders: Sequence[Finder]) -> Space:
    if InterlacingFactor.find in finders and (whole := InterlacingFactor.of_binomial(setting, operator)):
        check_order(operator)  # each of the m solutions has m cases
        return Space(whole.basis(), [whole.particular(right) if right else right for right in rights], None)
    if finders is EVERYTHING and (summed := _by_summands(setting, operator, rights)) is not None:
        return summed
    factor = right_factor(setting, operator, finders)
    if factor is not None and (basis := factor.basis()):
        left = solution_space(setting, operator // factor.operator, rights, finders)
        lifted = [factor.particular(image) for image in left.basis]
        particulars = [factor.particular(image) if image else image for image in left.particulars]
        return Space([*basis, *(form for form in lifted if form)], particulars, left.remaining)
    inner = any_right_factor(operator) if finders is EVERYTHING else None
    if inner is None:
        return Space([], [None for _ in rights], operator)
    left = solution_space(setting, operator // inner, rights, finders)
    images = [image for image in (*left.basis, *left.particulars) if image is not None]
    space, count = solution_space(setting, inner, images, finders), len(left.basis)
    if space.remaining is not None:
        return Space([], [None for _ in rights], operator)
    return Space([*space.basis, *(form for form in space.particulars[:count] if form)], space.particulars[count:], None)
