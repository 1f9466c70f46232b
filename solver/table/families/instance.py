"""A family at given parameters: its operator, and its solutions split into a term and a special function."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from solver.algebra import Element, Field, Fraction, Rational
from solver.algebra.fraction import RationalFunctions
from solver.formulas import expr as ex
from solver.formulas import finite
from solver.formulas.constants import constant_expr
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.registry import FUNCTIONS, having
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.lazy import cached_property
from solver.operators import Ore
from solver.table.families.contiguity import Contiguity
from solver.table.families.directions import COUPLING, Conditions, X
from solver.table.families.family import Family, Finite, Pair
from solver.table.families.scope import FamilyScope

_NEGATED = {"not_positive": "positive", "nonzero": "zero", "not_integer": "integer", "not_natural": "natural"}


class Split(NamedTuple):
    """constant * term(x) * function(x). The two expressions are in the family's symbols."""

    constant: Expr
    term: Term
    function: Expr


class Instance:
    """The family's equation with x + offset for x. It is ``exact`` if its local data are exactly those sought."""

    def __init__(
        self, family: Family, field: Field, values: Sequence[Element], offset: int = 0, exact: bool = False
    ) -> None:
        self.family, self.field, self.offset, self.exact = family, field, offset, exact
        self.values = dict(zip(family.parameters, values, strict=True))
        self.scope = FamilyScope(field, self.values, X)

    def shifted(self, k: int) -> Instance:
        moved = Instance(self.family, self.field, list(self.values.values()), self.offset + k)
        moved.operator = self.operator and self.operator.shifted(k)
        return moved

    @cached_property
    def operator(self) -> Ore | None:
        """None if these parameters do not give an equation of the family's order."""
        if not self.family.operator:
            return self.derived
        try:
            coefficients = [self.scope.rational(e).shift(self.offset) for e in self.family.operator]
        except ZeroDivisionError:
            return None
        if not (coefficients[0] and coefficients[-1]):
            return None
        stated = Ore(self.field, coefficients)
        return stated.monic().primitive() if self.family.direction else stated

    @cached_property
    def derived(self) -> Ore | None:
        """The operator of a direction, from the contiguous relations."""
        found = self._contiguity.recurrence()
        return (
            None
            if found is None
            else Ore(self.field, map(self._functions.fraction, found)).shifted(self.offset).primitive()
        )

    def recurrence_at(self, x: Rational) -> list[Element] | None:
        """The coefficients of the operator at one x, up to a common factor."""
        point = self.field(x + self.offset)
        if not self.family.operator:
            assert self.family.direction is not None
            return self.family.direction.contiguity(self.field, point, self.scope).recurrence()
        with suppress(ZeroDivisionError):
            return [*map(self.scope.at(point).constant, self.family.operator)]
        return None

    @cached_property
    def _contiguity(self) -> Contiguity:
        assert self.family.direction is not None
        return self.family.direction.contiguity(self._functions, self._functions.variable, self.scope)

    @cached_property
    def _functions(self) -> RationalFunctions:
        return RationalFunctions(self.field)

    def meets(self, conditions: Conditions) -> bool:
        """Whether the conditions hold; symbolic parameters count as generic."""
        return all(_holds(test, self.field, self.scope.constant(e)) for test, e in conditions)

    def states(self, entries: Iterable[Pair | Finite]) -> bool:
        """Whether one of these solutions applies."""
        return any(self.meets(entry.when) for entry in entries)

    def split(self, solution: Expr) -> Split:
        """Take the hypergeometric factors out of a product. The term is in the shifted x."""
        constants, term, functions = [], Term.constant(self.field), []
        for factor in ex.factors(solution):
            if not _moves(factor):
                constants.append(factor)
                continue
            if factor.head in ("hyper", "Sum", *having("polynomial")):
                functions.append(factor)
                continue
            try:
                constant, part = self._hypergeometric(factor)
            except NotExactError:
                functions.append(factor)
            else:
                constants.append(constant)
                term = term * part
        return Split(ex.mul(*constants), term.shift(self.offset) if self.offset else term, ex.mul(*functions))

    def _hypergeometric(self, factor: Expr) -> tuple[Expr, Term]:
        field, one = self.field, Fraction.constant(self.field, 1)
        base, power = ex.split_power(factor)
        if factor == COUPLING:
            return ex.ONE, Term.of(self._functions.fraction(self._contiguity.coupling()))
        if base.head in ("gamma", "factorial") and power.q == 1:
            slope, start = self.scope.linear(base.args[0])
            start, k = start + (base.head == "factorial"), field.integer(slope)
            if k is None:
                raise NotExactError(factor)
            term = Term.gamma(field, k, start)
            if (shift := field.integer(start)) is None:
                return ex.substitute(factor, {X: ex.ZERO}), term ** int(power.p)
            n = abs(shift) + 1  # at a pole, where k <= 0, only the ratio has a meaning
            scale = finite.SEQUENCES["gamma"](k * n + shift) / term.value(n) if k > 0 else 1
            return ex.ONE, (term * scale) ** int(power.p)
        if base.head == "Pow" and "x" in ex.free_names(base.args[1]):
            growth = self.scope.power(base.args[0], self.scope.linear(base.args[1])[0])
            return ex.power(base.args[0], ex.substitute(base.args[1], {X: ex.ZERO})), Term(growth, (), one)
        return ex.ONE, Term.of(self.scope.rational(factor))

    def value(self, function: Expr, n: int) -> Element | None:
        """The exact value of an expression at an index, if it has one in the field."""
        try:
            return self.scope.at(n + self.offset).constant(function)
        except (NotExactError, UndefinedError, ZeroDivisionError):
            return None

    def write(self, writer: Writer, e: Expr) -> Expr:
        """One of the family's expressions, at these parameters and in the writer's index."""
        return _Substitution(writer.shifted(self.offset), self.scope).apply(e)

    def write_at(self, writer: Writer, e: Expr, n: int) -> Expr:
        """The same at one index."""
        return _Substitution(writer, self.scope.at(n + self.offset)).apply(e)

    def defined_from(self, function: Expr, first: int) -> int:
        """The least index, not below the first, from which degrees and lower parameters are in range."""
        for e, least in _ranges(function):
            with suppress(NotExactError):
                slope, start = (self.field.rational(v) for v in self.scope.linear(e))
                if slope is not None and start is not None and slope > 0 and (start * slope.q).q == 1:
                    first = max(first, int(((least - start) / slope).ceil()) - self.offset)
        return first


