"""What `supports` finds."""

from dataclasses import dataclass, field

from ...model import Finding, Floats, JsonObject, Result
from ...model.structures.forces import BeamDiagram, SupportForce


@dataclass(frozen=True, eq=False)
class Slide(JsonObject):
    """The least factor of one kind of slide, by one `method`, with its `surface`; or the `reason` for having none."""

    factor_of_safety: float | None
    method: str
    surface: Floats | None = field(default=None, repr=False)
    error_estimate: float | None = None
    reason: str | None = None


@dataclass(frozen=True, eq=False)
class ForceNeeded(JsonObject):
    """The level `force` per unit of width that brings every slide to the target, and the slide that needs it."""

    force: float | None
    surface: Floats | None = field(default=None, repr=False)
    reason: str | None = None


@dataclass(frozen=True, eq=False)
class SupportsResult(Result, kind="supports"):
    """The slope with its bars, piles and walls, and without them. A model that has none gives only the latter.

    `through` is the least factor of the surfaces that cross a support. `behind` is that of the surfaces that carry some
    support off and cross none, which no strength of the supports can raise. For a `target`, `force_needed` is that of
    the bare slope, and `further_force` what the supports lack. `supports` and `diagrams` are of `with_supports`.
    """

    without_supports: Slide
    with_supports: Slide | None = None
    through: Slide | None = None
    behind: Slide | None = None
    target: float | None = None
    force_needed: ForceNeeded | None = None
    further_force: ForceNeeded | None = None
    supports: tuple[SupportForce, ...] = ()
    diagrams: tuple[BeamDiagram, ...] = ()
    warnings: tuple[Finding, ...] = ()
