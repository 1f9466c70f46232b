"""All solutions of one class: hypergeometric, d'Alembertian or Liouvillian."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.cost import is_nested
from solver.formulas.describe import describe_lack
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import NotExactError
from solver.formulas.term import Term
from solver.formulas.text import text
from solver.operators import Ore
from solver.proofs.induction import has_tower_sum
from solver.proofs.setting import Setting
from solver.recurrences.equation import Equation
from solver.recurrences.recurrence import Recurrence, UnsupportedError, exact_recurrence
from solver.search.engine import Method, Search
from solver.search.goals import AllSolutions
from solver.search.methods import DALEMBERTIAN, LIOUVILLIAN, METHODS
from solver.search.spaces.from_forms import conjugates, from_forms, writer_for
from solver.search.spaces.space import SolutionSpace
from solver.solutions.classical.variation import hypergeometric_part
from solver.table.index import Folders

Work = Callable[[Recurrence], SolutionSpace]


def solved(
    equation: Equation, work: Work, in_tower: Callable[[Equation], SolutionSpace] | None = None
) -> SolutionSpace:
    """Work on a recurrence whose coefficients are rational functions; or else on any other."""
    try:
        return with_constants(lambda scope: work(exact_recurrence(equation, scope)))
    except UnsupportedError as error:
        if in_tower is None:
            raise InputError(f"this solver takes rational functions for coefficients, and {error} is none") from None
    try:
        return in_tower(equation)
    except NotExactError as error:
        raise InputError(f"this solver takes {outside_towers(error)}") from None


def outside_towers(error: NotExactError) -> str:
    return f"rational functions of nested sums and products, and {text(error.expr)[:80]} is none"


def towers() -> Any:
    """The solvers in towers, which most equations never need to import."""
    from solver.search.spaces import in_towers

    return in_towers


def by_methods(methods: Sequence[Method], families: Folders, recurrence: Recurrence) -> SolutionSpace:
    """All the solutions that these methods lead to."""
    search = Search(Setting(writer_for(recurrence), families), methods)
    basis, (particular,), undecided = search.solve(AllSolutions(recurrence.operator, [recurrence.right]))
    found = from_forms(recurrence, basis, particular)
    if undecided is None:
        return found
    reason = undecided.reason if methods is METHODS else describe_lack(undecided.remaining, undecided.ruled_out)
    return replace(found, remaining=undecided.remaining, reason=reason)


def with_towers(work: Work, recurrence: Recurrence) -> SolutionSpace:
    """The work's answer with nested sums closed, and with a particular solution from the right side's tower."""
    found, right = work(recurrence), recurrence.right
    forced = any(right.atoms()) and (found.particular is None or has_tower_sum(found.particular, right))
    if not forced and not any(map(is_nested, [*found.basis, found.particular or ex.ZERO])):
        return found
    refined: SolutionSpace = towers().refined(recurrence.equation, found, forced)
    return refined


def hypergeometric(equation: Equation, algorithm: Callable[[Ore], Sequence[Term]]) -> SolutionSpace:
    def work(recurrence: Recurrence) -> SolutionSpace:
        operator, writer = recurrence.operator, writer_for(recurrence)
        terms = algorithm(operator) if operator.order else []
        part, rest = hypergeometric_part(operator, recurrence.right)
        written = [e for term in terms for e in conjugates(writer, term, recurrence)]
        return from_forms(recurrence, [ClosedForm.of(t.field, [t]) for t in terms], None if rest else part, written)

    return solved(equation, partial(with_towers, work), lambda e: towers().hypergeometric(e))


def dalembertian(equation: Equation) -> SolutionSpace:
    work = partial(with_towers, partial(by_methods, DALEMBERTIAN, None))
    return replace(solved(equation, work, lambda e: towers().dalembertian(e)), decided=False)


def liouvillian(equation: Equation) -> SolutionSpace:
    return replace(solved(equation, partial(by_methods, LIOUVILLIAN, None)), decided=False)
