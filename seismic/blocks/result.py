"""What the sliding-block analyses give back."""

from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, field_serializer

from ...model import Finding, Floats, Result, Unlisted, listed

HISTORIES = ("time_s", "ground_acceleration_g", "seismic_coefficient", "velocity_m_s", "slip_m")


@dataclass(frozen=True)
class BlockResponse:
    """A flexible mass that does not slide: its peak mean acceleration in g, and the properties that it ends with.

    `damping` includes radiation into the base, and `strain` is the effective shear strain. Both are fractions.
    """

    kmax: float
    vs_m_s: float
    damping: float
    period_s: float
    strain: float


@dataclass(frozen=True, eq=False)
class NewmarkResult(Result, kind="newmark"):
    """One block under one record.

    The histories are at the record's samples, and go on past its end while the block can still slide.
    `seismic_coefficient` is the mass's mean acceleration in g; only the coupled method holds it to ky during slip.
    `velocity_m_s` and `slip_m` are relative to the ground. `error_estimate_m` is that of the time step alone.
    """

    record: str
    method: str
    inverse: bool
    ky: float
    final_ky: float
    displacement_m: float
    error_estimate_m: float
    after_record_m: float
    pga_g: float
    arias_intensity_m_s: float
    response: BlockResponse | None
    warnings: tuple[Finding, ...]
    time_s: Unlisted[Floats] = field(repr=False)
    ground_acceleration_g: Unlisted[Floats] = field(repr=False)
    seismic_coefficient: Unlisted[Floats] = field(repr=False)
    velocity_m_s: Unlisted[Floats] = field(repr=False)
    slip_m: Unlisted[Floats] = field(repr=False)

    def to_dict(self, *, histories: bool = False) -> dict[str, Any]:
        """Plain JSON values, with the time histories if asked."""
        values = super().to_dict()
        if histories:
            values["histories"] = {name: getattr(self, name).tolist() for name in HISTORIES}
        return values


@dataclass(frozen=True, eq=False)
class SuiteResult(Result, kind="suite"):
    """Records against yield coefficients. Each array has a row for a record and a column for a ky.

    `normal_m` or `inverse_m` is None where that polarity was not run; `displacements_m` is the larger of those run.
    """

    records: tuple[str, ...]
    method: str
    ky: tuple[float, ...]
    pga_g: tuple[float, ...]
    responses: tuple[BlockResponse | None, ...]
    displacements_m: Floats
    normal_m: Floats | None
    inverse_m: Floats | None
    percentiles: tuple[Annotated[float, BeforeValidator(lambda values: values["percent"])], ...]
    warnings: tuple[Finding, ...]

    @listed
    def median_m(self) -> Floats:
        """The median over the records, for each ky."""
        return self.percentile_m(50)

    def percentile_m(self, percent: float) -> Floats:
        """A percentile over the records for each ky, linear between their ranked displacements, zeros included."""
        return np.asarray(np.percentile(self.displacements_m, percent, axis=0))

    @field_serializer("percentiles")
    def _with_displacements(self, percentiles: Any) -> Any:
        return [{"percent": each, "displacement_m": self.percentile_m(each).tolist()} for each in percentiles]
