"""The sequence [x^(a n + b)] f(x) g(x)^n, by Lagrange's inversion.

Let x^a/g = G/c with G = x^k + ... If k > 0, the substitution z = G(x) in the residue gives

    [x^(a n + b)] f g^n = k c^n [z^n] f(w) w^(-b - 1) z w',   where G(w(z)) = z.

That series, in powers of z^(1/k), is D-finite if f is and g is algebraic. If k = 0, the sequence is c^n times a
polynomial, and if k < 0 it ends in zeros. Sums of such terms, each times a hypergeometric term in n, are taken too.
"""

from __future__ import annotations

from functools import cache, reduce

from solver.algebra import Element, Fraction
from solver.algebra.functions.series import expanded
from solver.budgets import stops
from solver.definitions.series.closure import Closure, equation_of
from solver.definitions.series.elementary import replaced, shown, varies
from solver.definitions.series.expansion import Expander
from solver.definitions.series.module import OutsideError
from solver.definitions.series.recurrence import Coefficients, added, coefficient_problem, section, settled, twisted
from solver.errors import InputError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import plain_constant
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import NewConstantError, NotExactError, Scope
from solver.formulas.lifting.sizes import check_degree
from solver.formulas.lifting.terms import TermLifter
from solver.formulas.writer import INDEX
from solver.operators import Ore
from solver.operators.differential import DifferentialEquation
from solver.operators.unrolled import Unrolled
from solver.records import record
from solver.recurrences.definition import VARIABLE
from solver.recurrences.problem import Problem


@record(frozen=True)
class _Product:
    """weight(n) f(x) g(x)^n."""

    weight: Expr = ex.ONE
    f: Expr = ex.ONE
    g: Expr = ex.ONE

    def __mul__(self, other: _Product) -> _Product:
        return _Product(ex.mul(self.weight, other.weight), ex.mul(self.f, other.f), ex.mul(self.g, other.g))


def _products(e: Expr, scope: Scope) -> list[_Product]:
    """The expression as a sum."""
    if INDEX not in ex.walk(e):
        return [_Product(f=e)]
    if not varies(e):
        return [_Product(weight=e)]
    if e.head == "Add":
        return _collected([part for arg in e.args for part in _products(arg, scope)])
    if e.head == "Mul":
        return reduce(_multiplied, (_products(arg, scope) for arg in e.args))
    if e.head == "Pow" and INDEX not in ex.walk(e.args[0]):
        parts = [(p, ex.div(p.weight, INDEX)) for p in _products(e.args[1], scope)] if varies(e.args[1]) else None
        if parts is None:
            slope, intercept = (plain_constant(scope.field, c) for c in _linear(e.args[1], scope))
        elif all(p.g == ex.ONE and ex.ONE in (p.weight, quotient) for p, quotient in parts):
            slope, intercept = (ex.add(*(p.f for p, _ in parts if p.weight == w)) for w in (INDEX, ex.ONE))
        else:
            raise _outside(e)
        return [_Product(f=ex.power(e.args[0], intercept), g=ex.power(e.args[0], slope))]
    if e.head == "Pow" and e.args[1].head == "Number" and e.args[1].args[1] == 1 and e.args[1].args[0] > 0:
        check_degree(e.args[1].args[0])
        return reduce(_multiplied, [_products(e.args[0], scope)] * e.args[1].args[0])
    raise _outside(e)


def _outside(e: Expr) -> UnsolvedError:
    return UnsolvedError(f"{shown(e)} does not depend on n as f(x)*g(x)**n does")


def _linear(e: Expr, scope: Scope) -> tuple[Element, Element]:
    try:
        return scope.linear(e)
    except NewConstantError:
        raise
    except NotExactError:
        raise UnsolvedError(f"the exponent {shown(e)} is not linear in n") from None


def _multiplied(left: list[_Product], right: list[_Product]) -> list[_Product]:
    return _collected([a * b for a in left for b in right])


def _collected(parts: list[_Product]) -> list[_Product]:
    found: dict[tuple[Expr, Expr], Expr] = {}
    for part in parts:
        number, rest = ex.split_coefficient(part.weight)
        key = ex.mul(*rest), part.g
        found[key] = ex.add(found.get(key, ex.ZERO), ex.mul(ex.number(number), part.f))
    if len(found) > stops.FUNCTION_TERMS:
        raise InputError(f"a coefficient is taken of more than {stops.FUNCTION_TERMS} terms, which is the limit")
    return [_Product(weight, f, g) for (weight, g), f in found.items()]


