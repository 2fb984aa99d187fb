"""Random fields of strength, drawn by GSTools on a grid: rho = exp(-2 hypot(dx / theta_x, dy / theta_y))."""

from dataclasses import dataclass

import numpy as np

from ...model import Floats, InputError, Model
from .variables import Variable

_CELLS_A_LENGTH = (10, 7, 5)
_CHEAP_NODES, _MOST_NODES = 20_000, 250_000
_MODES = 250


@dataclass(frozen=True)
class Grid:
    """Nodes over a material. `step` is in the model's lengths, and `span` is the same step in correlation lengths."""

    origin: Floats
    step: Floats
    span: Floats
    shape: tuple[int, int]

    def scores(self, seed: int) -> Floats:
        """A standard normal field at the nodes."""
        import gstools

        field = gstools.SRF(gstools.Exponential(dim=2, len_scale=0.5), mode_no=_MODES, seed=seed)
        return np.asarray(field.structured([np.arange(n) * d for n, d in zip(self.shape, self.span, strict=True)]))


def grid_for(model: Model, variable: Variable) -> Grid:
    """A grid over the whole section, so that correlated fields share it."""
    origin, lengths = model.section.lower_left, np.array(variable.lengths)
    extent = model.section.upper_right - origin
    choices = [np.ceil(count * extent / lengths - 1e-6).clip(1) for count in _CELLS_A_LENGTH]
    cells = next((cells for cells in choices if np.prod(cells + 1) <= _CHEAP_NODES), choices[-1])
    if np.prod(cells + 1) > _MOST_NODES:
        raise InputError(f"{variable.key}: its correlation_length is too short to resolve in a section of this size")
    return Grid(origin, extent / cells, extent / cells / lengths, (int(cells[0]) + 1, int(cells[1]) + 1))


@dataclass(frozen=True)
class Ratio:
    """One field's value over its mean, at any points, from those at the `nodes`."""

    grid: Grid
    nodes: Floats

    def __call__(self, x: Floats, y: Floats) -> Floats:
        """Bilinear interpolation keeps the mean, and the variance of the average along a slip surface."""
        grid, z = self.grid, self.nodes
        u = np.clip((x - grid.origin[0]) / grid.step[0], 0, grid.shape[0] - 1 - 1e-9)
        v = np.clip((y - grid.origin[1]) / grid.step[1], 0, grid.shape[1] - 1 - 1e-9)
        i, j = np.nan_to_num(u).astype(int), np.nan_to_num(v).astype(int)
        u, v = u - i, v - j
        left, right = ((1 - v) * z[k, j] + v * z[k, j + 1] for k in (i, i + 1))
        return np.asarray((1 - u) * left + u * right)
