"""Whether finite elements and slices, which share nothing but the model, give the same factor of safety."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...model import Finding, Site, Warned
from .disagreement import TOLERANCE, BothSides, Cause, causes_of_difference

if TYPE_CHECKING:
    from ...fem.bounds import BoundsResult
    from ...fem.reduction import SrfResult
    from ...lem.results import SurfaceResult

LABELS = {
    "bishop": "Bishop's circle",
    "spencer": "Spencer's circle",
    "noncircular": "Spencer's non-circular surface",
    "mechanism": "Spencer on the mechanism",
}


@dataclass(frozen=True)
class CrossCheck(Warned):
    """`differences` holds (slices - `reference`) / `reference` for each slice result that has a factor.

    The reference is the finite-element factor, moved into the proven bounds if it lies outside them. The two sides
    `agree` when the closest search is within `tolerance`, and the lowest within twice that. `causes` explains
    each difference beyond the tolerance where it can, whether or not they agree.
    """

    agree: bool
    reference: float
    differences: Mapping[str, float]
    tolerance: float
    causes: tuple[Cause, ...]
    warnings: tuple[Finding, ...]


def cross_check(
    site: Site, srf: "SrfResult", bounds: "BoundsResult | None", slices: Mapping[str, "SurfaceResult"]
) -> CrossCheck | None:
    """Finite elements against slice results, keyed as `LABELS` is; None when no search has a factor."""
    reference, error = srf.factor_of_safety, srf.error_estimate
    if bounds:
        reference, error = min(max(reference, bounds.lower), bounds.upper), min(error, bounds.upper - bounds.lower)
    differences = {
        key: row.factor_of_safety / reference - 1 for key, row in slices.items() if row.factor_of_safety is not None
    }
    case = BothSides(site, srf, bounds, slices, differences, LABELS)
    if not case.searched:
        return None
    found = tuple(causes_of_difference(case))
    lowest = min(case.searched, key=differences.__getitem__)
    warnings = []
    if min(map(abs, case.searched.values())) > TOLERANCE or differences[lowest] < -2 * TOLERANCE:
        text = (
            f"cross-check: {LABELS[lowest]} gives {reference * (1 + differences[lowest]):.3f} and finite elements "
            f"{reference:.3f}, {abs(differences[lowest]):.1%} apart" + ("" if found else "; no cause was found")
        )
        warnings.append(Finding("cross-check", text))
    elif not error <= TOLERANCE * reference:
        text = "cross-check: the finite-element factor is too uncertain to confirm the slice methods"
        warnings.append(Finding("cross-check", text))
    explained = (*warnings, *(Finding("cross-check", f"cross-check: {cause.text}") for cause in found))
    return CrossCheck(not warnings, reference, differences, TOLERANCE, found, explained)


def reaches_bounds(srf: "SrfResult", bounds: "BoundsResult") -> bool:
    """Whether the factor, give or take its error estimate, meets the proven interval."""
    return bounds.lower - srf.error_estimate <= srf.factor_of_safety <= bounds.upper + srf.error_estimate
