"""Choosing where a mesh is lined with thin triangles."""

import numpy as np
from scipy.spatial import KDTree

from ...meshing.linings import LinedMesh, with_linings
from ...meshing.mesh import Mesh
from ...model import Ints, Site, Support
from ..ground.meshed_site import MeshedSite
from ..structures.bar_paths import bars_on
from .problem import Problem
from .sharp_bends import sharp_bends
from .trials import Collapse


def with_boundary_lining(mesh: Mesh, problem: Problem, collapse: Collapse) -> Mesh:
    """A new mesh, lined wherever the last solution slipped between materials, along a trough, a bar or the base."""
    site, before = problem.ground.site, problem.ground.mesh
    strain = problem.by_triangle(problem.shearing(collapse.state))
    if isinstance(before, LinedMesh):
        strain = before.pooled(strain)
        before = before.host
    slip = strain / np.sqrt(before.areas)
    touching = _firm_edges(site, before)
    near = np.isin(before.triangles, before.edges[touching]).any(axis=1)
    slipping = near & (slip > 0.15 * np.average(slip, weights=strain))
    if strain[slipping].sum() < 0.1 * strain.sum():
        slipping[:] = False
    # A wall cannot share its slip with the soil, so even a little of it is spread through whole elements.
    rigid = site.impenetrable[before.material]
    on_wall = ~rigid & np.isin(before.triangles, before.triangles[rigid]).any(axis=1)
    slipping |= near & on_wall & (slip > 0.02 * np.average(slip, weights=strain))
    # So is the slip of soil that a bar drags with it.
    on_bar = np.isin(before.triangles, before.edges[_bar_edges(site, before)]).any(axis=1)
    slipping |= near & on_bar & (slip > 0.05 * np.average(slip, weights=strain))
    edges = _firm_edges(site, mesh) if slipping.any() else touching[:0]
    if not len(edges):
        return mesh
    # Each new triangle on a boundary follows the old ones beside it, on its own side.
    chosen = np.asarray(np.isin(mesh.triangles, mesh.edges[edges]).any(axis=1))
    old, new = (np.column_stack([m.corners.mean(axis=1), m.material * site.section.size]) for m in (before, mesh))
    chosen[chosen] = slipping[near][KDTree(old[near]).query(new[chosen], k=[1, 2, 3, 4])[1] % near.sum()].any(axis=1)
    return with_linings(mesh, edges, chosen)


def _firm_edges(site: Site, mesh: Mesh) -> Ints:
    """The edges between two materials, along a bar or a trough of strength, or on the base. A cut needs no lining."""
    material = np.zeros(len(mesh.edges), dtype=np.int64)
    material[mesh.side_edges] = mesh.material[:, None]
    between = mesh.side_edges[material[mesh.side_edges] != mesh.material[:, None]]
    outer = mesh.side_edges[mesh.outer_sides]
    support = site.section.edge_supports[site.section.nearest_edge(mesh.points[mesh.edges[outer]].mean(axis=1))]
    troughs = [mesh.edges_along(line, site.section.tolerance) for line in sharp_bends(site).troughs]
    firm = np.concatenate([between, outer[support == Support.FIXED], *troughs, _bar_edges(site, mesh)])
    return np.setdiff1d(firm, MeshedSite(site, mesh).cut_edges)


def _bar_edges(site: Site, mesh: Mesh) -> Ints:
    return np.concatenate(
        [np.empty(0, dtype=np.int64), *(leg.edges for bar in bars_on(site, mesh) for leg in bar.legs)]
    )
