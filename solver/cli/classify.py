"""``solver classify``."""

from __future__ import annotations

import os
from pathlib import Path

import click

from solver.cli.common import families_option


@click.command("classify")
@click.argument("source", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The file of results.")
@click.option("--jobs", type=click.IntRange(min=1), help="Worker processes.  [default: one for each core]")
@click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    default=10.0,
    show_default=True,
    help="Seconds for each item.",
)
@families_option
def classify_command(source: Path, out: Path, jobs: int | None, timeout: float, families: tuple[str, ...]) -> None:
    """Identify each recurrence in the JSON Lines file SOURCE."""
    from solver.bulk.classify import classify

    counts = classify(source, out, jobs or os.cpu_count() or 1, timeout, families)
    click.echo(", ".join([f"{counts.total()} items", *(f"{count} {status}" for status, count in counts.most_common())]))
