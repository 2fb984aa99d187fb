"""The whole model: one cross-section, described once."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Literal, NoReturn, Self

import numpy as np
from pydantic import AfterValidator, Field, PrivateAttr, field_validator, model_validator

from .checks.placement import check_placement, doubts
from .errors import InputError
from .geometry.mesh_zones import mesh_materials, require_agreement, tile_mesh
from .geometry.section import Section
from .geometry.tiling import Tiling, tile_layers, tile_regions
from .inputs.design import PartialFactors, Scenario
from .inputs.design_values import announcement
from .inputs.dotted_keys import with_overrides
from .inputs.loads import Load, Pile, Reinforcement, Seismic
from .inputs.materials import Material
from .inputs.onto_survey import carried
from .inputs.part import FROZEN, Line, Many, Number, Part, nearest
from .inputs.seepage import Seepage
from .inputs.settings import Drawdown, MeshSettings, SrfSettings, Supports, Uncertain
from .inputs.surfaces import Search, SliceSettings, Surface, TensionCrack
from .result import presenter
from .site.water import Water
from .units import UNITS, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMAT = 1
"""The newest version of the model file that this release reads."""


class Region(Part):
    """A closed polygon of one material."""

    material: str
    polygon: Line


class Layer(Part):
    """What lies under the line `top`, and under no later layer's."""

    material: str
    top: Line


class _Materials(dict[str, Material]):
    """A table of materials that cannot be changed."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(FROZEN)

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return _Materials, (dict(self),)


class Model(Part):
    """A frozen, validated cross-section. Its arguments are the keys of the model file, as parts or as plain dicts."""

    format: Annotated[int, Field(strict=True, ge=1)] = FORMAT
    title: str = ""
    units: Literal["SI", "US"] = "SI"
    required_factor: Annotated[Number, Field(ge=1)] | None = None
    materials: Annotated[Mapping[str, Material], Field(min_length=1), AfterValidator(_Materials)]
    regions: Many[Region] = ()
    layers: Many[Layer] = ()
    base: Number | None = None
    supports: Supports = Field(default_factory=Supports)
    water: Water = Field(default_factory=Water)
    seepage: Seepage | None = None
    loads: Many[Load] = ()
    reinforcement: Many[Reinforcement] = ()
    piles: Many[Pile] = ()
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

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What was joined in the geometry, and values that are legal but look like slips."""
        return (*announcement(self), *self.section.notes, *doubts(self))

    def replace(self, values: Mapping[str, Any]) -> "Model":
        """A copy with some values changed or added, each named by a dotted key such as "materials.fill.cohesion"."""
        keys = with_overrides(self.model_dump(exclude_unset=True), values)
        if keys.get("mesh") == self.mesh.model_dump(exclude_unset=True):
            keys["mesh"] = self.mesh  # it holds its file's triangles, and the file may be on another machine
        return Model(**keys)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the section with its water, loads and reinforcement, on `ax` or else on a new pyplot figure."""
        drawn: Axes = presenter().plot(self, ax, None)
        return drawn

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.model_dump() == other.model_dump() and self.mesh == other.mesh

    def __hash__(self) -> int:
        return hash((self.regions, self.layers, frozenset(self.materials.items())))

    @field_validator("format")
    @classmethod
    def _known_format(cls, version: int) -> int:
        if version > FORMAT:
            raise ValueError(f"this release reads formats up to {FORMAT}, not {version}; upgrade slipline")
        return version

    @model_validator(mode="after")
    def _build_section(self) -> Self:
        mesh, names = self.mesh.triangulation, list(self.materials)
        if self.regions and self.layers:
            raise InputError("geometry: give either [[regions]] or [[layers]], not both")
        if bool(self.layers) != (self.base is not None):
            needed = "[[layers]] need the elevation of their level base, written before the file's first table"
            raise InputError(f"base: {needed if self.layers else 'regions and meshes have no use for it; remove it'}")
        form = "layers" if self.layers else "regions"
        drawn = self._drawn(names, form) if self.regions or self.layers else None
        meshed = tile_mesh(mesh, mesh_materials(mesh, names)) if mesh else None
        if drawn and meshed:
            require_agreement(meshed, drawn, names, form)
        if (tiling := drawn or meshed) is None:
            raise InputError("geometry: give either [[regions]] or [[layers]], or a [mesh] file")
        notes = (*tiling.notes, *(f"mesh.file: {note}" for note in (mesh.notes if mesh else ())))
        self._section = Section(tiling.zones, tiling.tolerance, self.supports, notes, tiling.survey)
        if tiling.survey:
            self.__dict__.update(carried(self, tiling.survey))
        check_placement(self)
        return self

    def _drawn(self, names: list[str], form: str) -> Tiling:
        used: list[Layer | Region] = [*self.layers, *self.regions]
        if unknown := [(i, part.material) for i, part in enumerate(used) if part.material not in names]:
            raise InputError(
                [f"{form}.{i}.material: no material {n!r} (the nearest is {nearest(n, names)!r})" for i, n in unknown]
            )
        materials = [names.index(part.material) for part in used]
        if self.base is not None:
            return tile_layers([np.array(layer.top) for layer in self.layers], materials, self.base)
        return tile_regions([np.array(region.polygon) for region in self.regions], materials)
