"""Right factors over the operator's own field (Beke's method, with van Hoeij's local types).

Local data leave few types, often none, for the determinant of a factor of each order. Each type is decided
in the exterior power. A factor of more than half the order is the cofactor of one of the adjoint. Isomorphic
factors come in infinite families, which the gauge maps from any one member span.

Every operator here has a nonzero trailing coefficient.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from solver.algebra.shifts import shift_classes
from solver.algebra.work import share
from solver.budgets import stops
from solver.budgets.operators import EXTERIOR_SIZE
from solver.errors import LimitError
from solver.operators import Ore
from solver.operators.closure import image
from solver.operators.euclid import lclm
from solver.operators.orders import possible_orders
from solver.operators.ring import remembered
from solver.solutions.classical.hypergeometric import hypergeometric_basis
from solver.solutions.factoring.eigenring import Eigenring
from solver.solutions.gauge import gauge_maps

_Batch = tuple[list[Ore], bool]  # factors of one local type, and whether it has no others


@remembered
def right_factor(operator: Ore) -> Ore | None:
    """A monic proper right factor of least order; None proves that the operator is irreducible."""
    if operator.order < 2:
        return None
    field, polys = operator.field, operator.polys
    if all(p.degree() < 1 for p in polys):
        least = min((f for f, _ in field.factor(field.poly([p[0] for p in polys]))), key=lambda f: f.degree())
        factor = Ore.from_polys(field, [field.poly([c]) for c in least.coeffs()])
        return factor if factor.order < operator.order else None
    for order in range(1, operator.order):
        decided = True
        for factors, complete in _batches(operator, order):
            if factors:
                return min(factors, key=_size)
            decided = decided and complete
        if not decided:
            return _by_eigenring(operator, order)
    return None


def factorization(operator: Ore) -> list[Ore]:
    """Irreducible factors from left to right, whose product is the operator. All but the first are monic."""
    factors = []
    while (factor := right_factor(operator)) is not None:
        factors.append(factor)
        operator = operator // factor
    return [operator, *reversed(factors)]


def right_factors(operator: Ore, order: int) -> list[Ore]:
    """The monic right factors of an order.

    Of an infinite family only some members are given, whose solutions span those of the others.
    """
    if order in (0, operator.order):
        return [operator.monic() if order else Ore.power(operator.field, 0)]
    if not 0 < order < operator.order:
        return []
    batches = list(_batches(operator, order))
    isolated = [factor for factors, complete in batches if complete for factor in factors]
    if all(complete for _, complete in batches):
        return isolated
    members = [factor for factors, complete in batches if not complete for factor in factors]
    for member in list(members):
        members += [g for gauge in gauge_maps(member, operator) if (g := image(member, gauge)).order == order]
    members += _through_others(operator, order)
    settled = set(map(_kind, isolated))
    members = [member for member in members if _kind(member) not in settled]
    if not members and not _has_order_below(operator, order):
        members = [_by_eigenring(operator, order)]
        members += [image(members[0], gauge) for gauge in gauge_maps(members[0], operator)]
    return isolated + _spanning(members)


def may_factor(operator: Ore, is_direct: bool = False) -> bool:
    """False proves that it is irreducible, or else no direct sum, since the parts would lack local types."""
    from solver.solutions.factoring.determinants import local_types

    top, orders = operator.order, sorted(possible_orders(operator))
    parts = [(k, top - k) for k in orders if 2 * k <= top] if is_direct else [(k,) for k in orders]
    with suppress(LimitError), share(1, 4):
        return any(all(local_types(operator, k) for k in part) for part in parts)
    return True


def check_order(operator: Ore) -> None:
    if operator.order > stops.FACTORED_ORDER:
        raise LimitError(f"operators are factored up to order {stops.FACTORED_ORDER}, and this is {operator.order}")


def _batches(operator: Ore, order: int) -> Iterator[_Batch]:
    from solver.solutions.factoring.determinants import local_types
    from solver.solutions.factoring.exterior import ExteriorPower
    from solver.solutions.factoring.quadrics import rational_points

    check_order(operator)
    kinds = local_types(operator, order) if order in possible_orders(operator) else []
    if not kinds:
        return
    if order == 1 and (kinds[-1].degree > stops.GAUGE_DEGREE or operator.order > EXTERIOR_SIZE):  # banded method
        similar: dict[str, list[Ore]] = {}
        for term in hypergeometric_basis(operator):
            if term.field == operator.field:
                factor = Ore.binomial(term.ratio())
                similar.setdefault(_kind(factor), []).append(factor)
        yield from ((factors, len(factors) == 1) for factors in similar.values())
    elif 2 * order > operator.order:
        adjoint = operator.primitive().adjoint()
        for factors, complete in _batches(adjoint, operator.order - order):
            yield [adjoint_cofactor(adjoint, factor) for factor in factors], complete
    else:
        for kind in kinds:
            power = ExteriorPower(operator, order, kind)
            if basis := power.solutions():
                points = rational_points(operator.field, power.relations(basis), len(basis))
                yield [power.factor(basis, point) for point in points.found], points.complete


def adjoint_cofactor(adjoint: Ore, factor: Ore) -> Ore:
    """The right factor of an operator that goes with a right factor of its adjoint."""
    return (adjoint // factor).adjoint().shifted(-adjoint.order).monic()


def _by_eigenring(operator: Ore, order: int) -> Ore:
    """A factor of an order below which there is none, where Plücker's relations did not show one."""
    kernel = Eigenring(operator).some_factor()
    factor = None if kernel is None else right_factor(kernel) or kernel
    if factor is None or factor.order != order:
        raise LimitError(f"factors of order {order} form a family, and no member over the field was found")
    return factor


def _has_order_below(operator: Ore, order: int) -> bool:
    least = right_factor(operator)
    return least is not None and least.order < order


def _through_others(operator: Ore, order: int) -> Iterator[Ore]:
    """Factors that lie above a smaller factor, or below a larger one."""
    if not 1 < order < operator.order - 1:
        return
    for lower in range(1, order):
        for right in right_factors(operator, lower):
            yield from (left * right for left in right_factors(operator // right, order - lower))
    for larger in right_factors(operator, operator.order - 1):
        yield from right_factors(larger, order)


def _kind(factor: Ore) -> str:
    """The local type of the determinant."""
    ratio = factor.determinant()
    classes = shift_classes(factor.field, ratio.factors())
    growths = sorted((key, net) for key, (_, powers) in classes.items() if (net := sum(powers.values())))
    return f"{ratio.leading_coefficient()} {growths}"


def _size(factor: Ore) -> int:
    return sum(max(p.degree(), 0) for p in factor.polys)


def _spanning(members: Iterable[Ore]) -> list[Ore]:
    """The members, from the smallest up, that add a solution to the earlier ones of their type."""
    spans: dict[str, Ore] = {}
    kept = []
    for member in sorted(members, key=_size):
        span = spans.get(kind := _kind(member))
        if span is None or span % member:
            spans[kind] = member if span is None else lclm(span, member)
            kept.append(member)
    return kept
