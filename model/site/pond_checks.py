"""Slips in the free water of a model: a pond that is not level, and one that is entered as a load too."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ..findings import Finding
from ..geometry.snapping import place
from ..inputs.loads import Load
from ..model import Model
from ..types import Floats, Ints
from .tractions import Tractions, surface_loads

_SLIGHT = 0.02
"""A pond that is shallower, or more nearly level, than this share of the ground's relief is rough drawing."""
_ALIKE = 0.15
_SHARES = (np.arange(8) + 0.5) / 8


def sloping_ponds(model: Model, ponds: Tractions, key: str) -> list[Finding]:
    """A warning for the pond whose surface is farthest from level. `key` is where the model gives its water."""
    if not len(ponds.segments):
        return []
    section, depths = model.section, ponds.pressures / model.water_unit_weight
    levels = ponds.segments[:, :, 1] + depths
    # Where a step in the table misses a face by rounding, a speck of ground lies under the other level.
    real = np.linalg.norm(np.diff(ponds.segments, axis=1)[:, 0], axis=1) > section.reach
    bodies = [body[real[body]] for body in _bodies(model, ponds, levels) if real[body].any()]
    sizes = [min(np.ptp(levels[body]), depths[body].max()) for body in bodies]
    relief = max(np.ptp(section.ground[:, 1]), 0.25 * (section.upper_right - section.lower_left).min())
    if max(sizes, default=0.0) <= _SLIGHT * relief:
        return []
    body = bodies[int(np.argmax(sizes))]
    deepest = ponds.segments[body].reshape(-1, 2)[depths[body].argmax()]
    text = (
        f"{key}: water stands {depths[body].max():.3g} {model.unit_names.length} deep on the ground at "
        f"{place(deepest.round(2))} and presses on it, but its surface is not level: it runs from elevation "
        f"{round(levels[body].min(), 2):.10g} to {round(levels[body].max(), 2):.10g}. Make a real pond level; "
        "if there is none, keep the water at or under the ground, and give an artesian head as a buried "
        "seepage boundary"
    )
    return [Finding("water-doubt", text)]


def _bodies(model: Model, ponds: Tractions, levels: Floats) -> list[Ints]:
    """The segments of each pond. In seepage a barrier may part two levels that meet at a point."""
    right, left, reach = ponds.segments[:, 0], ponds.segments[:, 1], model.section.reach
    ground = shapely.LineString(model.section.ground)
    order = np.argsort(shapely.line_locate_point(ground, shapely.points((left + right) / 2)))
    apart = np.linalg.norm(left[order[1:]] - right[order[:-1]], axis=1) > reach
    apart |= np.minimum(ponds.pressures[order[1:], 1], ponds.pressures[order[:-1], 0]) <= 0
    if model.seepage:
        apart |= np.abs(levels[order[1:], 1] - levels[order[:-1], 0]) > reach
    return np.split(order, np.flatnonzero(apart) + 1)


def water_as_load(model: Model, ponds: Tractions, loads: Sequence[Load]) -> list[Finding]:
    """One warning for all the loads that repeat the pressure of a pond."""
    if not len(ponds.segments) or not (names := [f"loads.{i}" for i in _repeats(model, ponds, loads)]):
        return []
    these = "this load" if len(names) == 1 else "these loads"
    text = (
        f"{', '.join(names)}: the water seems to be counted twice, which gives a wrong factor. Water above the "
        f"ground presses on it by itself, and the same pressure is in {these}; remove {these}"
    )
    return [Finding("water-twice", text, place=names[0])]


def _repeats(model: Model, ponds: Tractions, loads: Sequence[Load]) -> Iterator[int]:
    """Those under water that have about its pressure, or that grow with depth as only water does."""
    for index, load in enumerate(loads):
        own = surface_loads(model.section, [load])
        if not len(own.segments):
            continue
        start, run = own.segments[:, :1], np.diff(own.segments, axis=1)
        points = (start + _SHARES[:, None] * run).reshape(-1, 2)
        length = np.linalg.norm(run[:, 0], axis=1).repeat(len(_SHARES))
        given = (own.pressures[:, :1] + _SHARES * np.diff(own.pressures)).ravel()
        water = ponds.pressure_on(points, model.section.reach)
        if not (force := length @ given) > 0 or length @ (given * (water > 0)) < 0.5 * force:
            continue
        fall = model.water_unit_weight * np.ptp(points[:, 1])
        hydrostatic = np.ptp(given + model.water_unit_weight * points[:, 1]) < _ALIKE * fall
        # One uniform load may stand for the mean pressure on a face, so it is the forces that are compared.
        if hydrostatic or abs(force - length @ water) <= _ALIKE * force:
            yield index
