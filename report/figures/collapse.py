"""The figures of finite elements: mechanisms, meshes, convergence and deformation."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from typing import TYPE_CHECKING

import numpy as np

from ...model.types import Floats
from ..numbers import factor_text, rounded_text
from ..saved import SavedResult
from .drawing import BLUE, GREY, INK, RED, Layer, chart, curve, drawing, inch, level, lines
from .fields import banded, edges, shaded
from .figure import Figure
from .ground import outlines, soils
from .labels import Key
from .section import model_of, setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NO_SIZE = "A mechanism has a shape but no size, so the shading has no unit."


def shear_band(saved: SavedResult, answer: str, over: Sequence[Layer] = (), around: Floats | None = None) -> Figure:
    """Where the ground shears at collapse, with the `answer` as the key of the band and other layers `over` it."""
    band = shaded(saved, saved.arrays["shear_strain"], "Shear strain rate at collapse", unit_free=True)
    key = Layer(lambda _: None, [Key(answer, {"facecolor": "#f9a94e", "linewidth": 0}, patch=True)])
    caption = f"Where the ground shears as it collapses. {NO_SIZE}"
    layers = [band, key, *_ring(saved), *over, *setting(saved)]
    return drawing("shear-band", "Shear band", caption, model_of(saved), layers, around=around)


def _ring(saved: SavedResult) -> list[Layer]:
    """A skin slide or a speck may be too small to see, so it is ringed."""
    mechanism = saved.values["mechanism"]
    if mechanism["kind"] == "deep":
        return []
    turn = np.linspace(0, 2 * np.pi, 49)
    circle = 0.12 * inch(model_of(saved)) * np.column_stack([np.cos(turn), np.sin(turn)])
    what = "A surface slide" if mechanism["kind"] == "skin" else "A tiny slide"
    return [lines([np.mean(mechanism["surface"], axis=0) + circle], f"{what} lies here", color=RED, linewidth=1.4)]


def srf_answer(saved: SavedResult) -> str:
    """The factor with its error."""
    return f"Finite elements, {factor_text(saved.values['factor_of_safety'], saved.values['error_estimate'])}"


def bounds_answer(saved: SavedResult) -> str:
    """Rounded outwards, so that they are still bounds."""
    lower, upper = rounded_text(saved.values["lower"], ROUND_FLOOR), rounded_text(saved.values["upper"], ROUND_CEILING)
    return f"Upper bound's mechanism, {lower} ≤ F ≤ {upper}"


def srf_figures(saved: SavedResult) -> list[Figure]:
    """The figures of strength reduction."""
    return [*mechanism_figures(saved, srf_answer(saved)), _convergence(saved)]


def bounds_figures(saved: SavedResult) -> list[Figure]:
    """The figures of the upper bound's mechanism."""
    return mechanism_figures(saved, bounds_answer(saved))


def mechanism_figures(saved: SavedResult, answer: str) -> list[Figure]:
    """The shear band, the mesh, and the mesh as it moves."""
    model = model_of(saved)
    moved, _ = _moved(saved, saved.arrays["velocity"])
    mesh = [soils(model, hatched=False), edges(saved), outlines(model)]
    count = f"The last mesh, of {len(saved.arrays['triangles']):,} triangles."
    shape = "The mesh moved along the mechanism, by an arbitrary amount: these are not displacements."
    return [
        shear_band(saved, answer),
        drawing("mesh", "Mesh", count, model, mesh),
        drawing("deformed-shape", "Shape of the collapse", shape, model, [edges(saved, moved), _before(saved)]),
    ]


def _before(saved: SavedResult) -> Layer:
    return lines([model_of(saved).section.boundary], "Before it moves", color=RED, linewidth=0.9, linestyle="--")


def _moved(saved: SavedResult, motion: Floats) -> tuple[Floats, float]:
    """The points moved far enough to see, and the round number by which the motion was multiplied."""
    model, greatest = model_of(saved), float(np.linalg.norm(motion, axis=1).max())
    height = float(model.section.upper_right[1] - model.section.lower_left[1])
    times = float(f"{min(0.25 * inch(model), 0.12 * height) / greatest:.1g}") if greatest else 1.0
    return saved.arrays["points"] + times * motion, times


def _convergence(saved: SavedResult) -> Figure:
    values = saved.values
    counts, factors = ([mesh[key] for mesh in values["meshes"]] for key in ("elements", "factor_of_safety"))
    factor, error = values["factor_of_safety"], values["error_estimate"]
    tint = "#cfe7f7"

    def span(ax: "Axes") -> None:
        ax.axhspan(factor - error, factor + error, facecolor=tint, zorder=0.2)
        ax.use_sticky_edges = False
        ax.set_xlim(0, 1.08 * max(counts))

    layers = [
        curve(counts, factors, "Each mesh in turn", color=INK, marker="o", markersize=4, linewidth=1.2),
        level(factor, f"Reported, F = {factor:.3f}", color=BLUE),
        Layer(span, [Key(f"Estimated error, ± {rounded_text(error, ROUND_CEILING)}", {"facecolor": tint}, patch=True)]),
    ]
    caption = "The factor at collapse on each mesh, and the range in which that of an ever finer mesh is expected."
    return chart("convergence", "Factor of safety against mesh", caption, ("Elements", "Factor of safety"), layers)


def deformation_figures(saved: SavedResult) -> list[Figure]:
    """The working state, and the way from it to collapse."""
    model, arrays = model_of(saved), saved.arrays
    unit = model.unit_names.length
    moved, times = _moved(saved, arrays["displacement"])
    size = banded(saved, np.linalg.norm(arrays["displacement"], axis=1), f"Displacement ({unit})", moved)
    shape = [size, edges(saved, moved, "#55555580"), _before(saved)]
    caption = f"The working state, from the unstressed section, with displacements drawn {times:,g} times their size."
    strain = shaded(saved, arrays["plastic_shear_strain"].reshape(-1, 3).mean(axis=1), "Plastic shear strain")
    at_yield = arrays["stress_points"].reshape(-1, 2)[arrays["yielded"].ravel()]
    dots = lines([at_yield], "At yield", color=INK, linestyle="", marker=".", markersize=2, mew=0, rasterized=True)
    share = f"In the working state, {saved.values['yielded_share']:.1%} of the section is at yield."
    return [
        drawing("deformed-shape", "Deformed shape", caption, model, shape),
        drawing("plastic-strain", "Plastic strain", share, model, [strain, dots, *setting(saved)]),
        *([_runaway(saved, unit)] if saved.values["curve"] else []),
    ]


def _runaway(saved: SavedResult, unit: str) -> Figure:
    values = saved.values
    moves, factors = ([point[key] for point in values["curve"]] for key in ("max_displacement", "factor"))
    layers = [curve(moves, factors, "In equilibrium", color=INK, marker="o", markersize=4, linewidth=1.2)]
    if factor := values["collapse_factor"]:
        layers.append(level(factor, f"Collapse on this mesh, {factor:.3f}", color=GREY, linestyle=":"))
    if factor := values["factor_of_safety"]:
        layers.append(level(factor, f"Factor of safety, {factor:.3f}", color=BLUE))
    axes = (f"Greatest displacement ({unit})", "Strength reduction factor")
    caption = "Displacement runs away as the strengths are divided by a factor that nears the one at collapse."
    return chart("factor-displacement", "Factor against displacement", caption, axes, layers)
