"""Earthquakes from a model alone: the yield coefficient, the factor against kh, and the sliding of each record."""

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pydantic import SkipValidation

from ..analyses.method import USUAL_METHOD, Method
from ..analyses.stability import require_model, site_of
from ..lem.yield_coefficient import StaticFailureError
from ..model import (
    Finding,
    InputError,
    JsonObject,
    Model,
    NoAnswerError,
    Progress,
    Result,
    SearchShape,
    Unlisted,
    WaterField,
    headed,
    listed,
    recorded,
    silent,
    with_warnings,
)
from .blocks.result import NewmarkResult
from .governing_yield import governing_yield
from .pseudostatic import PseudostaticCurve, factor_curve
from .records.reading import read_record
from .records.record import Record
from .yield_coefficient import YieldResult, find_yield_coefficient

USUAL_KH = (0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3)


@dataclass(frozen=True, eq=False)
class RecordSliding(JsonObject):
    """A rigid block under one of the model's records, scaled as asked: as it stands, and turned over."""

    file: str
    record: SkipValidation[Record]
    normal: Unlisted[NewmarkResult]
    inverse: Unlisted[NewmarkResult]

    @listed
    def displacement_m(self) -> float:
        """The greater of the two."""
        return max(self.normal.displacement_m, self.inverse.displacement_m)

    @listed
    def pga_g(self) -> float:
        """The peak of the record, as scaled."""
        return self.record.pga_g

    @listed
    def normal_displacement_m(self) -> float:
        """Under the record as it stands."""
        return self.normal.displacement_m

    @listed
    def inverse_displacement_m(self) -> float:
        """Under the record turned over."""
        return self.inverse.displacement_m


@dataclass(frozen=True, eq=False)
class SeismicResult(Result, kind="seismic"):
    """The `yields` of each analysis that gave one, least first, and the sliding of `records` at the least."""

    yields: tuple[YieldResult, ...]
    records: tuple[RecordSliding, ...]
    warnings: tuple[Finding, ...] = ()

    @listed
    def yield_coefficient(self) -> float:
        """The least of `yields`, which the verdict and the displacements use."""
        return self.yields[0].yield_coefficient

    @listed
    def source(self) -> str:
        """The analysis that gave it, in words."""
        return self.yields[0].source

    @listed
    def pga_g(self) -> float | None:
        """The model's `pga`, or else the greatest peak of its records."""
        return self.yields[0].pga_g

    @listed
    def verdict(self) -> str | None:
        """As for a `YieldResult`."""
        return self.yields[0].verdict


@recorded
def yield_coefficient(
    model: Model, *, method: str = USUAL_METHOD, slices: int | None = None, search: SearchShape | None = None,
    progress: Progress = silent,
) -> YieldResult:  # fmt: skip
    """The least kh at which the factor of safety is 1. The model's own kh is not used.

    A slope that fails statically raises `NoAnswerError`.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    method
        The name of a method of slices, or "fem" for finite elements.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    YieldResult
        The coefficient as a fraction of g, with the surface or mechanism at yield.
    """

    chosen = Method(method, search, slices)
    records = read_records(require_model(model))
    site, warnings = site_of(model, progress)
    result = governing_yield(model, site.water, chosen, progress)
    pga, notes = _peak(model, records)
    return with_warnings(dataclasses.replace(result, pga_g=pga), warnings, notes)


@recorded
def pseudostatic_curve(
    model: Model, *, kh: Iterable[float] = USUAL_KH, method: str = USUAL_METHOD, slices: int | None = None,
    search: SearchShape | None = None, progress: Progress = silent,
) -> PseudostaticCurve:  # fmt: skip
    """The pseudostatic factor of safety against the horizontal seismic coefficient.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    kh
        The coefficients, as fractions of g.
    method
        The name of a method of slices, or "fem" for finite elements.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    PseudostaticCurve
        A factor of safety for each kh, or None where there is none.
    """

    chosen = Method(method, search, slices)
    coefficients = [float(each) for each in kh]
    if not coefficients or not all(0 <= each <= 3 for each in coefficients):
        raise InputError(f"kh: expected one or more fractions of g from 0 to 3, not {coefficients}")
    site, warnings = site_of(model, progress)
    return with_warnings(factor_curve(model, site.water, coefficients, chosen, progress, warnings), warnings)


def read_records(model: Model) -> list[Record]:
    """The model's records, scaled. Raises `InputError` with the faults of them all."""
    records, problems = [], []
    for index, entry in enumerate(model.seismic.records):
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
        notes += headed(f"seismic.records.{index}", (*blocks[0].warnings, *blocks[1].warnings))
    own = headed("yield coefficient", (*yields[0].warnings, *doubts))
    return SeismicResult(yields, tuple(slides), (*own, *notes))


def _every_yield(model: Model, water: WaterField, progress: Progress) -> tuple[list[YieldResult], list[Finding]]:
    """Least first. One analysis that finds the slope failing statically is enough to give no answer."""

    ways = {"the given surfaces": Method()} if model.surfaces else {}
    ways |= {"circles": Method(search="circular"), "polylines": Method(search="noncircular")}
    ways |= {"finite elements": Method("fem")}
    found: dict[str, YieldResult] = {}
    notes = []
    for name, method in ways.items():
        try:
            found[name] = find_yield_coefficient(model, water, method, progress)
        except StaticFailureError:
            raise
        except (InputError, NoAnswerError) as error:
            notes.append(Finding("no-answer", f"there is none from {name}: {error}"))
    if not found.keys() & {"polylines", "finite elements"}:
        raise NoAnswerError("; ".join(["circles alone may miss a seam, so no yield coefficient is given", *notes]))
    yields = sorted(found.values(), key=lambda each: each.yield_coefficient)
    elements = found.get("finite elements")
    if elements and elements.yield_coefficient > 1.1 * yields[0].yield_coefficient + 0.01:
        text = (
            f"the least, from {yields[0].source}, is used; finite elements give {elements.yield_coefficient:.3f}, "
            "so it may be too cautious"
        )
        notes.append(Finding("minimum-too-low", text))
    return yields, notes


def _peak(model: Model, records: Sequence[Record]) -> tuple[float | None, list[Finding]]:
    """The peak ground acceleration for the verdict, and warnings of it and of the records."""
    notes = [note for i, record in enumerate(records) for note in headed(f"seismic.records.{i}", record.warnings)]
    given, recorded = model.seismic.pga, max((record.pga_g for record in records), default=None)
    if given and given > 2:
        text = f"seismic.pga: {given:g} is a fraction of g here; is it in m/s² or percent?"
        notes.append(Finding("unit-doubt", text))
    if given and recorded and abs(recorded - given) > 0.1 * given:
        text = (
            f"seismic.pga: the verdict uses {given:g} g, but the records are not scaled to it, and peak at "
            f"{recorded:.3g} g; a record's own pga scales it"
        )
        notes.append(Finding("input-doubt", text))
    return given or recorded, notes
