"""Checking a stress field from first principles, without the solver's matrices or cones."""

import math

import numpy as np

from ...model import Bools, Floats, Ints, Support
from ...model.site.oriented import strength_shares
from ..ground.meshed_site import MeshedSite
from ..strength.planes import fans, greatest_multiple
from ..strength.yield_conditions import Flow
from .result import StressCheck
from .structure_check import BuiltForces, StructureCheck, davis_divisor

TOLERANCE = 1e-6
"""The greatest fault, as a share of a typical stress, that counts as rounding."""


def audit(ground: MeshedSite, flow: Flow, factor: float, stress: Floats, built: BuiltForces) -> StressCheck:
    """The worst faults of a field at a reduction factor.

    `stress` is effective and tension positive, shaped (triangle, corner, 2, 2).
    """
    total = stress - ground.pore_pressure[..., None, None] * np.eye(2)
    check = StructureCheck(ground, flow, factor, _tractions(ground, total), built)
    unbalanced = max(_inside(ground, total), _across(ground, check.traction, check.taken), check.unbalanced)
    overstress = max(_overstress(ground, flow, factor, stress), check.overload)
    return StressCheck(unbalanced / ground.stress_scale, overstress / ground.stress_scale)


def _inside(ground: MeshedSite, total: Floats) -> float:
    """div(stress) + body force, times the triangle's least height."""
    spans = ground.mesh.corners[:, 1:] - ground.mesh.corners[:, :1]
    gradient = np.einsum("tke,teij->tkij", np.linalg.inv(spans), total[:, 1:] - total[:, :1])
    residual = np.linalg.norm(np.einsum("tkik->ti", gradient) + ground.body_force, axis=1)
    return float(np.max(residual * ground.mesh.areas / np.linalg.norm(spans, axis=2).max(axis=1)))


def _tractions(ground: MeshedSite, total: Floats) -> Floats:
    """What each side of each triangle needs at its ends beyond its loads, shaped (3 x triangle + side, end, xy)."""
    mesh, boundary = ground.mesh, ground.boundary
    run = mesh.points[mesh.sides[..., 1]] - mesh.points[mesh.sides[..., 0]]
    normal = np.stack([run[..., 1], -run[..., 0]], axis=-1) / np.linalg.norm(run, axis=2, keepdims=True)
    traction = np.einsum("tseij,tsj->tsei", np.stack([total, np.roll(total, -1, axis=1)], axis=2), normal)
    traction[boundary.triangle, boundary.side] -= boundary.traction
    return np.asarray(traction.reshape(-1, 2, 2))


def _across(ground: MeshedSite, traction: Floats, taken: Ints) -> float:
    """The sum of the tractions at both ends of each edge, but for those `taken` by structures or supports."""
    mesh, boundary = ground.mesh, ground.boundary
    end = (mesh.sides == mesh.edges[mesh.side_edges, 1:]).astype(np.int64)
    residual = np.zeros((len(mesh.edges), 2, 2))
    np.add.at(residual, (mesh.side_edges[..., None], end), traction.reshape(-1, 3, 2, 2))
    outer = mesh.side_edges[boundary.triangle, boundary.side]
    residual[outer[boundary.support == Support.FIXED]] = residual[taken] = 0
    residual[outer[boundary.support == Support.ROLLER], :, 0] = 0
    return float(np.abs(residual).max())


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
            added, multiple = ground.added_cohesion[here], greatest_multiple(material)
            for cohesion, friction in zip(multiple * lines.cohesion, multiple * lines.friction, strict=True):
                divisor = davis_divisor(np.array(friction), material.dilation_angle, reduction, flow)
                phi = math.atan(friction / divisor)
                allowed = (cohesion + multiple * added + lent) / divisor * math.cos(phi) - centre * math.sin(phi)
                worst = max(worst, float(np.max(radius - allowed)))
            if material.tensile_strength is not None:
                worst = max(worst, float(np.max(major[here] - (material.tensile_strength + lent) / reduction)))
            worst = max(worst, _on_planes(ground, index, here, stress[here], flow, reduction))
    return worst


def _on_planes(ground: MeshedSite, index: int, here: Bools, stress: Floats, flow: Flow, factor: float) -> float:
    """The greatest excess of shear over strength on the planes of a bedded or anisotropic material, a degree apart."""
    site, worst = ground.site, 0.0
    soil, own, bed = site.materials[index], site.strengths[index], site.bedding_strengths[index]
    for sign in (1, -1):
        for knots in fans(site, index, sign):
            for angle in np.union1d(knots, np.arange(knots[0], knots[-1], 1.0)):
                along = np.array([math.cos(math.radians(angle)), sign * math.sin(math.radians(angle))])
                traction = stress @ [-along[1], along[0]]
                normal, shear = traction @ [along[1], -along[0]], -sign * traction @ along
                of_own, of_bed = strength_shares(soil, np.array((angle + 90) % 180 - 90), sign)
                strength = of_own * np.array(own.tangent(normal)) + (
                    of_bed * np.array(bed.tangent(normal)) if bed else 0
                )
                cohesion = strength[0] + of_own * ground.added_cohesion[here] + ground.lent_cohesion[here, None]
                allowed = (cohesion + strength[1] * normal) / davis_divisor(
                    strength[1], soil.dilation_angle, factor, flow
                )
                worst = max(worst, float(np.max(shear - allowed)))
    return worst
