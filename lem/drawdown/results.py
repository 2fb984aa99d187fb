"""What an analysis of rapid drawdown returns."""

from dataclasses import dataclass, field

import numpy as np

from ...model import Finding, Floats, JsonObject, Result, listed
from ...model.site.uplift import UpliftCheck
from ..results import SlipSurface, SurfaceResult


@dataclass(frozen=True)
class DrawdownStage:
    """One stage on one surface: its factor, if it has one, and how many slices had their undrained strength."""

    stage: int
    factor_of_safety: float | None
    undrained_slices: int


@dataclass(frozen=True, eq=False)
class DrawdownStrengths(JsonObject):
    """Stresses on each base, from the toe to the head. `undrained_strength` is NaN where the soil drains freely."""

    x: Floats
    consolidation_normal_stress: Floats
    consolidation_shear_stress: Floats
    undrained_strength: Floats
    drained_strength: Floats
    """Under the effective stresses of stage 2."""


@dataclass(frozen=True, eq=False)
class DrawdownSurface(SurfaceResult):
    """The three stages on one surface. Its `slices` are those of the stage that gives its factor."""

    stages: tuple[DrawdownStage, ...] = field(default=(), kw_only=True)
    strengths: DrawdownStrengths | None = field(default=None, repr=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class DrawdownResult(Result, kind="drawdown"):
    """The result on each surface, of which one at least has a factor."""

    results: tuple[DrawdownSurface, ...]
    warnings: tuple[Finding, ...] = ()
    table: Floats | None = field(default=None, repr=False)
    """The piezometric line after the fall: the model's own, or the one that its `level` stands for."""
    uplift: UpliftCheck | None = None
    """The least safety against the water's lifting the ground after the fall, if it comes anywhere near that."""

    @property
    def critical(self) -> DrawdownSurface:
        """The surface with the least factor."""
        return min(self.results, key=lambda each: each.factor_of_safety or np.inf)

    @listed
    def factor_of_safety(self) -> float:
        """The least factor just after the drawdown."""
        factor = self.critical.factor_of_safety
        assert factor is not None
        return factor

    @listed
    def stages(self) -> tuple[DrawdownStage, ...]:
        """The three stages on the critical surface."""
        return self.critical.stages

    @listed
    def _method(self) -> str:
        return self.critical.method

    @listed
    def _surface(self) -> SlipSurface:
        return self.critical.surface
