"""What a structure asks of the ground that it lies in."""

from dataclasses import dataclass
from typing import Protocol

from ..geometry.section import Section
from ..types import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class SoilAt:
    """The ground at some points. `cohesion` and `friction`, a tangent, hold at the effective vertical `stress`."""

    material: Ints
    cohesion: Floats
    friction: Floats
    stress: Floats
    pore_pressure: Floats
    depth: Floats


class Ground(Protocol):
    """A site."""

    section: Section
    names: tuple[str, ...]
    impenetrable: Bools

    def soil_at(self, x: Floats, y: Floats) -> SoilAt:
        """The ground at some points."""

    @property
    def unyielding(self) -> float:
        """A pressure that no collapse comes near."""
