"""One item of an input file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from solver.records import record

if TYPE_CHECKING:
    from solver.recurrences.claims import Entry


class Located(str):
    """Text that knows the ``number`` of the line on which it starts."""

    number: int

    def __new__(cls, text: str, number: int = 0) -> Self:
        located = super().__new__(cls, text)
        located.number = number
        return located

    @classmethod
    def joined(cls, lines: Sequence[Located]) -> Self | None:
        return cls(" ".join(lines), lines[0].number) if lines else None


class EntryFormula(NamedTuple):
    """The name or a formula line of an OEIS entry, which `read_source` reads. It may not give the entry's terms."""

    text: str
    kind: str  # "definition", "foreign", "recurrence" or "relations"
    conjecture: bool  # whether the entry marks it as a conjecture, or as empirical


@record(frozen=True)
class Case:
    """The arguments of `identify` for one item, as plain data; or why the item cannot be read."""

    id: str | int  # the item's own, or else its line number or position
    place: str  # for messages: "line 12", or "A000045.seq, line 3" within a folder
    recurrence: str | list[Any] | None = None  # None asks for a guess
    values: list[int | str] | dict[Any, Any] | None = None  # by index; for relations also by name or term, as text
    offset: int = 0
    error: str | None = None
    ignored: tuple[str, ...] = field(default=(), compare=False, repr=False)  # the item's keys that are not ours
    definition: str | None = None
    candidates: tuple[EntryFormula, ...] = ()  # of an OEIS entry
    skipped: tuple[tuple[str, str], ...] = field(default=(), compare=False, repr=False)  # its other lines, and why
    draft: Entry | None = field(default=None, compare=False, repr=False)  # all its lines, to warn of false ones
    # Where entries are read whole, to be checked:
    entry: Entry | None = field(default=None, repr=False)
    cited: tuple[Entry, ...] = field(default=(), repr=False)
    file: str | None = field(default=None, repr=False)
    b_file: str | None = field(default=None, repr=False)
