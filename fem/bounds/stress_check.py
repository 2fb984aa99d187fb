"""Checking a stress field from first principles, without the solver's matrices or cones."""

import math

import numpy as np

from ...model import Floats, Support
from ..plastic.bars import bars_on
from ..plastic.meshed_site import MeshedSite
from ..plastic.yield_conditions import Flow
from .result import StressCheck

TOLERANCE = 1e-6
"""The greatest fault, as a share of a typical stress, that counts as rounding."""


def audit(ground: MeshedSite, flow: Flow, factor: float, stress: Floats, bar_forces: list[Floats]) -> StressCheck:
    """The worst faults of a field at a reduction factor.

    `stress` is effective and tension positive, shaped (triangle, corner, 2, 2). `bar_forces` holds, for each bar, the
    tension at each point of the mesh along it.
    """
    total = stress - ground.pore_pressure[..., None, None] * np.eye(2)
    pull, overload = _bars(ground, factor, bar_forces)
    unbalanced = max(_inside(ground, total), _across(ground, total, pull))
    overstress = max(_overstress(ground, flow, factor, stress), overload)
    return StressCheck(unbalanced / ground.stress_scale, overstress / ground.stress_scale)


def _inside(ground: MeshedSite, total: Floats) -> float:
    """div(stress) + body force, times the triangle's least height."""
    spans = ground.mesh.corners[:, 1:] - ground.mesh.corners[:, :1]
    gradient = np.einsum("tke,teij->tkij", np.linalg.inv(spans), total[:, 1:] - total[:, :1])
    residual = np.linalg.norm(np.einsum("tkik->ti", gradient) + ground.body_force, axis=1)
    return float(np.max(residual * ground.mesh.areas / np.linalg.norm(spans, axis=2).max(axis=1)))


def _across(ground: MeshedSite, total: Floats, pull: Floats) -> float:
    """At both ends of each edge, the tractions of the triangles on it against the load that acts there."""
    mesh, boundary = ground.mesh, ground.boundary
    run = mesh.points[mesh.sides[..., 1]] - mesh.points[mesh.sides[..., 0]]
    normal = np.stack([run[..., 1], -run[..., 0]], axis=-1) / np.linalg.norm(run, axis=2, keepdims=True)
    traction = np.einsum("tseij,tsj->tsei", np.stack([total, np.roll(total, -1, axis=1)], axis=2), normal)
    traction[boundary.triangle, boundary.side] -= boundary.traction
    end = (mesh.sides == mesh.edges[mesh.side_edges, 1:]).astype(np.int64)
    residual = -np.repeat(pull[:, None], 2, axis=1)
    np.add.at(residual, (mesh.side_edges[..., None], end), traction)
    outer = mesh.side_edges[boundary.triangle, boundary.side]
    residual[outer[boundary.support == Support.FIXED]] = 0
    residual[outer[boundary.support == Support.ROLLER], :, 0] = 0
    return float(np.abs(residual).max())


def _bars(ground: MeshedSite, factor: float, forces: list[Floats]) -> tuple[Floats, float]:
    """The traction that bars put on each edge, and their worst overload as a stress on a plate."""
    site, mesh = ground.site, ground.mesh
    length = np.linalg.norm(mesh.points[mesh.edges[:, 1]] - mesh.points[mesh.edges[:, 0]], axis=1)
    pull, overload = np.zeros((len(length), 2)), 0.0
    for bar, force in zip(bars_on(site, mesh), forces, strict=True):
        pull[bar.edges] += np.outer(np.diff(force) / length[bar.edges], bar.axis)
        capacity = site.bar_capacity(bar.index, bar.stations)
        capacity /= factor if site.model.reinforcement[bar.index].factored else 1
        for plate, end, sign in zip(bar.plates, (0, -1), (1, -1), strict=True):
            if plate is None:
                capacity[end] = 0
            else:
                pull[plate] += sign * force[end] * bar.axis / length[plate].sum()
        overload = max(overload, float(np.max(np.maximum(force - capacity, -force))) / site.bearing_width)
    return pull, overload


def _overstress(ground: MeshedSite, flow: Flow, factor: float, stress: Floats) -> float:
    """How far any Mohr circle reaches beyond the reduced envelope, or the tension cut-off."""
    site, worst = ground.site, 0.0
    minor, major = np.moveaxis(np.linalg.eigvalsh(stress), 2, 0)
    for index, (material, lines) in enumerate(zip(site.materials, site.strengths, strict=True)):
        for reduction, chosen in ((factor, ~ground.excluded), (1.0, ground.excluded)):
            here = chosen & (ground.mesh.material == index)
            if material.impenetrable or not here.any():
                continue
            radius, centre = (major[here] - minor[here]) / 2, (major[here] + minor[here]) / 2
            lent = ground.lent_cohesion[here, None]
            for cohesion, friction in zip(lines.cohesion, lines.friction, strict=True):
                divisor = reduction
                if flow == "davis":
                    phi = math.atan(friction / reduction)
                    psi = min(math.atan(math.tan(math.radians(material.dilation_angle or 0)) / reduction), phi)
                    divisor *= (1 - math.sin(phi) * math.sin(psi)) / (math.cos(phi) * math.cos(psi))
                phi = math.atan(friction / divisor)
                intercept = cohesion + ground.added_cohesion[here] + lent
                allowed = intercept / divisor * math.cos(phi) - centre * math.sin(phi)
                worst = max(worst, float(np.max(radius - allowed)))
            if material.tensile_strength is not None:
                worst = max(worst, float(np.max(major[here] - (material.tensile_strength + lent) / reduction)))
    return worst
