"""The stability charts of `slipline hand`."""

from typing import Annotated

from typer import Option

from .command import hand_check

Height = Annotated[float, Option(help="Height of the slope.")]
Angle = Annotated[float | None, Option(help="Slope angle, in degrees.")]
Target = Annotated[float | None, Option(metavar="F", help="In place of --angle: find the steepest with this factor.")]
UnitWeight = Annotated[float, Option(help="Unit weight of the soil.")]
Cohesion = Annotated[float, Option(help="c, or su where φ = 0.")]
Friction = Annotated[float, Option(help="φ, in degrees.")]
BaseDepth = Annotated[float | None, Option(help="Depth of firm ground below the toe; no limit if not given.")]
WaterWeight = Annotated[float | None, Option(help="9.81 or 62.4 if not given.")]


@hand_check()
def taylor_chart(
    *, height: Height, angle: Angle = None, target: Target = None, unit_weight: UnitWeight, cohesion: Cohesion,
    friction_angle: Friction = 0.0, base_depth: BaseDepth = None,
) -> None:  # fmt: skip
    """Taylor's chart: a uniform slope with no pore pressure."""


@hand_check()
def spencer_chart(
    *, height: Height, angle: Angle = None, target: Target = None, unit_weight: UnitWeight, cohesion: Cohesion,
    friction_angle: Friction, ru: Annotated[float, Option(help="Pore pressure over vertical stress.")] = 0.0,
    base_depth: BaseDepth = None,
) -> None:  # fmt: skip
    """Spencer's chart: a uniform slope with a pore-pressure ratio."""


@hand_check()
def janbu_chart(
    *, height: Height, angle: Angle = None, target: Target = None, unit_weight: UnitWeight, cohesion: Cohesion,
    friction_angle: Friction = 0.0, base_depth: BaseDepth = None,
    surcharge: Annotated[float, Option(help="Pressure on the whole crest.")] = 0.0,
    water_outside: Annotated[float | None, Option(help="Height of free water above the toe.")] = None,
    water_inside: Annotated[float | None, Option(help="Height of the water table under the crest.")] = None,
    crack_depth: Annotated[float, Option(help="Depth of a tension crack.")] = 0.0,
    crack_water: Annotated[float, Option(help="Depth of water in the crack.")] = 0.0,
    water_unit_weight: WaterWeight = None,
) -> None:  # fmt: skip
    """Janbu's chart: surcharge, submergence, seepage and a crack."""


@hand_check()
def morgenstern_chart(
    *, height: Height, angle: Angle = None, target: Target = None, unit_weight: UnitWeight, cohesion: Cohesion,
    friction_angle: Friction, drawdown: Annotated[float, Option(help="How far the water falls from the crest.")],
    water_unit_weight: WaterWeight = None,
) -> None:  # fmt: skip
    """Morgenstern's chart: rapid drawdown from the crest."""


@hand_check()
def hunter_schuster_chart(
    *, height: Height, angle: Angle = None, target: Target = None, unit_weight: UnitWeight,
    crest_strength: Annotated[float, Option(help="su at the level of the crest.")],
    toe_strength: Annotated[float, Option(help="su at the level of the toe.")],
    base_depth: BaseDepth = None,
) -> None:  # fmt: skip
    """Hunter and Schuster's chart: strength that grows with depth."""
