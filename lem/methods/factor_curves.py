"""The factors of safety for forces alone and for moments alone, against lambda."""

from dataclasses import replace

import numpy as np

from ..results import FactorCurves, SlipSurface, SurfaceResult
from ..slices.frame import Frame
from ..slices.loading import load_slices
from ..slices.shapes import Circles, Polylines, Shapes
from ..slices.slicing import cut_slices
from .definitions import SLICE_METHODS
from .solution import solve


def with_curves(frames: list[Frame], result: SurfaceResult, count: int) -> SurfaceResult:
    """The result with Ff and Fm on its surface, if its method solves for lambda, whether or not they cross."""
    method = SLICE_METHODS[result.method]
    if method.equations != "both":
        return result
    frame = next(frame for frame in frames if frame.facing == result.surface.facing)
    slices = cut_slices(frame, _shape(frame, result.surface), count)
    loading, root = load_slices(frame, slices), result.side_force_ratio or 0.0
    ratios = np.union1d(np.arange(-10, 11) / 10 * max(1, np.ceil(1.2 * abs(root))), [root])
    force, moment = (
        np.array([solve(frame, slices, loading, replace(each, ratio=ratio)).factor[0] for ratio in ratios])
        for each in (replace(method, equations="force"), replace(method, equations="moment"))
    )
    x, y = frame.world(*slices.shapes.axis())
    return replace(result, curves=FactorCurves(ratios, force, moment, (x.item(), y.item())))


def _shape(frame: Frame, surface: SlipSurface) -> Shapes:
    """A reported surface as a batch of one, without its crack."""
    points = frame.local(surface.points)
    x, y = points[np.append(True, np.diff(points[:, 0]) > 0)].T[:, None]
    if surface.center is None:
        return Polylines(x, y, x[:, :1], x[:, -1:])
    circle = np.array([*frame.local(np.array(surface.center)), surface.radius, x[0, 0], x[0, -1]])
    return Circles(*circle.reshape(5, 1, 1))
