"""Stress points that belong to structures, and the blocks of the operator that they give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Floats, Ints
from ..conic.operator import Block
from ..strength.yield_conditions import YieldConditions
from .sides import Rows

_NARROW = 14
"""Points with no more unknowns than this share a block. A plate has far more."""


@dataclass(frozen=True, eq=False)
class Points:
    """Each has a stress p that works on its row of `stretch`, and a stress q1 that works on its row of `slip`.

    The owners of `cones` count from the first of these points. `flexibility` is each one's compliance, scaled so that
    the ordinary stresses of a whole structure do about unit work. `hosts` are the two triangles that a point's slip
    counts towards, in tracing a mechanism and refining a mesh; -1 for none.
    """

    stretch: Rows | None
    slip: Rows | None
    flexibility: Floats
    cones: Sequence[YieldConditions] = ()
    hosts: Ints | None = None

    def __len__(self) -> int:
        return len(self.flexibility)

    def blocks(self) -> Iterator[Block]:
        """The points in order, in runs that have about the same number of unknowns."""
        parts = [(column, rows.tocoo()) for column, rows in enumerate((self.stretch, self.slip)) if rows is not None]
        span = parts[0][1].shape[1]
        keys = [rows.row.astype(np.int64) * span + rows.col for _, rows in parts]
        entries = np.unique(np.concatenate(keys))
        values = np.zeros((len(entries), 3))
        for (column, rows), key in zip(parts, keys, strict=True):
            np.add.at(values[:, column], np.searchsorted(entries, key), rows.data)
        point, dof = np.divmod(entries, span)
        starts = np.searchsorted(point, np.arange(len(self) + 1))
        wide = np.diff(starts) > _NARROW
        for run in np.split(np.arange(len(self)), np.flatnonzero(wide[1:] | wide[:-1]) + 1) if len(self) else ():
            own = slice(starts[run[0]], starts[run[-1] + 1])
            place = point[own] - run[0], np.arange(own.start, own.stop) - starts[point[own]]
            dofs = np.full((len(run), max(np.diff(starts)[run].max(), 1)), -1)
            block = np.zeros((*dofs.shape, 3))
            dofs[place], block[place] = dof[own], values[own]
            yield dofs, block[:, None]
