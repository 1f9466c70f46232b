"""The work on one item, and the record of what came of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from solver.bulk.pool import Outcome
from solver.bulk.record import Item, Record, failure, record_of
from solver.bulk.worker import Limits
from solver.errors import InputError, LimitError
from solver.identification import identify
from solver.table.index import open_table


@dataclass(frozen=True)
class Identify:
    """The task of a worker process."""

    families: tuple[str, ...] = ()

    def prepare(self) -> None:
        """Open the table and load what is imported on first use, so that no item pays for it."""
        open_table(self.families or None).families()
        identify("a(n+2) = a(n+1) + (n+1)*a(n)", [1, 1], families=self.families or None)

    def __call__(self, item: Item) -> dict[str, Any]:
        case = item[1]
        if case.error is not None:
            return failure(case, "invalid", case.error)
        try:
            return identify(case.recurrence, case.values, case.offset, families=self.families or None).to_dict()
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
