"""The collapse mechanism: its velocities and shear band, and the slip surface traced from them."""

from typing import Literal

import numpy as np
import shapely
from scipy import sparse

from ...model import Bools, Floats, Ints, Site, Support
from ..conic.programme import Iterate
from ..mechanism import Mechanism
from .elements import Elements
from .features import features
from .problem import Problem

_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])


def trace_mechanism(elements: Elements, problem: Problem, state: Iterate) -> Mechanism:
    """The mechanism of a solution. The moving mass is what goes faster than the middle of the shear band."""
    site, mesh = elements.ground.site, elements.mesh
    velocity, points = np.zeros((2, len(elements.dofs), 2))
    velocity[elements.nodes] = elements.displacements(state.u)
    points[elements.nodes] = np.hstack([mesh.corners, mesh.points[mesh.sides].mean(axis=2)])
    speed = np.linalg.norm(velocity, axis=1)
    strain = problem.by_triangle(problem.shearing(state))
    level = 0.6 * np.average(speed[elements.nodes].mean(axis=1), weights=strain)
    quarters = elements.nodes[:, _QUARTERS].reshape(-1, 3)
    tributary = np.bincount(quarters.ravel(), np.repeat(mesh.areas / 12, 12))
    flow, squeezed_at = tributary * speed, None
    if any(any(bar.plate_widths) for bar in site.bars) and flow[speed > level].sum() < 0.5 * flow.sum():
        # Soil that is squeezed out beside a plate goes far faster than the mass that drives it.
        x, y = points[speed.argmax()]
        order = np.argsort(speed)
        level = 0.5 * speed[order[np.searchsorted(np.cumsum(flow[order]), 0.25 * flow.sum())]]
        squeezed_at = (float(x), float(y))
    if elements.ground.cuts:
        points, seams = _opened(elements, points)
        quarters = np.vstack([quarters, seams])
        speed, flow, tributary = (np.pad(each, (0, len(points) - len(each))) for each in (speed, flow, tributary))
        velocity = np.pad(velocity, ((0, len(points) - len(velocity)), (0, 0)))
    moving = _main_piece(quarters, speed > level, flow)

    surface, roof = _underside(points, quarters, speed - level, moving)
    covered = np.isfinite(roof) & (_ground_speed(elements, points, speed, surface[:, 0]) < 0.3 * level)
    height = np.maximum(np.where(covered, roof, site.columns.top(surface[:, 0])) - surface[:, 1], 0.0)
    depth, area = float(height.max()), float(np.trapezoid(height, surface[:, 0]))
    mean = tributary[moving] @ velocity[moving]
    one_way = abs(mean[0]) > 0.3 * tributary[moving] @ np.abs(velocity[moving, 0])
    return Mechanism(
        facing=("left" if mean[0] < 0 else "right") if one_way else "both",
        direction=float(np.degrees(np.arctan2(mean[1], mean[0]))),
        depth=depth,
        area=area,
        kind=_kind(site, depth, surface),
        touches=_touches(elements, moving, points),
        surface=surface,
        mesh=mesh,
        velocity=velocity[: len(mesh.points)] / speed.max(),
        shear_strain=strain / mesh.areas / np.max(strain / mesh.areas),
        squeezed_at=squeezed_at,
    )


def _opened(elements: Elements, points: Floats) -> tuple[Floats, Ints]:
    """The nodes with each cut opened by a hair, and triangles across the gaps, for the edge of a mass to run in.

    An interface along the base gets further nodes under it, which stand still.
    """
    ground, drawn = elements.ground, points.copy()
    drawn[elements.nodes] += 1e-6 * (elements.mesh.corners.mean(axis=1, keepdims=True) - points[elements.nodes])
    nodes, pairs = elements.nodes[:, [[0, 3, 1], [1, 4, 2], [2, 5, 0]]].reshape(-1, 3), []
    for path in ground.cuts:
        inner = (path.left >= 0) & (path.right >= 0)
        pairs.append(np.hstack([nodes[path.left[inner]], nodes[path.right[inner], ::-1]]))
        if any(path is each for each in ground.interface_paths):
            on_base = nodes[path.upper[~inner]]
            pairs.append(np.hstack([on_base, len(drawn) + np.arange(on_base.size).reshape(-1, 3)]))
            drawn = np.vstack([drawn, points[on_base.ravel()]])
    return drawn, np.vstack(pairs)[:, [[0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5, 4]]].reshape(-1, 3)


