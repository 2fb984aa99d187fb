"""Whether soil could carry the forces that a method found."""

import numpy as np

from ...model import Bools, Finding, Floats
from ..results import Admissibility, SliceTable
from ..slices import Frame, Slices
from ..slices.sides import side_strength
from .solution import LEAST_M_ALPHA, Solution

_FAULTS = {
    "side_tension": (0.05, "below the crest the slices pull on one another, with {:.0%} of the greatest side force"),
    "base_tension": (0.1, "below the crest the effective normal stress is tensile on {:.0%} of the base"),
    "negative_strength": (0.005, "tension makes the strength negative on part of the base ({:.1%} of all the shear)"),
    "thrust_outside": (0.25, "{:.0%} of the thrust between slices acts outside the sliding mass"),
    "side_shear_excess": (0.1, "{:.0%} of the shear between slices is more than the soil there can carry"),
}
"""For each measure, the value above which it is a fault, and how that is said."""

_DRIVING = 0.1
"""A negative strength that is more than this share of all the shear has lowered the factor by much."""


def check_admissibility(
    frame: Frame, slices: Slices, solution: Solution, table: SliceTable
) -> tuple[Admissibility, list[Finding]]:
    """The checks on a batch of one, and the warnings that they call for: any fault first, then the crest's tension."""
    # Forces below this are rounding, or belong to a mass whose slices barely lean on one another.
    slight = 0.01 * float(solution.equations.scale[0])
    has_sides = solution.method.equations not in ("ordinary", "moment")
    thrust = np.append(table.side_normal_force[:-1], 0.0) * has_sides
    pulled, lifted = thrust < -1e-4 * slight, table.normal_force < -1e-4 * slight
    crest = _crest_zone(table, pulled | lifted)
    greatest, length = max(np.abs(thrust).max(), slight), table.base_length / table.base_length.sum()
    measures: dict[str, float | None] = dict.fromkeys(_FAULTS)
    measures["base_tension"] = float(length[lifted & ~crest].sum())
    measures["negative_strength"] = float(np.maximum(-table.shear_force, 0).sum() / np.abs(table.shear_force).sum())
    if has_sides:
        measures["side_tension"] = float(np.max(np.maximum(-thrust, 0.0) * ~crest) / greatest)
        measures["side_shear_excess"] = _shear_excess(frame, slices, table, float(solution.factor[0]), ~crest, slight)
    if solution.method.balances_all:
        measures["thrust_outside"] = _outside(frame, slices, table, np.maximum(thrust, 0.0) * ~crest, slight)

    faults = {
        key: text.format(value) for key, (limit, text) in _FAULTS.items() if (value := measures[key] or 0) > limit
    }
    if (measures["negative_strength"] or 0.0) > _DRIVING:
        faults["negative_strength"] += ", which drives the slide as no soil can, so the factor is too low"
    if (m_alpha := float(solution.m_alpha()[0])) < LEAST_M_ALPHA:
        text = f"m-alpha falls to {m_alpha:.2f} where the surface rises to its toe, so the factor is unreliable"
        faults = {"m_alpha": text} | faults
    warnings = [Finding("not-admissible", f"not admissible: {'; '.join(faults.values())}")] if faults else []
    if np.max(-thrust * crest) > 0.05 * greatest or length[lifted & crest].sum() > 0.1:
        # No figures, so that the one line serves every method and surface.
        text = "tension at the crest, as is usual in cohesive soil; a [tension_crack], or a deeper one, relieves it"
        warnings.append(Finding("crest-tension", text))
    depth = float(table.height[crest].max(initial=0.0))
    return Admissibility(tuple(faults), m_alpha, depth, **measures), warnings


def _crest_zone(table: SliceTable, tension: Bools) -> Bools:
    """The slices of the unbroken run of tension nearest the head, and any above it, if it starts in the top tenth."""
    from_head = tension[::-1]
    first = int(from_head.argmax())
    zone = np.zeros_like(tension)
    if tension.any() and table.base_length[::-1][1:first].sum() < 0.1 * table.base_length.sum():
        zone[::-1][: first + np.append(from_head[first:], False).argmin()] = True
    return zone


def _on_sides(slices: Slices, values: Floats) -> Floats:
    """The values on the side towards the head of each live slice."""
    return np.asarray(values[0, 1:][slices.live[0]])


def _share(table: SliceTable, part: Floats, whole: Floats, slight: float) -> float:
    """The ratio of two forces on the sides, each summed over the width of the mass."""
    width = table.width + np.append(table.width[1:], 0.0)
    return float(part @ width / max(whole @ width, slight * width.sum()))


def _outside(frame: Frame, slices: Slices, table: SliceTable, thrust: Floats, slight: float) -> float:
    foot, top = (frame.world(0.0, _on_sides(slices, each))[1] for each in (slices.base, slices.sides()))
    return _share(table, thrust * ((table.thrust_y < foot) | (table.thrust_y > top)), thrust, slight)


def _shear_excess(frame: Frame, slices: Slices, table: SliceTable, factor: float, body: Bools, slight: float) -> float:
    """A slope with a factor below 1 stands only on soil that much stronger, on its sides as on its base."""
    thrust = np.zeros_like(slices.edges)
    thrust[0, 1:][slices.live[0]] = table.side_normal_force
    soil = side_strength(frame, slices, thrust)
    strength = np.where(soil.solid, np.inf, np.maximum(soil.cohesion + soil.friction * (thrust - soil.water), 0.0))
    shear = np.abs(table.side_shear_force)
    return _share(table, np.maximum(shear - _on_sides(slices, strength) / min(factor, 1.0), 0.0) * body, shear, slight)
