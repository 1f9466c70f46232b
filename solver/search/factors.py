"""Right factors that can be solved: sums of hypergeometric terms, interlacings, and the table's equations.

Both the general solution and the closed form of one sequence peel such factors off an operator.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from solver import limits
from solver.algebra import Element, Extension, Fraction, subfields
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named, Proof
from solver.formulas.constants import generator_expr
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import NewConstantError
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.formulas.writing.tidy import tidy_sum
from solver.operators import Ore
from solver.operators.unrolled import Unrolled, Values
from solver.recurrences.problem import Found, Setting
from solver.solutions.classical.hypergeometric import dimension, hypergeometric_basis
from solver.solutions.classical.interlacing import interlacer, sections
from solver.solutions.classical.liouvillian import interlacing_factor
from solver.solutions.classical.variation import annihilator, fit, particular_solution
from solver.solutions.factoring import right_factors
from solver.solutions.factoring.decomposition import lclm_decomposition
from solver.solutions.gauge import GTMap
from solver.table.express import Expression, forced_solution, pair_basis, pair_images
from solver.table.matching.choice import best_expression, best_pair
from solver.table.matching.match import Match, Matcher
from solver.table.proof import TableProof

_LONG = 24  # past this order, a(n + m) = φ a(n) is taken for m sequences without any search


class Factor(ABC):
    """An operator whose solutions are known, for any right side."""

    operator: Ore

    @abstractmethod
    def basis(self) -> list[ClosedForm]:
        """A basis of the solutions."""

    @abstractmethod
    def express(self, right: ClosedForm, values: Values, start: int) -> Found | None:
        """A sequence that has ``operator values = right`` from the start on, where the operator is regular."""

    @abstractmethod
    def particular(self, right: ClosedForm) -> ClosedForm | None:
        """One solution."""


def _hypergeometric_factor(operator: Ore) -> Ore:
    if "hypergeometric factor" not in operator.memo:
        terms = hypergeometric_basis(operator)
        whole = dimension(terms, operator.field) == operator.order
        operator.memo["hypergeometric factor"] = operator.monic() if whole else annihilator(operator.field, terms)
    result: Ore = operator.memo["hypergeometric factor"]
    return result


def summands(operator: Ore) -> list[Ore]:
    """Operators whose LCLM this is. Sums of hypergeometric terms close by themselves, so those are not split."""
    if operator.order > 2 and not _is_dalembertian(operator):
        right_factors.check_order(operator)
        with suppress(LimitError):
            return [part.primitive() for part in lclm_decomposition(operator)]
    return [operator]


def _is_dalembertian(operator: Ore) -> bool:
    """Whether all solutions are nested sums of hypergeometric terms."""
    while operator.order > 1:
        if not hypergeometric_basis(operator):
            return False
        operator = operator.cofactor(_hypergeometric_factor(operator))
    return True


class HypergeometricFactor(Factor):
    """The least operator of all the hypergeometric solutions."""

    def __init__(self, setting: Setting, operator: Ore, terms: Sequence[Term]) -> None:
        self.setting, self.field, self.terms = setting, operator.field, terms
        self.operator = _hypergeometric_factor(operator)

    @staticmethod
    def find(setting: Setting, operator: Ore) -> Factor | None:
        terms = hypergeometric_basis(operator)
        return HypergeometricFactor(setting, operator, terms) if terms else None

    def basis(self) -> list[ClosedForm]:
        return [
            ClosedForm.of(self.field, [term * unit])
            for term in self.terms
            for unit in subfields.basis(term.field, self.field)
        ]

    def particular(self, right: ClosedForm) -> ClosedForm:
        return particular_solution(self.operator, self.terms, right, self.setting.first)

    def express(self, right: ClosedForm, values: Values, start: int) -> Found:
        particular = self.particular(right)
        start = particular.start(max(term.start(start) for term in self.terms))
        form = fit(self.field, self.terms, lambda n: values(n) - particular.value(n), start, self.operator.order)
        assert form is not None
        return Found(form + particular, start)


class _NamedFactor(Factor):
    """A factor whose solutions are atoms of their own."""

    setting: Setting

    def _named(
        self, right: ClosedForm, start: int, values: Values, write: Callable[[Writer, Term], Expr], proof: Proof
    ) -> Found:
        return Found.of(Named(self.operator, right, start, values, write, proof))

    def _from_values(self, right: ClosedForm, start: int, values: Sequence[Element]) -> ClosedForm | None:
        found = self.express(right, Unrolled(self.operator, start, values, right.value), start)
        return None if found is None else found.form

    def particular(self, right: ClosedForm) -> ClosedForm | None:
        start = right.start(self.operator.regular_from(self.setting.first))
        return self._from_values(right, start, [self.operator.field.zero] * self.operator.order)


class InterlacingFactor(_NamedFactor):
    """An operator that is gauge equivalent to τ^m - φ."""

    def __init__(self, setting: Setting, operator: Ore, found: GTMap) -> None:
        self.setting, self.operator, self.found = setting, operator, found

    @staticmethod
    def find(setting: Setting, operator: Ore) -> Factor | None:
        found = interlacing_factor(operator)
        if found is None or setting.table.binomial_family() is None:
            return None
        if found.target.order == operator.order:
            return InterlacingFactor(setting, operator, found)
        coefficients = [subfields.narrow_fraction(c, operator.field) for c in found.target.coefficients]
        if any(c is None for c in coefficients):
            step = subfields.steps(found.field, operator.field)[0]
            raise (
                NewConstantError(generator_expr(step))
                if _is_radical(step)
                else LimitError("a factor needs a field without radicals")
            )
        return InterlacingFactor(setting, Ore(operator.field, [c for c in coefficients if c is not None]), found)

    @staticmethod
    def of_binomial(setting: Setting, operator: Ore) -> InterlacingFactor | None:
        """The operator itself, if it has only two terms and an order at which a search is slow."""
        field, order = operator.field, operator.order
        if order <= _LONG or (order <= limits.SEARCH_ORDER and all(p.degree() < 1 for p in operator.polys)):
            return None
        if any(operator.coefficients[1:-1]) or setting.table.binomial_family() is None:
            return None
        found = GTMap(operator.monic(), operator, Fraction.constant(field, 1), Ore.power(field, 0))
        return InterlacingFactor(setting, operator, found)

    def _proof(self, asked: int) -> TableProof:
        entry = self.setting.table.binomial_family()
        assert entry is not None
        return TableProof(entry, None, self.found, asked=asked)

    def basis(self) -> list[ClosedForm]:
        found, zero = self.found, ClosedForm(self.operator.field)
        start, order = found.regular_from(self.operator.regular_from(self.setting.first)), self.operator.order
        forms = []
        for j in range(order):
            w = Unrolled(found.source, start, [found.field(int((start + i) % order == j)) for i in range(order)])
            values = _image(found.gauge, w)
            forms.append(self.express(zero, values, start).form)
        return forms

    def express(self, right: ClosedForm, values: Values, start: int) -> Found:
        parts, begin = sections(self.found, right, values, start)
        return self._named(right, begin, values, interlacer(parts), self._proof(start))


class TableFactor(_NamedFactor):
    """An irreducible operator of order 2 that may be in the table."""

    def __init__(self, setting: Setting, operator: Ore) -> None:
        self.setting, self.operator = setting, operator

    @staticmethod
    def find(setting: Setting, operator: Ore) -> Factor | None:
        return TableFactor(setting, operator) if operator.order == 2 else None

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.setting.table, self.operator)

    @cached_property
    def match(self) -> Match | None:
        """The match that gives a basis."""
        return best_pair(self._matcher, self.setting.first, self.setting.writer)

    def expression(self, values: Values, start: int) -> Expression | None:
        """A solution of the homogeneous equation."""
        return best_expression(self._matcher, values, start, self.setting.writer)

    def basis(self) -> list[ClosedForm]:
        if (match := self.match) is None:
            return []
        instance, found, zero = match.instance, match.transformation, ClosedForm(self.operator.field)
        pair = pair_basis(instance, found, self.operator.regular_from(self.setting.first))
        proof = TableProof(instance.family, instance, found, pair.when)
        return [self._named(zero, y.start, _no_values, y.write, proof).form for y in pair_images(instance, found, pair)]

    def express(self, right: ClosedForm, values: Values, start: int) -> Found | None:
        if right:
            return self._forced(right, values, start)
        best = self.expression(values, start)
        return None if best is None else self._named(right, best.start, values, best.write, _proof_of(best, start))

    def _forced(self, right: ClosedForm, values: Values | None, asked: int) -> Found | None:
        if (match := self.match) is None:
            return None
        instance, found = match.instance, match.transformation
        pair = pair_basis(instance, found, Term.of(found.determinant).nonzero_from(max(right.start(asked), 0)))
        forced, start = forced_solution(instance, found, pair, right), pair.start
        proof = TableProof(instance.family, instance, found, pair.when, asked)
        if values is None or not (values(start) or values(start + 1)):
            return self._named(right, start, values or _no_values, forced, proof)
        free = self.expression(Unrolled(self.operator, start, [values(start), values(start + 1)]), start)
        assert free is not None

        def write(writer: Writer, term: Term) -> Expr:
            return tidy_sum([free.write(writer, term), *ex.summands(forced(writer, term))])

        return self._named(right, max(start, free.start), values, write, replace(proof, free=_proof_of(free, start)))

    def particular(self, right: ClosedForm) -> ClosedForm | None:
        found = self._forced(right, None, self.operator.regular_from(self.setting.first))
        return None if found is None else found.form


def _proof_of(found: Expression, asked: int) -> TableProof:
    finite = found.parts[0].function if found.is_finite else None
    return TableProof(found.instance.family, found.instance, found.transformation, found.when, asked, finite)


def _image(operator: Ore, values: Values) -> Values:
    return lambda n: operator.act(values, n)


def _is_radical(field: Extension) -> bool:
    return not any(field.modulus.coeffs()[1:-1])


def _no_values(n: int) -> Element:
    raise LimitError(f"a special function has no exact value at {n}")


Finder = Callable[[Setting, Ore], Factor | None]
DALEMBERTIAN: tuple[Finder, ...] = (HypergeometricFactor.find,)
LIOUVILLIAN: tuple[Finder, ...] = (*DALEMBERTIAN, InterlacingFactor.find)
EVERYTHING: tuple[Finder, ...] = (*LIOUVILLIAN, TableFactor.find)


def right_factor(setting: Setting, operator: Ore, finders: Sequence[Finder]) -> Factor | None:
    """The first factor that one of the finders offers."""
    return next((factor for find in finders if (factor := find(setting, operator)) is not None), None)


def any_right_factor(operator: Ore) -> Ore | None:
    """A right factor of an operator without hypergeometric solutions; None proves that it is irreducible.

    If there are first-order left factors, it is what is left when they are all taken off.
    """
    if operator.order < 3:
        return None
    adjoint = operator.adjoint()
    if terms := hypergeometric_basis(adjoint):
        return (adjoint // annihilator(operator.field, terms)).adjoint().shifted(-operator.order).primitive()
    factor = right_factors.right_factor(operator) if operator.order > 3 else None
    return factor and factor.primitive()
