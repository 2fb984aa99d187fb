"""Where bars lie on a mesh: their straight lengths, and the plates and bends by which they bear on the soil."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Floats, NoAnswerError, Site
from ...model.structures.bars import Bar
from ...model.structures.lines import part_of, points_at
from ..ground.paths import Path, path_along

_SADDLE = 0.25
"""A bend presses on the soil over this share of the shorter length beside it, to either side."""


@dataclass(frozen=True, eq=False)
class MeshedBar:
    """A bar's bonded length as straight `legs`, whose stations count from the bar's start.

    `bearings` are the paths over which each end and each bend spreads its force evenly; none if an end has no plate.
    """

    bar: Bar
    legs: list[Path]
    bearings: list[list[Path]]

    @property
    def axes(self) -> Floats:
        """The direction of each leg."""
        runs = np.diff(self.bar.line, axis=0)
        return np.asarray(runs / np.linalg.norm(runs, axis=1, keepdims=True))


def plate_lines(site: Site, bar: Bar) -> tuple[Floats | None, Floats | None]:
    """The plate at the start and at the end of a bar: on the ground if the bar ends there, else square to the bar."""

    def plate(point: Floats, inner: Floats, width: float | None) -> Floats | None:
        if width is None:
            return None
        if shapely.dwithin(shapely.LineString(site.section.ground), shapely.Point(point), site.section.reach):
            return site.ground_around(point, width)
        across = 0.5 * width * (inner - point)[::-1] * [-1, 1] / np.linalg.norm(inner - point)
        return np.array([point - across, point + across])

    return plate(bar.line[0], bar.line[1], bar.plate_widths[0]), plate(bar.line[-1], bar.line[-2], bar.plate_widths[1])


def bearing_lines(site: Site, bar: Bar) -> list[Floats | None]:
    """The plate or the saddle at each point of a bar's line."""
    first, last = plate_lines(site, bar)
    lengths = np.diff(bar.stations)
    reaches = _SADDLE * np.minimum(lengths[1:], lengths[:-1])
    return [
        first,
        *(part_of(bar.line, at - r, at + r) for at, r in zip(bar.stations[1:-1], reaches, strict=True)),
        last,
    ]


def bar_mesh_lines(site: Site, bar: Bar) -> list[Floats]:
    """All that a mesh must follow for one bar. A free length touches nothing but its head."""
    bearings = [line for line in bearing_lines(site, bar) if line is not None]
    return [
        part_of(bar.line, *bar.bonded),
        *bearings,
        *(bar.line[[end]] for end in (0, -1) if bar.walls[end] is not None),
    ]


def bars_on(site: Site, mesh: Mesh) -> list[MeshedBar]:
    """The model's reinforcement, found among the edges of a mesh that follows it."""
    bars = []
    for bar in site.bars:
        legs = []
        for start, end in pairwise(np.clip(bar.stations, *bar.bonded)):
            leg = path_along(site, mesh, points_at(bar.line, np.array([start, end])), bar.name)
            legs.append(replace(leg, stations=start + leg.stations))
        bearings = [[] if line is None else _bearing(site, mesh, line, bar) for line in bearing_lines(site, bar)]
        bars.append(MeshedBar(bar, legs, bearings))
    return bars


def _bearing(site: Site, mesh: Mesh, line: Floats, bar: Bar) -> list[Path]:
    """A path for each piece of a plate that is in the section."""
    section, whole = site.section, shapely.LineString(line)
    inside = whole.within(shapely.buffer(section.outline, section.reach))
    pieces = [whole] if inside else shapely.get_parts(whole & shapely.buffer(section.outline, 0.5 * section.tolerance))
    lines = [shapely.get_coordinates(piece) for piece in pieces if piece.length > section.reach]
    if not lines:
        raise NoAnswerError(
            f"{bar.name}: its plate is too small for a mesh of this section; give a greater plate_width"
        )
    return [path_along(site, mesh, piece, f"{bar.name}, its plate") for piece in lines]
