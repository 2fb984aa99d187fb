"""Textbook figures, and limits in which one closed form must become another."""

from math import atan, cos, degrees, nan, radians, sqrt, tan

import pytest

from slipline import hand
from slipline.model.errors import InputError, NoAnswerError

SLOPE = {"angle": 20, "depth": 2, "unit_weight": 20, "cohesion": 5, "friction_angle": 30}
WEDGE = {"height": 10, "angle": 60, "unit_weight": 20, "cohesion": 25, "friction_angle": 20}
BLOCK = {"height": 12, "angle": 30, "layer_depth": 16, "unit_weight": 17.5, "friction_angle": 33, "layer_strength": 14}
CIRCLE = {"radius": 9.1, "arc_angle": 70, "cohesion": 21, "weight": 363, "arm": 5}
QUAKE = {"resisting_moment": 15000, "weight": 1400, "arm": 7, "centroid_depth": 6}


@pytest.mark.parametrize(
    ("form", "given", "printed"),
    [
        (hand.infinite_slope, SLOPE, "1.975"),
        (hand.infinite_slope, SLOPE | {"water_ratio": 1, "water_unit_weight": 10}, "1.182"),
        (hand.infinite_slope, SLOPE | {"ru": cos(radians(20)) ** 2 / 2}, "1.182"),
        (hand.infinite_slope, SLOPE | {"suction": 100, "suction_share": 0.6}, "4.67"),
        (hand.sliding_block, BLOCK, "1.16"),
        (hand.circle_moments, CIRCLE, "1.17"),
        (hand.circle_moments, CIRCLE | {"moments": [-102 * 5.8]}, "1.74"),
        (hand.circle_moments, {"resisting_moment": 40102, "moments": [33409]}, "1.20"),
        (hand.circle_moments, {"resisting_moment": 40102, "moments": [33409, 1279, -8913]}, "1.56"),
        (hand.circle_moments, {"resisting_moment": 40102, "moments": [33409, 1279, -8913, 1380]}, "1.48"),
        (hand.circle_moments, QUAKE, "1.53"),
        (hand.circle_moments, QUAKE | {"moments": [900]}, "1.40"),
        (hand.circle_moments, QUAKE | {"moments": [900], "kh": 0.1}, "1.30"),
    ],
)
def test_textbook_factors_to_their_last_digit(form, given, printed):
    assert f"{form(**given).factor_of_safety:.{len(printed) - 2}f}" == printed


def test_friction_angle_for_a_target():
    wet = {"angle": 15, "depth": 4, "unit_weight": 18.5, "water_ratio": 1, "water_unit_weight": 9.8}
    phi = hand.infinite_slope(**wet, target=1).friction_angle
    assert round(phi, 2) == 29.67
    assert round(hand.infinite_slope(**wet, friction_angle=phi, cohesion=5).factor_of_safety, 2) == 1.27


def test_critical_depth_of_a_dry_slope():
    b = radians(40)
    expected = 5 / (20 * cos(b) ** 2 * (tan(b) - tan(radians(30))))
    assert hand.infinite_slope(**SLOPE | {"angle": 40}).critical_depth == pytest.approx(expected)
    assert hand.infinite_slope(**SLOPE).critical_depth is None


@pytest.mark.parametrize(
    "water", [{}, {"ru": 0.1}, {"water_ratio": 0.3, "saturated_unit_weight": 22}, {"suction": 9, "suction_share": 0.5}]
)
def test_critical_depth_and_yield_coefficient_bring_the_factor_to_one(water):
    given = SLOPE | water | {"angle": 32, "kh": 0.05}
    found = hand.infinite_slope(**given)
    for change in ({"depth": found.critical_depth}, {"kh": found.yield_coefficient}):
        assert hand.infinite_slope(**given | change).factor_of_safety == pytest.approx(1)


