"""Yield coefficients, the factor against kh, sliding blocks and empirical displacements."""

from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING

from ..numbers import Row, Values, factor_text
from .slices import inadmissible, slides

if TYPE_CHECKING:
    from ...model.model import Model


def yield_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The coefficient, that of each given surface, and the verdict."""
    yield "Yield coefficient", *_cells(values, model)
    if len(values["surfaces"]) > 1:
        for surface in values["surfaces"]:
            yield "  on surface", factor_text(surface["yield_coefficient"], symbol="ky"), surface["name"]
    yield from _verdict_rows(values)


def pseudostatic_rows(values: Values) -> Iterator[Row]:
    """The factor at each kh."""
    for kh, factor, error in zip(values["kh"], values["factor_of_safety"], values["error_estimate"], strict=True):
        yield f"kh = {kh:g}", factor_text(factor, error)


def seismic_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The coefficient that was used, the others, the verdict, and the displacement under each record."""
    least, *others = values["yields"]
    value, where = _cells(least, model)
    yield "Yield coefficient", value, f"{where}; the least, used below"
    yield from (("  also found", *_cells(other, model)) for other in others)
    yield from _verdict_rows(least)
    for slide in values["records"]:
        name = PureWindowsPath(slide["file"]).name  # it knows both separators, wherever the result was saved
        normal, inverse = slide["normal_displacement_m"], slide["inverse_displacement_m"]
        both = f"{normal:.3f} m as recorded, {inverse:.3f} m turned over"
        yield "Sliding block", f"{slide['displacement_m']:.3f} m", f"{name} at {slide['pga_g']:.3g} g: {both}"


def newmark_rows(values: Values) -> Iterator[Row]:
    """One block under one record."""
    error = f"; time-step error {values['error_estimate_m']:.1g} m" if values["error_estimate_m"] else ""
    polarity = "inverse" if values["inverse"] else "normal"
    fallen = f"falls to {values['final_ky']:.3g}" if values["final_ky"] < values["ky"] else ""
    yield "Displacement", f"{values['displacement_m']:.4g} m", f"{values['method']}, {polarity} polarity{error}"
    yield "Yield coefficient", f"{values['ky']:g}", fallen
    yield "Peak acceleration", f"{values['pga_g']:.3g} g", ""
    yield "Arias intensity", f"{values['arias_intensity_m_s']:.3g} m/s", ""
    if mass := values["response"]:
        yield "kmax", f"{mass['kmax']:.3g}", "of the mass if it does not slide"
        yield "Period", f"{mass['period_s']:.3g} s", f"Vs {mass['vs_m_s']:.0f} m/s, at a strain of {mass['strain']:.3%}"
        yield "Damping", f"{mass['damping']:.3f}", "radiation into the base included"


def suite_rows(suite: Values) -> Iterator[Row]:
    """The heads, then displacements in m: a row for each record and polarity, and a column for each ky."""
    run = {polarity: slips for polarity in ("normal", "inverse") if (slips := suite[f"{polarity}_m"]) is not None}
    lines = [
        (f"{name}, {polarity}", f"{pga:.3g}", slips[row])
        for row, (name, pga) in enumerate(zip(suite["records"], suite["pga_g"], strict=True))
        for polarity, slips in run.items()
    ]
    larger = " of the larger" if len(run) > 1 else ""
    if len(suite["records"]) > 1:
        lines.append((f"Median{larger}", "", suite["median_m"]))
        lines += [(f"Percentile {p['percent']:g}{larger}", "", p["displacement_m"]) for p in suite["percentiles"]]
    elif larger:
        lines.append(("The larger", "", suite["displacements_m"][0]))
    yield "Record", "PGA, g", *(f"ky {value:.4g}" for value in suite["ky"])
    yield from ((label, pga, *(f"{slip:.4g}" for slip in slips)) for label, pga, slips in lines)


def measures_text(values: Values) -> str:
    """What the empirical models were given."""
    return ", ".join(f"{name} {value:.3g}" for name, value in values["measures"].items())


def estimate_rows(values: Values) -> Iterator[Row]:
    """The heads, then a row for each empirical model."""
    yield "Model", "Median (m)", "16% to 84% (m)", "σ of ln D", "Chance of none", ""
    for found in values["estimates"].values():
        yield (
            found["title"],
            "-" if found["median_m"] is None else f"{found['median_m']:.3g}",
            f"{found['low_m']:.2g} to {found['high_m']:.2g}",
            "chart's band" if found["sigma_ln"] is None else f"{found['sigma_ln']:.2f}",
            "-" if found["probability_of_none"] is None else f"{found['probability_of_none']:.0%}",
            "see warning" if found["warnings"] else "",
        )


def _cells(values: Values, model: "Model") -> tuple[str, str]:
    where, critical = values["source"], values["critical"]
    if mass := critical["surface"] if critical else values["mechanism"]:
        where += f"; {slides(mass, model)}"
    value = factor_text(values["yield_coefficient"], values["error_estimate"], "ky")
    return value, where + (inadmissible(critical) if critical else "")


def _verdict_rows(values: Values) -> Iterator[Row]:
    if values["verdict"] and (pga := values["pga_g"]):
        share = values["yield_coefficient"] / pga
        yield "Verdict", values["verdict"], f"ky is {share:.2f} of the peak ground acceleration, {pga:.3g} g"
