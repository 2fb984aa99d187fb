"""The yield coefficient by slices or finite elements, and its verdict against the peak ground acceleration."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ..lem import analyse_slices
from ..lem.yield_coefficient import StaticFailureError, least_yield, yield_of_given_surfaces
from ..model.changes.earthquake_strengths import during_shaking, with_kh
from ..model.errors import InputError, NoAnswerError
from ..model.model import Model
from ..model.result import Result
from ..model.site.site import Site
from ..model.site.water import WaterField
from ..model.types import Progress, SearchShape, silent

if TYPE_CHECKING:
    from ..fem.plastic.mechanism import Mechanism
    from ..lem import SurfaceResult


@dataclass(frozen=True, eq=False)
class YieldResult(Result):
    """The least kh at which the factor of safety is 1, with the strengths for shaking.

    `search` is the shape that was sought, or None for given surfaces and finite elements. Slices give `critical`,
    the solution at yield, and for given `surfaces` each one's name and coefficient. Finite elements give `mechanism`.
    """

    yield_coefficient: float
    method: str
    search: SearchShape | None = None
    critical: "SurfaceResult | None" = field(default=None, repr=False)
    surfaces: tuple[tuple[str, float], ...] = ()
    error_estimate: float | None = None
    elements: int | None = None
    mechanism: "Mechanism | None" = field(default=None, repr=False)
    pga_g: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def verdict(self) -> str | None:
        """By whether the coefficient is above `pga_g`, above half of it, or neither; None without a peak."""
        if self.pga_g is None:
            return None
        if self.yield_coefficient > self.pga_g:
            return "no failure likely"
        return "minor damage" if self.yield_coefficient > self.pga_g / 2 else "failure likely"

    @property
    def source(self) -> str:
        """How the coefficient was found, in words."""
        if self.critical is None:
            return "finite elements"
        shapes = {"circular": "circles", "noncircular": "polylines", None: repr(self.critical.surface.name)}
        return f"{self.method} on {shapes[self.search]}"

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        names = ("yield_coefficient", "method", "search", "source", "error_estimate", "elements", "pga_g", "verdict")
        return {
            **{name: getattr(self, name) for name in names},
            "critical": self.critical.to_dict() if self.critical else None,
            "surfaces": [{"name": name, "yield_coefficient": kh} for name, kh in self.surfaces],
            "mechanism": self.mechanism.to_dict() if self.mechanism else None,
            "warnings": list(self.warnings),
        }


def check_options(method: str, slices: int | None, search: SearchShape | None) -> None:
    """Refuse the options of slices where finite elements are asked for."""
    given = [name for name, value in (("slices", slices), ("search", search)) if value is not None]
    if method == "fem" and given:
        raise InputError([f"{name}: it belongs to the methods of slices, not to fem" for name in given])


def find_yield_coefficient(
    model: Model,
    water: WaterField,
    method: str,
    *,
    slices: int | None = None,
    search: SearchShape | None = None,
    progress: Progress = silent,
) -> YieldResult:
    """The yield coefficient. Raises `StaticFailureError` if the slope cannot stand, with either set of strengths."""
    model = with_kh(model, 0.0)
    shaken = Site(during_shaking(model), water)
    if weakens := shaken.model is not model:
        # A strength for shaking may be the greater one, and must not hide a slope that cannot stand before it.
        _require_standing(Site(model, water), method, slices, search, progress)
    try:
        result = (
            _by_elements(shaken, progress) if method == "fem" else _by_slices(shaken, method, slices, search, progress)
        )
    except StaticFailureError as error:
        raise StaticFailureError(error.args[0] + ", with the strengths for shaking" * weakens) from None
    if kv := model.seismic.kv:
        result = replace(result, warnings=(*result.warnings, f"seismic.kv: it is held at {kv:g} while kh grows"))
    return result


def _by_slices(
    site: Site, method: str, slices: int | None, search: SearchShape | None, progress: Progress
) -> YieldResult:
    if site.model.surfaces and search is None:
        found, warnings = yield_of_given_surfaces(site, method, slices)
        least = min(found, key=lambda each: each.kh)
        surfaces = tuple((each.result.surface.name or "", each.kh) for each in found)
        return YieldResult(least.kh, method, None, least.result, surfaces, warnings=tuple(warnings))
    shape = search or site.model.search.shape
    least, warnings = least_yield(site, method, shape, slices, progress)
    if shape == "circular" and search is None and len({zone.material for zone in site.section.zones}) > 1:
        progress("Checking the critical circle against polylines")
        warnings += _missed_seam(Site(with_kh(site.model, least.kh), site.water))
    return YieldResult(least.kh, method, shape, least.result, warnings=tuple(warnings))


def _missed_seam(at_yield: Site) -> list[str]:
    """A few percent in the factor can be half of the coefficient, so circles are not trusted in layered ground."""
    try:
        factor = analyse_slices(at_yield, methods=["spencer"], search="noncircular").factor_of_safety
    except NoAnswerError:
        factor = None
    if factor is None:
        return ["circles may miss a weak layer, and no polyline could be solved to check them; compare with fem"]
    if factor >= 0.97:
        return []
    advice = "use the noncircular search, or fem"
    return [f"this coefficient is too high: at it, Spencer's factor on the critical polyline is {factor:.3f}; {advice}"]


def _by_elements(site: Site, progress: Progress) -> YieldResult:
    from ..fem.yield_coefficient import find_yield

    try:
        found = find_yield(site, progress=progress)
    except NoAnswerError:
        _require_standing(site, "fem", None, None, progress)  # which tells a failing slope from a failing solver
        raise
    return YieldResult(
        found.yield_coefficient,
        "fem",
        error_estimate=found.error_estimate,
        elements=found.elements,
        mechanism=found.mechanism,
        warnings=found.warnings,
    )


def _require_standing(
    site: Site, method: str, slices: int | None, search: SearchShape | None, progress: Progress
) -> None:
    try:
        if method == "fem":
            from ..fem.reduction import reduce_strength

            factor: float | None = reduce_strength(site, progress=progress).factor_of_safety
        else:
            factor = analyse_slices(site, methods=[method], slices=slices, search=search).factor_of_safety
    except NoAnswerError:
        return  # as on level ground, which nothing drives
    if factor is not None and factor < 1:
        raise StaticFailureError(f"{method} gives F = {factor:.3f} at kh = 0")
