"""How the sides of the triangles move, in terms of the unknowns: all that a structure needs to know of the soil.

Displacement is quadratic along a side, and is taken at its three Bezier control values. It lies in their hull, so a
flow rule that they obey holds all along the side, and an upper bound stays strict.

In a stress field the unknowns are the multipliers of equilibrium at the two ends of a side, and they act as
displacements too. The traction is linear between them. A beam takes it as forces at a third and at two thirds of the
side, which gives the control values of its cubic moment and quadratic shear, and a lower bound stays strict.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...model import Bools, Floats, Ints
from ...model.structures.profile import Profile
from ..ground.paths import Path

Rows = sparse.csr_array

_BEZIER = np.array([[1, 0, 0], [-0.5, 2, -0.5], [0, 0, 1]])


@dataclass(frozen=True, eq=False)
class Sides:
    """`dofs` are the unknowns at the nodes along each side of each triangle, shaped (3 x triangle + side, node, xy).

    Displacements have three nodes to a side, and a stress field two. Rows have room for `unknowns` in all.
    """

    dofs: Ints
    unknowns: int

    @property
    def count(self) -> int:
        """Of control values on one side. Each stands for an equal share of its length."""
        return int(self.dofs.shape[1])

    @property
    def is_static(self) -> bool:
        """Whether this is a stress field."""
        return self.count == 2

    @property
    def shares(self) -> Floats:
        """Where along a side each control value takes a linear field from, so that their work is exact."""
        return np.array([0.0, 1.0] if self.is_static else [0.25, 0.5, 0.75])

    def motion(self, sides: Ints, directions: Floats, backwards: Bools | bool = False) -> Rows:
        """The displacement of each control value of some sides, each in its direction. A side of -1 stands still."""
        dofs = np.where(sides[:, None, None] < 0, -1, self.dofs[sides])
        dofs = np.where(np.reshape(backwards, (-1, 1, 1)), dofs[:, ::-1], dofs)
        weights = (np.eye(2) if self.is_static else _BEZIER)[:, :, None] * directions.reshape(-1, 1, 1, 2)
        dofs, weights = (each.reshape(-1, self.count, 2) for each in np.broadcast_arrays(dofs[:, None], weights))
        return rows_of(dofs, weights, self.unknowns)

    def along(self, path: Path, directions: Floats) -> Rows:
        """The same for the soil on a path that does not cut it, from the start of the path."""
        return self.motion(path.upper, directions, path.upper != path.left)

    def means(self, rows: Rows) -> Rows:
        """The mean over each side of the rows of its control values."""
        sides = rows.shape[0] // self.count
        return Rows(sparse.kron(sparse.eye_array(sides), np.full((1, self.count), 1 / self.count), format="csr") @ rows)

    def weights(self, path: Path) -> Floats:
        """The length that each control value of a path stands for."""
        return np.repeat(path.lengths / self.count, self.count)

    def sampled(self, ends: Floats) -> Floats:
        """A field that is linear between the two `ends` of each side, at each control value."""
        return np.ravel(ends[:, :1] + self.shares * np.diff(ends))

    def limits(self, profile: Profile, path: Path, reach: float) -> Floats:
        """A limit at each control value: never too high for a stress field, nor too low for a mechanism."""
        if self.is_static:
            return profile.from_below(path.stations, reach).ravel()
        return profile.weighted_means(path.stations, reach, degree=2).ravel()


def rows_of(dofs: Ints, values: Floats, unknowns: int) -> Rows:
    """One sparse row for each first index of `dofs` and `values`; held unknowns are left out."""
    dofs, values = np.broadcast_arrays(dofs, values)
    row, used = np.indices(dofs.shape)[0], (dofs >= 0) & (values != 0)
    return Rows((values[used], (row[used], dofs[used])), shape=(len(dofs), unknowns))


def scaled(rows: Rows, factors: Floats) -> Rows:
    """Each row times its factor."""
    return Rows((rows.data * np.repeat(factors, np.diff(rows.indptr)), rows.indices, rows.indptr), shape=rows.shape)


def stacked(rows: list[Rows]) -> Rows:
    """One under another."""
    return Rows(sparse.vstack(rows, format="csr"))
