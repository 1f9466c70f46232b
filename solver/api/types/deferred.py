"""The result for a short closed form whose recurrence is costly. That is derived on first use."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

from solver.algebra.work import budget
from solver.api.types.generating import GeneratingFunction
from solver.api.types.result import Result
from solver.budgets import stops
from solver.budgets.definitions import GENERATED_SPAN
from solver.errors import LimitError, UnsolvedError
from solver.recurrences.definition import Definition
from solver.recurrences.equation import Equation

if TYPE_CHECKING:
    from solver.relations.named.recognition import Relative

_LEFT_OUT = "\nrecurrence: left out, as it takes long to derive; --json has it"
# Fields that are computed, and no arguments: so `replace` does not ask for them.
_RECURRENCE: Any = property(lambda self: self._derived and str(self._derived.least))
_EQUATION: Any = property(lambda self: self._derived.least if self._derived else self._stated)
_IS_DERIVED: Any = property(lambda self: self._derived and self._is_accepted)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DeferredResult(Result):
    """The statement and the terms come from the formula alone, whatever else has been asked for."""

    _stated: Equation  # a(n) = the formula
    _seconds: float | None = None  # that deriving may take
    recurrence: str | None = field(init=False, default=_RECURRENCE)
    _equation: Equation | None = field(init=False, default=_EQUATION)
    _is_derived: bool | None = field(init=False, default=_IS_DERIVED)

    @cached_property
    def _derived(self) -> Any:
        from solver.proofs.q_sums import derived_recurrence

        return self._in_time(partial(derived_recurrence, cast(Definition, self._definition), self._given, self._offset))

    @cached_property
    def _is_accepted(self) -> bool:
        from solver.evidence.definitions import of_recurrence

        outcome = self._in_time(partial(of_recurrence, cast(Definition, self._definition), self._derived))
        return bool(outcome and outcome.certificate)

    def _in_time(self, work: Callable[[], Any]) -> Any:
        from solver.workers.deadline import within

        with suppress(UnsolvedError, LimitError, TimeoutError):
            return work() if self._seconds is None else within(self._seconds, work)
        return None

    @cached_property
    def _plain(self) -> Result:
        return replace(Result(**_shared(self)), _equation=self._stated, _known_relative=[None])

    @property
    def _far_singularity(self) -> int | None:
        """The last index whose value the recurrence needs, if that lies far out."""
        last = max(self._derived.least.initial, default=0) if self._derived else 0
        return last if last > (self.valid_from or 0) + GENERATED_SPAN else None

    @cached_property
    def _relative(self) -> Relative | None:
        """A proof would have to compute all the terms up to a far singularity, and no named sequence has one."""
        return super()._relative if self._known_relative or self._far_singularity is None else None

    @property
    def sequences(self) -> Mapping[str, Result]:
        return {self._stated.name: self}

    def format(self, name: str = "text") -> str:
        return self._plain.format(name) + _LEFT_OUT * (name == "text")

    def terms(self, count: int) -> list[Any]:
        return self._plain.terms(count)

    def term(self, k: int) -> Any:
        from solver.api.terms import checked_index

        if checked_index(k) < (self.valid_from or 0):
            return self._plain.term(k)
        return self._direct_terms(cast(Definition, self._definition), [k])[0]

    def generating_function(self, kind: str | None = None) -> GeneratingFunction:
        """Past the budget, it has the differential equation that the recurrence is."""
        if (last := self._far_singularity) is not None:
            raise UnsolvedError(f"its recurrence is singular as far out as n = {last}, so undecided")
        with budget(stops.WORK):
            return super().generating_function(kind)

    def _indices(self, count: int) -> Sequence[int]:
        return self._plain._indices(count)


def _shared(result: Result) -> dict[str, Any]:
    return {f.name: getattr(result, f.name) for f in fields(Result) if DeferredResult.__dataclass_fields__[f.name].init}


def deferred(plain: Result) -> DeferredResult:
    return DeferredResult(**_shared(plain), _stated=cast(Equation, plain._equation))
