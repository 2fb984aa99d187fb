"""Earthquakes from a model alone: the yield coefficient, the factor against kh, and the sliding of each record."""

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..analyses.stability import require_model, seepage, site_with
from ..model.errors import InputError, NoAnswerError
from ..model.model import Model
from ..model.result import Result, recorded
from ..model.site.site import require_stability_data
from ..model.site.water import WaterField
from ..model.types import Progress, silent

if TYPE_CHECKING:
    from ..model.types import SearchShape
    from .blocks import NewmarkResult
    from .pseudostatic import PseudostaticCurve
    from .records import Record
    from .yield_coefficient import YieldResult

USUAL_KH = (0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3)


@dataclass(frozen=True, eq=False)
class RecordSliding:
    """A rigid block under one of the model's records, scaled as asked: as it stands, and turned over."""

    file: str
    record: "Record"
    normal: "NewmarkResult"
    inverse: "NewmarkResult"

    @property
    def displacement_m(self) -> float:
        """The greater of the two."""
        return max(self.normal.displacement_m, self.inverse.displacement_m)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values, without the time histories."""
        return {
            "file": self.file,
            "pga_g": self.record.pga_g,
            "displacement_m": self.displacement_m,
            "normal_displacement_m": self.normal.displacement_m,
            "inverse_displacement_m": self.inverse.displacement_m,
            "record": self.record.to_dict(),
        }


@dataclass(frozen=True, eq=False)
class SeismicResult(Result):
    """The `yields` of each analysis that gave one, least first, and the sliding of `records` at the least."""

    yields: tuple["YieldResult", ...]
    records: tuple[RecordSliding, ...]
    warnings: tuple[str, ...] = ()

    @property
    def yield_coefficient(self) -> float:
        """The least of `yields`, which the verdict and the displacements use."""
        return self.yields[0].yield_coefficient

    @property
    def source(self) -> str:
        """The analysis that gave it, in words."""
        return self.yields[0].source

    @property
    def pga_g(self) -> float | None:
        """The model's `pga`, or else the greatest peak of its records."""
        return self.yields[0].pga_g

    @property
    def verdict(self) -> str | None:
        """As for a `YieldResult`."""
        return self.yields[0].verdict

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        return {
            **{name: getattr(self, name) for name in ("yield_coefficient", "source", "pga_g", "verdict")},
            "yields": [each.to_dict() for each in self.yields],
            "records": [each.to_dict() for each in self.records],
            "warnings": list(self.warnings),
        }


@recorded
def yield_coefficient(
    model: Model,
    *,
    method: str = "spencer",
    slices: int | None = None,
    search: SearchShape | None = None,
    progress: Progress = silent,
) -> "YieldResult":
    """The least kh at which the factor of safety is 1, by a method of slices or "fem". The model's own kh is unused.

    Slices take the model's surfaces, unless it has none or `search` is given. A slope that fails statically raises
    `NoAnswerError`.
    """
    from .yield_coefficient import check_options, find_yield_coefficient

    check_options(method, slices, search)
    records = read_records(require_model(model))
    water, warnings = _water(model, progress)
    result = find_yield_coefficient(model, water, method, slices=slices, search=search, progress=progress)
    pga, notes = _peak(model, records)
    return dataclasses.replace(result, pga_g=pga, warnings=_once([*warnings, *result.warnings, *notes]))


@recorded
def pseudostatic_curve(
    model: Model,
    *,
    kh: Iterable[float] = USUAL_KH,
    method: str = "spencer",
    slices: int | None = None,
    search: SearchShape | None = None,
    progress: Progress = silent,
) -> "PseudostaticCurve":
    """The least factor of safety at each `kh`, by a method of slices or "fem"."""
    from .pseudostatic import factor_curve
    from .yield_coefficient import check_options

    check_options(method, slices, search)
    coefficients = [float(each) for each in kh]
    if not coefficients or not all(0 <= each <= 3 for each in coefficients):
        raise InputError(f"kh: expected one or more fractions of g from 0 to 3, not {coefficients}")
    water, warnings = _water(model, progress)
    curve = factor_curve(model, water, coefficients, method, slices=slices, search=search, progress=progress)
    return dataclasses.replace(curve, warnings=_once([*warnings, *curve.warnings]))


