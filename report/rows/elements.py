"""Finite elements: strength reduction, bounds and deformation."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR
from typing import TYPE_CHECKING

from ..numbers import Row, Values, factor_text, rounded_text
from .slices import slides

if TYPE_CHECKING:
    from ...model.model import Model


def factor_row(srf: Values, model: "Model") -> Row:
    """The factor with its error, and what slides."""
    detail = f"{slides(srf['mechanism'], model)}; {srf['elements']:,} elements, {srf['flow']} flow"
    factor = factor_text(srf["factor_of_safety"], srf["error_estimate"])
    return "Finite elements", factor, detail + ("" if srf["converged"] else ", not converged")


def srf_rows(srf: Values, model: "Model") -> Iterator[Row]:
    """The factor on each mesh, the answer, and the mechanism."""
    for number, mesh in enumerate(srf["meshes"], 1):
        size = f"{mesh['elements']:,} elements, {mesh['dofs']:,} unknowns"
        yield f"Mesh {number}", f"{mesh['factor_of_safety']:.3f}", size
    yield factor_row(srf, model)
    yield _mechanism_row(srf["mechanism"], model)


def interval_rows(bounds: Values) -> Iterator[Row]:
    """The bounds, rounded outwards so that the printed ones hold too, and what they are proven for."""
    interval = f"{rounded_text(bounds['lower'], ROUND_FLOOR)} ≤ F ≤ {rounded_text(bounds['upper'], ROUND_CEILING)}"
    detail = f"{bounds['gap']:.1%} apart; {bounds['elements']:,} elements"
    yield "Bounds", interval, detail + ("" if bounds["converged"] else ", not converged")
    yield "Proven for", bounds["proven"]


def bounds_rows(bounds: Values, model: "Model") -> Iterator[Row]:
    """The interval, the upper bound's mechanism, and the check of the lower bound's stresses."""
    yield from interval_rows(bounds)
    yield _mechanism_row(bounds["mechanism"], model)
    if check := bounds["check"]:
        faults = f"equilibrium to {check['equilibrium']:.0e}, and yield to {check['overstress']:.0e}"
        yield "Stress field", "checked", f"{faults}, of a typical stress"


def deform_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The working state, and the way from there to collapse."""
    unit, (x, y), coarser = model.unit_names.length, values["max_displacement_at"], values["mesh_change"]
    change = "" if coarser is None else f"; {coarser:.1g} {unit} from that of a coarser mesh"
    flow = {"associated": "associated flow", "davis": "associated flow at Davis's strengths"}[values["flow"]]
    own_weight = "that under the ground's own weight included"
    yield "Greatest displacement", f"{values['max_displacement']:.3g} {unit}", f"at ({x:.2f}, {y:.2f}){change}"
    yield "Greatest settlement", f"{values['max_settlement']:.3g} {unit}", own_weight
    yield "Greatest horizontal", f"{values['max_horizontal_displacement']:.3g} {unit}", ""
    yield "At yield", f"{values['yielded_share']:.0%} of the area", f"{values['elements']:,} elements, {flow}"
    for point in values["curve"][1:]:
        added = f"{point['added_displacement']:.3g} {unit} added, {point['yielded_share']:.0%} at yield"
        yield f"Strength / {point['factor']:.3f}", f"{point['max_displacement']:.3g} {unit}", added
    if values["collapse_factor"] is not None:
        converged = f"on this mesh; {values['factor_of_safety']:.2f} on converged meshes"
        yield "Collapse", factor_text(values["collapse_factor"]), converged


def _mechanism_row(mechanism: Values, model: "Model") -> Row:
    """The size of the moving mass, and the direction of its mean velocity."""
    direction, facing, unit = mechanism["direction"], mechanism["facing"], model.unit_names.length
    dip = 180 - abs(direction) if abs(direction) > 90 else abs(direction)
    heading = f"moves {facing}, {dip:.0f}° {'below' if direction <= 0 else 'above'} horizontal"
    area = f"{mechanism['area']:,.0f}" if mechanism["area"] >= 100 else f"{mechanism['area']:.3g}"
    size = f"{mechanism['depth']:.3g} {unit} deep, area {area} {unit}²"
    return "Mechanism", mechanism["kind"], f"{size}; {'spreads both ways' if facing == 'both' else heading}"
