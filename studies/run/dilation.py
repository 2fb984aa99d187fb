"""How much of a factor of safety rests on associated flow, where the model says nothing of dilation."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...model import Finding, Progress, Site, Warned

if TYPE_CHECKING:
    from ...fem.reduction import SrfResult

NOTABLE_FALL = 0.05
"""The fall, as a fraction of the factor, above which the user is warned."""

_TOLERANCE = 0.02


@dataclass(frozen=True)
class NoDilation(Warned):
    """The factor of safety with a dilation angle of 0 in every soil, by Davis's reduced strengths.

    `fall` is how far it lies below the factor with associated flow, as a fraction of that one.
    """

    factor_of_safety: float
    error_estimate: float
    fall: float
    warnings: tuple[Finding, ...]


def dilation_is_assumed(site: Site) -> bool:
    """Whether some soil has friction, and the model gives neither a flow rule nor any dilation angle."""
    used = {zone.material for zone in site.section.zones}
    stated = site.model.srf.flow is not None or any(site.materials[i].dilation_angle is not None for i in used)
    return not stated and any(site.strengths[i].friction.any() for i in used if not site.impenetrable[i])


def without_dilation(site: Site, associated: "SrfResult", progress: Progress) -> NoDilation:
    """Strength reduction again, on the same water, with Davis flow and a looser tolerance."""
    from ...fem.reduction import reduce_strength

    davis = Site(site.model.replace({"srf.flow": "davis"}), site.water)
    result = reduce_strength(davis, tolerance=_TOLERANCE, progress=lambda line: progress(f"no dilation, {line}"))
    fall = 1 - result.factor_of_safety / associated.factor_of_safety
    warnings = []
    if fall > NOTABLE_FALL or result.factor_of_safety < 1 <= associated.factor_of_safety:
        text = (
            f"dilation: the factor of {associated.factor_of_safety:.3f} takes each soil to dilate at its friction "
            f"angle; with no dilation (Davis) it falls by {fall:.1%}, to {result.factor_of_safety:.3f}. "
            'Give each soil its dilation_angle, or set [srf] flow = "associated"'
        )
        warnings.append(Finding("dilation", text))
    return NoDilation(result.factor_of_safety, result.error_estimate, fall, tuple(warnings))
