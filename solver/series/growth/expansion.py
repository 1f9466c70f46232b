"""The asymptotic expansion of a sequence.

The least operator gives formal solutions, and far terms give their constants as decimals. An exact constant from the
formula or the generating function takes the place of a decimal with which it agrees.
"""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver import limits
from solver.algebra import QQ, Element, Field, balls
from solver.budgets import growth as budgets
from solver.definitions.least import lowered
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import ground
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.text import text
from solver.records import record
from solver.recurrences.equation import Equation
from solver.recurrences.problem import Problem
from solver.series.growth import writing
from solver.series.growth.connection import FormalSolution, formal_solutions, has_constant_coefficients
from solver.series.growth.constants import conjectured
from solver.series.growth.embedding import ComplexEmbedding, decimal, is_real
from solver.series.growth.exact.residues import exponential_constants
from solver.series.growth.exact.search import exact_constants
from solver.series.growth.hidden import Presence, presence
from solver.series.homogeneous import homogeneous_problem

_ABSENT = "solutions of the recurrence are absent is numerical"
AS_IT_STANDS = "this is the exact formula, as no expansion is known"
_ELEMENTARY = (*ex.LEAVES, "Add", "Mul", "Pow", "factorial", "gamma", "binomial")


@record(frozen=True)
class Growth:
    """An expansion, or the reason that there is none. It is numerical if it has decimals."""

    formula: Expr | None = None
    reason: str | None = None
    remarks: Sequence[str] = ()

    @property
    def is_numerical(self) -> bool:
        return self.formula is not None and any(node.head == "Decimal" for node in ex.walk(self.formula))

    def warn(self) -> None:
        """Tell the caller's caller what the expression cannot show."""
        for remark in self.remarks:
            if remark.endswith(_ABSENT):
                warnings.warn(f"{remark}: one of them may show at later terms", stacklevel=3)


def check_order(order: object) -> int:
    if isinstance(order, bool) or not hasattr(order, "__index__") or not 1 <= order.__index__() <= limits.EXPANSION:
        raise InputError(f"the order of an asymptotic expansion must be an integer from 1 to {limits.EXPANSION}")
    return int(order.__index__())


def growth(equation: Equation, given: Mapping[int, Expr], order: int, formula: Expr | None = None) -> Growth:
    """The expansion with a relative error of O(n^-order). The formula is that of the sequence, if it has one."""
    try:
        posed = with_constants(lambda scope: homogeneous_problem(equation, given, scope))
        if posed is None:
            return of_formula(formula, "the coefficients are not rational functions of n, so no expansion is known")
        problem, size = posed[0], sum(p.degree() + 1 for p in posed[0].operator.polys)
        if size <= budgets.LOWERED_SIZE and not has_constant_coefficients(problem.operator):
            problem = lowered(problem)
        if problem.vanishes_from(problem.anchor):
            return Growth(ex.ZERO, remarks=["the terms are zero from some index on"])
        with balls.precision(budgets.BITS + budgets.BITS_PER_ORDER * (problem.operator.order + order)):
            return _expansion(problem, posed[1], order, formula)
    except UnsolvedError as error:
        return of_formula(formula, f"{error}, so no expansion is known")
    except LimitError as error:
        is_plain = formula is not None and all(node.head in _ELEMENTARY for node in ex.walk(formula))
        return of_formula(formula if is_plain else None, f"stopped at a limit, so undecided: {error}")


def of_formula(formula: Expr | None, reason: str) -> Growth:
    """Without a recurrence to expand, a formula that needs no sum or product stands for itself."""
    if formula is None or _has_sums(formula):
        return Growth(reason=reason)
    return Growth(formula, remarks=[AS_IT_STANDS])


def _has_sums(formula: Expr) -> bool:
    return any(ex.bound_symbol(node) for node in ex.walk(formula))


