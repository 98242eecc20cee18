"""The command line: parse, call, print."""

import io
import sys
from typing import Annotated

import typer

import rcref
from rcref.cli import auditing, certifying, checking, solving, starting
from rcref.cli.common import guarded

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"rcref {rcref.__version__}")
        raise typer.Exit


@app.callback()
def _rcref(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """A reference implementation of reinforced-concrete section analysis.

    Exit status: 0 all well; 1 a check failed or a query has no solution; 2 bad input; 3 rcref
    could not reach an answer.
    """


for _command in (
    solving.solve,
    checking.check,
    auditing.audit,
    auditing.verify,
    certifying.certify,
    certifying.vectors,
    starting.init,
    starting.schema,
):
    # What follows the adapter's name is the adapter's own.
    app.command(context_settings={"allow_interspersed_args": _command is not certifying.certify})(
        guarded(_command)
    )


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="rcref")
