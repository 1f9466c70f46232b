"""Solution spaces of equations with sums and products in them: found in a tower, proved, and checked numerically."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.budgets.terms import SCANNED
from solver.errors import LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import plain_constant
from solver.formulas.cost import is_nested
from solver.formulas.expr import Expr
from solver.formulas.lifting.forms import value_at
from solver.formulas.lifting.roots import or_none, with_roots
from solver.formulas.lifting.scope import Scope
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.proofs.tower import TowerEquation, assumed, fit
from solver.recurrences.equation import Equation
from solver.recurrences.multipliers import parametrized, right_sides
from solver.search.spaces.space import SolutionSpace, checked, unit_free
from solver.towers import spaces
from solver.towers.dalembertian import dalembertian as nested_sums
from solver.towers.dalembertian import why_not_all
from solver.towers.lifting import in_tower
from solver.towers.sums import open_sums, simplified


def _answer(read: TowerEquation, basis: Sequence[Expr], particular: Expr | None) -> SolutionSpace:
    formulas = [read.presented(unit_free(e)) for e in basis]
    particular = particular and read.presented(particular)
    found = [
        *(read.solved_by(read_printed(text(e)), False) for e in formulas),
        *([] if particular is None else [read.solved_by(read_printed(text(particular)))]),
    ]
    regions = [region for region in found if region is not None]
    if len(regions) < len(found):
        raise UnsolvedError("a solution was found but did not pass its exact check; undecided")

    def may_lower(n: int) -> bool:  # before a dropped coefficient ends, the order is higher
        return n > max(read.start or 0, 0) and not any(value_at(read.scope, c, n - 1) for c in read.dropped)

    start = max([read.right_start, *(region.start for region in regions)])
    space = checked(read, formulas, particular, read.right != ex.ZERO, start, may_lower)
    start = space.valid_from
    return replace(space, conditions=assumed(regions, [*formulas, particular or ex.ZERO], start, start))


def hypergeometric(equation: Equation) -> SolutionSpace:
    """This and the next functions raise NotExactError if the equation lies in no tower."""

    def work(scope: Scope) -> SolutionSpace:
        read = TowerEquation.read(equation, scope)
        found = spaces.hypergeometric(scope, read.coefficients, read.right)
        if found.doubt is not None:
            raise LimitError(found.doubt)
        return _answer(read, found.basis, found.particular)

    return with_roots(work)


def dalembertian(equation: Equation) -> SolutionSpace:
    def work(scope: Scope) -> SolutionSpace:
        read = TowerEquation.read(equation, scope)
        found = nested_sums(scope, read.coefficients, read.right)
        complete = not found.remaining and (found.particular is not None or read.right == ex.ZERO)
        answer = _answer(read, found.basis, found.particular)
        start = _settled(read, answer) if complete and not answer.complete else answer.valid_from
        return replace(answer, complete=complete, valid_from=start, reason=why_not_all(found, read.field))

    return with_roots(work)


def _settled(read: TowerEquation, answer: SolutionSpace) -> int:
    """The index from which fewer solutions than the order are all, because the others have ended."""
    first, order = read.right_start, read.order
    start, particular = max(first, answer.valid_from), answer.particular or ex.ZERO
    units = ({first + i: ex.number(int(i == j)) for i in range(order)} for j in range(order + 1))
    alone = replace(read, equation=replace(read.equation, initial={}))
    sequences = list(map(alone.terms, units))
    for n in range(start, start + SCANNED + read.transient()):
        windows = ([terms(n + i) for i in range(order)] for terms in sequences)
        if all(fit(read.scope, answer.basis, particular, values, n) is not None for values in windows):
            return n
    raise UnsolvedError("the solutions that were found do not give every sequence; undecided")


def rational(equation: Equation, names: Sequence[Expr] = ()) -> SolutionSpace:
    """The solutions in the equation's own tower. The names are multipliers in the right side."""

    def work(scope: Scope) -> SolutionSpace:
        read = TowerEquation.read(equation, scope)
        rights = right_sides(read.right, names, lambda e: not in_tower(scope, lambda lifter: any(lifter.parts(e))))
        lambdas = [ex.ONE, *names]
        rows = spaces.rational_space(scope, read.coefficients, rights)
        found = parametrized(rows, list(map(scope.constant, lambdas)))
        if not found.particular or read.right == ex.ZERO:
            return _answer(read, found.basis[::-1], None)
        values = {name: plain_constant(scope.field, c) for name, c in zip(names, found.values[1:], strict=True)}
        fixed = replace(equation, right=ex.substitute(equation.right, values))
        read = replace(read, equation=fixed, right=ex.substitute(read.right, values))
        particular = ex.add(*(ex.mul(lambdas[i], y) for y, i in found.particular))
        return replace(_answer(read, found.basis[::-1], particular), multipliers=values)

    return with_roots(work)


def refined(equation: Equation, known: SolutionSpace, forced: bool) -> SolutionSpace:
    """An ordinary recurrence's solutions with nested sums closed; if ``forced``, with a particular one in a tower."""

    def closed(scope: Scope, e: Expr) -> Expr:
        better = or_none(lambda: simplified(scope, e)) if is_nested(e) else None
        return better if better is not None and open_sums(better) < open_sums(e) else e

    def work(scope: Scope) -> SolutionSpace:
        basis, particular = [closed(scope, e) for e in known.basis], known.particular
        read = TowerEquation.read(equation, scope)
        if forced and (particular is None or open_sums(particular)):
            other = spaces.rational_particular(scope, read.coefficients, read.right)
            if other is not None and (particular is None or open_sums(other) <= open_sums(particular)):
                particular = other
        particular = particular and closed(scope, particular)
        new = [e for e in basis if e not in known.basis]
        if not new and particular == known.particular:
            return known
        better = _answer(read, new, None if particular == known.particular else particular)
        if better.valid_from > known.valid_from and known.particular is not None:
            return known
        complete = len(basis) == read.order and (particular is not None or read.right == ex.ZERO)
        return replace(
            known,
            complete=complete,
            valid_from=max(known.valid_from, better.valid_from),
            basis=[better.basis[new.index(e)] if e in new else e for e in basis],
            particular=better.particular or particular,
            conditions=list(dict.fromkeys([*known.conditions, *better.conditions])),
        )

    return or_none(lambda: with_roots(work)) or known
