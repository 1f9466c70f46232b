"""The ``solver`` command."""

from __future__ import annotations

import atexit
import gc
import sys
from importlib import import_module

import click

from solver.cli.common import Commands
from solver.workers.collector import YOUNG

_NAMES: tuple[str, ...] = (
    "identify",
    "solve",
    "limit",
    "prove",
    "relate",
    "verify",
    "check",
    "classify",
    "atlas",
    "report",
    "table",
)
_NAMES += ("serve",)


class _LazyCommands(Commands):
    """Each command has a module of its name, which is imported when the command is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_NAMES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _NAMES:
            return None
        if (name := f"solver.cli.{cmd_name}") not in sys.modules:
            gc.disable()  # imports make many objects and no garbage, so the collector need never walk them
            try:
                import_module(name)
                gc.freeze()
                gc.set_threshold(YOUNG)
                atexit.register(gc.freeze)  # nor need it walk anything as the process ends
            finally:
                gc.enable()
        command: click.Command = getattr(sys.modules[name], f"{cmd_name}_command")
        return command


@click.group(cls=_LazyCommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="solver")
def main() -> None:
    """Proved closed forms for recurrences, sums and constants."""
