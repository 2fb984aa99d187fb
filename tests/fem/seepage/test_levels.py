"""Seepage from the water level on each side alone."""

import numpy as np
import pytest

from slipline.fem.seepage import solve_seepage
from slipline.model.errors import InputError
from slipline.model.model import Model
from slipline.model.site.site import Site

from .test_seepage import LEVEE, K, levee

BOX = [[0, 0], [20, 0], [20, 10], [0, 10]]
DAM = [[0, 0], [40, 0], [22, 9], [18, 9]]
DITCHED = [*LEVEE[:3], [56, 0], [55, -1], [53, -1], [52, 0], *LEVEE[3:]]


def section(polygon, left, right, supports=None, **seepage):
    return Model(
        materials={"fill": {"permeability": K, "unit_weight": 20, "cohesion": 5, "friction_angle": 30}},
        regions=[{"material": "fill", "polygon": polygon}],
        supports=supports or {},
        seepage={"left_level": left, "right_level": right, **seepage},
    )


def depths(model, *x):
    return Site(model, solve_seepage(model).field).ponds.pressure_at(np.array(x, float)) / 9.81


@pytest.mark.parametrize("supports", [None, {"left": "free", "right": "free"}])
@pytest.mark.parametrize(("left", "right"), [(9, 1), (2, 10), (8, 0)])
def test_vertical_ends_give_charnys_discharge(left, right, supports):
    result = solve_seepage(section(BOX, left, right, supports))
    assert result.discharge == pytest.approx(K * abs(left**2 - right**2) / 40, rel=4e-3)
    assert result.warnings == ()


@pytest.mark.parametrize("right", [2, 0, -1, None])
def test_levels_equal_the_lines_written_out(right):
    tail = max(right or 0, 0)
    lines = [{"along": [[0, 0], [16, 8]], "head": 8}, {"along": [[22, 9], [40, 0]], "head": tail}]
    short, long = (solve_seepage(m) for m in (section(DAM, 8, right), section(DAM, None, None, boundaries=lines)))
    assert short.discharge == pytest.approx(long.discharge, rel=3e-3)
    assert short.exit_point == pytest.approx(long.exit_point, abs=0.15)
    assert any("no water stands there" in note for note in short.warnings) == (right == -1)


def test_each_face_has_its_own_water_whichever_way_the_section_faces():
    x, expected = np.array([5, 20, 30, 44, 48, 55]), [8, 3, 0, 0, 1, 2]
    assert depths(section(LEVEE, 8, 2), *x) == pytest.approx(expected)
    assert depths(section(np.array(LEVEE) * [-1, 1] + [5e6, 0], 2, 8), *(5e6 - x)) == pytest.approx(expected)


@pytest.mark.parametrize("right", [0, 2])
def test_ends_under_water_carry_no_flow(right):
    short, long = solve_seepage(section(LEVEE, 8, right)), solve_seepage(levee(8, right))
    assert short.probe(60, -3).head == pytest.approx(long.probe(60, -3).head, abs=1e-3)
    assert short.probe(0, -3).head < 8 - 1e-4


def test_level_under_the_toe_is_groundwater_at_that_end():
    result = solve_seepage(section(LEVEE, 3, -2))
    assert result.probe(60, -2.5).head == pytest.approx(-2)
    assert result.probe(59, -0.5).pore_pressure == 0


@pytest.mark.parametrize(
    ("right", "depth", "note"), [(1, 2, ""), (0, 1, ""), (-0.5, 0.5, "filled"), (-2, 0, "drained")]
)
def test_ditch_holds_the_lower_water(right, depth, note):
    model = section(DITCHED, 6, right)
    result = solve_seepage(model)
    assert Site(model, result.field).ponds.pressure_at(np.array([54.0])) / 9.81 == pytest.approx([depth])
    assert [f"taken as {note}" in warning for warning in result.warnings] == [True] * bool(note)


def test_given_line_replaces_what_the_levels_imply():
    ditch = {"along": DITCHED[3:7], "seepage_face": True}
    assert depths(section(DITCHED, 6, -0.5, boundaries=[ditch]), 5, 54) == pytest.approx([6, 0])


def test_lining_stops_the_flow_and_still_carries_the_water():
    lined = section(DAM, 8, 1, boundaries=[{"along": [[0, 0], [18, 9]], "flux": 0}])
    assert solve_seepage(lined).probe(10, 0).head == pytest.approx(1)
    assert depths(lined, 4) == pytest.approx([6])


def test_sheet_pile_parts_two_waters_over_level_ground():
    wide = [[0, 0], [100, 0], [100, 10], [0, 10]]
    result = solve_seepage(section(wide, 15, 11, barriers=[{"along": [[50, 10], [50, 5]]}]))
    assert result.discharge == pytest.approx(2 * K, rel=6e-3)


@pytest.mark.parametrize("level", [-1, 0, 4, 12])
def test_equal_levels_are_still_water(level):
    result = solve_seepage(section(DITCHED, level, level))
    assert (result.discharge, result.probe(30, -2).head) == (0, pytest.approx(level))


@pytest.mark.parametrize(
    ("left", "right", "more", "message"),
    [
        (10, 2, {}, "left_level: it is above all the ground"),
        (10, 2, {"barriers": [{"along": [[10, 0], [10, -2]]}]}, "left_level: it is above all the ground"),
        (-5, -4, {}, "right_level: -4 is under that end"),
        (None, None, {}, "give left_level and right_level"),
    ],
)
def test_levels_that_say_too_little_are_refused(left, right, more, message):
    with pytest.raises(InputError, match=message):
        solve_seepage(section(LEVEE, left, right, **more))
