"""`slipline record`, and the options of every command that reads a record."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.findings import warning_keys
from .job import command
from .options import AsJson
from .terminal import print_findings, print_json, print_rows

if TYPE_CHECKING:
    from ..seismic.records import Record

RecordFile = Annotated[Path, typer.Argument(metavar="RECORD", help="An acceleration record.", show_default=False)]
Pga = Annotated[float | None, typer.Option("--pga", metavar="G", help="Scale the record to this peak, in g.")]
Scale = Annotated[float | None, typer.Option("--scale", metavar="S", help="Multiply the record by this factor.")]
Dt = Annotated[float | None, typer.Option("--dt", metavar="S", help="The time step of a file that gives none.")]
Units = Annotated[
    str | None, typer.Option("--units", metavar="U", help="The unit of a file that names none: g, m/s2, cm/s2, ...")
]
Channel = Annotated[
    str | None, typer.Option("--channel", metavar="C", help="The channel's position from 1, or its label.")
]
Periods = Annotated[
    list[float] | None, typer.Option("--period", metavar="T", help="A period of the spectrum, in seconds. May repeat.")
]
Damping = Annotated[float, typer.Option("--damping", metavar="D", help="The spectrum's damping, as a fraction.")]

_PERIODS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0)


@dataclass(frozen=True)
class RecordOptions:
    """How a record is read and scaled."""

    pga: Pga = None
    scale: Scale = None
    dt: Dt = None
    units: Units = None
    channel: Channel = None

    def load(self, file: Path) -> "Record":
        """The record as these ask for it. Raises `InputError`."""
        from ..seismic.records import read_record

        motion = read_record(file, channel=self.channel, units=self.units, dt=self.dt)
        return motion if self.pga is None and self.scale is None else motion.scaled(self.scale, pga=self.pga)


@command
def record(
    file: RecordFile, options: RecordOptions, periods: Periods = None, damping: Damping = 0.05, as_json: AsJson = False
) -> None:
    """An earthquake record's intensity and response spectrum."""
    from ..seismic.records.record import drift_warnings

    periods = periods or list(_PERIODS)
    motion = options.load(file)
    spectrum, result = motion.spectrum(periods, damping).tolist(), motion.to_dict()
    warnings = [*motion.warnings, *drift_warnings(motion)]
    if as_json:
        response = {"damping": damping, "periods_s": periods, "sa_g": spectrum}
        print_json({**result, **warning_keys(warnings), "spectrum": response})
    else:
        step = f"at {result['dt_s']:g} s" if result["dt_s"] else "at uneven steps"
        rows = [
            ("Samples", f"{result['samples']:,} {step}, over {result['duration_s']:g} s"),
            ("Peak acceleration", f"{motion.pga_g:.4g} g"),
            ("Peak velocity", f"{motion.pgv_m_s:.3g} m/s"),
            ("Arias intensity", f"{motion.arias_intensity_m_s:.3g} m/s"),
            ("Significant duration", f"{motion.significant_duration_s:.3g} s"),
            ("Mean period", f"{motion.mean_period_s:.3g} s"),
            ("",),
            ("Period", f"Sa, {100 * damping:g}% damped"),
            *((f"{period:g} s", f"{sa:.3g} g") for period, sa in zip(periods, spectrum, strict=True)),
        ]
        print_rows(motion.name, rows)
    print_findings(warnings)
