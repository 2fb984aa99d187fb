"""The list of commands. Each imports its solver only when it runs, so that `--help` starts at once."""

import sys
from typing import Annotated

import typer

from ..model.version import __version__
from .back_analysis import back_analyse
from .bounds import bounds
from .check import check
from .compare import compare
from .deform import deform
from .drawdown import drawdown
from .estimate import estimate
from .hand import app as hand
from .import_ import import_
from .job import WRONG_INPUT, fail
from .lem import lem
from .new import new
from .newmark import newmark
from .plot import plot, view
from .record import record
from .reliability import reliability
from .run import run
from .schema import schema
from .seep import seep
from .srf import srf
from .supports import supports
from .sweep import sweep
from .terminal import tolerate_any_encoding
from .yield_commands import pseudostatic, yield_

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    epilog="Exit status: 0 done, 2 the input is wrong, 3 the analysis found no answer.",
)
for command in (
    run, check, srf, bounds, deform, seep, lem, drawdown, yield_, pseudostatic, newmark, record, estimate, compare,
    supports, sweep, back_analyse, reliability, plot, view, new, import_, schema,
):  # fmt: skip
    app.command(command.__name__.rstrip("_").replace("_", "-"))(command)
app.add_typer(hand, name="hand")


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"slipline {__version__}")
        raise typer.Exit


@app.callback()
def _slipline(
    _version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Soil slope stability from one model file."""


def start() -> None:
    """Run the command that the process was given."""
    tolerate_any_encoding()
    arguments = sys.argv[1:] or ["--help"]
    try:
        status = app(arguments, prog_name="slipline", standalone_mode=False)
    except typer.TyperException as error:
        fail([f"{error.format_message()} (see --help)"], WRONG_INPUT, "--json" in arguments)
    raise SystemExit(status)
