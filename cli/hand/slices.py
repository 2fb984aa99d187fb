"""`slipline hand slices`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .command import hand_check

_METHODS = "ordinary, bishop, janbu, janbu-corrected or force-equilibrium."


@hand_check()
def slices(
    table: Annotated[Path, Argument(metavar="TABLE", help="A CSV file or spreadsheet with a row for each slice.")],
    method: Annotated[str, Option(metavar="M", help=_METHODS)] = "bishop",
    side_force_angle: Annotated[float | None, Option(help="For force-equilibrium, in degrees.")] = None,
) -> None:
    """A table of slices, with every column and each iteration."""
