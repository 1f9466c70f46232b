"""Choosing among the matches of an operator. Cha stops at the first; here the cheapest formula of several wins.

One finite solution is preferred to a pair, and a term transformation to a gauge map.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from solver.algebra import QQ
from solver.budgets import table as budgets
from solver.formulas import expr as ex
from solver.formulas.constants import ground
from solver.formulas.cost import blemishes, cost
from solver.formulas.lifting.forms import has_value
from solver.formulas.term import Term
from solver.formulas.writer import INDEX, Writer
from solver.lazy import cached_property
from solver.operators.unrolled import Values
from solver.records import record
from solver.table.express import Expression, finite_expressions, pair_basis, pair_expression, pair_images
from solver.table.matching.match import FamilyComparison, Match, Matcher, StatedSolutions, neighbours

_FLAWS = {"radical", "CRootOf", "I", "foreign"}  # the blemishes that another match may avoid

_Search = Callable[[FamilyComparison, StatedSolutions], Iterable[Match | None]]


def best_pair(matcher: Matcher, start: int, writer: Writer) -> Match | None:
    """The match whose pair gives the cheapest basis of solutions; None if nothing matches."""

    def basis_cost(match: Match) -> int:
        instance, found = match.instance, match.transformation
        images = pair_images(instance, found, pair_basis(instance, found, start))
        formula = ex.call("Tuple", *(image.write(writer, Term.constant(instance.field)) for image in images))
        earlier = sum(family.rank < instance.family.rank for family in matcher.families)
        return cost(formula, images[0].start - start) + budgets.LATER_FAMILY * earlier

    matches = next(matcher.pair_matches(), [])
    return min((near for match in matches for near in (match, *neighbours(match))), key=basis_cost, default=None)


def best_expression(matcher: Matcher, values: Values, start: int, writer: Writer) -> Expression | None:
    """The sequence by one finite solution if it can be, and by a pair otherwise; None if nothing matches."""
    sequence = _Sequence(values, start, writer)
    formulas = (
        _finite_in_families(sequence, matcher, FamilyComparison.term_matches)
        or (
            matcher.data.spread > budgets.CLASSICAL_SPREAD
            and _finite_in_directions(sequence, matcher, FamilyComparison.term_matches)
        )
        or _finite_in_families(sequence, matcher, FamilyComparison.gt_matches)
        or _finite_in_directions(sequence, matcher, FamilyComparison.gt_matches)
        or _by_pairs(sequence, matcher)
    )
    return _best(formulas).expression if formulas else None


class _Formula:
    def __init__(self, match: Match, expression: Expression, writer: Writer) -> None:
        self.match, self.expression = match, expression
        self.written = expression.write(writer, Term.constant(match.instance.field))
        start, self._flaws = expression.defined_from(writer.first), blemishes(self.written) & _FLAWS
        self.cost = cost(self.written, start - writer.first)
        self.is_flawless = not self._flaws and start == writer.first
        self._sampled = (start, start + 1) if "foreign" in self._flaws and writer.symbol == INDEX else ()

    @cached_property
    def has_values(self) -> bool:
        """mpmath gives up on a few, where a series inside it is exactly zero."""
        return all(has_value(self.written, n) for n in self._sampled)

    @property
    def is_real(self) -> bool:
        return "I" not in self._flaws and self.has_values


def _best(formulas: list[_Formula]) -> _Formula:
    """The cheapest. One without values would fail its check, and is a last resort."""
    ranked = sorted(formulas, key=lambda formula: formula.cost)
    return next((formula for formula in ranked if formula.has_values), ranked[0])


@record(frozen=True)
class _Sequence:
    values: Values
    start: int
    writer: Writer

    def by_finite(self, match: Match, known: Iterable[_Formula]) -> list[_Formula]:
        """Its formulas in one finite solution of the match; and, if any is new, of the match's neighbours."""
        found = self._finite(match, match)
        is_new = not {f.written for f in found} <= {f.written for f in known}
        for group in _nearby(match) if is_new else ():
            found += (f for near in group for f in self._finite(match, near))
            if any(_is_small(f.expression) for f in found):
                break
        return found

    def _finite(self, match: Match, near: Match) -> list[_Formula]:
        expressions = finite_expressions(near.instance, near.transformation, self.values, self.start)
        return [_Formula(match, expression, self.writer) for expression in expressions]

    def by_pair(self, match: Match) -> _Formula:
        instance, found = match.instance, match.transformation
        basis = pair_basis(instance, found, self.start)
        expression = pair_expression(instance, found, basis, found.pulled_back(self.values), self.writer)
        return _Formula(match, expression, self.writer)


