"""Nested sums of hypergeometric terms over a tower, by reduction of order.

If h solves the right factor σ - r, then (σ - r) y = z has the solution y = h Σ z/σh. Each sum is closed if it can be.
Coefficients are formulas from a(n) up, and neither the first nor the last is zero.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from solver.algebra import Element, Field
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.independence import assuming
from solver.formulas.lifting.scope import Scope
from solver.formulas.text import text
from solver.formulas.writer import INDEX
from solver.records import record
from solver.towers.elements.tower import TowerOperator
from solver.towers.embedding import folded, moved
from solver.towers.interlacing import Sections, TowerSolutions, sections
from solver.towers.lifting import Lifter, in_tower
from solver.towers.spaces import (
    coefficient_rows,
    hypergeometric,
    hypergeometric_ratios,
    rational_particular,
    with_ratio,
)
from solver.towers.sums import indefinite, simplified
from solver.towers.writing import write

_SHOWN = 200  # characters of an equation in a reason


@record(frozen=True)
class _Chain:
    """L = rest (σ - r_k)...(σ - r_1). ``links`` solve these factors, and a head solves L less so many of them."""

    links: Sequence[Expr]
    heads: Sequence[tuple[int, Expr]]
    rest: Sequence[Expr]
    doubt: str | None


def _chain(lifter: Lifter, operator: TowerOperator, forced: bool) -> _Chain:
    tower, links, heads = lifter.tower, list[Element](), list[tuple[int, Expr]]()
    while (found := hypergeometric_ratios(lifter, operator))[0]:
        ratios = found[0]
        heads += [(len(links), with_ratio(lifter, ratio)) for ratio in ratios]
        if not forced and len(ratios) == len(operator) - 1:
            operator = operator[-1:]
            break
        while ratios:
            first, *others = ratios
            operator = tower.quotient(operator, first)
            links.append(first)
            ratios = [r * tower.shift(r - first) / (r - first) for r in others]
    rest = [write(lifter.embedding, a) for a in operator]
    return _Chain([with_ratio(lifter, ratio) for ratio in links], heads, rest, found[1] if len(rest) > 1 else None)


def dalembertian(scope: Scope, coefficients: Sequence[Expr], right: Expr) -> TowerSolutions:
    """The nested sums of hypergeometric terms that solve the equation."""
    particular = None if right == ex.ZERO else rational_particular(scope, coefficients, right)
    found = _reduced(scope, coefficients, right if particular is None else ex.ZERO)
    return replace(found, particular=particular or found.particular)


def _reduced(scope: Scope, coefficients: Sequence[Expr], right: Expr) -> TowerSolutions:
    def work(lifter: Lifter) -> _Chain | Sections:
        rows = coefficient_rows(lifter, coefficients)
        return sections(lifter, rows) if len(rows) > 1 else _chain(lifter, rows[0], right != ex.ZERO)

    chain = in_tower(scope, work)
    if isinstance(chain, Sections):
        return _by_periodic_factor(scope, coefficients, right) or chain.solved(scope, coefficients, right, dalembertian)
    image = rational_particular(scope, chain.rest, right) if right != ex.ZERO and chain.links else None
    return TowerSolutions(
        [_raised(scope, h, chain.links[:count]) for count, h in chain.heads],
        image and _raised(scope, image, chain.links),
        chain.rest if len(chain.rest) > 1 else (),
        chain.doubt,
    )


def _raised(scope: Scope, z: Expr, links: Sequence[Expr]) -> Expr:
    """A y that the factors with these solutions take to z."""
    for h in links[::-1]:
        z = simplified(scope, ex.mul(h, indefinite(scope, ex.div(z, moved(h, 1)))))
    return z


def _by_periodic_factor(scope: Scope, coefficients: Sequence[Expr], right: Expr) -> TowerSolutions | None:
    """A solution that vanishes on no residue class gives a factor of the equation itself, and so shorter formulas."""
    for known in [None] if len(coefficients) == 2 else hypergeometric(scope, coefficients, ex.ZERO).basis:
        if (divided := in_tower(scope, partial(_divided, coefficients, known))) is not None:
            h, left = simplified(scope, divided[0]), dalembertian(scope, divided[1], right)
            basis = [h, *(_raised(scope, z, [h]) for z in left.basis)]
            return replace(left, basis=basis, particular=left.particular and _raised(scope, left.particular, [h]))
    return None


def _divided(coefficients: Sequence[Expr], h: Expr | None, lifter: Lifter) -> tuple[Expr, list[Expr]] | None:
    """A solution as a Product, and the factor to the left of its own. Order 1 needs no solution h to be given."""
    columns = [lifter.parts(c) for c in coefficients]
    above, below = ([-c for c in columns[0]], columns[1]) if h is None else (lifter.parts(moved(h, 1)), lifter.parts(h))
    if not all(above):
        return None
    ratios = [a / b for a, b in zip(above, below, strict=True)]
    for ratio in ratios:
        lifter.zeros.nonzero(ratio)
    body, left = lifter.write(ratios), [columns[-1]]
    first = max(lifter.zeros.earliest(body), lifter.zeros.earliest(ex.power(body, -1)))
    for i in range(len(columns) - 2, 0, -1):
        shifted = [lifter.tower.shift(ratios[j % lifter.period], j // lifter.period) for j in range(i, i + len(ratios))]
        left.insert(0, [a + q * r for a, q, r in zip(columns[i], left[0], shifted, strict=True)])
    return folded("Product", body, first, ex.add(INDEX, ex.MINUS_ONE)), [lifter.write(parts) for parts in left]


def why_not_all(found: TowerSolutions, field: Field) -> str | None:
    if found.doubt is not None:
        return f"{found.doubt}; undecided"
    if not found.remaining:
        return None
    shifts = (ex.call("a", ex.add(ex.symbol("n"), ex.number(i))) for i in range(len(found.remaining)))
    shown = text(ex.add(*[ex.mul(c, y) for c, y in zip(found.remaining, shifts, strict=True)][::-1]))
    factor = f"the factor {shown} = 0" if len(shown) < _SHOWN else f"a factor of order {len(found.remaining) - 1}"
    clause = assuming(field, ex.call("Tuple", *found.remaining))
    return (
        f"{factor} has no hypergeometric solution over the tower of its coefficients{clause}; other kinds are undecided"
    )
