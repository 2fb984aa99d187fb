"""`slipline hand`: the sizing of repairs, and inclinometers."""

from pathlib import Path
from typing import Annotated

import typer

from .command import hand_check

Force = Annotated[float, typer.Option(help="The force P that is needed, per unit of slope width.")]
Angle = Annotated[float, typer.Option(help="The slip surface's angle at the restraint, in degrees.")]
Friction = Annotated[float, typer.Option(help="On the surface of sliding, in degrees.")]
Cohesion = Annotated[float, typer.Option(help="Of the soil.")]


@hand_check("restraint_force")
def restraint(
    required_factor: Annotated[float, typer.Option(help="The factor of safety to reach.")],
    driving_force: Annotated[float, typer.Option(help="The sum of the forces along the slip surface.")],
    normal_force: Annotated[float, typer.Option(help="The sum of the effective forces normal to it.")],
    friction_angle: Friction,
    cohesion: Cohesion,
    length: Annotated[float, typer.Option(help="Of the slip surface.")],
) -> None:
    """The force that a restraint must give."""


@hand_check()
def buttress(
    force: Force,
    angle: Angle,
    unit_weight: Annotated[float, typer.Option(help="Of the rock fill.")],
    friction_angle: Friction,
    height: Annotated[float, typer.Option(help="Of the buttress.")],
    front: Annotated[float, typer.Option(help="Its front's run for each unit of rise.")],
    cohesion: Annotated[float, typer.Option(help="Under its base, if it stands on soil.")] = 0.0,
) -> None:
    """The size of a rock buttress."""


@hand_check()
def crib_wall(
    force: Force,
    angle: Angle,
    friction_angle: Friction,
) -> None:
    """The weight of a crib wall."""


@hand_check("pile_row")
def piles(
    force: Force,
    angle: Angle,
    spacing: Annotated[float, typer.Option(help="The width of slope for each pile.")],
    height: Annotated[float, typer.Option(help="Of the sliding soil at the piles.")],
    shear_capacity: Annotated[float, typer.Option(help="Of one pile, as a force.")],
    cohesion: Cohesion,
    diameter: Annotated[float, typer.Option(help="Of a pile.")],
) -> None:
    """Moment, shear and soil flow in a row of piles."""


@hand_check()
def inclinometer(
    files: Annotated[list[Path], typer.Argument(metavar="READINGS...", help="Tables of depth, a0 and a180.")],
    constant: Annotated[float, typer.Option(help="The probe's reading for a sine of 1, such as 20000.")],
) -> None:
    """Displacement against depth, and the depth of the shear zone."""
