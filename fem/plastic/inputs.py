"""What the finite elements refuse in a model, and what they take differently from the slice methods."""

from collections.abc import Callable
from typing import TypeVar

import shapely

from ...model import Finding, Site, Solver, nearest, screen
from ...model.site.structure_findings import pile_findings, plate_findings
from ..strength.yield_conditions import flow_rule
from .trials import NoCollapseError

Solved = TypeVar("Solved")


def check_inputs(site: Site, solver: Solver) -> list[Finding]:
    """Refuse what the solver cannot honour, and return findings of how it takes the rest."""
    model, problems = site.model, []
    used = sorted({zone.material for zone in site.section.zones if not site.impenetrable[zone.material]})
    for i, zone in enumerate(model.srf.excluded):
        if zone.material is not None and zone.material not in site.names:
            known = nearest(zone.material, site.names)
            problems.append(f"srf.excluded.{i}.material: no material {zone.material!r} (the nearest is {known!r})")
        if zone.polygon is not None and not shapely.Polygon(zone.polygon).intersection(site.section.outline).area:
            problems.append(f"srf.excluded.{i}.polygon: it lies outside the section")
    excluded = {i for i in used for zone in model.srf.excluded if zone.material == site.names[i]}
    if not (set(used) - excluded or any(each.adhesion or each.friction_angle for each in site.contacts.values())):
        problems.append("materials: every one is impenetrable or excluded, so there is no strength to reduce")
    return [*screen(model, solver, problems), *_defaults(site, used)]


def _defaults(site: Site, used: list[int]) -> list[Finding]:
    model = site.model
    notes = [*plate_findings(site), *pile_findings(site)]
    unstated = [site.names[i] for i in used if site.materials[i].dilation_angle is None and site.has_friction(i)]
    unstated += [key for key, each in site.contacts.items() if each.dilation_angle is None and each.friction_angle]
    if flow_rule(site) == "davis" and unstated:
        text = f"Davis flow takes a dilation angle of 0 for {', '.join(unstated)}"
        notes.append(Finding("default-taken", text))
    width = f"{site.bearing_width:.3g} {model.unit_names.length}"
    for i, load in enumerate(model.loads):
        if load.at is not None and load.width is None and load in site.ground_loads:
            text = f"loads.{i}: finite elements spread the line load over {width}; `width` sets that"
            notes.append(Finding("default-taken", text))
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
