"""Turning the solution on one surface into a result, with the doubts that a checker would raise."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model import Finding, Floats
from ..doubts import severity_of
from ..results import SliceTable, SlipSurface, SurfaceResult
from ..slices import Circles, Frame, Polylines, Shapes, Slices, load_slices
from ..slices.supports import forces_on_surface
from .admissibility import check_admissibility
from .definitions import SLICE_METHODS
from .sensitivity import weighed
from .solution import Solution, StagedFrame, solve


def solve_surface(
    frame: Frame, slices: Slices, method: str, name: str | None, notes: Sequence[Finding]
) -> SurfaceResult:
    """The result of a method on a batch of one."""
    result = _assess(frame, slices, method, name, notes)
    return frame.with_stages(slices, result) if isinstance(frame, StagedFrame) else result


def _assess(frame: Frame, slices: Slices, method: str, name: str | None, notes: Sequence[Finding]) -> SurfaceResult:
    surface = slip_surface_of(frame, slices, name)
    if SLICE_METHODS[method].needs_circle and not isinstance(slices.shapes, Circles):
        reason = "the method takes moments about a circle's centre, and this surface has none; use spencer"
        return SurfaceResult(method, surface, None, reason, warnings=tuple(notes))
    loading = load_slices(frame, slices)
    solution = solve(frame, slices, loading, SLICE_METHODS[method])
    if np.isnan(solution.k[0]):
        return SurfaceResult(method, surface, None, _reason(solution), warnings=tuple(notes))
    table = _table(frame, slices, solution)
    ratio = float(solution.ratio[0]) if solution.method.equations == "both" else None
    checks, doubts = check_admissibility(frame, slices, solution, table)
    factor = float(solution.factor[0])
    if solution.method.equations == "thrust":
        # At a sharp bend or a concentrated force no smooth line of thrust fits, and the factor rests on the panels.
        other = solve(frame, slices, loading, SLICE_METHODS["spencer"]).factor[0]
        if abs(factor - other) > 0.02 * other:
            text = f"the assumed line of thrust suits this surface badly; Spencer's factor on it is {other:.3f}"
            doubts.append(Finding("method-limit", text, severity_of(frame.site.model, factor, other)))
    result = SurfaceResult(method, surface, factor, None, ratio, table, admissibility=checks)
    if bars := solution.loading.bars:
        taken = np.any([np.hypot(each.x, each.y) > 0 for each in (bars, solution.loading.factored or bars)], axis=0)
        result = replace(result, supports=forces_on_surface(frame, slices, 1 / float(solution.k[0]), taken))
    return replace(result, warnings=(*notes, *(weighed(frame, slices, result, each) for each in doubts)))


def slip_surface_of(frame: Frame, slices: Slices, name: str | None) -> SlipSurface:
    """The surface of a batch of one, in the model's coordinates."""
    live, shape = slices.live[0], slices.shapes
    x, y = slices.edges[0, np.append(True, live)], slices.base[0, np.append(True, live)]
    height = (slices.top - slices.y)[0, live]
    taper = (slices.top_slope * slices.width - np.diff(slices.base))[0, live] / 2
    crack = min(y[-1] + height[-1] + taper[-1], frame.top.at(x[-1:] + frame.tiny)[0])
    if crack - y[-1] > frame.site.section.reach:
        x, y = np.append(x, x[-1]), np.append(y, crack)
    center = radius = None
    if isinstance(shape, Circles):
        at = frame.world(shape.x, shape.y)
        center, radius = (at[0].item(), at[1].item()), shape.radius.item()
    depth, area = float(slices.depth()[0]), float(height @ slices.width[0, live])
    return SlipSurface(name, np.column_stack(frame.world(x, y)), center, radius, frame.facing, depth, area)


