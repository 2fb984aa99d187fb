"""The yield coefficient by slices or finite elements, and its verdict against the peak ground acceleration."""

from dataclasses import dataclass, field
from typing import Annotated

from pydantic import BeforeValidator, PlainSerializer

from ..analyses.factor import solve_factor
from ..analyses.method import Method
from ..fem.mechanism import Mechanism
from ..lem.results import SurfaceResult
from ..lem.yield_coefficient import StaticFailureError, least_yield, yield_of_given_surfaces
from ..model import (
    Finding,
    Model,
    NoAnswerError,
    Progress,
    Result,
    SearchShape,
    Site,
    WaterField,
    during_shaking,
    listed,
    silent,
    with_kh,
    with_warnings,
)

_Named = Annotated[
    tuple[str, float],
    PlainSerializer(lambda pair: {"name": pair[0], "yield_coefficient": pair[1]}),
    BeforeValidator(lambda values: (values["name"], values["yield_coefficient"])),
]


@dataclass(frozen=True, eq=False)
class YieldResult(Result, kind="yield"):
    """The least kh at which the factor of safety is 1, with the strengths for shaking.

    `search` is the shape that gave it, or None for given surfaces and finite elements. Slices give `critical`,
    the solution at yield, and for given `surfaces` each one's name and coefficient. Finite elements give `mechanism`.
    """

    yield_coefficient: float
    method: str
    search: SearchShape | None = None
    critical: SurfaceResult | None = field(default=None, repr=False)
    surfaces: tuple[_Named, ...] = ()
    error_estimate: float | None = None
    elements: int | None = None
    mechanism: Mechanism | None = field(default=None, repr=False)
    pga_g: float | None = None
    warnings: tuple[Finding, ...] = ()

    @listed
    def verdict(self) -> str | None:
        """By whether the coefficient is above `pga_g`, above half of it, or neither; None without a peak."""
        if self.pga_g is None:
            return None
        if self.yield_coefficient > self.pga_g:
            return "no failure likely"
        return "minor damage" if self.yield_coefficient > self.pga_g / 2 else "failure likely"

    @listed
    def source(self) -> str:
        """How the coefficient was found, in words."""
        if self.critical is None:
            return "finite elements"
        shapes = {"circular": "circles", "noncircular": "polylines", None: repr(self.critical.surface.name)}
        return f"{self.method} on {shapes[self.search]}"


def find_yield_coefficient(model: Model, water: WaterField, method: Method, progress: Progress = silent) -> YieldResult:
    """That of one shape alone. Raises `StaticFailureError` if the slope cannot stand, with either set of strengths."""
    model = with_kh(model, 0.0)
    shaken = Site(during_shaking(model), water)
    if weakens := shaken.model is not model:
        # A strength for shaking may be the greater one, and must not hide a slope that cannot stand before it.
        _require_standing(Site(model, water), method, progress)
    try:
        result = _by_elements(shaken, progress) if method.is_fem else _by_slices(shaken, method, progress)
    except StaticFailureError as error:
        raise StaticFailureError(error.args[0] + ", with the strengths for shaking" * weakens) from None
    if kv := model.seismic.kv:
        held = Finding("default-taken", f"seismic.kv: it is held at {kv:g} while kh grows", "note")
        result = with_warnings(result, (), [held])
    return result


def _by_slices(site: Site, method: Method, progress: Progress) -> YieldResult:
    if (shape := method.shape_sought(site.model)) is None:
        found, warnings = yield_of_given_surfaces(site, method.name, method.slices)
        least = min(found, key=lambda each: each.kh)
        surfaces = tuple((each.result.surface.name or "", each.kh) for each in found)
        return YieldResult(least.kh, method.name, None, least.result, surfaces, warnings=tuple(warnings))
    least, warnings = least_yield(site, method.name, shape, method.slices, progress)
    return YieldResult(least.kh, method.name, shape, least.result, warnings=tuple(warnings))


def _by_elements(site: Site, progress: Progress) -> YieldResult:
    from ..fem.yield_coefficient import find_yield

    try:
        found = find_yield(site, progress=progress)
    except NoAnswerError:
        _require_standing(site, Method("fem"), progress)  # which tells a failing slope from a failing solver
        raise
    return YieldResult(
        found.yield_coefficient,
        "fem",
        error_estimate=found.error_estimate,
        elements=found.elements,
        mechanism=found.mechanism,
        warnings=found.warnings,
    )


def _require_standing(site: Site, method: Method, progress: Progress) -> None:
    try:
        factor = solve_factor(site, method, progress).value
    except NoAnswerError:
        return  # as on level ground, which nothing drives
    if factor is not None and factor < 1:
        raise StaticFailureError(f"{method.name} gives F = {factor:.3f} at kh = 0")
