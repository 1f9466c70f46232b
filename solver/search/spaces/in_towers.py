"""Solution spaces of equations with sums and products in them: found in a tower, proved, and checked with mpmath."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.algebra import Field
from solver.api.types.solutions import Solutions
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import has_opaque_constants, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.independence import assuming
from solver.formulas.lifting.forms import SCANNED, value_at
from solver.formulas.lifting.scope import NewConstantError, NotExactError, Scope
from solver.formulas.numeric.evaluator import independent
from solver.formulas.text import text
from solver.proofs.induction import is_nested
from solver.proofs.tower import TowerEquation, assumed, fit
from solver.recurrences.equation import Equation
from solver.search.spaces.answers import satisfied, unit_free, values_of
from solver.towers import spaces
from solver.towers.constants import or_none, with_roots
from solver.towers.dalembertian import dalembertian as nested_sums
from solver.towers.interlacing import TowerSolutions
from solver.towers.lifting import Lifter, in_tower
from solver.towers.sums import open_sums, simplified

_SHOWN = 200  # characters of an equation in a reason


def _answer(read: TowerEquation, basis: Sequence[Expr], particular: Expr | None) -> Solutions:
    equation, formulas = read.equation, [read.presented(unit_free(e)) for e in basis]
    particular = particular and read.presented(particular)
    found = [
        *(read.solved_by(e, False) for e in formulas),
        *([] if particular is None else [read.solved_by(particular)]),
    ]
    regions = [region for region in found if region is not None]
    if len(regions) < len(found):
        raise UnsolvedError("a solution was found but did not pass its exact check; undecided")
    first = max(read.start or 0, 0)
    start = max([read.right_start, *(region.start for region in regions)])
    if not satisfied(equation, formulas, particular, start + 1 - read.lowest):
        raise UnsolvedError("a solution was found but did not pass its numerical check; undecided")
    if has_opaque_constants(read.field) and len(independent(values_of(formulas, start, read.order))) < len(formulas):
        raise UnsolvedError("a relation among the constants makes the solutions dependent; undecided")
    while start > first and satisfied(equation, formulas, particular, start - 1 - read.lowest):
        if any(value_at(read.scope, c, start - 1) for c in read.dropped):  # before, the order is higher
            break
        start -= 1
    return Solutions(
        complete=len(formulas) == read.order and (particular is not None or read.right == ex.ZERO),
        valid_from=start,
        _basis=formulas,
        _particular=particular,
        _conditions=assumed(regions, [*formulas, particular or ex.ZERO], start, start),
        _symbols=equation.symbols,
        _forced=read.right != ex.ZERO,
        _assuming=assuming(read.field),
    )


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


def hypergeometric(equation: Equation) -> Solutions:
    """This and the next functions raise NotExactError if the equation lies in no tower."""

    def work(scope: Scope) -> Solutions:
        read = TowerEquation.read(equation, scope)
        found = spaces.hypergeometric(scope, read.coefficients, read.right)
        if found.doubt is not None:
            raise LimitError(found.doubt)
        return _answer(read, found.basis, found.particular)

    return with_roots(work)


def dalembertian(equation: Equation) -> Solutions:
    def work(scope: Scope) -> Solutions:
        read = TowerEquation.read(equation, scope)
        found = nested_sums(scope, read.coefficients, read.right)
        complete = not found.remaining and (found.particular is not None or read.right == ex.ZERO)
        answer = _answer(read, found.basis, found.particular)
        start = _settled(read, answer) if complete and not answer.complete else answer.valid_from
        return replace(answer, complete=complete, valid_from=start, reason=why_not_all(found, read.field))

    return with_roots(work)


def _settled(read: TowerEquation, answer: Solutions) -> int:
    """The index from which fewer solutions than the order are all, because the others have ended."""
    first, order = read.right_start, read.order
    start, particular = max(first, answer.valid_from), answer._particular or ex.ZERO
    units = ({first + i: ex.number(int(i == j)) for i in range(order)} for j in range(order + 1))
    alone = replace(read, equation=replace(read.equation, initial={}))
    sequences = list(map(alone.terms, units))
    for n in range(start, start + SCANNED + read.transient()):
        windows = ([terms(n + i) for i in range(order)] for terms in sequences)
        if all(fit(read.scope, answer._basis, particular, values, n) is not None for values in windows):
            return n
    raise UnsolvedError("the solutions that were found do not give every sequence; undecided")


def rational(equation: Equation, names: Sequence[Expr] = ()) -> Solutions:
    """The solutions in the equation's own tower. The names are multipliers in the right side."""

    def work(scope: Scope) -> Solutions:
        read = TowerEquation.read(equation, scope)
        rows = spaces.rational_space(scope, read.coefficients, _right_sides(read, names))
        basis = [y for y, weights in rows if not any(weights)][::-1]
        if not any(weights[0] for _, weights in rows) or read.right == ex.ZERO:
            return _answer(read, basis, None)
        unknowns = [ex.ONE, *names]
        chosen = [(y, c, unknowns[next(i for i, w in enumerate(c) if w)]) for y, c in rows if any(c)]
        values = {
            name: plain_constant(scope.field, sum(c[i] * scope.constant(free) for _, c, free in chosen))
            for i, name in enumerate(names, 1)
        }
        fixed = replace(equation, right=ex.substitute(equation.right, values))
        read = replace(read, equation=fixed, right=ex.substitute(read.right, values))
        return replace(_answer(read, basis, ex.add(*(ex.mul(free, y) for y, _, free in chosen))), _multipliers=values)

    return with_roots(work)


