"""The input as drawn: water, loads, reinforcement, and the conditions of seepage."""

import math
from typing import Any

import numpy as np
import shapely

from ...model import Floats, Model, given_water
from ...model.inputs.tables import seepage_barriers
from ...model.site.tractions import surface_loads
from ...model.structures.bar_layout import bar_lines
from ...model.structures.lines import part_of, points_at
from ..kind import Shown
from ..rendering import Axes, Figure
from .drawing import BLUE, GREEN, GREY, INK, PURPLE, RED, SKY, Layer, drawing, inch, lines, nth_style
from .ground import outlines, soils
from .labels import Key, name_of


def section(shown: Shown[Any]) -> Figure:
    """All of the input that has a place."""
    model = shown.model
    layers = [soils(model), *setting(shown), *conditions(model), *_limits(model), *_given_surfaces(model)]
    caption = "The section as it was read, true to scale."
    if model.seismic.kh or model.seismic.kv:
        caption += f" Pseudostatic coefficients: kh = {model.seismic.kh:g}, kv = {model.seismic.kv:g}."
    return drawing("section", "Section", caption, model, layers)


def setting(shown: Shown[Any]) -> list[Layer]:
    """What every drawing of stability shows beside its result."""
    model = shown.model
    return [outlines(model), *water(shown), *_loads(model), *_supports(model)]


def water(shown: Shown[Any]) -> list[Layer]:
    """Free water, and the phreatic line as solved or the piezometric line as given."""
    model, arrays = shown.model, shown.arrays
    style: dict[str, Any] = {"color": BLUE, "linewidth": 1.1, "marker": 11, "markersize": 5, "markevery": (0.1, 0.25)}
    if "water.phreatic_line" in arrays:
        ponds = _ponds(model, arrays["water.pond_segments"], arrays["water.pond_pressures"])
        return [ponds, lines(_within(model, arrays["water.phreatic_line"]), "Phreatic line", **style)]
    if model.seepage:
        given = [(np.array(line.along), line) for line in model.seepage.boundaries if line.has_head]
        levels = [np.column_stack([points[:, 0], line.head_at(points)]) for points, line in given]
        style.update(linestyle="--", markevery=None)
        return [lines(levels, "Level of given head", **style)]
    layers = [_ponds(model, *given_water(model).ponds())]
    if model.water.table:
        (left, bottom), (right, top) = model.section.lower_left, model.section.upper_right
        table = shapely.LineString(model.water.table)
        span = shapely.box(left, min(bottom, table.bounds[1]) - (top - bottom), right, table.bounds[3] + top - bottom)
        pieces = map(shapely.get_coordinates, shapely.get_parts(table & span))
        layers.append(lines(pieces, "Phreatic line" if model.water.phreatic else "Piezometric line", **style))
    if model.water.grid:
        readings = np.array(model.water.grid)[:, :2]
        layers.append(lines([readings], "Pore pressure reading", color=BLUE, linestyle="", marker="+", markersize=4))
    return layers


def _within(model: Model, line: Floats) -> list[Floats]:
    """A phreatic line is stored as one, even where it leaves the soil and comes back."""
    if len(line) < 2:
        return []
    inside = shapely.LineString(line) & model.section.outline.buffer(model.section.reach)
    return [shapely.get_coordinates(piece) for piece in shapely.get_parts(inside)]


