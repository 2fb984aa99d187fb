"""What an analysis by slices returns. Coordinates and units are the model's."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationInfo, field_serializer, field_validator

from ..model import Facing, Finding, Floats, IfGiven, JsonObject, Result, Warned, listed
from ..model.requirement import Judged
from ..model.structures.forces import SupportForce


@dataclass(frozen=True, eq=False)
class SlipSurface(JsonObject):
    """The underside of a sliding mass. `points` run from the toe to the head, and on up any crack to the ground."""

    name: IfGiven[str]
    points: Floats = field(repr=False)
    center: IfGiven[tuple[float, float]]
    radius: IfGiven[float]
    facing: Facing
    depth: float
    """The greatest vertical depth of the mass."""
    area: float


@dataclass(frozen=True, eq=False)
class SliceTable(JsonObject):
    """A value for each slice, from the toe to the head; forces are per unit of slope width. See docs/slices.md."""

    x: Floats
    y: Floats
    width: Floats
    height: Floats
    base_angle: Floats
    base_length: Floats
    material: tuple[str, ...]
    cohesion: Floats
    friction_angle: Floats
    weight: Floats
    centroid_y: Floats
    pore_pressure: Floats
    load_x: Floats
    load_y: Floats
    load_moment: Floats
    seismic_x: Floats
    seismic_y: Floats
    normal_force: Floats
    shear_force: Floats
    side_normal_force: Floats
    side_shear_force: Floats
    side_water_force: Floats
    thrust_y: Floats
    """NaN where there is no thrust, and throughout unless the method balances both forces and moments."""


@dataclass(frozen=True, eq=False)
class FactorCurves(JsonObject):
    """Ff and Fm, the factors that balance forces alone and moments alone, at each lambda; NaN where there is none."""

    side_force_ratio: Floats
    force_factor: Floats
    moment_factor: Floats
    axis: tuple[float, float]
    """The point about which moments are taken. Fm depends on it, except where the curves cross."""


@dataclass(frozen=True)
class Admissibility(JsonObject):
    """How far the forces of a solution are from ones that soil could carry. docs/slices.md defines each measure.

    Those after `crest_tension_depth` are shares, zero at best, and None where the method lacks the forces for them.
    """

    faults: tuple[str, ...]
    """The names of the measures that are beyond their limits."""
    m_alpha: float
    crest_tension_depth: float
    side_tension: float | None
    base_tension: float | None
    negative_strength: float | None
    thrust_outside: float | None
    side_shear_excess: float | None

    @listed
    def admissible(self) -> bool:
        """Whether there is no fault. Tension at the crest is not one."""
        return not self.faults


@dataclass(frozen=True, eq=False)
class TrialCircles(JsonObject):
    """A sample of the circles of a search, least factor first, in the model's coordinates.

    `center`, `toe` and `head` are shaped (circle, xy). The head is at the foot of the tension crack, if there is one.
    """

    center: Floats
    radius: Floats
    toe: Floats
    head: Floats
    factor_of_safety: Floats


@dataclass(frozen=True, eq=False)
class DeepSeated(JsonObject):
    """The least factor among the slides that are at least `min_depth` deep, and are no local failure."""

    factor_of_safety: float
    surface: SlipSurface
    min_depth: float


@dataclass(frozen=True, eq=False)
class SurfaceResult(Warned):
    """One method on one surface: a factor of safety with its slices, or the `reason` why there is none."""

    method: str
    surface: SlipSurface
    factor_of_safety: float | None
    reason: str | None = None
    side_force_ratio: float | None = None
    """Lambda, for the methods that solve for it. In Spencer's it is the tangent of the side forces' angle."""
    slices: SliceTable | None = field(default=None, repr=False)
    warnings: tuple[Finding, ...] = ()
    admissibility: Admissibility | None = field(default=None, repr=False, kw_only=True)
    curves: FactorCurves | None = field(default=None, repr=False, kw_only=True)
    minima: tuple["SurfaceResult", ...] = field(default=(), repr=False, kw_only=True)
    """The distinct local minima of a circular search, least first, without their slices."""
    trials: TrialCircles | None = field(default=None, repr=False, kw_only=True)
    deep_seated: IfGiven[DeepSeated] = field(default=None, repr=False, kw_only=True)
    """Given where the critical surface is a surface slide or a local failure."""
    solved_by: IfGiven[str] = field(default=None, repr=False, kw_only=True)
    """The method whose factor and slices stand in, where `method` has no solution on the lowest circles."""
    supports: tuple[SupportForce, ...] = field(default=(), repr=False, kw_only=True)
    """The force of each bar, wall and row of piles on this surface."""

    @field_serializer("minima")
    def _briefly(self, minima: Any) -> Any:
        keys = ("surface", "factor_of_safety", "warnings", "findings")
        return [{key: values[key] for key in keys} for values in map(SurfaceResult.to_dict, minima)]

    @field_validator("minima", mode="before")
    @classmethod
    def _by_this_method(cls, minima: Any, info: ValidationInfo) -> Any:
        return [{"method": info.data.get("method"), **values} for values in minima]


@dataclass(frozen=True, eq=False)
class LemResult(Judged, Result, kind="lem"):
    """The results for each surface in turn, and on it for each method. `warnings` includes theirs, by name."""

    results: tuple[SurfaceResult, ...]
    warnings: tuple[Finding, ...] = ()

    @listed
    def factor_of_safety(self) -> float | None:
        """The least factor found, or None if no method found one."""
        return min((each.factor_of_safety for each in self.results if each.factor_of_safety is not None), default=None)
