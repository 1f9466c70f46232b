"""``solver solve``."""

from __future__ import annotations

import json

import click

from solver.cli.common import NO_ANSWER, TAKES_FORMULA, families_option, json_option
from solver.solving import solve


@click.command("solve", context_settings=TAKES_FORMULA)
@click.argument("recurrence")
@json_option
@families_option
def solve_command(recurrence: str, as_json: bool, families: tuple[str, ...]) -> None:
    """Find the general solution of RECURRENCE.

    The exit status is 0 if it is complete, 1 if it is not, and 2 for bad input.
    """
    solutions = solve(recurrence, families=families or None)
    record = solutions.to_dict()
    if as_json:
        click.echo(json.dumps(record))
    else:
        if record["basis"] or record["particular"] or solutions.complete:
            click.echo(f"a(n) = {solutions}  for n >= {solutions.valid_from}")
        if record["conditions"]:
            click.echo(f"assuming {', '.join(record['conditions'])}")
        click.echo("complete" if solutions.complete else f"not complete: {solutions.reason}")
    if not solutions.complete:
        raise SystemExit(NO_ANSWER)