def read_records(model: Model) -> list["Record"]:
    """The model's records, scaled. Raises `InputError` with the faults of them all."""
    records, problems = [], []
    for index, entry in enumerate(model.seismic.records):
        from .records import read_record

        try:
            if not entry.file.is_file():
                raise InputError(f"there is no file {entry.file}")
            record = read_record(entry.file, channel=entry.channel, units=entry.units, dt=entry.dt)
            records.append(record.scaled(entry.scale, pga=entry.pga) if entry.scale or entry.pga else record)
        except InputError as error:
            problems += [f"seismic.records.{index}: {line}" for line in str(error).splitlines()]
    if problems:
        raise InputError(problems)
    return records


def assess_shaking(model: Model, water: WaterField, progress: Progress) -> SeismicResult:
    """The least yield coefficient of slices and finite elements, its verdict, and the sliding under each record."""
    from .blocks import newmark

    records = read_records(model)
    pga, notes = _peak(model, records)
    found, doubts = _every_yield(model, water, progress)
    yields = tuple(dataclasses.replace(each, pga_g=pga) for each in found)
    least = yields[0].yield_coefficient
    slides = []
    for index, (entry, record) in enumerate(zip(model.seismic.records, records, strict=True)):
        progress(f"Sliding block under {entry.file.name}")
        blocks = newmark(record, least), newmark(record, least, inverse=True)
        slides.append(RecordSliding(str(entry.file), record, *blocks))
        notes += [f"seismic.records.{index}: {text}" for block in blocks for text in block.warnings]
    own = [f"yield coefficient: {text}" for text in (*yields[0].warnings, *doubts)]
    return SeismicResult(yields, tuple(slides), _once([*own, *notes]))


def _every_yield(model: Model, water: WaterField, progress: Progress) -> tuple[list["YieldResult"], list[str]]:
    """Least first. One analysis that finds the slope failing statically is enough to give no answer."""
    from ..lem.yield_coefficient import StaticFailureError
    from .yield_coefficient import find_yield_coefficient

    ways: dict[str, tuple[str, SearchShape | None]] = (
        {"the given surfaces": ("spencer", None)} if model.surfaces else {}
    )
    ways |= {
        "circles": ("spencer", "circular"),
        "polylines": ("spencer", "noncircular"),
        "finite elements": ("fem", None),
    }
    found: dict[str, YieldResult] = {}
    notes = []
    for name, (method, search) in ways.items():
        try:
            found[name] = find_yield_coefficient(model, water, method, search=search, progress=progress)
        except StaticFailureError:
            raise
        except (InputError, NoAnswerError) as error:
            notes.append(f"there is none from {name}: {error}")
    if not found.keys() & {"polylines", "finite elements"}:
        raise NoAnswerError("; ".join(["circles alone may miss a seam, so no yield coefficient is given", *notes]))
    yields = sorted(found.values(), key=lambda each: each.yield_coefficient)
    if (elements := found.get("finite elements")) and elements.yield_coefficient > 1.1 * yields[
        0
    ].yield_coefficient + 0.01:
        notes.append(
            f"the least, from {yields[0].source}, is used; finite elements give {elements.yield_coefficient:.3f}, "
            "so it may be too cautious"
        )
    return yields, notes


def _peak(model: Model, records: Sequence["Record"]) -> tuple[float | None, list[str]]:
    """The peak ground acceleration for the verdict, and warnings of it and of the records."""
    notes = [f"seismic.records.{index}: {text}" for index, record in enumerate(records) for text in record.warnings]
    given, recorded = model.seismic.pga, max((record.pga_g for record in records), default=None)
    if given and given > 2:
        notes.append(f"seismic.pga: {given:g} is a fraction of g here; is it in m/s² or percent?")
    if given and recorded and abs(recorded - given) > 0.1 * given:
        notes.append(
            f"seismic.pga: the verdict uses {given:g} g, but the records are not scaled to it, and peak at "
            f"{recorded:.3g} g; a record's own pga scales it"
        )
    return given or recorded, notes


def _water(model: Model, progress: Progress) -> tuple[WaterField, tuple[str, ...]]:
    require_stability_data(require_model(model))  # before any time goes into seepage
    site, warnings = site_with(model, seepage(model, progress=progress) if model.seepage else None)
    return site.water, warnings


def _once(warnings: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(warnings))
