"""The charts against published values, and against one another where two describe the same slope."""

import math
import pickle

import numpy as np
import pytest

import slipline
from slipline import hand

SAND = {"unit_weight": 20, "cohesion": 5, "friction_angle": 30}
JANBU = SAND | {"height": 10, "angle": 35}
SPENCER = SAND | {"height": 6, "angle": math.degrees(math.atan(1 / 3))}
CLAY = {"height": 10, "unit_weight": 20, "cohesion": 40}
DAM = {
    "height": 100,
    "angle": SPENCER["angle"],
    "unit_weight": 124.8,
    "cohesion": 312,
    "friction_angle": 30,
    "units": "US",
}
CUT = {"height": 10, "angle": 45, "unit_weight": 18, "crest_strength": 10, "toe_strength": 40}


@pytest.mark.parametrize(
    ("chart", "given", "expected"),
    [
        (hand.taylor_chart, {"height": 12, "angle": 30, "base_depth": 4, "cohesion": 14, "unit_weight": 16.5}, 0.446),
        (hand.janbu_chart, JANBU, 1.244),
        (hand.janbu_chart, JANBU | {"water_outside": 10, "water_unit_weight": 10}, 1.501),
        (hand.spencer_chart, SPENCER, 2.448),
        (hand.spencer_chart, SPENCER | {"ru": 0.5}, 1.368),
        (hand.morgenstern_chart, DAM | {"drawdown": 100}, 1.20),  # Morgenstern (1963)
        (hand.morgenstern_chart, DAM | {"drawdown": 50}, 1.41),
    ],
)
def test_published_factors(chart, given, expected):
    assert chart(**given).factor_of_safety == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("angle", "number", "kind"), [(90, 0.261, "toe"), (75, 0.219, "toe"), (60, 0.191, "toe"), (45, 0.181, "base")]
)
def test_taylors_numbers_with_no_friction(angle, number, kind):
    found = hand.taylor_chart(**CLAY, angle=angle)
    assert found.stability_number == pytest.approx(number, abs=1e-3)
    assert f"{kind} circle" in str(found)
    assert any("base_depth" in note for note in found.warnings) == (kind == "base")


def test_a_vertical_cut_on_firm_ground_is_no_safer():
    assert hand.taylor_chart(**CLAY, angle=90, base_depth=0).stability_number == pytest.approx(0.261, abs=1e-3)


def test_strength_from_nothing_at_the_crest_has_gibson_and_morgensterns_number():
    """A plane at 45 degrees through the toe of a vertical cut gives 2, whatever the height."""
    found = hand.hunter_schuster_chart(**CUT | {"angle": 90, "crest_strength": 0})
    assert found.stability_number == pytest.approx(2, rel=0.01)


def test_charts_agree_where_they_overlap():
    def factor(chart, **given):
        return pytest.approx(chart(**given).factor_of_safety, rel=3e-3)

    nearly_uniform = CUT | {"crest_strength": 39.99, "unit_weight": 20, "base_depth": 5}
    assert hand.taylor_chart(**CLAY, angle=45, base_depth=5).factor_of_safety == factor(
        hand.hunter_schuster_chart, **nearly_uniform
    )
    buoyant = JANBU | {"unit_weight": 20 - 9.81, "base_depth": 0}
    assert hand.taylor_chart(**buoyant).factor_of_safety == factor(hand.morgenstern_chart, **JANBU, drawdown=0)
    seeping = JANBU | {"water_inside": 10, "base_depth": 0, "cohesion": 15}
    by_ratio = JANBU | {"ru": 9.81 / 20, "base_depth": 0, "cohesion": 15}
    assert hand.janbu_chart(**seeping).factor_of_safety == factor(hand.spencer_chart, **by_ratio)


def test_on_a_deep_circle_a_surcharge_is_so_much_more_height():
    found = hand.janbu_chart(**CLAY, angle=30, surcharge=50)
    assert (found.stability_number, found.factor_of_safety) == pytest.approx((5.52, 5.52 * 40 / 250), rel=0.01)


