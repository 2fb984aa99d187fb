"""Checking the least factor by slices against the least factor of a mechanism.

A mass must shear within itself to pass a bend of its base. A method of slices assumes the side shear, often at far less
than the soil's strength, and a search runs to the bends where that flatters the slide most: in soft clay it ends up to
a fifth under the true factor. A mass that turns on a circle, or slides as rigid blocks, pays for all its shearing, so
its factor lies a little above the true one. A polyline whose factor is far under the least of those is passed over.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ....model import Finding, Model, NoAnswerError
from ...doubts import severity_of
from ...methods.solution import Solution, StagedFrame, solve
from ...results import SurfaceResult
from ...slices import cut_slices, load_slices
from .descent import evaluate
from .objectives import BlockFactor, PolylineFactor, side_shear_drop, without_shear
from .search import STAGES, Stage, Trial, descended, given_trials, leaders
from .space import PolylineSpace

MARGIN = 0.04
"""How far the factor of a mechanism may be expected to lie above the true one."""

_TRUSTED = 0.06
"""A polyline needs no further check if it is within this share of the factor of its own blocks."""

_BLOCKS = Stage(8, 2, 0.05, 5e-3, 8)
_RETURN = Stage(STAGES[-1].nodes, 1, 0.012, 5e-4, 14)


def checked_as_mechanism(
    objectives: Mapping[PolylineSpace, PolylineFactor],
    best: Trial,
    trials: Sequence[Trial],
    circle: SurfaceResult | None,
) -> tuple[Trial, list[Finding]]:
    """The polyline to report, by a method that balances moments too, and the doubts about it.

    `best` has the least factor found, `trials` are those of the survey, and `circle` is the critical one.
    """
    frame, solution = best.space.frame, _solved(objectives, best)
    model, least, simple = frame.site.model, float(solution.factor[0]), without_shear(solution)
    turning = (circle and circle.factor_of_safety) or np.inf
    unsolved = min(each.unsolved for each in objectives.values())
    if isinstance(frame, StagedFrame):  # the planes between blocks have no strength for the stages of a drawdown
        return best, list(_doubts_unchecked(model, solution, unsolved, circle))

    blocks = {space: BlockFactor(space.family) for space in objectives}
    mechanism = replace(best, value=float(blocks[best.space](best.polyline, False)[0]))
    driven = side_shear_drop(solution, simple)[0] > 0.005 * least
    plausible = min((1 - _TRUSTED) * mechanism.value, (1 - MARGIN) * turning) <= least <= 1.02 * turning
    # One inclination of the side forces suits a reinforced mass badly, and its factor may then be high.
    doubtful = driven or bool(frame.bars) or unsolved < (0.97 if frame.planes else 0.85) * min(least, simple[0])
    if plausible and not doubtful:
        return best, list(_doubts(model, least, least, mechanism.value, circle))

    mechanism = _least_mechanism(blocks, mechanism, trials)
    if np.isinf(mechanism.value):
        return best, list(_doubts_unchecked(model, solution, unsolved, circle))
    upper = min(mechanism.value, turning)
    # Where the two lie far apart the mechanism may be the one that is out, so the factor is raised only half way.
    floor = min((1 - MARGIN) * upper, (least + upper) / 2)
    if driven or not floor <= least <= 1.02 * upper:
        for objective in objectives.values():
            objective.floor, objective.confirmed = floor, upper
        arcs = given_trials(objectives, [circle.surface.points] if circle else [], _RETURN.nodes)
        starts = [mechanism, *(replace(arc, value=turning) for arc in arcs if np.isfinite(arc.value))]
        best = _least_above_floor(objectives, [*sorted(starts, key=lambda each: each.value), best], floor, upper)
    return best, list(_doubts(model, float(_solved(objectives, best).factor[0]), least, mechanism.value, circle))


def above_circle(model: Model, factor: float, circle: SurfaceResult) -> Finding:
    """The finding that a circle is lower than every polyline that was found."""
    lower = circle.factor_of_safety or factor
    by = circle.solved_by or circle.method
    text = f"this minimum is too high: the critical circle has a factor of {lower:.3f} by {by}; use the lower factor"
    return Finding("minimum-too-high", text, severity_of(model, factor, lower))


def _solved(objectives: Mapping[PolylineSpace, PolylineFactor], trial: Trial) -> Solution:
    objective = objectives[trial.space]
    slices = cut_slices(objective.frame, trial.polyline, objective.count)
    return solve(objective.frame, slices, load_slices(objective.frame, slices), objective.method)


def _least_mechanism(blocks: Mapping[PolylineSpace, BlockFactor], own: Trial, trials: Sequence[Trial]) -> Trial:
    """The least factor of rigid blocks, after a short descent from the critical polyline and the survey's best."""
    found = [own]
    for space, objective in blocks.items():
        if some := [each.nodes for each in trials if each.space is space]:
            nodes, values = evaluate(space, objective, np.array(some))
            found += [Trial(space, *pair) for pair in zip(nodes, values.tolist(), strict=True)]
    return leaders([own, *descended(blocks, leaders(found, _BLOCKS.kept), _BLOCKS)], 1)[0]


