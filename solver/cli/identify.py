"""``solver identify``."""

from __future__ import annotations

import json

import click

from solver.cli.common import NO_ANSWER, TAKES_FORMULA, families_option, format_option, json_option
from solver.identification import identify
from solver.reading.values import split_terms


@click.command("identify", context_settings=TAKES_FORMULA)
@click.argument("recurrence", required=False)
@click.option("--terms", metavar="LIST", help="The first terms, separated by commas.")
@click.option("--offset", type=int, default=0, show_default=True, help="The index of the first term.")
@format_option
@json_option
@click.option("--explain", is_flag=True, help="Show the invariants, the match and the transformation.")
@click.option("--certificate", type=click.Path(dir_okay=False), help="Save the proof here, for `solver verify`.")
@click.option("--timeout", type=float, metavar="SECONDS", help="A hard limit of time.")
@families_option
def identify_command(
    recurrence: str | None,
    terms: str | None,
    offset: int,
    notation: str,
    as_json: bool,
    explain: bool,
    certificate: str | None,
    timeout: float | None,
    families: tuple[str, ...],
) -> None:
    """Find a proved closed form of the sequence that RECURRENCE and its first terms define.

    Without RECURRENCE, one is guessed from the terms, and the result is a conjecture.
    The exit status is 0 if there is a formula, 1 if there is none, and 2 for bad input.
    """
    result = identify(
        recurrence, None if terms is None else split_terms(terms), offset, families=families or None, timeout=timeout
    )
    explanation = str(result.certificate) if explain and result.certificate else None
    if as_json:
        formatted = {} if notation == "text" else {"formatted": result.format(notation)}
        click.echo(json.dumps(result.to_dict() | formatted | ({"explanation": explanation} if explain else {})))
    else:
        click.echo(result.format(notation))
        if explanation:
            click.echo(f"\nfamily: {result.family}\n{explanation}")
    if result.certificate is None:
        raise SystemExit(NO_ANSWER)
    if certificate is not None:
        result.certificate.save(certificate)
