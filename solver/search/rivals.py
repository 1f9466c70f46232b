"""The rivals of the main road's formula: the finders guess them, and the cheapest that is proved wins."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple, cast

from solver import limits
from solver.algebra import QQ
from solver.algebra.work import budget
from solver.errors import LimitError
from solver.formulas.expr import heads
from solver.formulas.text import length
from solver.proofs.check import establish
from solver.proofs.derivation import Derivation, Origin
from solver.proofs.formula import FormulaDerivation
from solver.proofs.induction import may_close
from solver.recurrences.problem import Problem
from solver.recurrences.recurrence import Recurrence
from solver.search.cost import cost, detours, is_elementary
from solver.solutions.classical.powers import characteristic
from solver.solutions.sums.sample import Sample

if TYPE_CHECKING:
    from solver.search.finders import Finder

_SHORT, _SHORT_ELEMENTARY = 50, 130  # lengths up to which a formula needs no rival
_LONG = 120  # the cost from which the finders make a greater effort
_GOOD = 120  # the cost up to which a sum needs no rival
_UNWIELDY = 300  # the cost from which a formula waits for its rivals before it is proved
_FULL_EFFORT = 4
_LARGE = 28  # the number of coefficients in an operator that is slow to factor
_PROOFS = 3  # that are tried for each finder
_UNBOUNDED = 10_000
_UNPORTABLE = 5  # a text that SymPy cannot evaluate costs as if it missed so many terms
_SLACK = 2  # first terms that any formula may miss


class Proved(NamedTuple):
    derivation: Derivation
    valid_from: int

    @property
    def cost(self) -> int:
        return cost(self.derivation.formula, max(self.valid_from - max(self.derivation.first, 0), 0))


def has_rivals(origin: Origin) -> bool:
    """The finders take the sequences of rationals that have a recurrence of order 2 or more, or a right side."""
    recurrence = origin.exact[1]
    return (
        isinstance(recurrence, Recurrence) and recurrence.field is QQ and recurrence.order + bool(recurrence.right) > 1
    )


def _is_short(proved: Proved) -> bool:
    formula = proved.derivation.formula
    if proved.derivation.family == "constant":
        return not detours(formula)
    if (size := length(formula)) > _SHORT:
        return size <= _SHORT_ELEMENTARY and is_elementary(formula)
    return size < _SHORT // 2 or not detours(formula)


def _may_shrink(written: Derivation) -> bool:
    """Whether a tower may yet close its sums. None reads a floor."""
    return may_close(written) and "floor" not in heads(written.formula)


def _size(origin: Origin) -> int:
    """The number of coefficients in an operator that would have to be factored."""
    recurrence = origin.exact[1]
    assert isinstance(recurrence, Recurrence)
    degree = int(max(p.degree() for p in recurrence.operator.polys))
    return (recurrence.order + 1) * (degree + 1) if degree and recurrence.order > 2 else 0


def _is_power_sum(origin: Origin) -> bool:
    """Such a sequence needs no factoring, however large its operator."""
    recurrence, terms = cast(Recurrence, origin.exact[1]), origin.terms
    problem = Problem(recurrence.operator, recurrence.right, terms, terms.regular)
    return not problem.right and characteristic(problem.operator, terms, problem.anchor) is not None


class Rivals:
    """The finders are asked once: last, unless the operator is slow to factor or its formula is slow to prove."""

    def __init__(self, origin: Origin) -> None:
        self._origin, self._are_asked = origin, False
        self._early: Proved | None = None

    def _ask(self) -> Proved | None:
        if not self._are_asked:
            self._are_asked, self._early = True, _best(self._origin, None)
        return self._early

    def before_search(self) -> Proved | None:
        """A sum that makes the main road needless. The larger the operator, the less is expected of that."""
        size = _size(self._origin)
        rival = self._ask() if size >= _LARGE and not _is_power_sum(self._origin) else None
        return rival if rival is not None and rival.cost <= _GOOD * size // _LARGE else None

    def before_proof(self, written: Derivation) -> Proved | None:
        """A sum that costs far less than a long formula, and starts as early as any must."""
        price = cost(written.formula)
        rival = self._ask() if price > _UNWIELDY and not _may_shrink(written) else None
        return rival if rival is not None and _beats(rival, price // 2, 0) else None

    def after(self, known: Proved | None) -> Proved | None:
        """The known formula, or a cheaper one."""
        if known is None:
            return self._ask()
        if not self._are_asked:
            return known if _is_short(known) else _best(self._origin, known)
        return self._early if self._early is not None and _beats(self._early, known.cost, known.valid_from) else known


def _beats(rival: Proved, price: int, valid_from: int) -> bool:
    """Whether it is cheaper, and starts about as early."""
    return rival.cost < price and rival.valid_from <= max(valid_from, max(rival.derivation.first, 0) + _SLACK)


def _best(origin: Origin, known: Proved | None) -> Proved | None:
    from solver.search.finders import FINDERS

    sample, bound = _sample(origin), _UNBOUNDED if known is None else known.cost
    effort = 1 if bound <= _LONG else _FULL_EFFORT if known is None or sample.operator.order > 2 else _FULL_EFFORT // 2
    for finder in FINDERS:
        if bound > finder.threshold and (found := _proved(origin, sample, finder, effort, known)) is not None:
            known, bound = found, found.cost
            if bound <= _GOOD:
                break
    return known


def every(origin: Origin) -> Iterator[Proved]:
    """The best formula of each finder."""
    from solver.search.finders import FINDERS

    sample = _sample(origin)
    return filter(None, (_proved(origin, sample, finder, _FULL_EFFORT, None) for finder in FINDERS))


def _sample(origin: Origin) -> Sample:
    recurrence, terms = origin.exact[1], origin.terms
    assert isinstance(recurrence, Recurrence)
    return Sample(recurrence.operator, terms, terms.first, None if recurrence.right else terms.regular)


def _proved(origin: Origin, sample: Sample, finder: Finder, effort: int, known: Proved | None) -> Proved | None:
    """The cheapest guess that is proved, if it beats the known formula and starts about as early."""
    bound, first = _UNBOUNDED if known is None else known.cost, max(sample.first, 0)
    with suppress(LimitError):
        begins = sample.nonzero_from(first) or first
        with budget(limits.FINDER_WORK):
            costs = {
                c: cost(c.formula, max(c.start - begins, min(c.portable - first, _UNPORTABLE), 0))
                for c in finder.find(sample, effort)
            }
        for formula, start, portable in sorted((c for c in costs if costs[c] < bound), key=costs.__getitem__)[:_PROOFS]:
            derivation = FormulaDerivation(origin, formula, max(start, begins) + _SLACK, finder.family)
            derivation.first = portable if 0 < portable - first <= _SLACK else sample.first
            with budget(limits.WORK if known is None else limits.FINDER_WORK):
                valid_from, derivation.first = establish(derivation), sample.first
            if valid_from is not None:
                derivation.start, proved = valid_from, Proved(derivation, valid_from)
                if proved.cost < bound if known is None else _beats(proved, known.cost, known.valid_from):
                    return proved
    return None