def _ponds(model: Model, segments: Floats, pressures: Floats) -> Layer:
    """The water stands above each wet piece of ground by its pressure head."""
    if not len(segments):
        return Layer(lambda _: None)
    tops = segments + pressures[..., None] / model.water_unit_weight * np.array([0, 1])
    columns = np.concatenate([segments, tops[:, ::-1]], axis=1)
    # Water against an upright end of the section stands over no ground, so it is given some width.
    upright = np.abs(segments[:, 1, 0] - segments[:, 0, 0]) <= model.section.tolerance
    ends = np.array([model.section.lower_left[0], model.section.upper_right[0]])
    for end, outwards in zip(ends, (-1, 1), strict=True):
        for i in np.flatnonzero(upright & (np.abs(segments[:, 0, 0] - end) <= model.section.reach)):
            low, high, far = segments[i, :, 1].min(), tops[i, :, 1].max(), end + outwards * 0.4 * inch(model)
            columns[i] = [(end, low), (far, low), (far, high), (end, high)]
            tops[i] = columns[i, 2:]
    style: dict[str, Any] = {"facecolor": "#cfe7f7", "linewidth": 0}

    def paint(ax: Axes) -> None:
        from matplotlib.collections import LineCollection, PolyCollection

        ax.add_collection(PolyCollection(list(columns), antialiased=False, zorder=0.5, gid="Free water", **style))
        ax.add_collection(LineCollection(list(tops), colors=BLUE, linewidths=0.8, zorder=0.6))

    return Layer(paint, [Key("Free water", style, patch=True)], columns.reshape(-1, 2))


def _arrows(tips: Floats, vectors: Floats, head: float) -> list[Floats]:
    """The strokes of arrows that end at `tips`."""
    strokes = []
    for tip, vector in zip(tips, vectors, strict=True):
        if length := math.hypot(*vector):
            back = -vector / length * min(head, length / 2)
            side = 0.4 * np.array([-back[1], back[0]])
            strokes += [np.array([tip - vector, tip]), np.array([tip + back + side, tip, tip + back - side])]
    return strokes


def _loads(model: Model) -> list[Layer]:
    """Arrows are in proportion among pressures. A key gives each size, or their range if there are many."""
    scale, units = inch(model), model.unit_names
    spread = [(load.inclination, surface_loads(model.section, [load])) for load in model.loads]
    sizes = [value for load in model.loads for value in load.pressure or ()]
    strokes: list[Floats] = []
    for lean, ends, pressures in (
        (lean, *piece) for lean, each in spread for piece in zip(each.segments, each.pressures, strict=True)
    ):
        run = ends[1] - ends[0]
        if (length := math.hypot(*run)) and any(sizes):
            share = np.linspace(0, 1, max(2, round(length / (0.1 * scale)) + 1))
            heights = np.interp(share, [0, 1], pressures) / max(map(abs, sizes)) * 0.2 * scale
            feet, inwards = ends[0] + share[:, None] * run, np.array([-run[1], run[0]]) / length
            if lean is not None:
                inwards, heights = (
                    np.array([np.sin(np.radians(lean)), -np.cos(np.radians(lean))]),
                    heights / np.cos(np.radians(lean)),
                )
            tails = feet - np.abs(heights)[:, None] * inwards
            tips = np.where(heights[:, None] < 0, tails, feet)  # suction pulls away from the ground
            strokes += [tails, *_arrows(tips, heights[:, None] * inwards, 0.05 * scale)]
    layers = [lines(strokes, f"Pressure, {_sizes(sizes)} {units.stress}", color=RED, linewidth=0.7)] if sizes else []
    if forces := [(load.at, load.force) for load in model.loads if load.force and any(load.force)]:
        points, vectors = np.array(forces, dtype=float).transpose(1, 0, 2)
        lengths = np.linalg.norm(vectors, axis=1)
        arrows = _arrows(points, vectors / lengths[:, None] * 0.35 * scale, 0.08 * scale)
        label = f"Line load, {_sizes([float(f'{size:.4g}') for size in lengths])} {units.line_force}"
        layers.append(lines(arrows, label, color=RED, linewidth=1.8))
    return layers


def _sizes(values: list[float]) -> str:
    low, high = min(values), max(values)
    return f"{low:,.6g}" if low == high else f"least {low:,.6g}, greatest {high:,.6g}"


