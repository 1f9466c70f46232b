"""Spellings that other programs evaluate more reliably. Each is tried out, and kept only if it passes the check.

SymPy cannot evaluate a `hyper` whose value is exactly zero, nor most sums whose limit holds the variable of an outer
sum. mpmath's `laguerre` takes other arguments than SymPy's.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress

from solver.algebra import QQ, Fraction, Rational
from solver.budgets.writing import PROBED_ZEROS
from solver.formulas import expr as ex
from solver.formulas.affine import affine_in
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.registry import having
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.term import Term
from solver.formulas.text import expanded
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.linear import collected
from solver.formulas.writing.polish import polished
from solver.formulas.writing.rewrites import may_be_negative_integer, series
from solver.formulas.writing.terms import write_term

_DOUBTFUL = having("not_in_sympy") | {"hyper", "Sum"}


def portable(formula: Expr, first: int, vanishing: Collection[Expr] = ()) -> Expr:
    """The formula respelled for n >= first; ``vanishing`` holds series that were already seen to be zero."""
    if ex.heads(formula).isdisjoint(_DOUBTFUL):
        return formula
    heads = [node.head for node in ex.walk(formula)]
    if not having("not_in_sympy").isdisjoint(heads):
        formula = ex.substitute(formula, {e: _as_series(e) for e in ex.walk(formula) if e.head.endswith("laguerre")})
    zeros = {e: _zeros(e, first) for e in ex.walk(formula) if e.head == "hyper"}
    if vanishing := [e for e in zeros if zeros[e] or e in vanishing]:
        at_first = (ex.substitute(f, {INDEX: ex.number(first)}) for f in ex.factors(formula) if affine_in(f, INDEX))
        taken = frozenset(node.args[0] for node in ex.walk(formula) if node.head == "Symbol")
        writer = Writer(first + (ex.ZERO in at_first), taken=taken)  # beside a factor that is zero, any value does
        formula = ex.substitute(formula, {e: _finite(writer, e) or _by_cases(e, zeros[e]) for e in vanishing})
    return _widened(formula, {}) if heads.count("Sum") + bool(vanishing) > 1 else formula


def _as_series(laguerre: Expr) -> Expr:
    m, *given, z = laguerre.args
    a = given[0] if given else ex.ZERO
    if may_be_negative_integer(a):  # from the highest power down, no parameter is below the bar
        total = series([ex.neg(m), ex.sub(ex.neg(m), a)], [], ex.div(ex.MINUS_ONE, z))
        return ex.div(ex.mul(ex.power(expanded(ex.neg(z)), m), total), ex.call("factorial", m))
    total = series([ex.neg(m)], [ex.add(a, ex.ONE)], z)
    return ex.mul(ex.call("binomial", ex.add(m, a), m), total) if given else total


def _zeros(hyper: Expr, first: int) -> list[int]:
    """Those of the first indices at which a series is zero, and it or one of its transforms ends."""
    if ex.free_names(hyper) != {"n"}:
        return []
    ends = [(form, affine_in(a, INDEX)) for _, form in _forms(hyper) for a in form.args[0].args]
    evaluate, zeros = Evaluator(128), []
    for n in range(first, first + PROBED_ZEROS):
        form = next((form for form, end in ends if end is not None and (a := end.at([n])).q == 1 and a <= 0), None)
        with suppress(UndefinedError):
            if form is not None and not evaluate(form, {"n": QQ(n)}) and not evaluate(hyper, {"n": QQ(n)}):
                zeros.append(n)
    return zeros


def _by_cases(hyper: Expr, zeros: list[int]) -> Expr:
    cases = [ex.call("Tuple", ex.ZERO, ex.call("Eq", INDEX, ex.number(n))) for n in zeros]
    return ex.call("Piecewise", *cases, ex.call("Tuple", hyper, ex.TRUE)) if cases else hyper


def _finite(writer: Writer, hyper: Expr) -> Expr | None:
    return next((ex.mul(factor, total) for factor, form in _forms(hyper) if (total := _as_sum(writer, form))), None)


def _forms(hyper: Expr) -> list[tuple[Expr, Expr]]:
    """The series as a factor times a series: as it is, and after Pfaff's or Kummer's transformation."""
    (upper, lower), z = (side.args for side in hyper.args[:2]), hyper.args[2]
    forms = [(ex.ONE, hyper)]
    for i, a in enumerate(upper if len(lower) == 1 and len(upper) < 3 else ()):
        kept, rest = upper[:i] + upper[i + 1 :], ex.sub(ex.ONE, z)
        factor = ex.power(rest, expanded(ex.neg(kept[0]))) if kept else ex.power(ex.EULER, z)
        moved = ex.call("Tuple", expanded(ex.sub(lower[0], a)), *kept)
        if rest != ex.ZERO or not kept:
            forms.append((factor, ex.call("hyper", moved, hyper.args[1], ex.neg(ex.div(z, rest) if kept else z))))
    return forms


def in_binomials(formula: Expr, first: int) -> Expr | None:
    """With each series as a sum of binomials, if there is one and all of them end."""
    nodes = list(ex.walk(formula))
    writer = Writer(first, taken=frozenset(node.args[0] for node in nodes if node.head == "Symbol"))
    sums = {e: total for e in nodes if e.head == "hyper" and (total := _as_sum(writer, e, without_rising=True))}
    written = polished(ex.substitute(formula, sums))
    return written if sums and "hyper" not in ex.heads(written) else None


def _as_sum(writer: Writer, hyper: Expr, without_rising: bool = False) -> Expr | None:
    """With (-m/s)_k ((1 - m)/s)_k ... ((s - 1 - m)/s)_k = binomial(m, s k) (s k)!/(-s)^(s k)."""
    (upper, lower), z, names = (list(side.args) for side in hyper.args[:2]), hyper.args[2], ex.free_names(hyper)
    if not names:
        with suppress(NotExactError, UndefinedError):
            return ex.number(QQ(Scope(QQ, {}).constant(hyper)))
    index = ex.symbol(min(names, default=""))
    moving = {affine: a for a in upper if len(names) == 1 and (affine := affine_in(a, index)) and affine.slope(0) < 0}
    runs = (
        [moving.get(affine + Rational(j, q)) for j in range(q)]
        for affine in sorted(moving, key=lambda affine: affine[::-1], reverse=True)
        if (q := int(affine.slope(0).q)) == affine.denominator
    )
    if not (ends := next(([a for a in run if a] for run in runs if all(run)), [])):
        return None
    if index == INDEX and (affine := affine_in(ends[0], index)) and affine.at([writer.first]) > 0:
        return None  # the sum would run backwards at the first index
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
        elif without_rising:  # (a)_k = k! binomial(a + k - 1, k) = (-1)^k k! binomial(-a, k)
            falls = (form := affine_in(a, index)) is not None and form.slope(0) < 0
            top = collected(ex.neg(a)) if falls else collected(a, k, ex.MINUS_ONE)
            term, z = term * Term.gamma(QQ, 1, QQ.one) ** sign, ex.neg(z) if falls else z
            others.append(ex.power(ex.call("binomial", top, k), sign))
        else:
            others.append(ex.power(ex.call("rf", a, k), sign))
    term = term * Term(ex.value_of(z) or QQ.one, (), Fraction.constant(QQ, 1 / term.value(0)))
    others += [] if z.head == "Number" else [ex.power(z, k)]
    body = ex.mul(write_term(inner, term), ex.call("binomial", m, ex.mul(ex.number(step), k)), *others)
    last = ex.call("floor", ex.div(m, ex.number(step))) if without_rising and step > 1 else m
    return ex.call("Sum", body, ex.call("Tuple", k, ex.ZERO, last))


def _widened(e: Expr, greatest: Mapping[Expr, Expr]) -> Expr:
    """Inner sums up to the greatest value of their limit, where a binomial coefficient ends them anyway."""
    if e.head in ex.LEAVES or e.head == "CRootOf":
        return e
    if e.head != "Sum":
        return Expr(e.head, tuple(_widened(arg, greatest) for arg in e.args))
    body, (k, first, last) = e.args[0], e.args[1].args
    top = expanded(ex.substitute(last, greatest))
    rises = any((affine := affine_in(last, outer)) and affine.slope(0) > 0 for outer in greatest)
    inside = {**greatest, k: top} if rises or top == last else greatest
    if rises and _vanishes_past(body, k, last):
        last = top
    return ex.call("Sum", _widened(body, inside), ex.call("Tuple", k, first, last))


def _vanishes_past(body: Expr, k: Expr, last: Expr) -> bool:
    """Whether binomial(last, c k) is a factor, and no other factor can have a pole for k >= 0."""
    powers = [ex.split_power(factor) for factor in ex.factors(body)]
    bottoms = (
        affine_in(e.args[1], k) for e, power in powers if e.head == "binomial" and e.args[0] == last and power > 0
    )
    safe = (
        (e.head in ("binomial", "Sum") and power > 0)
        or (e.head == "Pow" and e.args[0].head == "Number")
        or ex.free_names(e) <= {k.args[0]}
        for e, power in powers
    )
    return any(b and b.slope(0) >= 1 and not b.constant for b in bottoms) and all(safe)
