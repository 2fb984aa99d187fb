"""Trials at fixed reduction factors, and Newton's method on the factor at which the slope just stands."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from ...model import NoAnswerError
from ..conic.programme import Iterate, cold_start
from ..conic.step import advance
from .problem import Problem

LEAST_FACTOR, GREATEST_FACTOR = 0.01, 1000.0
_MAX_STEPS = 120
_MAX_TRIALS = 30


class NoCollapseError(NoAnswerError):
    """The ground stands however far its strength is reduced."""


class NoEquilibriumError(NoAnswerError):
    """The ground fails however far its strength is raised."""


@dataclass(frozen=True)
class Trial:
    """One trial factor. `shortfall` is the share of its reduced strength that the ground lacks: negative if it stands.

    The verdict is "limit" when the shortfall is zero to the precision that was asked for.
    """

    factor: float
    verdict: Literal["stands", "fails", "limit"]
    shortfall: float
    factorisations: int


@dataclass(frozen=True, eq=False)
class Collapse:
    """The factor at collapse on one mesh, within `uncertainty`, and the solution of the last trial.

    `early` is an iterate from which every mechanism that is nearly critical can still be seen. `slope` is that of m
    against ln(factor), and `reduction` is what the strengths were divided by in `state`.
    """

    factor: float
    uncertainty: float
    trials: tuple[Trial, ...]
    state: Iterate
    early: Iterate
    slope: float
    reduction: float


def try_factor(
    problem: Problem, factor: float, precision: float, start: Iterate | None = None
) -> tuple[Trial, Iterate, Iterate, float]:
    """Solve until the verdict is plain, or the factor is known to a relative `precision`.

    Returns the trial, its last and an early iterate, and dm / d(ln F). Running out of steps is never a verdict.
    """
    programme = problem.programme(factor)
    state = early = start or cold_start(programme)
    for steps in range(1, _MAX_STEPS + 1):
        try:
            state = advance(programme, state)
        except ArithmeticError:
            break
        if state.gap > 0.03:
            early = state
        if state.imbalance > problem.allowed_imbalance:
            continue
        if state.gap > 0.1 * max(abs(state.m), 0.5) or state.imbalance > max(precision, 0.01 * min(abs(state.m), 1)):
            continue
        slope = max(problem.slope(factor, state), 1e-12)
        if state.gap <= max(2 * precision * slope, 0.1 * abs(state.m)):
            verdict: Literal["stands", "fails", "limit"] = "stands" if state.m < 0 else "limit"
            trial = Trial(factor, "fails" if state.m > state.gap else verdict, state.m - state.gap / 2, steps)
            return trial, state, early, slope
    smooth = [key for key, each in problem.ground.site.contacts.items() if not (each.adhesion or each.friction_angle)]
    # A mechanism on which the loads do work and no strength does any leaves the programme with no answer at all.
    if smooth and programme.load @ state.u > 1e3 * (programme.a + programme.g) @ state.z[:, 0]:
        raise NoEquilibriumError(f"{' or '.join(smooth)}: it has no strength, and nothing holds the ground in place")
    raise NoAnswerError(
        f"the finite-element solver stalled at a trial factor of {factor:.4g}; that is no sign of collapse. "
        "Look for a material with next to no strength, or try another mesh size"
    )


def find_collapse(problem: Problem, guess: float, precision: float, reach: float) -> Collapse:
    """Newton's method in 1 / F, in which m is nearly linear, kept between the trials that stood and failed.

    It ends when a trial lies within the relative distance `reach` of the root; the last step is taken without a trial.
    """
    stands, fails = 0.0, math.inf
    trials: list[Trial] = []
    factor = min(max(guess, LEAST_FACTOR), GREATEST_FACTOR)
    start = None
    while len(trials) < _MAX_TRIALS:
        trial, state, early, slope = try_factor(problem, factor, precision, start)
        trials.append(trial)
        stands = factor if trial.verdict == "stands" else stands
        fails = factor if trial.verdict == "fails" else fails
        step = trial.shortfall / slope
        root = min(max(factor / (1 + min(max(step, -0.8), 3.0)), stands), fails)
        if abs(step) <= reach or trial.verdict == "limit":
            uncertainty = root * (0.5 * state.gap / slope + 0.25 * abs(step))
            return Collapse(root, uncertainty, tuple(trials), state, early, slope, factor)
        if fails <= stands * (1 + 2 * precision):
            return Collapse(root, fails - stands, tuple(trials), state, early, slope, factor)
        if stands >= GREATEST_FACTOR:
            raise NoCollapseError(f"nothing fails even with strengths divided by {stands:g}: no load drives a slide")
        if fails <= LEAST_FACTOR:
            raise NoEquilibriumError(
                f"the ground fails even with strengths multiplied by {1 / fails:g}. Look for pore pressure above the "
                "overburden, a material with no strength, a support too weak for the water alone, or an excluded "
                "zone that cannot stand"
            )
        # Where Newton's method leaves the bracket, or has not closed it in a few trials, the bracket is halved.
        if stands > 0 and fails < math.inf and (not stands < root < fails or len(trials) % 3 == 0):
            root = math.sqrt(stands * fails)
        # A near trial starts from an early iterate of this one, which is still well inside every cone.
        change = abs(math.log(root / factor))
        start = replace(early, imbalance=early.imbalance + change) if change < 0.2 else None
        factor = min(max(root, LEAST_FACTOR), GREATEST_FACTOR)
    raise NoAnswerError(f"the trial factors did not settle between {stands:.4g} and {fails:.4g}")
