"""`slipline estimate`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import InputError
from .job import command
from .output import Output
from .record import RecordOptions
from .terminal import print_rows

Source = Annotated[Path | None, typer.Argument(metavar="[RECORD]", help="A record to take the measures from.")]
Ky = Annotated[float, typer.Option(metavar="K", help="The yield coefficient.")]
Pgv = Annotated[float | None, typer.Option(metavar="V", help="Peak ground velocity in m/s.")]
Arias = Annotated[float | None, typer.Option(metavar="I", help="Arias intensity in m/s.")]
Magnitude = Annotated[float | None, typer.Option(metavar="M", help="Moment magnitude.")]
Period = Annotated[float | None, typer.Option(metavar="TS", help="The sliding mass's period in seconds; 0 if rigid.")]
Sa13 = Annotated[float | None, typer.Option(metavar="G", help="Spectral acceleration at 1.3 times the period, in g.")]
Sa15 = Annotated[float | None, typer.Option(metavar="G", help="Spectral acceleration at 1.5 times the period, in g.")]
Kmax = Annotated[float | None, typer.Option(metavar="G", help="The peak of the mass's mean acceleration, in g.")]
Pulse = Annotated[bool, typer.Option("--pulse", help="The motion is a near-fault pulse.")]


@dataclass(frozen=True)
class _Measures:
    pgv: Pgv = None
    arias: Arias = None
    magnitude: Magnitude = None
    period: Period = None
    sa13: Sa13 = None
    sa15: Sa15 = None
    kmax: Kmax = None
    pulse: Pulse = False


@command
def estimate(ky: Ky, measures: _Measures, options: RecordOptions, output: Output, file: Source = None) -> None:
    """Earthquake displacement by published empirical models.

    Without a record, --pga is the peak ground acceleration itself.
    """
    from ..report.kinds.estimate import measures_text
    from ..seismic.estimates import estimate_displacement

    idle = [f"--{name}" for name, value in vars(options).items() if value is not None and name != "pga"]
    if file is None and idle:
        raise InputError(f"{', '.join(idle)}: this applies to a record, and none was given")
    record, pga = (options.load(file), None) if file else (None, options.pga)
    result = estimate_displacement(ky, record=record, pga=pga, **vars(measures))
    output.show(result, measures_text(result))
    if result.omitted and not output.as_json:
        print_rows("\nLeft out", list(result.omitted.items()))
