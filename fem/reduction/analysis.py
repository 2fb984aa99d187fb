"""Strength reduction from start to finish."""

from dataclasses import replace

from ...meshing.generate import generate, size_for
from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import Finding, InputError, Progress, Site, silent
from ..plastic.inputs import check_inputs, each_direction
from ..plastic.mechanism import mechanism_findings
from ..plastic.mesh_lines import layout_for
from ..plastic.meshed_site import MeshedSite
from ..plastic.own_mesh import own_mesh
from ..plastic.patches import PatchedSite
from ..plastic.sizing import first_mesh, require_affordable
from ..plastic.yield_conditions import flow_rule
from ..threads import one_thread
from .refinement import ELEMENT_BUDGET, Refinement, converge
from .result import SrfResult
from .solution import Solution, solve_mesh


def reduce_strength(
    site: Site,
    *,
    size: float | None = None,
    adapt: bool = True,
    tolerance: float = 0.005,
    start: tuple[Layout, Mesh] | None = None,
    after: SrfResult | None = None,
    progress: Progress = silent,
) -> SrfResult:
    """The factor of safety, on meshes refined until its error estimate is within the relative `tolerance`.

    `size` is that of the first mesh's elements. Without `adapt` the factor is that of one uniform mesh; adapted meshes
    are solved all the same, since nothing else can tell how far off that one is. A model's own mesh takes the place
    of the uniform one, whatever `adapt` says. `start` is the layout and first mesh of a site that differs only in
    its strengths or weights.
    """
    size = size if size is not None else site.model.mesh.size
    if size is not None and not 0 < size < float("inf"):
        raise InputError(f"size: should be a length greater than 0, not {size}")
    if not 1e-4 <= tolerance <= 0.2:
        raise InputError(f"tolerance: should be a fraction from 0.0001 to 0.2, not {tolerance}")
    if size is not None and site.model.mesh.file is not None:
        raise InputError("size: it has no meaning for the mesh in mesh.file; give one or the other")
    require_affordable(site, size)
    notes = check_inputs(site, "reduction")
    given = own_mesh(site) if site.model.mesh.file is not None else None
    with one_thread():
        if after and after.local_failures:
            site, start = PatchedSite(site, after.local_failures), None
        layout = start[0] if start else layout_for(site)
        if given is None and not adapt:
            given = generate(layout, size or size_for(site.section, 2000))
        progress("strength reduction: mesh 1")
        first = start[1] if start else first_mesh(site, layout, size if adapt else None)
        runs = each_direction(site, lambda way: Refinement(layout, MeshedSite(site, first, way), tolerance))
        run = converge(runs, lambda n, factor: progress(f"strength reduction: mesh {n}, factor so far {factor:.3f}"))
        solution, meshes = run.latest, tuple(run.passes)
        factor, error = run.factor, run.error
        if given is not None:
            progress(f"strength reduction on the mesh of {len(given.triangles):,} elements")
            ground = MeshedSite(site, given, solution.problem.ground.direction)
            # Uniform meshes converge as the size of their elements, and the first mesh was one.
            excess = (meshes[0].factor_of_safety - factor) * (meshes[0].elements / len(given.triangles)) ** 0.5
            guess = factor + max(excess, 0.0)
            solution = solve_mesh(ground, flow_rule(site), guess, precision=0.05 * tolerance, reach=tolerance)
            meshes = (solution.summary,)
            factor, error = meshes[0].factor_of_safety, abs(meshes[0].factor_of_safety - factor) + error
        converged = error <= tolerance * factor
        if given is not None and not converged:
            text = f"this mesh is too coarse for the tolerance: adapted meshes converge on {run.factor:.3f}"
            notes.append(Finding("not-converged", text))
        elif not converged:
            text = (
                f"the budget of {ELEMENT_BUDGET:,} elements ran out with an error estimate of "
                f"{error / factor:.1%}, above the tolerance of {tolerance:.2%}; the factor may fall further on "
                "finer meshes"
            )
            notes.append(Finding("not-converged", text))
        result = SrfResult(factor, error, converged, flow_rule(site), meshes, solution.mechanism)
        return _with_skin(
            replace(result, warnings=(*mechanism_findings(site, solution.mechanism), *notes)), site, solution, tolerance
        )


def _with_skin(result: SrfResult, site: Site, solution: Solution, tolerance: float) -> SrfResult:
    """Say how `min_depth` was met. Taking the skin's gain off is exact to first order only, so the error grows."""
    if not solution.skin_cohesion:
        return result
    note = Finding(
        "search-limit",
        f"search.min_depth: shallower mechanisms are weaker. They were held by {solution.skin_cohesion:.2g} "
        f"{site.model.unit_names.stress} of cohesion near the surface, whose gain of {solution.skin_gain:.3f} "
        "is left out of the factor",
    )
    error = result.error_estimate + 0.5 * solution.skin_gain
    converged = result.converged and error <= tolerance * result.factor_of_safety
    return replace(result, error_estimate=error, converged=converged, warnings=(*result.warnings, note))
