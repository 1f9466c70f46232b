"""Spellings that other programs evaluate more reliably. Each is tried out, and kept only if it passes the check.

SymPy cannot evaluate a `hyper` whose value is exactly zero, nor most sums whose limit holds the variable of an outer
sum. mpmath's `laguerre` takes other arguments than SymPy's.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress

from solver.algebra import QQ, Fraction, Rational
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lift import NotExactError, Scope
from solver.formulas.polish import linear_in
from solver.formulas.term import Term
from solver.formulas.text import expanded
from solver.formulas.vocabulary import MPMATH_ONLY
from solver.formulas.write_term import write_term
from solver.formulas.writer import Writer


def portable(formula: Expr, vanishing: Collection[Expr]) -> Expr:
    """The formula respelled; ``vanishing`` holds its series that were seen to be zero."""
    heads = [node.head for node in ex.walk(formula)]
    if vanishing:
        writer = Writer(taken=frozenset(node.args[0] for node in ex.walk(formula) if node.head == "Symbol"))
        formula = ex.substitute(formula, {series: _finite(writer, series) for series in vanishing})
    if not set(MPMATH_ONLY).isdisjoint(heads):
        formula = ex.substitute(formula, {e: _as_series(e) for e in ex.walk(formula) if e.head.endswith("laguerre")})
    return _widened(formula, {}) if heads.count("Sum") + bool(vanishing) > 1 else formula


def _as_series(laguerre: Expr) -> Expr:
    m, *given, z = laguerre.args
    a = given[0] if given else ex.ZERO
    series = ex.call("hyper", ex.call("Tuple", expanded(ex.neg(m))), ex.call("Tuple", ex.add(a, ex.ONE)), z)
    return ex.mul(ex.call("binomial", ex.add(m, a), m), series) if given else series


def _finite(writer: Writer, series: Expr) -> Expr:
    """The series as a finite sum, if need be after Pfaff's or Kummer's transformation; else as it is."""
    (upper, lower), z = (side.args for side in series.args[:2]), series.args[2]
    forms = [(ex.ONE, series)]
    for i, a in enumerate(upper if len(lower) == 1 and len(upper) < 3 else ()):
        kept, rest = upper[:i] + upper[i + 1 :], ex.sub(ex.ONE, z)
        factor = ex.power(rest, expanded(ex.neg(kept[0]))) if kept else ex.power(ex.EULER, z)
        moved = ex.call("Tuple", expanded(ex.sub(lower[0], a)), *kept)
        if rest != ex.ZERO or not kept:
            forms.append((factor, ex.call("hyper", moved, series.args[1], ex.neg(ex.div(z, rest) if kept else z))))
    return next((ex.mul(factor, total) for factor, form in forms if (total := _as_sum(writer, form))), series)


def _as_sum(writer: Writer, series: Expr) -> Expr | None:
    """With (-m/s)_k ((1 - m)/s)_k ... ((s - 1 - m)/s)_k = binomial(m, s k) (s k)!/(-s)^(s k)."""
    (upper, lower), z, names = (list(side.args) for side in series.args[:2]), series.args[2], ex.free_names(series)
    if not names:
        with suppress(NotExactError, UndefinedError):
            return ex.number(Scope(QQ, {}).constant(series))
    index = ex.symbol(min(names, default=""))
    moving = {line: a for a in upper if len(names) == 1 and (line := linear_in(a, index)) and line[0] < 0}
    runs = (
        [moving.get((slope, start + Rational(j, slope.q))) for j in range(int(slope.q))]
        for slope, start in sorted(moving, reverse=True)
        if (start * slope.q).q == 1
    )
    if not (ends := next(([a for a in run if a] for run in runs if all(run)), [])):
        return None
    inner, step = writer.bound(0), len(ends)
    term = (
        Term.gamma(QQ, step, QQ.one) / Term.gamma(QQ, 1, QQ.one) / Term(QQ(-step) ** step, (), Fraction.constant(QQ, 1))
    )
    k, m, others = inner.symbol, expanded(ex.mul(ex.number(-step), ends[0])), list[Expr]()
    for end in ends:
        upper.remove(end)
    for a, sign in (*((a, 1) for a in upper), *((b, -1) for b in lower)):
        if (value := ex.value_of(a)) is not None and (value > 0 or value.q > 1):
            term = term * Term.gamma(QQ, 1, value) ** sign
        else:
            others.append(ex.power(ex.call("rf", a, k), sign))
    term = term * Term(ex.value_of(z) or QQ.one, (), Fraction.constant(QQ, 1 / term.value(0)))
    others += [] if z.head == "Number" else [ex.power(z, k)]
    body = ex.mul(write_term(inner, term), ex.call("binomial", m, ex.mul(ex.number(step), k)), *others)
    return ex.call("Sum", body, ex.call("Tuple", k, ex.ZERO, m))


def _widened(e: Expr, greatest: Mapping[Expr, Expr]) -> Expr:
    """Inner sums up to the greatest value of their limit, where a binomial coefficient ends them anyway."""
    if e.head in ex.LEAVES or e.head == "CRootOf":
        return e
    if e.head != "Sum":
        return Expr(e.head, tuple(_widened(arg, greatest) for arg in e.args))
    body, (k, first, last) = e.args[0], e.args[1].args
    top = expanded(ex.substitute(last, greatest))
    rises = any((line := linear_in(last, outer)) and line[0] > 0 for outer in greatest)
    inside = {**greatest, k: top} if rises or top == last else greatest
    if rises and _vanishes_past(body, k, last):
        last = top
    return ex.call("Sum", _widened(body, inside), ex.call("Tuple", k, first, last))


def _vanishes_past(body: Expr, k: Expr, last: Expr) -> bool:
    """Whether binomial(last, c k) is a factor, and no other factor can have a pole for k >= 0."""
    powers = [ex.split_power(factor) for factor in ex.factors(body)]
    lines = (linear_in(e.args[1], k) for e, power in powers if e.head == "binomial" and e.args[0] == last and power > 0)
    safe = (
        (e.head in ("binomial", "Sum") and power > 0)
        or (e.head == "Pow" and e.args[0].head == "Number")
        or ex.free_names(e) <= {k.args[0]}
        for e, power in powers
    )
    return any(line and line[0] >= 1 and not line[1] for line in lines) and all(safe)
