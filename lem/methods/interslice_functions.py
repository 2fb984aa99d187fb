"""The side-force function f of each method, on every side of a batch of slices: X = lambda f E."""

import numpy as np

from ...model import Floats
from ..slices import Frame, Slices


def chosen(frame: Frame, slices: Slices) -> Floats:
    """Morgenstern and Price's f, as `[slices]` names it, of the share of the way from toe to head. Its peak is 1."""
    function = frame.site.model.slices.side_function or "half-sine"
    start, end = slices.edges[:, :1], slices.edges[:, -1:]
    share = (slices.edges - start) / (end - start)
    if function == "half-sine":
        return np.asarray(np.sin(np.pi * share))
    if function == "constant":
        return np.ones_like(share)
    if function == "trapezoidal":
        return np.asarray(np.minimum(4 * np.minimum(share, 1 - share), 1.0))
    if function == "error-function":
        return np.asarray(np.exp(-8 * (share - 0.5) ** 2))
    places, values = np.array(function).T
    return np.asarray(np.interp(share, places, values / values.max()))


def given_angle(frame: Frame, slices: Slices) -> Floats:
    """The tangent of the angle in `[slices]`."""
    angle = frame.site.model.slices.side_force_angle
    return np.full(slices.edges.shape, np.nan if angle is None else np.tan(np.radians(angle)))


def chord(_: Frame, slices: Slices) -> Floats:
    """The slope of the line from toe to head."""
    slope = (slices.base[:, -1:] - slices.base[:, :1]) / (slices.edges[:, -1:] - slices.edges[:, :1])
    return np.broadcast_to(slope, slices.edges.shape)


def ground(_: Frame, slices: Slices) -> Floats:
    """The slope of the ground."""
    return _on_sides(slices, slices.top_slope)


def ground_and_base(_: Frame, slices: Slices) -> Floats:
    """The mean of the slopes of the ground and the base."""
    return _on_sides(slices, (slices.top_slope + slices.sin / slices.cos) / 2)


def base_above(_: Frame, slices: Slices) -> Floats:
    """The slope of the base of the next slice towards the head."""
    return np.pad(slices.sin / slices.cos, ((0, 0), (0, 1)))


def _on_sides(slices: Slices, values: Floats) -> Floats:
    """The mean, on each side, of the values of the live slices that meet there."""
    total, count = (np.pad(each, ((0, 0), (1, 1))) for each in (values * slices.live, 1.0 * slices.live))
    return np.asarray((total[:, 1:] + total[:, :-1]) / np.maximum(count[:, 1:] + count[:, :-1], 1))
