"""The last touches to a formula. Each keeps its value at every index."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from solver.algebra import QQ, Rational
from solver.formulas import expr as ex
from solver.formulas.affine import affine_in
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import FUNCTIONS
from solver.formulas.hypergeometric import double_factorial
from solver.formulas.text import is_negative
from solver.formulas.writer import INDEX
from solver.formulas.writing.linear import collected
from solver.formulas.writing.powers import merged_powers, without_fixed_sign
from solver.formulas.writing.rewrites import unmistakable

_AS_THEY_ARE = ex.LEAVES | {"CRootOf", "hyper", "binomial", "factorial"}


def polished(e: Expr, indices: frozenset[Expr] = frozenset({INDEX})) -> Expr:
    head = e.head
    if head in _AS_THEY_ARE or (head == "Pow" and e.args[0].head in ex.LEAVES and e.args[1].head in ex.LEAVES):
        return e
    inner, args = indices | {e.args[1].args[0]} if head in ("Sum", "Product") else indices, e.args
    for place, arg in enumerate(e.args):
        if arg.head not in _AS_THEY_ARE and (new := polished(arg, inner)) is not arg:
            args = (*args[:place], new, *args[place + 1 :])
    if (function := FUNCTIONS.get(head)) and function.plainer and (plainer := function.case(function.plainer, args)):
        return function.at(plainer, args)
    if args is not e.args and args != e.args:
        e = ex.mul(*args) if head == "Mul" and any(arg.head == "Mul" for arg in args) else Expr(head, args)
    if e.head != "Mul":
        return without_fixed_sign(e) if e.head == "Sum" else unmistakable(e)
    for factor in e.args:
        if factor.head == "Pow" and factor.args[1].head != "Number":
            e = merged_powers(e, indices)
            return absorbed(e) if e.head == "Mul" and e.args[0].head == "Number" else e
    return e


def absorbed(product: Expr) -> Expr:
    """Move powers of a base from the coefficient into its exponent, where that leaves less to read."""
    if product.args[0].head != "Number":
        return product
    (p, q), rest = product.args[0].args, product.args[1:]
    for place, factor in enumerate(rest):
        if factor.head != "Pow" or factor.args[0].head != "Number" or factor.args[1].head == "Number":
            continue
        (base, below), exponent = factor.args[0].args, factor.args[1]
        if below != 1 or abs(base) < 2 or (p % base and q % base):
            continue
        left, k = Rational(p, q), 0
        while left.p % base == 0:
            left, k = left / base, k + 1
        while left.q % base == 0:
            left, k = left * base, k - 1
        sign = -1 if is_negative(exponent) else 1
        moved = ex.add(ex.mul(ex.number(sign), exponent), ex.number(k * sign))
        simpler = abs(left) == 1 or (abs(left.p) == sign == 1 if k > 0 else left.q == 1) or moved.head != "Add"
        simpler = simpler or abs(_constant_term(moved)) < abs(_constant_term(exponent))
        if k and simpler and (left > 0 or p < 0) and not _has_bracket(moved):
            power = ex.power(factor.args[0], ex.mul(ex.number(sign), moved))
            return ex.mul(ex.number(left), *rest[:place], power, *rest[place + 1 :])
    return product


def _constant_term(e: Expr) -> Rational:
    return sum((value for part in ex.summands(e) if (value := ex.value_of(part))), QQ.zero)


def _has_bracket(e: Expr) -> bool:
    return any(node.head == "Add" for node in ex.walk(e) if node is not e)


def power_of(base: Expr, exponent: Expr) -> Expr:
    """A power; (1/3)^k goes below the bar."""
    if base.head == "Number" and abs(base.args[0]) == 1 < base.args[1]:
        return ex.power(ex.power(base, -1), ex.neg(exponent))
    if base.head == "Pow" and base.args[1] == ex.MINUS_ONE and exponent == INDEX:
        return ex.power(base.args[0], ex.neg(exponent))
    return ex.power(base, exponent)


def with_floor(even: Expr, odd: Expr, index: Expr) -> Expr | None:
    """One formula for two that hold at the even and the odd indices, if they differ only in linear arguments."""
    if even == odd:
        return even
    if (a := affine_in(even, index)) is not None and (b := affine_in(odd, index)) is not None:
        (start, slope), gap = a, (a - b).constant
        if not (a - b).is_constant or abs(gap) != Rational(1, 2) or slope.q != 2 or start.q != 1:
            return None
        above = ex.add(ex.mul(ex.number(slope * 2), index), ex.number(start * 2 + int(gap < 0)))
        return ex.call("floor", ex.mul(ex.HALF, above))
    if even.head != odd.head or even.head in ex.LEAVES or len(even.args) != len(odd.args):
        return None
    args: Sequence[Expr | None] = [with_floor(u, v, index) for u, v in zip(even.args, odd.args, strict=True)]
    return None if None in args else Expr(even.head, tuple(args))


def with_double_factorial(even: Expr, odd: Expr, index: Expr) -> Expr | None:
    """One of two formulas for the even and the odd indices, if (2m)!! = 2^m m! turns it into the other."""
    for kept, other, residue in ((odd, even, 0), (even, odd, 1)):
        spelled = {}
        for node in ex.walk(kept):
            form = affine_in(node.args[0], index) if node.head == "factorial2" else None
            if form and form.slope(0) == 1 and (form.at([residue]) / 2).q == 1:
                spelled[node] = double_factorial(node.args[0], is_odd=False)
        if spelled and unordered(ex.substitute(kept, spelled), index) == unordered(other, index):
            return kept
    return None


def unordered(e: Expr, index: Expr) -> Hashable:
    """A key that ignores the order of factors and summands, and the spelling of linear arguments."""
    if (form := affine_in(e, index)) is not None or e.head in ex.LEAVES:
        return str(e if form is None else form)
    args = [str(unordered(arg, index)) for arg in e.args]
    return e.head, tuple(sorted(args) if e.head in ("Add", "Mul") else args)


def spelling_key(e: Expr) -> Hashable:
    """As `unordered`; and it takes binomial(m, k) for binomial(m, m - k), to tell which formulas are worth listing."""
    binomials = [node.args for node in ex.walk(e) if node.head == "binomial"]
    lower = {(m, k): min(collected(k), collected(m, ex.neg(k)), key=repr) for m, k in binomials}
    return unordered(
        ex.substitute(e, {Expr("binomial", a): ex.call("binomial", a[0], k) for a, k in lower.items()}), INDEX
    )
