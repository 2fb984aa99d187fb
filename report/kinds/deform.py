"""Deformation: the working state, and the way from it to collapse."""

from collections.abc import Iterator

import numpy as np

from ...fem.deformation.result import DeformationResult
from ..figures.drawing import BLUE, GREY, INK, chart, curve, drawing, level, lines
from ..figures.fields import banded, edges, shaded
from ..figures.mechanism import magnified, outline_before
from ..figures.section import setting
from ..kind import Arrays, Kind, Shown, arrays_named, mesh_arrays
from ..rendering import Figure
from ..wording import Row, factor_text
from .srf import continuum_assumptions


def _rows(shown: Shown[DeformationResult]) -> Iterator[Row]:
    """The working state, and the way from there to collapse."""
    result, model = shown.result, shown.model
    unit, (x, y), coarser = model.unit_names.length, result.max_displacement_at, result.mesh_change
    change = "" if coarser is None else f"; {coarser:.1g} {unit} from that of a coarser mesh"
    flow = {"associated": "associated flow", "davis": "associated flow at Davis's strengths"}[result.flow]
    own_weight = "that under the ground's own weight included"
    yield "Greatest displacement", f"{result.max_displacement:.3g} {unit}", f"at ({x:.2f}, {y:.2f}){change}"
    yield "Greatest settlement", f"{result.max_settlement:.3g} {unit}", own_weight
    yield "Greatest horizontal", f"{result.max_horizontal_displacement:.3g} {unit}", ""
    yield "At yield", f"{result.yielded_share:.0%} of the area", f"{result.elements:,} elements, {flow}"
    for point in result.curve[1:]:
        added = f"{point.added_displacement:.3g} {unit} added, {point.yielded_share:.0%} at yield"
        yield f"Strength / {point.factor:.3f}", f"{point.max_displacement:.3g} {unit}", added
    if result.collapse_factor is not None:
        converged = f"on this mesh; {result.factor_of_safety:.2f} on converged meshes"
        yield "Collapse", factor_text(result.collapse_factor), converged


def _figures(shown: Shown[DeformationResult]) -> list[Figure]:
    """The working state, and the way from it to collapse."""
    model, arrays = shown.model, shown.arrays
    unit = model.unit_names.length
    moved, times = magnified(shown, arrays["displacement"])
    size = banded(shown, np.linalg.norm(arrays["displacement"], axis=1), f"Displacement ({unit})", moved)
    shape = [size, edges(shown, moved, "#55555580"), outline_before(shown)]
    caption = f"The working state, from the unstressed section, with displacements drawn {times:,g} times their size."
    strain = shaded(shown, arrays["plastic_shear_strain"].reshape(-1, 3).mean(axis=1), "Plastic shear strain")
    at_yield = arrays["stress_points"].reshape(-1, 2)[arrays["yielded"].ravel()]
    dots = lines([at_yield], "At yield", color=INK, linestyle="", marker=".", markersize=2, mew=0, rasterized=True)
    share = f"In the working state, {shown.result.yielded_share:.1%} of the section is at yield."
    return [
        drawing("deformed-shape", "Deformed shape", caption, model, shape),
        drawing("plastic-strain", "Plastic strain", share, model, [strain, dots, *setting(shown)]),
        *([_runaway(shown, unit)] if shown.result.curve else []),
    ]


def _runaway(shown: Shown[DeformationResult], unit: str) -> Figure:
    result = shown.result
    moves, factors = [point.max_displacement for point in result.curve], [point.factor for point in result.curve]
    layers = [curve(moves, factors, "In equilibrium", color=INK, marker="o", markersize=4, linewidth=1.2)]
    if factor := result.collapse_factor:
        layers.append(level(factor, f"Collapse on this mesh, {factor:.3f}", color=GREY, linestyle=":"))
    if factor := result.factor_of_safety:
        layers.append(level(factor, f"Factor of safety, {factor:.3f}", color=BLUE))
    axes = (f"Greatest displacement ({unit})", "Strength reduction factor")
    caption = "Displacement runs away as the strengths are divided by a factor that nears the one at collapse."
    return chart("factor-displacement", "Factor against displacement", caption, axes, layers)


def _arrays(result: DeformationResult) -> Arrays:
    within = ("stress_points", "effective_stress", "yielded", "plastic_shear_strain")
    return mesh_arrays(result.mesh) | arrays_named(result, "displacement", "gravity_displacement", *within)


KIND = Kind(
    DeformationResult,
    "Deformation",
    rows=_rows,
    assumptions=lambda shown: continuum_assumptions(shown.result.flow, shown.model),
    figures=_figures,
    arrays=_arrays,
)
