"""The generating function of a sequence: the choice of its kind, and the part that its definition plays.

By default the kind is the one with the better form, among those that converge. If neither does, the ordinary series
is formal, and it gets its differential equation.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import count

from solver.algebra.fields.rationals import factorial
from solver.algebra.functions.series import expanded
from solver.budgets import generating as budgets
from solver.definitions.derive import derive
from solver.definitions.least import lowered
from solver.definitions.series.coefficients import function_expansion, series_terms
from solver.definitions.series.elementary import replaced
from solver.errors import InputError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import plain_constant
from solver.formulas.expr import Expr
from solver.formulas.lifting.roots import or_none, with_roots
from solver.formulas.lifting.scope import Scope
from solver.records import record
from solver.recurrences.definition import SERIES, VARIABLE, Definition, Generating, Implicit
from solver.recurrences.equation import Equation
from solver.recurrences.problem import Problem
from solver.recurrences.terms import contradiction
from solver.series.generating.closed.writing import ascending, polished
from solver.series.generating.forms import FUNCTION, SeriesForm, best_form, differential_form
from solver.series.generating.power_series import PowerSeries
from solver.series.homogeneous import homogeneous_problem

KINDS = ("ordinary", "exponential")
_SHOWN_TERMS = 4  # of the solution of a definition's own equation


@record(frozen=True)
class Generated:
    """A form of one kind. It is ``formal`` if the series is known to diverge.

    If it was found from an ``equation``, the series begins at the index ``first``.
    """

    kind: str
    form: SeriesForm
    formal: bool = False
    variable: Expr = VARIABLE
    equation: Equation | None = None
    first: int = 0


def _own_function(definition: Generating, given: Mapping[int, Expr], first: int, scope: Scope) -> Expr:
    """The function of a definition, with the terms that are left out or stated otherwise put right."""
    field, known = scope.field, {**definition.initial, **given}
    start = max(first, first if definition.start is None else definition.start)
    series = expanded(function_expansion(definition.function, scope), max(1, start, *(k + 1 for k in known)))
    low, changes = min(int(series.valuation.floor()), first, 0), []
    for n in range(low, max(start, *(k + 1 for k in known), 1)):
        scale = factorial(max(n, 0)) if definition.exponential else 1
        value = field.zero if n < first else scope.constant(known[n]) / scale if n in known else series[n]
        if value != series[n] and n >= start and n not in definition.initial:
            raise contradiction("a", n, known[n], plain_constant(field, series[n] * scale), "the definition")
        changes.append(value - series[n])
    return ex.add(definition.function, ascending(field, field.poly(changes), low))


def _own_equation(definition: Implicit, given: Mapping[int, Expr], scope: Scope) -> SeriesForm:
    field, known = scope.field, {k: scope.constant(e) for k, e in {**definition.initial, **given}.items()}
    terms = series_terms(definition, scope, known, _SHOWN_TERMS)
    beginning = field.poly(c / factorial(n) if definition.exponential else c for n, c in enumerate(terms))
    sides = (
        (SERIES, ex.sub(SERIES, definition.equation))
        if SERIES in ex.summands(definition.equation)
        else (definition.equation, ex.ZERO)
    )
    equation = ex.call("Eq", *(replaced(side, SERIES, FUNCTION) for side in sides))
    return SeriesForm("functional", equation, ascending(field, beginning), _SHOWN_TERMS)


def states_its_function(definition: Definition | None, kind: str | None) -> bool:
    return isinstance(definition, Generating) and kind in (None, KINDS[definition.exponential])


def _as_defined(definition: Definition, given: Mapping[int, Expr], first: int, kind: str | None) -> Generated | None:
    """What a definition without a recurrence says itself."""
    if not isinstance(definition, Generating | Implicit) or kind not in (None, own := KINDS[definition.exponential]):
        return None
    if isinstance(definition, Generating):
        return Generated(
            own, SeriesForm("closed", polished(with_roots(partial(_own_function, definition, given, first))))
        )
    return None if first or definition.start else Generated(own, with_roots(partial(_own_equation, definition, given)))


def _best(problem: Problem, first: int, kind: str | None, candidates: Mapping[str, Expr | None]) -> Generated:
    def of_kind(kind: str, f: PowerSeries) -> Generated:
        return Generated(kind, best_form(f, candidates.get(kind)), not f.converges)

    if not (ordinary := PowerSeries.of(problem, first)).converges or kind == "exponential":
        ordinary = PowerSeries.of(problem := lowered(problem), first)
    has_pole = any(problem.values(n) for n in range(first, 0))
    if kind == "exponential" and has_pole:
        raise UnsolvedError("an exponential generating function has no place for the terms at negative indices")
    if kind is not None:
        return of_kind(kind, ordinary if kind == "ordinary" else PowerSeries.of(problem, first, True))
    found = [of_kind("ordinary", ordinary)] if ordinary.converges else []
    may_improve = not found or (
        found[0].form.category == "differential"
        and first <= budgets.EXPONENTIAL_START
        and problem.operator.order <= budgets.EXPONENTIAL_ORDER
    )
    if not has_pole and (may_improve or "exponential" in candidates):
        exponential = PowerSeries.of(problem, first, True)
        found += [of_kind("exponential", exponential)] if exponential.converges else []
    return min(found, key=lambda g: g.form.rank) if found else Generated("ordinary", differential_form(ordinary), True)


def _from_equation(
    equation: Equation, given: Mapping[int, Expr], definition: Definition | None, kind: str | None
) -> Generated:
    if (posed := with_roots(lambda scope: homogeneous_problem(equation, given, scope))) is None:
        raise UnsolvedError("the coefficients are not rational functions of n, so no differential equation is known")
    candidates = {}
    if isinstance(definition, Generating):
        own = partial(_own_function, definition, given, posed[1])
        candidates[KINDS[definition.exponential]] = or_none(lambda: with_roots(own))
    return replace(_best(*posed, kind, candidates), first=posed[1])


def _in_free_variable(
    equation: Equation, given: Mapping[int, Expr], definition: Definition | None, kind: str | None
) -> Generated:
    """If a parameter is called x, it changes names with another letter for the while."""
    stated = (*equation.coefficients.values(), equation.right, *equation.initial.values(), *given.values())
    if not any("x" in ex.free_names(e) for e in stated):
        return _from_equation(equation, given, definition, kind)
    taken = {node for e in stated for node in ex.walk(e)}
    other = next(s for i in count() for letter in "ztw" if (s := ex.symbol(f"{letter}{i or ''}")) not in taken)
    swap = partial(ex.substitute, values={VARIABLE: other, other: VARIABLE})

    def swapped(values: Mapping[int, Expr]) -> dict[int, Expr]:
        return {k: swap(e) for k, e in values.items()}

    renamed = replace(
        equation,
        coefficients=swapped(equation.coefficients),
        right=swap(equation.right),
        initial=swapped(equation.initial),
    )
    found = _from_equation(renamed, swapped(given), None, kind)
    form = replace(found.form, expr=swap(found.form.expr), beginning=swap(found.form.beginning))
    return replace(found, form=form, variable=other)


def generating_function(
    equation: Equation | None, given: Mapping[int, Expr], definition: Definition | None, offset: int, kind: str | None
) -> Generated:
    """The equation, if there is one, is that of the sequence. UnsolvedError says why there is no answer."""
    if kind is not None and (not isinstance(kind, str) or kind not in KINDS):
        raise InputError(f'the kind of a generating function is "ordinary" or "exponential", not {kind!r}')
    if equation is None and definition is not None:
        try:
            equation = derive(definition, given, offset).least
        except UnsolvedError as error:
            first = min([*given, *definition.initial] if given else [offset, *definition.initial])
            if (own := _as_defined(definition, given, first, kind)) is None:
                raise UnsolvedError(f"no recurrence is known, because {error}") from None
            return own
    if equation is None:
        raise UnsolvedError("no recurrence is known")
    return replace(_in_free_variable(equation, given, definition, kind), equation=equation)
