"""Each analysis from a model alone: its water is solved first, and every warning on the way reaches the result."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from ..model.errors import InputError
from ..model.model import Model
from ..model.result import recorded
from ..model.site.site import Site, require_stability_data
from ..model.types import Progress, SearchShape, silent

if TYPE_CHECKING:
    from ..fem.bounds import BoundsResult
    from ..fem.reduction import SrfResult
    from ..fem.seepage import SeepageResult
    from ..lem import LemResult

USUAL_METHODS = ("bishop", "spencer")

Warned = TypeVar("Warned", "SeepageResult", "SrfResult", "BoundsResult", "LemResult")


@recorded
def seepage(model: Model, *, size: float | None = None, progress: Progress = silent) -> "SeepageResult":
    """Steady flow through the section. `size` is that of the first mesh's elements."""
    from ..fem.seepage import solve_seepage

    if require_model(model).seepage is None:
        raise InputError("seepage: the model has no [[seepage.boundaries]], so there is no flow to solve")
    return with_warnings(solve_seepage(model, size=size, progress=progress), model.warnings)


@recorded
def strength_reduction(
    model: Model,
    *,
    size: float | None = None,
    adapt: bool = True,
    tolerance: float = 0.005,
    progress: Progress = silent,
) -> "SrfResult":
    """The factor of safety by finite elements, remeshed until its relative error is within `tolerance`.

    `size` is that of the first mesh's elements; without `adapt` the factor is that of one uniform mesh.
    """
    from ..fem.reduction import reduce_strength

    site, warnings = _site(model, progress)
    return with_warnings(
        reduce_strength(site, size=size, adapt=adapt, tolerance=tolerance, progress=progress), warnings
    )


@recorded
def bounds(model: Model, *, gap: float = 0.01, progress: Progress = silent) -> "BoundsResult":
    """Strict lower and upper bounds on the factor of safety, refined until they differ by `gap` of their mean."""
    from ..fem.bounds import find_bounds

    site, warnings = _site(model, progress)
    return with_warnings(find_bounds(site, gap=gap, progress=progress), warnings)


@recorded
def limit_equilibrium(
    model: Model,
    *,
    methods: Sequence[str] = USUAL_METHODS,
    slices: int | None = None,
    search: SearchShape | None = None,
    curves: bool = False,
    progress: Progress = silent,
) -> "LemResult":
    """The factor of safety by each slice method on the model's surfaces, or else on the critical one.

    `search` looks for the critical surface even where the model gives some. `curves` adds Ff and Fm against lambda.
    """
    from ..lem import analyse_slices

    site, warnings = _site(model, progress)
    methods = (methods,) if isinstance(methods, str) else methods
    return with_warnings(
        analyse_slices(site, methods=methods, slices=slices, search=search, curves=curves, progress=progress), warnings
    )


def require_model(model: object) -> Model:
    """The model, or a plain word to whoever passed something else, most likely its file's name."""
    if not isinstance(model, Model):
        raise TypeError(f"expected a Model, not {type(model).__name__}; slipline.load(path) reads one from a file")
    return model


def site_with(model: Model, flow: "SeepageResult | None") -> tuple[Site, tuple[str, ...]]:
    """The model with its water, and the warnings that hold for any analysis of it."""
    site = Site(model, flow.field if flow else None)
    return site, (*model.warnings, *(flow.warnings if flow else ()), *site.warnings)


def with_warnings(result: Warned, earlier: Iterable[str]) -> Warned:
    """The result with `earlier` warnings before its own, each said once."""
    return dataclasses.replace(result, warnings=tuple(dict.fromkeys([*earlier, *result.warnings])))


def _site(model: Model, progress: Progress) -> tuple[Site, tuple[str, ...]]:
    require_stability_data(require_model(model))  # before any time goes into seepage
    return site_with(model, seepage(model, progress=progress) if model.seepage else None)
