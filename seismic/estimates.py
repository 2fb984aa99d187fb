"""Displacement without a time history: every published model that the given measures of shaking suffice for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..model import Finding, InputError, Result, Warned, headed, recorded
from .records.record import Record, drift_warnings
from .regressions import FLEXIBLE, RIGID, STIFF, Regression

# What can be meant at all. A value beyond these is a slip of unit.
_LIMITS = {
    "ky": (1e-4, 5, "g"),
    "pga": (1e-6, 5, "g"),
    "pgv": (1e-8, 6, "m/s"),
    "arias": (1e-12, 200, "m/s"),
    "magnitude": (2, 10, "moment magnitude"),
    "period": (0, 10, "s"),
    "sa13": (1e-8, 15, "g"),
    "sa15": (1e-8, 15, "g"),
    "kmax": (1e-6, 5, "g"),
}
# Where a model's own limit is not confirmed, the widest that is confirmed for any of them stands in.
_WIDEST = {**FLEXIBLE[0].ranges, "sa13": FLEXIBLE[0].ranges["sa15"]}

# Makdisi and Seed's band as HAZUS recasts it: cm per cycle and per g of kmax, against ky / kmax.
_RATIOS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_LOWER = (22.1, 11.4, 6.25, 3.19, 1.60, 0.79, 0.31, 0.10, 0.022)
_UPPER = (39.6, 18.9, 10.4, 5.20, 2.58, 1.30, 0.60, 0.21, 0.050)
_CHART, _CHART_TITLE = "makdisi-seed-1978", "Makdisi & Seed 1978"


@dataclass(frozen=True)
class Estimate(Warned):
    """One model's displacement, given that the slope slips.

    `low_m` and `high_m` lie one standard deviation of ln D either side of the median, or are the edges of a chart's
    band; a chart has no median and no deviation. `probability_of_none` is None where it is not modelled.
    """

    model: str
    title: str
    median_m: float | None
    low_m: float
    high_m: float
    sigma_ln: float | None = None
    probability_of_none: float | None = None
    warnings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class EstimatesResult(Result, kind="estimate"):
    """The `measures` used, the `estimates` by model, and for each model left out, why."""

    measures: Mapping[str, float]
    estimates: Mapping[str, Estimate]
    omitted: Mapping[str, str]
    warnings: tuple[Finding, ...]


@recorded
def estimate_displacement(
    ky: float, *, record: Record | None = None, pga: float | None = None, pgv: float | None = None,
    arias: float | None = None, magnitude: float | None = None, period: float | None = None, sa13: float | None = None,
    sa15: float | None = None, kmax: float | None = None, pulse: bool = False,
) -> EstimatesResult:  # fmt: skip
    """Earthquake displacement by published empirical models.

    Parameters
    ----------
    ky
        The slope's yield coefficient, as a fraction of g.
    record
        A motion that supplies `pga`, `pgv`, `arias`, `sa13` and `sa15`.
    pga
        The peak ground acceleration, in g.
    pgv, arias
        The peak ground velocity and the Arias intensity, in m/s.
    magnitude
        Moment magnitude.
    period
        Ts, that of the sliding mass, in s; 0 if it is rigid.
    sa13, sa15
        The 5% damped spectral accelerations at 1.3 Ts and 1.5 Ts, in g.
    kmax
        The peak of the mass's mean acceleration, in g.
    pulse
        Whether the motion is a near-fault pulse.

    Returns
    -------
    EstimatesResult
        A displacement in m with its scatter from each model that the measures suffice for, and why any other is left
        out.
    """
    shaking = {"pga": pga, "pgv": pgv, "arias": arias, "sa13": sa13, "sa15": sa15}
    offered = {"ky": ky, **shaking, "magnitude": magnitude, "period": period, "kmax": kmax}
    given = _check_values({name: float(value) for name, value in offered.items() if value is not None})
    warnings: list[Finding] = []
    if record is not None:
        if twice := [name for name in shaking if name in given]:
            raise InputError(f"{', '.join(twice)}: the record supplies this; give one or the other")
        given |= _check_values(_measures_of(record, period), "the record's ")
        warnings += [*record.warnings, *drift_warnings(record)]
    given |= _rigid_spectrum(given)
    if period is None and (sa13 or sa15):
        warnings.append(Finding("no-part", "a spectral acceleration is used only with the period of the sliding mass"))
    if period is not None and period >= STIFF:
        text = f"the rigid-block models take no account of the period of {period:g} s; Bray's models do"
        warnings.append(Finding("method-limit", text))

    values = {**given, "pulse": 1.0} if pulse else given
    outcomes = {model.key: _apply(model, values) for model in (*RIGID, *FLEXIBLE)} | {_CHART: _makdisi_seed(given)}
    estimates = {key: found for key, found in outcomes.items() if isinstance(found, Estimate)}
    omitted = {key: found for key, found in outcomes.items() if isinstance(found, str)}
    if not estimates:
        raise InputError([f"{key}: {reason}" for key, reason in omitted.items()])
    warnings += [warning for found in estimates.values() for warning in headed(found.title, found.warnings)]
    return EstimatesResult(given, estimates, omitted, tuple(warnings))


def _check_values(values: dict[str, float], whose: str = "") -> dict[str, float]:
    for name, value in values.items():
        low, high, unit = _LIMITS[name]
        if not low <= value <= high:
            raise InputError(f"{whose}{name}: expected {low:g} to {high:g} ({unit}), not {value:g}")
    return values


def _measures_of(record: Record, period: float | None) -> dict[str, float]:
    found = {"pga": record.pga_g, "pgv": record.pgv_m_s, "arias": record.arias_intensity_m_s}
    if period is not None:
        found["sa13"], found["sa15"] = record.spectrum([1.3 * period, 1.5 * period if period >= STIFF else 0]).tolist()
    return found


def _rigid_spectrum(given: Mapping[str, float]) -> dict[str, float]:
    """The spectral accelerations that are the peak acceleration by definition, where the mass is rigid."""
    period = given.get("period", math.inf)
    names = ["sa13", "sa15"] if period == 0 else ["sa15"] if period < STIFF else []
    if "pga" not in given:
        return {}
    for name in names:
        if not math.isclose(given.get(name, given["pga"]), given["pga"]):
            raise InputError(f"{name}: at a period of {period:g} s the model takes pga in its place; leave it out")
    return dict.fromkeys(names, given["pga"])


def _missing_inputs(needs: tuple[str, ...], given: Mapping[str, float]) -> str:
    missing = [name for name in needs if name not in given]
    return f"needs {', '.join(missing)}" if missing else ""


def _apply(model: Regression, given: Mapping[str, float]) -> Estimate | str:
    """The model's estimate, or why it has none."""
    if lacking := _missing_inputs(model.needs, given):
        return lacking
    ky, pga = given["ky"], given.get("pga", math.inf)
    arguments = [100 * given[name] if name == "pgv" else given[name] for name in model.needs]  # the papers use cm/s
    ln_d, sigma, none = model.equation(ky, *arguments)
    if model in RIGID and ky >= pga:
        return Estimate(model.key, model.title, 0.0, 0.0, 0.0, sigma)
    median = math.exp(ln_d) / 100
    warnings = _outside(model.ranges, {**given, "ky/pga": ky / pga}, "the model's range")
    unconfirmed = {name: _WIDEST[name] for name in ("ky", *model.needs) if name in _WIDEST and name not in model.ranges}
    warnings += _outside(unconfirmed, given, "the widest range confirmed for any of these models")
    if "pulse" in model.needs and given["pgv"] > 1.5:
        text = "above a pgv of 1.5 m/s the equation steps up, and its constant rests on one source"
        warnings.append(Finding("method-limit", text))
    if "pulse" in given and model.key == "bray-macedo-2019":
        warnings.append(Finding("outside-range", "it is not meant for pulse motions"))
    spread = math.exp(sigma)
    return Estimate(model.key, model.title, median, median / spread, median * spread, sigma, none, tuple(warnings))


