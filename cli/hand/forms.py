"""The closed forms of `slipline hand`."""

from typing import Annotated

from typer import Option

from .command import hand_check


@hand_check()
def infinite_slope(
    *,
    angle: Annotated[float, Option(help="Slope angle, in degrees.")],
    depth: Annotated[float, Option(help="Vertical depth of the plane.")],
    unit_weight: Annotated[float, Option(help="Unit weight of the soil.")],
    cohesion: Annotated[float, Option(help="c, or su where φ = 0.")] = 0.0,
    friction_angle: Annotated[float | None, Option(help="φ, in degrees.")] = None,
    target: Annotated[float | None, Option(help="Find the φ that gives this factor.")] = None,
    water_ratio: Annotated[float, Option(help="Share of the depth under water, 0 to 1.")] = 0.0,
    ru: Annotated[float, Option(help="Pore pressure over vertical stress.")] = 0.0,
    suction: Annotated[float, Option(help="Suction on the plane, positive.")] = 0.0,
    suction_share: Annotated[float | None, Option(help="Share α of the suction that acts.")] = None,
    kh: Annotated[float, Option(help="Horizontal seismic coefficient.")] = 0.0,
    saturated_unit_weight: Annotated[float | None, Option(help="Under the water table.")] = None,
    water_unit_weight: Annotated[float | None, Option(help="9.81 or 62.4 if not given.")] = None,
) -> None:
    """A plane parallel to the face: factor, critical depth and yield coefficient."""


@hand_check()
def plane_wedge(
    *,
    height: Annotated[float, Option(help="Height of the slope.")],
    angle: Annotated[float, Option(help="Slope angle, in degrees.")],
    unit_weight: Annotated[float, Option(help="Unit weight of the soil.")],
    cohesion: Annotated[float, Option(help="c, or su where φ = 0.")],
    friction_angle: Annotated[float, Option(help="φ, in degrees.")],
    plane_angle: Annotated[float | None, Option(help="The critical one if not given.")] = None,
    crack_depth: Annotated[float, Option(help="Depth of the crack behind the crest.")] = 0.0,
    crack_water: Annotated[float, Option(help="Depth of water in the crack.")] = 0.0,
    kh: Annotated[float, Option(help="Horizontal seismic coefficient.")] = 0.0,
    water_unit_weight: Annotated[float | None, Option(help="9.81 or 62.4 if not given.")] = None,
) -> None:
    """A wedge on a plane through the toe, with a crack; Culmann's height."""


@hand_check()
def sliding_block(
    *,
    height: Annotated[float, Option(help="Height of the slope.")],
    angle: Annotated[float, Option(help="Slope angle, in degrees.")],
    layer_depth: Annotated[float, Option(help="Depth of the clay below the crest.")],
    unit_weight: Annotated[float, Option(help="Unit weight of the soil.")],
    friction_angle: Annotated[float, Option(help="φ, in degrees.")],
    layer_strength: Annotated[float, Option(help="su of the clay.")],
) -> None:
    """A block of sand on a weak layer, between active and passive thrusts."""


@hand_check()
def crack_depth(
    *,
    unit_weight: Annotated[float, Option(help="Unit weight of the soil.")],
    cohesion: Annotated[float, Option(help="c, or su where φ = 0.")],
    friction_angle: Annotated[float, Option(help="φ, in degrees.")] = 0.0,
) -> None:
    """The depth of a tension crack."""


@hand_check()
def circle_moments(
    *,
    radius: Annotated[float | None, Option(help="Radius of the circle.")] = None,
    arc_angle: Annotated[float | None, Option(help="Angle at the centre, in degrees.")] = None,
    cohesion: Annotated[float | None, Option(help="c, or su where φ = 0.")] = None,
    resisting_moment: Annotated[float | None, Option(help="In place of radius, arc and cohesion.")] = None,
    weight: Annotated[float | None, Option(help="Weight of the sliding mass.")] = None,
    arm: Annotated[float | None, Option(help="Its lever arm about the centre.")] = None,
    moments: Annotated[list[float] | None, Option("--moment", help="A further driving moment; repeatable.")] = None,
    kh: Annotated[float, Option(help="Horizontal seismic coefficient.")] = 0.0,
    centroid_depth: Annotated[float | None, Option(help="Depth of its centroid below the centre.")] = None,
) -> None:
    """A circle in undrained clay, by moments about its centre."""


@hand_check()
def time_factor(
    *,
    cv: Annotated[float, Option(help="Coefficient of consolidation.")],
    time: Annotated[float, Option(help="Time of loading, in cv's unit of time.")],
    drainage_path: Annotated[float, Option(help="Longest way to a drain.")],
) -> None:
    """Drained or undrained, by the time factor."""
