"""A solution whose initial values lie on a ladder, as the image of that ladder under a GT transformation.

The ladder's own recurrence is the base equation. Every rung is a combination of the lowest ones, so the sequence and
the image are compared as vectors, and the constant between them holds no unreduced relation among special functions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache

from solver.algebra import Element
from solver.budgets import table as budgets
from solver.definitions.holonomic.cone import NotHolonomicError
from solver.definitions.identities import Formulas, Shifted
from solver.formulas import expr as ex
from solver.formulas.constants import polynomial_expr
from solver.formulas.cost import cost
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import recurrence_of
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import IndependentConstantError, NewConstantError, Scope
from solver.formulas.term import Term
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.forms import write_image
from solver.formulas.writing.linear import collected
from solver.formulas.writing.polish import polished
from solver.formulas.writing.powers import one_root
from solver.lazy import cached_property
from solver.operators import Ore
from solver.records import record
from solver.recurrences.recurrence import Recurrence
from solver.recurrences.terms import Terms
from solver.solutions.gauge import GTMap, gt_transformation
from solver.table.ladders import Combination, Ladder, is_special

Vector = dict[Hashable, Element]  # the coefficient of each rung that the field lacks; at None, all the rest


@record(frozen=True)
class Image:
    """A solution from ``start`` on: a transformation of the function, which solves the transformation's source."""

    formula: Expr
    start: int
    function: Expr
    transformation: GTMap


@lru_cache(maxsize=64)
def _coefficients(function: Expr) -> Sequence[Expr]:
    """Those of a recurrence. It is derived in a field of its own, where each radical is one more parameter."""

    def derived(scope: Scope) -> Sequence[Expr]:
        try:
            (operator, _), *others = Formulas(scope, [function]).sections([Shifted(ex.ONE, function)], 0)
        except NewConstantError as new:
            raise (IndependentConstantError(new.expr) if new.expr.head == "Pow" else new) from None
        return [] if others else [polynomial_expr(operator.field, p, INDEX) for p in operator.polys]

    first, *others = function.args
    is_index = INDEX not in ex.walk(ex.call("Tuple", collected(ex.sub(first, INDEX)), *others))
    return stated[0] if is_index and (stated := recurrence_of(function, first)) else with_constants(derived)


def _operator(scope: Scope, ladder: Ladder) -> Ore | None:
    coefficients = _coefficients(ladder.at())
    return Ore(scope.field, [*map(scope.rational, coefficients)]) if len(coefficients) > 1 else None


def _sum(weighted: Iterable[tuple[Element, Vector]]) -> Vector:
    total: Vector = {}
    for weight, vector in weighted:
        for key, c in vector.items():
            total[key] = total[key] + weight * c if key in total else weight * c
    return {key: c for key, c in total.items() if c}


class Rungs:
    """The values of a ladder, in terms of those from the lowest place on."""

    def __init__(self, scope: Scope, ladder: Ladder, lowest: int) -> None:
        self.scope, self.ladder, self.lowest = scope, ladder, lowest
        self._known: dict[int, Vector] = {}

    @cached_property
    def operator(self) -> Ore | None:
        return _operator(self.scope, self.ladder)

    def __call__(self, place: int) -> Vector:
        for j in (*range(self.lowest, place + 1), *range(self.lowest - 1, place - 1, -1)):
            if j not in self._known:
                self._known[j] = self._reduced(j)
        return self._known[place]

    def _reduced(self, place: int) -> Vector:
        assert self.operator is not None
        order = self.operator.order
        x = place if place < self.lowest else place - order
        weights = {x + i: p(x) for i, p in enumerate(self.operator.polys)}
        if not 0 <= place - self.lowest < order and (own := weights.pop(place)):
            return _sum((-weight / own, self(j)) for j, weight in weights.items())
        return self._lowest(place)

    def _lowest(self, place: int) -> Vector:
        try:
            return _sum([(self.scope.constant(self.ladder.at(ex.number(place))), {None: self.scope.field.one})])
        except NewConstantError as new:
            if not is_special(new.expr):
                raise
        return {place: self.scope.field.one}

    def vector(self, value: Combination, places: Mapping[Expr, int]) -> Vector:
        one, constant = Vector({None: self.scope.field.one}), self.scope.constant
        return _sum(
            (constant(c), self(places[e])) if e in places else (constant(ex.mul(c, e)), one) for e, c in value.items()
        )


