"""The yield coefficient by finite elements: the greatest kh that the ground carries, in one convex solve a mesh."""

from dataclasses import dataclass, replace

import numpy as np

from ..meshing.layout import Layout
from ..meshing.mesh import Mesh
from ..model import Finding, InputError, NoAnswerError, Progress, Site, silent
from .conic.programme import cold_start
from .conic.step import advance
from .mechanism import Mechanism
from .plastic.elements import Elements
from .plastic.inputs import check_inputs, each_direction
from .plastic.mechanism import mechanism_findings
from .plastic.mesh_lines import layout_for
from .plastic.meshed_site import MeshedSite
from .plastic.problem import Problem
from .plastic.sizing import first_mesh
from .plastic.trials import Collapse, NoCollapseError
from .reduction.refinement import Refinement, converge
from .threads import one_thread

_OFFSET = 0.4
"""Meshes are refined on kh plus this, whose relative error is about that of a factor of safety, even near kh = 0."""

_GREATEST = 10.0
_MAX_STEPS = 120


@dataclass(frozen=True, eq=False)
class FemYield:
    """The estimate of the mesh-converged yield coefficient, its absolute error, and the mechanism at yield."""

    yield_coefficient: float
    error_estimate: float
    elements: int
    mechanism: Mechanism
    warnings: tuple[Finding, ...]


def find_yield(site: Site, *, tolerance: float = 0.005, progress: Progress = silent) -> FemYield:
    """The least kh, of either direction, at which the ground collapses at full strength. The model's kh is not used.

    The error estimate is brought within `tolerance` times (kh + 0.4).
    """
    if not 1e-4 <= tolerance <= 0.2:
        raise InputError(f"tolerance: should be a fraction from 0.0001 to 0.2, not {tolerance}")
    notes = check_inputs(site, "yield")
    with one_thread():
        layout = layout_for(site)
        first = first_mesh(site, layout, site.model.mesh.size)
        progress("yield coefficient: does the slope stand?")
        _require_standing(site, layout, first)
        runs = each_direction(
            site, lambda way: Refinement(layout, MeshedSite(site, first, way), tolerance, _greatest_kh), shaken=True
        )
        run = converge(runs, lambda n, value: progress(f"yield coefficient: mesh {n}, so far {value - _OFFSET:.3f}"))
        mechanism = run.latest.mechanism
    coefficient, error = run.factor - _OFFSET, run.error + 0.5 * run.latest.skin_gain
    if coefficient <= 0:
        raise NoAnswerError("the slope is at the point of failing with no earthquake, so it has no yield coefficient")
    if not run.converged:
        text = f"the budget of elements ran out with an error estimate of {error:.3f} in the yield coefficient"
        notes.append(Finding("not-converged", text))
    if run.latest.skin_cohesion:
        text = "search.min_depth: shallower mechanisms yield sooner, and were passed over"
        notes.append(Finding("search-limit", text))
    return FemYield(
        coefficient, error, run.passes[-1].elements, mechanism, (*mechanism_findings(site, mechanism), *notes)
    )


def _require_standing(site: Site, layout: Layout, first: Mesh) -> None:
    """With no kh that it can carry the direct solve has no answer, so strength reduction is asked first."""
    try:
        static = Refinement(layout, MeshedSite(site, first), 0.01)
    except NoCollapseError:
        return
    while static.worst <= 1 and not static.converged and len(static.passes) < 7:
        static.refine()
    if static.factor <= 1:
        raise NoAnswerError(
            f"the slope fails statically, at a factor of safety of {static.factor:.3f}, so it has no yield coefficient"
        )


def _greatest_kh(problem: Problem, _guess: float, precision: float, _reach: float) -> Collapse:
    """Maximise kh over all stresses in equilibrium and within the full strength."""
    ground = problem.ground
    shaking = Elements(ground).body_load(np.outer(ground.unit_weight, [ground.direction, 0.0]))
    if not shaking.any():
        raise NoCollapseError("the ground has no weight, so no earthquake can move it")
    trial = problem.programme(1.0)
    programme = replace(
        trial, load=trial.load - ground.site.model.seismic.kh * shaking, g=np.zeros_like(trial.g), varying=shaking
    )
    state = early = cold_start(programme)
    for _ in range(_MAX_STEPS):
        try:
            state = advance(programme, state)
        except ArithmeticError:
            break
        early = state if state.gap > 0.03 else early
        value = _OFFSET - state.m + state.gap / 2
        if state.imbalance <= precision and -state.m > _GREATEST:
            raise NoCollapseError(f"the ground stands even at kh = {_GREATEST:g}")
        if state.imbalance <= precision and state.gap <= 2 * precision * value:
            return Collapse(value, state.gap / 2, (), state, early, value, 1.0)
    raise NoAnswerError("the solve for the yield coefficient stalled; the slope may be close to failing with no kh")
