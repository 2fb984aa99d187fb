"""Steady seepage through a model, from its file to its result."""

import math
from collections.abc import Iterator

import numpy as np

from ...meshing.cutting import pieces
from ...meshing.generate import MAX_ELEMENTS, size_for
from ...meshing.mesh import Mesh
from ...model import (
    Finding,
    Floats,
    InputError,
    Model,
    NoAnswerError,
    Progress,
    Seepage,
    Support,
    place,
    screen,
    silent,
)
from ...model.inputs.tables import seepage_barriers
from .adapt import Solution, solve_adaptively
from .conditions import Conditions, check_conditions
from .domain import first_domain, keyed_barriers
from .field import SeepageField
from .levels import with_levels
from .ponds import buried_heads, standing_water
from .result import SeepageResult
from .soils import Soils
from .velocities import Velocities

_FIRST_ELEMENTS = 600
_WORST_BALANCE = 1e-3


def solve_seepage(model: Model, *, size: float | None = None, progress: Progress = silent) -> SeepageResult:
    """Solve div(k_r K grad h) = 0 for the model's [seepage], refining the mesh until the flow is accurate.

    `size` (or else the model's mesh.size) limits the size of the elements; refinement goes on from there.
    Raises `InputError` if the model lacks what seepage needs, and `NoAnswerError` if the flows cannot be balanced.
    """
    section, given = model.section, seepage_of(model)
    unused = screen(model, "seepage")
    named = seepage_barriers(model)
    seepage, assumed = with_levels(section, given, list(named))
    if not any(boundary.has_head for boundary in seepage.boundaries):
        raise InputError("seepage.boundaries: none gives a head, so nothing sets the level of the water")
    soils = Soils.of(model)
    largest = _largest_size(model, size)
    first = size_for(section, _FIRST_ELEMENTS)
    if largest < first:  # so that halving arrives at the size that was asked for
        first = largest * 2 ** round(math.log2(first / largest))
    barriers, notes = keyed_barriers(section, named, soils)
    domain = first_domain(section, seepage, barriers, first)
    # Given lines replace those that follow from the levels; but water still weighs on a lining or a wall.
    own = list(enumerate(given.boundaries))
    domain = domain.overruled([i for i, line in own if line.has_head or line.seepage_face], len(own))
    ponds = standing_water(domain, section, seepage)
    notes += buried_heads(domain, section, given)
    domain = domain.overruled([i for i, line in own if line.flux is not None], len(own))
    notes += [
        Finding("no-effect", f"seepage.boundaries.{i}: no water crosses the part of it that a barrier covers")
        for i, _ in own
        if i in domain.boundary[domain.walled]
    ]
    domain = domain.only(~domain.walled)
    notes += assumed + check_conditions(domain, Conditions.on(domain, section, seepage, soils), section, seepage)
    solution = solve_adaptively(domain, section, seepage, soils, largest / section.size, progress)

    local = solution.domain.mesh
    mesh = Mesh(local.points * section.size + section.lower_left, local.triangles, local.material)
    heads, sharp = solution.signed * section.size, soils.sharp[mesh.material]
    walls = tuple(np.array(barrier.along) for barrier in seepage.barriers)
    field = SeepageField(section, mesh, heads, sharp, model.water_unit_weight, *ponds, walls)
    inflow, outflow, mass_balance = _totals(solution, soils.scale * section.size)
    line = field.phreatic_line()
    return SeepageResult(
        discharge=0.5 * (inflow + outflow),
        inflow=inflow,
        outflow=outflow,
        mass_balance=mass_balance,
        phreatic_line=tuple((x, y) for x, y in line.tolist()),
        exit_point=_exit_point(mesh.points[solution.wet_ends], line, section.tolerance),
        exit_points=_exit_points(solution, mesh, line, section.tolerance),
        elements=len(mesh.triangles),
        field=field,
        warnings=(*notes, *_doubts(model, solution, mesh), *unused),
        _velocities=Velocities(model, seepage, soils, solution, field, still=not (inflow or outflow)),
    )


def seepage_of(model: Model) -> Seepage:
    """The model's conditions, with its watertight walls among the barriers."""
    if model.seepage is None:
        raise InputError("seepage: the model has no [seepage]")
    return model.seepage.model_copy(update={"barriers": tuple(seepage_barriers(model).values())})


