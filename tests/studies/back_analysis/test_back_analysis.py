import json
import math

import pytest

import slipline
from slipline.analyses.factor import Factor
from slipline.analyses.inversion import Inversion
from slipline.model.changes.varying import unit_of
from slipline.studies.back_analysis.search_range import steps_for

COHESION, FRICTION = "materials.soil.cohesion", "materials.soil.friction_angle"


def tan(degrees):
    return math.tan(math.radians(degrees))


def wedge(driving, normal, length, *, uplift=0.0, **soil):
    """A block on one plane, whose weight has these components along the plane and across it."""
    weight = math.hypot(driving, normal)
    x, y = length * normal / weight, length * driving / weight
    soil |= {"unit_weight": weight / (x * y / 4), "ru": uplift * normal / weight**2}
    return slipline.Model(
        units="US",
        materials={"soil": soil},
        base=-y,
        layers=[{"material": "soil", "top": [(-x / 2, 0), (0, 0), (x / 2, y), (1.5 * x, y)]}],
        surfaces=[{"name": "plane", "polyline": [(0, 0), (x, y)]}],
    )


def test_friction_angle_of_an_infinite_slope_with_water_at_the_ground():
    ground = [(x, x * tan(15)) for x in (-50, 2050)]
    slide = [(x, x * tan(15) - depth) for x, depth in ((0, 0), (200, 4), (1800, 4), (2000, 0))]
    model = slipline.Model(
        materials={"soil": {"unit_weight": 18.5, "cohesion": 0, "friction_angle": 20}},
        base=-50,
        layers=[{"material": "soil", "top": ground}],
        water={"unit_weight": 9.8, "table": ground, "phreatic": True},
        surfaces=[{"name": "slab", "polyline": slide}],
    )
    assert slipline.back_analyse(model, FRICTION).value == pytest.approx(29.67, abs=0.02)


@pytest.mark.parametrize("method", ["janbu", "corps", "spencer"])
def test_cohesion_after_a_slide(method):
    found = slipline.back_analyse(wedge(1.02e6, 4.01e6, 505, cohesion=100, friction_angle=5), COHESION, method=method)
    assert found.value == pytest.approx(1325, abs=0.5)
    assert (found.model_value, found.error_estimate) == (100, None)


def test_cohesion_of_a_wet_slide_and_the_gain_from_draining_it():
    sums = (1.04e6, 3.62e6, 465)
    cohesion = slipline.back_analyse(wedge(*sums, uplift=2.1e6, cohesion=0, friction_angle=10), COHESION).value
    drained = slipline.sweep(wedge(*sums, uplift=819e3, cohesion=0, friction_angle=10), {COHESION: [cohesion]})
    assert cohesion == pytest.approx(1660, abs=0.5)
    assert drained.rows[0].factor_of_safety == pytest.approx(1.22, abs=0.005)


def test_force_that_a_restraint_must_give():
    bar = {"along": [(20, 12), (80, 12)], "tensile_capacity": 0, "direction": "tangent", "factored": True}
    model = wedge(199e3, 507e3, 149, cohesion=410, friction_angle=10).replace({"reinforcement": [bar]})
    found = slipline.back_analyse(model, "reinforcement.*.tensile_capacity", target=1.5, method="janbu")
    assert found.value == pytest.approx(148_000, abs=50)


def test_pairs_lie_on_the_closed_form():
    found = slipline.back_analyse(wedge(1e6, 2e6, 500, cohesion=10, friction_angle=40), COHESION, against=FRICTION)
    assert [pair.value for pair in found.pairs] == pytest.approx(
        [(1e6 - 2e6 * tan(pair.against)) / 500 for pair in found.pairs], abs=0.05
    )
    assert (found.pairs[0].against, found.pairs[-1].value, len(found.pairs)) == (0, 0, 7)
    assert found.value is None  # the model's own angle is too high for any cohesion
    assert "no value from 0" in found.reason
    assert json.loads(json.dumps(found.to_dict())) == found.to_dict()


