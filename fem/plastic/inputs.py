"""What the finite elements refuse in a model, and what they take differently from the slice methods."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import shapely

from ...model.errors import InputError, nearest
from ...model.site.site import Site
from .trials import NoCollapseError
from .yield_conditions import flow_rule

Solved = TypeVar("Solved")


def check_inputs(site: Site) -> list[str]:
    """Refuse what a continuum cannot honour, and return notes on how it takes the rest."""
    model = site.model
    used = sorted({zone.material for zone in site.section.zones if not site.impenetrable[zone.material]})
    problems = [
        f"materials.{site.names[i]}.envelope: finite elements need a concave envelope, whose slope never rises"
        for i in used
        if not site.strengths[i].concave
    ]
    problems += _for_slices_alone(site, used)
    for i, zone in enumerate(model.srf.excluded):
        if zone.material is not None and zone.material not in site.names:
            known = nearest(zone.material, site.names)
            problems.append(f"srf.excluded.{i}.material: no material {zone.material!r} (the nearest is {known!r})")
        if zone.polygon is not None and not shapely.Polygon(zone.polygon).intersection(site.section.outline).area:
            problems.append(f"srf.excluded.{i}.polygon: it lies outside the section")
    if not set(used) - {i for i in used for zone in model.srf.excluded if zone.material == site.names[i]}:
        problems.append("materials: every one is impenetrable or excluded, so there is no strength to reduce")
    if problems:
        raise InputError(problems)
    return _notes(site, used)


def _for_slices_alone(site: Site, used: list[int]) -> Iterator[str]:
    for i in used:
        for key in ("anisotropy", "bedding"):
            if getattr(site.materials[i], key) is not None:
                yield f"materials.{site.names[i]}.{key}: finite elements have one strength in all directions; use `lem`"
    for i, bar in enumerate(site.model.reinforcement):
        if bar.free_length is not None:
            yield f"reinforcement.{i}.free_length: finite elements bond a bar along its whole length; use `lem`"
    if site.model.piles:
        yield "piles: finite elements have no member that carries shear; use `lem`"


def _notes(site: Site, used: list[int]) -> list[str]:
    model = site.model
    notes = []
    unstated = [i for i in used if site.materials[i].dilation_angle is None and site.strengths[i].friction.any()]
    if flow_rule(site) == "davis" and unstated:
        notes.append(f"Davis flow takes a dilation angle of 0 for {', '.join(site.names[i] for i in unstated)}")
    if model.tension_crack is not None and all(site.materials[i].tensile_strength is None for i in used):
        notes.append("tension_crack acts in the slice methods alone; in finite elements, give a tensile_strength")
    if model.tension_crack is not None and model.tension_crack.water_depth:
        notes.append("tension_crack.water_depth: finite elements carry no water in a crack, so their factor is higher")
    if model.search.entry or model.search.exit:
        notes.append("search.entry and search.exit limit the slice search alone; finite elements search everywhere")
    width = f"{site.bearing_width:.3g} {model.unit_names.length}"
    for i, load in enumerate(model.loads):
        if load.at is not None and load.width is None:
            notes.append(f"loads.{i}: finite elements spread the line load over {width}; `width` sets that")
    if any(bar.direction == "tangent" for bar in model.reinforcement):
        notes.append('reinforcement: direction = "tangent" acts in the slice methods alone; bars pull along their axis')
    return notes


def each_direction(site: Site, solve: Callable[[int], Solved], *, shaken: bool = False) -> list[Solved]:
    """Solve with kh to the left (-1) and to the right (+1), or once with none (0).

    A direction in which nothing can fail is left out, unless it is the only one.
    """
    directions = (-1, 1) if shaken or site.model.seismic.kh else (0,)
    solved: list[Solved] = []
    for direction in directions:
        try:
            solved.append(solve(direction))
        except NoCollapseError:
            if direction == directions[-1] and not solved:
                raise
    return solved
