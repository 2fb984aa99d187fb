"""Turning a factor that a solver found into one that a checked field proves."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..conic.programme import Iterate, Programme, cold_start
from ..conic.step import advance
from ..plastic.problem import Problem
from ..strength.yield_conditions import Flow
from .result import StressCheck
from .stress_check import TOLERANCE, audit
from .structure_check import built_forces
from .upper_bound import excess_work

_MAX_STEPS = 100

_PATIENCE = 15
"""A proof is given up after so many steps that have halved neither the duality gap nor the imbalance."""


def prove_standing(problem: Problem, flow: Flow, factor: float) -> StressCheck | None:
    """The audit of a stress field that carries the loads at this factor, or None if none is found."""
    for state in _iterates(problem.programme(factor), sign=-1):
        if state.imbalance < TOLERANCE:
            count = len(problem.ground.mesh.triangles)
            p, q1, q2 = state.x[: 3 * count].T
            stress = np.stack([p + q1, q2, q2, p - q1], axis=1).reshape(count, 3, 2, 2)
            check = audit(problem.ground, flow, factor, stress, built_forces(problem.structures, state.x[3 * count :]))
            if max(check.equilibrium, check.overstress) <= TOLERANCE:
                return check
    return None


def prove_collapse(problem: Problem, factor: float) -> bool:
    """Whether a mechanism is found on which, at this factor, the loads do more work than the ground can resist."""
    programme = problem.programme(factor)
    return any(excess_work(programme, state) > 0 for state in _iterates(programme, sign=1))


def _iterates(programme: Programme, sign: int) -> Iterator[Iterate]:
    """Those iterates whose shortfall is sure to have this sign. From then on the steps only remove residuals."""
    state, sure = cold_start(programme), False
    # Damping helps the balance, but leaves a residual in the flow rule, which is all that a mechanism must obey.
    finishing = programme if programme.elastic else replace(programme, compliance=0.01 * programme.compliance)
    gap, imbalance, idle = state.gap, state.imbalance, 0
    for _ in range(_MAX_STEPS):
        try:
            state = advance(finishing if sure else programme, state, centre=sure)
        except ArithmeticError:
            return
        stands, fails = state.m < 0, state.m > 2 * state.gap
        if state.imbalance < 1e-3 and (_surely_stands(programme, state) if sign > 0 else fails):
            return
        sure = state.imbalance < 1e-2 and (fails if sign > 0 else stands)
        if sure:
            yield state
        idle += 1
        if state.gap < gap / 2 or state.imbalance < imbalance / 2:
            gap, imbalance, idle = min(gap, state.gap), min(imbalance, state.imbalance), 0
        if idle == _PATIENCE:
            return


def _surely_stands(programme: Programme, state: Iterate) -> bool:
    """Whether the residuals are gone, and m is below zero by more than the work of any unbalanced forces.

    Those can outlast `imbalance`, and a skin of sand moves so fast that the least of them does much work.
    """
    unbalanced = programme.load - programme.operator.force(state.x)
    return state.imbalance < 1e-8 and bool(state.m + 2 * abs(unbalanced @ state.u) < 0)
