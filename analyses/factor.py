"""The factor of safety of many like models, by one method, with what they share solved once."""

import json
from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from ..model.errors import InputError, NoAnswerError, nearest
from ..model.model import Model
from ..model.site.site import Site, StrengthField, require_stability_data
from ..model.types import Floats
from .stability import seepage

if TYPE_CHECKING:
    from ..fem.seepage import SeepageResult

_GEOMETRY = {"units", "regions", "layers", "base", "supports", "mesh", "water", "seepage"}
_CONDUCTION = {"permeability", "permeability_angle", "unsaturated"}
_KEPT = 8
_NO_DRAWDOWN = "drawdown: it plays no part in this study, whose factors are those before the water falls"

Kept = TypeVar("Kept")


@dataclass(frozen=True)
class Factor:
    """A factor of safety with the underside of its slide, or the `reason` why there is none."""

    value: float | None
    reason: str | None = None
    error_estimate: float | None = None
    surface: Floats | None = field(default=None, repr=False, compare=False)
    warnings: tuple[str, ...] = ()


class Evaluator:
    """Gives a model's factor by a method of slices, as `lem` would, or by "fem", as `srf` would to `tolerance`.

    Seepage, and the first mesh of strength reduction, are reused while the values that they depend on stay the same.
    Reuse never changes an answer, so the order of the models does not matter. What is kept is not pickled.
    """

    def __init__(self, method: str, *, tolerance: float = 0.005) -> None:
        from ..lem.methods.definitions import SLICE_METHODS

        if method not in (known := [*SLICE_METHODS, "fem"]):
            raise InputError(f"method: {method!r} is not available (the nearest is {nearest(method, known)!r})")
        self.method, self.tolerance = method, tolerance
        self._kept: OrderedDict[str, Any] = OrderedDict()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_kept": OrderedDict()}

    def __call__(self, model: Model, fields: Sequence[StrengthField] = ()) -> Factor:
        """The factor, or why there is none. An input that the method cannot honour raises `InputError`."""
        try:
            site, notes = self.site(model, fields)
            return self._by_elements(site, notes) if self.method == "fem" else self._by_slices(site, notes)
        except NoAnswerError as error:
            return Factor(None, str(error))

    def site(self, model: Model, fields: Sequence[StrengthField] = ()) -> tuple[Site, tuple[str, ...]]:
        """The model with its water, and the warnings that hold for any analysis of it."""
        require_stability_data(model)
        flow: SeepageResult | None = None
        if model.seepage:
            flow = self._reused(_key("seepage", model, set(), {*_CONDUCTION, "suction_angle"}), lambda: seepage(model))
        site = Site(model, flow.field if flow else None, fields)
        own = (
            note for note in (flow.warnings if flow else ()) if flow and flow.model and note not in flow.model.warnings
        )
        return site, (*model.warnings, *own, *site.warnings, *[_NO_DRAWDOWN] * bool(model.drawdown))

    def _by_slices(self, site: Site, notes: tuple[str, ...]) -> Factor:
        from ..lem import analyse_slices

        found = analyse_slices(site, methods=[self.method])
        warnings = tuple(dict.fromkeys([*notes, *found.warnings]))
        # The least factor of the other surfaces would pass for the slope's own.
        if reasons := [f"{row.surface.name or self.method}: {row.reason}" for row in found.results if row.reason]:
            return Factor(None, "; ".join(reasons), warnings=warnings)
        least = min(found.results, key=lambda row: row.factor_of_safety or 0.0)
        return Factor(least.factor_of_safety, surface=least.surface.points, warnings=warnings)

    def _by_elements(self, site: Site, notes: tuple[str, ...]) -> Factor:
        from ..fem.plastic.sizing import first_mesh, layout_for
        from ..fem.reduction import reduce_strength

        def mesh() -> Any:
            layout = layout_for(site)
            return layout, first_mesh(site, layout, site.model.mesh.size)

        # The mesh follows the free surface, which moves with the way that the soils conduct.
        key = _key("mesh", site.model, {"loads", "reinforcement", "srf"}, {"cohesion_datum", *_CONDUCTION})
        start = self._reused(key, mesh)
        found = reduce_strength(site, tolerance=self.tolerance, start=start)
        warnings = tuple(dict.fromkeys([*notes, *found.warnings]))
        return Factor(found.factor_of_safety, None, found.error_estimate, found.mechanism.surface, warnings)

    def _reused(self, key: str, make: Callable[[], Kept]) -> Kept:
        kept: Kept = self._kept.pop(key) if key in self._kept else make()
        self._kept[key] = kept
        if len(self._kept) > _KEPT:
            self._kept.popitem(last=False)
        return kept


def _key(name: str, model: Model, tables: set[str], of_materials: set[str]) -> str:
    """The geometry and water, these further tables, and these keys of each material, as text."""
    materials = [(n, material.model_dump(include=of_materials)) for n, material in model.materials.items()]
    return json.dumps([name, model.model_dump(include=_GEOMETRY | tables), materials], default=str)
