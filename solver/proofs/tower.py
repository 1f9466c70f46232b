"""Proofs from formulas alone: an equation and a formula are lifted into one tower, where the identity is decided.

Nothing is searched for, and nothing but the equation, the given values and the formula is used.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast

from solver import limits
from solver.algebra import Element, Field, every
from solver.errors import InputError, LimitError
from solver.formulas import expr as ex
from solver.formulas.conditions import conditions
from solver.formulas.constants import constant_expr
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.forms import value_at
from solver.formulas.lifting.roots import with_roots
from solver.formulas.lifting.scope import NewConstantError, NotExactError, Scope
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.operators.unrolled import Step
from solver.proofs.derivation import Derivation
from solver.records import record
from solver.recurrences.equation import Equation
from solver.recurrences.recurrence import EquationAt, Recurrence, exact_values
from solver.recurrences.terms import Terms
from solver.towers.embedding import moved, rebound
from solver.towers.lifting import Lifter, in_tower
from solver.towers.zeros import Assumption


class Region(NamedTuple):
    """Where an identity holds."""

    start: int
    assumptions: Sequence[Assumption]


def assumed(regions: Iterable[Region], formulas: Sequence[Expr], first: int, start: int) -> list[Expr]:
    found = [c for region in regions for assumption in region.assumptions for c in assumption.conditions(first)]
    names = {"n"}.union(*map(ex.free_names, formulas))  # the assumptions speak for the bodies of sums and products
    return list(dict.fromkeys([*(c for c in conditions(formulas, None, start) if ex.free_names(c) <= names), *found]))


@record(frozen=True, eq=False)
class TowerEquation:
    """Σ coefficients[i] a(n + i) = right, where the given equation's n is this one's n - lowest."""

    equation: Equation
    scope: Scope
    coefficients: Sequence[Expr]
    right: Expr
    lowest: int
    dropped: Sequence[Expr]  # coefficients beyond the ends, which are zero from some index on
    right_start: int = 0  # from here on it gives each next term

    @staticmethod
    def read(equation: Equation, scope: Scope) -> TowerEquation:
        """Raises NotExactError if the equation lies in no tower."""

        def work(lifter: Lifter) -> list[int]:
            parts = {k: lifter.parts(c) for k, c in equation.coefficients.items()}
            present = sorted(k for k in parts if any(parts[k]))
            if not present:
                raise InputError("every coefficient of the recurrence is zero")
            if not all(parts[present[-1]]):
                raise InputError(
                    f"the leading coefficient is zero on a residue class modulo {lifter.period}, "
                    "so no values determine the sequence"
                )
            return present

        present = in_tower(scope, work)
        lowest = present[0]
        listed = [equation.coefficients.get(k, ex.ZERO) for k in range(lowest, present[-1] + 1)]
        *coefficients, right = (moved(e, -lowest) for e in (*listed, equation.right))
        dropped = [moved(c, -lowest) for k, c in equation.coefficients.items() if not lowest <= k <= present[-1]]
        read = TowerEquation(equation, scope, coefficients, right, lowest, dropped)
        return replace(read, right_start=max(in_tower(scope, read._regular).start, read.start or 0))

    @property
    def field(self) -> Field:
        return self.scope.field

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def start(self) -> int | None:
        return None if self.equation.start is None else self.equation.start + self.lowest

    def _regular(self, lifter: Lifter) -> Region:
        for e in (*self.coefficients, self.right, *self.dropped):
            lifter.parts(e)
        try:
            for lead in lifter.parts(self.coefficients[-1]):
                lifter.zeros.nonzero(lead)
        except UndefinedError:
            raise NotExactError(self.coefficients[-1]) from None
        return Region(max(lifter.zeros.anchor, self.right_start), lifter.zeros.assumptions)

    def transient(self) -> int:
        """Where the lowest coefficient is zero on a residue class, some solutions end. They do within so many steps."""

        def work(lifter: Lifter) -> int:
            lowest, *_ = map(lifter.parts, self.coefficients)  # each of them may lengthen the period
            return 0 if all(lowest) else self.order * lifter.period

        return in_tower(self.scope, work)

    def solved_by(self, formula: Expr, forced: bool = True) -> Region | None:
        """Where the formula satisfies the equation, or the homogeneous one; None if it does not."""
        equation = self if forced else replace(self, right=ex.ZERO)

        def work(lifter: Lifter) -> Region | None:
            rows = [lifter.parts(e) for e in (*equation.coefficients, ex.neg(equation.right))]
            values = lifter.parts(formula)
            for i in range(self.order):
                values.append(lifter.tower.shift(values[i]))
            for j, (*row, total) in enumerate(zip(*rows, strict=True)):
                if sum((c * y for c, y in zip(row, values[j:], strict=False)), total):
                    return None
            return equation._regular(lifter)

        return in_tower(self.scope, work)

    def presented(self, formula: Expr) -> Expr:
        """The formula with bound variables that avoid the names that the caller knows."""
        equation = self.equation
        present = (*equation.coefficients.values(), equation.right, equation.index, formula)
        return rebound(formula, frozenset().union(*map(ex.free_names, present)))

    def at(self, n: int) -> EquationAt | None:
        for c in self.dropped if n < self.right_start else ():
            if value_at(self.scope, c, n):  # the order is not the same at every index
                raise NotExactError(c)
        values = every([value_at(self.scope, e, n) for e in (*self.coefficients, self.right)])
        return None if values is None else EquationAt(Step(self.field.poly([c]) for c in values[:-1]), n, values[-1])

    def terms(self, given: Mapping[int, Expr]) -> Terms:
        values = exact_values(self.equation, self.scope, given)
        return Terms(cast(Recurrence, _From(self, min(values, default=0))), values)


class _From:
    """An equation as `Terms` asks for it, with its singular indices from the first term's on."""

    def __init__(self, equation: TowerEquation, first: int) -> None:
        self._equation, self._first = equation, first

    def __getattr__(self, name: str) -> Any:
        return getattr(self._equation, name)

    def singular(self, first: int) -> list[int]:
        if self._equation.right_start - self._first > limits.DEGREE:
            raise LimitError(f"more than {limits.DEGREE} indices would have to be tried for singularities")
        found = {n: self._equation.at(n) for n in range(max(first, self._first), self._equation.right_start)}
        return [n for n, equation in found.items() if equation is None or not equation.step.lead]


