"""The head lines and seepage faces that follow from the water level on each side of a section."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely

from ...model import Bools, Finding, Floats, InputError, Section, Seepage, Support, place
from ...model.inputs.seepage import SeepageBoundary


def with_levels(section: Section, seepage: Seepage, keys: Sequence[str]) -> tuple[Seepage, list[Finding]]:
    """The conditions with the lines that the levels imply added after those given, and notes of what was assumed.

    The higher water reaches in from its end until the ground rises to its level. Beyond that, the lower water covers
    any ground at or under its own. All the rest is a seepage face. A vertical end under water carries no flow; at any
    other the level is that of the groundwater. `keys` name the barriers.
    """
    levels = {"left": seepage.left_level, "right": seepage.right_level}
    given = {side: level for side, level in levels.items() if level is not None}
    if not given:
        return seepage, []
    near = max(given, key=given.__getitem__)
    far = "right" if near == "left" else "left"
    high, low = given[near], given.get(far, -np.inf)
    path, ground = _path(section, given)
    if near == "right":
        path, ground = path[::-1], ground[::-1]
    path, ground = _cut_at_levels(path, ground, [high, low], section.tolerance)
    notes = []
    if path[0, 1] > high and not any(boundary.has_head for boundary in seepage.boundaries):
        raise InputError(f"seepage.{near}_level: {high:g} is under that end of the section, at {place(path[0])}")
    notes += [
        Finding(
            "water-assumed",
            f"seepage.{side}_level: {level:g} is under that end of the section, at {place(end)}, so no water stands "
            "there",
            "warning" if side == near else "note",  # a dry toe is usual, and a dry reservoir is not
        )
        for side, level, end in ((near, high, path[0]), (far, low, path[-1]))
        if -np.inf < level < end[1]
    ]
    shore = int(np.argmax(np.append(path[:, 1], np.inf) >= high))
    if shore == len(path) and -np.inf < low < high:
        path, ground, shore, barrier = _part_at_sheet_pile(path, ground, low, section, seepage, f"seepage.{near}_level")
        text = f"{keys[barrier]}: it is taken to stand above the ground and part the two waters"
        notes.append(Finding("water-assumed", text, "note"))
    top = np.maximum(path[:-1, 1], path[1:, 1])
    level = np.where(np.arange(len(top)) < shore, high, np.where(top <= low, low, -np.inf))
    first, last = np.flatnonzero(ground)[[0, -1]]
    start, stop = first if level[first] > -np.inf else 0, last + 1 if level[last] > -np.inf else len(level)
    lines = list(_lines(path[start : stop + 1], level[start:stop]))
    notes += _hollows(path, ground, level, high, section, seepage)
    return Seepage(boundaries=(*seepage.boundaries, *lines), barriers=seepage.barriers), notes


def _path(section: Section, given: dict[str, float]) -> tuple[Floats, Bools]:
    """The ground from left to right, between the vertical ends that have a level; and which pieces are ground."""
    ends = np.stack([section.boundary[:-1], section.boundary[1:]], axis=1)[section.edge_supports == Support.ROLLER]
    path, ground = section.ground, np.ones(len(section.ground) - 1, bool)
    for side in ("right", "left"):  # each in turn is brought to the front
        path, ground = path[::-1], ground[::-1]
        while side in given and len(below := _next_down(ends, path[0])):
            path, ground = np.vstack([below[0], path]), np.append(False, ground)
    return path, ground


def _next_down(edges: Floats, point: Floats) -> Floats:
    """The lower end of any edge that hangs from the point."""
    ends = edges[(edges == point).all(axis=2).any(axis=1)].reshape(-1, 2)
    return np.asarray(ends[ends[:, 1] < point[1]])


def _cut_at_levels(path: Floats, ground: Bools, levels: list[float], tolerance: float) -> tuple[Floats, Bools]:
    """The path with a point exactly at each level wherever it crosses one, or misses it by rounding."""
    path = path.copy()
    for level in levels:
        path[np.abs(path[:, 1] - level) <= tolerance, 1] = level
        depth = level - path[:, 1]
        i = np.flatnonzero(depth[:-1] * depth[1:] < 0)
        x = path[i, 0] + depth[i] / (depth[i] - depth[i + 1]) * (path[i + 1, 0] - path[i, 0])
        path = np.insert(path, i + 1, np.column_stack([x, np.full(len(i), level)]), axis=0)
        ground = np.insert(ground, i, ground[i])
    return path, ground


def _part_at_sheet_pile(
    path: Floats, ground: Bools, low: float, section: Section, seepage: Seepage, where: str
) -> tuple[Floats, Bools, int, int]:
    """Where no ground parts the waters, one sheet pile must: the path with its top added, that point, and the pile."""
    line, surface = shapely.LineString(path), shapely.LineString(section.ground)
    tops = [
        (i, shapely.Point(end))
        for i, barrier in enumerate(seepage.barriers)
        for end in (barrier.along[0], barrier.along[-1])
        if surface.distance(shapely.Point(end)) <= section.reach
    ]
    if len(tops) == 1:
        barrier, top = tops[0]
        stations, station = np.asarray(shapely.line_locate_point(line, shapely.points(path))), line.project(top)
        shore = int(np.searchsorted(stations, station - section.tolerance))
        if stations[shore] > station + section.tolerance:
            path = np.insert(path, shore, line.interpolate(station).coords[0], axis=0)
            ground = np.insert(ground, shore - 1, ground[shore - 1])
        if path[shore:, 1].max() <= max(low, path[shore, 1]) + section.tolerance:
            return path, ground, shore, barrier
    raise InputError(
        f"{where}: it is above all the ground, whose top is at {section.upper_right[1]:g}, and no single barrier "
        "parts it from the lower water; lower it, or give each water's line in [[seepage.boundaries]]"
    )


def _runs(values: Floats) -> Iterator[tuple[float, int, int]]:
    """Each run of equal values, with the first and last point of the pieces that have it."""
    start = 0
    for value, run in groupby(values.tolist()):
        end = start + len(list(run))
        yield value, start, end
        start = end


def _lines(path: Floats, level: Floats) -> Iterator[SeepageBoundary]:
    for head, start, end in _runs(level):
        along = path[start : end + 1].tolist()
        yield SeepageBoundary(along=along, head=head if head > -np.inf else None, seepage_face=head == -np.inf)


def _hollows(
    path: Floats, ground: Bools, level: Floats, high: float, section: Section, seepage: Seepage
) -> Iterator[Finding]:
    """A note for each ditch that neither water reaches overland, since the levels cannot say what stands in it."""
    y = path[:, 1]
    brim = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1])
    own = [shapely.LineString(line.along) for line in seepage.boundaries if line.has_head or line.seepage_face]
    for hollow, start, end in _runs((y < brim - section.reach).astype(np.float64)):
        i = start + int(y[start:end].argmin())
        if not hollow or not ground[i] or y[i] >= high or level[i] >= brim[i]:
            continue
        if not any(line.distance(shapely.Point(path[i])) <= section.reach for line in own):
            state = f"filled to {level[i]:g}" if level[i] > y[i] else "drained"
            text = f"seepage: the hollow at {place(path[i])} is taken as {state}; a line of its own there changes that"
            yield Finding("water-assumed", text)
