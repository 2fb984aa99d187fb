"""Janbu's generalized procedure: the side shear follows from moments, with the thrust at a third of each side.

With Q = E h / 3, and m the known anticlockwise moment about the middle of a base of some width and rise, a slice is
left with the moment

    m + dQ + rise mean(E) - width mean(X)

To make that vanish on every thin slice is to differentiate E twice, which is why the classical iteration diverges as
slices are added. Here X is linear across each of a few panels, as in a calculation by hand, and the moments vanish in
the weighted mean about each joint between panels. The weights sum to one, so the whole mass balances exactly.
"""

import numpy as np

from ...model import Floats, Ints
from ..slices import Frame, Loading, Slices
from ..slices.sides import still_water_moment
from .equilibrium import Balance, Equilibrium

PANELS = 8


class ThrustLine(Equilibrium):
    """The equations of a batch in which moments fix X at every k, so that only the forces are left to balance."""

    def __init__(self, frame: Frame, slices: Slices, loading: Loading, strength: tuple[Floats, Floats]) -> None:
        seismic = frame.site.model.seismic
        super().__init__(slices, loading, seismic.kh, seismic.kv, strength)
        self.rise, self.height = np.diff(slices.base), (slices.sides() - slices.base) / 3
        self.known = loading.applied.moment + seismic.kh * loading.weight_moment
        if (water := loading.side_water) is not None:
            self.known = self.known + np.diff(still_water_moment(frame, slices, water)) + self.rise * _mean(water)
        self.bars = loading.factored.moment if loading.factored else np.zeros_like(self.known)

        # No panel is narrower than a slice. The arrays below are shaped (row, joint, side or slice).
        span = np.maximum(self.span, frame.tiny)[:, None]
        panels = np.clip(
            np.floor(span / np.maximum(slices.width.max(axis=1, keepdims=True), frame.tiny) + 1e-3), 2, PANELS
        )
        place = (panels * (slices.edges - slices.edges[:, :1]) / span)[:, None]
        joints, last = np.arange(1.0, PANELS)[:, None], panels[:, None] - 1
        shear = np.maximum(1 - np.abs(place - joints), 0.0) * (joints <= last)
        self.weights = np.maximum(1 - np.abs(np.clip(_mean(place), 1, last) - joints), 0.0)
        self.steps = np.diff(shear)
        self.couples = self.weights @ (slices.width[:, None] * _mean(shear)).mT + np.eye(PANELS - 1) * (joints > last)

    def balance(self, rows: Ints, k: Floats, ratio: Floats | None = None, *, by_ratio: bool = False) -> Balance:
        """With no `ratio` there is no side shear. With any, the shear is that which leaves no moment over."""
        if ratio is None:
            return super().balance(rows, k, by_ratio=by_ratio)
        thrust, shear = self._march(rows, k)
        force = thrust.sum(axis=1)
        slope = (self._march(rows, k * (1 + 1e-6))[0].sum(axis=1) - force) / (1e-6 * k)
        return Balance([force, slope], [0 * k, 0 * k], thrust, shear)

    def _march(self, rows: Ints, k: Floats) -> tuple[Floats, Floats]:
        """dE and dX of each slice."""
        sin, cos, tan_sin, tan_cos = self._take(rows, 4)
        steps, kk = self.steps[rows], k[:, None]
        # dE without side shear, and then what a unit of shear at each joint adds to it.
        plain = super().balance(rows, k).thrust
        added = steps * ((kk * tan_cos - sin) / (cos + kk * tan_sin))[:, None]
        changes = np.concatenate([plain[:, None], added], axis=1)
        thrust = np.cumsum(np.pad(changes, ((0, 0), (0, 0), (1, 0))), axis=2)
        moments = np.diff(thrust * self.height[rows, None]) + self.rise[rows, None] * _mean(thrust)
        moments[:, 0] += self.known[rows] + kk * self.bars[rows]
        weighted = self.weights[rows] @ moments.mT
        matrix = self.couples[rows] - weighted[:, :, 1:]
        # Past a change of sign of the determinant, the shear has gone through infinity onto a spurious branch.
        sound = np.linalg.slogdet(np.nan_to_num(matrix)).sign > 0
        shear = np.full((len(rows), 1, PANELS - 1), np.nan)
        shear[sound] = np.linalg.solve(matrix[sound], weighted[sound, :, :1]).mT
        return plain + (shear @ added)[:, 0], (shear @ steps)[:, 0]


def _mean(values: Floats) -> Floats:
    """Over the two sides of each slice."""
    return np.asarray((values[..., 1:] + values[..., :-1]) / 2)
