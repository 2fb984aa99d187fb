"""From a file of any known format to a checked record."""

import math
import os
from pathlib import Path

import numpy as np

from ...model import Finding, Floats, InputError, read_text
from .channel import Channel
from .columns import read_columns
from .formats import reader_for
from .record import Record, positive
from .units import IN_G, unit_named

_PEAK_TOLERANCE = 0.01
_LONGEST_LIKELY_STEP = 0.05  # s
_SHORTEST_LIKELY_STEP = 1e-4  # s
_WEAKEST_LIKELY_PEAK = 0.005  # g


def read_record(
    path: str | os.PathLike[str], *, channel: int | str | None = None, units: str | None = None, dt: float | None = None
) -> Record:
    """The record in a PEER, CSMIP, USGS SMC, K-NET, ESM or plain text file, whatever the file is named.

    Parameters
    ----------
    path
        The file.
    channel
        A position counted from 1, or a label; the first when absent.
    units, dt
        The unit of acceleration, such as "m/s2", and the time step in s, where the file does not give them. They are
        refused where they contradict it.

    Returns
    -------
    Record
        Accelerations in g, at times in s.
    """
    file = Path(path)
    try:
        unit = None if units is None else unit_named(units)
        step = None if dt is None else positive(dt, "dt")
        channels = _channels(file, step_given=step is not None)
        chosen = _choose(channels, channel)
        warnings = list(chosen.warnings)
        time = _time(chosen, step, warnings)
        acceleration = _acceleration(chosen, unit, warnings)
        if chosen.vertical:
            text = f"the channel {chosen.label!r} is vertical; a sliding block needs a horizontal one"
            warnings.append(Finding("record-doubt", text))
        if len(channels) > 1 and channel is None:
            text = f"the first channel was read; --channel chooses among {_channel_names(channels)}"
            warnings.append(Finding("default-taken", text))
        name = f"{file.name} ({chosen.label})" if len(channels) > 1 else file.name
        record = Record(time, acceleration, name, tuple(warnings))
        _check_peak(chosen)
    except InputError as error:
        raise InputError(error.problems, str(file)) from None
    return record


def _channels(file: Path, *, step_given: bool) -> list[Channel]:
    text = read_text(file)
    if reader := reader_for(text[:20_000].lstrip("\n").split("\n")[:100]):
        return reader(text.strip("\n").split("\n"))
    return read_columns(text, file, step_given=step_given)


def _channel_names(channels: list[Channel]) -> str:
    return ", ".join(f"{n} ({c.label})" if c.label else str(n) for n, c in enumerate(channels, 1))


def _choose(channels: list[Channel], wanted: int | str | None) -> Channel:
    key = "1" if wanted is None else str(wanted).lower().strip()
    found = [c for n, c in enumerate(channels, 1) if key == str(n)]
    found = found or [c for c in channels if key in (c.label.lower(), c.label.lower().split(" ")[0])]
    if len(found) != 1:
        raise InputError(f"channel: {wanted!r} does not pick one of {_channel_names(channels)}")
    return found[0]


def _time(channel: Channel, dt: float | None, warnings: list[Finding]) -> Floats:
    if channel.time is None:
        step = dt if channel.step is None else positive(channel.step, "the header's time step")
        if step is None:
            raise InputError("dt: the file gives no times; give the step in seconds with --dt")
        time = step * np.arange(len(channel.values), dtype=np.float64)
    else:
        time = channel.time
    if len(steps := np.diff(time)) and steps.min() > 0:  # Record refuses the rest
        usual = float(np.median(steps))
        if dt is not None and not np.allclose(steps, dt, rtol=0.01, atol=0):
            raise InputError(f"dt: {dt:g} s contradicts the file, whose usual step is {usual:g} s")
        if usual > _LONGEST_LIKELY_STEP * 1.001:
            text = f"a step of {usual:g} s is too coarse for an earthquake; check that time is in seconds"
            warnings.append(Finding("unit-doubt", text))
        if usual < _SHORTEST_LIKELY_STEP:
            text = f"a step of {usual:g} s is too fine for an earthquake; check the step or the sampling rate"
            warnings.append(Finding("unit-doubt", text))
        if steps.max() > 1.5 * usual:
            gap = f"{steps.max():g} s after {time[steps.argmax()]:g} s"
            text = f"the steps are uneven, up to {gap}; straight lines join the samples"
            warnings.append(Finding("record-doubt", text))
    return time


def _acceleration(channel: Channel, unit: str | None, warnings: list[Finding]) -> Floats:
    if unit and channel.unit and unit != channel.unit:
        raise InputError(f"units: {unit} contradicts the file, which says {channel.unit}")
    if not (unit or channel.unit):
        if channel.time is None and channel.step is None:
            raise InputError("units: the file names no unit; give it with --units, such as g, m/s2 or cm/s2")
        text = "the file does not name one unit of acceleration, so g was assumed; --units states it"
        warnings.append(Finding("default-taken", text))
    values = channel.values * IN_G[unit or channel.unit or "g"]
    if unit and not channel.unit and (peak := np.abs(values).max(initial=0)) < _WEAKEST_LIKELY_PEAK:
        warnings.append(Finding("unit-doubt", f"as read, the peak is only {peak:.3g} g; check that the unit is {unit}"))
    return values


def _check_peak(channel: Channel) -> None:
    if channel.peak is None:
        return
    found, stated = float(np.abs(channel.values).max()), abs(channel.peak)
    if not math.isclose(found, stated, rel_tol=_PEAK_TOLERANCE, abs_tol=channel.peak_rounding):
        cause = f"the header gives a peak of {stated:g} {channel.unit} and the samples {found:g}"
        raise InputError(f"{cause}: the file is damaged, or was changed without its header")
