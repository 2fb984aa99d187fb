"""What the page shows for each kind of result. A new kind needs one entry in `KINDS`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...hand.working import step_rows, table_rows
from ...model.model import Model
from ..numbers import Row, Values, factor_text
from ..rows import earthquake, elements, seepage, slices, whole
from ..rows.drawdown import drawdown_rows
from ..rows.reliability import reliability_rows
from ..saved import SavedResult
from . import assumptions, sweep
from .blocks import Section, Table
from .comparison import comparison_assumptions, comparison_tables

Tables = Callable[[Values, Any], Iterable[Table]]
"""From a result's values and its model, which is None for the kinds that take none."""

_MOST_SLICE_TABLES = 12
_MOST_COLUMNS = 8
_STEP = ("Step", "Formula", "Value")


def _nothing(*_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Kind:
    """`answer` opens the page and is what a notebook shows; `details` stand in the kind's own section.

    `parts` gives the kind of each result within this one, by its key. Each gets a section of its own.
    """

    title: str
    answer: Tables
    assumptions: Callable[[Values, Any], Iterable[str]] = _nothing
    details: Tables = _nothing
    parts: Mapping[str, str] = field(default_factory=dict)


def sections(saved: SavedResult, path: str = "", prefix: str = "") -> Iterator[Section]:
    """A section for each analysis in the result. The answer of the whole is at the top of the page already."""
    kind = KINDS[saved.kind]
    if not kind.parts:
        tables = [*(kind.answer(saved.values, saved.model) if path else ()), *kind.details(saved.values, saved.model)]
        yield Section(prefix + kind.title, tables, path, list(kind.assumptions(saved.values, saved.model)))
    for key, name in kind.parts.items():
        if part := saved.part(key, name):
            before = f"{whole.PARTS[key]}: " if KINDS[name].parts else prefix
            yield from sections(part, f"{path}.{key}".lstrip("."), before)


def _labelled(rows: Callable[[Values, Any], Iterable[Row]]) -> Tables:
    return lambda values, model: [Table(list(rows(values, model)))]


def _extent(_: Values, model: Model) -> Iterator[Row]:
    (width, height), unit = model.section.upper_right - model.section.lower_left, model.unit_names.length
    yield "Input only", "nothing was solved"
    yield "Section", f"{width:g} {unit} wide, {height:g} {unit} high"


def _run(values: Values, model: Model) -> Iterator[Row]:
    yield from whole.run_rows(values, model)
    exits = [place for place in (values["seepage"] or {}).get("exit_gradients", ()) if place["heave_factor"]]
    if exits:
        yield from seepage.exit_rows(exits[0], model)
    yield from whole.earthquake_rows(values, model)


def _slice_tables(values: Values, model: Model) -> Iterator[Table]:
    """Those of the least factor, and of the least with a line of thrust, are open. The others are folded."""
    solved = [row for row in values.get("results", [values.get("critical")]) if row and row["slices"]]
    units = model.unit_names
    note = (
        f"From the toe. Lengths in {units.length}; alpha (the base's angle) and phi in degrees; c and u in "
        f"{units.stress}; forces in {units.line_force}. x and y are the middle of the base, and c and phi its "
        "unreduced strength. W is the weight, N' and S act on the base, and E and X on the side towards the head."
    )
    solved.sort(key=lambda row: row["factor_of_safety"])
    with_thrust = next((row for row in solved if any(row["slices"]["thrust_y"])), None)
    for rank, row in enumerate(solved[:_MOST_SLICE_TABLES]):
        heads, *rows = slices.slice_rows(row["slices"], model.section.size)
        caption = f"Slice table: {row['method'].title()}, {slices.surface_name(row['surface'])}, "
        caption += factor_text(row["factor_of_safety"])
        if row["side_force_ratio"] is not None:
            caption += f", λ = {row['side_force_ratio']:z.3f}"
        yield Table(rows, caption, heads, numeric=True, folded=rank > 0 and row is not with_thrust, note=note)


def _suite(values: Values, _: None) -> Iterator[Table]:
    """In as many tables as it takes to fit on paper."""
    whole_rows = list(earthquake.suite_rows(values))
    for start in range(2, len(whole_rows[0]), _MOST_COLUMNS):
        heads, *rows = [row[:2] + row[start : start + _MOST_COLUMNS] for row in whole_rows]
        yield Table(rows, f"Displacement in m, {values['method']}", heads)


def _estimates(values: Values, _: None) -> Iterator[Table]:
    heads, *rows = earthquake.estimate_rows(values)
    yield Table(rows, earthquake.measures_text(values), heads)
    if values["omitted"]:
        yield Table(list(values["omitted"].items()), "Left out", ("Model", "Why"))


def _working(values: Values, _: object) -> Iterator[Table]:
    for name, columns in values["tables"].items():
        heads, *rows = table_rows(columns)
        yield Table(rows, name, heads, numeric=True)


_RUN = {"seepage": "seep", "srf": "srf", "bounds": "bounds", "lem": "lem", "seismic": "seismic"}

KINDS: dict[str, Kind] = {
    "model": Kind("The model", _labelled(_extent)),
    "run": Kind("Slope stability", _labelled(_run), parts=_RUN | {"drawdown": "drawdown", "after_earthquake": "run"}),
    "seep": Kind("Steady seepage", _labelled(seepage.seep_rows), assumptions.seepage),
    "srf": Kind("Strength reduction", _labelled(elements.srf_rows), assumptions.reduction),
    "bounds": Kind("Lower and upper bounds", _labelled(elements.bounds_rows), assumptions.bounds),
    "deform": Kind("Deformation", _labelled(elements.deform_rows), assumptions.continuum),
    "lem": Kind("Methods of slices", _labelled(slices.lem_rows), assumptions.slices, _slice_tables),
    "drawdown": Kind("Rapid drawdown", _labelled(drawdown_rows), assumptions.drawdown, _slice_tables),
    "yield": Kind("Yield coefficient", _labelled(earthquake.yield_rows), assumptions.yielding, _slice_tables),
    "pseudostatic": Kind(
        "Factor of safety against kh",
        _labelled(lambda values, _: earthquake.pseudostatic_rows(values)),
        assumptions.pseudostatic,
    ),
    "seismic": Kind("Earthquake", _labelled(earthquake.seismic_rows), assumptions.shaking),
    "newmark": Kind("Sliding block", _labelled(lambda values, _: earthquake.newmark_rows(values)), assumptions.block),
    "compare": Kind("Scenarios compared", comparison_tables, comparison_assumptions),
    "reliability": Kind("Reliability", _labelled(reliability_rows), assumptions.reliability),
    "suite": Kind("Sliding blocks", _suite, assumptions.block),
    "sweep": Kind("Parameter study", sweep.sweep_answer, sweep.sweep_assumptions, sweep.sweep_details),
    "back-analyse": Kind(
        "Back analysis", sweep.back_analysis_answer, sweep.back_analysis_assumptions, sweep.back_analysis_details
    ),
    "estimate": Kind("Empirical displacements", _estimates, assumptions.empirical),
    "hand": Kind("Hand check", lambda values, _: [Table(step_rows(values), heads=_STEP)], details=_working),
}
