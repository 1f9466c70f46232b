"""The ``solver`` command."""

from __future__ import annotations

import click

from solver.cli.classify import classify_command
from solver.cli.common import Commands
from solver.cli.identify import identify_command
from solver.cli.report import report_command
from solver.cli.solve import solve_command
from solver.cli.table import table_commands


@click.group(cls=Commands, commands=[identify_command, solve_command, classify_command, report_command, table_commands])
@click.version_option(package_name="solver")
def main() -> None:
    """Proved closed forms for linear recurrences."""
