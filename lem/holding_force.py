"""The level force that brings every slip surface up to a target factor of safety."""

from collections.abc import Sequence

import numpy as np

from ..model import NoAnswerError, Progress, SearchShape, Site, silent
from .analysis import analyse_slices
from .methods.definitions import SLICE_METHODS
from .methods.solution import solve
from .methods.surface_result import shape_in_frame
from .results import SurfaceResult
from .slices import SLICES, Frame, cut_slices, load_slices

_NEAR_ENOUGH = 0.997
_MOST_SEARCHES = 14


def force_for(
    site: Site, target: float, searches: Sequence[tuple[SearchShape | None, str]], count: int | None,
    progress: Progress = silent,
) -> tuple[float, SurfaceResult | None]:  # fmt: skip
    """The force on each unit of width, and the surface that needs it. `searches` pair a shape with a method.

    The surface that needs the most is seldom the one with the least factor. So each search is made under the force
    that the last one's surface needed, until none falls short.
    """
    force, needy = 0.0, None
    for shape, method in searches:
        for _ in range(_MOST_SEARCHES):
            progress(f"The force for F = {target:g}: so far {force:.4g}")
            rows = analyse_slices(
                site, methods=[method], slices=count, search=shape, deep_seated=False, limits={"holding_force": force}
            ).results
            short = [row for row in rows if row.factor_of_safety and row.factor_of_safety < _NEAR_ENOUGH * target]
            if not short:
                break
            force, needy = max(
                ((_on_surface(site, row, target, force, count), row) for row in short), key=lambda pair: pair[0]
            )
        else:
            raise NoAnswerError(f"the force for F = {target:g} did not settle; it is more than {force:.4g}")
    return force, needy


@np.errstate(all="ignore")
def _on_surface(site: Site, row: SurfaceResult, target: float, short: float, count: int | None) -> float:
    """The least force, above one that is `short`, at which a surface reaches the target or nothing drives it."""
    frame = Frame(site, row.surface.facing)
    slices = cut_slices(frame, shape_in_frame(frame, row.surface), count or SLICES)
    method = SLICE_METHODS[row.solved_by or row.method]

    def falls_short(force: float) -> bool:
        held = frame.changed(holding_force=force)
        solution = solve(held, slices, load_slices(held, slices), method)
        return bool(np.where(np.isnan(solution.k), solution.simplified, solution.factor)[0] < target)

    step = 0.02 * float(load_slices(frame, slices).weight.sum()) + 0.01 * short or site.unyielding * frame.tiny
    low, high = short, short + step
    while falls_short(high):
        if high > site.unyielding * frame.size:
            raise NoAnswerError(f"no level force brings the slide to F = {target:g}")
        low, high = high, high + 2 * (high - short)
    while high - low > 2e-4 * high:
        low, high = ((low + high) / 2, high) if falls_short((low + high) / 2) else (low, (low + high) / 2)
    return high
