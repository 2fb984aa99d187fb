"""Whether finite elements and slices, which share nothing but the model, give the same factor of safety."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from ...model.site.site import Site
from .disagreement import TOLERANCE, BothSides, Cause, causes_of_difference

if TYPE_CHECKING:
    from ...fem.bounds import BoundsResult
    from ...fem.reduction import SrfResult
    from ...lem import SurfaceResult

LABELS = {
    "bishop": "Bishop's circle",
    "spencer": "Spencer's circle",
    "noncircular": "Spencer's non-circular surface",
    "mechanism": "Spencer on the mechanism",
}


@dataclass(frozen=True)
class CrossCheck:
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
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain JSON values."""
        return {
            **asdict(self),
            "causes": [asdict(cause) for cause in self.causes],
            "warnings": list(self.warnings),
        }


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
        warnings.append(
            f"cross-check: {LABELS[lowest]} gives {reference * (1 + differences[lowest]):.3f} and finite elements "
            f"{reference:.3f}, {abs(differences[lowest]):.1%} apart" + ("" if found else "; no cause was found")
        )
    elif not error <= TOLERANCE * reference:
        warnings.append("cross-check: the finite-element factor is too uncertain to confirm the slice methods")
    explained = (*warnings, *(f"cross-check: {cause.text}" for cause in found))
    return CrossCheck(not warnings, reference, differences, TOLERANCE, found, explained)


def reaches_bounds(srf: "SrfResult", bounds: "BoundsResult") -> bool:
    """Whether the factor, give or take its error estimate, meets the proven interval."""
    return bounds.lower - srf.error_estimate <= srf.factor_of_safety <= bounds.upper + srf.error_estimate
