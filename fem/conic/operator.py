"""The linear map between stress points and unknowns, and the stiffness matrix that it gives."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from ...model import Floats, Ints
from ..jit import kernel
from .cholesky import Cholesky

Block = tuple[Ints, Floats]
"""Cells of equal shape: their unknowns (cell, n), and the values of B (cell, point, n, 3) at their stress points."""


class Operator:
    """B, with three rows a stress point. B u is strain times the point's weight, and B' x is internal force.

    An unknown numbered -1 is held at zero.
    """

    def __init__(self, blocks: Sequence[Block], unknowns: int) -> None:
        self.unknowns = unknowns
        self._dofs = np.concatenate([np.where(dofs < 0, unknowns, dofs).ravel() for dofs, _ in blocks])
        self._values = np.concatenate([values.reshape(-1, 3) for _, values in blocks])
        self._widths = np.concatenate([np.full(len(v), v.shape[2]) for _, v in blocks])
        self._depths = np.concatenate([np.full(len(v), v.shape[1]) for _, v in blocks])
        self.points = int(self._depths.sum())

    def strain(self, u: Floats) -> Floats:
        """B u, shaped (point, 3)."""
        out = np.empty((self.points, 3))
        _strain(self._widths, self._depths, self._dofs, self._values, np.append(u, 0.0), out)
        return out

    def force(self, x: Floats) -> Floats:
        """B' x."""
        out = np.zeros(self.unknowns + 1)
        _force(self._widths, self._depths, self._dofs, self._values, x, out)
        return out[:-1]

    @cached_property
    def _pattern(self) -> tuple[Cholesky, Ints]:
        """The analysed lower triangle of B' D B, and the place in it of each entry of each cell's matrix."""
        start = np.append(0, np.cumsum(self._widths))
        ones = np.ones(len(self._dofs), dtype=np.float32)
        cells = sparse.csr_array((ones, self._dofs, start), shape=(len(self._widths), self.unknowns + 1), copy=True)
        linked = (cells.T @ cells)[:-1, :-1] + sparse.eye_array(self.unknowns, dtype=np.float32)
        lower = sparse.csc_array(sparse.tril(linked))
        lower.sort_indices()
        places = np.empty(int(np.sum(self._widths * (self._widths + 1) // 2)), dtype=np.int64)
        _find_places(self._widths, self._dofs, lower.indptr.astype(np.int64), lower.indices.astype(np.int64), places)
        return Cholesky(lower), places

    def factorise(self, tangent: Floats) -> Cholesky:
        """Assemble and factorise B' D B, D being shaped (point, 3, 3). The symbolic analysis is made once."""
        cholesky, places = self._pattern
        entries = np.zeros(cholesky.entries + 1)
        _assemble(self._widths, self._depths, self._values, tangent, places, entries)
        cholesky.factorise(entries[:-1])
        return cholesky


@kernel
def _strain(widths: Ints, depths: Ints, dofs: Ints, values: Floats, u: Floats, out: Floats) -> None:
    """out = B u. For each cell, `values` has a row of B' for its `widths` unknowns at its `depths` points."""
    first = row = point = 0
    for cell in range(len(widths)):
        for _ in range(depths[cell]):
            e0 = e1 = e2 = 0.0
            for i in range(widths[cell]):
                value = u[dofs[first + i]]
                e0 += values[row, 0] * value
                e1 += values[row, 1] * value
                e2 += values[row, 2] * value
                row += 1
            out[point, 0], out[point, 1], out[point, 2] = e0, e1, e2
            point += 1
        first += widths[cell]


@kernel
def _force(widths: Ints, depths: Ints, dofs: Ints, values: Floats, x: Floats, out: Floats) -> None:
    """Add B' x to `out`."""
    first = row = point = 0
    for cell in range(len(widths)):
        for _ in range(depths[cell]):
            x0, x1, x2 = x[point, 0], x[point, 1], x[point, 2]
            for i in range(widths[cell]):
                out[dofs[first + i]] += values[row, 0] * x0 + values[row, 1] * x1 + values[row, 2] * x2
                row += 1
            point += 1
        first += widths[cell]


@kernel
def _find_places(widths: Ints, dofs: Ints, starts: Ints, rows: Ints, places: Ints) -> None:
    """Where each entry of each cell's lower triangle lies among those of the sparse matrix."""
    first = entry = 0
    for cell in range(len(widths)):
        for i in range(widths[cell]):
            for j in range(i + 1):
                column, row = min(dofs[first + i], dofs[first + j]), max(dofs[first + i], dofs[first + j])
                place = len(rows)  # held unknowns go to a spare entry
                if row < len(starts) - 1:
                    place = starts[column]
                    while rows[place] != row:
                        place += 1
                places[entry] = place
                entry += 1
        first += widths[cell]


@kernel
def _assemble(widths: Ints, depths: Ints, values: Floats, tangent: Floats, places: Ints, entries: Floats) -> None:
    """Add the lower triangle of each cell's B' D B to `entries`, at its `places`."""
    first = row = point = 0
    for cell in range(len(widths)):
        entry = first
        for _ in range(depths[cell]):
            entry = first
            for i in range(widths[cell]):
                b0, b1, b2 = values[row + i, 0], values[row + i, 1], values[row + i, 2]
                t0 = tangent[point, 0, 0] * b0 + tangent[point, 0, 1] * b1 + tangent[point, 0, 2] * b2
                t1 = tangent[point, 1, 0] * b0 + tangent[point, 1, 1] * b1 + tangent[point, 1, 2] * b2
                t2 = tangent[point, 2, 0] * b0 + tangent[point, 2, 1] * b1 + tangent[point, 2, 2] * b2
                for j in range(row, row + i + 1):
                    entries[places[entry]] += t0 * values[j, 0] + t1 * values[j, 1] + t2 * values[j, 2]
                    entry += 1
            row += widths[cell]
            point += 1
        first = entry
