"""The collapse mechanism: its velocities and shear band, and the slip surface traced from them."""

from typing import Literal

import numpy as np
from scipy import sparse

from ...model import Bools, Finding, Floats, Ints, Site, Support, place
from ..conic.programme import Iterate
from ..mechanism import Mechanism
from .elements import Elements
from .problem import Problem

_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])


def trace_mechanism(elements: Elements, problem: Problem, state: Iterate) -> Mechanism:
    """The mechanism of a solution. The moving mass is what goes faster than the middle of the shear band."""
    site, mesh = elements.ground.site, elements.ground.mesh
    velocity, points = np.zeros((2, len(elements.dofs), 2))
    velocity[elements.nodes] = elements.displacements(state.u)
    points[elements.nodes] = np.hstack([mesh.corners, mesh.points[mesh.sides].mean(axis=2)])
    speed = np.linalg.norm(velocity, axis=1)
    strain = problem.by_triangle(np.hypot(state.z[:, 1], state.z[:, 2]))
    level = 0.6 * np.average(speed[elements.nodes].mean(axis=1), weights=strain)
    quarters = elements.nodes[:, _QUARTERS].reshape(-1, 3)
    tributary = np.bincount(quarters.ravel(), np.repeat(mesh.areas / 12, 12))
    moving = _main_piece(quarters, speed > level, tributary * speed)

    surface = _underside(points, quarters, speed - level, moving)
    height = np.maximum(site.columns.top(surface[:, 0]) - surface[:, 1], 0.0)
    depth, area = float(height.max()), float(np.trapezoid(height, surface[:, 0]))
    mean = tributary[moving] @ velocity[moving]
    one_way = abs(mean[0]) > 0.3 * tributary[moving] @ np.abs(velocity[moving, 0])
    return Mechanism(
        facing=("left" if mean[0] < 0 else "right") if one_way else "both",
        direction=float(np.degrees(np.arctan2(mean[1], mean[0]))),
        depth=depth,
        area=area,
        kind=_kind(site, depth, float(np.linalg.norm(surface[-1] - surface[0]))),
        touches=_touches(elements, moving, points),
        surface=surface,
        mesh=mesh,
        velocity=velocity[: len(mesh.points)] / speed.max(),
        shear_strain=strain / mesh.areas / np.max(strain / mesh.areas),
    )


def _main_piece(triangles: Ints, fast: Bools, weight: Floats) -> Bools:
    """The connected set of fast nodes that holds the most weight."""
    first, second = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    both = fast[first] & fast[second]
    graph = sparse.csr_array((np.ones(both.sum()), (first[both], second[both])), shape=(len(fast),) * 2)
    piece = sparse.csgraph.connected_components(graph, directed=False)[1]
    return np.asarray(piece == np.argmax(np.bincount(piece, weight * fast)))


def _underside(points: Floats, triangles: Ints, excess: Floats, moving: Bools) -> Floats:
    """The lowest point of the moving mass on each of a row of verticals; the mass ends where `excess` is zero."""
    triangles = triangles[moving[triangles].any(axis=1)]
    start, end = triangles, np.roll(triangles, 1, axis=1)
    crosses = moving[start] != moving[end]
    share = np.where(crosses, excess[start] / np.where(crosses, excess[start] - excess[end], 1.0), 0.0)
    crossings = points[start] + share[..., None] * (points[end] - points[start])
    cut = crosses.any(axis=1)
    segments = crossings[cut][crosses[cut]].reshape(-1, 2, 2)
    segments = np.take_along_axis(segments, np.argsort(segments[:, :, :1], axis=1), axis=1)
    left, right = segments[:, 0], segments[:, 1]
    x = np.linspace(left[:, 0].min(), right[:, 0].max(), 61)[:, None]
    y = left[:, 1] + (x - left[:, 0]) * (right[:, 1] - left[:, 1]) / np.maximum(right[:, 0] - left[:, 0], 1e-300)
    lowest = np.where((x >= left[:, 0]) & (x <= right[:, 0]), y, np.inf).min(axis=1)
    return np.asarray(np.column_stack([x, lowest])[np.isfinite(lowest)])


def _kind(site: Site, depth: float, length: float) -> Literal["deep", "skin", "speck"]:
    relief = float(np.ptp(site.section.ground[:, 1])) or float(np.ptp(site.section.boundary[:, 1]))
    if depth < 0.1 * relief and depth < 0.08 * length:
        return "skin"
    return "speck" if max(depth, length) < 0.2 * relief else "deep"


def _touches(elements: Elements, moving: Bools, points: Floats) -> tuple[str, ...]:
    boundary, section = elements.ground.boundary, elements.ground.site.section
    sides = elements.side_nodes
    on_rollers = points[sides[(boundary.support == Support.ROLLER) & moving[sides].any(axis=1), 2], 0]
    middle = (section.lower_left[0] + section.upper_right[0]) / 2
    # A fixed side cannot move, so it counts as reached when the triangle that stands on it does.
    dragged = (boundary.support == Support.FIXED) & moving[elements.nodes[boundary.triangle]].any(axis=1)
    found = {"left": (on_rollers < middle).any(), "right": (on_rollers > middle).any(), "base": dragged.any()}
    return tuple(name for name, touched in found.items() if touched)


def mechanism_findings(site: Site, mechanism: Mechanism) -> list[Finding]:
    """What an engineer should know before trusting the factor of this mechanism."""
    unit = site.model.unit_names.length
    where = f"{mechanism.depth:.2g} {unit} deep, near {place(mechanism.surface.mean(axis=0).round(2))}"
    remedy = "to find a deeper one, give [search] min_depth or exclude the zone under [[srf.excluded]]"
    notes = []
    if mechanism.kind == "skin":
        notes.append(Finding("surface-slide", f"the mechanism is a surface slide, {where}; {remedy}"))
    elif mechanism.kind == "speck":
        text = f"the mechanism is tiny, {where}, of area {mechanism.area:.2g} {unit}²; {remedy}"
        notes.append(Finding("local-failure", text))
    for edge in mechanism.touches:
        if edge == "base":
            text = "the mechanism reaches the model's base; unless the ground is firm there, deepen the section"
            notes.append(Finding("reaches-base", text))
        else:
            text = (
                f"the mechanism reaches the model's {edge} edge; widen the section, "
                f'or if that edge is an open face set [supports] {edge} = "free"'
            )
            notes.append(Finding("reaches-side", text))
    if site.model.search.facing not in (None, mechanism.facing) and mechanism.facing != "both":
        text = f"search.facing: finite elements find the weakest mechanism, and it faces {mechanism.facing}"
        notes.append(Finding("no-part", text))
    return notes
