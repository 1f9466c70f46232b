"""One item of an input file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Case:
    """The arguments of `identify` for one item, as plain data; or why the item cannot be read."""

    id: str | int  # the item's own, or else its line number or position
    place: str  # for messages: "line 12", or "A000045.seq, line 3" within a folder
    recurrence: str | list[Any] | None = None  # None asks for a guess
    values: list[int | str] | dict[int, int | str] | None = None
    offset: int = 0
    error: str | None = None
    ignored: tuple[str, ...] = field(default=(), compare=False, repr=False)  # the item's keys that are not ours
