"""Limit equilibrium: the factors, the slice table, the search, and the curves of Ff and Fm."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...analyses.judging.verdict import Evidence, verdict_on
from ...lem.results import FactorCurves, LemResult, SlipSurface, SurfaceResult, TrialCircles
from ...model import Floats, Model
from ...model.structures.forces import SupportForce
from ..figures.drawing import INK, Layer, chart, curve, drawing, level, lines, nth_style
from ..figures.fields import ramp
from ..figures.ground import soils
from ..figures.labels import colour_bar
from ..figures.section import setting
from ..figures.slices import force_figures, least_first, surface_key, surface_layers
from ..kind import Kind, Shown
from ..rendering import Axes, Figure
from ..slice_tables import slice_tables
from ..support_tables import support_rows, support_table
from ..wording import Row, factor_text, length_text, method_name, point_text, slide_text, surface_name


def surface_rows(results: Sequence[SurfaceResult], model: Model) -> Iterator[Row]:
    """Each method's factor on each surface, and where that surface lies."""
    size = model.section.size
    for row in results:
        surface, label = row.surface, row_label(row)
        if row.factor_of_safety is None:
            yield label, "no answer", f"{surface_name(surface)}: {row.reason}"
            continue
        where = f"{slide_text(surface, model)}; {surface_name(surface)}"
        if surface.center and surface.radius:
            where += f", centre {point_text(surface.center, size)}, radius {length_text(surface.radius, size)}"
        if row.solved_by:
            where += f"; {row.solved_by.title()}'s factor stands in"
        yield label, factor_text(row.factor_of_safety), where + inadmissible(row)
        if deep := row.deep_seated:
            yield f"  {label}, deep-seated", factor_text(deep.factor_of_safety), _between(deep.surface, model)
        for number, low in enumerate(row.minima[1:], 2):
            yield f"  {label}, minimum {number}", factor_text(low.factor_of_safety), _between(low.surface, model)


def row_label(row: SurfaceResult) -> str:
    """The method and the surface, which together tell a row from every other."""
    return f"{row.method.title()}, {row.surface.name or ('circle' if row.surface.center else 'non-circular')}"


def _between(surface: SlipSurface, model: Model) -> str:
    ends = " to ".join(point_text(surface.points[end], model.section.size) for end in (0, -1))
    return f"{slide_text(surface, model)}, from {ends}"


def inadmissible(row: SurfaceResult) -> str:
    """The words to add for a solution whose forces soil could not carry, where that may matter to the factor."""
    return "; not admissible" * any(each.code == "not-admissible" and each.severity != "note" for each in row.warnings)


def _figures(shown: Shown[LemResult]) -> list[Figure]:
    """All the surfaces, then the search and the forces of the least factor, then any curves against lambda."""
    model, rows = shown.model, least_first(shown.result.results)
    layers, caption = surface_layers(rows)
    for deep in [row.deep_seated for row in rows if row.deep_seated][:1]:
        key = f"Deep-seated: {factor_text(deep.factor_of_safety)}"
        layers.append(lines([deep.surface.points], key, color=INK, linewidth=1.0, linestyle=":", zorder=2.9))
    figures = [drawing("surfaces", "Slip surfaces", caption, model, [*layers, soils(model), *setting(shown)])]
    figures += [_trials(shown, row, row.trials) for row in rows if row.trials and len(row.trials.radius)][:1]
    solved = [row for row in rows if row.slices]
    with_thrust = [row for row in rows if row.slices and np.isfinite(row.slices.thrust_y).any()]
    for row in (with_thrust or solved)[:1]:
        figures += force_figures(shown, row)
    return figures + [_lambda(row, row.curves, i) for i, row in enumerate(shown.result.results) if row.curves]


def _arcs(trials: TrialCircles) -> Floats:
    """The arc of each circle from toe to head, shaped (circle, point, xy). Angles are from straight down."""
    center, radius = trials.center, trials.radius
    toe, head = (np.arctan2(*((end - center) * [1, -1]).T) for end in (trials.toe, trials.head))
    angle = np.linspace(toe, head, 40, axis=1)
    return np.asarray(center[:, None] + radius[:, None, None] * np.stack([np.sin(angle), -np.cos(angle)], axis=2))


