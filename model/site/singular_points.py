"""Points of the ground where stress or flow has no finite value, so that a speck of soil beside them can fail.

Near such a point the section looks the same at every scale, and a failure there has no size of its own. A real slide
takes its size from two features, such as the foot and the brink of a face, or the two edges of a load. So a mass is a
speck if it lies wholly nearer to one singular point than the next feature does.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely

from ..findings import Finding, Severity
from ..geometry.snapping import place
from ..types import Bools, Floats
from .site import Site

Cause = Literal["load edge", "line load", "bar head", "seepage"]

DEEP_SEATED = 0.1
"""A slide is deep-seated if it is at least this share of the slope's height deep."""

_TOE = 0.45
"""A failure at a toe is local if it is not deep-seated, and lies within this share of the slope's height."""
_LEAST, _MOST = 0.025, 0.2
"""The range of a singular point's reach, as shares of the height of the slope."""
_FURTHEST = 0.6
"""The share to which it may grow."""
_AMPLE = 1.5
_SHORT_OF = 0.9
"""A speck keeps within this share of the way to the next feature."""
_WORDS: dict[Cause, tuple[str, str]] = {
    "load edge": ("at the edge of a load", "check the bearing capacity there if the load is a footing"),
    "line load": ("under a line load", "give the load its `width`, to check its bearing capacity"),
    "bar head": ("at the head of a bar", "the facing must hold the soil there"),
    "seepage": ("where seepage leaves the ground", "erosion can start there, so check the exit gradient and filter"),
}
TOE_ADVICE = "such a slide can work back into the slope, so drain the toe or weigh it down with a berm"


@dataclass(frozen=True)
class SingularPoint:
    """A mass that lies wholly within `reach` of the point `at` is a speck.

    A failure that is weakest at the very limit of the reach has no size of its own either. The reach may then grow, as
    far as `furthest`. A point `is_toe` if seepage leaves the ground there, at the foot of a high face of cohesive soil.
    A mass within `furthest` of a toe is a local failure too, unless it is deep-seated.
    """

    at: tuple[float, float]
    reach: float
    cause: Cause
    furthest: float = 0.0
    has_specks: bool = True
    """False at the edge of a load on cohesive soil. It is as safe there as in its middle, so what fails is real."""
    is_toe: bool = False

    def widened(self) -> "SingularPoint":
        """The same point with its greatest reach."""
        return replace(self, reach=self.furthest)

    @property
    def where(self) -> str:
        """The kind of place, in words."""
        return _WORDS[self.cause][0]

    @property
    def advice(self) -> str:
        """What to do about a failure here."""
        return _WORDS[self.cause][1]

    def holds(self, outlines: Floats) -> Bools:
        """Whether each mass, given by points of its outline shaped (..., point, xy), is a speck here."""
        return np.asarray(np.linalg.norm(outlines - self.at, axis=-1).max(axis=-1) < self.reach)

    def finding(self, site: Site, factor: float, depth: float, *, largest: bool = False) -> Finding:
        """That a speck here has been set aside: a warning if seepage carries it away, or even the `largest` fails."""
        near = place(np.round(self.at, 3 - int(np.log10(site.section.size))))
        text = (
            f"a speck of soil {depth:.2g} {site.model.unit_names.length} deep {self.where}, near {near}, has a factor "
            f"of {factor:.2f}. It is no slide of the slope, and has been set aside; {self.advice}"
        )
        severity: Severity = "warning" if (largest or self.cause == "seepage") and factor < 1 else "note"
        return Finding("local-failure", text, severity)

    def toe_finding(self, site: Site, factor: float, depth: float) -> Finding:
        """That a slide at this toe, too shallow to be deep-seated, has been set aside."""
        near = place(np.round(self.at, 3 - int(np.log10(site.section.size))))
        text = (
            f"a slide {depth:.2g} {site.model.unit_names.length} deep at the toe, {self.where}, near {near}, has a "
            f"factor of {factor:.2f}. It is small beside the slope, and has been set aside; {TOE_ADVICE}"
        )
        return Finding("local-failure", text)


