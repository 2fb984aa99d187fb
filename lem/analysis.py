"""Limit equilibrium from end to end: the model's surfaces, or a search, by each method."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..model import Facing, Finding, Floats, InputError, Progress, SearchShape, Site, nearest, screen, silent
from ..model.inputs.surfaces import SliceSettings, Surface
from ..model.site.structure_findings import slice_findings
from ..model.site.walls import cannot_overturn, free_standing
from .doubts import merged_findings
from .methods.definitions import SLICE_METHODS
from .methods.factor_curves import with_curves
from .methods.solution import solve
from .methods.surface_result import solve_surface
from .results import LemResult, SurfaceResult
from .search.critical import search_past_specks, with_deep_seated
from .search.plates import bare_face_findings
from .search.specks import speck_findings
from .slices import FACINGS, SLICES, Circles, Fault, Frame, Slices, cut_slices, load_slices
from .slices.given_surfaces import given_shapes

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
    staged: Callable[[Facing], Frame] | None = None,
    starts: Sequence[Floats] = (),
    deep_seated: bool = True,
    limits: Mapping[str, object] | None = None,
) -> LemResult:
    """The factor of safety on the model's surfaces or, if it has none or `search` is given, on the critical one.

    `slices` is the number of slices before they are split at corners and boundaries. `staged` makes the frames
    of rapid drawdown. A non-circular search also descends from `starts`, lines in the model's coordinates. Unless
    `deep_seated` is false, a second search follows one that ends on a surface slide or a local failure. `limits` are
    attributes of the frames. Raises `InputError` for what cannot be honoured, and `NoAnswerError` if a search
    finds no surface with a factor.
    """
    model = site.model
    methods = [methods] if isinstance(methods, str) else methods
    searching = search is not None or not model.surfaces
    shape = (search or model.search.shape) if searching else "circular"
    check_options(methods, slices, shape)
    unused = [*screen(model, "drawdown" if staged else "slices"), *_check_settings(model.slices, methods, curves)]
    count = slices or SLICES
    results: list[SurfaceResult] = []
    specks: list[Finding] = []
    # Trial surfaces that have no answer carry NaN through the batch, by design.
    with np.errstate(all="ignore"):
        frames = [staged(facing) if staged else Frame(site, facing) for facing in FACINGS]
        frames = [frame.changed(**limits) for frame in frames] if limits else frames
        if searching:
            results, families = search_past_specks(frames, shape, methods, count, progress, starts)
            if deep_seated:
                results = [with_deep_seated(families, shape, row, count) for row in results]
            specks = speck_findings(families, LemResult(tuple(results)).factor_of_safety or np.inf)
            if least := LemResult(tuple(results)).factor_of_safety:
                specks += bare_face_findings(frames[0], least)
        else:
            for index, surface in enumerate(model.surfaces):
                frame, sliced, notes = slice_given_surface(frames, surface, f"surfaces.{index}", count)
                name = surface.name or f"surface {index + 1}"
                results += [solve_surface(frame, sliced, method, name, notes) for method in methods]
        if curves:
            results = [with_curves(frames, result, count) for result in results]
    warnings = [*site.warnings, *unused, *slice_findings(site, {row.surface.facing for row in results})]
    if walls := free_standing(model):
        warnings.append(Finding("method-limit", f"{cannot_overturn(walls)}; the factor may be far too high"))
    if model.tension_crack and model.tension_crack.depth == "auto":
        depth = f"{frames[0].crack_depth:.3g} {model.unit_names.length}"
        text = f"tension_crack.depth: taken as {depth}, that of Rankine's tension zone under the crest"
        warnings.append(Finding("default-taken", text, "note"))
    return LemResult(tuple(results), _said_once([*warnings, *specks], results))


def joined(parts: Sequence[LemResult]) -> LemResult:
    """Several analyses of one site as one, with a single finding for each cause."""
    rows = tuple(row for part in parts for row in part.results)
    general = [each for part in parts for each in part.warnings if each not in merged_findings(part.results)]
    return LemResult(rows, _said_once(general, rows))


def _said_once(general: Sequence[Finding], rows: Sequence[SurfaceResult]) -> tuple[Finding, ...]:
    """The findings of the model and then of the rows, with only the gravest of the local failures."""
    findings = [*general, *merged_findings(rows)]
    local = [each for each in findings if each.code == "local-failure"]
    # Of two warnings, that of the rows is about the factor itself. Of two notes, the first names the speck.
    kept = [each for each in local if each.severity == "warning"][-1:] or local[:1]
    return tuple(each for each in findings if each not in local or each in kept)


def check_options(methods: Sequence[str], slices: int | None, shape: str | None, others: Sequence[str] = ()) -> None:
    """Refuse an unknown method, number of slices or shape of search. `others` are methods that the caller has too."""
    known = [*SLICE_METHODS, *others]
    problems = [
        f"method: {name!r} is not available (the nearest is {nearest(name, known)!r}; all are {', '.join(known)})"
        for name in methods
        if name not in known
    ]
    if not methods:
        problems.append("method: give at least one")
    if slices is not None and not (isinstance(slices, int | np.integer) and 3 <= slices <= 5000):
        problems.append(f"slices: should be a whole number from 3 to 5000, not {slices!r}")
    if shape not in (None, "circular", "noncircular"):
        problems.append(f'search: should be "circular" or "noncircular", not {shape!r}')
    if problems:
        raise InputError(problems)


def _check_settings(settings: SliceSettings, methods: Sequence[str], curves: bool) -> list[Finding]:
    """Refuse a request that no method can meet, and warn of each setting that none of them reads."""
    if "force-equilibrium" in methods and settings.side_force_angle is None:
        raise InputError("slices.side_force_angle: the method force-equilibrium needs it")
    with_ratio = [name for name, method in SLICE_METHODS.items() if method.equations == "both"]
    if curves and not set(methods) & set(with_ratio):
        raise InputError(f"curves: they need a method that solves for lambda ({', '.join(with_ratio)})")
    return [
        Finding("no-part", f"slices.{method.setting}: it has no effect here, since only the method {name} reads it")
        for name, method in SLICE_METHODS.items()
        if method.setting and getattr(settings, method.setting) is not None and name not in methods
    ]


def slice_given_surface(
    frames: list[Frame], surface: Surface, where: str, count: int
) -> tuple[Frame, Slices, list[Finding]]:
    """A given surface, sliced: of all the masses that it cuts off, either way, the one that is most ready to slide."""
    options, errors = [], []
    for frame in frames:
        try:
            shapes = given_shapes(frame, surface, where)
        except InputError as error:
            errors.append(error)
            continue
        masses = [(cut_slices(frame, shape, count), notes) for shape, notes in shapes]
        if fault := masses[0][0].fault[0]:
            errors.append(InputError(f"{where}: {_FAULTS[Fault(fault)]}"))
            continue
        for slices, notes in (mass for mass in masses if not mass[0].fault[0]):
            circular = isinstance(slices.shapes, Circles)
            if slices.riding.any() and not circular:
                text = "the surface enters impenetrable material, and has been lifted onto it"
                notes.append(Finding("surface-adjusted", text))
            loading = load_slices(frame, slices)
            k = solve(frame, slices, loading, SLICE_METHODS["bishop" if circular else "janbu"]).k[0]
            options.append(((np.nan_to_num(k), float(np.sum(loading.weight * slices.sin))), frame, slices, notes))
    if errors and not any(key[0] > 0 or key[1] > 0 for key, *_ in options):
        raise errors[0]
    return max(options, key=lambda option: option[0])[1:]
