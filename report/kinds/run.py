"""A whole run: the one factor, the load cases, the answer of each part, and one drawing of them all."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...fem.reduction.result import SrfResult
from ...model import Model, Result
from ...model.site.uplift import LEAST_FACTOR, uplift_row
from ...studies.run.answer import Answer
from ...studies.run.result import RunResult
from ..figures.drawing import drawing, lines, nth_style, surroundings
from ..figures.ground import soils
from ..figures.labels import name_of
from ..figures.mechanism import NO_SIZE, shear_band
from ..figures.section import setting
from ..figures.slices import surface_layers
from ..kind import Kind, Shown, Table, arrays_of_parts, figures_under
from ..rendering import Figure
from ..support_tables import support_rows
from ..wording import Row, factor_text, method_name, slide_text
from .bounds import bounds_answer, interval_rows
from .drawdown import drawdown_row
from .lem import surface_rows
from .newmark import history_tables
from .seep import discharge_row
from .srf import beside_rows, factor_row, srf_answer

_TITLES = {
    "seepage": "Seepage", "srf": "Finite elements", "bounds": "Bounds", "lem": "Slices", "drawdown": "Rapid drawdown",
    "seismic": "Earthquake", "after_earthquake": "After the earthquake", "load_cases": "Load case",
}  # fmt: skip
_COMPARED = {
    "bishop": "Bishop", "spencer": "Spencer", "noncircular": "non-circular", "mechanism": "mechanism",
    "other_face": "other face",
}  # fmt: skip
_DETAIL = "Supporting detail"
_REPEATS = ("seepage-mesh", "bounds-mesh", "bounds-deformed-shape")
"""A part gives fewer figures here than alone, where they would only repeat another's."""


def _parts(run: RunResult) -> dict[str, Result]:
    parts: dict[str, Result | None] = {"seepage": run.seepage, "srf": run.srf, "bounds": run.bounds, "lem": run.lem}
    parts |= {"seismic": run.seismic, "drawdown": run.drawdown, "after_earthquake": run.after_earthquake}
    return {key: part for key, part in parts.items() if part}


def _headline(run: RunResult, model: Model) -> Iterator[Row]:
    """The one factor. A model of seepage alone has none, nor has a result that was saved before there was one."""
    if run.answer:
        yield "Factor of safety", _factor(run.answer), _what_governs(run.answer, model) + _caveats(run, model)
    elif any(gap.part == "srf" for gap in run.omissions) and not (run.srf or run.bounds or run.lem):
        yield "Factor of safety", "no answer", "the reasons are below"


def _factor(answer: Answer | None) -> str:
    return factor_text(answer.factor_of_safety, answer.error_estimate) if answer else "no answer"


def _what_governs(answer: Answer, model: Model) -> str:
    source = {
        "srf": "by finite elements",
        "bounds": "the middle of the proven bounds",
        "lem": f"by slices ({method_name(answer.method or '')}), which give no estimate of error",
        "drawdown": f"in rapid drawdown, by slices ({method_name(answer.method or '')})",
    }
    shaking = [f"{name} = {value:g}" for name, value in (("kh", answer.kh), ("kv", answer.kv)) if value]
    pseudostatic = [f"pseudostatic, with {' and '.join(shaking)}"] * bool(shaking)
    return "; ".join([*pseudostatic, slide_text(answer, model), source[answer.governed_by]])


def _caveats(run: RunResult, model: Model) -> str:
    """What a reader of this line alone must still be told."""
    caveats = ["before the drawdown"] * bool(model.drawdown) + ["with partial factors"] * bool(model.partial_factors)
    if run.no_tension and any(finding.severity == "warning" for finding in run.no_tension.warnings):
        caveats.append(f"with no tension F = {run.no_tension.factor_of_safety:.3f}")
    if run.uplift and run.uplift.factor < LEAST_FACTOR:
        caveats.append(f"the factor against {run.uplift.kind} is only {run.uplift.factor:.2f}")
    if run.srf and run.srf.deep_seated:
        caveats.append(f"a surface slide, and the least deep-seated F = {run.srf.deep_seated.factor_of_safety:.3f}")
    if short := sum(case.verdict in ("fail", "undecided") or not case.answer for case in run.load_cases):
        caveats.append(f"NO PASS in {short} of {len(run.load_cases)} load cases")
    return "".join(f"; {caveat}" for caveat in caveats)


def _load_case_rows(run: RunResult, model: Model) -> Iterator[Row]:
    """Each case's name, factor, required factor, verdict, and what governs it."""
    for case in run.load_cases:
        required = f"{case.required_factor:g}" if case.required_factor else "none"
        slide = [_what_governs(case.answer, model)] if case.answer else []
        said = "; ".join([*slide, *[case.reason] * bool(case.reason and case.verdict != "pass")])
        yield case.name, _factor(case.answer), required, (case.verdict or "-").upper(), said


