"""What the commands share: options, exit codes and the reporting of errors."""

from __future__ import annotations

from typing import Any

import click

from solver.errors import InputError, LimitError

NO_ANSWER, BAD_INPUT = 1, 2

# A recurrence may begin with a minus sign, which must not be taken for an option.
TAKES_FORMULA = {"ignore_unknown_options": True}

families_option = click.option(
    "--families",
    multiple=True,
    metavar="FOLDER",
    type=click.Path(exists=True, file_okay=False),
    help="A folder of your own family files. May be repeated.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
format_option = click.option(
    "--format",
    "notation",
    type=click.Choice(["text", "latex", "mathematica", "maple", "oeis"]),
    default="text",
    show_default=True,
    help='The notation of the answer. With --json, it is that of a further field "formatted".',
)


class Commands(click.Group):
    """Reports bad input as a message, not a traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except (InputError, LimitError, OSError) as error:
            click.echo(f"Error: {error}", err=True)
            raise SystemExit(NO_ANSWER if isinstance(error, LimitError) else BAD_INPUT) from None
