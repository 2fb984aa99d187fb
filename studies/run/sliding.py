"""Sliding in one condition of the slope: finite elements and slices, their cross-check, and the one answer."""

from collections.abc import Sequence
from dataclasses import replace

from ...analyses.judging.cross_check import cross_check
from ...analyses.judging.verdict import Evidence
from ...model import Finding, Progress, Site, with_warnings
from .answer import governing
from .by_elements import by_elements
from .by_slices import by_slices
from .one_face import on_one_face
from .result import RunResult
from .solved import Solved
from .triage import as_note, of_a_check, once_each

_OF_SLICES_ALONE = ("tension_crack", "search.entry", "search.exit")
"""Keys of which finite elements warn that they play no part. In a run the slices take them."""


def sliding(
    site: Site, common: Sequence[Finding], solved: Solved, progress: Progress, *, one_face: bool = False
) -> RunResult:
    """All that a run finds of the site's stability. `common` are the findings that hold for any analysis of it.

    With `one_face`, finite elements too keep to the face that `search.facing` names.
    Its `warnings` hold the notes too.
    """
    elements = by_elements(site, solved, progress)
    elements = on_one_face(site, elements, solved, progress) if one_face else elements
    srf, bounds = elements.srf, elements.bounds
    slices = by_slices(site, srf, progress)
    check = cross_check(site, srf, bounds, slices.compared) if srf else None
    answer = governing(site.model, srf, bounds, slices.lem)
    of_slices = list(slices.lem.warnings if slices.lem else ())
    of_elements = [
        as_note(each) if slices.lem and each.code == "no-part" and each.place.startswith(_OF_SLICES_ALONE) else each
        for each in elements.findings
    ]
    if answer and answer.governed_by == "lem":
        own = once_each(of_slices, of_elements)
    else:
        own = once_each(of_elements, of_a_check(of_slices))
    return RunResult(
        answer=answer,
        srf=with_warnings(srf, common) if srf else None,
        bounds=with_warnings(bounds, common) if bounds else None,
        no_dilation=elements.no_dilation,
        no_tension=elements.no_tension,
        lem=with_warnings(slices.lem, common) if slices.lem else None,
        cross_check=check,
        uplift=site.uplift,
        omissions=(*elements.omissions, *slices.omissions),
        warnings=(*common, *own, *(check.warnings if check else ())),
    )


def evidence_of(found: RunResult) -> Evidence:
    """The parts of a run that bear on its verdict."""
    parts = found.srf, found.bounds, found.lem, found.no_dilation, found.cross_check, found.drawdown
    evidence = Evidence(*parts, tuple(gap.part for gap in found.omissions), no_tension=found.no_tension)
    evidence = replace(evidence, uplift=found.uplift)
    tension = tuple(each for each in found.warnings if each.code == "tension")
    return replace(evidence, earthquake=bool(found.seismic or found.after_earthquake), other=tension)
