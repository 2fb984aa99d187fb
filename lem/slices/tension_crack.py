"""The depth of the tension crack."""

import numpy as np

from ...model import OUTSIDE, Site


def crack_depth(site: Site) -> float:
    """The model's depth or, for "auto", that of Rankine's tension zone under the highest ground.

    The zone ends where the active pressure is zero: total vertical stress of soil = 2 c tan(45° + phi / 2).
    """
    crack = site.model.tension_crack
    if crack is None or crack.depth != "auto":
        return 0.0 if crack is None else float(crack.depth)
    columns = site.columns
    x = (columns.x[:-1] + np.diff(columns.x) * np.array([[1e-6], [1 - 1e-6]])).ravel()
    top = columns.top(x)
    return max(_tension_zone(site, at) for at in x[top >= top.max() - site.section.reach])


def _tension_zone(site: Site, at: float) -> float:
    levels = site.columns.lines_at(np.array([at]))[1][0]
    depth = np.linspace(0, levels[-1] - levels[0], 2001)[1:-1]
    x, y = np.full_like(depth, at), levels[-1] - depth
    material = site.columns.material_at(x, y)
    cohesion, friction = np.array([lines.tangent(np.zeros(())) for lines in site.strengths])[material].T
    cohesion = (cohesion + site.added_cohesion(x, y, material)) * ~site.impenetrable[material] * (material != OUTSIDE)
    excess = site.columns.above(x, y)[0] - 2 * cohesion * (friction + np.hypot(1, friction))
    if excess[0] >= 0:
        return 0.0
    if excess.max() < 0:
        return float(depth[-1])
    first = int(np.argmax(excess >= 0))
    return float(np.interp(0, excess[first - 1 : first + 1], depth[first - 1 : first + 1]))