def test_a_pool_has_two_levels_for_one_factor(cases):
    model = cases.load("acads_1a", {"materials.soil.cohesion": 4})
    found = slipline.back_analyse(model, "water.level", method="bishop")
    level = model.replace({"water.table": [(10, found.value), (80, found.value)]})
    assert slipline.limit_equilibrium(level, methods="bishop").results[0].factor_of_safety == pytest.approx(1, abs=2e-3)
    assert any("also 1 between" in note for note in found.warnings)


def test_no_value_in_range_says_what_was_found():
    model = wedge(1e6, 2e6, 500, cohesion=10, friction_angle=0)
    with pytest.raises(slipline.NoAnswerError, match=r"from 0.100 \(at 200\) to 0.500 \(at 1000\)"):
        slipline.back_analyse(model, COHESION, between=(200, 1000))


@pytest.mark.parametrize(
    ("key", "options", "text"),
    [
        ("materials.soil.cohesoin", {}, "nearest"),
        ("materials.soil.cohesoin", {"between": (0, 1)}, "nearest"),
        ("materials.soil.dilation_angle", {}, "give a range"),
        (COHESION, {"between": (3, 3)}, "lower first"),
        (COHESION, {"target": math.nan}, "target"),
        (COHESION, {"against": COHESION}, "same value"),
        (COHESION, {"against": "seismic.kh"}, "give its values"),
        (COHESION, {"against": "seismic.hk", "at": [0.1]}, "nearest"),
    ],
)
def test_wrong_input_is_named(key, options, text):
    with pytest.raises(slipline.InputError, match=text):
        slipline.back_analyse(wedge(1e6, 2e6, 500, cohesion=10, friction_angle=5), key, **options)


def invert(factor, error=None):
    return Inversion("x", lambda x: Factor(factor(x), "none here", error), 1.0, range(9)).solve(None, 0)


def test_a_jump_across_the_target_is_no_root():
    with pytest.raises(slipline.NoAnswerError, match=r"jumps from 0.900 to 1.200 at 3.3"):
        invert(lambda x: 0.9 if x < 3.3 else 1.2)


def test_roots_that_the_steps_miss_are_found():
    assert invert(lambda x: x / 3.6 if x < 3.7 else None).value == pytest.approx(3.6, abs=1e-4)
    assert invert(lambda x: 0.99 + (x - 3.3) ** 2).value == pytest.approx(3.4, abs=1e-4)


@pytest.mark.parametrize("phase", range(6))
def test_the_error_covers_noise_in_the_factor(phase):
    root = invert(lambda x: 1 + 0.05 * (x - 3.3) + 0.004 * math.sin(997 * x + phase), 0.005)
    assert abs(root.value - 3.3) <= root.error < 0.25


def test_a_plateau_at_the_target_is_a_wide_error():
    root = invert(lambda x: min(x / 3.3, 1.002), 0.005)
    assert root.error > 3
    assert "poorly fixed" in root.warnings[-1]


@pytest.mark.slow
def test_finite_elements_find_the_undrained_strength_within_their_error(cases):
    """Without friction the factor is proportional to cohesion, so one close analysis gives the answer."""
    model = cases.load("acads_1a", {FRICTION: 0, COHESION: 20})
    close = slipline.strength_reduction(model, tolerance=0.002)
    found = slipline.back_analyse(model, COHESION, target=1.3, method="fem")
    assert abs(found.value - 1.3 * 20 / close.factor_of_safety) <= found.error_estimate < 0.01 * found.value


@pytest.mark.parametrize("key", ["seepage.left_level", "seepage.right_level"])
def test_a_pool_is_sought_from_the_bottom_of_the_section_to_its_top(key):
    model = slipline.Model(
        materials={"soil": {"permeability": 1e-6}},
        regions=[{"material": "soil", "polygon": [(0, 300), (71, 300), (41, 312), (36, 312)]}],
        seepage={"left_level": 310},
    )
    steps = steps_for(model, key, None)
    assert (steps[0], steps[-1], unit_of(model, key)) == (300, 312, "m")