def _trials(shown: Shown[LemResult], row: SurfaceResult, trials: TrialCircles) -> Figure:
    factors = trials.factor_of_safety
    low = min(float(factors.min()), row.factor_of_safety or np.inf)
    high = max(min(float(factors.max()), 2 * low), 1.01 * low)

    def paint(ax: Axes) -> None:
        from matplotlib.collections import LineCollection

        colours = ramp("#3b0f70", "#b5367a", "#fb8761", "#fde7a9")
        arcs = LineCollection(list(_arcs(trials)[::-1]), array=factors[::-1], cmap=colours, linewidths=0.5)
        arcs.set(clim=(low, high), rasterized=True, zorder=1.5, gid="Trial circles", in_layout=False)
        ax.add_collection(arcs, autolim=False)
        bar = colour_bar(ax, arcs, "Factor of safety", extend="max" if factors.max() > high else "neither")
        bar.ax.locator_params(nbins=7)

    critical = lines([row.surface.points], surface_key(row), cased=True, **nth_style(0))
    caption = f"{len(factors):,} of the circles tried by {method_name(row.method)}'s method; darker is less safe."
    layers = [Layer(paint, bar=True), critical, *setting(shown)]
    return drawing("trial-surfaces", "Trial surfaces", caption, shown.model, layers)


def _lambda(row: SurfaceResult, curves: FactorCurves, index: int) -> Figure:
    factor, root, ratios = row.factor_of_safety, row.side_force_ratio, curves.side_force_ratio
    layers = [
        curve(ratios, curves.force_factor, "Ff, forces balance", **nth_style(0)),
        curve(ratios, curves.moment_factor, "Fm, moments balance", **nth_style(1)),
    ]
    if factor is None or root is None:
        layers.append(level(1, "F = 1", linestyle=":"))
    else:
        label = f"F = {factor:.3f} at λ = {root:.3f}"
        layers.append(lines([(root, factor)], label, color=INK, marker="o", linestyle=""))
        # Ff has poles, and on a planar slide the curves hardly part.
        least, most = factor * np.array([[0, 1.01], [0.99, 2]])
        layers.append(Layer(lambda ax: ax.set_ylim(*np.clip(ax.get_ylim(), least, most))))
    x, y = curves.axis
    caption = f"{surface_key(row)}. Moments are about ({x:,.2f}, {y:,.2f}); the answer is where they cross."
    axes = ("λ, the scale of shear to normal force between slices", "Factor of safety")
    return chart(f"lambda-{index + 1}", "Ff and Fm against λ", caption, axes, layers)


def slice_assumptions(results: Sequence[SurfaceResult], model: Model) -> Iterator[str]:
    """What any analysis by slices takes for granted."""
    yield "Vertical slices, with one factor on the shear strength along the whole surface."
    if all(row.surface.name for row in results):
        yield "Only the given surfaces were analysed; another may have a lower factor."
    else:
        yield "A critical surface is the lowest that the search found. That is no proof that there is none lower."
    if model.tension_crack:
        yield "The tension crack cuts off every surface that is as deep as itself. Shallower ones have no crack."


def _supports(shown: Shown[LemResult]) -> tuple[Sequence[SupportForce], Model, str]:
    """The forces on the surface that has the least factor."""
    row = least_first(shown.result.results)[0]
    return row.supports, shown.model, row_label(row)


KIND = Kind(
    LemResult,
    "Methods of slices",
    rows=lambda shown: surface_rows(shown.result.results, shown.model),
    verdict=lambda shown: verdict_on(shown.model, Evidence(lem=shown.result)),
    supporting_rows=lambda shown: support_rows(*_supports(shown)),
    details=lambda shown: (*support_table(*_supports(shown)), *slice_tables(shown.result.results, shown.model)),
    assumptions=lambda shown: slice_assumptions(shown.result.results, shown.model),
    figures=_figures,
)
