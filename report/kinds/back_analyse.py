"""A back analysis: the value found, its pairs and trials, and the slide at that value."""

import math
from collections.abc import Iterator

import numpy as np

from ...model import with_values
from ...studies.back_analysis.result import BackAnalysisPair, BackAnalysisResult
from ..figures.drawing import BLUE, RED, chart, curve, drawing, level, lines, nth_style
from ..figures.ground import outlines, soils
from ..figures.labels import name_of
from ..figures.section import setting
from ..kind import Kind, Shown, Table, grid
from ..rendering import Figure
from ..study_wording import shape_name, shapes_text
from ..wording import Row, method_name
from .sweep import AS_GIVEN, factor_layers, key_text, outcome_text


def _value_rows(result: BackAnalysisResult) -> Iterator[Row]:
    """The value, and what it was sought for and among."""
    key, (low, high) = result.key, result.between
    yield key_text(result.units, key), _found_text(result)
    yield "Target", f"F = {result.target:g}"
    if result.value is not None:
        trial = next(row for row in result.trials if row.values[key] == result.value)
        yield f"Reached ({result.method})", outcome_text(trial)
        if result.search:
            yield "Slip surface", shape_name(result.search)
    if result.model_value is not None:
        yield "In the model", f"{result.model_value:z.10g}"
    yield "Range", f"{low:z.6g} to {high:z.6g}"


def _found_text(found: BackAnalysisResult | BackAnalysisPair) -> str:
    """A value to the second figure of its error, which is rounded up; or else to five figures."""
    value, error = found.value, found.error_estimate
    if value is None:
        return f"no answer: {found.reason}"
    if not error:
        return f"{value:z.{max(5, len(str(int(abs(value)))))}g}"
    places = max(0, 1 - math.floor(math.log10(error)))
    return f"{value:z.{places}f} ± {math.ceil(error * 10**places) / 10**places:.{places}f}"


def _pair_rows(result: BackAnalysisResult) -> Iterator[Row]:
    """The heads, then each pair that gives the target; nothing without a second key."""
    if result.against:
        shaped = any(pair.search == "noncircular" for pair in result.pairs)
        yield key_text(result.units, result.against), *["Surface"] * shaped, key_text(result.units, result.key)
        for pair in result.pairs:
            yield f"{pair.against:z.6g}", *[shape_name(pair.search)] * shaped, _found_text(pair)


def _rows(shown: Shown[BackAnalysisResult]) -> list[Row]:
    return [*_value_rows(shown.result), *[("",)] * bool(shown.result.pairs), *_pair_rows(shown.result)]


def _answer(shown: Shown[BackAnalysisResult]) -> Iterator[Table]:
    yield Table(list(_value_rows(shown.result)))
    if shown.result.pairs:
        yield grid(_pair_rows(shown.result), f"Pairs that give F = {shown.result.target:g}", file="pairs.csv")


def _trial_tables(shown: Shown[BackAnalysisResult]) -> Iterator[Table]:
    result = shown.result
    trials = ((f"{row.values[result.key]:z.8g}", outcome_text(row)) for row in result.trials)
    yield grid([(key_text(result.units, result.key), "Factor"), *trials], "Trials", file="trials.csv")


def _assumptions(shown: Shown[BackAnalysisResult]) -> Iterator[str]:
    result = shown.result
    shapes = (result.search, *(each.search for each in result.trials), *(each.search for each in result.pairs))
    yield from (shapes_text(result.method, shapes, shown.model), AS_GIVEN)
    yield "Every other value is taken as right, so an error in any of them, such as the water, passes into this one."
    if shown.result.error_estimate is not None:
        yield "The value's error estimate is the mesh's error in the factor, divided by the slope of the curve."


def _figures(shown: Shown[BackAnalysisResult]) -> list[Figure]:
    """The pairs lead, if there are any."""
    result = shown.result
    pairs = [_pairs(result, result.against)] if result.against else []
    slide = [_slide(shown, result.value)] if result.surface and result.value is not None else []
    return [*pairs, _trials(result), *slide]


def _trials(result: BackAnalysisResult) -> Figure:
    key, trials, target = result.key, result.trials, result.target
    layers = factor_layers([row.values[key] for row in trials], trials, method_name(result.method), **nth_style(0))
    layers.append(level(target, f"Target, F = {target:g}"))
    if result.value is not None:
        star = {"color": RED, "marker": "*", "markersize": 13, "linestyle": "none"}
        layers.append(lines([[(result.value, target)]], f"Found, {_found_text(result)}", cased=False, **star))
    axes = (name_of(key_text(result.units, key)), "Factor of safety")
    return chart("trials", f"Factor of safety against {key}", "Each point is an analysis of its own.", axes, layers)


def _pairs(result: BackAnalysisResult, against: str) -> Figure:
    x, y, error = np.array([(pair.against, pair.value, pair.error_estimate) for pair in result.pairs], dtype=float).T
    order, label = np.argsort(x), f"F = {result.target:g}, {method_name(result.method)}"
    bars = [[(x[i], y[i] - error[i]), (x[i], y[i] + error[i])] for i in order if error[i] > 0]
    layers = [curve(x[order], y[order], label, marker="o", markersize=4, **nth_style(0))]
    layers.append(lines(bars, "Estimated error", color=BLUE, marker="_"))
    axes = (name_of(key_text(result.units, against)), name_of(key_text(result.units, result.key)))
    return chart("pairs", "Pairs that give the target", "Every pair on the curve gives the same factor.", axes, layers)


def _slide(shown: Shown[BackAnalysisResult], value: float) -> Figure:
    result = shown.result
    model = with_values(shown.model, {result.key: value})
    # The seepage that was saved is that of the model's own value.
    around = [outlines(model)] if model.seepage else setting(Shown(result, model))
    surface = lines([result.surface], "Slip surface", cased=True, color=RED, linewidth=1.8)
    caption = f"With {result.key} = {_found_text(result)}. After a real slide, compare it with the surface observed."
    caption += " The seepage is not drawn." * bool(model.seepage)
    return drawing("slide", "The slide at the value found", caption, model, [soils(model), *around, surface])


KIND = Kind(
    BackAnalysisResult, "Back analysis", rows=_rows, answer=_answer, details=_trial_tables, assumptions=_assumptions,
    figures=_figures,
)  # fmt: skip
