"""``solver verify``."""

from __future__ import annotations

import click

from solver.api.verification import verify
from solver.cli.common import NO_ANSWER, families_option
from solver.errors import CertificateError
from solver.formulas.text import text


@click.command("verify")
@click.argument("file", type=click.Path(dir_okay=False))
@families_option
def verify_command(file: str, families: tuple[str, ...]) -> None:
    """Prove the certificate in FILE again, without searching, and print what it proves.

    The exit status is 0 if the proof holds, 1 if it fails, and 2 if FILE cannot be read as a certificate.
    """
    try:
        result = verify(file, families=families or None)
    except CertificateError as error:
        click.echo(f"The certificate fails: {error}", err=True)
        raise SystemExit(NO_ANSWER) from None
    given = [f"a({k}) = {text(value)}" for k, value in sorted(result._given.items())]
    lines = [
        f"verified: the sequence with {', '.join([str(result.recurrence), *given])} has",
        *result.format().split("\n"),
    ]
    click.echo("\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines))
