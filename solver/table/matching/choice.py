"""The best formula that the matches of an operator offer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import length
from solver.formulas.vocabulary import MPMATH_ONLY
from solver.formulas.writer import Writer
from solver.operators.unrolled import Values
from solver.table.express import Expression, finite_expressions, pair_basis, pair_expression, pair_images
from solver.table.matching.match import Match, Matcher, neighbours

_LATE, _RADICAL, _IMAGINARY, _FOREIGN = 25, 15, 80, 60  # what these cost a formula, in characters
_PREFERRED = 8  # and what it costs a basis to come from the next family
_CONJUGATES = 4  # pairs at irrational parameters that are compared; the others mostly mirror them
_CLASSICAL = 2  # above this total spread, a direction is likelier than a gauge map from another family
_RIVALS = 3  # matches with a gauge map that are compared


def blemishes(formula: Expr) -> int:
    """What radicals, I, and functions that SymPy lacks cost a formula."""
    nodes = list(ex.walk(formula))
    radical = any(
        node.head == "CRootOf" or (node.head == "Pow" and node.args[1].head == "Number" and node.args[1].args[1] > 1)
        for node in nodes
    )
    return (
        _RADICAL * radical
        + _IMAGINARY * (ex.IMAGINARY in nodes)
        + _FOREIGN * len({node for node in nodes if node.head in MPMATH_ONLY and "n" in ex.free_names(node)})
    )


class _Contest:
    """Keeps the expression whose formula costs least."""

    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.best: Expression | None = None
        self.cost, self.clean, self.real = 0, False, False

    def enter(self, expressions: Sequence[Expression]) -> bool:
        """Returns whether the best so far has no blemish."""
        first = self.writer.first
        for expression in expressions:
            formula = expression.write(self.writer, Term.constant(expression.instance.field))
            penalty = blemishes(formula) + _LATE * (expression.defined_from(first) - first)
            if self.best is None or length(formula) + penalty < self.cost:
                self.best, self.cost, self.clean = expression, length(formula) + penalty, not penalty
                self.real = ex.IMAGINARY not in ex.walk(formula)
        return self.clean


def best_pair(matcher: Matcher, start: int, writer: Writer) -> Match | None:
    """The match whose pair gives the shortest basis of solutions; None if nothing matches."""

    def cost(match: Match) -> int:
        images = pair_images(
            match.instance, match.transformation, pair_basis(match.instance, match.transformation, start)
        )
        formula = ex.call("Tuple", *(image.write(writer, Term.constant(match.instance.field)) for image in images))
        later = _PREFERRED * sum(family.rank < match.instance.family.rank for family in matcher.families)
        return length(formula) + blemishes(formula) + _LATE * (images[0].start - start) + later

    matches = next((batch for batch in matcher.with_pairs() if batch), [])
    return min((near for match in matches for near in (match, *neighbours(match))), key=cost, default=None)


def best_expression(matcher: Matcher, values: Values, start: int, writer: Writer) -> Expression | None:
    """The sequence by one finite solution if it can be, and by a pair otherwise; None if nothing matches."""
    contest = _Contest(writer)

    def finite(match: Match) -> list[Expression]:
        return list(finite_expressions(match.instance, match.transformation, values, start))

    def by_pair(match: Match) -> list[Expression]:
        instance, found = match.instance, match.transformation
        basis = pair_basis(instance, found, start)
        return [pair_expression(instance, found, basis, found.pulled_back(values), writer)]

    def enter(match: Match) -> bool:
        """Returns whether to look no further."""
        if expressions := finite(match):
            contest.enter([*expressions, *(e for near in neighbours(match) for e in finite(near))])
            rivals.append(match)
        return contest.clean or (contest.real and sum(m.transformation.gauge.order for m in rivals) >= _RIVALS)

    rivals: list[Match] = []

    def by_families(method: Callable[..., Iterator[Match]]) -> None:
        for family, wide in matcher.in_order() if contest.best is None else ():
            if (wide and contest.real) or (family.finite and any(map(enter, method(family, wide, finite_only=True)))):
                return

    def by_directions(gauged: bool) -> None:
        for family, wide in () if contest.best is not None or matcher.has_direct_pair else matcher.directions():
            matches = matcher.in_direction(family, wide, finite_only=True, gauged=gauged, settled=lambda: contest.best)
            if any(map(enter, islice(matches, _RIVALS))) or contest.best:
                return

    by_families(matcher.direct)
    if matcher.observed.spread > _CLASSICAL:
        by_directions(gauged=False)
    by_families(matcher.gauged)
    by_directions(gauged=True)
    for matches in matcher.with_pairs(lambda: contest.best) if contest.best is None else ():
        for match in (
            matches[:_CONJUGATES] if matches and matches[0].instance.field != matcher.operator.field else matches
        ):
            contest.enter(by_pair(match))
        if (best := contest.best) is not None and contest.real:
            for near in neighbours(Match(best.instance, best.transformation)):
                contest.enter(by_pair(near))
            break
    return contest.best
