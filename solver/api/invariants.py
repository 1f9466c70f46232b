"""Local data of an operator, for users: what gauge and term transformations keep, or change in known ways."""

from __future__ import annotations

from typing import Any

from solver.algebra import QQ, Field, Poly, subfields
from solver.api.types.operator import Operator, as_operator, normal
from solver.errors import InputError
from solver.formulas.constants import embeddings, plain_constant
from solver.formulas.describe import exponent_expr, gquo_expr
from solver.formulas.expr import Expr
from solver.operators.local import exponents, quotient
from solver.operators.local.singularities import Singularity, singularities


def valuation_growths(op: Any) -> dict[Any, list[int]]:
    """The valuation growths of the solutions in each class of singular points modulo 1.

    A key is the point of its class whose rational part lies in [0, 1), as a SymPy number. Its value
    lists every growth in increasing order; an apparent singularity has [0].

    >>> valuation_growths("(n+4)*a(n+2) - (8*n+20)*a(n+1) + 12*(n+1)*a(n)")
    {0: [-1, 0, 1]}
    """
    operator = as_operator(op)
    return {
        point: list(range(s.least, s.greatest + 1))
        for s in singularities(normal(operator)).values()
        for point in _points(operator, s)
    }


def val(op: Any) -> dict[Any, int]:
    """Cha's Val: the greatest growth less the least, at each point where they differ.

    >>> val("(n+4)*a(n+2) - (8*n+20)*a(n+1) + 12*(n+1)*a(n)")
    {0: 2}
    """
    operator = as_operator(op)
    return {
        point: s.spread for s in singularities(normal(operator)).values() if s.spread for point in _points(operator, s)
    }


def generalized_exponents(op: Any) -> list[Any]:
    """The generalized exponents c t^v (1 + ... + d t), with multiplicity, as SymPy expressions in ``solver.t`` = 1/n.

    >>> generalized_exponents("a(n+1) = (2*n + 3)*a(n)")
    [2*(3*t/2 + 1)/t]
    """
    operator = as_operator(op)
    ore = normal(operator)
    _refuse_t(operator)
    return [
        operator._sympy(exponent_expr(e, roots))
        for e in exponents.generalized_exponents(ore)
        for roots in embeddings(subfields.steps(e.field, ore.field))
        for _ in range(e.multiplicity)
    ]


def gquo(op: Any) -> list[Any]:
    """Cha's Gquo of an operator of order 2: the quotients of its generalized exponents that do not grow with n.

    >>> gquo("a(n+2) = (n+1)*(n+2)*(a(n+1) + a(n))")
    [-t**2*(1 - t)]
    """
    operator = as_operator(op)
    ore = normal(operator)
    if ore.order != 2:
        raise InputError(f"Gquo is defined for order 2, and this operator has order {ore.order}")
    _refuse_t(operator)
    return [operator._sympy(gquo_expr(element)) for element in quotient.gquo(ore).elements()]


def _refuse_t(operator: Operator) -> None:
    if "t" in operator._names():
        raise InputError("t stands for 1/n in generalized exponents; give the parameter t another name")


def _points(operator: Operator, s: Singularity) -> list[Any]:
    return [operator._sympy(e) for e in _roots(s.field, s.prime(s.field.x - QQ.one))]


def _roots(field: Field, p: Poly) -> list[Expr]:
    larger, root = subfields.adjoin(field, p)
    return [plain_constant(larger, root, roots) for roots in embeddings(subfields.steps(larger, field))]
