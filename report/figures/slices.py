"""Slip surfaces, slices and the stresses on their bases. A `row` is one method on one surface."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ...lem.results import SliceTable, SurfaceResult
from ..kind import Shown
from ..rendering import Figure
from ..wording import method_name, surface_name
from .drawing import DISTINCT, GREY, RED, Layer, chart, curve, drawing, lines, nth_style
from .ground import soils
from .labels import name_of
from .section import setting


def least_first(rows: Sequence[SurfaceResult]) -> list[SurfaceResult]:
    """By factor of safety, with those that have none last."""
    return sorted(rows, key=lambda row: np.inf if row.factor_of_safety is None else row.factor_of_safety)


def surface_layers(rows: Sequence[SurfaceResult], *, thin: bool = False) -> tuple[list[Layer], str]:
    """A line for each different surface, keyed by its least factor, and a sentence that says so.

    `thin` lines leave what is beneath them in view.
    """
    least: dict[bytes, SurfaceResult] = {}
    for row in least_first(rows):
        least.setdefault(row.surface.points.tobytes(), row)
    first, rest = list(least.values())[:DISTINCT], list(least.values())[DISTINCT:]
    weight = {"linewidth": 1.0} if thin else {"cased": True}
    layers = [lines([row.surface.points], surface_key(row), **nth_style(i) | weight) for i, row in enumerate(first)]
    others = [row.surface.points for row in rest]
    layers.append(lines(others, f"{len(rest)} more, with no lower factor", color=GREY, linewidth=0.6, zorder=2.8))
    return layers, "Each slip surface is keyed by the method that gives the least factor on it."


def force_figures(shown: Shown[Any], row: SurfaceResult, answer: str | None = None) -> list[Figure]:
    """The slices with their line of thrust, and the stresses on their bases."""
    model, table, base = shown.model, row.slices, row.surface.points
    if table is None:
        return []
    x, width = table.x, table.width
    towards_head = 1 if row.surface.facing == "left" else -1
    side = x + towards_head * width / 2
    foot = table.y + width / 2 * np.tan(np.radians(table.base_angle))
    uprights = shapely.linestrings(
        [[(a, b), (a, model.section.upper_right[1])] for a, b in zip(side, foot, strict=True)]
    )
    cuts = shapely.get_parts(shapely.intersection(uprights, model.section.outline))
    sides = [shapely.get_coordinates(cut) for cut in cuts]
    answer = answer or surface_key(row)
    thrust = curve(side, table.thrust_y, "Line of thrust", color=RED, linewidth=1.3, linestyle="--", zorder=3.5)
    layers = [soils(model, hatched=False), lines(sides, color=GREY, linewidth=0.35, zorder=1.8)]
    layers += [lines([base], answer, **nth_style(0)), thrust, *setting(shown)]
    mass = np.vstack([base, *sides])
    margin = 0.06 * np.ptp(mass, axis=0).max()
    around = np.array([mass.min(axis=0) - margin, mass.max(axis=0) + margin])
    caption = f"{answer}. The sliding mass in {len(x)} slices."
    if thrust.keys:
        caption += " The line of thrust is where the force between slices acts; where that is small it may stray."
    title = "Slices and line of thrust" if thrust.keys else "Slices"
    return [drawing("slices", title, caption, model, layers, around=around), _stresses(shown, table, answer)]


def _stresses(shown: Shown[Any], table: SliceTable, answer: str) -> Figure:
    units, x, length = shown.model.unit_names, table.x, table.base_length
    stresses = {
        "Effective normal stress": table.normal_force / length,
        "Mobilised shear stress": table.shear_force / length,
        "Pore pressure": table.pore_pressure,
    }
    curves = [curve(x, y, label, **nth_style(i)) for i, (label, y) in enumerate(stresses.items()) if y.any()]
    curves.append(Layer(lambda ax: ax.axhline(0, color=GREY, linewidth=0.7)))
    caption, every = f"{answer}. Compression is positive.", np.array(list(stresses.values()))
    sizes = np.abs(every).max(axis=0)
    usual = 3 * float(np.quantile(sizes, 0.8, weights=length, method="inverted_cdf"))
    if 0 < usual < sizes.max():  # a bar or a line load that falls on one thin slice would flatten all the rest
        low, high = np.clip([min(every.min(), 0), every.max()], -usual, usual)
        curves.append(Layer(lambda ax: ax.set_ylim(low - 0.05 * usual, high + 0.05 * usual)))
        caption += f" Peaks on single slices, of up to {sizes.max():,.0f} {units.stress}, run off the scale."
    axes = (f"x ({units.length})", f"Stress ({units.stress})")
    return chart("base-stresses", "Stresses on the slip surface", caption, axes, curves)


def surface_key(row: SurfaceResult) -> str:
    """The method, its factor, and the surface's name."""
    factor = ", no factor" if row.factor_of_safety is None else f", F = {row.factor_of_safety:.3f}"
    return f"{method_name(row.method)}{factor}: {name_of(surface_name(row.surface))}"
