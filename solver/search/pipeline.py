"""The pipeline, from an equation and its values to a proved formula."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from solver.algebra import QQ
from solver.algebra.work import budget
from solver.budgets import stops
from solver.errors import LimitError
from solver.formulas.expr import ZERO, Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.writer import Style
from solver.formulas.writing.portable import in_binomials
from solver.formulas.writing.real_forms import has_conjugates
from solver.proofs.check import claims_for, first_accepted
from solver.proofs.derivation import Derivation, Origin
from solver.proofs.formula import FormulaDerivation
from solver.proofs.induction import ProductDerivation, has_two_terms, is_first_order, may_close
from solver.proofs.problems import Problems
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Periodic, Unsupported
from solver.recurrences.recurrence import Recurrence
from solver.search.candidates import Candidates, has_candidates
from solver.search.candidates import Proved as Proved
from solver.search.engine import Search
from solver.search.methods import METHODS
from solver.search.verdicts import RuledOut, Settled, Undecided
from solver.table.index import Folders
from solver.workers.collector import rare_collections


def find_formula(equation: Equation, given: Mapping[int, Expr], families: Folders) -> Proved | Undecided:
    """The work starts over the rationals, and again over a larger field whenever it meets a new constant."""
    if equation.right == ZERO:
        return _found(equation, given, families)
    from solver.search.forced import by_right_side

    return by_right_side(equation, given, families, partial(_found, families=families))


def _found(equation: Equation, given: Mapping[int, Expr], families: Folders) -> Proved | Undecided:
    try:
        with rare_collections():
            return with_constants(lambda scope: _best_proved(Origin(equation, given, scope), families))
    except LimitError as error:
        return Undecided.of(error)


def find_formulas(equation: Equation, given: Mapping[int, Expr], families: Folders) -> list[Proved]:
    """The formula of the pipeline and that of each ansatz, with their other spellings; the cheapest first."""

    def found(origin: Origin) -> list[Proved]:
        listed = list(Candidates(origin).every()) if has_candidates(origin) else []
        with suppress(LimitError):
            listed += [verdict] if isinstance(verdict := _first_proved(origin, families), Proved) else []
        for derivation, first in [*listed]:
            if (total := in_binomials(derivation.formula, first)) is not None:
                with suppress(LimitError):
                    again = _proved(FormulaDerivation(origin, total, first, derivation.family), origin)
                    listed += [again] if isinstance(again, Proved) else []
        if any(has_conjugates(proved.derivation.formula) for proved in listed):
            listed += filter(None, (find_spelling(equation, given, families, style) for style in ("real", "powers")))
        return sorted(listed, key=lambda proved: proved.cost)

    return with_constants(lambda scope: found(Origin(equation, given, scope)))


def find_spelling(equation: Equation, given: Mapping[int, Expr], families: Folders, style: Style) -> Proved | None:
    """The formula of the methods with its conjugate powers in another style, if the checker accepts that."""
    with suppress(LimitError):
        found = with_constants(lambda scope: _first_proved(Origin(equation, given, scope, style=style), families))
        return found if isinstance(found, Proved) and found.derivation.outcome.certificate else None
    return None


def _best_proved(origin: Origin, families: Folders) -> Proved | Undecided:
    if not has_candidates(origin):
        return _by_ladders(origin, families) or _first_proved(origin, families)
    candidates = Candidates(origin)
    try:
        verdict = candidates.before_search() or _first_proved(origin, families, candidates)
    except LimitError as error:
        verdict = Undecided.of(error)
    return candidates.after(verdict if isinstance(verdict, Proved) else None) or verdict


def _by_ladders(origin: Origin, families: Folders) -> Proved | None:
    """Initial values that hold special functions may name the solution."""
    if origin.scope.field is QQ:
        return None
    from solver.search.ladders import on_ladders

    for derivation in on_ladders(origin, families, partial(find_formula, families=families)):
        with suppress(LimitError):
            if isinstance(verdict := _proved(derivation, origin), Proved):
                return verdict
    return None


def _by_methods(origin: Origin, families: Folders, rivals: Candidates | None) -> Proved | RuledOut | Undecided:
    """The branch of every equation whose coefficients are rational functions, perhaps with a period."""
    _, recurrence = origin.exact  # read
    if isinstance(recurrence, Unsupported):
        return RuledOut()
    posed = Problems(origin, families)  # reduce to recurrences without a period
    found = []
    for setting, problem in posed.problems:
        answer = Search(setting, METHODS).sequence(problem)  # solve, and fit to the values
        if isinstance(answer, Undecided):
            return answer
        found.append(answer)
    derivation = posed.written(found)  # write
    return (rivals and rivals.before_spelling(derivation)) or _proved(derivation, origin, rivals)  # prove


def _by_q_shift(origin: Origin, families: Folders) -> Proved | RuledOut | Undecided:
    """The branch of equations whose coefficients are rational functions of q^n."""
    if not isinstance(origin.exact[1], Unsupported):
        return RuledOut()
    from solver.search.q_sequences import q_derived

    found = q_derived(origin.equation, origin.given, families)
    if not isinstance(found, Derivation):
        return found or RuledOut()
    verdict = _proved(found, origin)
    is_kept = isinstance(verdict, Proved) and (found.order > 1 or found.evidence == "proved")  # else induction proves
    return verdict if is_kept else RuledOut()


def _without_roots(origin: Origin, families: Folders) -> Proved | RuledOut | Undecided:
    """The branch of equations with square roots that a term transformation removes, as orthonormal forms have."""
    if not isinstance(origin.exact[1], Unsupported):
        return RuledOut()
    from solver.search.orthonormal import orthonormal_forms

    verdicts = (_proved(found, origin) for found in orthonormal_forms(origin, partial(find_formula, families=families)))
    return next((verdict for verdict in verdicts if isinstance(verdict, Proved)), RuledOut())


def _by_induction(origin: Origin, families: Folders) -> Proved | RuledOut | Undecided:
    """The branch of order 1, whatever the coefficients."""
    return (
        _proved(ProductDerivation(origin.equation, origin.given), origin)
        if is_first_order(origin.equation)
        else RuledOut()
    )


def _through_tower(origin: Origin, families: Folders) -> Proved | RuledOut | Undecided:
    """The branch of equations with sums and products in them."""
    _, recurrence = origin.exact
    if isinstance(recurrence, Periodic) or (isinstance(recurrence, Recurrence) and not any(recurrence.right.atoms())):
        return RuledOut()
    from solver.search.tower_sequences import derived, derived_or_none

    if isinstance(recurrence, Unsupported):
        found = derived(origin.equation, origin.given, recurrence.part)
    else:
        found = derived_or_none(origin.equation, origin.given) or Undecided()
    return found if isinstance(found, Undecided) else _proved(found, origin)


def _by_classes(origin: Origin, families: Folders) -> Proved | RuledOut | Undecided:
    """The branch of two terms that lie further apart: an induction in each residue class."""
    if is_first_order(origin.equation) or not has_two_terms(origin.equation):
        return RuledOut()
    return _proved(ProductDerivation(origin.equation, origin.given), origin)


def _first_proved(origin: Origin, families: Folders, rivals: Candidates | None = None) -> Proved | Undecided:
    doubts, limit = [], None
    by_methods = partial(_by_methods, rivals=rivals)
    for branch in (by_methods, _by_q_shift, _without_roots, _by_induction, _through_tower, _by_classes):
        try:
            verdict = RuledOut() if limit and branch is not _by_classes else branch(origin, families)
        except LimitError as error:
            limit, verdict = error, RuledOut()
        if isinstance(verdict, Proved):
            if verdict.derivation.method != "formula" and may_close(verdict.derivation):
                from solver.search.tower_sequences import improved

                with budget(stops.ANSATZ_WORK):
                    verdict = Proved(*improved(origin.equation, origin.given, *verdict))
            verdict.derivation.origin = origin
            return verdict
        if isinstance(verdict, Settled):
            return verdict
        doubts += [verdict] if isinstance(verdict, Undecided) else []
    if limit is not None:
        raise limit
    return doubts[0]


def _proved(derivation: Derivation, origin: Origin, rivals: Candidates | None = None) -> Proved | Undecided:
    derivation.origin = origin
    if (far := origin.equation.far_index(origin.given)) is not None:
        from solver.formulas.writing.long_numbers import with_short_numbers

        derivation.formula = with_short_numbers(derivation.formula, far)
    with budget(stops.PROOF_WORK):
        claims = claims_for(derivation)
    if rivals and claims and (better := rivals.before_proof(Proved(derivation, claims[0][1]))):
        return better
    with budget(stops.PROOF_WORK):
        valid_from = first_accepted(derivation, claims)
    if valid_from is None:
        return Undecided("a formula was found but did not pass its check; undecided")
    return Proved(derivation, valid_from)
