"""The forces in supports, as rows and tables; and the diagrams of walls and piles."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..model import Model
from ..model.structures.forces import BeamDiagram, SupportForce
from .figures.drawing import BLUE, GREY, INK, RED, Layer, chart, curve, lines, upright
from .kind import Table
from .rendering import Figure
from .wording import Row, point_text

AT_COLLAPSE = "Forces at collapse, not for design"
_ONE_OF_MANY = "It is not for design, and away from the slide it is one of many that are possible."
_MOST_ROWS = 14
_LIMITS = {
    "tension": "its tensile capacity", "pull-out": "pull-out", "head": "its head, with the bond behind it",
    "bending": "bending", "shear": "its shear capacity", "soil flow": "soil flows past it",
    "embedment": "its tip ploughs", "rotation": "it turns in the ground", "slip": "it slips",
    "not reached": "below its limit", "not crossed": "not crossed", "slack": "crossed, but it gives no force",
}  # fmt: skip


def force_text(value: float) -> str:
    """To three figures, and never in powers of ten."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{round(value, 3):z.3g}"


def support_rows(forces: Sequence[SupportForce], model: Model, by: str) -> Iterator[Row]:
    """For the terminal: a heading, and then each support."""
    if not forces:
        return
    yield from (("",), (f"{AT_COLLAPSE} ({by})",))
    unit = model.unit_names.line_force
    for each in forces[:_MOST_ROWS]:
        one = f"{force_text(each.each)} {unit.partition('/')[0]} each; " * (each.each != each.force)
        yield f"  {each.name}", f"{force_text(each.force)} {unit}", one + _LIMITS[each.limit]
    if len(forces) > _MOST_ROWS:
        yield f"  and {len(forces) - _MOST_ROWS} more", "", "--out or --json gives them all"


def support_table(forces: Sequence[SupportForce], model: Model, by: str) -> Iterator[Table]:
    """For the page."""
    unit, size = model.unit_names.line_force, model.section.size
    heads = ("Support", f"Force ({unit})", f"In one ({unit.partition('/')[0]})", "Limited by", "At")
    rows = [
        (
            each.name,
            force_text(each.force),
            force_text(each.each) if each.each != each.force else "-",
            _LIMITS[each.limit],
            point_text(each.place, size) if each.place else "-",
        )
        for each in forces
    ]
    note = "A bar's force is its tension; any other is a shear. One below its limit could carry more, or less."
    if rows:
        yield Table(rows, f"{AT_COLLAPSE} ({by})", heads, note=note)


def beam_figures(diagrams: Sequence[BeamDiagram], model: Model) -> Iterator[Figure]:
    """The moment, shear and pressure down each wall and pile."""
    length, force = model.unit_names.length, model.unit_names.line_force.partition("/")[0]
    for diagram in diagrams:
        table, index = diagram.name.split(".")
        given, along = getattr(model, table)[int(index)], diagram.distance
        width, what = (f"/{length}", f"Wall {index}") if table == "walls" else ("", f"One pile of row {index}")
        hinges = np.column_stack([np.interp(diagram.hinges, along, diagram.moment), diagram.hinges])
        for name, x, unit, capacity in (
            ("moment", diagram.moment, f"{force}·{length}{width}", given.moment_capacity),
            ("shear", diagram.shear, f"{force}{width}", given.shear_capacity),
            ("pressure", diagram.pressure, model.unit_names.stress if width else f"{force}/{length}", None),
        ):
            layers = [
                curve(x, along, name.capitalize(), color=BLUE, linewidth=1.5),
                Layer(lambda ax: ax.axvline(0, color=GREY, linewidth=0.6)),
                Layer(lambda ax: ax.invert_yaxis()),
            ]
            if capacity and capacity < 3 * np.abs(x).max() and not model.partial_factors:
                layers += [
                    upright(capacity, "Capacity", color=RED),
                    replace(upright(-capacity, "", color=RED), keys=()),
                ]
            if name == "moment":
                layers.append(lines(hinges[:, None], "Plastic hinge", color=INK, marker="o", linestyle=""))
            quantity = "net pressure of soil and water" if name == "pressure" else name
            caption = f"{what}: {quantity} at collapse, under the reduced strengths. {_ONE_OF_MANY}"
            axes = (f"{quantity.capitalize()} ({unit})", f"Distance from the head ({length})")
            yield chart(f"{table}-{index}-{name}", f"{what}: {name} at collapse", caption, axes, layers)
