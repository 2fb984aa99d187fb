"""The factor of safety by any `Method`: of one site, or of many like models with what they share solved once."""

import json
import math
from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar

from ..model import (
    Finding,
    Floats,
    Model,
    NoAnswerError,
    Progress,
    SearchShape,
    Site,
    StrengthField,
    Warned,
    require_stability_data,
    silent,
    with_warnings,
)
from .method import Method
from .stability import for_stability, seepage

if TYPE_CHECKING:
    from ..fem.reduction import SrfResult
    from ..fem.seepage import SeepageResult
    from ..lem.results import LemResult
    from ..meshing.layout import Layout
    from ..meshing.mesh import Mesh

_GEOMETRY = {"units", "regions", "layers", "base", "supports", "mesh", "water", "seepage"}
_CONDUCTION = {"permeability", "permeability_angle", "unsaturated"}
_STRUCTURES = {"reinforcement", "piles", "walls", "interfaces"}
_KEPT = 8
_NO_DRAWDOWN = Finding(
    "no-part", "drawdown: it plays no part in this study, whose factors are those before the water falls"
)

Kept = TypeVar("Kept")


@dataclass(frozen=True)
class Factor(Warned):
    """A factor of safety with the underside of its slide, or the `reason` why there is none.

    `search` is the shape that was sought, `analysis` all that the solver gave, and `uplift` any factor against that.
    """

    value: float | None
    reason: str | None = None
    error_estimate: float | None = None
    surface: Floats | None = field(default=None, repr=False, compare=False)
    warnings: tuple[Finding, ...] = ()
    search: SearchShape | None = None
    analysis: "LemResult | SrfResult | None" = field(default=None, repr=False, compare=False)
    uplift: float | None = None


def solve_factor(
    site: Site, method: Method, progress: Progress = silent, start: "tuple[Layout, Mesh] | None" = None
) -> Factor:
    """The factor of a site, as `lem` or `srf` gives it. `start` is a first mesh for finite elements.

    Where only some of the given surfaces have a factor, it is the least of those, and `reason` tells of the others.
    """
    if method.is_fem:
        from ..fem.reduction import reduce_strength

        srf = reduce_strength(site, tolerance=method.tolerance, start=start, progress=progress)
        return Factor(srf.factor_of_safety, None, srf.error_estimate, srf.mechanism.surface, srf.warnings, None, srf)
    from ..lem import analyse_slices

    lem = analyse_slices(site, methods=[method.name], deep_seated=False, **method.options)
    reason = "; ".join(f"{row.surface.name or method.name}: {row.reason}" for row in lem.results if row.reason)
    least = min(lem.results, key=lambda row: row.factor_of_safety or math.inf)
    shape = method.shape_sought(site.model)
    return Factor(least.factor_of_safety, reason or None, None, least.surface.points, lem.warnings, shape, lem)


class Evaluator:
    """Gives the factor of each model that it is called with, by one method unless it is given another.

    Seepage, and the first mesh of strength reduction, are reused while the values that they depend on stay the same.
    Reuse never changes an answer, so the order of the models does not matter. What is kept is not pickled.
    """

    def __init__(self, method: Method) -> None:
        self.method = method
        self._kept: OrderedDict[str, Any] = OrderedDict()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_kept": OrderedDict()}

    def __call__(self, model: Model, fields: Sequence[StrengthField] = (), method: Method | None = None) -> Factor:
        """The factor, or why there is none. An input that the method cannot honour raises `InputError`."""
        method = method or self.method
        notes: tuple[Finding, ...] = ()
        uplift = None
        try:
            site, notes = self.site(model, fields)
            uplift = site.uplift.factor if site.uplift else None
            found = solve_factor(site, method, start=self._first_mesh(site) if method.is_fem else None)
        except NoAnswerError as error:
            return Factor(None, str(error), warnings=notes, search=method.shape_sought(model), uplift=uplift)
        found = replace(found, uplift=uplift)
        # The least factor of the other surfaces would pass for the slope's own.
        return with_warnings(replace(found, value=None, surface=None) if found.reason else found, notes)

    def site(self, model: Model, fields: Sequence[StrengthField] = ()) -> tuple[Site, tuple[Finding, ...]]:
        """The model with its water, and the warnings that hold for any analysis of it."""
        site, flow = self.site_alone(model, fields), self._flow(model)
        own = (
            note for note in (flow.warnings if flow else ()) if flow and flow.model and note not in flow.model.warnings
        )
        return site, (*model.warnings, *map(for_stability, own), *site.warnings, *[_NO_DRAWDOWN] * bool(model.drawdown))

    def site_alone(self, model: Model, fields: Sequence[StrengthField] = ()) -> Site:
        """The model with its water, without the time that its warnings take."""
        require_stability_data(model)
        flow = self._flow(model)
        return Site(model, flow.field if flow else None, fields)

    def _flow(self, model: Model) -> "SeepageResult | None":
        if not model.seepage:
            return None
        return self._reuse(_key("seepage", model, {"walls"}, {*_CONDUCTION, "suction_angle"}), lambda: seepage(model))

    def _first_mesh(self, site: Site) -> "tuple[Layout, Mesh]":
        from ..fem.plastic.mesh_lines import layout_for
        from ..fem.plastic.sizing import first_mesh

        # The mesh follows the free surface, which moves with the way that the soils conduct.
        key = _key("mesh", site.model, {"loads", "srf", *_STRUCTURES}, {"cohesion_datum", "bedding", *_CONDUCTION})
        return self._reuse(key, lambda: (layout := layout_for(site), first_mesh(site, layout, site.model.mesh.size)))

    def _reuse(self, key: str, make: Callable[[], Kept]) -> Kept:
        kept: Kept = self._kept.pop(key) if key in self._kept else make()
        self._kept[key] = kept
        if len(self._kept) > _KEPT:
            self._kept.popitem(last=False)
        return kept


def _key(name: str, model: Model, tables: set[str], of_materials: set[str]) -> str:
    """The geometry and water, these further tables, and these keys of each material, as text."""
    materials = [(n, material.model_dump(include=of_materials)) for n, material in model.materials.items()]
    return json.dumps([name, model.model_dump(include=_GEOMETRY | tables), materials], default=str)