def coefficient_of(e: Expr, power: Expr, scope: Scope) -> Problem:
    """[x^power] of an expression in x and n."""
    step, offset = (scope.field.integer(c) for c in _linear(power, scope))
    if step is None or offset is None or step < 0:
        raise UnsolvedError(f"the exponent {shown(power)} is not a*n + b with integers a >= 0 and b")
    if step > stops.PERIOD:
        raise InputError(f"a step of {step} between coefficients is above the limit of {stops.PERIOD}")
    check_degree(abs(offset))
    expander = Expander(scope)
    parts = [weighted(_extracted(p.f, p.g, step, offset, expander), p.weight, scope) for p in _products(e, scope)]
    return reduce(added, parts)


def weighted(problem: Problem, weight: Expr, scope: Scope) -> Problem:
    """The product with a sum of hypergeometric terms in n."""
    if weight == ex.ONE:
        return problem
    lifter = TermLifter(scope)
    try:
        terms = [piece.term for piece in lifter.closed_form(weight).pieces]
    except NewConstantError:
        raise
    except NotExactError:
        terms = []
    if len(terms) != 1 or terms[0].field != scope.field:
        raise UnsolvedError(f"the factor {shown(weight)} is no hypergeometric term")
    start = terms[0].start(max(lifter.start or 0, 0))

    def values(n: int) -> Element:
        return problem.values(n) * (terms[0].value(n) if n >= start else scope.at(n).constant(weight))

    return twisted(problem, terms[0].ratio(), values, start, start)


def _laurent(e: Expr, expander: Expander) -> Problem:
    return coefficient_problem(equation_of(e, expander), expander(e))


def _extracted(f: Expr, g: Expr, step: int, offset: int, expander: Expander) -> Problem:
    """[x^(step n + offset)] f g^n."""
    field, base, factor = expander.field, expander.lead(g), expanded(expander(f), 1)
    if g == ex.ONE and step:
        return section(_laurent(f, expander), step, offset)
    for e, series in ((f, factor), (g, base)):
        if series.ramification > 1:
            _laurent(e, expander)  # it proves that the fractional powers of x cancel
    k, depth, c = step - int(base.valuation.floor()), offset - int(factor.valuation.floor()), base.lead

    def direct(n: int) -> Element:
        power = step * n + offset
        return expanded(expander(ex.mul(f, ex.power(g, n))), power + 1)[power]

    if k < 0:
        return settled(Ore.power(field, 0), cache(direct), depth // -k + 1)
    if k == 0:
        check_degree(depth)
        polys = [field.poly([a]) for a in ((field.x - c) ** max(depth + 1, 0)).coeffs()]
        operator = Ore.from_polys(field, polys)
        return settled(operator, Unrolled(operator, 0, map(direct, range(operator.order))), 0)
    equation = _substituted(f, g, step, offset, expander)
    scaled = Coefficients(equation, -(depth // k), lambda n: direct(n) / c**n / k)
    return twisted(scaled.problem(0), Fraction.constant(field, c), lambda n: scaled(n) * c**n * k, 0)


def branch_recurrence(e: Expr, power: Expr, scope: Scope) -> Ore:
    """That of [x^power] f g^n with k > 0 which the fractional powers of z satisfy too. It keeps its common factors."""
    (step, offset), (p,) = (scope.field.integer(c) or 0 for c in _linear(power, scope)), _products(e, scope)
    expander = Expander(scope)
    operator, c = _substituted(p.f, p.g, step, offset, expander).recurrence()[0], expander.lead(p.g).lead
    return Ore.from_polys(scope.field, [a.num * c ** (operator.order - i) for i, a in enumerate(operator.coefficients)])


def _substituted(f: Expr, g: Expr, step: int, offset: int, expander: Expander) -> DifferentialEquation:
    """The equation of f(w) w^(-offset - 1) z w', with x for z."""
    inverted = ex.div(ex.mul(plain_constant(expander.field, expander.lead(g).lead), ex.power(VARIABLE, step)), g)
    w = ex.call("Reversion", inverted, VARIABLE, VARIABLE)
    try:
        Closure(expander).algebraic(g)
    except OutsideError:
        raise UnsolvedError(f"{shown(g)} is raised to the power n, and the rules do not show it algebraic") from None
    Closure(expander).function(f)  # its errors name the parts as they were written
    module = (closure := Closure(expander)).module
    slope = module.derivative(closure.function(w))
    rest = closure.function(ex.mul(VARIABLE, replaced(f, VARIABLE, w), ex.power(w, -offset - 1)))
    return module.equation(module.product(rest, slope))
