"""Each analysis from a model alone: its water is solved first, and every warning on the way reaches the result."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from ..model import (
    Finding,
    InputError,
    Model,
    NoAnswerError,
    Progress,
    SearchShape,
    Site,
    recorded,
    require_stability_data,
    silent,
    with_warnings,
)
from ..model.site.oriented import has_slip_planes
from .judging.verdict import Evidence, verdict_on
from .method import COMPARED_METHODS, Method

if TYPE_CHECKING:
    from ..fem.bounds import BoundsResult
    from ..fem.reduction import SrfResult
    from ..fem.seepage import SeepageResult
    from ..lem.results import LemResult

Alone = TypeVar("Alone", "SrfResult", "BoundsResult", "LemResult")


@recorded
def seepage(model: Model, *, size: float | None = None, progress: Progress = silent) -> "SeepageResult":
    """Steady flow through the section.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    size
        That of the first mesh's elements, in m or ft; chosen from the section when absent.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    SeepageResult
        The discharge per unit of width, the phreatic line, and heads, pressures and gradients at any point.
    """
    from ..fem.seepage import solve_seepage

    if require_model(model).seepage is None:
        raise InputError("seepage: the model has no [[seepage.boundaries]], so there is no flow to solve")
    return with_warnings(solve_seepage(model, size=size, progress=progress), model.warnings)


@recorded
def strength_reduction(
    model: Model, *, size: float | None = None, adapt: bool = True, tolerance: float = 0.005,
    progress: Progress = silent,
) -> "SrfResult":  # fmt: skip
    """The factor of safety by finite-element strength reduction.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    size
        That of the first mesh's elements, in m or ft; chosen from the section when absent.
    adapt
        False gives the factor of one uniform mesh.
    tolerance
        The mesh is refined until the error estimate is within this fraction of the factor.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    SrfResult
        The factor of safety, its error estimate, and the collapse mechanism.
    """
    from ..fem.reduction import reduce_strength

    site, warnings = site_of(model, progress)
    with _naming_uplift(site):
        found = reduce_strength(site, size=size, adapt=adapt, tolerance=tolerance, progress=progress)
    return _judged(model, with_warnings(found, warnings), "srf")


@recorded
def bounds(model: Model, *, gap: float = 0.01, progress: Progress = silent) -> "BoundsResult":
    """Strict lower and upper bounds on the factor of safety, by limit analysis.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    gap
        The meshes are refined until the bounds differ by this fraction of their mean.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    BoundsResult
        The `lower` and `upper` bound, what they are proven for, and the upper bound's mechanism.
    """
    from ..fem.bounds import find_bounds

    site, warnings = site_of(model, progress)
    with _naming_uplift(site):
        found = find_bounds(site, gap=gap, progress=progress)
    return _judged(model, with_warnings(found, warnings), "bounds")


@recorded
def limit_equilibrium(
    model: Model, *, methods: Sequence[str] = COMPARED_METHODS, slices: int | None = None,
    search: SearchShape | None = None, curves: bool = False, progress: Progress = silent,
) -> "LemResult":  # fmt: skip
    """The factor of safety by methods of slices, on the model's surfaces or else on the critical one.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    methods
        The names of the methods of slices.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    curves
        Whether to add the factors for forces and for moments against λ.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    LemResult
        For each surface and method, the factor of safety with its slices, or the reason why there is none.
    """
    from ..lem import analyse_slices

    site, warnings = site_of(model, progress)
    methods = (methods,) if isinstance(methods, str) else methods
    with _naming_uplift(site):
        found = analyse_slices(site, methods=methods, slices=slices, search=search, curves=curves, progress=progress)
        if has_slip_planes(model) and Method(methods[0], search).shape_sought(model) == "circular":
            found = _with_planes(site, found, Method(methods[0], search, slices), methods, progress)
    return _judged(model, with_warnings(found, warnings), "lem")


def _with_planes(
    site: Site, circles: "LemResult", first: Method, methods: Sequence[str], progress: Progress
) -> "LemResult":
    """The critical circles, and the critical polyline too unless only circles were asked for."""
    from ..lem.analysis import analyse_slices, joined

    if first.keeps_to_circles(site.model):
        text = "search.shape: only circles were asked for, and they cannot follow an interface or a bedding plane"
        return with_warnings(circles, (), [Finding("circles-only", f"{text}; the factor may be far too high")])
    names = list(dict.fromkeys(Method(name).for_polylines.name for name in methods))
    polylines = analyse_slices(site, methods=names, slices=first.slices, search="noncircular", progress=progress)
    return joined([circles, polylines])


def _judged(model: Model, found: Alone, part: str) -> Alone:
    """The result of one analysis, with its verdict. `part` is its name in `Evidence`."""
    evidence: dict[str, Any] = {part: found}
    return replace(found, required=verdict_on(model, Evidence(**evidence)))


def require_model(model: object) -> Model:
    """The model, or a plain word to whoever passed something else, most likely its file's name."""
    if not isinstance(model, Model):
        raise TypeError(f"expected a Model, not {type(model).__name__}; slipline.load(path) reads one from a file")
    return model


def site_with(model: Model, flow: "SeepageResult | None") -> tuple[Site, tuple[Finding, ...]]:
    """The model with its water, and the warnings that hold for any analysis of it."""
    site = Site(model, flow.field if flow else None)
    return site, (*model.warnings, *map(for_stability, flow.warnings if flow else ()), *site.warnings)


def for_stability(finding: Finding) -> Finding:
    """A finding of seepage as it bears on stability: a singular point spoils the discharge, and not the pressures."""
    return Finding(finding.code, finding, "note", finding.place) if finding.code == "seepage-singular" else finding


@contextmanager
def _naming_uplift(site: Site) -> Iterator[None]:
    """Water that lifts the ground is often why there is no answer, so the error's traceback tells of it."""
    try:
        yield
    except NoAnswerError as error:
        for finding in site.warnings:
            if finding.code == "uplift":
                error.add_note(finding)
        raise


def site_of(model: Model, progress: Progress) -> tuple[Site, tuple[Finding, ...]]:
    """The model with its water, from seepage if it has any, and the findings that hold for any analysis of it."""
    require_stability_data(require_model(model))  # before any time goes into seepage
    return site_with(model, seepage(model, progress=progress) if model.seepage else None)
