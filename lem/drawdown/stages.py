"""The three stages of rapid drawdown on a batch of surfaces (Duncan, Wright & Wong 1990; EM 1110-2-1902, appendix G).

1. Drained strengths under the earlier water give the stresses to which each base has consolidated.
2. Under the later water, each base in a soil with an R envelope has the undrained strength that follows from them.
3. Where the drained strength under the stresses of stage 2 is less than that, it takes its place.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...model import Bools, Floats
from ..methods.definitions import SliceMethod
from ..methods.solution import Solution, base_strength, solve_once
from ..slices import Circles, Fault, Frame, Loading, Slices, load_slices


def undrained_strength(
    normal: Floats, shear: Floats, drained: tuple[Floats, Floats], r_envelope: tuple[Floats, Floats]
) -> Floats:
    """The shear stress at failure on a plane consolidated to the effective stresses `normal` (s) and `shear` (t).

    `drained` is (c', phi') and `r_envelope` (cR, phiR), in radians. The strength is linear in the ratio K of the
    principal stresses at consolidation, from d + s tan(psi) at K = 1 to c' + s tan(phi') at K = Kf:

        d = cR cos(phiR) cos(phi') / (1 - sin(phiR))       tan(psi) = sin(phiR) cos(phi') / (1 - sin(phiR))
        K = (s cos(phi') + t (1 + sin(phi'))) / (s cos(phi') - t (1 - sin(phi')))

    Kf is K for t = c' + s tan(phi'), and K is held to it. Where either minor stress is not compressive, the lesser of
    the two envelopes holds.
    """
    (cohesion, angle), (r_cohesion, r_angle) = drained, r_envelope
    sin, cos = np.sin(angle), np.cos(angle)
    isotropic = (r_cohesion * np.cos(r_angle) + normal * np.sin(r_angle)) * cos / (1 - np.sin(r_angle))
    failing = cohesion + normal * np.tan(angle)
    minor, minor_failing = (normal * cos - stress * (1 - sin) for stress in (shear, failing))
    sound = (minor > 0) & (minor_failing > 0) & (failing > 0)
    # K - 1 = 2 t / minor, so this is (K - 1) / (Kf - 1).
    share = np.clip(shear * minor_failing / np.where(sound, failing * minor, 1.0), 0.0, 1.0)
    strength = np.where(sound, isotropic + share * (failing - isotropic), np.minimum(isotropic, failing))
    return np.asarray(np.maximum(strength, 0.0))


@dataclass(frozen=True, eq=False)
class Stages:
    """The solution of each stage. `final` is the third, or the second on a surface where that is less."""

    first: Solution
    second: Solution
    third: Solution
    final: Solution
    consolidated: Bools
    """Whether stage 1 gave stresses on the surface."""
    normal: Floats
    shear: Floats
    undrained: Floats
    """NaN on a base that drains freely."""
    drained: Floats
    """Under the stresses of stage 2."""


def three_stages(
    before: Frame, after: Frame, slices: Slices, loading: Loading, method: SliceMethod, wanted: Bools | bool = True
) -> Stages:
    """`loading` is that after the drawdown. Rows that are not `wanted` get no answer."""
    length = np.maximum(slices.length, after.tiny)
    first = _consolidate(before, _only(slices, wanted), method)
    normal = first.forces()[0] / length
    cohesion, friction = first.equations.cohesion / length, first.equations.friction
    shear = first.k[:, None] * (cohesion + friction * normal)
    if first.loading.planes:  # the undrained strength is the soil's own, whatever interface lies under it
        cohesion, friction = base_strength(before, slices, first.loading, normal)

    envelopes = [soil.r_envelope for soil in after.site.materials]
    table = np.array([(r.cohesion, np.radians(r.friction_angle)) if r else (np.nan, np.nan) for r in envelopes])
    r_cohesion, r_angle = table[slices.material, 0], table[slices.material, 1]
    undrained = undrained_strength(normal, shear, (cohesion, np.arctan(friction)), (r_cohesion, r_angle))
    tight = slices.live & np.isfinite(r_cohesion)
    undrained[~tight] = np.nan
    # A surface wholly in free-draining soil needs nothing of stage 1.
    consolidated = np.isfinite(first.k) | ~tight.any(axis=1)

    def solved(strength: Floats) -> Solution:
        return solve_once(after, _only(slices, consolidated & wanted), replace(loading, undrained=strength), method)

    second = third = final = solved(undrained)
    stress = second.forces()[0] / length
    cohesion, friction = base_strength(after, slices, loading, stress)
    drained = cohesion + friction * stress
    if (weaker := drained < undrained).any():
        third = final = solved(np.where(weaker, np.nan, undrained))
        if (higher := third.factor > second.factor).any():
            final = solved(np.where(weaker & ~higher[:, None], np.nan, undrained))
    return Stages(first, second, third, final, consolidated, normal, shear, undrained, drained)


def _consolidate(before: Frame, slices: Slices, method: SliceMethod) -> Solution:
    """Stage 1. A mass that nothing drove before the drawdown bore no shear, and must not be lost to the search."""
    solution = solve_once(before, slices, load_slices(before, slices), method)
    equations = solution.equations
    push = equations.along / equations.cos
    if isinstance(slices.shapes, Circles) and method.equations != "force":
        driving = (np.sum(equations.y * push, axis=1) - equations.moment) / equations.arm
    else:
        driving = -push.sum(axis=1)
    idle = np.isnan(solution.k) & (driving <= 1e-6 * equations.scale) & (slices.fault == Fault.NONE)
    return replace(solution, k=np.where(idle, 0.0, solution.k), ratio=np.where(idle, 0.0, solution.ratio))


def _only(slices: Slices, rows: Bools | bool) -> Slices:
    return replace(slices, fault=np.where(rows, slices.fault, Fault.NO_MASS))
