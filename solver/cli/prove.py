"""``solver prove``."""

from __future__ import annotations

import json

import click

from solver.api.proving import prove
from solver.cli.common import NO_ANSWER, FormulaCommand, json_option


@click.command("prove", cls=FormulaCommand)
@click.argument("first")
@click.argument("second")
@click.option(
    "--offset", type=int, default=0, show_default=True, help="The first index, where a side does not state it."
)
@json_option
@click.option("--certificate", type=click.Path(dir_okay=False), help="Save the proof here, for `solver verify`.")
def prove_command(first: str, second: str, offset: int, as_json: bool, certificate: str | None) -> None:
    """Prove that two sequences are equal, or that one satisfies a recurrence.

    Each side is a formula, a sum, a generating function, or a recurrence with its values. If SECOND is a recurrence
    without values, it is a claim about FIRST. The exit status is 0 only if equality is proved.
    """
    answer = prove(first, second, offset)
    click.echo(json.dumps(answer.to_dict()) if as_json else str(answer))
    if answer.certificate is None:
        raise SystemExit(NO_ANSWER)
    if certificate is not None:
        answer.certificate.save(certificate)
