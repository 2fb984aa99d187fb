"""What the deformation analysis finds."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ...meshing.mesh import Mesh
from ...model import Bools, Finding, Floats, Result, Unlisted, listed
from ..strength.yield_conditions import Flow

Stage = Literal["gravity", "loads", "gravity and loads"]


@dataclass(frozen=True)
class LoadStep:
    """The state once `share` of a stage's load is on. `yielded_share` is of the section's area."""

    stage: Stage
    share: float
    max_displacement: float
    yielded_share: float


@dataclass(frozen=True)
class CurvePoint:
    """The state with strengths divided by `factor`. `added_displacement` is the greatest since the working state."""

    factor: float
    max_displacement: float
    added_displacement: float
    yielded_share: float


@dataclass(frozen=True, eq=False)
class DeformationResult(Result, kind="deform"):
    """The working state, in the model's units, and the `curve` from there towards collapse.

    `displacement` (x, y) is at each point of `mesh`, from the unstressed section; `gravity_displacement` is the part
    that came before the loads. `effective_stress` (xx, yy, zz, xy; compression positive), `yielded` and
    `plastic_shear_strain` are at `stress_points`, three to a triangle.

    `mesh_change` is how much `max_displacement` differs on a coarser mesh, or None where none was solved.
    The curve runs away at `collapse_factor`, this mesh's own, which lies a little above the mesh-converged
    `factor_of_safety`. Both are None for ground that cannot collapse.
    """

    max_displacement: float
    max_displacement_at: tuple[float, float]
    max_settlement: float
    max_horizontal_displacement: float
    mesh_change: float | None
    yielded_share: float
    factor_of_safety: float | None
    collapse_factor: float | None
    flow: Flow
    steps: tuple[LoadStep, ...]
    curve: tuple[CurvePoint, ...]
    mesh: Unlisted[Mesh] = field(repr=False)
    displacement: Unlisted[Floats] = field(repr=False)
    gravity_displacement: Unlisted[Floats] = field(repr=False)
    stress_points: Unlisted[Floats] = field(repr=False)
    effective_stress: Unlisted[Floats] = field(repr=False)
    yielded: Unlisted[Bools] = field(repr=False)
    plastic_shear_strain: Unlisted[Floats] = field(repr=False)
    warnings: tuple[Finding, ...] = ()

    @listed
    def elements(self) -> int:
        """The number of six-node triangles."""
        return len(self.mesh.triangles)

    def to_dict(self, *, fields: bool = False) -> dict[str, Any]:
        """As plain JSON values; with `fields`, the mesh and the values on it too."""
        summary = super().to_dict()
        if fields:
            at_points = ("displacement", "gravity_displacement")
            within = ("stress_points", "effective_stress", "yielded", "plastic_shear_strain")
            summary["fields"] = {
                "points": self.mesh.points.tolist(),
                "triangles": self.mesh.triangles.tolist(),
                **{name: getattr(self, name).tolist() for name in (*at_points, *within)},
            }
        return summary
