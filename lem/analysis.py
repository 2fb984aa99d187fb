"""Limit equilibrium from end to end: the model's surfaces, or a search, by each method."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..model.errors import InputError, nearest
from ..model.inputs.surfaces import SliceSettings, Surface
from ..model.site.site import Site
from ..model.types import Facing, Progress, SearchShape, silent
from .methods.definitions import SLICE_METHODS
from .methods.factor_curves import with_curves
from .methods.solution import solve
from .methods.surface_result import solve_surface
from .results import LemResult, SurfaceResult
from .search.circular.circles import CircleFamily
from .search.circular.critical import critical_circle
from .search.noncircular.critical import critical_polylines
from .slices.frame import FACINGS, Frame
from .slices.given_surfaces import given_shape
from .slices.loading import load_slices
from .slices.shapes import Circles
from .slices.slicing import SLICES, Fault, Slices, cut_slices

_FAULTS = {
    Fault.NO_MASS: "it cuts no soil from the section",
    Fault.OUTSIDE: "it passes outside the section; for it to follow the base, put an impenetrable layer there",
    Fault.BLOCKED: "it runs into impenetrable material that it cannot ride over",
}


def analyse_slices(
    site: Site,
    *,
    methods: Sequence[str] = ("bishop", "spencer"),
    slices: int | None = None,
    search: SearchShape | None = None,
    curves: bool = False,
    progress: Progress = silent,
) -> LemResult:
    """The factor of safety on the model's surfaces or, if it has none or `search` is given, on the critical one.

    `slices` is the number of slices before they are split at corners and boundaries. Raises `InputError` for what
    cannot be honoured, and `NoAnswerError` if a search finds no surface with a factor.
    """
    return analyse_in_frames(site, partial(Frame, site), methods, slices, search, curves, progress)


def analyse_in_frames(
    site: Site,
    frame_for: Callable[[Facing], Frame],
    methods: Sequence[str],
    slices: int | None,
    search: SearchShape | None,
    curves: bool,
    progress: Progress,
) -> LemResult:
    """`analyse_slices`, in frames of the caller's making."""
    model = site.model
    methods = [methods] if isinstance(methods, str) else methods
    searching = search is not None or not model.surfaces
    shape = (search or model.search.shape) if searching else "circular"
    _check(methods, slices, shape)
    unused = _check_settings(model.slices, methods, curves)
    count = slices or SLICES
    results: list[SurfaceResult] = []
    labels = []
    # Trial surfaces that have no answer carry NaN through the batch, by design.
    with np.errstate(all="ignore"):
        frames = [frame_for(facing) for facing in FACINGS]
        if searching:
            families = [CircleFamily(frame) for frame in frames if model.search.facing in (None, frame.facing)]
            labels = list(methods)
            if shape == "noncircular":
                results = critical_polylines(families, methods, count, progress)
            else:
                for method in methods:
                    progress(f"Searching for the critical circle ({method})")
                    results.append(critical_circle(families, method, count))
        else:
            for index, surface in enumerate(model.surfaces):
                frame, sliced, notes = slice_given_surface(frames, surface, f"surfaces.{index}", count)
                name = surface.name or f"surface {index + 1}"
                results += [solve_surface(frame, sliced, method, name, notes) for method in methods]
                labels += [f"{method} on {name!r}" for method in methods]
        if curves:
            results = [with_curves(frames, result, count) for result in results]
    warnings = [*site.warnings, *unused]
    if model.tension_crack and model.tension_crack.depth == "auto":
        depth = f"{frames[0].crack_depth:.3g} {model.unit_names.length}"
        warnings.append(f"tension_crack.depth: taken as {depth}, that of Rankine's tension zone under the crest")
    by_text: dict[str, list[str]] = {}
    for label, result in zip(labels, results, strict=True):
        for text in result.warnings:
            by_text.setdefault(text, []).append(label)
    return LemResult(tuple(results), (*warnings, *(f"{', '.join(who)}: {text}" for text, who in by_text.items())))


def _check(methods: Sequence[str], slices: int | None, shape: str) -> None:
    known = list(SLICE_METHODS)
    problems = [
        f"method: {name!r} is not available (the nearest is {nearest(name, known)!r}; all are {', '.join(known)})"
        for name in methods
        if name not in known
    ]
    if not methods:
        problems.append("method: give at least one")
    if slices is not None and not (isinstance(slices, int | np.integer) and 3 <= slices <= 5000):
        problems.append(f"slices: should be a whole number from 3 to 5000, not {slices!r}")
    if shape not in ("circular", "noncircular"):
        problems.append(f'search: should be "circular" or "noncircular", not {shape!r}')
    if problems:
        raise InputError(problems)


def _check_settings(settings: SliceSettings, methods: Sequence[str], curves: bool) -> list[str]:
    """Refuse a request that no method can meet, and warn of each setting that none of them reads."""
    if "force-equilibrium" in methods and settings.side_force_angle is None:
        raise InputError("slices.side_force_angle: the method force-equilibrium needs it")
    with_ratio = [name for name, method in SLICE_METHODS.items() if method.equations == "both"]
    if curves and not set(methods) & set(with_ratio):
        raise InputError(f"curves: they need a method that solves for lambda ({', '.join(with_ratio)})")
    return [
        f"slices.{method.setting}: it has no effect here, since only the method {name} reads it"
        for name, method in SLICE_METHODS.items()
        if method.setting and getattr(settings, method.setting) is not None and name not in methods
    ]


def slice_given_surface(
    frames: list[Frame], surface: Surface, where: str, count: int
) -> tuple[Frame, Slices, list[str]]:
    """A given surface, sliced in the frame in which it is the more ready to slide."""
    options, errors = [], []
    for frame in frames:
        try:
            shape, notes = given_shape(frame, surface, where)
        except InputError as error:
            errors.append(error)
            continue
        slices = cut_slices(frame, shape, count)
        if slices.fault[0]:
            errors.append(InputError(f"{where}: {_FAULTS[Fault(slices.fault[0])]}"))
            continue
        if slices.riding.any() and not isinstance(shape, Circles):
            notes.append("the surface enters impenetrable material, and has been lifted onto it")
        loading = load_slices(frame, slices)
        k = solve(frame, slices, loading, SLICE_METHODS["bishop" if isinstance(shape, Circles) else "janbu"]).k[0]
        options.append(((np.nan_to_num(k), float(np.sum(loading.weight * slices.sin))), frame, slices, notes))
    if errors and not any(key[0] > 0 or key[1] > 0 for key, *_ in options):
        raise errors[0]
    return max(options, key=lambda option: option[0])[1:]
