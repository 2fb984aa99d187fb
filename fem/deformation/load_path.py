"""The path of loading: gravity, then the loads, then the loss of strength."""

from dataclasses import dataclass, replace

import numpy as np

from ...model import Finding, Floats, NoAnswerError, Progress
from ..ground.meshed_site import MeshedSite
from ..plastic.elements import Elements
from ..plastic.trials import Collapse, try_factor
from .body import Body, State
from .inputs import unloaded
from .result import CurvePoint, LoadStep, Stage

_STILL_TO_GO = (0.7, 0.45, 0.25, 0.12, 0.05, 0.02, 0.006)
"""For each point of the curve, the share of the way from working strength to collapse that is left, in ln F."""


@dataclass(frozen=True, eq=False)
class WorkingState:
    """The working state, the displacements when the first stage ended, and the steps on the way."""

    state: State
    after_gravity: Floats
    steps: tuple[LoadStep, ...]


def load_up(body: Body, steps: int, progress: Progress) -> WorkingState:
    """Apply each stage in equal steps. The loads that can be carried form a convex set, so every step stands."""
    state, start = body.unstressed(), np.zeros_like(body.problem.load)
    record, ends = [], []
    for stage, end in _stages(body):
        for step in range(1, steps + 1):
            progress(f"deformation: {stage}, step {step} of {steps}")
            state = body.increment(state, start + (end - start) * step / steps)
            record.append(LoadStep(stage, step / steps, body.greatest(state.u), body.share(state.yielded)))
        start = end
        ends.append(state.u)
    return WorkingState(state, ends[0], tuple(record))


def _stages(body: Body) -> list[tuple[Stage, Floats]]:
    """Each stage with the total load at its end. Ground that needs its loads to stand gets them with its weight."""
    site, whole = body.ground.site, body.problem.load
    if not (site.model.loads or site.model.seismic.kh or site.model.seismic.kv):
        return [("gravity", whole)]
    weight = Elements(MeshedSite(unloaded(site), body.ground.mesh)).load
    if weight.any() and try_factor(replace(body.problem, load=weight), 1.0, 1e-3)[0].verdict != "stands":
        return [("gravity and loads", whole)]
    return [("gravity", weight), ("loads", whole)]


def reduce_to_collapse(
    body: Body, working: State, collapse: Collapse | None, progress: Progress
) -> tuple[tuple[CurvePoint, ...], list[Finding]]:
    """The curve from the working state to just short of collapse, and a warning if it had to end sooner."""
    state = working
    curve = [CurvePoint(1.0, body.greatest(state.u), 0.0, body.share(state.yielded))]
    if collapse is not None:
        limit = collapse.factor - 2 * collapse.uncertainty
        for left in _STILL_TO_GO if limit > 1 else ():
            factor = float(limit ** (1 - left))
            progress(f"deformation: strengths divided by {factor:.3f}")
            try:
                state = body.increment(state, body.problem.load, factor)
            except NoAnswerError as error:
                return tuple(curve), [Finding("no-answer", f"the curve ends early: {error}")]
            added = body.greatest(state.u - working.u)
            curve.append(CurvePoint(factor, body.greatest(state.u), added, body.share(state.yielded)))
    return tuple(curve), []
