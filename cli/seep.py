"""`slipline seep`."""

import math
from typing import Annotated

import typer

from ..model.errors import InputError
from ..report.rows.seepage import seep_rows
from .job import job_on
from .options import AsJson, ModelFile, Overrides, Size
from .output import Figures, Out, Output
from .terminal import progress_display


def seep(
    file: ModelFile,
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
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Steady seepage: discharge, pore pressures, uplift and heave."""
    from ..analyses.stability import seepage

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        points = [_point(text) for text in probe or ()]
        cuts = [_line(text, "--across") for text in across or ()]
        bases = [_line(text, "--uplift") for text in uplift or ()]
        with progress_display() as progress:
            result = seepage(job.model, size=size, progress=progress)
        probes, exits = [result.probe(x, y) for x, y in points], result.exit_gradients(length=exit_length)
        flows = [(line, result.flow_across(line)) for line in cuts]
        forces = [(line, result.uplift(line)) for line in bases]
        asked = {
            "exit_gradients": [place.to_dict() for place in exits],
            "probes": [at.to_dict() for at in probes],
            "across": [{"along": line, "flow": flow} for line, flow in flows],
            "uplift": [{"along": line, **force.to_dict()} for line, force in forces],
        }
        values = {**result.to_dict(), **asked}
        job.show(values, list(seep_rows(values, job.model)), result)


def _line(text: str, flag: str) -> list[list[float]]:
    try:
        numbers = [float(part.strip("[]() ")) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) < 4 or len(numbers) % 2 or not all(map(math.isfinite, numbers)):
        raise InputError(f"{flag} {text}: expected two or more points X,Y,X,Y, such as 0,-10,0,0")
    return [numbers[i : i + 2] for i in range(0, len(numbers), 2)]


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.strip("[]() ").split(","))
    except ValueError:
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise InputError(f"--probe {text}: expected X,Y, such as 12.5,3")
    return x, y
