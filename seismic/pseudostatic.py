"""The factor of safety against the horizontal coefficient."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..lem import analyse_slices
from ..model.changes.earthquake_strengths import with_kh
from ..model.errors import NoAnswerError
from ..model.model import Model
from ..model.result import Result
from ..model.site.site import Site
from ..model.site.water import WaterField
from ..model.types import Progress, SearchShape


@dataclass(frozen=True)
class PseudostaticCurve(Result):
    """The least factor at each `kh`, or None where `warnings` says why there is none.

    Only finite elements give an `error_estimate`.
    """

    method: str
    kh: tuple[float, ...]
    factor_of_safety: tuple[float | None, ...]
    error_estimate: tuple[float | None, ...]
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        names = ("kh", "factor_of_safety", "error_estimate", "warnings")
        return {"method": self.method, **{name: list(getattr(self, name)) for name in names}}


def factor_curve(
    model: Model,
    water: WaterField,
    coefficients: Sequence[float],
    method: str,
    *,
    slices: int | None,
    search: SearchShape | None,
    progress: Progress,
) -> PseudostaticCurve:
    """Each point is a whole analysis of the model under that kh, with a search or a mesh of its own."""
    factors, errors = [], []
    places: dict[str, list[str]] = {}
    for kh in coefficients:
        progress(f"Factor of safety at kh = {kh:g}")
        try:
            factor, error, notes = _point(Site(with_kh(model, kh), water), method, slices, search, progress)
        except NoAnswerError as failure:
            factor, error, notes = None, None, (str(failure),)
        factors.append(factor)
        errors.append(error)
        for note in notes:
            places.setdefault(note, []).append(f"{kh:g}")
    warnings = [f"at kh = {', '.join(where)}: {note}" for note, where in places.items()]
    if not any(factors):
        raise NoAnswerError("; ".join(warnings))
    if 0 in coefficients and any(soil.shaking for soil in model.materials.values()):
        warnings.append("the curve has a step at kh = 0: the strengths for shaking hold only above it")
    return PseudostaticCurve(method, tuple(coefficients), tuple(factors), tuple(errors), tuple(warnings))


def _point(
    site: Site, method: str, slices: int | None, search: SearchShape | None, progress: Progress
) -> tuple[float | None, float | None, tuple[str, ...]]:
    if method == "fem":
        from ..fem.reduction import reduce_strength

        srf = reduce_strength(site, progress=lambda line: progress(f"kh = {site.model.seismic.kh:g}, {line}"))
        return srf.factor_of_safety, srf.error_estimate, srf.warnings
    lem = analyse_slices(site, methods=[method], slices=slices, search=search)
    reasons = [
        f"no factor on {row.surface.name or 'the critical surface'}: {row.reason}" for row in lem.results if row.reason
    ]
    return lem.factor_of_safety, None, (*lem.warnings, *reasons)
