"""The coefficient of u^n in exp(Q(u)) Π P_i(u)^b_i, as finite sums by the multinomial theorem.

A summand vanishes wherever one of its counts is negative, so no limit need depend on the variable of an outer
sum. That suits SymPy, which cannot carry out such sums; but in a deep nest it multiplies the work, and is not done.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from solver.algebra import Element, Field, Poly, Rational
from solver.formulas import expr as ex
from solver.formulas.constants import plain_constant
from solver.formulas.expr import Expr
from solver.formulas.writer import Writer
from solver.formulas.writing.polish import power_of
from solver.solutions.coefficients.hyperexponential import Hyperexponential

_TYPICAL, _MOST_SUMMANDS = 40, 3_000  # an index, and the summands there up to which the limits are independent
_Factor = tuple[Poly, Element]  # P^b, or exp(P) where b is None


def coefficient(writer: Writer, f: Hyperexponential) -> Expr:
    """The formula holds wherever the index is not negative."""
    field, grouped = f.field, dict[str, list[_Factor]]()
    for p, b in f.powers:
        grouped.setdefault(str(b), []).append((p, b))
    factors = [(prod((p for p, _ in group), start=field.x**0), group[0][1]) for group in grouped.values()]
    factors += [(f.exponential, None)] if f.exponential else []
    index, factors = writer.linear(1, 0), sorted(factors, key=lambda factor: factor[0].degree())
    steps = [e for p, _ in factors for e in [e for e, c in enumerate(p.coeffs()) if e and c][1:]]
    size = prod(_TYPICAL / e for e in steps) * _TYPICAL ** (len(factors) - (writer.ceiling is None))
    return _convolution(writer, field, factors, index, writer.greatest(index) if size <= _MOST_SUMMANDS else None)


def _convolution(writer: Writer, field: Field, factors: Sequence[_Factor], index: Expr, greatest: Expr | None) -> Expr:
    if len(factors) == 1:
        return _multinomial(writer, field, *factors[0], index, greatest)
    k, writer = writer.fresh("kjiml")
    body = ex.mul(
        _multinomial(writer, field, *factors[0], k, greatest),
        _convolution(writer, field, factors[1:], ex.sub(index, k), greatest),
    )
    return ex.call("Sum", body, ex.call("Tuple", k, ex.ZERO, greatest or index))


def _multinomial(writer: Writer, field: Field, p: Poly, b: Element, index: Expr, greatest: Expr | None) -> Expr:
    """Each monomial but the lowest is taken some number of times; the lowest makes up the degree."""
    (lowest, weight), *others = [(e, c) for e, c in enumerate(p.coeffs()) if e and c]
    counts, limits, rest = [], [], index
    for e, c in reversed(others):
        m, writer = writer.fresh("kjiml")
        limits.append(
            ex.call("Tuple", m, ex.ZERO, ex.call("floor", ex.mul(ex.number(Rational(1, e)), greatest or rest)))
        )
        counts.append((m, c))
        rest = ex.sub(rest, ex.mul(ex.number(e), m))
    last = rest if lowest == 1 else ex.call("floor", ex.mul(ex.number(Rational(1, lowest)), rest))
    exact = ex.ONE if lowest == 1 else ex.call("KroneckerDelta", ex.call("Mod", rest, ex.number(lowest)), ex.ZERO)
    counts.append((last, weight))
    powers = [power_of(plain_constant(field, c, writer.roots), m) for m, c in counts]
    if b is None:
        weights = [ex.power(ex.call("factorial", m), -1) for m, _ in counts]
    else:
        totals = [
            plain_constant(field, b, writer.roots),
            *(ex.add(*(m for m, _ in counts[i:])) for i in range(len(counts))),
        ]
        weights = [ex.call("binomial", totals[0], totals[1])]
        weights += [ex.call("binomial", total, m) for total, (m, _) in zip(totals[1:-1], counts, strict=False)]
    body = ex.mul(exact, *powers, *weights)
    for limit in reversed(limits):
        body = ex.call("Sum", body, limit)
    return body
