"""The deformation analysis from start to finish."""

import numpy as np

from ...meshing.generate import generate, size_for
from ...meshing.mesh import Mesh
from ...model import Finding, InputError, Progress, Site, silent
from ..ground.meshed_site import GAUSS, MeshedSite
from ..plastic.inputs import check_inputs
from ..plastic.mesh_lines import layout_for
from ..plastic.own_mesh import own_mesh
from ..plastic.sizing import first_mesh, next_sizes, require_affordable, shares
from ..reduction import SrfResult
from ..strength.yield_conditions import flow_rule
from ..threads import one_thread
from .body import Body
from .collapse_check import on_mesh, require_safe, stands
from .inputs import assumptions, require_stiffness
from .load_path import WorkingState, load_up, reduce_to_collapse
from .result import DeformationResult

ELEMENTS = 1200
MOST_STEPS = 1000


def deform(
    site: Site, *, size: float | None = None, steps: int = 4, curve: bool = True, progress: Progress = silent
) -> DeformationResult:
    """The working state, with gravity and then the loads each applied in `steps`, and the `curve` on to collapse.

    The mesh is adapted to the collapse mechanism, unless `size` asks for a uniform one or the model has its own.
    """
    require_stiffness(site.model)
    if size is not None and not 0 < size < float("inf"):
        raise InputError(f"size: should be a length greater than 0, not {size}")
    if not (isinstance(steps, int | np.integer) and 1 <= steps <= MOST_STEPS):
        raise InputError(f"steps: should be a whole number from 1 to {MOST_STEPS}, not {steps}")
    notes = [*check_inputs(site, "deformation"), *assumptions(site)]
    with one_thread():
        given = _given_meshes(site, size)
        found = require_safe(site, progress)
        mesh, coarser = given or _adapted_meshes(site, found)
        body, collapse = on_mesh(site, mesh, found)
        working = load_up(body, steps, progress)
        change = None
        if coarser is not None and stands(rough := Body(MeshedSite(site, coarser, body.ground.direction))):
            change = abs(rough.greatest(load_up(rough, steps, progress).state.u) - body.greatest(working.state.u))
        points, cut_short = reduce_to_collapse(body, working.state, collapse if curve else None, progress)

    notes += [*_cautions(body, working, change), *cut_short]
    if found is None:
        text = "nothing collapses however far strength is reduced, so the curve has the working state alone"
        notes.append(Finding("no-effect", text))
    elif collapse is None or collapse.factor > 1.05 * found.factor_of_safety:
        text = (
            f"this mesh is stronger than the ground, whose factor of safety is {found.factor_of_safety:.3f}: "
            "the curve runs away too late, and plastic displacements are understated"
        )
        notes.append(Finding("not-converged", text))
    state = working.state
    moved, nodes = body.at_nodes(state.u), np.empty((len(body.elements.dofs), 2))
    nodes[body.elements.nodes] = np.hstack([mesh.corners, mesh.points[mesh.sides].mean(axis=2)])
    x, y = nodes[np.argmax(np.linalg.norm(moved, axis=1))]
    return DeformationResult(
        max_displacement=body.greatest(state.u),
        max_displacement_at=(float(x), float(y)),
        max_settlement=abs(float(moved[:, 1].min())),
        max_horizontal_displacement=float(np.abs(moved[:, 0]).max()),
        mesh_change=change,
        yielded_share=body.share(state.yielded),
        factor_of_safety=None if found is None else found.factor_of_safety,
        collapse_factor=None if collapse is None else float(collapse.factor),
        flow=flow_rule(site),
        steps=working.steps,
        curve=points,
        mesh=mesh,
        displacement=moved[: len(mesh.points)],
        gravity_displacement=body.at_nodes(working.after_gravity)[: len(mesh.points)],
        stress_points=(GAUSS @ mesh.corners).reshape(-1, 2),
        effective_stress=body.effective_stress(state),
        yielded=state.yielded,
        plastic_shear_strain=state.plastic_shear_strain,
        warnings=tuple(notes),
    )


def _given_meshes(site: Site, size: float | None) -> tuple[Mesh, Mesh | None] | None:
    """The mesh that the user asks for, if any, and a coarser one to compare with, if there is such."""
    require_affordable(site, size or site.model.mesh.size)
    if site.model.mesh.file is not None:
        if size is not None:
            raise InputError("size: the model has a mesh of its own, in mesh.file")
        return own_mesh(site), None
    size = size or site.model.mesh.size
    if size is None:
        return None
    layout = layout_for(site)
    mesh, coarser = generate(layout, size), generate(layout, 2 * size)
    return mesh, coarser if len(coarser.triangles) < 0.7 * len(mesh.triangles) else None


def _adapted_meshes(site: Site, found: SrfResult | None) -> tuple[Mesh, Mesh]:
    """A mesh, and one with a third of its elements. Most follow the mechanism; the rest serve the elastic ground."""
    layout = layout_for(site)
    if found is None:
        size = size_for(site.section, ELEMENTS)
        return first_mesh(site, layout, size), first_mesh(site, layout, size * 3**0.5)
    last = found.mechanism.mesh
    even = shares(np.ones_like(last.areas), last.areas)
    fine, coarse = (generate(layout, next_sizes(site, last, even, n, memory=0.75)) for n in (ELEMENTS, ELEMENTS / 3))
    return fine, coarse


def _cautions(body: Body, working: WorkingState, change: float | None) -> list[Finding]:
    """Where the working state strains the assumptions behind it."""
    notes = []
    section, greatest = body.ground.site.section, body.greatest(working.state.u)
    if working.steps[0].stage == "gravity and loads":
        text = "the ground does not stand without its loads, so they are applied together with gravity"
        notes.append(Finding("deformation-limit", text))
    if (seismic := body.ground.site.model.seismic).kh or seismic.kv:
        way = {-1: ", to the left", 0: "", 1: ", to the right"}[body.ground.direction]
        text = f"seismic: the force acts as a lasting load{way}; these are not an earthquake's displacements"
        notes.append(Finding("deformation-limit", text))
    if change is not None and change > 0.05 * greatest:
        text = f"the greatest displacement changes by {change / greatest:.0%} from a coarser mesh: it has not converged"
        notes.append(Finding("not-converged", text))
    if greatest > 0.05 * (section.upper_right[1] - section.lower_left[1]):
        text = (
            "the greatest displacement is over 5% of the section's height, too much for a theory of small strains; "
            f"check that youngs_modulus is in {body.ground.site.model.unit_names.stress}"
        )
        notes.append(Finding("deformation-limit", text))
    if (share := body.share(body.beyond_yield_out_of_plane(working.state))) > 0.05:
        text = (
            f"in {share:.0%} of the section the out-of-plane stress is the least, and so low that real soil would "
            "yield across the plane and settle more; a poissons_ratio of (1 - sin phi) / 2 or more avoids that"
        )
        notes.append(Finding("deformation-limit", text))
    return notes
