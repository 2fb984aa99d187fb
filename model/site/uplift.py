"""Pore pressure against the weight that holds the ground down: uplift, flotation and heave.

At a depth z under the ground, W is the weight of the soil and permanent loads above, and U the pore pressure. The
pressure of any pond is taken from both, so the depth of still water over the ground changes nothing. Then

    uplift of a layer or slab:    F = W / U
    flotation of a light fill:    F = sum(W) / sum(U), along its underside
    heave of the top soil:        F = (W - gamma_w z) / (U - gamma_w z) = i_c / i

Each is 1 where the effective vertical stress is zero. No strength, anchor or pile is counted.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, Protocol

import numpy as np
import shapely

from ..findings import Finding
from ..geometry.columns import OUTSIDE, Columns
from ..geometry.section import Section
from ..inputs.loads import Load
from ..inputs.tables import seepage_barriers
from ..json_values import JsonObject
from ..model import Model
from ..types import Bools, Floats, Ints
from ..units import Units
from .tractions import Tractions, surface_loads

Kind = Literal["uplift", "flotation", "heave"]

EXIT_LENGTH = 0.05
"""The depth over which an exit gradient is averaged, over the lesser of the section's height and width."""

LEAST_FACTOR = 1.1
"""A factor under this is a warning."""
_USUAL_FACTOR: dict[Kind, float] = {"uplift": 1.3, "flotation": 1.3, "heave": 1.5}
_REMOTE = 10.0
_RAFT = 5.0
"""A light fill floats as one body over at most this many times its height."""
_STRIPS = 60


class Ground(Protocol):
    """What the check reads of a `Site`."""

    model: Model
    section: Section
    names: tuple[str, ...]
    impenetrable: Bools
    characteristic_loads: Sequence[Load]

    @property
    def columns(self) -> Columns: ...

    @property
    def ponds(self) -> Tractions: ...

    def lifting_pressure(self, x: Floats, y: Floats, material: Ints) -> tuple[Floats, Floats]: ...


@dataclass(frozen=True)
class UpliftCheck(JsonObject):
    """The `factor` against uplift, flotation or heave of a `material` at (`x`, `y`): `weight` over `pressure`.

    Both are stresses, less the pressure of any pond. For flotation they are means along the underside of the fill. For
    heave they are the buoyant weight and the pore pressure above hydrostatic.
    """

    kind: Kind
    factor: float
    x: float
    y: float
    material: str
    weight: float
    pressure: float


def least_uplift(site: Ground) -> UpliftCheck | None:
    """The check that governs, or None where water comes nowhere near lifting the ground."""
    return _governing(site, [load for load in site.characteristic_loads if _always_acts(load)])


def uplift_row(check: UpliftCheck, units: Units) -> tuple[str, str]:
    """The label and text of its row in a table."""
    return f"Factor against {check.kind}", f"{check.factor:.2f} {_where(check)}: {_balance(check, units)}"


def uplift_findings(site: Ground, check: UpliftCheck | None) -> list[Finding]:
    """One finding at most, for the `check` that governs."""
    units = site.model.unit_names
    if check is not None and check.factor < LEAST_FACTOR:
        state = "The water lifts the ground" if check.factor < 1 else f"At least {LEAST_FACTOR} is needed"
        text = f"{_statement(check, units)}. {state}, whatever the factor against sliding; {_remedy(site, check)}"
        return [Finding("uplift", text)]
    if any(_always_acts(load) and _could_be_absent(load) for load in site.characteristic_loads):
        bare = _governing(site, [load for load in site.characteristic_loads if not _could_be_absent(load)])
        if bare is not None and bare.factor < LEAST_FACTOR:
            text = (
                f"loads: they hold the ground down, and without them the factor against {bare.kind} is "
                f"{bare.factor:.2f} {_where(bare)}; give variable = true to any that can be absent"
            )
            return [Finding("uplift", text, "note")]
    if check is not None and check.factor < (usual := _USUAL_FACTOR[check.kind]):
        return [Finding("uplift", f"{_statement(check, units)}; design rules often ask for {usual} or more", "note")]
    return []


