"""Whether finite elements and slices, which share nothing but the model, give the same factor of safety."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...lem.doubts import MATERIAL_CHANGE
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
    "other_face": "Spencer on the other face",
}


@dataclass(frozen=True)
class CrossCheck(Warned):
    """`differences` holds (slices - `reference`) / `reference` for each slice result that has a factor.

    The reference is the finite-element factor, moved into the proven bounds if it lies outside them. The two sides
    `agree` when a slice result for the same sliding mass is within `tolerance`, and the lowest search is within twice
    that. `causes` explains each difference beyond the tolerance where it can, whether or not they agree.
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
    if not error <= TOLERANCE * reference:
        doubt = "the finite-element factor is too uncertain to confirm the slice methods"
    elif not case.confirming or differences[lowest] < -2 * TOLERANCE:
        doubt = (
            f"{LABELS[lowest]} gives {reference * (1 + differences[lowest]):.3f} and finite elements {reference:.3f}, "
            f"{abs(differences[lowest]):.1%} apart" + ("" if found else "; no cause was found")
        )
    else:
        doubt = ""
    causes = [cause for cause in found if cause.kind != "above-bound"] or found  # any other cause implies that one
    text = "cross-check: " + "; ".join([*filter(None, [doubt]), *(cause.text for cause in causes)])
    finding = Finding("cross-check", text, "warning" if _matters(case, reference, error) else "note")
    return CrossCheck(not doubt, reference, differences, TOLERANCE, found, (finding,) if doubt or found else ())


def _matters(case: BothSides, reference: float, error: float) -> bool:
    """Whether the difference is large, or lies across the required factor, or leaves the factor unconfirmed.

    Circles that lie high where another surface does not are no doubt of the answer, and are left out.
    """
    least = min(case.searched.values())
    low, high = sorted((reference, reference * (1 + least)))
    crosses = any(low < limit <= high for limit in (1.0, case.site.model.required_factor or 1.0))
    is_proven = case.bounds is not None and case.bounds.upper - case.bounds.lower <= 2 * TOLERANCE * reference
    return crosses or max(abs(least), error / reference) > MATERIAL_CHANGE or not (case.confirming or is_proven)


def reaches_bounds(srf: "SrfResult", bounds: "BoundsResult") -> bool:
    """Whether the factor, give or take its error estimate, meets the proven interval."""
    return bounds.lower - srf.error_estimate <= srf.factor_of_safety <= bounds.upper + srf.error_estimate
