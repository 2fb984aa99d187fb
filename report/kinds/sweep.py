"""A sweep: its cases, the factor against each key, and the tornado chart."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...studies.sweep.result import SweepResult, SweepRow
from ..figures.drawing import BLUE, DISTINCT, INK, ORANGE, RED, SKY, Layer, chart, curve, level, lines, nth_style
from ..figures.labels import TEXT, Key, legend, legend_height, name_axes, name_of, name_rows
from ..kind import Kind, Shown, Table, grid
from ..rendering import WIDTH, Axes, Figure
from ..study_wording import shape_name, shapes_text
from ..wording import Row, factor_text, method_name

AS_GIVEN = "The section and materials shown in the input are the model's own, before any value is varied."


def key_text(units: Mapping[str, str], key: str) -> str:
    """A key with its unit."""
    return f"{key} ({units[key]})" if units[key] else key


def outcome_text(row: SweepRow) -> str:
    """A case's factor, or why it has none."""
    return factor_text(row.factor_of_safety, row.error_estimate) + (f": {row.reason}" if row.reason else "")


def _reference(result: SweepResult) -> int:
    """The case about which each key swings. A table of cases has none, and no swings."""
    return result.reference or 0


def _rows(shown: Shown[SweepResult]) -> Iterator[Row]:
    """The heads, then a row for each case."""
    result = shown.result
    shaped = any(row.search for row in result.rows)
    yield (
        "Case",
        *(key_text(result.units, key) for key in result.units),
        *["Surface"] * shaped,
        f"Factor ({result.method})",
    )
    for number, row in enumerate(result.rows, 1):
        given = (f"{row.values[key]:z.10g}" if key in row.values else "as given" for key in result.units)
        yield str(number), *given, *[shape_name(row.search)] * shaped, outcome_text(row)


def _swing_rows(result: SweepResult) -> Iterator[Row]:
    yield "Key", "Least factor", "Greatest factor", "Cases with no factor"
    for swing in result.tornado:
        ends = (swing.least, swing.least_at), (swing.greatest, swing.greatest_at)
        texts = (f"{factor_text(factor)} at {at:z.10g}" for factor, at in ends)
        yield key_text(result.units, swing.key), *texts, str(swing.unsolved)


def _answer(shown: Shown[SweepResult]) -> Iterator[Table]:
    """The extremes, and the swing of each key."""
    result = shown.result
    solved = [(row.factor_of_safety, n, row) for n, row in enumerate(result.rows, 1) if not row.reason]
    summary: list[Row] = [("Cases", f"{len(result.rows)} by {result.method}; {len(solved)} have a factor")]
    for label, (factor, number, row) in (("Least", min(solved)), ("Greatest", max(solved))) if solved else ():
        given = ", ".join(f"{key} = {value:z.10g}" for key, value in row.values.items()) or "the model as given"
        summary.append((label, f"{factor_text(factor, row.error_estimate)} in case {number}: {given}"))
    yield Table(summary)
    if len(result.tornado) > 1:
        yield grid(_swing_rows(result), f"Each key alone, about case {_reference(result) + 1}")


def _assumptions(shown: Shown[SweepResult]) -> list[str]:
    result = shown.result
    return [shapes_text(result.method, (result.search, *(row.search for row in result.rows)), shown.model), AS_GIVEN]


def _figures(shown: Shown[SweepResult]) -> list[Figure]:
    """The tornado chart leads where keys vary one at a time, and the curves where they make a grid."""
    result = shown.result
    marks = [level(1, "F = 1")]
    if required := shown.model.required_factor:
        marks.append(level(required, f"Required, {required:g}", color=RED, linestyle=":"))
    if result.layout == "cases":
        numbers = range(1, len(result.rows) + 1)
        layers = factor_layers(numbers, result.rows, method_name(result.method), color=INK, linestyle="none")
        whole = Layer(lambda ax: ax.locator_params(axis="x", integer=True))
        caption = "The cases in the order of their table."
        return [chart("cases", "Factor of each case", caption, ("Case", "Factor of safety"), [*layers, *marks, whole])]
    curves = [_against(result, key, n, marks) for n, key in enumerate(result.units, 1)]
    tornado = [_tornado(result)] if len(result.tornado) > 1 else []
    return [*tornado, *curves] if result.layout == "one-at-a-time" else [*curves, *tornado]