_REMEDY: dict[Kind, str] = {
    "uplift": "lower the pressure with drains or relief wells, or add weight",
    "flotation": "add weight over it, use less light fill, or keep the water lower",
    "heave": "add a filter berm or a drain there, or lengthen the path of the seepage",
}


def _remedy(site: Ground, check: UpliftCheck) -> str:
    """Pressure at the ground itself, with no pond to balance it, means that a boundary or a lining was left out."""
    x = np.array([check.x])
    y = site.columns.top(x) - 1e-3 * site.section.tolerance
    material = site.columns.material_at(x, y)
    at_ground = site.lifting_pressure(x, y, material)[0] - site.ponds.pressure_at(x)
    if site.model.seepage and at_ground[0] > 0.25 * check.pressure and not site.impenetrable[material[0]]:
        return "no water can leave the ground there, so give it a seepage face, or draw the slab that seals it"
    return _REMEDY[check.kind]


def _statement(check: UpliftCheck, units: Units) -> str:
    return f"{check.kind}: the factor against it is {check.factor:.2f} {_where(check)}, with {_balance(check, units)}"


def _where(check: UpliftCheck) -> str:
    side = "in" if check.kind == "heave" else "under"
    return f"{side} {check.material!r} at ({round(check.x, 2) + 0.0:.10g}, {round(check.y, 2) + 0.0:.10g})"


def _balance(check: UpliftCheck, units: Units) -> str:
    weight, pressure = (f"{float(f'{value:.3g}'):g} {units.stress}" for value in (check.weight, check.pressure))
    if check.kind == "heave":
        return f"{weight} of buoyant weight on {pressure} of excess pore pressure"
    return f"{weight} of weight on {pressure} of water pressure"


def _could_be_absent(load: Load) -> bool:
    """Whether leaving it out is on the safe side. An undrained load is in the pore pressure too, so it must stay."""
    return load.pressure is not None and max(load.pressure) > 0 and not load.undrained_load


def _always_acts(load: Load) -> bool:
    return not (load.variable and _could_be_absent(load))


def _governing(site: Ground, loads: Sequence[Load]) -> UpliftCheck | None:
    """The gravest. Of two that are as grave, soil with no cohesion heaves, and any other is lifted as a layer."""
    surcharge = surface_loads(site.section, loads)
    x, width = _stations(site, surcharge)
    found = [*_flotation(site, surcharge, x, width), *_uplift_and_heave(site, surcharge, x)]

    boils = any(each.kind == "heave" and site.model.materials[each.material].cohesion == 0 for each in found)

    def rank(check: UpliftCheck) -> tuple[int, bool, float]:
        grade = sum(check.factor >= limit for limit in (1.0, LEAST_FACTOR, _USUAL_FACTOR[check.kind]))
        return grade, check.kind == ("uplift" if boils else "heave"), check.factor

    return min((check for check in found if check.factor < _REMOTE), key=rank, default=None)


def _stations(site: Ground, surcharge: Tractions) -> tuple[Floats, Floats]:
    """The x of each vertical and the width that it stands for: Simpson's points between all corners."""
    corners = site.columns.x
    ends = (surcharge + site.ponds).segments[:, :, 0].ravel()
    edges = np.unique(np.concatenate([corners, ends, np.linspace(corners[0], corners[-1], _STRIPS + 1)]))
    start, run = edges[:-1], np.diff(edges)
    start, run = (part[run > site.section.tolerance, None] for part in (start, run))
    return (start + run * [0.01, 0.5, 0.99]).ravel(), (run * [1 / 6, 4 / 6, 1 / 6]).ravel()


def _stresses(site: Ground, surcharge: Tractions, x: Floats, y: Floats, material: Ints) -> tuple[Floats, Floats]:
    """W and U. The pore pressure of an undrained load carries that load, so it leaves both, as a pond's does."""
    pressure, undrained = site.lifting_pressure(x, y, material)
    verticals, each = np.unique(x, return_inverse=True)
    weight = site.columns.above(x, y)[0] + surcharge.pressure_at(verticals)[each] - undrained
    return weight, pressure - site.ponds.pressure_at(verticals)[each]


