"""The limit-equilibrium parts of a run: the given surfaces, the searches, and the finite-element mechanism."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from ...analyses.judging.disagreement import TOLERANCE
from ...analyses.method import COMPARED_METHODS
from ...fem.reduction.result import SrfResult
from ...lem.analysis import analyse_slices, joined
from ...lem.results import LemResult, SurfaceResult
from ...model import Finding, Floats, NoAnswerError, Progress, Site
from ...model.site.oriented import has_slip_planes
from .mechanism_surface import slices_on_mechanism
from .omissions import Omission, omit_on_failure


@dataclass
class BySlices:
    """All the slice results together, and those that the cross-check `compared`."""

    lem: LemResult | None = None
    compared: dict[str, SurfaceResult] = field(default_factory=dict)
    omissions: list[Omission] = field(default_factory=list)


def by_slices(site: Site, srf: SrfResult | None, progress: Progress) -> BySlices:
    """All that slices can say of the site. The mechanism of `srf` leads a polyline search that has missed it."""
    found, parts = BySlices(), []
    compared, omissions = found.compared, found.omissions
    # The traced surface is an aid to the cross-check: it is no fault that Spencer's method cannot solve it.
    traced = slices_on_mechanism(site, srf.mechanism) if srf else None
    if traced and site.model.search.facing not in (None, traced.surface.facing):
        traced = None
    starts = [traced.surface.points] if traced else []
    search = partial(analyse_slices, site, deep_seated=not (srf and srf.deep_seated), progress=progress)
    if site.model.surfaces:
        with omit_on_failure("lem", omissions):
            parts.append(analyse_slices(site, methods=COMPARED_METHODS, progress=progress))
    with omit_on_failure("lem", omissions):
        parts.append(search(methods=COMPARED_METHODS, search="circular"))
        compared |= dict(zip(COMPARED_METHODS, parts[-1].results, strict=True))
    unasked: list[Omission] = []
    on_planes = has_slip_planes(site.model)
    with omit_on_failure("lem", omissions if site.model.search.shape == "noncircular" or on_planes else unasked):
        parts.append(_polylines(partial(search, methods=("spencer",), search="noncircular"), srf, starts))
        compared["noncircular"] = parts[-1].results[0]
    if not parts or (on_planes and not srf and "noncircular" not in compared):  # circles would pass for the answer
        return found
    results = tuple(row for part in parts for row in part.results)
    # One method that has no answer, where another has, is worth a finding and no more.
    unsolved = [Omission("lem", f"{row.method}: {row.reason}") for row in results if row.factor_of_safety is None]
    (omissions if len(unsolved) == len(results) else unasked).extend(unsolved)
    if traced:
        compared["mechanism"], results = traced, (*results, traced)
    if srf and (other := _on_face_of(site, srf, compared, starts, progress)):
        compared["other_face"], results = other, (*results, other)
    found.lem = LemResult(results, (*joined(parts).warnings, *(Finding("no-answer", gap.reason) for gap in unasked)))
    return found


def _polylines(search: Callable[..., LemResult], srf: SrfResult | None, starts: list[Floats]) -> LemResult:
    """The search as `lem` makes it, which owes nothing to a mesh. Only if that ends high does it take the `starts`."""
    if not (srf and starts):
        return search()
    try:
        own = search()
    except NoAnswerError:
        return search(starts=starts)
    least = own.results[0].factor_of_safety or math.inf
    if least > (1 + TOLERANCE) * srf.factor_of_safety:
        with suppress(NoAnswerError):
            led = search(starts=starts)
            return led if (led.results[0].factor_of_safety or math.inf) < least else own
    return own


def _on_face_of(
    site: Site, srf: SrfResult, compared: dict[str, SurfaceResult], starts: list[Floats], progress: Progress
) -> SurfaceResult | None:
    """A search of the face that finite elements chose, where slices chose the other, as on a symmetric embankment."""
    facing = srf.mechanism.facing
    here = [row.factor_of_safety for row in compared.values() if row.surface.facing == facing and row.factor_of_safety]
    is_confirmed = any(factor < (1 + TOLERANCE) * srf.factor_of_safety for factor in here)
    is_searched = "noncircular" not in compared or compared["noncircular"].surface.facing == facing
    if facing == "both" or site.model.search.facing or is_confirmed or is_searched:
        return None
    face = Site(site.model.replace({"search.facing": facing}), site.water)
    try:
        (row,) = analyse_slices(
            face, methods=("spencer",), search="noncircular", starts=starts, deep_seated=False, progress=progress
        ).results
    except NoAnswerError:
        return None
    return replace(row, surface=replace(row.surface, name=f"{facing} face")) if row.factor_of_safety else None