def _largest_size(model: Model, size: float | None) -> float:
    where, size = ("mesh.size", model.mesh.size) if size is None else ("size", size)
    if size is None:
        return math.inf
    if not 0 < size < math.inf:
        raise InputError(f"{where}: it must be a length greater than zero, not {size:g}")
    if size < (least := size_for(model.section, MAX_ELEMENTS)):
        raise InputError(
            f"{where}: anything under {least:.3g} asks for more than the limit of {MAX_ELEMENTS:,} elements"
        )
    return size


def _totals(solution: Solution, unit: float) -> tuple[float, float, float]:
    """Inflow, outflow and their mismatch. Rain that a seepage face turns away never entered, and is in neither."""
    give, supply, face = solution.balance.give, solution.conditions.supply, solution.conditions.face
    flows = np.append(give + supply * face, supply * ~face)
    inflow, outflow = float(flows[flows > 0].sum()), abs(float(flows[flows < 0].sum()))
    if not supply.any() and not solution.errors.gradient.any():
        return 0.0, 0.0, 0.0  # still water: the flows are rounding
    mismatch = abs(inflow - outflow) / max(inflow, outflow) if inflow or outflow else 0.0
    if mismatch > _WORST_BALANCE:
        raise NoAnswerError(
            f"seepage: inflow and outflow differ by {mismatch:.2%}; the permeabilities are too far apart to be "
            "resolved, so bring the most extreme nearer to the others"
        )
    return inflow * unit, outflow * unit, mismatch


def _exit_point(seeping: Floats, phreatic_line: Floats, tolerance: float) -> tuple[float, float] | None:
    """The highest point at which water leaves; on a level face, the end nearest to the phreatic line."""
    if not len(seeping):
        return None
    top = seeping[seeping[:, 1] >= seeping[:, 1].max() - 1e-3 * tolerance]
    x, y = top[np.linalg.norm(top[:, None] - phreatic_line, axis=2).min(axis=1, initial=np.inf).argmin()].tolist()
    return x, y


def _exit_points(solution: Solution, mesh: Mesh, line: Floats, tolerance: float) -> tuple[tuple[float, float], ...]:
    """The exit point of each wet stretch of the seepage faces, the highest first."""
    edges, seeping = solution.domain.edges, solution.leaving
    stretch = pieces(len(seeping), *edges[seeping[edges].all(axis=1)].T)
    ends = solution.wet_ends
    tops = (_exit_point(mesh.points[ends & (stretch == i)], line, tolerance) for i in np.unique(stretch[seeping]))
    return tuple(sorted((top for top in tops if top is not None), key=lambda top: -top[1]))


def _doubts(model: Model, solution: Solution, mesh: Mesh) -> Iterator[Finding]:
    error = solution.flow_error
    if (pinch := solution.pinch) is not None:
        yield Finding(
            "seepage-singular",
            f"seepage: flow squeezes through the single point {place(mesh.points[pinch])}, so the discharge "
            "depends on the mesh; give the contact there its real width, or close it",
        )
    elif error > 0.01:
        text = f"seepage: refinement stopped with the discharge uncertain by about {error:.1%}; give a smaller size"
        yield Finding("not-converged", text)
    elif (gradient := math.sqrt(solution.errors.gradient.sum())) > 0.25:
        text = f"seepage: refinement stopped with the gradients uncertain by about {gradient:.0%}; give a smaller size"
        yield Finding("not-converged", text)
    rim = np.unique(mesh.sides[mesh.outer_sides])
    conditions, section = solution.conditions, model.section
    ground = np.isin(section.nearest_edge(mesh.points[rim]), np.flatnonzero(section.edge_supports == Support.FREE))
    rained = rim[ground & (conditions.supply[rim] > 0) & ~conditions.fixed[rim]]
    if len(rained) and (depth := solution.signed[rained] * section.size).max() > 10 * section.reach:
        yield Finding(
            "water-doubt",
            f"seepage: the flux raises the head {depth.max():.3g} above the ground at "
            f"{place(mesh.points[rained[depth.argmax()]])}; give it as `rain`, to let the rest run off",
        )
    for index, (name, material) in enumerate(model.materials.items()):
        if material.suction_angle and material.unsaturated is None and index in mesh.material:
            text = f"materials.{name}.suction_angle: it adds nothing, as seepage gives no suction without `unsaturated`"
            yield Finding("no-effect", text)