def _light(site: Ground) -> Ints:
    """The materials that are lighter than water when they are under it."""
    soils = site.model.materials.values()
    weights = [soil.unit_weight if soil.saturated_unit_weight is None else soil.saturated_unit_weight for soil in soils]
    return np.flatnonzero([weight is not None and weight < site.model.water_unit_weight for weight in weights])


def _flotation(site: Ground, surcharge: Tractions, x: Floats, width: Floats) -> Iterator[UpliftCheck]:
    """The worst stretch of each body of light fill."""
    for index in _light(site):
        strip, lines = site.columns.lines_at(x)
        own = (site.columns.material[strip] == index) & (np.diff(lines) > 0)
        there = np.flatnonzero(own.any(axis=1))
        for body in np.split(there, np.flatnonzero(np.diff(there) > 1) + 1) if len(there) else ():
            at, y = x[body], lines[body, own[body].argmax(axis=1)]
            under = site.columns.material_at(at, below := y - 1e-3 * site.section.tolerance)
            weight, pressure = _stresses(site, surcharge, at, below, np.where(under == OUTSIDE, index, under))
            pressure = np.maximum(pressure, _stresses(site, surcharge, at, below, np.full(len(at), index))[1])
            parts = width[body] * np.array([np.ones_like(at), weight, np.maximum(pressure, 0.0), at])
            sums = np.pad(np.cumsum(parts, axis=1), ((0, 0), (1, 0)))
            span = min(_RAFT * float((lines[body, -1] - y).max()), sums[0, -1])
            starts = np.clip(np.append(sums[0], sums[0] - span), 0.0, sums[0, -1] - span)
            down, up, middle = (
                (np.interp(starts + span, sums[0], total) - np.interp(starts, sums[0], total)) / span
                for total in sums[1:]
            )
            if (i := _least(down, up, up > 0)) is not None:
                where = float(middle[i]), float(np.interp(middle[i], at, y))
                yield _check("flotation", *where, site.names[index], down[i], up[i])


def _uplift_and_heave(site: Ground, surcharge: Tractions, stations: Floats) -> Iterator[UpliftCheck]:
    """The worst point for each. Still water drives neither: the pressure must be above hydrostatic from the ground."""
    columns, hair = site.columns, 1e-3 * site.section.tolerance
    x, y, on_contact = _points(site, stations, hair)
    material = columns.material_at(x, y)
    keep = (material != OUTSIDE) & (on_contact | ~site.impenetrable[material])
    x, y, on_contact, material = x[keep], y[keep], on_contact[keep], material[keep]
    weight, pressure = _stresses(site, surcharge, x, y, material)
    ground = columns.top(x)
    still = site.model.water_unit_weight * (ground - y)
    buoyant, excess = weight - still, pressure - still
    top, cover = columns.material_at(x, ground - hair), columns.material_at(x, y + 3 * hair)
    # A light fill in water that is all but still is judged as one body.
    driven = excess > np.where(buoyant > 0, 0.0, 0.1 * pressure)
    has_ru = np.array([bool(soil.ru) for soil in site.model.materials.values()])[material]
    in_top = (material == top) & ~has_ru
    # W / U is near 1 in any very light soil, such as peat, so it counts only where the excess matters.
    layer = driven & (on_contact | ~in_top) & (buoyant < 2 * excess)
    if (i := _least(weight, pressure, layer & (pressure > 0))) is not None:
        lifted = cover[i] if on_contact[i] and cover[i] != OUTSIDE else top[i]
        yield _check("uplift", x[i], y[i], site.names[lifted], weight[i], pressure[i])
    # Flow crowds into any toe, but a clod there cannot boil out of a soil whose cohesion is more than its pressure.
    cohesion = np.array([soil.cohesion or 0.0 for soil in site.model.materials.values()])[top]
    held = site.impenetrable[top] | ((cohesion > excess) & ~on_contact & (ground - y < 3 * _exit_length(site)))
    for barrier in seepage_barriers(site.model).values():  # under a liner it is uplift
        for (left, at_left), (right, at_right) in map(sorted, pairwise(map(tuple, barrier.along))):
            level = np.interp(x, [left, right], [at_left, at_right])
            held |= (left < x) & (x < right) & (y < level) & (level < ground - 3 * site.section.reach)
    if (i := _least(buoyant, excess, driven & in_top & (buoyant > 0) & ~held)) is not None:
        yield _check("heave", x[i], y[i], site.names[top[i]], buoyant[i], excess[i])


