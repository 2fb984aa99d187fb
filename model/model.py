"""The whole model: one cross-section, described once."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from pydantic import model_validator

from . import hooks
from .checks.near_misses import near_misses
from .checks.placement import check_placement
from .checks.plausibility import likely_slips
from .errors import InputError, nearest
from .findings import Finding
from .geometry.mesh_zones import mesh_materials, require_agreement, tile_mesh
from .geometry.section import Section
from .geometry.tiling import Tiling, tile_layers, tile_regions
from .inputs.design_values import partial_factor_findings
from .inputs.dotted_keys import with_overrides
from .inputs.onto_survey import moved_onto_survey
from .inputs.tables import Layer, ModelTables, Region
from .inputs.water_level import moved_table, split_water_moves

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Model(ModelTables):
    """A frozen, validated cross-section. Its arguments are the keys of the model file, as parts or as plain dicts."""

    @cached_property
    def warnings(self) -> tuple[Finding, ...]:
        """What was joined in the geometry, and values that are legal but look like slips."""
        return (*partial_factor_findings(self), *self.section.notes, *likely_slips(self), *near_misses(self))

    def replace(self, values: Mapping[str, Any]) -> "Model":
        """A copy with some values changed or added.

        Parameters
        ----------
        values
            By dotted key, such as "materials.fill.cohesion", in the model's units. None removes a key.
            `*` stands for every item, and "water.level" and "water.rise" move the water table.

        Returns
        -------
        Model
            The copy, validated afresh.
        """
        plain, moves = split_water_moves(values)
        keys = with_overrides(self.model_dump(exclude_unset=True), plain)
        if keys.get("mesh") == self.mesh.model_dump(exclude_unset=True):
            keys["mesh"] = self.mesh  # it holds its file's triangles, and the file may be on another machine
        model = Model(**keys)
        return model.replace({"water.table": moved_table(model, moves)}) if moves else model

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the section with its water, loads and reinforcement.

        Parameters
        ----------
        ax
            The matplotlib Axes to draw on; a new pyplot figure when absent.

        Returns
        -------
        Axes
            The Axes.
        """
        return hooks.presenter().plot(self, ax, None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.model_dump() == other.model_dump() and self.mesh == other.mesh

    def __hash__(self) -> int:
        return hash((self.regions, self.layers, frozenset(self.materials.items())))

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
        notes = (
            *tiling.notes,
            *(Finding("geometry-adjusted", f"mesh.file: {note}", "note") for note in (mesh.notes if mesh else ())),
        )
        on_rollers = self.supports.left == "roller", self.supports.right == "roller"
        self._section = Section(tiling.zones, tiling.tolerance, on_rollers, notes, tiling.survey)
        if tiling.survey:
            self.__dict__.update(moved_onto_survey(self, tiling.survey))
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
