"""The figures of a collapse mechanism."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...fem.mechanism import Mechanism
from ...model import Floats, Model
from ..kind import Arrays, Shown, arrays_named, mesh_arrays
from ..rendering import Figure
from .drawing import RED, Layer, drawing, inch, lines
from .fields import edges, shaded
from .ground import outlines, soils
from .labels import Key
from .section import setting

NO_SIZE = "A mechanism has a shape but no size, so the shading has no unit."


def shear_band(
    shown: Shown[Any], mechanism: Mechanism, answer: str, over: Sequence[Layer] = (), around: Floats | None = None
) -> Figure:
    """Where the ground shears at collapse, with the `answer` as the key of the band and other layers `over` it."""
    band = shaded(shown, shown.arrays["shear_strain"], "Shear strain rate at collapse", slide=mechanism.surface)
    key = Layer(lambda _: None, [Key(answer, {"facecolor": "#f9a94e", "linewidth": 0}, patch=True)])
    caption = f"Where the ground shears as it collapses. {NO_SIZE}"
    layers = [band, key, *_ring(mechanism, shown.model), *over, *setting(shown)]
    return drawing("shear-band", "Shear band", caption, shown.model, layers, around=around)


def _ring(mechanism: Mechanism, model: Model) -> list[Layer]:
    """A skin slide or a speck may be too small to see, so it is ringed."""
    if mechanism.kind == "deep":
        return []
    turn = np.linspace(0, 2 * np.pi, 49)
    circle = 0.12 * inch(model) * np.column_stack([np.cos(turn), np.sin(turn)])
    what = "A surface slide" if mechanism.kind == "skin" else "A tiny slide"
    return [lines([np.mean(mechanism.surface, axis=0) + circle], f"{what} lies here", color=RED, linewidth=1.4)]


def mechanism_figures(shown: Shown[Any], mechanism: Mechanism, answer: str) -> list[Figure]:
    """The shear band, the mesh, and the mesh as it moves."""
    model = shown.model
    moved, _ = magnified(shown, shown.arrays["velocity"])
    mesh = [soils(model, hatched=False), edges(shown), outlines(model)]
    count = f"The last mesh, of {len(shown.arrays['triangles']):,} triangles."
    shape = "The mesh moved along the mechanism, by an arbitrary amount: these are not displacements."
    return [
        shear_band(shown, mechanism, answer),
        drawing("mesh", "Mesh", count, model, mesh),
        drawing("deformed-shape", "Shape of the collapse", shape, model, [edges(shown, moved), outline_before(shown)]),
    ]


def outline_before(shown: Shown[Any]) -> Layer:
    """The section's edge, beneath a mesh that has moved."""
    return lines([shown.model.section.boundary], "Before it moves", color=RED, linewidth=0.9, linestyle="--")


def magnified(shown: Shown[Any], motion: Floats) -> tuple[Floats, float]:
    """The points moved far enough to see, and the round number by which the motion was multiplied."""
    model, greatest = shown.model, float(np.linalg.norm(motion, axis=1).max())
    height = float(model.section.upper_right[1] - model.section.lower_left[1])
    times = float(f"{min(0.25 * inch(model), 0.12 * height) / greatest:.1g}") if greatest else 1.0
    return shown.arrays["points"] + times * motion, times


def mechanism_arrays(mechanism: Mechanism | None) -> Arrays:
    """What those figures need of it."""
    return mesh_arrays(mechanism.mesh) | arrays_named(mechanism, "velocity", "shear_strain") if mechanism else {}