def _exit_length(site: Ground) -> float:
    """However much ground is drawn underneath, it stays within a tenth of the slope's height or the water's depth."""
    section, water = site.section, site.ponds.pressures.max(initial=0.0) / site.model.water_unit_weight
    height = max(float(np.ptp(section.ground[:, 1])), float(water)) or np.inf
    return EXIT_LENGTH * min(float((section.upper_right - section.lower_left).min()), 2 * height)


def _points(site: Ground, x: Floats, hair: float) -> tuple[Floats, Floats, Bools]:
    """Where to look, and which points lie on a contact: between materials, on the base, or under a seepage line.

    Weight and pressure both vanish at the ground, and their ratio is unbounded at a toe. So no point is shallower than
    the exit length, unless it lies under a thin cover, and away from where that runs out.
    """
    columns, section, model = site.columns, site.section, site.model
    least = _exit_length(site)
    strip, lines = columns.lines_at(x)
    depth, cells = lines[:, -1:] - lines[:, :-1], columns.material[strip]
    taper = np.abs(columns.slope[:, -1:] - columns.slope[:, :-1])[strip]
    tops = columns.material_at(x, lines[:, -1] - hair)
    outcrops = np.concatenate([x[[0, -1]], x[1:][np.diff(tops) != 0], x[:-1][np.diff(tops) != 0]])
    taper *= np.abs(x[:, None] - outcrops).min(axis=1, keepdims=True) < 3 * least  # under a ditch it thickens again
    contact = np.diff(cells, prepend=OUTSIDE) != 0
    contact &= depth > np.clip(2 * least * taper, section.tolerance, least)
    floors, along = lines[:, :-1], np.broadcast_to(x[:, None], depth.shape)
    contacts = [np.column_stack([along[contact], floors[contact] + side * hair]) for side in (-1, 1)]
    buried = [(line.along, 3 * section.reach) for line in seepage_barriers(model).values()]
    buried += [(line.along, least) for line in model.seepage.boundaries if line.has_head] if model.seepage else []
    for line, shallowest in buried:
        under = shapely.get_coordinates(shapely.segmentize(shapely.LineString(line), section.size / _STRIPS))
        under = (under[1:] + under[:-1])[np.abs(np.diff(under[:, 0])) > section.tolerance] / 2 - [0, section.reach]
        contacts.append(under[columns.top(under[:, 0]) - under[:, 1] > shallowest])

    inner = [np.column_stack([along.ravel(), (floors + share * np.diff(lines)).ravel()]) for share in (0.25, 0.5, 0.75)]
    inner += [np.column_stack([x, lines[:, -1] - times * least - hair]) for times in (1, 2, 3)]
    within = np.vstack([*inner, np.array(model.water.grid or ()).reshape(-1, 3)[:, :2]])
    within = within[columns.top(within[:, 0]) - within[:, 1] >= least]
    points = np.vstack([within, *contacts])
    return points[:, 0], points[:, 1], np.arange(len(points)) >= len(within)


def _least(down: Floats, up: Floats, counts: Bools) -> int | None:
    """Which of those that count has the least ratio; of many that are as low, the middle one."""
    if not counts.any():
        return None
    ratio = np.where(counts, down / np.where(counts, up, 1.0), np.inf)
    lowest = np.flatnonzero(ratio <= ratio.min() + 1e-6 * abs(ratio.min()))
    return int(lowest[len(lowest) // 2])


def _check(kind: Kind, x: float, y: float, material: str, weight: float, pressure: float) -> UpliftCheck:
    weight = max(float(weight), 0.0)
    return UpliftCheck(kind, weight / float(pressure), float(x), float(y), material, weight, float(pressure))
