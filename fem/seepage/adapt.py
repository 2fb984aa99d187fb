"""Solving on a series of meshes, each refined where the last was least accurate and started from its solution."""

from dataclasses import dataclass, replace

import numpy as np

from ...meshing.generate import AREA_PER_SIZE
from ...model import Bools, Floats, NoAnswerError, Progress, Section, Seepage
from .conditions import Conditions
from .domain import Domain
from .estimate import Errors, estimate, signed_pressure
from .network import Network
from .newton import Balance, balance, flooded
from .refine import refined
from .soils import STEP, Soils

_FLOW_ERROR = 3e-3
_GRADIENT_ERROR = 5e-3
_EXIT_SIZE = 2e-3
"""The size of the triangles at the end of the wet part of a seepage face, over the section's height."""

_MAX_ELEMENTS = 30_000
"""About the most that refinement adds to the mesh of the size that was asked for."""

_MAX_MESHES = 30
_MAX_FAILURES = 2
_SMALLEST = 1e-6


@dataclass(frozen=True, eq=False)
class Solution:
    """The flow on one mesh. `signed` is the pressure head, continued above a sharp free surface.

    `drift` is how far the flow has moved, as a share of itself, since a mesh of a quarter as many triangles.
    """

    domain: Domain
    conditions: Conditions
    balance: Balance
    seeping: Bools
    signed: Floats
    errors: Errors
    drift: float = np.inf

    @property
    def flow_error(self) -> float:
        """The likely relative error of the discharge.

        The estimate counts power lost in thin unsaturated layers, which the discharge hardly feels. So outside
        saturated soil it gives way to twice the drift: at first order in element size, the error equals the drift.
        """
        saturated = (self.balance.pressure[self.domain.mesh.triangles] >= 0).all(axis=1)
        return float(self.errors.flow[saturated].sum() + min(self.errors.flow[~saturated].sum(), 2 * self.drift))

    @property
    def through(self) -> float:
        """Inflow plus outflow."""
        give, supply, face = self.balance.give, self.conditions.supply, self.conditions.face
        return float(np.abs(give + supply * face).sum() + np.abs(supply[~face]).sum())

    @property
    def leaving(self) -> Bools:
        """The wet points of seepage faces where water comes out of the soil, and is not just rain turned away."""
        return np.asarray(self.seeping & (self.balance.give + self.conditions.supply < 0))

    @property
    def wet_ends(self) -> Bools:
        """The points of `leaving`, less those in the midst of a level stretch."""
        leaving, y = self.leaving, self.domain.mesh.points[:, 1]
        edges = np.unique(np.sort(self.domain.edges, axis=1), axis=0)
        level = leaving[edges].all(axis=1) & (np.ptp(y[edges], axis=1) < STEP)
        return np.asarray(leaving & (np.bincount(edges[level].ravel(), minlength=len(y)) < 2))

    @property
    def sizes(self) -> Floats:
        """The side of an equilateral triangle of each triangle's area."""
        return np.sqrt(self.domain.mesh.areas / AREA_PER_SIZE)

    @property
    def pinch(self) -> int | None:
        """A point through which a noticeable part of the flow squeezes, however fine the mesh is round it."""
        error = self.errors.flow * (self.sizes < 10 * _SMALLEST)
        return int(self.domain.mesh.triangles[error.argmax(), 0]) if error.sum() > 0.1 * _FLOW_ERROR else None


