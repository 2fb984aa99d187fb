"""What strength reduction finds."""

from dataclasses import dataclass

from ...model import Finding, JsonObject, Result, listed
from ...model.requirement import Judged
from ...model.structures.forces import BeamDiagram, SupportForce
from ..mechanism import DeepSeated, LocalFailure, Mechanism
from ..plastic.trials import Trial
from ..strength.yield_conditions import Flow


@dataclass(frozen=True)
class MeshPass(JsonObject):
    """The factor at collapse on one mesh, and the trials that found it."""

    elements: int
    dofs: int
    factor_of_safety: float
    trials: tuple[Trial, ...]


@dataclass(frozen=True, eq=False)
class SrfResult(Judged, Result, kind="srf"):
    """The factor of safety, with an absolute `error_estimate` that covers the distance to the mesh-converged value.

    `converged` says whether the estimate met the tolerance. `elements`, `dofs` and `mechanism` are of the last mesh.
    `local_failures` were set aside, and are not in the factor. `deep_seated` is given where a surface slide governs.
    `lent_gain` is what cohesion lent to hold them, or for `min_depth`, added to the factor; it has been taken off.
    `supports` holds what each structure carries at collapse, and `diagrams` the forces along each wall and pile.
    """

    factor_of_safety: float
    error_estimate: float
    converged: bool
    flow: Flow
    meshes: tuple[MeshPass, ...]
    mechanism: Mechanism
    warnings: tuple[Finding, ...] = ()
    local_failures: tuple[LocalFailure, ...] = ()
    deep_seated: DeepSeated | None = None
    lent_gain: float = 0.0
    supports: tuple[SupportForce, ...] = ()
    diagrams: tuple[BeamDiagram, ...] = ()

    @listed
    def elements(self) -> int:
        """The number of six-node triangles."""
        return self.meshes[-1].elements

    @listed
    def dofs(self) -> int:
        """The number of unknown displacements."""
        return self.meshes[-1].dofs
