"""The pipeline from a definition: to its recurrence, and from there to the best formula."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from solver import limits
from solver.algebra import QQ, Rational
from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets.definitions import PROBED_INDEX, QUICK_IRRATIONAL_WORK, QUICK_SEARCH, QUICK_WORK, SHORT_FORMULA
from solver.definitions.derive import Derived
from solver.errors import InputError, LimitError, UnsolvedError
from solver.evidence.definitions import of_recurrence, with_definition
from solver.evidence.statements import sequence_fields
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.forms import has_value, scanned
from solver.formulas.lifting.scope import Scope
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.text import length
from solver.proofs.derivation import Derivation, Origin
from solver.proofs.equality import certified
from solver.proofs.formula import GIVEN, FormulaDerivation
from solver.proofs.q_sums import derived_recurrence
from solver.proofs.sides import Side
from solver.recurrences.definition import Definition, Explicit
from solver.recurrences.equation import Equation
from solver.search.candidates import Proved
from solver.search.pipeline import find_formula
from solver.search.verdicts import Undecided
from solver.table.index import Folders

_ENOUGH = 2**62
_NO_SHORTER = "no shorter formula was found"


class Defined(NamedTuple):
    """``recurrence`` has its values. ``remark`` says why a definition comes back as it was given."""

    verdict: Proved | Undecided
    recurrence: Equation | None = None
    remark: str | None = None
    is_proved: bool = False  # whether the checker accepted the recurrence
    is_deferred: bool = False  # whether the recurrence is left for whoever asks


def find_defined(
    definition: Definition, given: Mapping[int, Expr], offset: int, families: Folders, may_defer: bool = True
) -> Defined:
    formula = definition.formula if isinstance(definition, Explicit) else None
    if formula is not None and any(
        node.head in ("Coefficient", "Integral") or node == ex.INFINITY for node in ex.walk(formula)
    ):
        formula = None
    allowed = _quick_work(formula) if formula is not None and may_defer else None
    try:
        with (deriving := budget(allowed or _ENOUGH)):
            derived = derived_recurrence(definition, given, offset)
        if deriving.is_spent:
            raise LimitError("a step was cut short")
    except (UnsolvedError, LimitError) as error:
        cause = f"no recurrence was derived: {error}"
        unsolved = Defined(Undecided(f"{cause}; undecided"))
        if formula is None or _is_open(formula):
            return unsolved
        if not deriving.is_spent:
            found = _by_itself(definition, formula, given, offset, families)
            return Defined(found, remark=cause) if isinstance(found, Proved) else unsolved
        kept = _deferred(definition, formula, given, offset, families)
        return kept or find_defined(definition, given, offset, families, may_defer=False)
    with (search := budget(allowed * QUICK_SEARCH if allowed else stops.DEFINED_WORK)):
        found = find_formula(derived.plainest, {}, families)
        if isinstance(found, Proved) and derived.plainest.right != ex.ZERO:  # as that of an integral has
            from solver.search.real_classes import in_real_classes

            found = in_real_classes(derived.plainest, found, families)
    if formula is not None and _is_open(formula):  # as it is printed, its limits must not run backwards
        last = derived.valid_from + limits.EXCEPTIONS
        start = next(
            (n + 1 for n in range(last, derived.valid_from - 1, -1) if not has_value(formula, n)), derived.valid_from
        )
        formula, derived = formula if start <= last else None, derived._replace(valid_from=start)
    if formula is None or (isinstance(found, Proved) and _is_better(found, formula, derived.valid_from)):
        return _with_source(Defined(found, derived.least), definition, derived)

    def as_given(scope: Scope) -> Derivation:
        return FormulaDerivation(Origin(derived.least, {}, scope), formula, derived.valid_from, GIVEN)

    remark = found.reason if isinstance(found, Undecided) and not (allowed and search.is_spent) else _NO_SHORTER
    verdict = Proved(with_constants(as_given), derived.valid_from)
    defined = _with_source(Defined(verdict, derived.least, remark), definition, derived)
    is_unproved = allowed and not verdict.derivation.outcome.certificate
    return (_deferred(definition, formula, given, offset, families) if is_unproved else None) or defined


def _deferred(
    definition: Definition, formula: Expr, given: Mapping[int, Expr], offset: int, families: Folders
) -> Defined | None:
    """The formula, proved without its recurrence."""
    with suppress(InputError):  # the recurrence may show that it begins later
        found = _by_itself(definition, formula, given, offset, families)
        if isinstance(found, Proved) and (kept := _no_longer(found, formula)):
            return Defined(kept, remark=_NO_SHORTER if kept.derivation.family == GIVEN else None, is_deferred=True)
    return None


def _quick_work(formula: Expr) -> int | None:
    """What the recurrence of a short closed form may cost before it is deferred. None for any other formula."""
    if _is_open(formula) or length(formula) > SHORT_FORMULA:
        return None
    with suppress(UndefinedError, LimitError):
        if ex.free_names(formula) <= {"n"} and isinstance(Evaluator(64)(formula, {"n": QQ(PROBED_INDEX)}), Rational):
            return QUICK_WORK
        return QUICK_IRRATIONAL_WORK
    return QUICK_WORK


def _by_itself(
    definition: Definition, formula: Expr, given: Mapping[int, Expr], offset: int, families: Folders
) -> Proved | Undecided:
    """The formula as it is, or tidied, as the solution of a(n) = formula."""
    from solver.definitions.reductions.poles import poles

    start = definition.start
    if start is None and not (given or definition.initial):  # it begins past the indices without a value
        gaps = [n for n in range(offset, offset + scanned(formula)) if not has_value(formula, n)]
        start = max([offset - 1, *gaps, *poles(formula, (), offset)]) + 1
    found = find_formula(Equation({0: ex.ONE}, formula, start, definition.initial), given, families)
    if isinstance(found, Proved) and length(found.derivation.formula) >= length(formula):
        found.derivation.family = GIVEN
    return found


def _no_longer(found: Proved, formula: Expr) -> Proved | None:
    """The formula that was given, unless the other is shorter. None unless the checker has seen their range."""
    if not found.derivation.outcome.certificate:
        return None
    if length(found.derivation.formula) < length(formula):
        return found
    own = FormulaDerivation(found.derivation.origin, formula, found.valid_from, GIVEN)
    return None if own.certify(found.valid_from).is_false else Proved(own, found.valid_from)


def _with_source(defined: Defined, definition: Definition, derived: Derived) -> Defined:
    """The certificate of the formula is extended to the definition, and the least recurrence passes the checker too."""
    if not isinstance(defined.verdict, Proved):
        return defined._replace(is_proved=bool(of_recurrence(definition, derived).certificate))
    derivation, valid_from = defined.verdict
    derivation.converges_if = derived.conditions
    derivation.definition, accepted = definition, derivation.outcome.certificate
    if accepted or derivation.family == GIVEN:
        known = accepted["proof"] if accepted else {}
        derivation.outcome = with_definition(derivation.statement(valid_from), known, definition, derived)
    if derivation.outcome.is_false and not definition.symbols:  # SymPy has its own empty sums
        return Defined(Undecided("a formula was found but did not pass its check; undecided"))
    if derivation.outcome.certificate:
        return defined._replace(is_proved=_is_same_sequence(derivation.origin, derived.least))
    has_failed = accepted and not derivation.outcome.is_false  # in the definition's part, which would fail again
    return defined._replace(is_proved=not has_failed and bool(of_recurrence(definition, derived).certificate))


def _is_same_sequence(origin: Origin, least: Equation) -> bool:
    if origin.fields == sequence_fields(least, {}):
        return True
    return bool(certified(Side(origin.equation, {}), Side(least, {}), min(least.initial)).certificate)


def _is_open(formula: Expr) -> bool:
    return any(node.head in ("Sum", "Product") for node in ex.walk(formula))


def _is_better(found: Proved, given: Expr, valid_from: int) -> bool:
    """A closed form beats a sum, and otherwise the shorter formula wins, unless it starts later."""
    formula = found.derivation.formula
    if _is_open(given) and not _is_open(formula):
        return True
    return length(formula) < length(given) and found.valid_from <= valid_from
