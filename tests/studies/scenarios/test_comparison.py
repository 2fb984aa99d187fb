"""Scenarios against the same models typed in full, and their earthworks against areas worked by hand."""

import csv
from pathlib import Path

import pytest

import slipline

EXAMPLE = Path(__file__).parents[3] / "examples" / "repairs.toml"
CLAY = {"unit_weight": 19, "cohesion": 8, "friction_angle": 24}
ROCK = {"unit_weight": 20, "cohesion": 0, "friction_angle": 42}
GROUND = [(-15, 0), (0, 0), (20, 10), (45, 10)]
BERM = {"ground": [(-7, 0), (0, 3.5), (7, 3.5)], "fill": "rock", "set": {"materials.rock": ROCK}}
LOADS = [{"along": [(x, 10), (x + 4, 10)], "pressure": x} for x in (21, 31, 36)]


def cutting(*scenarios, ground=GROUND, **more):
    named = [{"name": f"plan {i}", **scenario} for i, scenario in enumerate(scenarios)]
    keys = {"materials": {"clay": CLAY}, "base": -6, "layers": [{"material": "clay", "top": ground}]}
    return slipline.Model(**keys | more, scenarios=named)


def bishop(model):
    return slipline.limit_equilibrium(model, methods="bishop").factor_of_safety


def test_a_cut_and_a_berm_are_the_slopes_drawn_so():
    found = slipline.compare(cutting({"ground": [(0, 0), (30, 10)]}, BERM), method="bishop")
    flatter = cutting(ground=[(-15, 0), (0, 0), (30, 10), (45, 10)])
    layers = [{"material": "rock", "top": BERM["ground"]}, {"material": "clay", "top": GROUND}]
    bermed = cutting(materials={"clay": CLAY, "rock": ROCK}, layers=layers)
    expected = [bishop(flatter), bishop(bermed)]
    assert [row.factor_of_safety for row in found.scenarios] == pytest.approx(expected, rel=1e-3)
    assert found.scenarios[0].change == pytest.approx(expected[0] - bishop(cutting()), abs=2e-3)
    areas = [area for row in found.scenarios for area in (row.cut_area, row.fill_area)]
    assert areas == pytest.approx([50, 0, 0, 24.5], abs=1e-3)


@pytest.mark.parametrize(("sign", "shift"), [(1, 0), (-1, 0), (1, 5e6)])
def test_a_line_that_crosses_the_old_ground_both_cuts_and_fills(sign, shift):
    def moved(line):
        return [(sign * x + shift, y) for x, y in line]

    model = cutting({"ground": moved([(-5, 0), (25, 10)]), "fill": "clay"}, ground=moved(GROUND))
    (row,) = slipline.compare(model, method="bishop").scenarios
    assert (row.cut_area, row.fill_area) == pytest.approx((12.5, 12.5), rel=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("ground", "outline"),
    [
        ([(32, 0), (6, 10)], [(32, 0), (6, 10)]),
        ([(32, 0), (20, 0), (20, 6)], [(20, 0), (19.9, 6), (12, 10)]),
        ([(32, 0), (32, 6), (20, 6)], [(32, 0), (31.9, 6), (20, 6), (12, 10)]),
    ],
)
def test_a_toe_on_the_base_is_regraded_and_a_vertical_face_there_stands_free(ground, outline, sign):
    def on_rock(face, **more):
        polygon = [(sign * x, y) for x, y in [(0, 10), (0, 0), *face]]
        return slipline.Model(materials={"clay": CLAY}, regions=[{"material": "clay", "polygon": polygon}], **more)

    plan = {"name": "plan", "ground": [(sign * x, y) for x, y in ground], "fill": "clay"}
    changed = slipline.with_scenario(on_rock([(32, 0), (12, 10)], scenarios=[plan]), "plan")
    assert bishop(changed) == pytest.approx(bishop(on_rock(outline)), rel=0.03)


def test_replaced_soil_is_both_cut_and_fill():
    plan = {"set": {"materials.rock": ROCK, "layers.0.material": "rock"}}
    (row,) = slipline.compare(cutting(plan), method="bishop").scenarios
    assert (row.cut_area, row.fill_area) == pytest.approx((710, 710))


def test_positions_in_a_list_are_the_models_own():
    plan = {"remove": ["loads.0", "loads.2"], "set": {"loads.1.pressure": 5}, "add": {"loads": LOADS[:1]}}
    changed = slipline.with_scenario(cutting(plan, loads=LOADS), "plan 0")
    assert [(load.along[0][0], load.pressure[0]) for load in changed.loads] == [(31, 5), (21, 21)]
    assert changed.scenarios == ()