def _right_sides(read: TowerEquation, names: Sequence[Expr]) -> list[Expr]:
    """f0 and each f_i of a right side f0 + Σ λ_i f_i."""
    if not names:
        return [read.right]

    def differs(lifter: Lifter) -> bool:
        return any(lifter.parts(ex.sub(read.right, ex.add(constant, *map(ex.mul, names, parts)))))

    try:
        constant, *others = (
            ex.substitute(read.right, {name: ex.number(int(name == one)) for name in names}) for one in (None, *names)
        )
        parts = [ex.sub(f, constant) for f in others]
        if not in_tower(read.scope, differs):
            return [constant, *parts]
    except NewConstantError:
        raise
    except (InputError, NotExactError):
        pass
    raise InputError("the right side must be linear in the multipliers")


def refined(equation: Equation, known: Solutions, forced: bool) -> Solutions:
    """An ordinary recurrence's solutions with nested sums closed; if ``forced``, with a particular one in a tower."""

    def closed(scope: Scope, e: Expr) -> Expr:
        better = or_none(lambda: simplified(scope, e)) if is_nested(e) else None
        return better if better is not None and open_sums(better) < open_sums(e) else e

    def work(scope: Scope) -> Solutions:
        basis, particular = [closed(scope, e) for e in known._basis], known._particular
        read = TowerEquation.read(equation, scope)
        if forced and (particular is None or open_sums(particular)):
            other = spaces.rational_particular(scope, read.coefficients, read.right)
            if other is not None and (particular is None or open_sums(other) <= open_sums(particular)):
                particular = other
        particular = particular and closed(scope, particular)
        new = [e for e in basis if e not in known._basis]
        if not new and particular == known._particular:
            return known
        checked = _answer(read, new, None if particular == known._particular else particular)
        if checked.valid_from > known.valid_from and known._particular is not None:
            return known
        complete = len(basis) == read.order and (particular is not None or read.right == ex.ZERO)
        return replace(
            known,
            complete=complete,
            valid_from=max(known.valid_from, checked.valid_from),
            _basis=[checked._basis[new.index(e)] if e in new else e for e in basis],
            _particular=checked._particular or particular,
            _conditions=list(dict.fromkeys([*known._conditions, *checked._conditions])),
        )

    return or_none(lambda: with_roots(work)) or known
