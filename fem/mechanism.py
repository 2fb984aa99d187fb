"""A collapse mechanism, as results hold it. It imports no solver, so that a yield coefficient by slices need not."""

from dataclasses import dataclass, field
from typing import Literal

from ..meshing.mesh import Mesh
from ..model import Floats, JsonObject, Unlisted

Cause = Literal["load", "seepage", "toe"]
CAUSES: dict[Cause, str] = {
    "load": "at the edge of a load",
    "seepage": "where seepage leaves the ground",
    "toe": "at a toe where seepage leaves the ground",
}


@dataclass(frozen=True, eq=False)
class Mechanism(JsonObject):
    """How the ground collapses. Velocities and strains are scaled to a greatest value of 1, and have no unit.

    `surface` runs under the moving mass from left to right. `depth` is the mass's greatest vertical depth, and
    `direction` that of its mean velocity, in degrees anticlockwise from +x. A mass that spreads faces "both" ways.
    `kind` is "skin" for a thin slide along the surface, "speck" for a tiny one that spans no face or load, or "deep".
    `touches` names the edges of the model that it reaches. `velocity` is at each point of `mesh`, and
    `shear_strain` in each triangle. `squeezed_at` is where it squeezes soil out beside an anchor plate, if anywhere.
    """

    facing: Literal["left", "right", "both"]
    direction: float
    depth: float
    area: float
    kind: Literal["deep", "skin", "speck"]
    touches: tuple[str, ...]
    surface: Floats = field(repr=False)
    mesh: Unlisted[Mesh] = field(repr=False)
    velocity: Unlisted[Floats] = field(repr=False)
    shear_strain: Unlisted[Floats] = field(repr=False)
    squeezed_at: tuple[float, float] | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class LocalFailure(JsonObject):
    """A speck that fails at a singular point, such as the edge of a load on sand, and was set aside.

    `place` is that point, and `cause` names it. The speck has no size of its own: `factor_of_safety` is that of one
    `depth` deep, and a smaller one may have less. It was held by `lent_cohesion`, within `radius` of the place.
    At a "toe" it is the weakest of the slides there that are too shallow to be deep-seated.
    """

    place: tuple[float, float]
    cause: Cause
    depth: float
    factor_of_safety: float
    radius: float
    lent_cohesion: float


@dataclass(frozen=True)
class DeepSeated(JsonObject):
    """The least factor of the slides that are at least `min_depth` deep, and the `depth` of the one that has it."""

    factor_of_safety: float
    error_estimate: float
    depth: float
    min_depth: float
