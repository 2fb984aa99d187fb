"""The probability of failure in words."""

from collections.abc import Iterator

from ..numbers import Row, Values, factor_text


def reliability_rows(values: Values, _: object = None) -> Iterator[Row]:
    """The probability, and what it rests on."""
    yield "Probability of failure", f"{values['probability_of_failure']:.3g} ({values['approach']}, {values['method']})"
    if limits := values["confidence_interval"]:
        yield "95% confidence interval", f"{limits[0]:.3g} to {limits[1]:.3g}"
        yield "Samples", "{samples}: {failures} failed, {unsolved} unsolved, {clipped} clipped".format(**values)
    if values["reliability_index"] is not None:
        yield "Reliability index", f"{values['reliability_index']:.2f}"
    yield "At the mean values", factor_text(values["factor_of_safety"])
    if values["mean"] is not None:
        yield "Scatter of F", f"mean {values['mean']:.3f}, standard deviation {values['std']:.3f}"
    if values["normal_index"] is not None:
        yield (
            "Index from that scatter",
            "{normal_index:.2f} if F is normal, {lognormal_index:.2f} if lognormal".format(**values),
        )
    if values["error_estimate"] is not None:
        yield "Mesh error of a sample", f"± {values['error_estimate']:.3f} on average"
    for key, share in (values["importance"] or {}).items():
        yield "Share of the scatter", f"{key}, {share:.0%}"
    for key, value in (values["design_point"] or {}).items():
        yield "Design point", f"{key} = {value:.4g}"
