"""Where the water of a solution goes: through each edge of the boundary lines, and along each side of the mesh."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import spsolve

from ...meshing.mesh import Mesh
from ...model import Floats, Ints, Section, Seepage
from .adapt import Solution
from .conditions import Conditions
from .network import Network, side_conductances
from .soils import Soils, piece_of


def edge_inflows(solution: Solution, section: Section, seepage: Seepage, soils: Soils) -> Floats:
    """The inflow through each half of each of the domain's `edges`, shaped (edge, end), in the domain's units.

    A flux line gives its own supply, less what runs off. What a point takes or gives beyond that is shared by length
    among the lines that hold its pressure.
    """
    domain, whole, give = solution.domain, solution.conditions, solution.balance.give
    ends = domain.edges
    length = np.linalg.norm(np.diff(domain.mesh.points[ends], axis=1), axis=2).repeat(2, axis=1)
    supplied, holding = np.zeros(ends.shape), np.zeros(ends.shape, bool)
    draining = whole.face & (give < 0)
    for index in np.unique(domain.boundary):
        own = domain.boundary == index
        alone = Conditions.on(replace(domain, edges=ends[own], boundary=domain.boundary[own]), section, seepage, soils)
        at = ends[own]
        supplied[own] = alone.supply[at] * _shares(at, length[own])
        if seepage.boundaries[index].rain is not None:
            supplied[own] *= ~whole.fixed[at]
        wet_face = ~whole.fixed[at] | (draining[at[:, ::-1]] & (give[at] < 0))
        holding[own] = alone.fixed[at] | (alone.face[at] & wet_face)
    run_off = np.where(whole.face, np.clip(-give, 0.0, np.maximum(whole.supply, 0.0)), 0.0)
    supplied -= run_off[ends] * _shares(ends, np.maximum(supplied, 0.0))
    return np.asarray(supplied + (give + run_off)[ends] * _shares(ends, length * holding))


def side_flows(solution: Solution, soils: Soils) -> Floats:
    """Each triangle's part in the flow along each of its sides, from corner k to the next, in the domain's units."""
    mesh, pressure = solution.domain.mesh, solution.balance.pressure
    network = Network.on(mesh, soils)
    curved = not network.sharp.all()
    network = network.centred(pressure) if curved else network
    flows = network.flows(pressure)
    along = np.where(flows.source == network.first, flows.flow, -flows.flow)
    if curved:
        along = _balance(network, along, solution.balance.give + solution.conditions.supply - network.leaving(flows))

    corner, material = pressure[mesh.triangles], mesh.material[:, None]
    head = np.where(soils.sharp[material], np.maximum(corner, 0.0), corner) + mesh.corners[..., 1]
    fall = head - np.roll(head, -1, axis=1)
    share = soils.share(material, corner, piece_of(corner))[0]
    conductance = side_conductances(mesh, soils)
    own = conductance * fall * np.where(fall > 0, share, np.roll(share, -1, axis=1))

    # Centring, and dropping negative links, make the network's flows differ from these; the triangles share that.
    sign = np.where(mesh.sides[..., 0] < mesh.sides[..., 1], 1.0, -1.0)
    links = edge_numbers(mesh, np.column_stack([network.first, network.second]))
    rest = np.bincount(links, along, len(mesh.edges)) - np.bincount(mesh.side_edges.ravel(), (sign * own).ravel())
    weight = np.abs(own) + 1e-200
    return np.asarray(own + sign * rest[mesh.side_edges] * _shares(mesh.side_edges, weight))


def edge_numbers(mesh: Mesh, ends: Ints) -> Ints:
    """Which of the mesh's `edges` joins each pair of points."""
    key = np.array([len(mesh.points), 1])
    return np.asarray(np.searchsorted(mesh.edges @ key, np.sort(ends, axis=1) @ key))


def _shares(group: Ints, weight: Floats) -> Floats:
    """Each weight over the sum of those of its group; zero where that is zero."""
    total = np.bincount(group.ravel(), weight.ravel())[group]
    return np.asarray(np.divide(weight, total, out=np.zeros(weight.shape), where=total > 0))


def _balance(network: Network, along: Floats, missing: Floats) -> Floats:
    """The links' flows, changed by the least share that makes each point give off `missing` more.

    The solver centred k_r on the solution before its last, so flows centred on the last are slightly out of balance.
    """
    if not along.any():
        return along
    weight, link = np.abs(along) / np.abs(along).max() + 1e-12, np.arange(len(along))
    ends = np.append(link, link), np.append(network.first, network.second)
    difference = coo_array((np.repeat([1.0, -1.0], len(link)), ends), shape=(len(link), len(missing))).tocsr()
    matrix = difference.T @ diags_array(weight) @ difference
    potential = spsolve((matrix + diags_array(1e-12 * matrix.diagonal() + 1e-24)).tocsc(), missing)
    return np.asarray(along + weight * (difference @ potential))