def _nearby(match: Match) -> Iterator[list[Match]]:
    """The matches at contiguous parameters whose gauge maps may be smaller, in groups that cost a linear system."""
    yield list(neighbours(match))
    yield from ([other, *neighbours(other)] for other in match.realigned())


def _is_small(expression: Expression) -> bool:
    """Whether the coefficients of the function and of its shift are at most linear, but for a common factor."""
    images = [image for part in expression.images[:1] for image in part if image]
    quotient = (images[0] * images[1] ** -1).rational if len(images) > 1 else None
    return quotient is None or max(quotient.num.degree(), quotient.den.degree()) < 2


def _suffice(formulas: list[_Formula]) -> bool:
    """Whether to look no further: the best is flawless and small, or it is real and enough gauge maps are paid for."""
    best, gauged = _best(formulas), {f.match for f in formulas if f.match.transformation.gauge.order}
    return (best.is_flawless and _is_small(best.expression)) or (
        best.is_real and len(gauged) >= budgets.COMPARED_MATCHES
    )


def _is_final(match: Match) -> bool:
    """With symbolic parameters and a root, further matches cost too much once one needs no gauge map."""
    field = match.instance.field
    return ground(field) not in (QQ, field) and not match.transformation.gauge.order


def _finite_in_families(sequence: _Sequence, matcher: Matcher, search: _Search) -> list[_Formula]:
    """Parameters in an extension are tried only for want of a real formula."""
    formulas: list[_Formula] = []
    for comparison in matcher.comparisons:
        if comparison.extended and formulas and _best(formulas).is_real:
            break
        for match in filter(None, search(comparison, comparison.family.finite)):
            formulas += sequence.by_finite(match, formulas)
            if formulas and _suffice(formulas):
                return formulas
    return formulas


def _finite_in_directions(sequence: _Sequence, matcher: Matcher, search: _Search) -> list[_Formula]:
    """From the first direction that gives any. None is tried if another family has a pair that needs no gauge map."""
    if any(any(comparison.term_matches(comparison.family.pairs)) for comparison in matcher.comparisons):
        return []
    for comparison in matcher.directions:
        formulas: list[_Formula] = []
        matches = further = 0
        for match in search(comparison, comparison.family.finite):
            matches, further = matches + bool(match), further + bool(formulas)
            formulas += sequence.by_finite(match, formulas) if match else []
            is_done = formulas and (_suffice(formulas) or _is_final(_best(formulas).match))
            if matches == budgets.COMPARED_MATCHES or further == budgets.FURTHER_CANDIDATES or is_done:
                break
        if formulas:
            return formulas
    return []


def _by_pairs(sequence: _Sequence, matcher: Matcher) -> list[_Formula]:
    """From each group of matches until the best formula is real, and then from the neighbours of its match."""
    formulas: list[_Formula] = []
    for matches in matcher.pair_matches():
        irrational = matches[0].instance.field != matcher.operator.field
        formulas += map(sequence.by_pair, matches[: budgets.CONJUGATES] if irrational else matches)
        if (best := _best(formulas)).is_real or _is_final(best.match):
            return [best, *map(sequence.by_pair, chain(*_nearby(best.match)))]
    return formulas
