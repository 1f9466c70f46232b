"""The best proved form of one series.

An elementary closed form comes first, then one with special functions, the algebraic equation, and the differential
equation of least order. An algebraic function keeps its equation where that is shorter than its hypergeometric series.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import exp, log

from solver.algebra import QQ, Fraction, Poly, Rational
from solver.algebra.functions.curves import Curve
from solver.algebra.work import share
from solver.budgets import generating as budgets
from solver.budgets import stops
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr, looks_negative
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.registry import having
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.text import length
from solver.operators.differential import DifferentialEquation
from solver.records import record
from solver.recurrences.definition import VARIABLE
from solver.series.generating.algebraic import branch_terms, guessed_curve, lies_on, times_power
from solver.series.generating.candidates import is_closed_form
from solver.series.generating.closed.elementary import elementary_form, exponential_form
from solver.series.generating.closed.hypergeometric import series_forms
from solver.series.generating.closed.pullbacks import pulled_back_forms
from solver.series.generating.closed.radicals import radical_forms
from solver.series.generating.closed.writing import FunctionTerm, ascending, polished, product, rational, unit_of
from solver.series.generating.equations import free_terms
from solver.series.generating.local import twisted
from solver.series.generating.power_series import PowerSeries, expansion_of

FUNCTION = ex.call(ex.UNDEFINED + "A", VARIABLE)
_CATEGORIES = ("closed", "algebraic", "differential", "functional")
_SPECIAL = having("special") | {"Reversion"}


@record(frozen=True)
class SeriesForm:
    """A function of x, or an equation for `FUNCTION`. Its solution is ``beginning`` + O(x^precision)."""

    category: str
    expr: Expr
    beginning: Expr = ex.ZERO
    precision: int | None = None

    @property
    def rank(self) -> tuple[int, int, int]:
        """The better form has the lower rank."""
        nodes = list(ex.walk(self.expr))
        order = max((node.args[2].args[0] for node in nodes if node.head == "Derivative"), default=0)
        return (
            _CATEGORIES.index(self.category),
            order or any(node.head in _SPECIAL for node in nodes),
            length(self.expr),
        )


def _side(f: PowerSeries, polys: Sequence[Poly], functions: Iterable[Expr]) -> Expr:
    terms = zip(polys, functions, strict=True)
    return ex.add(*(product(FunctionTerm(Fraction(f.field, p), rest=function)) for p, function in terms if p))


def _equation(f: PowerSeries, category: str, left: Expr, right: Expr, terms: int) -> SeriesForm:
    terms = max(terms, f.valuation + 1)
    return SeriesForm(
        category, ex.call("Eq", left, right), ascending(f.field, f.truncated(terms), f.low), terms + f.low
    )


def algebraic_form(f: PowerSeries, own: Curve) -> SeriesForm:
    """A = ..., if the equation has a term c A."""
    field, curve = f.field, times_power(f.field, own, f.low)
    powers, terms = [ex.power(FUNCTION, i) for i in range(len(curve))], branch_terms(f, own)
    unit = unit_of(field, [p for p in curve if p])
    if not (c := curve[1][0]):
        return _equation(f, "algebraic", _side(f, [p / unit for p in curve], powers), ex.ZERO, terms)
    unit = -unit if looks_negative(field, c / unit) else unit
    right = _side(f, [((c if i == 1 else 0) - p) / unit for i, p in enumerate(curve)], powers)
    return _equation(f, "algebraic", FUNCTION, ex.div(right, constant_expr(field, c / unit)), terms)


def differential_form(f: PowerSeries) -> SeriesForm:
    field, equation = f.field, f.least
    if f.low:
        moved = twisted(field, equation.polys, Fraction.of(field, field.poly([-f.low]), field.x))
        right = Fraction.of(field, equation.right * moved[-1], equation.polys[-1].left_shift(-f.low))
        equation = DifferentialEquation.of(field, [p * right.den for p in moved], right.num)
    polys = equation.polys[::-1]
    unit = unit_of(field, [p for p in (*polys, equation.right) if p])
    orders = range(equation.order, -1, -1)
    derivatives = (ex.call("Derivative", FUNCTION, VARIABLE, ex.number(k)) if k else FUNCTION for k in orders)
    left, right_side = _side(f, [p / unit for p in polys], derivatives), Fraction(field, equation.right / unit)
    return _equation(f, "differential", left, rational(right_side), free_terms(f.least))


def _is_nested(e: Expr) -> bool:
    radicals = [node for node in ex.walk(e) if ex.split_power(node)[1].q > 1]
    return any(ex.split_power(inner)[1].q > 1 for node in radicals for inner in ex.walk(node.args[0]))


def _stays_on_its_branch(f: PowerSeries, e: Expr) -> bool:
    """A nested radicand may touch zero where the series converges, and its principal root then has the other sign."""
    if f.field is not QQ or not _is_nested(e):
        return True
    p, evaluate = f.truncated(budgets.BRANCH_TERMS + f.spare), Evaluator(128)
    late = [(n, abs(QQ(c))) for n, c in enumerate(p.coeffs()) if c and 2 * n > p.degree()]
    radius = exp(-max((log(int(c.p)) - log(int(c.q))) / n for n, c in late))
    for point in (Rational(*(radius / k).as_integer_ratio()) for k in (2, 4)):
        with suppress(UndefinedError):
            value = evaluate.inexact(p(point))
            if abs(evaluate.inexact(evaluate(e, {"x": point})) - value) > abs(value) / 10**6:
                return False
    return True


def _first_proved(f: PowerSeries, candidates: Iterable[Expr | None]) -> SeriesForm | None:
    proved = (e for e in candidates if e is not None and _stays_on_its_branch(f, e) and is_closed_form(f, e))
    return next((SeriesForm("closed", polished(ex.mul(ex.power(VARIABLE, f.low), e))) for e in proved), None)


def _found_form(f: PowerSeries) -> SeriesForm | None:
    """A closed form or an algebraic equation."""
    elementary, order = elementary_form(f), f.least.order
    if elementary is not None and (not order or (order == 1 and not f.least.right)):
        return _first_proved(f, [elementary])
    series = [] if elementary else series_forms(f)
    curve = guessed_curve(f, budgets.DEGREE_BESIDE_CLOSED if elementary or series else stops.CURVE_DEGREE)
    radicals = [] if curve is None else radical_forms(f.field, curve, expansion_of(f.field, f))
    if closed := _first_proved(f, sorted([*radicals, *([elementary] if elementary else [])], key=length)):
        return closed
    if curve is not None and lies_on(f, curve):
        equation = algebraic_form(f, curve)
        return _first_proved(f, [e for e in series if length(e) < length(equation.expr)]) or equation
    return _first_proved(f, [exponential_form(f)]) or _first_proved(f, series) or _first_proved(f, pulled_back_forms(f))


def best_form(f: PowerSeries, candidate: Expr | None = None) -> SeriesForm:
    """A ``candidate`` closed form of the generating function competes with those that are found."""
    forms = [candidate and _first_proved(f, [ex.mul(ex.power(VARIABLE, -f.low), candidate)])]
    with suppress(LimitError), share(7, 8):
        forms.append(_found_form(f))
    return min(filter(None, forms), key=lambda form: form.rank, default=None) or differential_form(f)
