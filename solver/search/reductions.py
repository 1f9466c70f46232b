"""Irreducible operators of order 3 and 4 whose solutions are made from those of equations of order 2."""

from __future__ import annotations

from solver.errors import UnsolvedError
from solver.formulas.closed import ClosedForm
from solver.operators import Ore
from solver.proofs.atoms.components import by_components, component_basis
from solver.proofs.atoms.products import by_products, product_basis
from solver.recurrences.problem import Found, Problem, Search, Setting
from solver.search.factors import TableFactor
from solver.solutions.factoring.right_factors import right_factor
from solver.solutions.symmetric.components import conjugate_components, interlaced_components
from solver.solutions.symmetric.recognition import product_map


def by_reduction(setting: Setting, problem: Problem, search: Search) -> Found | None:
    """The sequence, if its equation is homogeneous and reduces to equations that the search solves."""
    operator = problem.operator
    if problem.right or not _applies(operator):
        return None
    try:
        if operator.order == 4 and (components := interlaced_components(operator) or conjugate_components(operator)):
            return by_components(setting, problem, components, search)
        found = product_map(operator)
        return None if found is None else by_products(setting, problem, found, search)
    except UnsolvedError:
        return None


def reduction_basis(setting: Setting, operator: Ore) -> list[ClosedForm]:
    """A basis of the solutions, if the operator reduces to equations of the table; else nothing."""
    if not _applies(operator):
        return []
    if operator.order == 4 and (components := interlaced_components(operator) or conjugate_components(operator)):
        return component_basis(setting, operator, components, _section_basis)
    found = product_map(operator)
    return [] if found is None else product_basis(setting, operator, found)


def _section_basis(setting: Setting, operator: Ore) -> list[ClosedForm]:
    return TableFactor(setting, operator).basis() if operator.order == 2 else reduction_basis(setting, operator)


def _applies(operator: Ore) -> bool:
    return operator.order in (3, 4) and bool(operator[0]) and right_factor(operator) is None
