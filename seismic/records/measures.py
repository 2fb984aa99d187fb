"""Measures of a motion's intensity. Time is in seconds, and acceleration in g."""

import math

import numpy as np

from ...model import Floats
from .units import GRAVITY

_MOST_RESAMPLED = 2**21
_POINTS_PER_CYCLE = 100  # a sampled sine then misses its peak by under 0.05 %


def is_even(time: Floats) -> bool:
    """Whether the steps are equal, to a thousandth."""
    steps = np.diff(time)
    return bool(np.ptp(steps) <= 1e-3 * steps.mean())


def velocity(time: Floats, acceleration: Floats) -> Floats:
    """m/s at each sample, from rest."""
    return _running_sum(GRAVITY * np.diff(time) * (acceleration[:-1] + acceleration[1:]) / 2)


def peak_velocity(time: Floats, acceleration: Floats) -> float:
    """m/s, exact for straight lines between samples: the peaks lie where the acceleration crosses zero."""
    at_samples = velocity(time, acceleration)
    i = np.flatnonzero(acceleration[:-1] * acceleration[1:] < 0)
    before, after = acceleration[i], acceleration[i + 1]
    between = at_samples[i] + GRAVITY * (time[i + 1] - time[i]) * before**2 / (2 * (before - after))
    return float(max(np.abs(at_samples).max(), np.abs(between).max(initial=0)))


def arias_history(time: Floats, acceleration: Floats) -> Floats:
    """π/(2g) ∫a² dt up to each sample, in m/s (Arias 1970).

    Even samples stand for a band-limited signal, whose energy the trapezoid rule gives, as in the catalogues. Uneven
    ones are the corners of a line, which is integrated exactly.
    """
    a, b = acceleration[:-1], acceleration[1:]
    squares = (a * a + b * b) / 2 if is_even(time) else (a * a + a * b + b * b) / 3
    return _running_sum(math.pi * GRAVITY / 2 * np.diff(time) * squares)


def significant_duration(time: Floats, acceleration: Floats) -> float:
    """The time from 5 % to 95 % of the Arias intensity (Trifunac and Brady 1975)."""
    history = arias_history(time, acceleration)
    start, end = np.interp(history[-1] * np.array([0.05, 0.95]), history, time)
    return float(end - start)


def mean_period(time: Floats, acceleration: Floats) -> float:
    """Σ(C²/f) / ΣC² over the Fourier amplitudes C from 0.25 to 20 Hz, 0.05 Hz apart at most (Rathje et al. 2004).

    It is zero for a record with nothing in that band.
    """
    step, values = _evenly(time, acceleration)
    count = max(len(values), min(math.ceil(20 / step), 2 * _MOST_RESAMPLED))
    frequency = np.fft.rfftfreq(count, step)
    band = (frequency >= 0.25) & (frequency <= 20)
    power = np.abs(np.fft.rfft(values, count)[band]) ** 2
    return float((power / frequency[band]).sum() / power.sum()) if power.any() else 0.0


def spectrum(time: Floats, acceleration: Floats, periods: Floats, damping: float) -> Floats:
    """Pseudo-spectral acceleration ω² max|q| in g, where q̈ + 2ξω q̇ + ω² q = −a from rest."""
    step, values = _evenly(time, acceleration)
    peak = np.abs(acceleration).max()
    return np.array([_response(step, values, period, damping) if period > 1e-6 * step else peak for period in periods])


def _response(step: float, a: Floats, period: float, damping: float) -> float:
    """With λ = −ξω + iω_d and ż = λz + a, q = −Im z / ω_d. Each step is exact for a linear change of a."""
    from scipy.signal import lfilter

    omega = 2 * math.pi / period
    root = omega * complex(-damping, math.sqrt(1 - damping**2))
    rate = np.diff(a) / step

    def gained(span: float) -> "np.typing.NDArray[np.complex128]":
        first = complex(np.expm1(root * span)) / root
        return first * a[:-1] + (first - span) / root * rate

    z = np.concatenate([[0], lfilter([1.0], [1.0, -np.exp(root * step)], gained(step))])
    after_the_end = z[-1] * np.exp(root * np.linspace(0, period, _POINTS_PER_CYCLE))
    peak = max(np.abs(z.imag).max(), np.abs(after_the_end.imag).max())
    parts = min(math.ceil(_POINTS_PER_CYCLE * step / period), _POINTS_PER_CYCLE)
    for span in step * np.arange(1, parts) / parts:
        peak = max(peak, np.abs((np.exp(root * span) * z[:-1] + gained(span)).imag).max())
    return float(peak * omega**2 / root.imag)


def _evenly(time: Floats, acceleration: Floats) -> tuple[float, Floats]:
    """A step, and the record at that step."""
    duration = float(time[-1] - time[0])
    if is_even(time):
        return duration / (len(time) - 1), acceleration
    finest = float(np.diff(time).min()) / 8
    count = max(len(time), math.ceil(min(duration / finest, _MOST_RESAMPLED)))
    return duration / count, np.interp(np.linspace(time[0], time[-1], count + 1), time, acceleration)


def _running_sum(parts: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(parts)])
