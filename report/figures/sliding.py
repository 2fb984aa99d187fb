"""What the figures of sliding blocks share: time histories, and an axis of displacement."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...model import Floats
from ..rendering import WIDTH, Axes, Figure
from .drawing import BLUE, INK, RED, curve, level
from .labels import legend, name_axes

_LEAST_SLIP = 1e-4
"""Metres: where a logarithmic axis of displacement ends."""


def histories(arrays: Mapping[str, Floats], record: str, ky: float, method: str, *, inverse: bool) -> Figure:
    """Acceleration, sliding velocity and slip, one above another."""
    time = arrays["time_s"]
    thin: dict[str, Any] = {"linewidth": 0.6, "color": INK if method == "rigid" else "#aaaaaa"}
    shaking = [curve(time, arrays["ground_acceleration_g"], "Ground", **thin)]
    if method != "rigid":
        shaking.append(curve(time, arrays["seismic_coefficient"], "Mean of the sliding mass", color=INK, linewidth=0.7))
    shaking.append(level(ky, f"ky = {ky:.3g} g", color=RED))
    slip = f"Slip, {arrays['slip_m'][-1]:.3g} m in all"
    panels = {
        "Slip (m)": [curve(time, arrays["slip_m"], slip, color=BLUE, linewidth=1.8)],
        "Sliding velocity (m/s)": [curve(time, arrays["velocity_m_s"], color=INK, linewidth=0.7)],
        "Acceleration (g)": shaking,
    }

    def draw(ax: Axes) -> None:
        ax.set_axis_off()
        for i, (label, layers) in enumerate(panels.items()):
            panel = ax.inset_axes((0, 0.345 * i, 1, 0.31), xlim=(time[0], time[-1]))
            for layer in layers:
                layer.paint(panel)
            name_axes(panel, "" if i else "Time (s)", label)
            panel.tick_params(labelbottom=not i)
            panel.locator_params(axis="y", nbins=4)
            panel.ticklabel_format(useOffset=False, style="plain")
        legend(ax, [key for layers in reversed(panels.values()) for layer in layers for key in layer.keys])

    caption = f"A {method} block under {record}{', turned over' if inverse else ''}. Slip is relative to the ground."
    return Figure("histories", "", "Sliding block", caption, (WIDTH, 5.2), draw)


def logarithmic(ax: Axes, axis: str, values: Floats) -> None:
    """Whole decades that hold the values, labelled as plain numbers."""
    from matplotlib.ticker import NullFormatter

    shown = np.log10(values[values > _LEAST_SLIP]) if (values > _LEAST_SLIP).any() else np.log10([_LEAST_SLIP])
    ax.set(**{f"{axis}lim": (10 ** np.floor(shown.min()), 10 ** (np.floor(shown.max()) + 1))})
    (ax.set_xscale if axis == "x" else ax.set_yscale)("log", nonpositive="mask")
    scale = ax.xaxis if axis == "x" else ax.yaxis
    scale.set_major_formatter("{x:g}")
    scale.set_minor_formatter(NullFormatter())
