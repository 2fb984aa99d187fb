"""What the supports add: four factors with their slides, the forces needed, and the force in each support."""

from collections.abc import Iterator

from ...studies.supports.result import ForceNeeded, Slide, SupportsResult
from ..figures.drawing import drawing, lines, nth_style
from ..figures.ground import soils
from ..figures.section import setting
from ..kind import Kind, Shown, Table
from ..rendering import Figure
from ..support_tables import beam_figures, force_text, support_rows, support_table
from ..wording import Row, factor_text, method_name


def _slides(result: SupportsResult) -> dict[str, Slide]:
    slides = {
        "With supports": result.with_supports, "Through them": result.through, "Behind them": result.behind,
        "Without supports": result.without_supports,
    }  # fmt: skip
    return {label: slide for label, slide in slides.items() if slide}


def _forces(result: SupportsResult) -> dict[str, ForceNeeded]:
    forces = {"Force": result.force_needed, "Further force": result.further_force}
    return {f"{label} for F = {result.target:g}": force for label, force in forces.items() if force}


def _rows(shown: Shown[SupportsResult]) -> Iterator[Row]:
    for label, slide in _slides(shown.result).items():
        yield (
            label,
            factor_text(slide.factor_of_safety, slide.error_estimate),
            slide.reason or method_name(slide.method),
        )
    for label, needed in _forces(shown.result).items():
        what = "level, beyond what the supports give" if label.startswith("Further") else "level, on the bare slope"
        force = (
            "no answer" if needed.force is None else f"{force_text(needed.force)} {shown.model.unit_names.line_force}"
        )
        yield label, force, needed.reason or f"{what}; by slices"


def _by(result: SupportsResult) -> str:
    return method_name((result.with_supports or result.without_supports).method)


def _answer(shown: Shown[SupportsResult]) -> list[Table]:
    return [Table(list(_rows(shown))), *support_table(shown.result.supports, shown.model, _by(shown.result))]


def _figures(shown: Shown[SupportsResult]) -> list[Figure]:
    result, unit = shown.result, shown.model.unit_names.line_force
    keyed = [
        (f"{label}, {factor_text(each.factor_of_safety)}", each.surface) for label, each in _slides(result).items()
    ]
    keyed += [
        (f"{label}, {force_text(each.force)} {unit}", each.surface)
        for label, each in _forces(result).items()
        if each.force
    ]
    layers = [
        lines([surface], label, cased=True, **nth_style(i))
        for i, (label, surface) in enumerate(keyed)
        if surface is not None
    ]
    caption = "The slide that has each factor, and any that needs the greatest force."
    slides = drawing(
        "slides", "Slides and supports", caption, shown.model, [*layers, soils(shown.model), *setting(shown)]
    )
    return [slides, *beam_figures(result.diagrams, shown.model)]


def _assumptions(shown: Shown[SupportsResult]) -> Iterator[str]:
    yield "A slide through the supports crosses at least one. A slide behind them carries one off and crosses none."
    if shown.result.target:
        yield "A force that is needed is level, acts at a third of the height of the slide, and is not divided by F."


KIND = Kind(
    SupportsResult,
    "Supports",
    rows=_rows,
    supporting_rows=lambda shown: support_rows(shown.result.supports, shown.model, _by(shown.result)),
    answer=_answer,
    assumptions=_assumptions,
    figures=_figures,
)
