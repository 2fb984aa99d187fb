"""The model's own slip surfaces, cut to the part that bounds a sliding mass."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely

from ...model import Finding, Floats, InputError, place
from ...model.inputs.surfaces import Surface
from .frame import Frame
from .shapes import Circles, Polylines, Shapes


def given_shapes(frame: Frame, surface: Surface, where: str) -> list[tuple[Shapes, list[Finding]]]:
    """The underside of each mass that the surface cuts off, the largest first, with any findings.

    Each is a batch of one, from the ground at its toe to the ground or the crack at its head. The largest must be fit
    to analyse; a lesser one that runs out of the section is no mass.
    """
    shape, drawn_crack = _shape_as_typed(frame, surface, where)
    ground = np.stack([frame.ground[:-1], frame.ground[1:]], axis=1)
    largest, *others = _masses(frame, shape, ground, where)
    shapes = [_trimmed(frame, shape, ground, largest, drawn_crack, where)]
    for ends in others:
        with suppress(InputError):
            shapes.append(_trimmed(frame, shape, ground, ends, drawn_crack, where))
    text = f"the surface cuts off {len(shapes)} separate masses; the one with the lowest factor is given"
    several = [Finding("surface-adjusted", text, "note")] * (len(shapes) > 1)
    return [(shape, several + notes) for shape, notes in shapes]


def _trimmed(
    frame: Frame, shape: Shapes, ground: Floats, ends: tuple[float, float], drawn_crack: float, where: str
) -> tuple[Shapes, list[Finding]]:
    (start, end), notes = ends, []
    if frame.crack_depth:
        # The head of the mass is the last place where the surface is as deep as the crack.
        feet = np.append(shape.crossings(ground - [0, frame.crack_depth]), end)
        feet = feet[(feet > start + frame.tiny) & (feet <= end)]
        before = feet[None] - 4 * frame.tiny
        deep = (frame.top.at(before) - shape.level(before))[0] >= frame.crack_depth - frame.site.section.reach
        if deep.any():
            end = feet[deep].max()
        else:
            text = "the surface is nowhere as deep as the tension crack, which therefore does not cut it"
            notes.append(Finding("no-effect", text, "note"))
    line = shapely.linestrings(frame.ground)
    for x, allowed in ((start, 0.0), (end, max(frame.crack_depth, drawn_crack))):
        y = shape.level(np.array([[x]]))[0, 0]
        if shapely.distance(shapely.points(x, y), line) > allowed + 3 * frame.site.section.reach:
            at = place(np.array(frame.world(x, y)))
            at_edge = min(x - frame.top.x[0], frame.top.x[-1] - x) <= frame.tiny
            cause = "leaves the section through its side" if at_edge else "ends below the ground"
            if isinstance(shape, Circles) and not at_edge:
                cause = "turns back under the ground, which vertical slices cannot follow,"
            raise InputError(f"{where}: it {cause} at {at}")
    return replace(shape, start=np.array([[start]]), end=np.array([[end]])), notes


def _shape_as_typed(frame: Frame, surface: Surface, where: str) -> tuple[Shapes, float]:
    """The surface as typed, and the height of any vertical length at its head."""
    if surface.circle is not None:
        (x, y), radius = frame.local(np.array(surface.circle.center)), surface.circle.radius
        return Circles(*np.array([x, y, radius, x - radius, x + radius]).reshape(5, 1, 1)), 0.0
    points = frame.local(np.array(surface.polyline))
    points = points if points[-1, 0] > points[0, 0] else points[::-1]
    points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > frame.tiny)]
    crack = 0.0
    while len(points) > 2 and abs(points[-1, 0] - points[-2, 0]) <= frame.tiny and points[-1, 1] > points[-2, 1]:
        crack, points = crack + points[-1, 1] - points[-2, 1], points[:-1]
    if len(points) < 2 or (np.diff(points[:, 0]) <= frame.tiny).any():
        raise InputError(f"{where}: a polyline must run one way in x, with no vertical length but a crack at its head")
    x, y = _snap_to_lines(frame, points).T[:, None]
    return Polylines(x, y, x[:, :1], x[:, -1:]), crack


def _snap_to_lines(frame: Frame, points: Floats) -> Floats:
    """A polyline, put on each boundary that it misses only by rounding, so that it keeps to the intended soil."""
    tolerance, columns = frame.site.section.tolerance, frame.site.columns
    corners: Floats = np.concatenate([frame.boundaries, frame.bottom.segments()]).reshape(-1, 2)
    level = np.interp(corners[:, 0], points[:, 0], points[:, 1], left=np.inf, right=np.inf)
    passed = corners[:, 0][np.abs(level - corners[:, 1]) <= tolerance]
    x = np.union1d(points[:, 0], passed[np.abs(passed[:, None] - points[:, 0]).min(axis=1) > tolerance])
    y = np.interp(x, *points.T)
    across, up = frame.world(x, y)
    strip, levels = columns.lines_at(across)
    miss = levels - up[:, None]
    miss[np.abs(miss) > tolerance * np.hypot(1, np.clip(columns.slope[strip], -3, 3))] = np.inf
    shift = miss[np.arange(len(x)), np.abs(miss).argmin(axis=1)]
    return np.column_stack([x, y + np.where(np.isfinite(shift), shift, 0.0)])


def _masses(frame: Frame, shape: Shapes, ground: Floats, where: str) -> list[tuple[float, float]]:
    """The x range of each body of soil between the surface and the ground, largest first, but for slivers."""
    reach = frame.site.section.reach
    low, high = max(shape.start[0, 0], frame.top.x[0]), min(shape.end[0, 0], frame.top.x[-1])
    x, y = frame.ground.T
    pinches = x[np.abs(shape.level(x[None])[0] - y) <= reach]
    ends = np.concatenate([shape.crossings(ground)[0], pinches, [low, high]])
    ends = np.unique(ends[(ends >= low) & (ends <= high)])
    samples = ends[:-1, None] + np.diff(ends)[:, None] * np.linspace(0.02, 0.98, 25)
    depth = frame.top.at(samples) - shape.level(samples.reshape(1, -1)).reshape(samples.shape)
    area = np.where(depth.max(axis=1, initial=0.0) > reach, depth.mean(axis=1) * np.diff(ends), 0.0)
    if not (area > 0).any():
        raise InputError(f"{where}: it cuts no soil from the section")
    order = np.argsort(-area, kind="stable")
    return [(ends[i], ends[i + 1]) for i in order if area[i] > 1e-3 * area.max()]
