"""The probability of failure, the distribution of the factor of safety, and what makes its scatter."""

import math
from collections.abc import Iterator

import numpy as np

from ...model import Floats
from ...studies.reliability.result import ReliabilityResult
from ..figures.drawing import Layer, bars, chart, curve, nth_style, upright
from ..figures.labels import Key
from ..kind import Arrays, Columns, Kind, Shown, arrays_under
from ..rendering import Axes, Figure
from ..study_wording import shape_name
from ..wording import Row, factor_text, search_text


def _rows(shown: Shown[ReliabilityResult]) -> Iterator[Row]:
    """The probability, and what it rests on."""
    result = shown.result
    yield "Probability of failure", f"{result.probability_of_failure:.3g} ({result.approach}, {result.method})"
    if limits := result.confidence_interval:
        yield "95% confidence interval", f"{limits[0]:.3g} to {limits[1]:.3g}"
        counts = f"{result.failures} failed, {result.unsolved} unsolved, {result.clipped} clipped"
        yield "Samples", f"{result.samples}: {counts}"
    if result.search:
        some = f", in {result.noncircular_samples} samples" if result.noncircular_samples else ""
        yield "Slip surface", shape_name(result.search) + some
    if result.reliability_index is not None:
        yield "Reliability index", f"{result.reliability_index:.2f}"
    yield "At the mean values", factor_text(result.factor_of_safety)
    if result.mean is not None:
        yield "Scatter of F", f"mean {result.mean:.3f}, standard deviation {result.std:.3f}"
    if result.normal_index is not None:
        indices = f"{result.normal_index:.2f} if F is normal, {result.lognormal_index:.2f} if lognormal"
        yield "Index from that scatter", indices
    if result.error_estimate is not None:
        yield "Mesh error of a sample", f"± {result.error_estimate:.3f} on average"
    for key, share in (result.importance or {}).items():
        yield "Share of the scatter", f"{key}, {share:.0%}"
    for key, value in (result.design_point or {}).items():
        yield "Design point", f"{key} = {value:.4g}"


def _assumptions(shown: Shown[ReliabilityResult]) -> Iterator[str]:
    result = shown.result
    yield "Failure is F < 1. The probability covers the scatter of the uncertain values, and no error of the model."
    yield {
        "monte-carlo": "The samples are a Latin hypercube. One that cannot be solved counts as a failure. The interval "
        "is Clopper and Pearson's, as for independent samples.",
        "taylor": "The variance of F is from its change over one standard deviation each side of every mean.",
        "form": "The index is the distance, in independent normal scores, to the nearest point at which F = 1.",
    }[result.approach]
    if result.noncircular_samples:
        yield (
            "Each sample has a search for its critical circle, and takes a non-circular surface where that governs. "
            "The non-circular surfaces that were found for a few samples serve for all, if trial searches agree to 1%."
        )
    else:
        yield search_text(result.method, result.search, shown.model)
    yield "An impossible value, such as a negative cohesion, is moved to its limit."


def _figures(shown: Shown[ReliabilityResult]) -> list[Figure]:
    """The distribution of F, where its scatter is known, and each value's share of that."""
    result = shown.result
    figures = [_distribution(shown, result.mean, result.std)] if result.mean and result.std else []
    if shares := result.importance:
        ranked = [
            (key, 100 * shares[key], f"{shares[key]:.0%}") for key in sorted(shares, key=shares.__getitem__)[::-1]
        ]
        caption = "The square of the change in F over one standard deviation of each value, as a share of their sum."
        figures.append(bars("importance", "What makes the scatter", caption, "Share (%)", ranked))
    return figures


def _distribution(shown: Shown[ReliabilityResult], mean: float, std: float) -> Figure:
    factors = shown.arrays.get("factors")
    x = np.linspace(max(mean - 4 * std, 1e-3 * mean), mean + 4 * std, 200)
    spread = math.sqrt(math.log1p((std / mean) ** 2))
    layers = [
        *([] if factors is None else [_histogram(factors[np.isfinite(factors)])]),
        curve(x, _bell((x - mean) / std) / std, "Normal", **nth_style(0)),
        curve(x, _bell(np.log(x / mean) / spread + spread / 2) / (x * spread), "Lognormal", **nth_style(1)),
        upright(1, "F = 1", linestyle=":"),
    ]
    caption = "The curves have the mean and standard deviation of F. To the left of F = 1 the slope fails."
    caption += " Unsolved samples are not drawn." * bool(shown.result.unsolved)
    axes = ("Factor of safety", "Probability density")
    return chart("factors", "Scatter of the factor of safety", caption, axes, layers)


def _bell(score: Floats) -> Floats:
    return np.exp(-(score**2) / 2) / math.sqrt(2 * math.pi)


def _histogram(factors: Floats) -> Layer:
    style = {"facecolor": "#c8c8c8"}

    def paint(ax: Axes) -> None:
        ax.hist(factors, bins=min(60, 1 + math.isqrt(len(factors))), density=True, facecolor=style["facecolor"])

    return Layer(paint, [Key("Samples", style, patch=True)])


def _arrays(result: ReliabilityResult) -> Arrays:
    values = {f"values.{key}": drawn for key, drawn in (result.values or {}).items()}
    return {} if result.factors is None else {"factors": result.factors} | values


def _samples(shown: Shown[ReliabilityResult]) -> dict[str, Columns]:
    if "factors" not in shown.arrays:
        return {}
    factors = [None if math.isnan(factor) else factor for factor in shown.arrays["factors"].tolist()]
    values = {name: array.tolist() for name, array in arrays_under(shown.arrays, "values").items()}
    return {"samples": {"sample": range(1, len(factors) + 1), **values, "factor_of_safety": factors}}


KIND = Kind(
    ReliabilityResult, "Reliability", rows=_rows, assumptions=_assumptions, figures=_figures, arrays=_arrays,
    csv_tables=_samples,
)  # fmt: skip