def singular_points(site: Site) -> tuple[SingularPoint, ...]:
    """The edges of loads, line loads of no width, the heads of bars, and the wet corners of ground that seeps."""
    section, model = site.section, site.model
    if not (model.loads or model.reinforcement or model.seepage):
        return ()
    height = float(np.ptp(section.ground[:, 1])) or float(np.ptp(section.boundary[:, 1]))
    ground = shapely.linestrings(section.ground)

    def on_ground(points: Floats) -> Floats:
        return points[shapely.distance(shapely.points(points), ground) <= section.reach]

    # Each has a size that no speck reaches, however high the slope: a load's width, or the spacing of bars.
    found: list[tuple[Floats, float, Cause]] = []
    for load in site.ground_loads:
        if load.at is not None and load.width is None:
            found.append((np.array(load.at), np.inf, "line load"))
        else:
            ends = (site.spread(load)[0] if load.along is None else np.array(load.along))[[0, -1]]
            found += [(end, float(np.linalg.norm(ends[1] - ends[0])), "load edge") for end in ends]
    heads = on_ground(
        np.reshape([bar.line[end] for bar in site.bars for end in (0, -1) if bar.walls[end] is None], (-1, 2))
    )
    found += [(head, _nearest(head, heads, section.reach), "bar head") for head in heads]

    turns = shapely.get_coordinates(shapely.simplify(ground, height / 100))
    corners = [np.unique(shapely.get_coordinates(zone.polygon), axis=0) for zone in section.zones]
    points, zones = np.unique(np.vstack(corners), axis=0, return_counts=True)
    outcrops = on_ground(points[zones > 1])
    solid = shapely.union_all([zone.polygon for zone in section.zones if site.impenetrable[zone.material]])

    def on_structure(points: Floats) -> Bools:
        return np.asarray(shapely.dwithin(shapely.points(points), solid, section.reach))

    if model.seepage:
        (run, rise), (next_run, next_rise) = np.diff(turns, axis=0)[:-1].T, np.diff(turns, axis=0)[1:].T
        toes = np.unique(np.vstack([turns[1:-1][run * next_rise > rise * next_run], outcrops]), axis=0)
        toes = toes[site.water.pressure(toes[:, 0], toes[:, 1] - _LEAST * height) > 0]
        # A toe of soil can also blow out at a size that its cohesion sets, and that is a real slide.
        sizes = np.where(on_structure(toes), np.inf, 2 * _LEAST * height)
        found += [(toe, size, "seepage") for toe, size in zip(toes, sizes, strict=True)]
    springs = on_ground(np.reshape([line[[0, -1]] for line in site.water.kinks() if len(line)], (-1, 2)))
    built = np.vstack([turns, outcrops, *(at for at, _, _ in found)])
    features = np.vstack([built, springs[~on_structure(springs)]])

    def point(at: Floats, size: float, cause: Cause) -> SingularPoint:
        clear = np.clip(_SHORT_OF * _nearest(at, features, section.reach), _LEAST * height, _MOST * height)
        furthest = float(min(clear if cause == "bar head" else _FURTHEST * height, _SHORT_OF * size))
        if cause in ("load edge", "line load"):  # a failure that reaches another soil has that depth for its size
            furthest = min(furthest, _SHORT_OF * _to_another_soil(site, at))
        has_specks = cause != "load edge" or _is_loose(site, at, size)
        plain = SingularPoint((float(at[0]), float(at[1])), min(float(clear), furthest), cause, furthest, has_specks)
        # A berm, a drain or a load near the toe gives a small slide a size of its own, and so does `min_depth`.
        alone = _nearest(at, built, section.reach) > _TOE * height and not model.search.min_depth
        if cause == "seepage" and np.isfinite(size) and alone and _is_seeping_toe(site, at, _LEAST * height):
            return replace(plain, furthest=_TOE * height, is_toe=True)
        return plain

    return tuple(point(*each) for each in found)


def _is_seeping_toe(site: Site, at: Floats, step: float) -> bool:
    """Whether water rises to the point, and the ground climbs from it on one side, in cohesive soil."""
    pressure = site.water.pressure(np.full(2, at[0]), at[1] - np.array([0.0, step]))
    if pressure[1] - pressure[0] <= 1.01 * site.model.water_unit_weight * step:
        return False
    x = at[0] + np.array([-step, step])
    rise = site.columns.top(x) - at[1]
    (face,) = site.columns.material_at(x[[rise.argmax()]], at[1] + 0.9 * rise.max(keepdims=True))
    one_side = rise.max() > 0.1 * step > rise.min()
    return bool(one_side and face >= 0 and not site.impenetrable[face] and site.strengths[face].cohesion.min() > 0)


def _to_another_soil(site: Site, at: Floats) -> float:
    """The distance to the nearest soil that is not at the point, and that a load may punch into."""
    zones = [zone for zone in site.section.zones if not site.impenetrable[zone.material]]
    away = [(zone.polygon.distance(shapely.Point(at)), zone.material) for zone in zones]
    here = {material for distance, material in away if distance <= site.section.reach}
    weak = (distance for distance, material in away if material not in here and not _bears_the_loads(site, material))
    return float(min(weak, default=np.inf))


def _bears_the_loads(site: Site, material: int) -> bool:
    """Whether a frictional soil carries every load even at the surface, with its strengths divided by 1.5.

    Prandtl's capacity is c (Nq - 1) / tan phi, with Nq = exp(pi tan phi) (tan phi + sec phi)^2.
    """
    lines = site.strengths[material]
    cohesion, friction = lines.cohesion.min() / _AMPLE, lines.friction.min() / _AMPLE
    pressure = max(max(load.pressure) if load.pressure else np.inf for load in site.model.loads)
    nq = np.exp(np.pi * friction) * (friction + np.hypot(1, friction)) ** 2
    return bool(friction > 0 and cohesion * (nq - 1) / friction >= pressure)


def _is_loose(site: Site, at: Floats, width: float) -> bool:
    """Whether some soil at the point owes its bearing capacity to its weight, under a load of this width."""
    section = site.section
    used = {zone.material for zone in section.zones if shapely.dwithin(zone.polygon, shapely.Point(at), section.reach)}
    soils = [(site.strengths[i], site.materials[i].unit_weight or 0.0) for i in used if not site.impenetrable[i]]
    return any(lines.cohesion.min() < 0.25 * weight * width * lines.friction.max() for lines, weight in soils)


def _nearest(at: Floats, points: Floats, same: float) -> float:
    """The distance to the nearest of the points that are further off than `same`."""
    distance = np.linalg.norm(points - at, axis=1)
    return float(distance[distance > same].min(initial=np.inf))