def factor_layers(x: Sequence[float], rows: Sequence[SweepRow], label: str, **style: Any) -> list[Layer]:
    """A curve through the rows' factors with their errors, and a cross on the axis for each row that has none."""
    table = [(at, row.factor_of_safety, row.error_estimate) for at, row in zip(x, rows, strict=True)]
    at, factor, error = np.array(sorted(table, key=lambda row: row[0]), dtype=float).reshape(-1, 3).T
    bars = [[(a, f - e), (a, f + e)] for a, f, e in zip(at, factor, error, strict=True) if np.isfinite(e)]
    layers = [curve(at, factor, label, marker="o", markersize=4, **style), lines(bars, color=BLUE, marker="_")]
    if len(failed := at[np.isnan(factor)]):
        cross: dict[str, Any] = {"color": RED, "marker": "x", "linestyle": "none"}

        def paint(ax: Axes) -> None:
            ax.plot(failed, np.full(len(failed), 0.03), transform=ax.get_xaxis_transform(), **cross)

        layers.append(Layer(paint, [Key("No factor", cross)]))
    return layers


def _against(result: SweepResult, key: str, number: int, marks: list[Layer]) -> Figure:
    """On a grid of two keys, a curve for each of several values of the other; else one, through the reference case."""
    families: dict[tuple[tuple[str, float], ...], list[SweepRow]] = {}
    for row in (row for row in result.rows if key in row.values):
        families.setdefault(tuple(item for item in row.values.items() if item[0] != key), []).append(row)
    caption, drawn = "Each point is an analysis of its own.", list(families)
    if result.layout == "grid" and len(result.units) > 2:
        drawn = [tuple(item for item in result.rows[_reference(result)].values.items() if item[0] != key)]
        caption += f" The other keys are as in case {_reference(result) + 1}."
    elif len(drawn) > DISTINCT:
        caption += f" {DISTINCT} of the {len(drawn)} curves are drawn."
        drawn = [drawn[round(i)] for i in np.linspace(0, len(drawn) - 1, DISTINCT)]
    layers: list[Layer] = []
    for i, others in enumerate(drawn):
        label = f"{name_of(others[0][0])} = {others[0][1]:g}" if len(others) == 1 else method_name(result.method)
        layers += factor_layers([row.values[key] for row in families[others]], families[others], label, **nth_style(i))
    # Every curve with a gap brings the same key for it.
    gaps = [layer for layer in layers if layer.keys and layer.keys[0].label == "No factor"]
    layers = [*(layer for layer in layers if all(layer is not gap for gap in gaps)), *gaps[:1]]
    layers += [Layer(gap.paint) for gap in gaps[1:]]
    axes = (name_of(key_text(result.units, key)), "Factor of safety")
    return chart(f"factor-{number}", f"Factor of safety against {key}", caption, axes, [*layers, *marks])


def _tornado(result: SweepResult) -> Figure:
    swings, number = result.tornado, _reference(result) + 1
    centre = result.rows[_reference(result)].factor_of_safety
    line: dict[str, Any] = {"color": INK, "linewidth": 1.2}
    keys = [
        Key("F rises with the value", {"facecolor": SKY}, patch=True),
        Key("F falls as it rises", {"facecolor": ORANGE, "hatch": "//"}, patch=True),
        *([] if centre is None else [Key(f"Case {number}, F = {centre:.3f}", line)]),
    ]

    def draw(ax: Axes) -> None:
        for place, swing in enumerate(swings):
            style = keys[swing.greatest_at < swing.least_at].style
            ax.barh(place, swing.greatest - swing.least, 0.6, left=swing.least, **style)
            ends = (swing.least, swing.least_at, -4, "right"), (swing.greatest, swing.greatest_at, 4, "left")
            for factor, at, offset, side in ends:
                where: dict[str, Any] = {"xytext": (offset, 0), "textcoords": "offset points", "ha": side}
                ax.annotate(f"{at:g}", (factor, place), va="center", fontsize=TEXT, **where)
        if centre is not None:
            ax.axvline(centre, **line)
        names = [
            name_of(key_text(result.units, s.key)) + f"\n{s.unsolved} with no factor" * bool(s.unsolved) for s in swings
        ]
        name_rows(ax, names)
        ax.use_sticky_edges = False
        ax.margins(x=0.14)
        ax.set_ylim(len(swings) - 0.4, -0.6)
        name_axes(ax, "Factor of safety", "")
        legend(ax, keys)

    caption = f"The range of the factor as each key alone varies about case {number}, with its value at each end."
    return Figure("tornado", "", "Tornado chart", caption, (WIDTH, 0.9 + 0.4 * len(swings) + legend_height(keys)), draw)


KIND = Kind(
    SweepResult,
    "Parameter study",
    rows=_rows,
    answer=_answer,
    details=lambda shown: [grid(_rows(shown), "Cases", file="rows.csv")],
    assumptions=_assumptions,
    figures=_figures,
)
