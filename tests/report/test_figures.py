"""Figures are true to scale, put the data where it belongs, and keep their labels apart and as they were typed."""

import io
import itertools
import re
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytest
import shapely
from matplotlib.image import imread
from matplotlib.text import Text

import slipline
from slipline.report.rendering import laid_out, render
from slipline.report.saved import capture, figures_of

ROOT = Path(__file__).parents[2]
SOIL = {"unit_weight": 20, "cohesion": 10, "friction_angle": 25, "youngs_modulus": 1e4, "poissons_ratio": 0.3}

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # such as a missing letter, or an empty axis


def case(name):
    return slipline.load(ROOT / "tests" / "cases" / f"{name}.toml")


def slope(*, x=0.0, sign=1, name="clay", **more):
    top = [[x + sign * a, b] for a, b in [(0, 0), (10, 0), (30, 10), (50, 10)]]
    return slipline.Model(materials={name: SOIL}, layers=[{"material": name, "top": top}], base=-5, **more)


def layered(count=50):
    layers = [{"material": f"layer {i}", "top": [[0, -i], [40, -i], [60, 10 - i], [99, 10 - i]]} for i in range(count)]
    return slipline.Model(materials={layer["material"]: SOIL for layer in layers}, layers=layers, base=-count)


def named(saved, name):
    return next(figure for figure in figures_of(saved) if figure.name == name)


def drawn(ax, start):
    return next(each for each in ax.get_children() if (each.get_gid() or "").startswith(start))