def _main_piece(triangles: Ints, fast: Bools, weight: Floats) -> Bools:
    """The connected set of fast nodes that holds the most weight."""
    first, second = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    both = fast[first] & fast[second]
    graph = sparse.csr_array((np.ones(both.sum()), (first[both], second[both])), shape=(len(fast),) * 2)
    piece = sparse.csgraph.connected_components(graph, directed=False)[1]
    return np.asarray(piece == np.argmax(np.bincount(piece, weight * fast)))


def _underside(points: Floats, triangles: Ints, excess: Floats, moving: Bools) -> tuple[Floats, Floats]:
    """The lowest point of the moving mass on each of a row of verticals; the mass ends where `excess` is zero.

    Also the level of its roof on each, or -inf where it reaches up to the ground.
    """
    triangles = triangles[moving[triangles].any(axis=1) & ~moving[triangles].all(axis=1)]
    start, end = triangles, np.roll(triangles, 1, axis=1)
    crosses = moving[start] != moving[end]
    share = np.where(crosses, excess[start] / np.where(crosses, excess[start] - excess[end], 1.0), 0.0)
    segments = (points[start] + share[..., None] * (points[end] - points[start]))[crosses].reshape(-1, 2, 2)
    segments = np.take_along_axis(segments, np.argsort(segments[:, :, :1], axis=1), axis=1)
    left, right = segments[:, 0], segments[:, 1]
    run, within = right - left, points[triangles[np.arange(len(triangles)), excess[triangles].argmax(axis=1)]] - left
    is_roof = run[:, 0] * within[:, 1] < run[:, 1] * within[:, 0]
    # The outermost verticals stand just inside the mass, and so clear of any upright face that it ends at.
    x = (left[:, 0].min() + np.linspace(1e-4, 1 - 1e-4, 61) * (right[:, 0].max() - left[:, 0].min()))[:, None]
    y = left[:, 1] + (x - left[:, 0]) * run[:, 1] / np.maximum(run[:, 0], 1e-300)
    met = (x >= left[:, 0]) & (x <= right[:, 0])
    lowest, upper = np.where(met, y, np.inf).min(axis=1), np.where(met, y, -np.inf)
    roof = np.where(is_roof[upper.argmax(axis=1)], upper.max(axis=1), -np.inf)
    return np.column_stack([x, lowest])[np.isfinite(lowest)], roof[np.isfinite(lowest)]


def _ground_speed(elements: Elements, points: Floats, speed: Floats, x: Floats) -> Floats:
    """The speed of the ground's surface at each x."""
    sides = elements.side_nodes
    sides = sides[points[sides[:, 1], 0] < points[sides[:, 0], 0]]  # those that face up run to the left
    sides = sides[np.argsort(points[sides[:, 1], 0])]
    return np.asarray(speed[sides[np.maximum(np.searchsorted(points[sides[:, 1], 0], x) - 1, 0), 2]])


def relief(site: Site) -> float:
    """The height of the slope; or of the section, if the ground is level."""
    return float(np.ptp(site.section.ground[:, 1])) or float(np.ptp(site.section.boundary[:, 1]))


def _kind(site: Site, depth: float, surface: Floats) -> Literal["deep", "skin", "speck"]:
    """However small a slide is, it is no speck if it spans most of a face or a load."""
    length = float(np.linalg.norm(surface[-1] - surface[0]))
    if depth < 0.1 * relief(site) and depth < 0.08 * length:
        return "skin"
    size = max(depth, length)
    if size >= 0.2 * relief(site):
        return "deep"
    slide = shapely.multipoints(surface)
    spanned = (
        f.length < 2 * size and shapely.dwithin(slide, shapely.linestrings(f.ends), size) for f in features(site)
    )
    return "deep" if any(spanned) else "speck"


def _touches(elements: Elements, moving: Bools, points: Floats) -> tuple[str, ...]:
    boundary, section = elements.ground.boundary, elements.ground.site.section
    sides = elements.side_nodes
    on_rollers = points[sides[(boundary.support == Support.ROLLER) & moving[sides].any(axis=1), 2], 0]
    middle = (section.lower_left[0] + section.upper_right[0]) / 2
    # A fixed side cannot move, so it counts as reached when the triangle that stands on it does.
    dragged = (boundary.support == Support.FIXED) & moving[elements.nodes[boundary.triangle]].any(axis=1)
    found = {"left": (on_rollers < middle).any(), "right": (on_rollers > middle).any(), "base": dragged.any()}
    return tuple(name for name, touched in found.items() if touched)
