"""Other candidates than the formula of the methods: the ansatzes guess them, and the cheapest that is proved wins."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, cast

from solver.algebra import QQ
from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets import sums as budgets
from solver.errors import LimitError
from solver.formulas.closed import ClosedForm
from solver.formulas.cost import blemishes, cost, is_elementary, is_nested
from solver.formulas.expr import Expr, heads
from solver.formulas.text import length
from solver.formulas.writer import Writer
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.unrolled import Values
from solver.proofs.check import establish
from solver.proofs.derivation import ClosedDerivation, Derivation, Origin
from solver.proofs.formula import FormulaDerivation
from solver.proofs.induction import may_close
from solver.proofs.setting import Setting
from solver.recurrences.problem import Found, Problem
from solver.recurrences.recurrence import Recurrence
from solver.search.engine import Search
from solver.search.methods import METHODS
from solver.solutions.classical.powers import characteristic
from solver.sums.growth import coefficient_degree

if TYPE_CHECKING:
    from solver.sums.ansatzes import Ansatz
    from solver.sums.sample import Sample
    from solver.sums.spellings import Candidate, Ranking

_UNBOUNDED = 10_000  # stands for the cost of no formula; no guess comes near it


class Proved(NamedTuple):
    derivation: Derivation
    valid_from: int

    @property
    def cost(self) -> int:
        return cost(self.derivation.formula, max(self.valid_from - max(self.derivation.first, 0), 0))


def has_candidates(origin: Origin) -> bool:
    """The ansatzes take the sequences of rationals that have a recurrence of order 2 or more, or a right side."""
    recurrence = origin.exact[1]
    return (
        isinstance(recurrence, Recurrence) and recurrence.field is QQ and recurrence.order + bool(recurrence.right) > 1
    )


def _is_short(proved: Proved) -> bool:
    """Whether no sum is likely to be better. A radical alone is no reason to look for one."""
    formula = proved.derivation.formula
    if proved.derivation.family == "constant":
        return blemishes(formula) <= {"radical", "fraction", "Piecewise"}
    is_plain = blemishes(formula) <= {"radical", "fraction"}
    if (size := length(formula)) > budgets.SHORT:
        return size <= budgets.SHORT_ELEMENTARY and is_elementary(formula)
    return size < budgets.SHORT // 2 or is_plain


def _may_shrink(written: Derivation) -> bool:
    """Whether a tower may yet close its sums. None reads a floor."""
    return may_close(written) and "floor" not in heads(written.formula)


def _size(origin: Origin) -> int:
    """The number of coefficients in an operator that would have to be factored."""
    recurrence = origin.exact[1]
    assert isinstance(recurrence, Recurrence)
    degree = coefficient_degree(recurrence.operator)
    return (recurrence.order + 1) * (degree + 1) if degree and recurrence.order > 2 else 0


def _is_power_sum(origin: Origin) -> bool:
    """Such a sequence needs no factoring, however large its operator."""
    recurrence, terms = cast(Recurrence, origin.exact[1]), origin.terms
    problem = Problem(recurrence.operator, recurrence.right, terms, terms.regular)
    return not problem.right and characteristic(problem.operator, terms, problem.anchor) is not None


def _closed_form(operator: Ore, values: Values, writer: Writer) -> Expr | None:
    setting, problem = Setting(writer), Problem(operator, ClosedForm(QQ), values, 0)
    found = Search(setting, METHODS).sequence(problem)
    return ClosedDerivation(setting, problem, found).formula if isinstance(found, Found) else None


@cache
def _ansatzes() -> tuple[Ansatz, ...]:
    from solver.sums.ansatzes import ansatzes

    return ansatzes(_closed_form)


class Candidates:
    """The ansatzes are asked once a formula is written, unless the operator is slow to factor.

    Each guesses once, and a formula is proved only when it would win.
    """

    def __init__(self, origin: Origin) -> None:
        self._origin = origin
        self._guesses: dict[Ansatz, Ranking | None] = {}
        self._verdicts: dict[Candidate, Proved | None] = {}
        self._winner: tuple[Expr, int] | None = None  # the formula and the start that no guess has beaten

    @cached_property
    def _sample(self) -> Sample:
        from solver.sums.sample import Sample

        recurrence, terms = cast(Recurrence, self._origin.exact[1]), self._origin.terms
        return Sample(recurrence.operator, terms, terms.first, None if recurrence.right else terms.regular)

    def before_search(self) -> Proved | None:
        """A sum that makes the pipeline needless. The larger the operator, the less is expected of that."""
        size = _size(self._origin)
        if size < budgets.LARGE_OPERATOR or _is_power_sum(self._origin):
            return None
        return self._best(None, budgets.GOOD * size // budgets.LARGE_OPERATOR + 1)

    def before_spelling(self, written: Derivation) -> Proved | None:
        """A sum that costs far less than a long formula, and starts as early as any must."""
        price = cost(written.formula)
        candidate = self._best(None, price // 2) if price > budgets.UNWIELDY and not _may_shrink(written) else None
        return candidate if candidate is not None and _beats(candidate, price // 2, 0) else None

    def before_proof(self, claimed: Proved) -> Proved | None:
        """A sum that would win even if the checker accepted this claim."""
        if _may_shrink(claimed.derivation):
            return None
        best = self.after(claimed) or claimed
        self._winner = best.derivation.formula, best.valid_from
        return None if best is claimed else best

    def after(self, known: Proved | None) -> Proved | None:
        """The known formula, or a cheaper one."""
        if known is not None and (known.derivation.formula, known.valid_from) == self._winner:
            return known
        return known if known is not None and not self._guesses and _is_short(known) else self._best(known)

    def every(self) -> Iterator[Proved]:
        """The best formula of each ansatz."""
        return filter(None, (self._proved(ansatz, budgets.FULL_EFFORT, None, _UNBOUNDED) for ansatz in _ansatzes()))

    def _best(self, known: Proved | None, ceiling: int = _UNBOUNDED) -> Proved | None:
        bound = _UNBOUNDED if known is None else known.cost
        is_hard = known is None or self._sample.operator.order > 2
        is_plain = bound <= budgets.LONG or (known is not None and is_elementary(known.derivation.formula))
        effort = 1 if is_plain else budgets.FULL_EFFORT if is_hard else budgets.FULL_EFFORT // 2
        barring = bound  # the cost that the thresholds meet; a guess with a late start does not lower it
        for ansatz in _ansatzes():
            is_tried = barring > ansatz.threshold or ansatz in self._guesses
            if is_tried and (found := self._proved(ansatz, effort, known, min(bound, ceiling))) is not None:
                is_late = found.valid_from >= max(self._sample.first, 0) + budgets.MISSED_TERMS
                known, bound, barring = found, found.cost, barring if is_late else found.cost
                if bound <= budgets.GOOD:
                    break
        return known

    def _proved(self, ansatz: Ansatz, effort: int, known: Proved | None, bound: int) -> Proved | None:
        """The cheapest guess below the bound that is proved, if it starts about as early as the known formula."""
        if not (self._sample.degree or ansatz.takes_constants):
            return None
        try:
            if ansatz not in self._guesses:
                self._guesses[ansatz] = self._guessed(ansatz, effort)
            ranking = self._guesses[ansatz]
            for guess in islice(ranking.below(bound), budgets.PROOFS) if ranking else ():
                if guess not in self._verdicts:
                    with budget(stops.WORK if known is None else stops.ANSATZ_WORK):
                        self._verdicts[guess] = self._established(guess, ansatz.family)
                proved = self._verdicts[guess]
                if proved and proved.cost < bound and (known is None or _beats(proved, bound, known.valid_from)):
                    return proved
        except LimitError:
            self._guesses[ansatz] = None
        return None

    @cached_property
    def _begins(self) -> int:
        first = max(self._sample.first, 0)
        return self._sample.nonzero_from(first) or first

    def _guessed(self, ansatz: Ansatz, effort: int) -> Ranking | None:
        from solver.sums.spellings import Ranking

        with budget(stops.ANSATZ_WORK):
            guesses = list(ansatz.find(self._sample, effort))
        return Ranking(guesses, max(self._sample.first, 0), self._begins) if guesses else None

    def _established(self, guess: Candidate, family: str) -> Proved | None:
        (formula, start, portable), first = guess, self._sample.first
        derivation = FormulaDerivation(self._origin, formula, max(start, self._begins) + budgets.MISSED_TERMS, family)
        derivation.first = portable if 0 < portable - max(first, 0) <= budgets.MISSED_TERMS else first
        if is_nested(formula):
            derivation.test_work = stops.NESTED_TEST_WORK
        valid_from, derivation.first = establish(derivation), first
        if valid_from is None:
            return None
        derivation.start = valid_from
        return Proved(derivation, valid_from)


def _beats(candidate: Proved, price: int, valid_from: int) -> bool:
    """Whether it is cheaper, and starts about as early."""
    return candidate.cost < price and candidate.valid_from <= max(
        valid_from, max(candidate.derivation.first, 0) + budgets.MISSED_TERMS
    )
