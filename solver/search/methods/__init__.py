"""The methods, in the order in which they are tried. A new one is a file here and a line in `METHODS`."""

from solver.search.engine import Method
from solver.search.methods import (
    coefficients,
    components,
    direct_sum,
    hypergeometric,
    interlacing,
    outright,
    powers,
    products,
    right_factor,
    right_side,
    table,
)

METHODS = (
    Method(right_side.attempt),
    Method(interlacing.two_terms),
    Method(powers.attempt),
    Method(outright.attempt),
    Method(direct_sum.attempt, splits=True),
    Method(hypergeometric.attempt, splits=True),
    Method(interlacing.attempt, splits=True),
    Method(table.attempt),
    Method(right_factor.attempt, splits=True),
    Method(coefficients.attempt),
    Method(components.attempt, splits=True),
    Method(products.attempt, splits=True),
)


def _only(*attempts: object) -> tuple[Method, ...]:
    return tuple(method for method in METHODS if method.attempt in attempts)


DALEMBERTIAN = _only(right_side.attempt, hypergeometric.attempt)
LIOUVILLIAN = _only(right_side.attempt, hypergeometric.attempt, interlacing.two_terms, interlacing.attempt)