def _outside(ranges: Mapping[str, tuple[float, float]], given: Mapping[str, float], whose: str) -> list[Finding]:
    return [
        Finding(
            "outside-range",
            f"{name} of {given[name]:.3g} is {'below' if given[name] < low else 'above'} {whose}, "
            + (f"{low:g} to {high:g}" if high < math.inf else f"which starts at {low:g}"),
        )
        for name, (low, high) in ranges.items()
        if name in given and not low * (1 - 1e-9) <= given[name] <= high
    ]


def _makdisi_seed(given: Mapping[str, float]) -> Estimate | str:
    """D = f kmax n, with f read from the band in logarithms and n the number of cycles for the magnitude."""
    if lacking := _missing_inputs(("kmax", "magnitude"), given):
        return lacking
    kmax, M = given["kmax"], given["magnitude"]
    ratio, cycles = given["ky"] / kmax, 0.3419 * M**3 - 5.5214 * M**2 + 33.6154 * M - 70.7692
    if ratio >= 1:
        return Estimate(_CHART, _CHART_TITLE, None, 0.0, 0.0)
    if ratio < _RATIOS[0] * (1 - 1e-9):
        return Finding("outside-range", f"ky/kmax of {ratio:.3g} is off the chart, which starts at {_RATIOS[0]:g}")
    if cycles < 1:
        return f"a magnitude of {M:g} gives less than one cycle of shaking"
    low, high = (math.exp(np.interp(ratio, _RATIOS, np.log(f))) * kmax * cycles / 100 for f in (_LOWER, _UPPER))
    warnings = _outside({"magnitude": (6.5, 8.25)}, given, "the model's range")
    if ratio > _RATIOS[-1] * (1 + 1e-9):
        low = 0.0
        text = f"ky/kmax of {ratio:.3g} is off the chart; the upper value is that at {_RATIOS[-1]:g}"
        warnings.append(Finding("outside-range", text))
    return Estimate(_CHART, _CHART_TITLE, None, low, high, warnings=tuple(warnings))
