"""What a study of reliability finds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...model import Finding, Floats, Result, SearchShape, Unlisted, listed


@dataclass(frozen=True, eq=False)
class ReliabilityResult(Result, kind="reliability"):
    """The probability that F < 1, in which a sample that is `unsolved` counts as a failure.

    `factor_of_safety` is at the mean values, and `mean` and `std` are those of F. `factors` has one for each sample,
    NaN where there is none, and `values` has what each was given, random fields aside. `clipped` counts the samples in
    which an impossible value was moved to its limit. `error_estimate` is the mean of the samples' own, by "fem".
    `importance` is each value's share of the scatter. FORM gives its `design_point`.
    """

    approach: str
    method: str
    probability_of_failure: float
    reliability_index: float | None
    factor_of_safety: float
    mean: float | None = None
    std: float | None = None
    confidence_interval: tuple[float, float] | None = None
    samples: int | None = None
    failures: int | None = None
    unsolved: int | None = None
    clipped: int | None = None
    error_estimate: float | None = None
    importance: Mapping[str, float] | None = None
    design_point: Mapping[str, float] | None = None
    factors: Unlisted[Floats | None] = field(default=None, repr=False)
    values: Unlisted[Mapping[str, Floats] | None] = field(default=None, repr=False)
    warnings: tuple[Finding, ...] = ()
    search: SearchShape | None = field(default=None, kw_only=True)
    """It is "noncircular" if polylines gave any factor, and `method` is then the one that solved those."""
    noncircular_samples: int | None = field(default=None, kw_only=True)
    """Where the study itself turned to polylines, the samples whose factor is on one."""

    @listed
    def normal_index(self) -> float | None:
        """The index of a normal F with this mean and standard deviation: (mean - 1) / std."""
        return (self.mean - 1) / self.std if self.mean and self.std else None

    @listed
    def lognormal_index(self) -> float | None:
        """That of a lognormal F: ln(mean / sqrt(1 + V²)) / sqrt(ln(1 + V²)), with V = std / mean."""
        if not (self.mean and self.std):
            return None
        variance = math.log1p((self.std / self.mean) ** 2)
        return (math.log(self.mean) - variance / 2) / math.sqrt(variance)


def shares(keys: list[str], changes: Floats) -> dict[str, float] | None:
    """The square of the change in F over one standard deviation of each value, as a share of their sum."""
    total = float(changes @ changes)
    return dict(zip(keys, np.square(changes / math.sqrt(total)).tolist(), strict=True)) if total > 1e-20 else None