def exact_value(scope: Scope, formula: Expr, n: int) -> Element:
    try:
        return scope.at(n).constant(formula)
    except (UndefinedError, ZeroDivisionError):
        raise NotExactError(formula) from None
    except InputError as error:  # a limit on input, but this formula is none
        raise LimitError(f"the formula's value at n = {n} is too large to compute: {error}") from None


def fit(
    scope: Scope, basis: Sequence[Expr], particular: Expr, values: Sequence[Element], start: int
) -> list[Element] | None:
    """The weights of the basis that give these values from the start on, if any do."""
    rows = [[exact_value(scope, y, n) for y in basis] for n in range(start, start + len(values))]
    rest = [value - exact_value(scope, particular, n) for n, value in enumerate(values, start)]
    return scope.field.solve(rows, rest, len(basis))


def prove(equation: Equation, given: Mapping[int, Expr], formula: Expr, start: int) -> list[Expr] | None:
    """Prove that the formula gives the sequence for every n >= start. The conditions of that, or None if it fails."""

    def work(scope: Scope) -> list[Expr] | None:
        read = TowerEquation.read(equation, scope)
        terms, region = read.terms(given), read.solved_by(formula)
        if region is None or start < terms.first:
            return None
        indices = range(start, max(start, region.start, terms.regular) + read.order)
        if any(exact_value(scope, formula, n) != terms(n) for n in indices):
            return None
        return assumed([region], [formula], terms.first, start)

    try:
        return with_roots(work)
    except NotExactError:
        return None


class TowerDerivation(Derivation):
    """A formula in sums and products, which `prove` proves."""

    method = "tower"

    def __init__(self, read: TowerEquation, given: Mapping[int, Expr], formula: Expr, start: int, family: str) -> None:
        self._equation, self.given, self.formula, self.family = read.equation, given, read.presented(formula), family
        self._terms = read.terms(given)
        self.first, self.order, self.start = self._terms.first, read.order, max(start, self._terms.regular)
        self._conditions: list[Expr] | None = None

    def term(self, n: int) -> Expr:
        try:
            return constant_expr(self._terms.recurrence.field, self._terms(n))
        except NewConstantError:
            return with_roots(
                lambda scope: constant_expr(scope.field, TowerEquation.read(self._equation, scope).terms(self.given)(n))
            )

    def statement(self, valid_from: int) -> dict[str, Any]:
        """The checker may need the conditions, to divide."""
        return super().statement(valid_from) | {"conditions": [*map(text, self.conditions())]}

    def proves(self, valid_from: int) -> bool:
        self._conditions = prove(self._equation, self.given, read_printed(text(self.formula)), valid_from)
        return self._conditions is not None

    def conditions(self) -> list[Expr]:
        if self._conditions is None:
            self.proves(self.start)
        return self._conditions or []

    def describe(self) -> list[str]:
        matched = f", and gives the terms at n = {self.start}..{self.start + self.order - 1}" if self.order else ""
        return [
            f"formula: {text(self.formula)}",
            f"proof: the formula satisfies the equation exactly, in the tower of their sums and products{matched}",
        ]
