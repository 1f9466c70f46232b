"""The work on one item, and the record of what came of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from solver.api.cases import identify_case
from solver.api.identification import prepare
from solver.bulk.record import Item, Record, failure, record_of
from solver.errors import InputError, LimitError
from solver.workers.worker import Limits, Outcome


@dataclass(frozen=True)
class Identify:
    """The task of a worker process."""

    families: tuple[str, ...] = ()

    def prepare(self) -> None:
        prepare(self.families or None)

    def __call__(self, item: Item) -> dict[str, Any]:
        case = item[1]
        if case.error is not None:
            return failure(case, "invalid", case.error)
        try:
            return identify_case(case, self.families or None).to_dict()
        except InputError as error:
            return failure(case, "invalid", str(error))
        except LimitError as error:
            return failure(case, "unsolved", f"stopped at a limit, so undecided: {error}")
        except MemoryError:
            raise
        except Exception as error:  # noqa: BLE001 - a fault of ours must cost this item alone
            return failure(case, "error", f"{type(error).__name__}: {error}")


def conclude(item: Item, outcome: Outcome, limits: Limits) -> Record:
    """The record of an item, whether or not its worker lived to answer."""
    case, answer = item[1], outcome.answer
    if outcome.end == "timeout":
        answer = failure(case, "timeout", f"stopped after {limits.seconds:g} seconds")
    elif outcome.end == "memory":
        answer = failure(case, "unsolved", f"stopped at the limit of {limits.megabytes} MB of memory, so undecided")
    elif outcome.end == "died":
        answer = failure(case, "error", f"the worker died: {answer}")
    return record_of(item, answer, outcome.seconds)