def solve_adaptively(
    domain: Domain, section: Section, seepage: Seepage, soils: Soils, size: float, progress: Progress
) -> Solution:
    """The solution on a mesh that is accurate enough, and on which no triangle is much larger than `size`."""
    count = len(domain.mesh.points)
    domain, _ = refined(domain, soils.shape, np.zeros(len(domain.mesh.triangles), bool), np.empty((count, 0)))
    carried, budget, failures = None, len(domain.mesh.triangles) + _MAX_ELEMENTS, 0
    history: list[tuple[int, float]] = []
    for number in range(1, _MAX_MESHES + 1):
        count = len(domain.mesh.triangles)
        progress(f"seepage: mesh {number}, {count:,} elements")
        solution = _solve_on(domain, Conditions.on(domain, section, seepage, soils), soils, carried)
        if solution.balance.converged:
            history.append((count, solution.through))
        sizes = solution.sizes
        marked = sizes > 1.4 * size
        if marked.any():
            budget += 3 * int(marked.sum())
        elif count < 0.9 * budget:
            marked = _inaccurate(solution, (budget - count) // 4)
        if not solution.balance.converged:  # a slightly different mesh seldom traps the iteration again
            failures += 1
            marked |= solution.errors.worst(0.3, sizes > _SMALLEST, count // 10)
        if not marked.any() or failures > _MAX_FAILURES:
            break
        drained = np.minimum(solution.balance.pressure, 0.0)
        domain, carried = refined(domain, soils.shape, marked, np.column_stack([solution.signed, drained]))
    if not solution.balance.converged:
        cause = "; the soil may be unable to deliver the outward flux" * bool((solution.conditions.supply < 0).any())
        raise NoAnswerError(f"seepage: no steady flow was found, on meshes of up to {count:,} elements{cause}")
    return replace(solution, drift=_drift(history))


def _drift(history: list[tuple[int, float]]) -> float:
    """The range of the flow, over its last value, from the finest mesh with under a quarter of the last's triangles."""
    counts, flows = np.array(history).T
    coarse = np.flatnonzero(4 * counts <= counts[-1])
    return float(np.ptp(flows[coarse[-1] :]) / flows[-1]) if len(coarse) and flows[-1] else np.inf


def _solve_on(domain: Domain, conditions: Conditions, soils: Soils, carried: Floats | None) -> Solution:
    network = Network.on(domain.mesh, soils)
    curved = not network.sharp.all()
    if carried is None:
        found = balance(network, conditions, flooded(network, conditions))
        for _ in range(2 * curved):
            found = balance(network.centred(found.pressure), conditions, found.pressure)
    else:
        signed, drained = carried.T
        start = np.where(signed > 0, signed, np.where(signed < 0, np.where(conditions.sharp, -STEP, signed), drained))
        links = network.centred(start) if curved else network
        found = balance(links, conditions, start, near=True)
        if not found.converged:
            found = balance(links, conditions, start)
    seeping = _wet_face_points(domain, network, conditions, found)
    signed = signed_pressure(domain.mesh, found.pressure, seeping | conditions.fixed)
    return Solution(domain, conditions, found, seeping, signed, estimate(domain.mesh, network, found.pressure, signed))


def _wet_face_points(domain: Domain, network: Network, conditions: Conditions, found: Balance) -> Bools:
    """The wet points of seepage faces, leaving out those that only the fringe of a falling stream reaches.

    The mesh blurs the edge of such a stream evenly, so it is put where half of what gravity could bring arrives.
    """
    edges = domain.mesh.edges
    beside_water = np.zeros(len(found.pressure), bool)
    beside_water[edges[(found.pressure[edges] > STEP).any(axis=1)]] = True
    taken = -found.give * conditions.face
    drop = network.y[network.first] - network.y[network.second]
    full = network.gather(np.where(drop > 0, network.second, network.first), network.conductance * np.abs(drop))
    streaming = (full > 0) & (taken > 0.5 * full)
    return np.asarray((taken > 0) & (beside_water | streaming | (taken > 0.1 * taken.max())))


def _inaccurate(solution: Solution, most: int) -> Bools:
    """The triangles that hold most of the error, if there is too much, and coarse ones where a seepage face dries."""
    mesh, errors, sizes = solution.domain.mesh, solution.errors, solution.sizes
    edges = solution.domain.edges
    seeping, face = solution.seeping[edges], solution.conditions.face[edges]
    turning = edges[((seeping | solution.conditions.fixed[edges]).any(axis=1)) & (face & ~seeping).any(axis=1)]
    marked = np.isin(mesh.triangles, turning).any(axis=1) & (sizes > _EXIT_SIZE * np.ptp(mesh.points, axis=0).min())
    if errors.flow.sum() > _FLOW_ERROR or errors.gradient.sum() > _GRADIENT_ERROR:
        marked |= errors.worst(0.8, sizes > _SMALLEST, most)
    return np.asarray(marked & errors.gradient.any())
