"""What a search and a proof need beside the equation: how formulas are written, and the table."""

from __future__ import annotations

from solver.formulas.writer import Writer
from solver.lazy import cached_property
from solver.table.index import FamilyTable, Folders, open_table


class Setting:
    def __init__(self, writer: Writer, folders: Folders = None) -> None:
        self.writer, self.folders = writer, folders
        self.first = max(writer.first, 0)

    @cached_property
    def table(self) -> FamilyTable:
        return open_table(self.folders)

    def section(self, period: int, residue: int) -> Setting:
        """The setting of the terms at period x + residue."""
        return Setting(self.writer.section(period, residue), self.folders)
