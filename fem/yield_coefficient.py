"""The yield coefficient by finite elements: the greatest kh that the ground carries, in one convex solve a mesh."""

from dataclasses import dataclass, replace

import numpy as np

from ..meshing.layout import Layout
from ..meshing.mesh import Mesh
from ..model import Finding, InputError, NoAnswerError, Progress, Site, silent
from .conic.programme import cold_start
from .conic.step import advance
from .ground.meshed_site import MeshedSite
from .ground.patches import set_aside
from .mechanism import Mechanism
from .plastic.elements import Elements
from .plastic.inputs import check_inputs
from .plastic.problem import Problem
from .plastic.slide_findings import local_failure_findings, mechanism_findings
from .plastic.trials import Collapse, NoCollapseError
from .reduction.analysis import with_specks_held
from .reduction.contest import Contest
from .reduction.refinement import Goal, Refinement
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
        progress("yield coefficient: does the slope stand?")
        site, layout, first = with_specks_held(site, site.model.mesh.size)
        _require_standing(site, layout, first)
        contest = Contest(site, layout, first, Goal(tolerance, _greatest_kh), shaken=True)
        weakest = contest.settle(
            lambda n, value: progress(f"yield coefficient: mesh {n}, so far {value - _OFFSET:.3f}")
        )
        run, mechanism = weakest.run, weakest.run.latest.mechanism
    coefficient, error = run.factor - _OFFSET, weakest.error + run.latest.doubt
    notes += [*weakest.warnings, *local_failure_findings(site, set_aside(site))]
    if coefficient <= 0:
        raise NoAnswerError("the slope is at the point of failing with no earthquake, so it has no yield coefficient")
    if not run.converged:
        text = f"the budget of elements ran out with an error estimate of {error:.3f} in the yield coefficient"
        notes.append(Finding("not-converged", text))
    if run.latest.skin_cohesion:
        text = "search.min_depth: shallower mechanisms yield sooner, and were passed over"
        notes.append(Finding("search-limit", text, "note"))
    return FemYield(
        coefficient, error, run.passes[-1].elements, mechanism, (*mechanism_findings(site, mechanism), *notes)
    )


def _require_standing(site: Site, layout: Layout, first: Mesh) -> None:
    """With no kh that it can carry the direct solve has no answer, so strength reduction is asked first."""
    try:
        static = Refinement.start(layout, MeshedSite(site, first), Goal(0.01))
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
    shaking = np.pad(shaking, (0, len(trial.load) - len(shaking)))  # walls and piles have no weight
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
            return Collapse(value, state.gap / 2, (), state, early, slope=value, reduction=1.0)
    raise NoAnswerError("the solve for the yield coefficient stalled; the slope may be close to failing with no kh")