def _holds(test: str, field: Field, value: Element) -> bool:
    match test:
        case "zero":
            return not value
        case "integer":
            return field.integer(value) is not None
        case "natural":
            return (k := field.integer(value)) is not None and k >= 0
        case "positive":
            return _is_positive(constant_expr(field, value))
    return not _holds(_NEGATED[test], field, value)


def _is_positive(e: Expr) -> bool:
    """Whether the constant is a positive real number. One with a symbol is not."""
    if ex.free_names(e):
        return False
    evaluate = Evaluator(64)
    number = evaluate(e, {})
    return bool(number > 0 if type(number) is Rational else evaluate.mp.almosteq(number, abs(number)))


@lru_cache(maxsize=4096)
def _ranges(function: Expr) -> list[tuple[Expr, int]]:
    """The degrees, lower parameters and lengths of sums, each with its least value."""
    limits: list[tuple[Expr, int]] = []
    for node in ex.walk(function):
        if node.head in having("polynomial", "sequence") and (least := FUNCTIONS[node.head].least) is not None:
            limits.append((node.args[0], least))
        elif node.head == "hyper":
            limits += [*((b, 1) for b in node.args[1].args), *((ex.neg(a), 0) for a in node.args[0].args[:1])]
        elif node.head == "Sum":
            limits.append((ex.sub(node.args[1].args[2], node.args[1].args[1]), -(node.args[1].args[2] != X)))
    return [(e, least) for e, least in limits if _moves(e)]


@lru_cache(maxsize=4096)
def _moves(e: Expr) -> bool:
    return "x" in ex.free_names(e)


@lru_cache(maxsize=4096)
def _may_be_rational(e: Expr) -> bool:
    """Whether x stands outside every exponent and special function."""
    if e.head in ("Add", "Mul", *finite.PRODUCTS):
        return all(_may_be_rational(arg) or not _moves(arg) for arg in e.args)
    return e == X or (e.head == "Pow" and _may_be_rational(e.args[0]) and not _moves(e.args[1]))


class _Substitution(NamedTuple):
    writer: Writer
    scope: Scope

    def apply(self, e: Expr) -> Expr:
        if e.head == "Number":
            return e
        if _may_be_rational(e) or (e.head != "Tuple" and (self.scope.variable is None or not _moves(e))):
            try:
                return self.writer.argument(self.scope.rational(e))
            except (NotExactError, UndefinedError, ZeroDivisionError):
                pass
        if e.head in ex.LEAVES:
            return e
        if (bound := ex.bound_symbol(e)) is not None:
            fresh, writer = self.writer.fresh("kjiml")
            hidden = ex.symbol(f"_{len(writer.taken)}")  # no parameter of the family can have this name
            parts = [_Substitution(writer, self.scope).apply(ex.substitute(arg, {bound: hidden})) for arg in e.args]
            return Expr(e.head, tuple(ex.substitute(part, {hidden: fresh}) for part in parts))
        if e.head == "gamma" and (value := self._half_gamma(e.args[0])) is not None:
            return value
        result = ex.rebuild(e.head, map(self.apply, e.args))
        turns = ex.value_of(ex.div(result.args[0], ex.PI)) if result.head in ("cos", "sin") else None
        if turns is not None and turns.q <= 2:
            return ex.number((1, 0, -1, 0)[(int((turns * 2).p) - (e.head == "sin")) % 4])
        return result

    def _half_gamma(self, argument: Expr) -> Expr | None:
        value = ex.value_of(self.apply(argument))
        if value is None or value.q != 2:
            return None
        return ex.mul(ex.number(finite.rising(Rational(1, 2), int(value.floor()), Rational(1))), ex.sqrt(ex.PI))
