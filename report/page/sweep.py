"""What the page shows of sweeps and back analyses."""

from collections.abc import Iterable, Iterator

from ...model.model import Model
from ..numbers import Row, Values, factor_text
from ..rows import sweep as rows
from .blocks import Table

_MOST_ROWS = 200


def sweep_answer(values: Values, _: Model) -> Iterator[Table]:
    """The extremes, and the swing of each key."""
    solved = [(row["factor_of_safety"], n, row) for n, row in enumerate(values["rows"], 1) if not row["reason"]]
    summary: list[Row] = [("Cases", f"{len(values['rows'])} by {values['method']}; {len(solved)} have a factor")]
    for label, (factor, number, row) in (("Least", min(solved)), ("Greatest", max(solved))) if solved else ():
        given = ", ".join(f"{key} = {value:z.10g}" for key, value in row["values"].items()) or "the model as given"
        summary.append((label, f"{factor_text(factor, row['error_estimate'])} in case {number}: {given}"))
    yield Table(summary)
    if len(values["tornado"]) > 1:
        yield _grid(rows.swing_rows(values), f"Each key alone, about case {values['reference'] + 1}")


def sweep_details(values: Values, _: Model) -> Iterator[Table]:
    """The cases."""
    yield _grid(rows.sweep_rows(values), "Cases", file="rows.csv")


def back_analysis_answer(values: Values, _: Model) -> Iterator[Table]:
    """The value, and any pairs."""
    yield Table(list(rows.back_analysis_rows(values)))
    if values["pairs"]:
        yield _grid(rows.pair_rows(values), f"Pairs that give F = {values['target']:g}", file="pairs.csv")


def back_analysis_details(values: Values, _: Model) -> Iterator[Table]:
    """The trials."""
    yield _grid(rows.trial_rows(values), "Trials", file="trials.csv")


def sweep_assumptions(values: Values, model: Model) -> Iterator[str]:
    """How each factor was found."""
    if values["method"] == "fem":
        yield "Each factor is a strength reduction on meshes adapted to its own mechanism."
    elif model.surfaces:
        yield "Each factor is the least on the given surfaces; another surface may have a lower one."
    else:
        yield "Each factor is that of a new search for the critical surface."
    yield "The section and materials shown in the input are the model's own, before any value is varied."


def back_analysis_assumptions(values: Values, model: Model) -> Iterator[str]:
    """What the value rests on."""
    yield from sweep_assumptions(values, model)
    yield "Every other value is taken as right, so an error in any of them, such as the water, passes into this one."
    if values["error_estimate"] is not None:
        yield "The value's error estimate is the mesh's error in the factor, divided by the slope of the curve."


def _grid(lines: Iterable[Row], caption: str, file: str = "") -> Table:
    heads, *body = lines
    note = f"The first {_MOST_ROWS} of {len(body):,} rows; {file} has them all." if len(body) > _MOST_ROWS else ""
    return Table(body[:_MOST_ROWS], caption, heads, note=note)
