"""The factors of safety for forces alone and for moments alone, against lambda."""

from dataclasses import replace

import numpy as np

from ..results import FactorCurves, SurfaceResult
from ..slices import Frame, cut_slices, load_slices
from .definitions import SLICE_METHODS
from .solution import solve
from .surface_result import shape_in_frame


def with_curves(frames: list[Frame], result: SurfaceResult, count: int) -> SurfaceResult:
    """The result with Ff and Fm on its surface, if its method solves for lambda, whether or not they cross."""
    method = SLICE_METHODS[result.method]
    if method.equations != "both":
        return result
    frame = next(frame for frame in frames if frame.facing == result.surface.facing)
    slices = cut_slices(frame, shape_in_frame(frame, result.surface), count)
    loading, root = load_slices(frame, slices), result.side_force_ratio or 0.0
    ratios = np.union1d(np.arange(-10, 11) / 10 * max(1, np.ceil(1.2 * abs(root))), [root])
    force, moment = (
        np.array([solve(frame, slices, loading, replace(each, ratio=ratio)).factor[0] for ratio in ratios])
        for each in (replace(method, equations="force"), replace(method, equations="moment"))
    )
    x, y = frame.world(*slices.shapes.axis())
    return replace(result, curves=FactorCurves(ratios, force, moment, (x.item(), y.item())))
