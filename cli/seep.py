"""`slipline seep`."""

import math
from typing import Annotated

import typer

from ..model.errors import InputError
from .job import Job, command
from .options import Size


@command
def seep(
    job: Job,
    size: Size = None,
    probe: Annotated[
        list[str] | None, typer.Option(metavar="X,Y", help="Give the water's state at a point. May repeat.")
    ] = None,
    across: Annotated[
        list[str] | None,
        typer.Option(metavar="X,Y,X,Y", help="Give the flow across a line, from its left to its right. May repeat."),
    ] = None,
    uplift: Annotated[
        list[str] | None, typer.Option(metavar="X,Y,X,Y", help="Give the water's force on a line. May repeat.")
    ] = None,
    exit_length: Annotated[
        float | None, typer.Option(metavar="L", help="The length over which exit gradients are averaged.")
    ] = None,
) -> None:
    """Steady seepage: discharge, pore pressures, uplift and heave."""
    from ..analyses.stability import seepage
    from ..fem.seepage.queries import query_seepage

    points = tuple(_point(text) for text in probe or ())
    cuts = [_line(text, "--across") for text in across or ()]
    bases = [_line(text, "--uplift") for text in uplift or ()]
    result = seepage(job.model, size=size, progress=job.progress)
    job.show(query_seepage(result, points, cuts, bases, exit_length))


def _line(text: str, flag: str) -> tuple[tuple[float, float], ...]:
    try:
        numbers = [float(part.strip("[]() ")) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) < 4 or len(numbers) % 2 or not all(map(math.isfinite, numbers)):
        raise InputError(f"{flag} {text}: expected two or more points X,Y,X,Y, such as 0,-10,0,0")
    return tuple(zip(numbers[::2], numbers[1::2], strict=True))


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.strip("[]() ").split(","))
    except ValueError:
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise InputError(f"--probe {text}: expected X,Y, such as 12.5,3")
    return x, y