def test_dotted_keys_need_no_quotes_and_survive_writing(tmp_path):
    text = slipline.to_toml(cutting(BERM)) + '\n[[scenarios]]\nname = "stronger"\nset.materials.clay.cohesion = 12\n'
    (tmp_path / "model.toml").write_text(text, encoding="utf-8")
    model = slipline.load(tmp_path / "model.toml")
    assert slipline.with_scenario(model, "stronger") == cutting(materials={"clay": CLAY | {"cohesion": 12}})
    assert slipline.with_scenario(model, "plan 0") == slipline.with_scenario(cutting(BERM), "plan 0")


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ({"set": {"materials.clay.cohesoin": 9}}, "nearest"),
        ({"set": {"units": "US"}}, "cannot change"),
        ({"remove": ["piles.0"]}, "has no piles.0"),
        ({"add": {"base": [1]}}, "only a list"),
        ({"ground": BERM["ground"]}, "name the material"),
        ({"ground": BERM["ground"], "fill": "clai"}, "'clay'"),
        ({"ground": [(0, 0), (30, 9)]}, "must lie on the old ground"),
        ({"ground": [(0, 0), (10, -7), (30, 10)]}, "base of the section"),
        ({"ground": [(0, 0), (30, 10)], "set": {"base": -9}}, "not both"),
        ({"ground": [(0, 0), (30, 10)]}, "loads.0"),
    ],
)
def test_a_faulty_scenario_is_named_with_its_cause(plan, cause):
    with pytest.raises(slipline.InputError, match=rf"scenarios\.0 \(plan 0\).*{cause}"):
        slipline.with_scenario(cutting(plan, loads=LOADS), "plan 0")


def test_a_cut_into_the_ground_water_and_an_idle_scenario_are_warned_of():
    water = {"table": [(-15, 0), (0, 0), (20, 9), (45, 9)]}
    model = cutting({"ground": [(0, 0), (30, 10)]}, {"set": {"base": -6}}, water=water)
    notes = "\n".join(slipline.compare(model, method="bishop").warnings)
    assert "plan 0: the cut lies under the water table" in notes
    assert "plan 1: it changes nothing" in notes


def test_a_scenario_with_no_answer_is_a_row_that_says_why():
    flat = {"ground": [(0, 0), (45, 0)]}
    (row,) = slipline.compare(cutting(flat), method="bishop").scenarios
    assert (row.factor_of_safety, row.change, row.cut_area) == (None, None, pytest.approx(350))
    assert row.reason


@pytest.mark.slow
def test_each_repair_of_the_example_helps_alike_by_slices_and_by_finite_elements(tmp_path):
    slices, elements = (slipline.compare(slipline.load(EXAMPLE), method=method) for method in ("spencer", "fem"))
    changes = [row.change for row in slices.scenarios]
    assert min(changes) > 0.1
    assert [row.change for row in elements.scenarios] == pytest.approx(changes, abs=0.03)
    page = elements.save(tmp_path).read_text(encoding="utf-8")
    assert "tensile_capacity" in page
    assert "150 kN/m" not in page  # that of one nail, since it has a spacing
    table = list(csv.DictReader((tmp_path / "scenarios.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["fill_area"]) for row in table] == pytest.approx([0, 24.5, 0, 0, 0], abs=1e-3)
    assert (tmp_path / "scenario-5.png").is_file()


def test_a_scenario_with_another_search_says_so_in_a_warning_and_on_the_page(tmp_path):
    circle = {"add": {"surfaces": [{"circle": {"center": (5, 25), "radius": 26}}]}}
    model = cutting({"set": {"search.shape": "noncircular"}}, circle, BERM)
    found = slipline.compare(model, slices=15)
    assert [row.search for row in (found.before, *found.scenarios)] == ["circular", "noncircular", None, "circular"]
    assert [note.partition(":")[0] for note in found.warnings if note.code == "other-search"] == ["plan 0, plan 1"]
    page = found.save(tmp_path).read_text(encoding="utf-8")
    assert "plan 0 is an exception. Its factor is that of a new search for the critical non-circular" in page
    assert "plan 1 is an exception. Its factor is the least on the given surfaces" in page
    assert "plan 2 is an exception" not in page
    assert all(note.code != "other-search" for note in slipline.compare(model, slices=15, search="circular").warnings)
