"""What an engineer should know of a mechanism, and of the local failures that were set aside to find it."""

from collections.abc import Sequence

import numpy as np

from ...model import Finding, Floats, Site, place
from ...model.site.singular_points import TOE_ADVICE
from ..mechanism import CAUSES, Cause, DeepSeated, LocalFailure, Mechanism

_ADVICE: dict[Cause, str] = {
    "load": "if the load is a footing, check its bearing capacity",
    "seepage": "erosion can start there, so check the exit gradient and the filter",
    "toe": TOE_ADVICE,
}


def mechanism_findings(site: Site, mechanism: Mechanism, deep: DeepSeated | None = None) -> list[Finding]:
    """What an engineer should know before trusting the factor of this mechanism."""
    unit = site.model.unit_names.length
    middle = near(site, mechanism.surface.mean(axis=0))
    remedy = "to pass over it, give [search] min_depth or exclude the zone under [[srf.excluded]]"
    notes = []
    if mechanism.kind == "skin":
        beside = f", and the least deep-seated factor is {deep.factor_of_safety:.2f}" if deep else ""
        notes.append(Finding("surface-slide", f"a surface slide governs, near {middle}{beside}; {remedy}", "note"))
    elif mechanism.kind == "speck":
        size = f"{mechanism.depth:.2g} {unit} deep, near {middle}, of area {mechanism.area:.2g} {unit}²"
        notes.append(Finding("local-failure", f"the mechanism that governs is tiny, {size}; {remedy}"))
    if mechanism.squeezed_at:
        text = (
            f"the slide squeezes soil out beside an anchor plate, near {near(site, mechanism.squeezed_at)}, and the "
            "factor allows for that. If a facing covers the whole face, make plate_width as large as the bars' spacing"
        )
        notes.append(Finding("local-failure", text, "note"))
    for edge in mechanism.touches:
        if edge == "base":
            text = "the mechanism reaches the model's base; unless the ground is firm there, deepen the section"
            notes.append(Finding("reaches-base", text))
        else:
            text = (
                f"the mechanism reaches the model's {edge} edge; widen the section, "
                f'or if that edge is an open face set [supports] {edge} = "free"'
            )
            notes.append(Finding("reaches-side", text))
    if site.model.search.facing not in (None, mechanism.facing) and mechanism.facing != "both":
        text = f"search.facing: finite elements find the weakest mechanism, and it faces {mechanism.facing}"
        notes.append(Finding("no-part", text))
    return notes


def local_failure_findings(site: Site, failures: Sequence[LocalFailure]) -> list[Finding]:
    """One finding for them all. It is a note, unless seepage does carry soil away or a toe slides."""
    if not failures:
        return []
    unit = site.model.unit_names.length
    specks = "; ".join(
        f"{CAUSES[each.cause]}, near {near(site, each.place)}, {each.depth:.2g} {unit} deep, "
        f"with a factor of {each.factor_of_safety:.2f}, held within {each.radius:.2g} {unit}"
        for each in failures
    )
    advice = "; ".join(dict.fromkeys(_ADVICE[each.cause] for each in failures))
    at_toe = any(each.cause == "toe" for each in failures)
    what = "small piece" if at_toe else "speck"
    start = (
        f"a {what} of soil fails before the slope does, and has"
        if len(failures) == 1
        else f"{what}s of soil fail before the slope does, and have"
    )
    erodes = at_toe or any(each.cause == "seepage" and each.factor_of_safety < 1 for each in failures)
    text = f"{start} been set aside: {specks}. The factor of safety is that of the slope; {advice}"
    return [Finding("local-failure", text, "warning" if erodes else "note")]


def near(site: Site, point: Floats | tuple[float, float]) -> str:
    """A point as text, to about a ten-thousandth of the section's size."""
    return place(np.round(point, 3 - int(np.log10(site.section.size))) + 0.0)
