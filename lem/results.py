"""What an analysis by slices returns. Coordinates and units are the model's."""

import math
from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np

from ..model.result import Result
from ..model.types import Facing, Floats


@dataclass(frozen=True, eq=False)
class SlipSurface:
    """The underside of a sliding mass. `points` run from the toe to the head, and on up any crack to the ground."""

    name: str | None
    points: Floats = field(repr=False)
    center: tuple[float, float] | None
    radius: float | None
    facing: Facing
    depth: float
    """The greatest vertical depth of the mass."""
    area: float

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values. `name`, `center` and `radius` are left out where the surface has none."""
        values = {"name": self.name, "points": self.points.tolist(), "center": self.center and list(self.center)}
        values |= {"radius": self.radius, "facing": self.facing, "depth": self.depth, "area": self.area}
        return {key: value for key, value in values.items() if value is not None}


@dataclass(frozen=True, eq=False)
class SliceTable:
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

    def to_dict(self) -> dict[str, Any]:
        """A list for each column."""
        return _lists(self)


@dataclass(frozen=True, eq=False)
class FactorCurves:
    """Ff and Fm, the factors that balance forces alone and moments alone, at each lambda; NaN where there is none."""

    side_force_ratio: Floats
    force_factor: Floats
    moment_factor: Floats
    axis: tuple[float, float]
    """The point about which moments are taken. Fm depends on it, except where the curves cross."""

    def to_dict(self) -> dict[str, Any]:
        """A list for each field."""
        return _lists(self)


def _lists(table: SliceTable | FactorCurves) -> dict[str, Any]:
    """JSON has no NaN, so None stands for it."""
    lists = {column.name: np.asarray(getattr(table, column.name)).tolist() for column in fields(table)}
    return {
        name: [None if isinstance(value, float) and math.isnan(value) else value for value in values]
        for name, values in lists.items()
    }


@dataclass(frozen=True)
class Admissibility:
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

    @property
    def admissible(self) -> bool:
        """Whether there is no fault. Tension at the crest is not one."""
        return not self.faults

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        return {"admissible": self.admissible, **asdict(self), "faults": list(self.faults)}


@dataclass(frozen=True, eq=False)
class TrialCircles:
    """A sample of the circles of a search, least factor first, in the model's coordinates.

    `center`, `toe` and `head` are shaped (circle, xy). The head is at the foot of the tension crack, if there is one.
    """

    center: Floats
    radius: Floats
    toe: Floats
    head: Floats
    factor_of_safety: Floats

    def to_dict(self) -> dict[str, Any]:
        """A list for each field."""
        return {column.name: getattr(self, column.name).tolist() for column in fields(self)}


@dataclass(frozen=True, eq=False)
class SurfaceResult:
    """One method on one surface: a factor of safety with its slices, or the `reason` why there is none."""

    method: str
    surface: SlipSurface
    factor_of_safety: float | None
    reason: str | None = None
    side_force_ratio: float | None = None
    """Lambda, for the methods that solve for it. In Spencer's it is the tangent of the side forces' angle."""
    slices: SliceTable | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    admissibility: Admissibility | None = field(default=None, repr=False, kw_only=True)
    curves: FactorCurves | None = field(default=None, repr=False, kw_only=True)
    minima: tuple["SurfaceResult", ...] = field(default=(), repr=False, kw_only=True)
    """The distinct local minima of a circular search, least first, without their slices."""
    trials: TrialCircles | None = field(default=None, repr=False, kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        return {
            "method": self.method,
            "surface": self.surface.to_dict(),
            "factor_of_safety": self.factor_of_safety,
            "reason": self.reason,
            "side_force_ratio": self.side_force_ratio,
            "slices": self.slices.to_dict() if self.slices else None,
            "admissibility": self.admissibility.to_dict() if self.admissibility else None,
            "curves": self.curves.to_dict() if self.curves else None,
            "minima": [
                {key: values[key] for key in ("surface", "factor_of_safety", "warnings")}
                for values in map(SurfaceResult.to_dict, self.minima)
            ],
            "trials": self.trials.to_dict() if self.trials else None,
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False)
class LemResult(Result):
    """The results for each surface in turn, and on it for each method. `warnings` includes theirs, by name."""

    results: tuple[SurfaceResult, ...]
    warnings: tuple[str, ...] = ()

    @property
    def factor_of_safety(self) -> float | None:
        """The least factor found, or None if no method found one."""
        return min((each.factor_of_safety for each in self.results if each.factor_of_safety is not None), default=None)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        return {
            "factor_of_safety": self.factor_of_safety,
            "results": [each.to_dict() for each in self.results],
            "warnings": list(self.warnings),
        }
