"""Where the water falls: the table that a lowered level stands for, and the faces that it leaves."""

import numpy as np
import shapely

from ...model import Facing, Floats, InputError, Site
from ..slices import FACINGS

_LESSER_FALL = 0.1
"""A face is left by the water if that falls against it by this share of the greatest fall."""

_RIVAL = 0.25
"""Another pond matters if it has this share of the reservoir's depth, or of its fall."""


def table_after(before: Site) -> Floats:
    """The model's table after the drawdown, or the one that its `level` stands for.

    The earlier water is cut off at the level. Where it stood above the reservoir, being fed from inland, the fall dies
    away from that of the reservoir to nothing at the `top` of the water, which the reservoir does not hold up:

        h_after = level + (h - reservoir) (top - level) / (top - reservoir)
    """
    model = before.model
    assert model.drawdown is not None
    if (level := model.drawdown.level) is None:
        return np.array(model.drawdown.table)
    reservoir = reservoir_level(before, level)
    line = np.array(model.water.table) if model.water.table else _free_surface(before)
    for height in (level, reservoir):
        over = line[:, 1] - height
        i = np.flatnonzero(over[:-1] * over[1:] < 0)
        line = np.insert(line, i + 1, line[i] + np.diff(line, axis=0)[i] * (over[i] / -np.diff(over)[i])[:, None], 0)
    fed, top = np.maximum(line[:, 1] - reservoir, 0.0), line[:, 1].max()
    is_fed = top - reservoir > max(0.01 * (reservoir - level), model.section.reach)
    line[:, 1] = np.minimum(line[:, 1], level) + (fed * (top - level) / (top - reservoir) if is_fed else 0.0)
    return shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), 0.1 * model.section.tolerance))


def reservoir_level(before: Site, level: float) -> float:
    """The level of the water that is drawn down: the deepest above `level`, and not some ditch higher up."""
    ponds, reach = before.ponds, before.section.reach
    if not len(ponds.segments):
        raise InputError("drawdown.level: no water stands on the ground before the drawdown; give drawdown.table")
    depths = ponds.pressures.ravel() / before.model.water_unit_weight
    surfaces = ponds.segments[:, :, 1].ravel() + depths
    if level > surfaces.max() + reach:
        raise InputError(
            f"drawdown.level: it is above the water before the drawdown, which stands at {surfaces.max():.6g}"
        )
    depths = np.where(surfaces + reach >= level, depths, -1.0)
    reservoir, deepest = float(surfaces[depths.argmax()]), depths.max()
    if (rival := (surfaces > reservoir + 0.1 * deepest) & (depths > _RIVAL * deepest)).any():
        levels = f"{reservoir:.6g} and at {surfaces[rival].max():.6g}"
        raise InputError(f"drawdown.level: water stands at {levels}, and either may be meant; give drawdown.table")
    return reservoir


def _free_surface(site: Site) -> Floats:
    """The level of any pond, and elsewhere the highest point at which the pore pressure is not negative."""
    section, ground = site.section, site.section.ground
    corners = np.concatenate([ground[:, 0] + side * section.tolerance for side in (-1, 1)])
    x = np.union1d(corners, np.linspace(ground[0, 0], ground[-1, 0], 201)[1:-1])
    x = x[(x > ground[0, 0]) & (x < ground[-1, 0])]
    levels = site.columns.lines_at(x)[1]
    y = np.linspace(levels[:, 0] + section.tolerance, levels[:, -1] - section.tolerance, 101)
    pressure = site.water.pressure(np.broadcast_to(x, y.shape), y)
    highest = len(y) - 1 - np.argmax(pressure[::-1] > 0, axis=0), np.arange(len(x))
    head = np.minimum(y[highest] + pressure[highest] / site.model.water_unit_weight, levels[:, -1])
    head = np.where((pressure > 0).any(axis=0), head, levels[:, 0] - section.reach)
    pond = site.ponds.pressure_at(x) / site.model.water_unit_weight
    x[[0, -1]] = section.lower_left[0], section.upper_right[0]
    return np.column_stack([x, np.where(pond > 0, levels[:, -1] + pond, head)])


def confined_share(before: Site) -> float:
    """The greatest pressure above that of the free surface, as a share of the greatest pressure of all."""
    x, level = _free_surface(before)[1:-1].T
    floors = before.columns.lines_at(x)[1]
    y = np.linspace(floors[:, 0], floors[:, -1], 12)[1:-1]
    pressure = before.water.pressure(np.broadcast_to(x, y.shape), y)
    excess = pressure - before.model.water_unit_weight * np.maximum(level - y, 0.0)
    return float(excess.max() / pressure.max()) if pressure.max() > 0 else 0.0


def lowered_waters(before: Site, after: Site) -> list[float]:
    """The x of the deepest fall in each body of free water that falls by a quarter of the greatest fall, or more."""
    x = np.linspace(before.section.lower_left[0], before.section.upper_right[0], 2002)[1:-1]
    earlier = before.ponds.pressure_at(x)
    fall, wet = earlier - after.ponds.pressure_at(x), np.flatnonzero(earlier > 0)
    bodies = np.split(wet, np.flatnonzero(np.diff(wet) > 1) + 1) if len(wet) else []
    return [float(x[body[fall[body].argmax()]]) for body in bodies if fall[body].max() > _RIVAL * fall.max() > 0]


def shores(before: Site, after: Site) -> dict[Facing, float]:
    """For each way that the ground faces where free water falls against it, the x of the furthest earlier shore."""
    ground, reach = before.section.ground, before.section.reach
    shares = np.linspace(0, 1, 51)[:, None, None]
    x, y = np.moveaxis(ground[:-1] + shares * np.diff(ground, axis=0), -1, 0)
    rise = np.diff(ground[:, 1])
    # A vertical face carries the water on its open side.
    beside = x - np.sign(rise) * reach
    depths = []
    for site in (before, after):
        pond = site.ponds.pressure_at(beside) / site.model.water_unit_weight
        depths.append(np.where(pond > 0, np.maximum(np.interp(beside, *ground.T) + pond - y, 0.0), 0.0))
    fall = (depths[0] - depths[1]) * (np.abs(rise) > reach)
    fallen = fall > max(_LESSER_FALL * fall.max(), reach)
    found: dict[Facing, float] = {}
    for facing, sign in zip(FACINGS, (1, -1), strict=True):
        if (fallen & (sign * rise > 0)).any():
            found[facing] = sign * float(np.max(sign * x[(fall > 0) & (sign * rise > 0)]))
    return found
