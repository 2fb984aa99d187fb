"""A speck at a singular point is named and set aside. A real slide never is."""

import math

import pytest

import slipline
from slipline.fem.bounds import find_bounds
from slipline.fem.reduction import SrfResult, reduce_strength
from slipline.model import Model, Site
from slipline.model.json_values import restore
from slipline.report.kinds.srf import beside_rows

SAND = {"unit_weight": 19, "cohesion": 0, "friction_angle": 34}
ENDLESS_SLOPE = 3 * math.tan(math.radians(34))


def loaded(top, along, pressure, soil=SAND):
    layers, loads = [{"material": "soil", "top": top}], [{"along": along, "pressure": pressure}]
    return Site(Model(base=-6, materials={"soil": soil}, layers=layers, loads=loads))


def road(scale=1.0):
    top, along = [[-10, 0], [0, 0], [15, 5], [35, 5]], [[17, 5], [26, 5]]
    top, along = ([[scale * x, abs(scale) * y] for x, y in line] for line in (top, along))
    return Site(loaded(top, along, 10 * abs(scale)).model.replace({"base": -6 * abs(scale)}))


def codes(result):
    return [finding.code for finding in result.warnings]


@pytest.fixture(scope="module")
def traffic():
    return reduce_strength(road(), tolerance=0.01)


@pytest.mark.slow
def test_the_edges_of_traffic_on_sand_are_named_once_and_set_aside(traffic):
    assert traffic.factor_of_safety == pytest.approx(ENDLESS_SLOPE, abs=traffic.error_estimate)
    assert [each.place for each in traffic.local_failures] == [(17, 5), (26, 5)]
    assert all(each.depth < 0.1 and each.factor_of_safety < 1.5 for each in traffic.local_failures)
    assert codes(traffic).count("local-failure") == 1
    assert {finding.severity for finding in traffic.warnings} == {"note"}
    labels = [row[0] for row in beside_rows(traffic, road().model)]
    assert labels == ["Deep-seated slide", "Local failure at (17.00, 5.00)", "Local failure at (26.00, 5.00)"]
    assert restore(SrfResult, traffic.to_dict()).local_failures == traffic.local_failures


@pytest.mark.slow
@pytest.mark.parametrize("alone", [False, True])
def test_the_bounds_set_the_same_specks_aside(traffic, alone):
    result = find_bounds(road(), gap=0.03, after=None if alone else traffic)
    assert 0.96 * ENDLESS_SLOPE < result.lower <= ENDLESS_SLOPE <= result.upper < 1.04 * ENDLESS_SLOPE
    assert result.local_failures == traffic.local_failures
    assert "Local failures are set aside" in result.proven


@pytest.mark.slow
def test_a_mirrored_and_smaller_road_has_the_same_specks(traffic):
    result = reduce_strength(road(-0.01), tolerance=0.02)
    assert result.factor_of_safety == pytest.approx(traffic.factor_of_safety, rel=0.005)
    assert [each.radius for each in result.local_failures] == pytest.approx([0.01, 0.01])


@pytest.mark.slow
@pytest.mark.parametrize("top", [[[-12, 0], [12, 0]], [[-40, -4], [-30, -4], [-22, 0], [12, 0]]], ids=["level", "bank"])
def test_the_bearing_failure_of_a_footing_on_sand_governs(top):
    """A smooth strip carries N_gamma x unit weight x width / 2, and N_gamma is 7.65 at 30 degrees."""
    site = loaded(top, [[-1, 0], [1, 0]], 7.65 * 19)
    result = reduce_strength(site, tolerance=0.02)
    rigid = math.tan(math.radians(34)) / math.tan(math.radians(30))
    assert result.factor_of_safety == pytest.approx(rigid, abs=result.error_estimate)
    assert result.error_estimate < 0.1
    assert result.mechanism.depth > 0.5
    assert find_bounds(site, gap=0.05, after=result).lower < rigid


def test_a_footing_on_clay_has_no_speck():
    clay = {"unit_weight": 19, "cohesion": 30, "friction_angle": 0}
    result = reduce_strength(loaded([[-12, 0], [12, 0]], [[-1, 0], [1, 0]], 100, clay), tolerance=0.02)
    assert result.factor_of_safety == pytest.approx(0.3 * (2 + math.pi), abs=result.error_estimate)
    assert not result.local_failures
    assert "local-failure" not in codes(result)


@pytest.mark.slow
def test_the_toe_of_a_flat_weir_is_named_with_its_true_depth():
    model = Model(
        materials={
            "sand": {**SAND, "permeability": 1e-5},
            "concrete": {"unit_weight": 23, "impenetrable": True, "permeability": 1e-11},
        },
        regions=[
            {"material": "concrete", "polygon": [[0, 0], [8, 0], [8, 4], [0, 4]]},
            {"material": "sand", "polygon": [[-24, 0], [32, 0], [32, -12], [-24, -12]]},
        ],
        seepage={"left_level": 0, "right_level": 3},
    )
    result = slipline.strength_reduction(model, tolerance=0.02)
    (speck,) = result.local_failures
    assert (speck.place, speck.cause) == ((0, 0), "seepage")
    assert speck.depth < 0.1
    assert [finding.severity for finding in result.warnings if finding.code == "local-failure"] == ["warning"]
    assert result.mechanism.depth > 0.5
    assert speck.factor_of_safety < 1 < result.factor_of_safety


@pytest.mark.slow
def test_soil_that_is_squeezed_between_plates_does_not_pass_for_the_slide():
    nail = {"tensile_capacity": 150, "bond": 60, "anchored": "start", "plate_width": 1.85}
    model = Model(
        base=-6,
        materials={"fill": {"unit_weight": 19, "cohesion": 4, "friction_angle": 35}},
        layers=[{"material": "fill", "top": [[-15, 0], [0, 0], [0, 8], [24, 8]]}],
        reinforcement=[{"along": [[0, y], [8, y - 2]], **nail} for y in (1, 3, 5, 7)],
    )
    result = reduce_strength(Site(model), tolerance=0.05)
    assert result.mechanism.depth > 4
    assert result.mechanism.squeezed_at[0] == pytest.approx(0, abs=0.1)
    assert codes(result).count("local-failure") == 1
