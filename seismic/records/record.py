"""One component of ground acceleration."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...model import Finding, Floats, InputError, Unlisted, Warned, listed, stored_finding
from . import measures

_LIKELY_PEAK = 2.0  # g; a handful of horizontal records exceed it
_UNLIKELY = "an unlikely peak"
_LARGEST = 1e30  # beyond any unit's mistake, and safe to square


@dataclass(frozen=True, eq=False)
class Record(Warned):
    """Accelerations in g at rising times in seconds, joined by straight lines. The steps may be uneven."""

    time: Unlisted[Floats]
    acceleration: Unlisted[Floats]
    name: str = "record"
    warnings: tuple[Finding, ...] = ()

    def __post_init__(self) -> None:
        time, acceleration = _series(self.time, "time"), _series(self.acceleration, "acceleration")
        if len(time) != len(acceleration):
            raise InputError(f"time: {len(time)} values for {len(acceleration)} accelerations")
        if len(time) < 2:
            raise InputError("acceleration: a record needs at least two samples")
        if len(stalls := np.flatnonzero(np.diff(time) <= 0)):
            i = stalls[0] + 1
            raise InputError(f"time: it must rise, but sample {i + 1} is at {time[i]:g} s, after {time[i - 1]:g} s")
        object.__setattr__(self, "time", time)
        object.__setattr__(self, "acceleration", acceleration)
        # Scaling changes the peak, so it is judged afresh.
        warnings = [stored_finding(warning) for warning in self.warnings if not warning.startswith(_UNLIKELY)]
        if self.pga_g > _LIKELY_PEAK:
            likely = "m/s2" if self.pga_g < 20 else "cm/s2"
            text = f"{_UNLIKELY} of {self.pga_g:.4g} g; check the scale, and whether the unit is {likely}"
            warnings.append(Finding("unit-doubt", text))
        object.__setattr__(self, "warnings", tuple(warnings))

    @listed
    def pga_g(self) -> float:
        """The largest acceleration of either sign."""
        return float(np.abs(self.acceleration).max())

    @listed
    def pgv_m_s(self) -> float:
        """The largest velocity of either sign, from rest and with no baseline correction."""
        return measures.peak_velocity(self.time, self.acceleration)

    @listed
    def arias_intensity_m_s(self) -> float:
        """π/(2g) ∫a² dt."""
        return float(measures.arias_history(self.time, self.acceleration)[-1])

    @listed
    def significant_duration_s(self) -> float:
        """The time from 5 % to 95 % of the Arias intensity."""
        return measures.significant_duration(self.time, self.acceleration)

    @listed
    def mean_period_s(self) -> float:
        """The mean of 1/f from 0.25 to 20 Hz, weighted by the squared Fourier amplitude."""
        return measures.mean_period(self.time, self.acceleration)

    def spectrum(self, periods: ArrayLike, damping: float = 0.05) -> Floats:
        """The response spectrum.

        Parameters
        ----------
        periods
            In s. A period of 0 gives the peak acceleration.
        damping
            As a fraction of critical.

        Returns
        -------
        Floats
            The pseudo-spectral acceleration at each period, in g.
        """
        wanted = _series(np.atleast_1d(periods), "periods")
        if ((wanted < 0) | (wanted > 1000)).any():
            raise InputError("periods: each must lie between 0 and 1000 s")
        if not 0 <= damping < 1:
            raise InputError(f"damping: expected a fraction from 0 to below 1, such as 0.05, not {damping:g}")
        return measures.spectrum(self.time, self.acceleration, wanted, damping)

    def scaled(self, factor: float | None = None, *, pga: float | None = None) -> "Record":
        """The record times a factor, or brought to a peak. Give one of the two.

        Parameters
        ----------
        factor
            The multiplier.
        pga
            The peak, in g.

        Returns
        -------
        Record
            The scaled record.
        """
        if factor is not None and pga is None:
            factor = positive(factor, "scale")
        elif pga is not None and factor is None:
            if not self.pga_g:
                raise InputError("pga: a record of zeros cannot be scaled to a peak")
            factor = positive(pga, "pga") / self.pga_g
        else:
            raise InputError("scale, pga: give a factor or a peak, one and not both")
        return replace(self, acceleration=self.acceleration * factor)

    def inverted(self) -> "Record":
        """The record with its sign changed."""
        return replace(self, acceleration=-self.acceleration)

    @listed
    def _samples(self) -> int:
        return len(self.time)

    @listed
    def _duration_s(self) -> float:
        return float(self.time[-1] - self.time[0])

    @listed
    def _dt_s(self) -> float | None:
        return self._duration_s / (self._samples - 1) if measures.is_even(self.time) else None


def drift_warnings(record: Record) -> list[Finding]:
    """For whoever relies on the peak velocity: the ground should end near rest."""
    end = abs(float(measures.velocity(record.time, record.acceleration)[-1]))
    if end <= 0.25 * record.pgv_m_s:
        return []
    return [
        Finding(
            "record-doubt",
            f"the ground still moves at {end:.3g} m/s as the record ends: its peak velocity may be baseline drift",
        )
    ]


def positive(value: float, place: str) -> float:
    """The value, if it is a finite number above zero."""
    if not 0 < value < _LARGEST:
        raise InputError(f"{place}: expected a number greater than zero, not {value:g}")
    return value


def _series(values: ArrayLike, place: str) -> Floats:
    try:
        series = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{place}: expected a list of numbers") from None
    if series.ndim != 1:
        raise InputError(f"{place}: expected a list of numbers, not an array of shape {series.shape}")
    if len(bad := np.flatnonzero(~(np.abs(series) < _LARGEST))):
        value = series[bad[0]]
        raise InputError(f"{place}: value {bad[0] + 1} is {value:g}" + (", too large" if math.isfinite(value) else ""))
    series.flags.writeable = False
    return series
