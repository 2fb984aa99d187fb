"""A whole run: the answer of each part, the cross-check, and one drawing of them all."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...fem.reduction.result import SrfResult
from ...model import Model, Result
from ...studies.run.result import RunResult
from ..figures.drawing import surroundings
from ..figures.mechanism import NO_SIZE, shear_band
from ..figures.slices import surface_layers
from ..kind import Kind, Shown, Table, arrays_of_parts, figures_under
from ..rendering import Figure
from ..wording import Row, factor_text
from .bounds import bounds_answer, interval_rows
from .drawdown import drawdown_row
from .lem import surface_rows
from .newmark import history_tables
from .seep import discharge_row, exit_rows
from .srf import factor_row, srf_answer

_TITLES = {
    "seepage": "Seepage", "srf": "Finite elements", "bounds": "Bounds", "lem": "Slices", "drawdown": "Rapid drawdown",
    "seismic": "Earthquake", "after_earthquake": "After the earthquake",
}  # fmt: skip
_COMPARED = {"bishop": "Bishop", "spencer": "Spencer", "noncircular": "non-circular", "mechanism": "mechanism"}
_REPEATS = ("seepage-mesh", "bounds-mesh", "bounds-deformed-shape")
"""A part gives fewer figures here than alone, where they would only repeat another's."""


def _parts(run: RunResult) -> dict[str, Result]:
    parts: dict[str, Result | None] = {"seepage": run.seepage, "srf": run.srf, "bounds": run.bounds, "lem": run.lem}
    parts |= {"seismic": run.seismic, "drawdown": run.drawdown, "after_earthquake": run.after_earthquake}
    return {key: part for key, part in parts.items() if part}


def _rows(run: RunResult, model: Model) -> Iterator[Row]:
    """The answer of each part, why any is missing, and the cross-check."""
    if run.seepage:
        yield discharge_row(run.seepage, model)
    yield from _stability_rows(run, model)
    for gap in run.omissions:
        yield _TITLES[gap.part], "refused" if gap.refused else "no answer", "; ".join(gap.reason.splitlines())
    if check := run.cross_check:
        differences = ", ".join(f"{_COMPARED[key]} {value:+z.1%}" for key, value in check.differences.items())
        yield "Cross-check", "they agree" if check.agree else "they DO NOT agree", f"{differences} from finite elements"
    elif run.srf or run.lem:
        yield "Cross-check", "not made", "it needs a factor from both finite elements and slices"
    if run.drawdown:
        yield drawdown_row(run.drawdown, model)


def _stability_rows(run: RunResult, model: Model) -> Iterator[Row]:
    if run.srf:
        yield factor_row(run.srf, model)
    if run.bounds:
        yield from interval_rows(run.bounds)
    if run.within_bounds is False:
        yield "Conflict", "THE BOUNDS RULE", "the finite-element factor lies outside them by more than its estimate"
    if davis := run.no_dilation:
        change = f"{-davis.fall:+z.1%} from associated flow, by Davis's reduced strengths"
        yield "With no dilation", factor_text(davis.factor_of_safety, davis.error_estimate), change
    if run.lem:
        yield from surface_rows(run.lem.results, model)


def _earthquake_rows(shown: Shown[RunResult]) -> Iterator[Row]:
    """What a run found during the earthquake, and after it."""
    if seismic := shown.result.seismic:
        yield from shown.part("seismic", seismic).printed_rows()
    if after := shown.result.after_earthquake:
        yield (_TITLES["after_earthquake"],)
        yield from ((f"  {name}", *cells) for name, *cells in _rows(after, shown.model))


def _answer(shown: Shown[RunResult]) -> Iterator[Table]:
    """The page has the worst exit against heave too."""
    run, model = shown.result, shown.model
    exits = [place for place in (run.seepage.exit_gradients() if run.seepage else ()) if place.heave_factor]
    yield Table([*_rows(run, model), *(exit_rows(exits[0], model) if exits else ()), *_earthquake_rows(shown)])


def _overview(shown: Shown[RunResult]) -> list[Figure]:
    """The two kinds of analysis in one drawing: where they agree, the surfaces of slices lie in the band."""
    run = shown.result
    if (found := run.srf or run.bounds) is None:
        return []
    answer = srf_answer(found) if isinstance(found, SrfResult) else bounds_answer(found)
    over, keyed = surface_layers(run.lem.results, thin=True) if run.lem else ([], "")
    slides = [found.mechanism.surface, *(layer.needs for layer in over if layer.needs is not None)]
    part = shown.part("srf" if run.srf else "bounds", found)
    band = shear_band(part, found.mechanism, answer, over, surroundings(shown.model, np.vstack(slides)))
    if run.lem:
        caption = f"The shear band of finite elements, under the surfaces of slices. {keyed} {NO_SIZE}"
        band = replace(band, title="Shear band and slip surfaces", caption=caption)
    return [replace(band, name="overview")]


def _figures(shown: Shown[RunResult]) -> list[Figure]:
    figures = _overview(shown)
    for key, part in _parts(shown.result).items():
        figures += figures_under(key, shown.part(key, part).figures()[: 1 if key == "after_earthquake" else None])
    return [figure for figure in figures if figure.name not in _REPEATS]


KIND = Kind(
    RunResult,
    "Slope stability",
    rows=lambda shown: _rows(shown.result, shown.model),
    verdict=lambda shown: shown.result.required,
    unjudged_rows=_earthquake_rows,
    answer=_answer,
    figures=_figures,
    arrays=lambda run: arrays_of_parts(_parts(run)),
    csv_tables=history_tables,
    parts=_parts,
    part_titles=_TITLES,
    seepage=lambda run: run.seepage,
    is_incomplete=lambda run: bool(run.omissions),
)
