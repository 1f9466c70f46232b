"""A budget that is counted in work, not seconds, so that answers do not depend on the machine.

The costly steps estimate their work from sizes before they start. A unit is about a microsecond.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from solver.errors import LimitError

_LEFT: ContextVar[list[int] | None] = ContextVar("work", default=None)


@contextmanager
def budget(units: int) -> Iterator[None]:
    """Inside another budget, the work counts for both."""
    outer = _LEFT.get()
    left = [granted := units if outer is None else min(units, outer[0])]
    token = _LEFT.set(left)
    try:
        yield
    finally:
        _LEFT.reset(token)
        if outer is not None:
            outer[0] -= granted - left[0]


def spend(units: int) -> None:
    if (left := _LEFT.get()) is not None:
        left[0] -= units
        if left[0] < 0:
            raise LimitError("a step used up its budget of work")
