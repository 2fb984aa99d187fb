"""What an analysis of rapid drawdown returns."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np

from ...model.result import Result
from ...model.types import Floats
from ..results import SurfaceResult


@dataclass(frozen=True)
class DrawdownStage:
    """One stage on one surface: its factor, if it has one, and how many slices had their undrained strength."""

    stage: int
    factor_of_safety: float | None
    undrained_slices: int


@dataclass(frozen=True, eq=False)
class DrawdownStrengths:
    """Stresses on each base, from the toe to the head. `undrained_strength` is NaN where the soil drains freely."""

    x: Floats
    consolidation_normal_stress: Floats
    consolidation_shear_stress: Floats
    undrained_strength: Floats
    drained_strength: Floats
    """Under the effective stresses of stage 2."""

    def to_dict(self) -> dict[str, Any]:
        """A list for each column, with None for NaN."""
        columns = {column.name: getattr(self, column.name) for column in fields(self)}
        return {name: [None if np.isnan(v) else v for v in values.tolist()] for name, values in columns.items()}


@dataclass(frozen=True, eq=False)
class DrawdownSurface(SurfaceResult):
    """The three stages on one surface. Its `slices` are those of the stage that gives its factor."""

    stages: tuple[DrawdownStage, ...] = field(default=(), kw_only=True)
    strengths: DrawdownStrengths | None = field(default=None, repr=False, kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        strengths = self.strengths.to_dict() if self.strengths else None
        return super().to_dict() | {"stages": [asdict(stage) for stage in self.stages], "strengths": strengths}


@dataclass(frozen=True, eq=False)
class DrawdownResult(Result):
    """The result on each surface, of which one at least has a factor."""

    results: tuple[DrawdownSurface, ...]
    warnings: tuple[str, ...] = ()

    @property
    def critical(self) -> DrawdownSurface:
        """The surface with the least factor."""
        return min(self.results, key=lambda each: each.factor_of_safety or np.inf)

    @property
    def factor_of_safety(self) -> float:
        """The least factor just after the drawdown."""
        factor = self.critical.factor_of_safety
        assert factor is not None
        return factor

    @property
    def stages(self) -> tuple[DrawdownStage, ...]:
        """The three stages on the critical surface."""
        return self.critical.stages

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        return {
            "factor_of_safety": self.factor_of_safety,
            "method": self.critical.method,
            "stages": [asdict(stage) for stage in self.stages],
            "surface": self.critical.surface.to_dict(),
            "results": [each.to_dict() for each in self.results],
            "warnings": list(self.warnings),
        }