def keys(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def assert_tidy(figure, monkeypatch):
    """Every label that is really drawn is on the sheet and clear of the others, and a section is true to scale."""
    ax, boxes, draw = laid_out(figure), [], Text.draw

    def noted(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            boxes.append((text.get_text(), text.get_window_extent(renderer).padded(-0.5)))

    with monkeypatch.context() as patch:
        patch.setattr(Text, "draw", noted)
        ax.figure.canvas.draw()
    assert len(boxes) > 4
    for text, box in boxes:
        assert all(ax.figure.bbox.contains(*corner) for corner in box.corners()), (figure.name, text)
    for (one, box), (other, other_box) in itertools.combinations(boxes, 2):
        assert not box.overlaps(other_box), (figure.name, one, other)
    if ax.get_ylabel().startswith("Elevation"):
        across, up = np.diff(ax.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
        assert across == pytest.approx(up, rel=1e-3)
        assert ax.bbox.width > 0.75 * ax.figure.bbox.width


def record():
    return slipline.read_record(ROOT / "examples" / "synthetic_motion.csv")


RESULTS = {
    "survey coordinates": lambda: slipline.limit_equilibrium(slope(x=5e6), curves=True),
    "wall": lambda: slipline.limit_equilibrium(case("pockoski_duncan_nailed_wall")),
    "sheet pile": lambda: slipline.seepage(case("seep_sheet_pile_half")),
    "srf": lambda: slipline.strength_reduction(slope(), size=4, adapt=False),
    "yield": lambda: slipline.yield_coefficient(slope()),
    "kh": lambda: slipline.pseudostatic_curve(slope(), kh=[0.1, 0], method="bishop"),
    "newmark": lambda: slipline.newmark(record(), 0.1),
    "no slip": lambda: slipline.newmark_suite([record()], ky=[0.8, 0.9]),
    "suite": lambda: slipline.newmark_suite([record().scaled(1 + i / 9) for i in range(8)], ky=[0.2, 0.05, 0.1]),
    "estimate": lambda: slipline.estimate_displacement(0.1, record=record(), magnitude=7),
}
SLOW = {
    "levee": lambda: slipline.run(slipline.load(ROOT / "examples" / "levee.toml")),
    "earthquake": lambda: slipline.run(slipline.load(ROOT / "examples" / "earthquake.toml")),
    "deform": lambda: slipline.deformation(slope()),
}


@pytest.mark.parametrize("name", [*RESULTS, *(pytest.param(name, marks=pytest.mark.slow) for name in SLOW)])
def test_every_figure_of_a_result_is_tidy_and_named_for_a_file(name, monkeypatch):
    saved = capture((RESULTS | SLOW)[name]())
    figures = figures_of(saved)
    assert len({figure.name for figure in figures}) == len(figures) > 0
    for figure in figures:
        assert re.fullmatch(r"[a-z0-9-]+", figure.name)
        assert figure.part in ("", "model") or saved.part(figure.part, "")
        assert_tidy(figure, monkeypatch)


@pytest.mark.parametrize("model", [layered, lambda: case("acads_2a"), lambda: case("seep_rectangular_dam")])
def test_awkward_sections_are_tidy(model, monkeypatch):
    (figure,) = figures_of(capture(model()))
    assert_tidy(figure, monkeypatch)


def test_fifty_soils_have_fifty_different_keys():
    ax = laid_out(named(capture(layered()), "section"))
    assert len({(patch.get_hatch(), patch.get_facecolor()) for patch in ax.get_legend().get_patches()}) == 50


@pytest.mark.parametrize("name", ["$5 to $9 fill", r"$\oops{$", "_fill", "глина ψ", "<b>&--></b>"])
def test_a_name_stays_as_typed(name, monkeypatch):
    surfaces = [{"name": name, "circle": {"center": [15, 20], "radius": 22}}]
    figure = named(capture(slope(name=name, surfaces=surfaces)), "section")
    ax = laid_out(figure)
    assert keys(ax) == [f"1  {name}", name]
    assert not any(text.get_parse_math() for text in ax.get_legend().get_texts())
    assert_tidy(figure, monkeypatch)
    assert ET.fromstring(render(figure, "svg")).tag.endswith("svg")


@pytest.mark.parametrize("name", ["粘土", "\U000f0001", "W" * 300, "two\nlines"])
def test_a_name_that_cannot_be_drawn_as_typed_still_fits(name, monkeypatch):
    assert_tidy(named(capture(slope(name=name)), "section"), monkeypatch)


def test_a_pond_stands_at_the_water_level_and_a_pressure_on_the_ground():
    model = slope(water={"table": [[0, 4], [50, 4]]}, loads=[{"along": [[35, 10], [45, 10]], "pressure": 20}])
    ax = laid_out(named(capture(model), "section"))
    pond = shapely.union_all([shapely.Polygon(path.vertices) for path in drawn(ax, "Free water").get_paths()])
    assert pond.area == pytest.approx(10 * 4 + 8 * 4 / 2)
    arrows = drawn(ax, "Pressure, 20 kPa").get_xydata()
    assert np.nanmin(arrows[:, 1]) == pytest.approx(10)
    assert np.nanmax(arrows[:, 1]) < ax.get_ylim()[1]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_thrust_is_drawn_on_the_sides_of_slices_and_trial_arcs_on_their_circles(sign):
    result = slipline.limit_equilibrium(slope(sign=sign), methods=["spencer"])
    (row,), saved = result.results, capture(result)
    x = drawn(laid_out(named(saved, "slices")), "Line of thrust").get_xdata()
    assert x == pytest.approx(row.surface.points[0, 0] + sign * np.cumsum(row.slices.width))
    arcs = np.array(drawn(laid_out(named(saved, "trial-surfaces")), "Trial circles").get_segments())[::-1]
    assert arcs[:, 0] == pytest.approx(row.trials.toe, abs=1e-6)
    assert arcs[:, -1] == pytest.approx(row.trials.head, abs=1e-6)
    assert (arcs[:, 20, 1] < row.trials.center[:, 1]).all()


def test_the_flow_net_ends_at_the_phreatic_line():
    saved = capture(slipline.seepage(case("seep_rectangular_dam")))
    ax = laid_out(named(saved, "flow-net"))
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, 0]

    def darkest(low, high):
        (left, bottom), (right, top) = ax.transData.transform([low, high]).astype(int)
        return pixels[bottom:top, left:right].min()

    assert darkest((0.42, 0.85), (0.48, 0.98)) > 200
    assert darkest((0.1, 0.1), (0.4, 0.4)) < 100


def test_rendering_repeats_in_threads_and_changes_no_setting():
    before = dict(mpl.rcParams.copy())
    figure = named(capture(RESULTS["srf"]()), "shear-band")
    with ThreadPoolExecutor(4) as pool:
        png, svg, png_again, svg_again = pool.map(render, [figure] * 4, ["png", "svg"] * 2)
    assert (png, svg) == (png_again, svg_again)
    assert dict(mpl.rcParams.copy()) == before
    assert imread(io.BytesIO(png)).shape[1] == 150 * figure.size[0]
    assert b"<image" in svg
    assert set(re.findall(rb'(?:url\(|href=")#([^")]+)', svg)) <= set(re.findall(rb' id="([^"]+)', svg))
    with pytest.raises(ValueError, match="png"):
        render(figure, "pdf")
