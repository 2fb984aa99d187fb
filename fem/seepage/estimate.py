"""Where a seepage solution is least accurate, and by about how much."""

from dataclasses import dataclass

import numpy as np

from ...meshing.mesh import Mesh
from ...model import Bools, Floats
from .network import Network
from .soils import STEP, piece_of

_SURFACE_LOSS = 0.25
"""About the share of a triangle cut by a sharp free surface whose flow the network misses."""

_DRY_WEIGHT, _SURFACE_WEIGHT = 0.02, 0.3
"""The least that an error of gradient counts in soil too dry to carry water, and across a sharp free surface."""


@dataclass(frozen=True, eq=False)
class Errors:
    """Each triangle's part in the relative error of the power that the flow spends, and of the squared gradient.

    The first is the relative error of the discharge between two heads. The second takes no account of permeability,
    so it keeps the pressures accurate in tight soils, which carry none of the flow.
    """

    flow: Floats
    gradient: Floats

    def worst(self, share: float, among: Bools, most: int) -> Bools:
        """The fewest of the given triangles that hold `share` of their error, up to about `most` of them."""
        error = (self.flow + self.gradient) * among
        ranked = np.sort(error)[::-1]
        least = ranked[min(int(np.searchsorted(np.cumsum(ranked), share * ranked.sum())), most)]
        return np.asarray((error >= least * (1 - 1e-6)) & (error > 0))


def signed_pressure(mesh: Mesh, pressure: Floats, seeping: Bools) -> Floats:
    """The pressure head, continued below zero just above a sharp free surface so that its zero contour is the surface.

    A drained point takes the highest head among its wet neighbours, which is exact for still water.
    """
    y, wet = mesh.points[:, 1], pressure > STEP
    level = np.full(len(y), -np.inf)
    for here, there in (mesh.edges.T, mesh.edges.T[::-1]):
        np.maximum.at(level, here[wet[there]], (y + pressure)[there[wet[there]]])
    continued = np.where(np.isfinite(level) & ~seeping, np.minimum(level - y, 0.0), 0.0)
    return np.where(np.abs(pressure) > STEP, pressure, continued)


def gradients(mesh: Mesh, values: Floats) -> Floats:
    """The gradient in each triangle of values that are linear between the points."""
    facing = np.roll(mesh.corners, -2, axis=1) - np.roll(mesh.corners, -1, axis=1)
    own = values[mesh.triangles]
    turned = np.einsum("tc,tcd->td", own - own[:, :1], facing) / (2 * mesh.areas[:, None])
    return np.column_stack([-turned[:, 1], turned[:, 0]])


def estimate(mesh: Mesh, network: Network, pressure: Floats, signed: Floats) -> Errors:
    """Zienkiewicz and Zhu's estimate, soil by soil, plus what the free surface and dropped links get wrong.

        e² = ∫ (i* - i)' K (i* - i) dA,    against the power ∫ i' K i dA

    i is a triangle's hydraulic gradient, i* the gradient smoothed at its corners, and K the permeability.
    """
    soils = network.soils
    corner, sharp = signed[mesh.triangles], soils.sharp[mesh.material]
    wet = ~sharp | (corner.max(axis=1) > 0)
    head = signed + mesh.points[:, 1]
    flowing = wet & (np.ptp(head[mesh.triangles], axis=1) > 10 * STEP)
    gradient = gradients(mesh, head) * flowing[:, None]
    shape = soils.shape[mesh.material]
    power = mesh.areas * np.einsum("td,tde,te->t", gradient, shape, gradient)
    miss = _misfit(mesh, gradient, wet)
    error = wet * mesh.areas * np.sum((miss @ shape) * miss, axis=(1, 2)) / 3

    # The share of the saturated power that is really spent, each side having the k_r of its upstream end.
    share = soils.share(mesh.material[:, None], pressure[mesh.triangles], piece_of(pressure)[mesh.triangles])[0]
    fall = -np.diff(head[mesh.sides], axis=2)[..., 0]
    spent = np.sum(np.where(fall > 0, share, np.roll(share, -1, axis=1)) * fall**2, axis=1)
    spent = np.divide(spent, np.sum(fall**2, axis=1), out=np.zeros(len(spent)), where=flowing)
    error += _SURFACE_LOSS * np.ptp(share, axis=1) ** 2 * power
    permeability = soils.mean[mesh.material]
    error += np.sum(network.dropped * fall**2, axis=1) / permeability
    weight = np.maximum(spent, np.where(sharp, _SURFACE_WEIGHT, _DRY_WEIGHT))
    # No triangle spends more than the whole flow would in falling across it. An open drain that is nearly dry seems to.
    most = 0.5 * np.abs(network.leaving(network.flows(pressure))).sum() * np.abs(fall).max(axis=1)
    lost, whole = (np.minimum(permeability * spent * part, most) for part in (error, power))
    return Errors(_relative(lost, whole), _relative(weight * error, weight * power))


def _misfit(mesh: Mesh, gradient: Floats, wet: Bools) -> Floats:
    """The gradient averaged round each point within one soil, less each triangle's own, at the middles of its sides."""
    patch = (mesh.material[:, None] * len(mesh.points) + mesh.triangles).ravel()
    weight = np.maximum(np.bincount(patch, np.repeat(wet, 3)), 1)
    smooth = np.column_stack([(np.bincount(patch, np.repeat(part, 3)) / weight)[patch] for part in gradient.T])
    miss = smooth.reshape(-1, 3, 2) - gradient[:, None]
    return np.asarray(0.5 * (miss + np.roll(miss, 1, axis=1)))


def _relative(error: Floats, power: Floats) -> Floats:
    return error / power.sum() if power.any() else np.zeros_like(error)