def test_yield_coefficients():
    assert hand.infinite_slope(**SLOPE | {"cohesion": 0}).yield_coefficient == pytest.approx(tan(radians(10)))
    assert round(hand.circle_moments(**QUAKE, moments=[900], kh=0.1).yield_coefficient, 2) == 0.51


@pytest.mark.parametrize("angle", [35, 60, 90])
def test_the_critical_plane_fails_at_culmanns_height(angle):
    given = WEDGE | {"angle": angle}
    found = hand.plane_wedge(**given | {"height": hand.plane_wedge(**given).critical_height})
    assert (found.factor_of_safety, found.plane_angle) == pytest.approx((1, (angle + 20) / 2))


def test_a_wedge_with_a_full_crack_by_statics():
    # A trapezium 6 wide with sides 10 and 4: W = 840, V = 80, U = 120 √2, L = 6 √2.
    crack = {"angle": 90, "plane_angle": 45, "crack_depth": 4, "crack_water": 4, "water_unit_weight": 10}
    expected = (150 * sqrt(2) + (760 / sqrt(2) - 120 * sqrt(2)) * tan(radians(20))) / (920 / sqrt(2))
    assert hand.plane_wedge(**WEDGE | crack).factor_of_safety == pytest.approx(expected)


def test_a_wedge_of_sand_is_an_infinite_slope():
    sand = {"angle": 20, "unit_weight": 20, "cohesion": 0, "friction_angle": 30, "kh": 0.1}
    expected = hand.infinite_slope(**sand, depth=1).factor_of_safety
    assert hand.plane_wedge(**sand, height=5).factor_of_safety == pytest.approx(expected)


def test_the_block_balances_on_its_reduced_strength():
    found = hand.sliding_block(**BLOCK)
    assert (found.active, found.passive, found.base) == pytest.approx((660.8, 474.9, 291), rel=1e-3)
    F = found.factor_on_strength
    weaker = BLOCK | {"friction_angle": degrees(atan(tan(radians(33)) / F)), "layer_strength": 14 / F}
    assert hand.sliding_block(**weaker).factor_of_safety == pytest.approx(1)


def test_crack_depth():
    assert hand.crack_depth(unit_weight=20, cohesion=10, friction_angle=30).depth == pytest.approx(sqrt(3))


@pytest.mark.parametrize(("time", "condition"), [(1, "undrained"), (2, "both"), (299, "both"), (300, "drained")])
def test_time_factor(time, condition):
    assert hand.time_factor(cv=0.04, time=time, drainage_path=2).condition == condition


@pytest.mark.parametrize(
    ("form", "given", "error", "name"),
    [
        (hand.infinite_slope, SLOPE | {"depth": nan}, InputError, "depth"),
        (hand.infinite_slope, SLOPE | {"target": 1}, InputError, "friction_angle"),
        (hand.infinite_slope, SLOPE | {"ru": 0.2, "water_ratio": 1}, InputError, "only one"),
        (hand.infinite_slope, SLOPE | {"suction": 10}, InputError, "suction_share"),
        (hand.infinite_slope, SLOPE | {"ru": 0.95}, NoAnswerError, "effective stress"),
        (hand.plane_wedge, WEDGE | {"plane_angle": 60}, InputError, "plane_angle"),
        (hand.plane_wedge, WEDGE | {"plane_angle": 55, "crack_depth": 5}, InputError, "in the face"),
        (hand.plane_wedge, WEDGE | {"crack_water": 1}, InputError, "crack_water"),
        (hand.sliding_block, BLOCK | {"layer_depth": 5}, InputError, "layer_depth"),
        (hand.circle_moments, CIRCLE | {"kh": 0.1}, InputError, "centroid_depth"),
        (hand.circle_moments, CIRCLE | {"arm": 10}, InputError, "outside"),
        (hand.circle_moments, CIRCLE | {"moments": [-2000]}, NoAnswerError, "driving"),
    ],
)
def test_refusals_name_their_cause(form, given, error, name):
    with pytest.raises(error, match=name):
        form(**given)
