"""The ``solver`` command."""

from __future__ import annotations

import gc
from importlib import import_module

import click

from solver.cli.common import Commands

_NAMES = ("identify", "solve", "prove", "verify", "classify", "report", "table")


class _LazyCommands(Commands):
    """Each command has a module of its name, which is imported when the command is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_NAMES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _NAMES:
            return None
        gc.disable()  # imports make many objects and no garbage
        try:
            return getattr(import_module(f"solver.cli.{cmd_name}"), f"{cmd_name}_command")
        finally:
            gc.enable()


@click.group(cls=_LazyCommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="solver")
def main() -> None:
    """Proved closed forms for linear recurrences."""
