"""The seepage that outlasts a drawdown, because something other than the reservoir feeds it."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..fem.seepage import solve_seepage
from ..fem.seepage.levels import with_levels
from ..fem.seepage.solve import seepage_of
from ..lem.drawdown.lowering import reservoir_level
from ..model import Progress, Site
from ..model.inputs.seepage import SeepageBoundary
from ..model.inputs.tables import seepage_barriers
from ..model.site.water import WaterField


def lasting_flow(before: Site, progress: Progress) -> WaterField | None:
    """Steady seepage with the free water at `drawdown.level`; None if nothing is left to feed ground above that.

    A line with the reservoir's head falls if water stands on it, or on a line that it joins. Other ponds stay.
    """
    model, section = before.model, before.section
    if model.seepage is None or model.drawdown is None or (level := model.drawdown.level) is None:
        return None
    lines, reach = with_levels(section, seepage_of(model), list(seepage_barriers(model)))[0].boundaries, section.reach
    paths, reservoir = [shapely.LineString(line.along) for line in lines], reservoir_level(before, level)
    ponds = shapely.multipoints(before.ponds.segments.mean(axis=1))
    heads = {i: line.levels for i, line in enumerate(lines) if line.has_head}
    could_fall = [i for i, its in heads.items() if min(its) - reach <= reservoir <= max(its) + reach]
    falling = [i for i in could_fall if shapely.dwithin(paths[i], ponds, reach)]
    for i in falling:  # the list grows as it is read
        falling += [j for j in could_fall if j not in falling and shapely.dwithin(paths[i], paths[j], reach)]
    kept = [line for i, line in enumerate(lines) if i not in falling]
    if not any(line.rain or (line.flux or 0.0) > 0 or max(line.levels, default=level) > level + reach for line in kept):
        return None
    if falling and not any(line.has_head for line in kept):  # seepage needs some head, so a puddle is left
        level = max(level, min(paths[i].bounds[1] for i in falling) + 2 * section.tolerance)
    lowered = [part for i in falling for part in _lowered(paths[i], level, section.tolerance)]
    seepage = {"boundaries": [*kept, *lowered], "barriers": model.seepage.barriers}
    return solve_seepage(model.replace({"seepage": seepage}), progress=progress).field


def _lowered(path: shapely.LineString, level: float, shortest: float) -> Iterator[SeepageBoundary]:
    """The line with that head where it is under water, and as a seepage face elsewhere."""
    (left, bottom, right, _), margin = path.bounds, path.length
    water = shapely.box(left - margin, min(bottom, level) - margin, right + margin, level + shortest)
    for shape, head in ((path & water, level), (path - water, None)):
        for part in shapely.get_parts(shape):
            along = shapely.get_coordinates(shapely.remove_repeated_points(part, shortest))
            if part.length > shortest and len(np.unique(along, axis=0)) > 1:
                yield SeepageBoundary(along=along.tolist(), head=head, seepage_face=head is None)