def _expansion(problem: Problem, first: int, order: int, formula: Expr | None) -> Growth:
    operator, field = problem.operator, problem.operator.field
    coefficients = [c for p in operator.polys for c in p.coeffs()]
    data = [*coefficients, *(problem.values(problem.regular + i) for i in range(operator.order))]
    there = ComplexEmbedding.of(field)
    is_generic, in_pairs = _has_parameters(there, data), all(is_real(there(c)) for c in data)
    spare = budgets.SPARE_POWERS if ground(field) is QQ else budgets.SPARE_POWERS_WITH_PARAMETERS
    solutions = formal_solutions(operator, order + spare)
    if _has_parameters(there, coefficients) and (reason := _left_open(solutions)):
        return Growth(reason=reason)
    is_constant = has_constant_coefficients(operator)
    exact = exponential_constants(problem, solutions) if is_constant else {}
    seen, late, is_certain = Presence(list(exact)) if is_constant else presence(problem, solutions)
    present = [*late, *seen]
    avoids = present[0].compared(solutions[0]) < 0
    if avoids and is_generic and (reason := _left_open(solutions[solutions.index(present[0]) :])):
        return Growth(reason=reason)
    # What is seen before a late term may be the "sum" of a divergent series, which means nothing.
    is_top_only = is_generic or (bool(late) and (formula is None or _has_sums(formula)))
    counted = [s for s in present if not (is_top_only and s.compared(present[0], False))]
    parts = ([s for s in part if s in counted] for part in (late, seen))
    shown = {s: count for part in parts if part for s, count in writing.lengths(part, order).items()}
    shown = {s: count for s, count in shown.items() if not (in_pairs and writing.is_second_of_pair(s))}
    if not is_constant:
        exact = exact_constants(problem, first, list(shown), formula, order)
    result = Growth(writing.written(shown, exact, in_pairs))
    if is_generic and result.is_numerical:
        term = _leading_term(present[0])
        return Growth(reason=f"the terms grow like {term}, but no formula in the parameters is known for the constant")
    remarks = {
        "the decimals are numerical, not proved": result.is_numerical,
        "the parameters are generic: where the constant vanishes, the growth is another": is_generic,
        f"that the {'faster' if avoids else 'equally fast'} {_ABSENT}": not is_certain,
        "the dominant term takes over late": bool(late) and late[0].compared(seen[0]) > 0,
        "the error is relative to the amplitude": in_pairs and writing.oscillates(list(shown)),
    }
    conjectures = [_conjecture(s) for s in shown if s not in exact and not s.compared(present[0])]
    return replace(result, remarks=[*(r for r, applies in remarks.items() if applies), *filter(None, conjectures)])


def _conjecture(s: FormalSolution) -> str | None:
    is_nearly_real = abs(s.constant.imag) * 10**s.digits < abs(s.constant)
    guess = conjectured(s.constant, s.digits) if is_nearly_real and s.digits >= budgets.SUGGESTIVE_DIGITS else None
    if guess is None or not writing.is_real_solution(s):
        return None
    name = text(decimal(s.constant.real, budgets.NAMING_DIGITS))
    return f"conjecture, from its digits alone: {name} is {text(guess)}"


def _has_parameters(there: ComplexEmbedding, values: Sequence[Element]) -> bool:
    field: Field = there.field
    if ground(field) is QQ:
        return False
    return any((e := there.plain(v)) is None or ex.free_names(e) for v in values if field.rational(v) is None)


def _left_open(solutions: Sequence[FormalSolution]) -> str | None:
    """Why the first solution need not be the dominant one for other values of the parameters."""
    top = solutions[0]
    candidates = [s for s in solutions if s.prefactor.factorial == top.prefactor.factorial]
    if any(_has_parameters(s.embedding, [s.prefactor.base]) for s in candidates):
        is_open = not all(_differ_by_powers(s, top) for s in candidates)
    else:
        candidates = [s for s in candidates if not abs(s.base) < abs(top.base)]
        exponents = {s: [s.prefactor.power, *dict(s.prefactor.exponential).values()] for s in candidates}
        varies = any(_has_parameters(s.embedding, values) for s, values in exponents.items())
        is_open = varies and not all(_differ_by_powers(s, top) for s in candidates)
    listed = " and ".join(dict.fromkeys(map(_leading_term, candidates))) if is_open else ""
    return f"the parameters leave open which term is dominant, among {listed}" if is_open else None


def _differ_by_powers(s: FormalSolution, other: FormalSolution) -> bool:
    """Whether the quotient of their prefactors is a power of n that is free of parameters."""
    a, b = s.prefactor, other.prefactor
    if a.field != b.field or s.embedding.names != other.embedding.names:
        return False
    return a.base == b.base and a.exponential == b.exponential and a.field.rational(a.power - b.power) is not None


def _leading_term(s: FormalSolution) -> str:
    there = s.embedding
    if any(there.plain(v) is None for v in (s.prefactor.base, s.prefactor.power)):
        return "powers of the characteristic roots"
    return text(writing.leading_term(s))