def test_a_crack_in_a_vertical_cut_is_no_safer_than_its_plane_wedge():
    crack = {"angle": 90, "friction_angle": 0, "crack_depth": 3}
    wedge = hand.plane_wedge(**CLAY, **crack).factor_of_safety
    assert 0.93 * wedge < hand.janbu_chart(**CLAY, **crack).factor_of_safety <= wedge


def test_water_in_a_crack_lowers_the_factor_and_may_push_off_a_slab():
    dry, wet = (hand.janbu_chart(**CLAY, angle=60, crack_depth=3, crack_water=depth) for depth in (0, 3))
    assert 0.9 * dry.factor_of_safety < wet.factor_of_safety < 0.99 * dry.factor_of_safety
    assert "thin slab" in hand.janbu_chart(**CLAY, angle=85, crack_depth=3, crack_water=3).warnings[0]


def test_the_steepest_angle_has_the_target_factor():
    given = SAND | {"height": 6, "ru": 0.5}
    assert hand.spencer_chart(**given, target=1.368).angle == pytest.approx(SPENCER["angle"], abs=0.1)
    assert hand.taylor_chart(**CLAY, target=0.5).angle == 90
    with pytest.raises(slipline.NoAnswerError, match="no value from 1 to 90"):
        hand.taylor_chart(**CLAY, target=1.5)


@pytest.mark.parametrize(
    ("chart", "given", "name"),
    [
        (hand.taylor_chart, CLAY, "angle"),
        (hand.taylor_chart, JANBU | {"target": 1.5}, "angle"),
        (hand.taylor_chart, JANBU | {"angle": 95}, "angle"),
        (hand.taylor_chart, JANBU | {"base_depth": -1}, "base_depth"),
        (hand.taylor_chart, JANBU | {"cohesion": 0}, "infinite slope"),
        (hand.spencer_chart, JANBU | {"ru": 1.2}, "ru"),
        (hand.janbu_chart, JANBU | {"water_inside": 11}, "water_inside"),
        (hand.janbu_chart, JANBU | {"crack_depth": 10}, "crack_depth"),
        (hand.janbu_chart, JANBU | {"crack_depth": 1, "crack_water": 2}, "crack_water"),
        (hand.morgenstern_chart, JANBU | {"drawdown": math.nan}, "drawdown"),
        (hand.morgenstern_chart, JANBU | {"drawdown": 5, "unit_weight": 9}, "unit_weight"),
        (hand.hunter_schuster_chart, CUT | {"toe_strength": 10}, "toe_strength"),
    ],
)
def test_impossible_input_is_named(chart, given, name):
    with pytest.raises(slipline.InputError, match=name):
        chart(**given)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chart", "given", "curve"),
    [
        (hand.taylor_chart, CLAY | {"angle": 30, "base_depth": 5}, "D = 1.5"),
        (hand.taylor_chart, CLAY | {"angle": 60, "cohesion": 15.8, "friction_angle": 25}, "φm = 25°"),  # Taylor's 0.079
        (hand.janbu_chart, JANBU | {"angle": 45, "surcharge": 20, "cohesion": 22 * math.tan(math.pi / 6)}, "λ = 10"),
        (hand.morgenstern_chart, DAM | {"drawdown": 60}, "φ = 30°"),
        (hand.hunter_schuster_chart, CUT | {"angle": 50, "crest_strength": 20}, "M = 1"),
    ],
)
def test_a_slope_lies_on_its_own_curve_of_the_drawn_chart(chart, given, curve, tmp_path):
    found = pickle.loads(pickle.dumps(chart(**given)))
    found.save(tmp_path)
    saved = slipline.load_result(tmp_path)
    (x, y), points = saved.values["graph"]["mark"], saved.arrays[f"graph.{curve}"]
    assert np.interp(x, *points.T) == pytest.approx(y, rel=0.015)
    assert {"graph.png", "graph.csv", "circle.png"} <= {path.name for path in tmp_path.iterdir()}


def test_a_face_all_but_vertical_on_firm_ground_is_the_vertical_one():
    upright, leaning = (hand.taylor_chart(**CLAY, angle=angle, base_depth=0) for angle in (90, 89.99))
    assert leaning.factor_of_safety == pytest.approx(upright.factor_of_safety, rel=1e-3)
