import math

import openpyxl
import pytest

import slipline

GROUND = [(0, 0), (20, 0), (40, 10), (70, 10)]
POND = [(0, 0, 39.24), (20, 0, 39.24), (28, 4, 0)]
CLAY = {"mat": 1, "name": "clay", "g": 19, "option": "mc", "c": 10, "f": 25, "u": "piezo"}


def table(cell, **columns):
    return {cell: [list(columns), list(columns.values())]}


def imported(folder, version=28, soil=None, cells=None, **options):
    """A slope with 4 m of water at its toe. `cells` gives blocks of rows by their upper left cell."""
    blocks = {
        "main!D5": [[version]],
        "main!D8": [["SI"], ["day"], [9.81]] if version >= 18 else [[9.81]],
        "seep bc!T5": [("flux", "a legend, as in the template")],
        "profile!B2": [[-10]],
        "profile!B5": [[1]],
        f"profile!A{9 if version >= 21 else 8}": GROUND,
        "piezo!A3": [("x", "y"), (0, 4), (70, 4)],
        **table("mat!A10", **CLAY | (soil or {})),
        **table("circles!B2", Xo=26, Yo=22, Option="Depth", Depth=-3),
    }
    book = openpyxl.Workbook()
    for place, rows in (blocks | (cells or {})).items():
        name, address = place.split("!")
        corner = (book[name] if name in book else book.create_sheet(name))[address]
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                corner.offset(i, j).value = value
    book.save(folder / "a.xlsx")
    return slipline.import_model(folder / "a.xlsx", **options)


@pytest.mark.parametrize(("version", "row"), [(10, 4), (18, 4), (21, 5)])
def test_water_typed_as_a_load_counts_once(tmp_path, version, row):
    traffic = [(45, 10, 12), (55, 10, 12)]
    old = imported(tmp_path, version, cells={f"dloads!B{row}": POND, f"dloads!F{row}": traffic}).model
    assert [load.pressure for load in old.loads] == [(12, 12)]
    assert old == imported(tmp_path, cells={"dloads!B7": traffic}).model


@pytest.mark.parametrize(
    ("version", "cells"),
    [(18, {}), (18, {"dloads!B4": POND[:2]}), (18, {"dloads!B4": POND, "dloads!F4": POND}), (28, {"dloads!B7": POND})],
    ids=["none", "part", "typed twice", "typed and automatic"],
)
def test_ponded_water_that_the_workbook_does_not_count_once_is_refused(tmp_path, version, cells):
    with pytest.raises(slipline.InputError, match=r"dloads.*water"):
        imported(tmp_path, version, cells=cells)


def test_psi_is_the_slope_of_the_undrained_envelope(tmp_path):
    clay = imported(tmp_path, soil={"d": 30, "psi": 18}).model.materials["clay"]
    assert clay.dilation_angle is None
    angle, confining = math.radians(clay.r_envelope.friction_angle), 80
    radius = (clay.r_envelope.cohesion * math.cos(angle) + confining * math.sin(angle)) / (1 - math.sin(angle))
    assert radius * math.cos(math.radians(25)) == pytest.approx(30 + confining * math.tan(math.radians(18)))


def test_units_signs_spacing_and_surfaces(tmp_path):
    nail = table("reinforce!C2", x1=30, y1=5, x2=42, y2=2, Type="Nail", Tmax=100, Lp1=0, Lp2=4, Spacing=2)
    cells = {"main!D8": [["Imperial"], [None], [62.4], [0], [0], [-0.1], [0.05]], **nail}
    found = imported(tmp_path, cells=cells, surfaces=True)
    model, bar = found.model, found.model.reinforcement[0]
    assert (model.units, model.seismic.kh, model.seismic.kv) == ("US", 0.1, -0.05)
    assert (bar.tensile_capacity, bar.spacing, bar.bond, bar.anchored, bar.direction) == (100, 2, 25, "start", "axial")
    assert model.surfaces[0].circle.radius == 25
    assert imported(tmp_path).model.surfaces == ()
    (tmp_path / "a.toml").write_text(found.to_toml(), encoding="utf-8")
    assert slipline.load(tmp_path / "a.toml") == model


def test_seepage_is_carried_over_per_second(tmp_path):
    cells = {"seep bc!E3": [("head", 4), ("x", "y"), (0, 0), (20, 0), (28, 4)], "seep bc!B5": [(70, -10), (70, 10)]}
    model = imported(tmp_path, soil={"u": "seep", "k1": 8.64, "k2": 0.864}, cells=cells).model
    assert model.materials["clay"].permeability == pytest.approx((1e-4, 1e-5))
    assert [(line.head, line.seepage_face) for line in model.seepage.boundaries] == [(None, True), (4, False)]


def test_everything_that_cannot_be_carried_over_is_named_at_once(tmp_path):
    cells = {
        **table("joints!C2", x1=1),
        **table("piles!C2", x1=30, y1=5, x2=30, y2=-5, H=None),
        **table("reinforce!C2", x1=30, y1=5, x2=42, y2=2, Tmax=100, Lp1=2, Lp2=4),
        "main!D24": [["fixed"]],
        "tseep!B3": [[0]],
        "dloads!B5": [(None, None, "vertical"), (), (30, 5, 9), (40, 10, 9)],
    }
    with pytest.raises(slipline.InputError) as caught:
        imported(tmp_path, soil={"option": "pow", "g": "=18+1", "c": "1,5"}, cells=cells)
    places = {problem.split(":")[0] for problem in caught.value.problems}
    expected = "joints!C3 piles!G3 reinforce!I3 main!D24 tseep dloads!D5 mat!C11 mat!D11 mat!E11"
    assert places == set(expected.split())


def test_a_table_of_unknown_layout_is_not_taken_as_empty(tmp_path):
    with pytest.raises(slipline.InputError, match="reinforce!A2"):
        imported(tmp_path, cells=table("reinforce!B2", X=30, Y=5, T=100))


def test_a_newer_template_is_refused(tmp_path):
    with pytest.raises(slipline.InputError, match="not 29"):
        imported(tmp_path, 29)
