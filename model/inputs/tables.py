"""The top level of the model file: its own keys, and its tables."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, NoReturn

from pydantic import AfterValidator, Field, PrivateAttr, field_validator

from ..geometry.section import Section
from ..units import UNITS, Units
from .design import LoadCase, PartialFactors, Scenario
from .loads import Load, Seismic
from .materials import Material
from .part import FROZEN, Line, Many, Number, Part
from .quantities import LENGTH, About
from .reinforcement import Reinforcement
from .seepage import Barrier, Seepage
from .settings import Drawdown, MeshSettings, SrfSettings, Supports, Uncertain
from .structures import Interface, Pile, Wall
from .surfaces import Search, SliceSettings, Surface, TensionCrack
from .water import Water

FORMAT = 1
"""The newest version of the model file that this release reads."""


class Region(Part):
    """A closed polygon of one material."""

    material: Annotated[str, About("The name of one of [materials]")]
    polygon: Annotated[Line, About("Its corners", LENGTH)]


class Layer(Part):
    """What lies under the line `top`, and under no later layer's."""

    material: Annotated[str, About("The name of one of [materials]")]
    top: Annotated[Line, About("Its top line", LENGTH)]


class _Materials(dict[str, Material]):
    """A table of materials that cannot be changed."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(FROZEN)

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return _Materials, (dict(self),)


class ModelTables(Part):
    """The keys of a `Model`, each checked alone. The checks of the whole take this class, so `Model` can use them."""

    format: Annotated[int, Field(strict=True, ge=1), About("The version of the file's format")] = FORMAT
    title: Annotated[str, About("Heads every result")] = ""
    units: Annotated[Literal["SI", "US"], About("SI: m, kN/m³, kPa, kN/m, m/s. US: ft, pcf, psf, lbf/ft, ft/s")] = "SI"
    required_factor: Annotated[Annotated[Number, Field(ge=1)] | None, About("Factor of safety to reach")] = None
    materials: Annotated[Mapping[str, Material], Field(min_length=1), AfterValidator(_Materials)]
    regions: Many[Region] = ()
    layers: Many[Layer] = ()
    base: Annotated[Number | None, About("Elevation of the level base under [[layers]]", LENGTH)] = None
    supports: Supports = Field(default_factory=Supports)
    water: Water = Field(default_factory=Water)
    seepage: Seepage | None = None
    loads: Many[Load] = ()
    reinforcement: Many[Reinforcement] = ()
    piles: Many[Pile] = ()
    walls: Many[Wall] = ()
    interfaces: Many[Interface] = ()
    seismic: Seismic = Field(default_factory=Seismic)
    tension_crack: TensionCrack | None = None
    surfaces: Many[Surface] = ()
    search: Search = Field(default_factory=Search)
    slices: SliceSettings = Field(default_factory=SliceSettings)
    drawdown: Drawdown | None = None
    uncertain: Many[Uncertain] = ()
    mesh: MeshSettings = Field(default_factory=MeshSettings)
    srf: SrfSettings = Field(default_factory=SrfSettings)
    partial_factors: PartialFactors | None = None
    scenarios: Many[Scenario] = ()
    load_cases: Many[LoadCase] = ()

    _section: Section = PrivateAttr()

    @property
    def section(self) -> Section:
        """The geometry, snapped and noded."""
        return self._section

    @property
    def unit_names(self) -> Units:
        """The unit of each quantity."""
        return UNITS[self.units]

    @property
    def water_unit_weight(self) -> float:
        """As given, or else the usual value in the model's units."""
        return self.water.unit_weight or self.unit_names.water_unit_weight

    @field_validator("format")
    @classmethod
    def _known_format(cls, version: int) -> int:
        if version > FORMAT:
            raise ValueError(f"this release reads formats up to {FORMAT}, not {version}; upgrade slipline")
        return version


def has_supports(model: ModelTables) -> bool:
    """Whether any bar, pile or wall holds the ground."""
    return bool(model.reinforcement or model.piles or model.walls)


def seepage_barriers(model: ModelTables) -> dict[str, Barrier]:
    """The lines that no seepage crosses, walls included, by their keys."""
    if model.seepage is None:
        return {}
    walls = {f"walls.{i}": Barrier(along=wall.along) for i, wall in enumerate(model.walls) if wall.barrier}
    return {f"seepage.barriers.{i}": barrier for i, barrier in enumerate(model.seepage.barriers)} | walls


def used_materials(model: ModelTables) -> dict[str, Material]:
    """Those that some part of the section is made of, by name."""
    used = {zone.material for zone in model.section.zones}
    return {name: soil for index, (name, soil) in enumerate(model.materials.items()) if index in used}