def _supports(model: Model) -> list[Layer]:
    bars, purple = bar_lines(model), "#5b2a86"
    anchors = [bar.line[end] for bar in bars for end in (0, -1) if bar.given.anchored_ends[end]]
    free = [
        points_at(bar.line, np.array([0, bar.bonded[0]] if bar.held[0] else [bar.bonded[1], bar.length]))
        for bar in bars
        if bar.given.free_length
    ]
    return [
        lines([part_of(bar.line, *bar.bonded) for bar in bars], "Reinforcement", color=purple, linewidth=1.1),
        lines(free, "Free length", color=purple, linewidth=0.7, linestyle="--"),
        lines(
            [each.along for each in model.interfaces],
            "Interface",
            color="#8c510a",
            linewidth=2.2,
            linestyle=(0, (1, 0.6)),
            zorder=2.8,
        ),
        lines([wall.along for wall in model.walls], "Wall", color="#333333", linewidth=3, solid_capstyle="butt"),
        lines(anchors, "Anchored end", color=purple, linestyle="", marker="s", markersize=3.5),
        lines([pile.along for pile in model.piles], "Piles", color=GREY, linewidth=4, solid_capstyle="butt"),
        barriers(model),
    ]


def barriers(model: Model) -> Layer:
    """Sheet piles."""
    return lines(
        [barrier.along for barrier in seepage_barriers(model).values()],
        "Barrier",
        color=INK,
        linewidth=2.5,
        solid_capstyle="butt",
    )


def conditions(model: Model) -> list[Layer]:
    """The boundaries and water levels of seepage."""
    if not model.seepage:
        return []
    given, unit = model.seepage.boundaries, model.unit_names.length
    wide: dict[str, Any] = {"linewidth": 2.6, "solid_capstyle": "butt"}
    heads = [head for line in given for head in (line.head, *(line.heads or ())) if head is not None]
    fed = [line.along for line in given if line.flux is not None or line.rain is not None]
    layers = [
        lines([line.along for line in given if line.seepage_face], "Seepage face", color=GREEN, linestyle=":", **wide),
        lines(fed, "Rain or given flux", color=PURPLE, linestyle="--", **wide),
    ]
    if heads:
        label = f"Given head, {_sizes(heads)} {unit}"
        layers.append(lines([line.along for line in given if line.has_head], label, color=SKY, **wide))
    sides = (
        ("Left", model.seepage.left_level, model.section.lower_left[0], ">"),
        ("Right", model.seepage.right_level, model.section.upper_right[0], "<"),
    )
    for side, level, x, marker in sides:
        if level is not None:
            label = f"{side} water level, {level:,.6g} {unit}"
            layers.append(lines([(x, level)], label, color=BLUE, linestyle="", marker=marker))
    return layers


def _limits(model: Model) -> list[Layer]:
    """The tension crack, and the stretches of ground to which a search is held."""
    ground, layers = model.section.ground, []
    if (crack := model.tension_crack) and crack.depth != "auto" and crack.depth:
        label = f"Tension crack, {crack.depth:g} {model.unit_names.length} deep"
        foot = _within(model, ground - [0, crack.depth])
        layers.append(lines(foot, label, color=INK, linewidth=0.8, linestyle=(0, (2, 2))))
    for name, span, marker in (("entry", model.search.entry, "v"), ("exit", model.search.exit, "^")):
        if span:
            x = np.clip(span, ground[0, 0], ground[-1, 0])
            ends = np.column_stack([x, np.interp(x, *ground.T)])
            style: dict[str, Any] = {"color": INK, "linestyle": "", "marker": marker, "markerfacecolor": "white"}
            layers.append(lines([ends], f"Limits of {name}", **style))
    return layers


def _given_surfaces(model: Model) -> list[Layer]:
    """Of a circle, the part in the soil; the whole of its lower half if it misses, so that the slip shows."""
    layers = []
    for i, surface in enumerate(model.surfaces):
        paths = [np.array(surface.polyline or ())]
        if circle := surface.circle:
            angle = np.linspace(np.pi, 2 * np.pi, 361)
            arc = np.array(circle.center) + circle.radius * np.column_stack([np.cos(angle), np.sin(angle)])
            paths = [piece for piece in _within(model, arc) if len(piece)] or [arc]
        few = len(model.surfaces) <= 6
        label = name_of(surface.name or f"Surface {i + 1}") if few else "Given surfaces"
        layers.append(lines(paths, label, cased=True, **nth_style(i if few else 0)))
    return layers