def _reason(solution: Solution) -> str:
    equations = solution.equations
    if equations.idle()[0]:
        return "nothing drives the mass along this surface, or the reinforcement alone holds it"
    if np.sum(equations.cohesion - equations.friction * equations.normal) <= 0:
        return "the surface has no strength: the soil has none, or pore pressure lifts the mass"
    if solution.method.equations == "both":
        return "no inclination of the side forces balances both forces and moments; try a tension crack, or janbu"
    if solution.method.equations == "thrust":
        return "no factor balances the mass with the thrust at a third of its height; try spencer"
    return "no factor balances the mass with m-alpha positive on every slice"


def _thrust_level(slices: Slices, thrust: Floats, shear: Floats, moment: Floats) -> Floats:
    """Where E acts on the head side of each slice, for moments about the middle of its base to balance.

        E z = Σ (b mean(X) - rise mean(E) - M), summed from the toe

    z is the height of E above the base there, b and rise the width and rise of a base, and M the known moment.
    """
    mean_thrust, mean_shear = (each - np.diff(each, prepend=0.0) / 2 for each in (thrust, shear))
    couple = np.cumsum(slices.width * mean_shear - np.diff(slices.base) * mean_thrust - moment, axis=1)
    return np.asarray(slices.base[:, 1:] + couple / thrust)


def _table(frame: Frame, slices: Slices, solution: Solution) -> SliceTable:
    equations, loading, k, live = solution.equations, solution.loading, solution.k[0], slices.live[0]
    normal, thrust, shear = solution.forces()
    thrust = np.cumsum(thrust, axis=1)
    water = np.zeros_like(thrust) if loading.side_water is None else loading.side_water[:, 1:]
    thrust, seismic = thrust + water, frame.site.model.seismic
    applied = np.array([loading.applied.x, loading.applied.y, loading.applied.moment])
    if bars := loading.factored:
        applied += k * np.array([bars.x, bars.y, bars.moment])
    x, y = frame.world(slices.x, slices.y)
    shear = np.cumsum(shear, axis=1)
    level = _thrust_level(slices, thrust, shear, applied[2] + seismic.kh * loading.weight_moment)
    real = solution.method.balances_all & (np.abs(thrust) > 1e-6 * equations.scale[0])
    columns = {
        "x": x,
        "y": y,
        "width": slices.width,
        "height": slices.top - slices.y,
        "base_angle": np.degrees(np.arctan2(slices.sin, slices.cos)),
        "base_length": slices.length,
        "cohesion": equations.cohesion / slices.length,
        "friction_angle": np.degrees(np.arctan(equations.friction)),
        "weight": loading.weight,
        "centroid_y": y + np.where(loading.weight > 0, loading.weight_moment / loading.weight, 0.0),
        "pore_pressure": loading.pore_pressure,
        "load_x": frame.sign * applied[0],
        "load_y": applied[1],
        "load_moment": frame.sign * applied[2],
        "seismic_x": 0.0 - frame.sign * seismic.kh * loading.weight,
        "seismic_y": seismic.kv * loading.weight,
        "normal_force": normal,
        "shear_force": k * (equations.cohesion + equations.friction * normal),
        "side_normal_force": thrust,
        "side_shear_force": shear,
        "side_water_force": water,
        "thrust_y": np.where(real, frame.world(0.0, level)[1], np.nan),
    }
    material = tuple(frame.site.names[index] for index in slices.material[0, live])
    return SliceTable(material=material, **{key: values[0, live] for key, values in columns.items()})


def shape_in_frame(frame: Frame, surface: SlipSurface) -> Shapes:
    """A reported surface as a batch of one again, without its crack."""
    points = frame.local(surface.points)
    x, y = points[np.append(True, np.diff(points[:, 0]) > frame.tiny)].T[:, None]
    if surface.center is None:
        return Polylines(x, y, x[:, :1], x[:, -1:])
    circle = np.array([*frame.local(np.array(surface.center)), surface.radius, x[0, 0], x[0, -1]])
    return Circles(*circle.reshape(5, 1, 1))
