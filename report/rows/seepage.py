"""Steady seepage."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..numbers import Row, Values, point_text

if TYPE_CHECKING:
    from ...model.model import Model


def discharge_row(values: Values, model: "Model") -> Row:
    """The total flow through the section."""
    return "Seepage discharge", f"{values['discharge']:.3e} {model.unit_names.discharge}"


def seep_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The flows and the exits, then any probes, flows across lines and uplifts that were asked for."""
    unit, size = model.unit_names.discharge, model.section.size
    yield discharge_row(values, model)
    yield "Mass balance", f"{values['mass_balance']:.1e} of the flow"
    for i, flow in enumerate(values["boundary_flows"]):
        yield f"Boundary {i}, {_named(flow['along'])}", f"in {flow['inflow']:.3e}, out {flow['outflow']:.3e} {unit}"
    yield "Exit point", ", ".join(point_text(point, size) for point in values["exit_points"]) or "none"
    for place in values["exit_gradients"]:
        yield from exit_rows(place, model)
    for at in values.get("probes", ()):
        yield from _probe_rows(at, model)
    for cut in values.get("across", ()):
        yield f"Across {_named(cut['along'])}", f"{cut['flow']:.3e} {unit}, left to right"
    for uplift in values.get("uplift", ()):
        yield f"Uplift on {_named(uplift['along'])}", _uplift_text(uplift, model)


def exit_rows(place: Values, model: "Model") -> Iterator[Row]:
    """The gradient at one exit, and the factor against heave there."""
    where = f"{point_text((place['x'], place['y']), model.section.size)} in {place['material']}"
    over = f"averaged over {place['length']:.3g} {model.unit_names.length}"
    yield f"Exit gradient, boundary {place['boundary']}", f"{place['gradient']:.3g} at {where}, {over}"
    if place["heave_factor"] is None:
        yield "  against heave", f"no factor: {place['reason']}"
    else:
        yield "  against heave", f"F = {place['heave_factor']:.2f}, critical gradient {place['critical_gradient']:.2f}"


def _probe_rows(at: Values, model: "Model") -> Iterator[Row]:
    units = model.unit_names
    head, pressure = f"{at['head']:.3f} {units.length}", f"{at['pore_pressure']:.2f} {units.stress}"
    yield f"At ({at['x']:.10g}, {at['y']:.10g})", f"head {head}, pore pressure {pressure}"
    (ix, iy), (vx, vy) = at["gradient"], at["velocity"]
    yield "", f"gradient ({ix:z.3f}, {iy:z.3f}), velocity ({vx:z.2e}, {vy:z.2e}) {units.permeability}"


def _uplift_text(uplift: Values, model: "Model") -> str:
    if uplift["at"] is None:
        return "none"
    force = f"{uplift['force']:.5g} {model.unit_names.line_force}"
    parts = f"vertical {uplift['vertical']:.5g}, horizontal {uplift['horizontal']:.5g}"
    return f"{force} through {point_text(uplift['at'], model.section.size)}; {parts}"


def _named(line: Sequence[Sequence[float]]) -> str:
    return " to ".join(f"({x:.8g}, {y:.8g})" for x, y in (line[0], line[-1]))