def _supporting_rows(run: RunResult, model: Model) -> Iterator[Row]:
    """The answer of each part, why any is missing, and the cross-check."""
    if run.seepage:
        yield discharge_row(run.seepage, model)
    if run.uplift:
        label, text = uplift_row(run.uplift, model.unit_names)
        yield label, *text.split(" ", 1)
    yield from _element_rows(run, model)
    if run.lem:
        yield from surface_rows(run.lem.results, model)
    for gap in run.omissions:
        yield _TITLES[gap.part], "refused" if gap.refused else "no answer", "; ".join(gap.reason.splitlines())
    if check := run.cross_check:
        differences = ", ".join(f"{_COMPARED[key]} {value:+z.1%}" for key, value in check.differences.items())
        yield "Cross-check", "they agree" if check.agree else "they DO NOT agree", f"{differences} from finite elements"
    elif run.srf or run.lem:
        yield "Cross-check", "not made", "it needs a factor from both finite elements and slices"
    if run.drawdown:
        yield drawdown_row(run.drawdown, model)


def _element_rows(run: RunResult, model: Model) -> Iterator[Row]:
    if run.srf:
        yield factor_row(run.srf, model)
        yield from beside_rows(run.srf, model)
    if run.bounds:
        yield from interval_rows(run.bounds)
    if run.within_bounds is False:
        yield "Conflict", "THE BOUNDS RULE", "the finite-element factor lies outside them by more than its estimate"
    if davis := run.no_dilation:
        change = f"{-davis.fall:+z.1%} from associated flow, by Davis's reduced strengths"
        yield "With no dilation", factor_text(davis.factor_of_safety, davis.error_estimate), change
    if cracked := run.no_tension:
        change = f"{-cracked.fall:+z.1%} from soil that carries tension"
        yield "With no tension", factor_text(cracked.factor_of_safety, cracked.error_estimate), change


def _detail(shown: Shown[RunResult]) -> Iterator[Row]:
    """The parts, and what the run found during the earthquake and after it."""
    yield from _supporting_rows(shown.result, shown.model)
    if seismic := shown.result.seismic:
        yield from shown.part("seismic", seismic).printed_rows()
    if after := shown.result.after_earthquake:
        first = (_factor(after.answer), _what_governs(after.answer, shown.model)) if after.answer else ()
        yield _TITLES["after_earthquake"], *first
        yield from ((f"  {name}", *cells) for name, *cells in _supporting_rows(after, shown.model))


def _printed_after_verdict(shown: Shown[RunResult]) -> Iterator[Row]:
    if cases := list(_load_case_rows(shown.result, shown.model)):
        yield from (("",), ("Load cases",))
    for name, factor, required, verdict, said in cases:
        yield f"  {name}", factor, f"{verdict} against {required}; {said}" if verdict != "-" else said
    if any(_headline(shown.result, shown.model)):
        yield from (("",), (_DETAIL,))
    yield from _detail(shown)
    if srf := shown.result.srf:
        yield from support_rows(srf.supports, shown.model, "finite elements")


def _answer(shown: Shown[RunResult]) -> Iterator[Table]:
    run, model = shown.result, shown.model
    if headline := list(_headline(run, model)):
        yield Table(headline)
    unbroken = "\N{NO-BREAK SPACE}"
    if cases := [(name, factor.replace(" ", unbroken), *rest) for name, factor, *rest in _load_case_rows(run, model)]:
        yield Table(cases, "Load cases", ("Case", "Factor of safety", "Required", "Verdict", "What governs"))
    yield Table(list(_detail(shown)), _DETAIL * bool(headline))


def _load_cases(shown: Shown[RunResult]) -> list[Figure]:
    """The slide that governs each case, on the section as it stands."""
    solved = [(case.name, case.answer) for case in shown.result.load_cases if case.answer]
    layers = [
        lines([answer.surface], f"{name_of(name)}, F = {answer.factor_of_safety:.3f}", cased=True, **nth_style(index))
        for index, (name, answer) in enumerate(solved)
    ]
    caption = "The slide that governs each load case. The ground, water and loads are those of the model as it stands."
    layers += [soils(shown.model), *setting(shown)]
    return [drawing("load-cases", "Load cases", caption, shown.model, layers)] if solved else []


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
    figures = [*_overview(shown), *_load_cases(shown)]
    for key, part in _parts(shown.result).items():
        figures += figures_under(key, shown.part(key, part).figures()[: 1 if key == "after_earthquake" else None])
    return [figure for figure in figures if figure.name not in _REPEATS]


KIND = Kind(
    RunResult,
    "Slope stability",
    rows=lambda shown: _headline(shown.result, shown.model),
    verdict=lambda shown: shown.result.required,
    supporting_rows=_printed_after_verdict,
    answer=_answer,
    figures=_figures,
    arrays=lambda run: arrays_of_parts(_parts(run)),
    csv_tables=history_tables,
    parts=_parts,
    part_titles=_TITLES,
    seepage=lambda run: run.seepage,
    is_incomplete=lambda run: bool(run.omissions),
)
