"""``solver classify``."""

from __future__ import annotations

from typing import Any

import click

from solver.cli.common import families_option
from solver.reading.files import FORMATS

INTERRUPTED = 130
_RESUME = "The results so far are kept; the same command{} resumes."


@click.command("classify")
@click.argument("source", type=click.Path(exists=True, allow_dash=True))
@click.option("--out", required=True, type=click.Path(dir_okay=False), help="A .jsonl, .csv or .sqlite file.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Items at a time.  [default: one for each core]")
@click.option("--timeout", default=10.0, metavar="SECONDS", help="Time for each item.  [default: 10]")
@click.option("--memory", default=2048, metavar="MB", show_default=True, help="Memory for each item.")
@click.option("--format", type=click.Choice(list(FORMATS)), help="The format of SOURCE.  [default: detected]")
@click.option("--retry", is_flag=True, help="Take up the unsolved, timed-out and failed items again.")
@click.option("--overwrite", is_flag=True, help="Discard what the file of results holds.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
@families_option
def classify_command(source: str, out: str, **options: Any) -> None:
    """Identify each sequence in SOURCE: a file, a folder, or - for standard input.

    If the run is cut short, the same command resumes it.
    """
    from solver.bulk.classify import classify

    advice = _RESUME.format(" without --overwrite" * options["overwrite"])
    try:
        results = classify(source, out, **options)
    except KeyboardInterrupt:
        click.echo(f"Interrupted. {advice}", err=True)
        raise SystemExit(INTERRUPTED) from None
    except (FileNotFoundError, PermissionError):
        raise
    except OSError as error:
        raise OSError(f"{error}\n{advice}") from None
    if results.kept:
        click.echo(f"Resumed {click.format_filename(out)}: kept {results.kept} earlier results.", err=True)
    click.echo(results)
