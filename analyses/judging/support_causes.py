"""Why slices and finite elements differ on a supported slope, as far as their own forces and movements show."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...model import Site, place

if TYPE_CHECKING:
    from ...fem.mechanism import Mechanism
    from ...fem.reduction import SrfResult
    from ...lem.results import SurfaceResult

_TIPS = 0.15
"""A block tips forward if its top moves out faster than its foot, by this share of its mean speed."""


def support_causes(site: Site, srf: "SrfResult", row: "SurfaceResult", *, higher: bool) -> Iterator[tuple[str, str]]:
    """The kind and the text of each. `row` is the lowest search, which lies `higher` than finite elements, or lower."""
    counted = {each.name: each.force for each in row.supports if each.force}
    theirs, ours = sum(counted.values()), sum(each.force for each in srf.supports if each.name in counted)
    both = f"slices count {theirs:.0f} {site.model.unit_names.line_force} in them, and finite elements {ours:.0f}"
    if higher and (squeezed := srf.mechanism.squeezed_at):
        where = place(np.round(squeezed, 1))
        yield "reinforcement", f"soil is squeezed out between the supports near {where}, which slices cannot try"
    elif higher and theirs > 1.1 * ours:
        yield "reinforcement", f"the soil fails round the supports before they reach their limits: {both}"
    elif not higher and theirs < 0.9 * ours:
        yield "reinforcement", f"slices take less from the supports than they can give: {both}"
    if higher and (site.bars or site.walls) and (tilt := _forward_tilt(site, srf.mechanism)) > _TIPS:
        moves = f"its top moves out faster than its foot by {tilt:.0%} of its speed"
        yield "overturning", f"the supported block tips forward as it slides ({moves}), which slices cannot try"
    if hinged := [each.name for each in srf.diagrams if each.name.startswith("walls") and each.hinges]:
        yield "wall", f"{hinged[0]} yields in bending, which slices can only estimate"


def _forward_tilt(site: Site, mechanism: "Mechanism") -> float:
    """The rise in outward speed up the moving soil that lies among the supports, as a share of its mean."""
    mesh, surface = mechanism.mesh, mechanism.surface
    (x, y), outwards = mesh.corners.mean(axis=1).T, -1 if mechanism.facing == "left" else 1
    reach = np.concatenate([each.line[:, 0] for each in site.bars] or [wall.line[:, 0] for wall in site.walls])
    spare = 0.0 if site.bars else 0.2 * mechanism.depth
    within = (x >= reach.min() - spare) & (x <= reach.max() + spare)
    within &= y > np.interp(x, surface[:, 0], surface[:, 1], np.inf, np.inf) + 0.1 * mechanism.depth
    if mechanism.facing == "both" or within.sum() < 10:
        return 0.0
    speed, weight = outwards * mechanism.velocity[mesh.triangles[within], 0].mean(axis=1), mesh.areas[within]
    rise = np.polyfit(y[within] - y[within].min(), speed, 1, w=np.sqrt(weight))[0] * np.ptp(y[within])
    return float(rise / np.average(np.abs(speed), weights=weight))
