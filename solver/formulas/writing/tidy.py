"""Sums with their common factors taken out."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from solver.algebra import Rational
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.text import distributed, is_negative, shortest


def tidy_sum(terms: Sequence[Expr], pull: bool = False) -> Expr:
    """The sum of the terms, with a positive one in front. With ``pull``, the common number always comes out."""
    terms = [term for term in terms if term != ex.ZERO]
    if len(terms) < 2:
        return _signed(terms[0]) if terms else ex.ZERO
    if is_negative(terms[0]):
        terms.insert(0, terms.pop(next((i for i, term in enumerate(terms) if not is_negative(term)), 0)))
    coefficients, products = zip(*map(ex.split_coefficient, terms), strict=True)
    content, shared = reduce(Rational.gcd, coefficients), _shared(products)
    common = ex.mul(ex.number(-content if is_negative(terms[0]) else content), shared)
    if pull or common == ex.ONE:
        return _over(common, terms)
    return shortest(*[_over(factor, terms) for factor in dict.fromkeys((common, shared, ex.ONE))])


def pulled_out(factors: Sequence[Expr], limits: Expr) -> Expr:
    """The Sum of a product, with the factors that are free of its variable in front."""
    inside = [f for f in factors if limits.args[0].args[0] in ex.free_names(f)]
    return ex.mul(*(f for f in factors if f not in inside), ex.call("Sum", ex.mul(*inside), limits))


def _shared(products: Sequence[Sequence[Expr]]) -> Expr:
    """The powers that all the products have."""
    bases: set[Expr] | None = None
    for rest in products:
        own = {f.args[0] if f.head == "Pow" and f.args[1].head == "Number" else f for f in rest}
        if not (bases := own if bases is None else bases & own):
            return ex.ONE
    powers = [dict(map(ex.split_power, rest)) for rest in products]
    everywhere = (base for base, e in powers[0].items() if all(p.get(base, 0) * e > 0 for p in powers))
    return ex.mul(*(ex.power(base, ex.number(min((p[base] for p in powers), key=abs))) for base in everywhere))


def _over(common: Expr, terms: Sequence[Expr]) -> Expr:
    if common == ex.ONE:
        return _flat(terms)
    inverse = ex.power(common, -1)
    return ex.mul(common, _flat([ex.mul(term, inverse) for term in terms]))


def _flat(terms: Sequence[Expr]) -> Expr:
    return ex.add(*[term if (spread := distributed(term)) is term else shortest(spread, term) for term in terms])


def _signed(term: Expr) -> Expr:
    return shortest(distributed(term), term) if is_negative(term) else term