class ReducedRungs(Rungs):
    """Those of a ladder that the values do not name. Both are reduced by all that the registry knows."""

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self.scope, [self.ladder.at()])

    def _lowest(self, place: int) -> Vector:
        return self._formulas.coordinates(self.ladder.at(ex.number(place)))

    def vector(self, value: Combination, places: Mapping[Expr, int]) -> Vector:
        return self._formulas.coordinates(ex.add(*(ex.mul(c, e) for e, c in value.items())))


def images(
    recurrence: Recurrence,
    values: Mapping[int, Combination],
    ladder: Ladder,
    places: Mapping[Expr, int],
    writer: Writer,
    known: dict[int, list[Expr]],
) -> Iterator[Image]:
    """The solution with these values, in which each product of functions is the rung at its place, or a constant.

    With no place at all, the values are in other functions, to which the rungs reduce. ``known`` keeps
    the map for each stride while the field grows, as it is hard to find over the field of the values.
    """
    scope, field = recurrence.scope, recurrence.field
    named = [(n, places[e]) for n, value in sorted(values.items()) for e in value if e in places] or [(min(values), 0)]
    first = named[0][0]
    rungs = (Rungs if places else ReducedRungs)(scope, ladder, min(j for _, j in named) - (first - min(values)))
    if rungs.operator is None or rungs.operator.order != recurrence.order:
        return

    @cache
    def terms() -> dict[Hashable, Terms]:
        given = {n: rungs.vector(value, places) for n, value in values.items()}
        keys = {None, *(key for vector in given.values() for key in vector)}
        return {key: Terms(recurrence, {n: v.get(key, field.zero) for n, v in given.items()}) for key in keys}

    if places:
        terms()  # the map may need a radical that they hold
    for stride in budgets.STRIDES:
        offset = min(j for n, j in named if n == first) - stride * first
        source = rungs.operator.shifted(offset) if stride == 1 else _operator(scope, ladder.section(stride, offset))
        if source is not None and (found := _transformation(scope, source, recurrence.operator, known, stride)):
            maps = [(0, found), *found.neighbours()]
            fitted = (_image(terms(), rungs, stride, offset + stride * k, near, writer) for k, near in maps)
            if listed := [image for image in fitted if image]:
                yield min(listed, key=lambda image: cost(image.formula, image.start - writer.first))


def _transformation(scope: Scope, source: Ore, target: Ore, known: dict[int, list[Expr]], stride: int) -> GTMap | None:
    if stride in known:
        ratio, *gauge = map(scope.rational, known[stride])
        return GTMap(source, target, ratio, Ore(scope.field, gauge))
    if found := gt_transformation(source, target, extend=False):
        known[stride] = [*map(Writer().fraction, (found.ratio, *found.gauge.coefficients))]
    return found


def _image(
    terms: Mapping[Hashable, Terms], rungs: Rungs, stride: int, offset: int, found: GTMap, writer: Writer
) -> Image | None:
    """The multiple of the transformed section of the ladder that has these terms."""
    h, ladder = Term.from_ratio(found.ratio), rungs.ladder.section(stride, offset)
    weights = [h.shift(i) * g for i, g in enumerate(found.gauge.coefficients)]
    start = found.gauge.defined_from(h.nonzero_from(max(terms[None].regular, 0)))
    pairs = []
    for n in range(start, start + found.target.order):
        try:
            image = _sum((w.value(n), rungs(stride * (n + i) + offset)) for i, w in enumerate(weights) if w)
        except NotHolonomicError:  # a rung below the lowest may have no value
            return None
        zero = found.field.zero
        pairs += [(terms[key](n) if key in terms else zero, image.get(key, zero)) for key in {*terms, *image}]
    scale = next((term / value for term, value in pairs if value), None)
    if not scale or any(term != scale * value for term, value in pairs):
        return None
    factors = write_image(writer, [w * scale for w in weights], lambda i: ladder.section(1, i).at())
    return Image(polished(one_root(ex.mul(*factors))), start, ladder.at(), found)
