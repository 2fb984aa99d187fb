"""What strength reduction finds."""

from dataclasses import asdict, dataclass
from typing import Any

from ...model.result import Result
from ..plastic.mechanism import Mechanism
from ..plastic.trials import Trial
from ..plastic.yield_conditions import Flow


@dataclass(frozen=True)
class MeshPass:
    """The factor at collapse on one mesh, and the trials that found it."""

    elements: int
    dofs: int
    factor_of_safety: float
    trials: tuple[Trial, ...]

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        return {**asdict(self), "trials": [asdict(trial) for trial in self.trials]}


@dataclass(frozen=True, eq=False)
class SrfResult(Result):
    """The factor of safety, with an absolute `error_estimate` that covers the distance to the mesh-converged value.

    `converged` says whether the estimate met the tolerance. `elements`, `dofs` and `mechanism` are of the last mesh.
    """

    factor_of_safety: float
    error_estimate: float
    converged: bool
    flow: Flow
    meshes: tuple[MeshPass, ...]
    mechanism: Mechanism
    warnings: tuple[str, ...] = ()

    @property
    def elements(self) -> int:
        """The number of six-node triangles."""
        return self.meshes[-1].elements

    @property
    def dofs(self) -> int:
        """The number of unknown displacements."""
        return self.meshes[-1].dofs

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        names = ("factor_of_safety", "error_estimate", "converged", "elements", "dofs", "flow")
        return {
            **{name: getattr(self, name) for name in names},
            "meshes": [mesh.to_dict() for mesh in self.meshes],
            "mechanism": self.mechanism.to_dict(),
            "warnings": list(self.warnings),
        }
