"""A block's motion under one record: through it, on until all is at rest, and again in finer steps until converged."""

import math
from dataclasses import dataclass

import numpy as np

from ...model import Floats, NoAnswerError
from .engine import ENGINE, Marched
from .kernels import MEAN_SHAPE, State, drive, yield_at

GRAVITY = 9.80665
TOLERANCE = 1e-3
"""The change in displacement, as a fraction, at which halving the step ends."""

_AT_REST = (0.0, 0.0, 0.0, 0.0)
_NO_HISTORY = np.empty((3, 0))
_NEVER_YIELDS = np.array([[0.0], [math.inf]])
_MOST_STEPS = 5e8
_FINEST = 4096
_TAIL_SAMPLES = 65
_MOST_TAILS = 1000
_LONGEST_TAIL = 86_400  # s; a block that slides on for a day has failed outright


@dataclass(frozen=True)
class Beam:
    """The first mode of the sliding mass: ω in rad/s and the whole damping ratio. ω = 0 stands for a rigid block."""

    frequency: float = 0.0
    damping: float = 0.0
    coupled: bool = False

    @property
    def terms(self) -> tuple[float, float]:
        """2ξω and ω²."""
        return 2 * self.damping * self.frequency, self.frequency**2

    @property
    def longest_step(self) -> float:
        """A step at which the beam's series is stable while it slides too."""
        return 0.25 / (self.frequency * max(1, 2 * self.damping)) if self.frequency else math.inf

    def reach(self, state: State) -> float:
        """A bound on |k| from now on, with the ground at rest: q̇² + ω²q² cannot grow."""
        amplitude = math.hypot(state[1], self.frequency * state[0])
        return MEAN_SHAPE * self.frequency * math.hypot(1, 2 * self.damping) * amplitude


@dataclass(frozen=True)
class Motion:
    """The final slip and that gained after the record, in m. `histories` has rows t, a, k, ṡ and s, in m and s."""

    slip: float
    after_record: float
    histories: Floats | None
    error: float = 0.0
    converged: bool = True


def stuck_peaks(time: Floats, ground: Floats, beam: Beam) -> tuple[float, float]:
    """The greatest |q| and |k| of a mass that never slides, free vibration after the record included."""
    state, peak_q, peak_k = _march(time, ground, _AT_REST, _NEVER_YIELDS, beam, 2, _NO_HISTORY)
    period = np.linspace(0, 2 * math.pi / beam.frequency, _TAIL_SAMPLES)
    _, free_q, free_k = _march(period, np.zeros_like(period), state, _NEVER_YIELDS, beam, 2, _NO_HISTORY)
    return max(peak_q, free_q), max(peak_k, free_k)


def converged_motion(time: Floats, ground: Floats, table: Floats, beam: Beam, *, keep: bool) -> Motion:
    """The motion under `ground` (m/s²). `table` has a row of slips and a row of yield accelerations."""
    last = _motion(time, ground, table, beam, 1, keep)
    if not beam.frequency and table.shape[1] == 1:
        return last
    refinement, change = 1, math.inf
    while True:
        refinement *= 2
        motion = _motion(time, ground, table, beam, refinement, keep)
        # Two steps may agree by chance, so the change before also counts, at the quarter that second order leaves.
        error = max(abs(motion.slip - last.slip), change / 4)
        converged = error <= TOLERANCE * motion.slip
        exhausted = refinement >= _FINEST or (refinement > 2 and _steps(time, beam, 2 * refinement) > _MOST_STEPS)
        if converged or exhausted:
            return Motion(motion.slip, motion.after_record, motion.histories, error, converged)
        change, last = abs(motion.slip - last.slip), motion


def _motion(time: Floats, ground: Floats, table: Floats, beam: Beam, refinement: int, keep: bool) -> Motion:
    """One pass. After the record the ground is at rest, and the march goes on until no more slip is possible."""
    state: State = _AT_REST
    parts: list[Floats] = []
    in_record = None
    for _ in range(_MOST_TAILS):
        history = _NO_HISTORY
        if keep:
            part = np.zeros((5, len(time)))
            part[0], part[1], part[2, 0] = time, ground, drive(ground[0], 0.0, 0.0, *beam.terms)
            history = part[2:]
            parts.append(part[:, 1:] if parts else part)
        state = _march(time, ground, state, table, beam, refinement, history)[0]
        slip, velocity = state[2:]
        if not math.isfinite(sum(state)):
            raise NoAnswerError("the displacement is too large to compute")
        in_record = slip if in_record is None else in_record
        resistance = yield_at(slip, table[0], table[1])
        if velocity == 0 and beam.reach(state) <= resistance:
            return Motion(slip, slip - in_record, np.hstack(parts) if keep else None)
        period = 2 * math.pi / beam.frequency if beam.frequency else 0.0
        duration = max(1.01 * velocity / resistance, period, time[-1] - time[-2])
        if duration > _LONGEST_TAIL:
            break
        time, ground = time[-1] + np.linspace(0, duration, _TAIL_SAMPLES), np.zeros(_TAIL_SAMPLES)
    raise NoAnswerError("the block does not come to rest after the record: its damping or its ky is next to nothing")


def _steps(time: Floats, beam: Beam, refinement: int) -> float:
    return refinement * (len(time) + float(time[-1] - time[0]) / beam.longest_step)


def _march(
    time: Floats, ground: Floats, state: State, table: Floats, beam: Beam, refinement: int, history: Floats
) -> Marched:
    steps = _steps(time, beam, refinement)
    if not steps <= _MOST_STEPS:
        raise NoAnswerError(
            f"the motion would take {steps:.1g} steps: the mass is too stiff for so long a motion, so take it as rigid"
        )
    return ENGINE.march(
        steps, time, ground, state, table, *beam.terms, beam.coupled, beam.longest_step, refinement, history
    )
