"""Steady seepage: flows, exits and probes; the flow net and pore pressures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...fem.seepage.heave import ExitGradient
from ...fem.seepage.lines import Uplift
from ...fem.seepage.queries import QueriedSeepage
from ...fem.seepage.result import Probe, SeepageResult
from ...model import Floats, Model
from ..figures.drawing import BLUE, INK, Layer, drawing, lines
from ..figures.fields import banded, edges, triangulation
from ..figures.ground import outlines, soils
from ..figures.labels import Key
from ..figures.section import barriers, conditions, water
from ..kind import Arrays, Kind, Shown, arrays_named, mesh_arrays
from ..rendering import Axes, Figure
from ..wording import Row, point_text

_DROPS, _CHANNELS = 12, 6


def discharge_row(result: SeepageResult, model: Model) -> Row:
    """The total flow through the section."""
    return "Seepage discharge", f"{result.discharge:.3e} {model.unit_names.discharge}"


def _rows(shown: Shown[SeepageResult]) -> Iterator[Row]:
    """The flows and the exits, then any probes, flows across lines and uplifts that were asked for."""
    result, model = shown.result, shown.model
    unit, size = model.unit_names.discharge, model.section.size
    yield discharge_row(result, model)
    yield "Mass balance", f"{result.mass_balance:.1e} of the flow"
    for i, flow in enumerate(result.boundary_flows):
        yield f"Boundary {i}, {_line_name(flow.along)}", f"in {flow.inflow:.3e}, out {flow.outflow:.3e} {unit}"
    yield "Exit point", ", ".join(point_text(point, size) for point in result.exit_points) or "none"
    for place in result.exit_gradients():
        yield from exit_rows(place, model)
    if not isinstance(result, QueriedSeepage):
        return
    for at in result.probes:
        yield from _probe_rows(at, model)
    for cut in result.across:
        yield f"Across {_line_name(cut.along)}", f"{cut.flow:.3e} {unit}, left to right"
    for uplift in result.uplifts:
        yield f"Uplift on {_line_name(uplift.along)}", _uplift_text(uplift, model)


def exit_rows(place: ExitGradient, model: Model) -> Iterator[Row]:
    """The gradient at one exit, and the factor against heave there."""
    where = f"{point_text((place.x, place.y), model.section.size)} in {place.material}"
    over = f"averaged over {place.length:.3g} {model.unit_names.length}"
    yield f"Exit gradient, boundary {place.boundary}", f"{place.gradient:.3g} at {where}, {over}"
    if place.heave_factor is None:
        yield "  against heave", f"no factor: {place.reason}"
    else:
        yield "  against heave", f"F = {place.heave_factor:.2f}, critical gradient {place.critical_gradient:.2f}"


def _probe_rows(at: Probe, model: Model) -> Iterator[Row]:
    units = model.unit_names
    head, pressure = f"{at.head:.3f} {units.length}", f"{at.pore_pressure:.2f} {units.stress}"
    yield f"At ({at.x:.10g}, {at.y:.10g})", f"head {head}, pore pressure {pressure}"
    (ix, iy), (vx, vy) = at.gradient, at.velocity
    yield "", f"gradient ({ix:z.3f}, {iy:z.3f}), velocity ({vx:z.2e}, {vy:z.2e}) {units.permeability}"


def _uplift_text(uplift: Uplift, model: Model) -> str:
    if uplift.at is None:
        return "none"
    force = f"{uplift.force:.5g} {model.unit_names.line_force}"
    parts = f"vertical {uplift.vertical:.5g}, horizontal {uplift.horizontal:.5g}"
    return f"{force} through {point_text(uplift.at, model.section.size)}; {parts}"


def _line_name(line: Sequence[Sequence[float]]) -> str:
    return " to ".join(f"({x:.8g}, {y:.8g})" for x, y in (line[0], line[-1]))


def _assumptions(_: Shown[SeepageResult]) -> Iterator[str]:
    yield "Steady Darcy flow, per unit of width. A boundary with no condition carries no flow."
    yield "A soil with no unsaturated curve has a sharp free surface."


def _figures(shown: Shown[SeepageResult]) -> list[Figure]:
    """The flow net, the pore pressures and the mesh."""
    model, arrays = shown.model, shown.arrays
    exits = lines(shown.result.exit_points, "Exit point", color=INK, marker="o", linestyle="", markersize=4)
    common = [outlines(model), barriers(model), *water(shown)]
    net, caption = _net(shown)
    pressure = banded(shown, arrays["pore_pressure"], f"Pore pressure ({model.unit_names.stress})")
    white = "In steady flow. Soil that is dry, or under suction, is left white."
    mesh = [soils(model, hatched=False), edges(shown), *common, *conditions(model)]
    return [
        drawing("flow-net", "Flow net", caption, model, [soils(model, hatched=False), *net, *common, exits]),
        drawing("pore-pressure", "Pore pressure", white, model, [pressure, *common]),
        drawing("mesh", "Mesh for seepage", f"{len(arrays['triangles']):,} triangles.", model, mesh),
    ]


def _net(shown: Shown[SeepageResult]) -> tuple[list[Layer], str]:
    model, arrays = shown.model, shown.arrays
    units, pressure, triangles = model.unit_names, arrays["pressure_head"], arrays["triangles"]
    wet = np.zeros(len(pressure), bool)
    wet[triangles[(pressure[triangles] > 0).any(axis=1)]] = True
    wet &= pressure >= 0
    if not shown.result.discharge:
        return [], "The water is at rest, so there is no net."
    # Where soil carries water under suction the net goes on above the phreatic line; otherwise it ends there.
    fed = any(line.flux or line.rain for line in model.seepage.boundaries) if model.seepage else False
    whole = fed or bool(wet.all()) or not wet.any() or any(soil.unsaturated for soil in model.materials.values())
    heads = arrays["head"] if whole else arrays["head"][wet]
    head_levels = np.linspace(heads.min(), heads.max(), _DROPS + 1)
    flow_levels = np.linspace(arrays["stream_function"].min(), arrays["stream_function"].max(), _CHANNELS + 1)
    drop, channel = head_levels[1] - head_levels[0], flow_levels[1] - flow_levels[0]
    equipotentials = _contours(shown, "head", head_levels, whole, color=INK, linewidth=0.7, linestyle="--")
    flow_lines = _contours(shown, "stream_function", flow_levels, whole, color=BLUE, linewidth=0.7, linestyle="-")
    caption = (
        f"{_DROPS} equal drops of total head, from {heads.max():,.5g} to {heads.min():,.5g} {units.length}, and "
        f"{_CHANNELS} channels of equal flow. The cells are not meant to be square."
    )
    return [
        _with_label(equipotentials, f"Equipotentials, {drop:.3g} {units.length} apart"),
        _with_label(flow_lines, f"Flow lines, {channel:.3g} {units.discharge} apart"),
    ], caption


def _with_label(layer: Layer, label: str) -> Layer:
    return replace(layer, keys=[replace(key, label=label) for key in layer.keys])


def _contours(shown: Shown[SeepageResult], name: str, levels: Floats, whole: bool, **style: Any) -> Layer:
    """The inner `levels` of a field, over the `whole` section or else where it is wet."""

    def paint(ax: Axes) -> None:
        mesh, pressure = triangulation(shown), shown.arrays["pressure_head"]
        plural = {f"{key}s": value for key, value in style.items()}
        found = ax.tricontour(mesh, shown.arrays[name], levels=levels[1:-1], zorder=2.2, **plural)
        found.set(gid=name, in_layout=False)
        if not whole:
            wet = ax.tricontourf(mesh, pressure, levels=pressure.max() * np.array([1e-9, 2]))
            found.set_clip_path(wet.get_paths()[0], ax.transData)
            wet.remove()

    return Layer(paint, [Key(name, style)]) if (np.diff(levels) > 0).all() else Layer(lambda _: None)


def _arrays(result: SeepageResult) -> Arrays:
    net = result.flow_net()
    return mesh_arrays(net) | arrays_named(net, "head", "pressure_head", "pore_pressure", "stream_function", "velocity")


KIND: Kind[SeepageResult] = Kind(
    QueriedSeepage,
    "Steady seepage",
    rows=_rows,
    assumptions=_assumptions,
    figures=_figures,
    arrays=_arrays,
    seepage=lambda result: result,
)
