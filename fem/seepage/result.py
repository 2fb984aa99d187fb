"""What a seepage analysis returns."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...model import Finding, Floats, InputError, JsonObject, Result, Unlisted, listed
from ...model.site.uplift import EXIT_LENGTH
from .field import SeepageField
from .heave import ExitGradient, exit_gradients
from .lines import Uplift, resultant, sample_along_line
from .stream import FlowNet
from .velocities import Velocities


@dataclass(frozen=True)
class Probe(JsonObject):
    """The water at one point. The hydraulic `gradient`, -grad h, and Darcy's `velocity` are (x, y) vectors."""

    x: float
    y: float
    head: float
    pore_pressure: float
    gradient: tuple[float, float]
    velocity: tuple[float, float]


@dataclass(frozen=True)
class BoundaryFlow(JsonObject):
    """The flow into and out of the soil through the boundary `along` a line, per unit of width. Neither is negative."""

    along: tuple[tuple[float, float], ...]
    inflow: float
    outflow: float


@dataclass(frozen=True, eq=False)
class SeepageResult(Result, kind="seep"):
    """Steady flow through a section. Flows are per unit of its width, in the model's units.

    `mass_balance` is the difference of `inflow` and `outflow` over the greater. `exit_point` is the top of the wet part
    of the seepage faces, if any is wet, and `exit_points` that of each wet stretch, the highest first. `field` gives
    the pore pressures to a stability analysis.
    """

    discharge: float
    inflow: float
    outflow: float
    mass_balance: float
    phreatic_line: tuple[tuple[float, float], ...]
    exit_point: tuple[float, float] | None
    exit_points: tuple[tuple[float, float], ...]
    elements: int
    field: Unlisted[SeepageField]
    warnings: tuple[Finding, ...]
    _velocities: Unlisted[Velocities] = dataclasses.field(repr=False)

    @listed
    def boundary_flows(self) -> tuple[BoundaryFlow, ...]:
        """The flow through each of the model's boundaries in order, then those that its levels imply."""
        velocities = self._velocities
        flows = (
            velocities.inflows[velocities.solution.domain.boundary == i]
            for i in range(len(velocities.seepage.boundaries))
        )
        return tuple(
            BoundaryFlow(
                tuple((x, y) for x, y in line.along), float(flow[flow > 0].sum()), abs(float(flow[flow < 0].sum()))
            )
            for line, flow in zip(velocities.seepage.boundaries, flows, strict=True)
        )

    def probe(self, x: float, y: float) -> Probe:
        """The water at a point in or on the section. Above a sharp free surface the pressure is zero.

        Parameters
        ----------
        x, y
            The point, in m or ft.

        Returns
        -------
        Probe
            The head in m or ft, the pore pressure in kPa or psf, the gradient, and the velocity in m/s or ft/s.
        """
        section, point = self.field.section, np.array([[x, y]], dtype=np.float64)
        if not (np.abs(point) <= 1e15).all():
            raise InputError(f"probe: ({x}, {y}) is not a point of the section")
        section.require_within(point, section.outline, "probe", "outside the section")
        pressure = float(self.field.pressure(point[:, 0], point[:, 1])[0])
        (ix, iy), (vx, vy) = (vector.tolist() for vector in self._velocities.at(point[0]))
        return Probe(float(x), float(y), float(y) + pressure / self.field.unit_weight, pressure, (ix, iy), (vx, vy))

    def flow_across(self, line: ArrayLike) -> float:
        """The net flow across a line, from its left to its right. The line may reach beyond the section.

        Parameters
        ----------
        line
            Points of (x, y), in m or ft.

        Returns
        -------
        float
            The flow, in m³/s per m or ft³/s per ft.
        """
        _, stream = sample_along_line(
            self.field.mesh, self._velocities.stream, _line(line, "across"), self.field.section.reach
        )
        if not len(stream):
            raise InputError("across: the line lies outside the section")
        return float(np.diff(stream).sum())

    def uplift(self, line: ArrayLike) -> Uplift:
        """The force of the pore water on a line in or on the section. Along a barrier, of that on the line's right.

        Parameters
        ----------
        line
            Points of (x, y), in m or ft.

        Returns
        -------
        Uplift
            The force in kN/m or lbf/ft, and where it acts.
        """
        field, points, reach = self.field, _line(line, "uplift"), self.field.section.reach
        segments, heads = sample_along_line(field.mesh, field.pressure_head[field.mesh.triangles], points, reach)
        whole, inside = (np.linalg.norm(np.diff(part, axis=-2), axis=-1).sum() for part in (points, segments))
        if not len(segments) or inside < 0.999 * whole - 2 * reach:
            raise InputError(f"uplift: only {inside:.4g} of the line's length of {whole:.4g} is in or on the section")
        return resultant(segments, field.unit_weight * heads)

    def exit_gradients(self, *, length: float | None = None) -> tuple[ExitGradient, ...]:
        """The worst exit of each boundary and soil.

        Parameters
        ----------
        length
            That over which gradients are averaged, in m or ft. When absent, a twentieth of the section's height, or of
            its width if that is less.

        Returns
        -------
        tuple[ExitGradient, ...]
            The least factor against heave first.
        """
        if length is None:
            return self._exit_gradients
        section = self.field.section
        if not section.reach <= length < math.inf:
            raise InputError(f"exit length: it must be a length of at least {section.reach:.3g}, not {length:g}")
        return self._exits_over(min(length, 2.0 * section.size))

    @listed
    def _exit_gradients(self) -> tuple[ExitGradient, ...]:
        section = self.field.section
        return self._exits_over(EXIT_LENGTH * float((section.upper_right - section.lower_left).min()))

    def _exits_over(self, length: float) -> tuple[ExitGradient, ...]:
        return exit_gradients(self._velocities.model, self.field, self._velocities.outlets, length)

    def flow_net(self) -> FlowNet:
        """The mesh with head, pore pressure, stream function and velocity, as plain arrays."""
        return self._velocities.flow_net()


def _line(line: ArrayLike, where: str) -> Floats:
    try:
        points = np.array(line, dtype=np.float64)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.shape[1:] != (2,) or not (np.abs(points) <= 1e15).all() or not np.diff(points, axis=0).any():
        raise InputError(f"{where}: expected a line of two or more different (x, y) points")
    return points