def _least_above_floor(
    objectives: Mapping[PolylineSpace, PolylineFactor], starts: Sequence[Trial], floor: float, upper: float
) -> Trial:
    """The end of the first descent that reaches the factor of the mechanism, or else the least of them all."""
    found = []
    for start in starts:
        found += descended(objectives, [start], _RETURN, enough=1.001 * floor)
        if found[-1].value <= upper:
            break
    return min(found, key=lambda each: each.value)


def _doubts(
    model: Model, factor: float, least: float, sliding: float, circle: SurfaceResult | None
) -> Iterator[Finding]:
    """`least` is the least factor before any polyline was passed over, and `sliding` that of rigid blocks."""
    turning = (circle and circle.factor_of_safety) or np.inf
    upper = min(sliding, turning)
    if circle and turning < 0.996 * factor and sliding > 0.96 * turning:
        yield above_circle(model, factor, circle)
    elif sliding < 0.96 * factor:
        text = (
            f"this minimum may be too high: a mass that slides as rigid blocks has a factor of about {sliding:.2f}, "
            "but the method has no sound solution so low; try a [tension_crack], or compare with finite elements"
        )
        yield Finding("minimum-too-high", text, severity_of(model, factor, sliding))
    elif factor < 0.92 * upper:
        text = (
            "this minimum may be too low: the mass must shear within itself to pass its bends, which the method "
            f"hardly counts. Counting it gives about {upper:.2f}; compare with the bounds"
        )
        yield Finding("minimum-too-low", text, severity_of(model, factor, upper))
    elif least < 0.998 * factor:
        text = (
            f"polylines with factors down to {least:.3f} were passed over: the mass must shear within itself to pass "
            f"their bends, which the method hardly counts. Counting it in full gives about {upper:.2f}"
        )
        yield Finding("minimum-too-low", text, "note")


def _doubts_unchecked(
    model: Model, solution: Solution, unsolved: float, circle: SurfaceResult | None
) -> Iterator[Finding]:
    """The signs of a false minimum, where rigid blocks give no factor to compare it with."""
    factor, simple = float(solution.factor[0]), without_shear(solution)
    if side_shear_drop(solution, simple)[0] > 0.03 * factor:
        raise NoAnswerError(
            "no polyline has a sound solution: side shear drives the slide on those that have one; "
            "try a [tension_crack], another method, or circles"
        )
    if circle and circle.factor_of_safety and circle.factor_of_safety < 0.996 * factor:
        yield above_circle(model, factor, circle)
    elif unsolved < 0.85 * min(factor, simple[0]):
        text = (
            f"this minimum may be too high: on polylines where Janbu's simplified factor is as low as {unsolved:.3f} "
            "the method has no sound solution; try a [tension_crack], or another method"
        )
        yield Finding("minimum-too-high", text)
    angle = np.degrees(np.arcsin(solution.equations.sin[0]))
    if factor < 1.02 * simple[0] and angle.min() < -25 and angle.max() > 25:
        text = "this minimum may be too low: the mass bends sharply, yet side shear hardly resists; try circles too"
        yield Finding("minimum-too-low", text)
