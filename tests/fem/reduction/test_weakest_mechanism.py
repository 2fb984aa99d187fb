"""The weakest mechanism governs, however small it is, and `min_depth` passes over none that it allows."""

import math

import pytest

from slipline.fem.bounds import find_bounds
from slipline.fem.plastic.features import features, least_factor
from slipline.fem.reduction import reduce_strength
from slipline.fem.reduction.estimate import least_likely
from slipline.lem import analyse_slices
from slipline.model import InputError, Model, Site
from slipline.report.kinds.srf import factor_row


def soil(unit_weight, cohesion, friction_angle):
    return {"unit_weight": unit_weight, "cohesion": cohesion, "friction_angle": friction_angle}


def layered(base, *layers, side=1, **more):
    materials = {f"m{i}": material for i, (material, _) in enumerate(layers)}
    tops = [{"material": f"m{i}", "top": [[side * x, y] for x, y in top]} for i, (_, top) in enumerate(layers)]
    return Site(Model(base=base, materials=materials, layers=tops, **more))


def capped_cliff(side=1):
    """An upright 1.5 m of clay on 20 m of rock. A vertical cut in clay stands to 3.776 c / unit weight."""
    rock = [[-30, 0], [0, 0], [8, 20], [60, 20]]
    return layered(-10, (soil(20, 12, 0), [*rock[:3], [8, 21.5], [60, 21.5]]), (soil(24, 110, 35), rock), side=side)


def bank_on_clay(fill, strength, **more):
    bank = [[0, 0], [8, 4], [20, 4], [28, 0]]
    return layered(-9, (fill, bank), (soil(17, strength, 0), [[-22, 0], [50, 0]]), **more)


@pytest.mark.parametrize("side", [1, pytest.param(-1, marks=pytest.mark.slow)])
def test_a_thin_cap_of_soil_on_a_rock_face_governs(side):
    result = reduce_strength(capped_cliff(side), tolerance=0.02)
    assert result.factor_of_safety == pytest.approx(3.776 * 12 / (20 * 1.5), abs=result.error_estimate)
    assert result.mechanism.depth < 1.51
    assert result.mechanism.kind == "deep"
    assert not result.local_failures
    assert "local-failure" not in {finding.code for finding in result.warnings}


def test_the_quick_figure_of_a_face_is_about_its_factor_or_less():
    site = capped_cliff()
    cap = min(features(site), key=lambda feature: feature.length)
    assert cap.length == pytest.approx(1.5)
    assert least_factor(site, cap, 0) == pytest.approx(3.776 * 12 / (20 * 1.5), rel=0.01)


@pytest.mark.slow
def test_the_estimate_covers_a_small_slide_that_is_only_just_the_weaker():
    fill = soil(19, 2, 34)
    alone = find_bounds(bank_on_clay(fill, 200), gap=0.01)
    deep = reduce_strength(bank_on_clay(soil(19, 4, 34), 26), tolerance=0.02).factor_of_safety
    result = reduce_strength(bank_on_clay(fill, 26 * 1.04 * alone.upper / deep))
    assert result.mechanism.depth < 2
    assert result.factor_of_safety - result.error_estimate < alone.upper
    assert result.factor_of_safety + result.error_estimate > alone.lower


@pytest.mark.slow
def test_a_surface_slide_that_is_only_just_the_weaker_governs_with_the_deep_factor_beside_it():
    site = bank_on_clay(soil(19, 0, 35), 20)
    result = reduce_strength(site)
    assert result.factor_of_safety == pytest.approx(2 * math.tan(math.radians(35)), abs=result.error_estimate)
    assert result.mechanism.kind == "skin"
    deep = result.deep_seated
    assert deep.min_depth == pytest.approx(0.4)
    assert deep.depth > 0.97 * deep.min_depth
    slices = analyse_slices(Site(site.model.replace({"search.min_depth": 0.4})), methods=["spencer"])
    assert deep.factor_of_safety == pytest.approx(slices.factor_of_safety, abs=deep.error_estimate + 0.01)
    assert reduce_strength(site, tolerance=0.05, after=result).deep_seated is None


@pytest.mark.slow
def test_min_depth_does_not_pass_over_a_shallow_slide_that_it_allows():
    site = bank_on_clay(soil(19, 0, 28), 17.8, search={"min_depth": 1.0})
    result = reduce_strength(site)
    assert 0.97 < result.mechanism.depth < 1.5
    assert result.factor_of_safety == pytest.approx(
        analyse_slices(site, methods=["spencer"]).factor_of_safety, rel=0.02
    )
    assert "holding smaller slides" in factor_row(result, site.model)[2]
    with pytest.raises(InputError, match="In their place stand the error estimate"):
        find_bounds(site, after=result)


@pytest.mark.slow
def test_there_are_bounds_where_min_depth_passes_over_nothing(slope):
    result = find_bounds(slope({"search.min_depth": 1}), gap=0.05)
    assert result.lower < 1.378 < result.upper


@pytest.mark.parametrize("meshes", [1, 2, 3, 4])
def test_an_early_floor_lies_under_the_limit(meshes):
    assert 0.8 < least_likely([1 + 0.12 / 2**i for i in range(meshes)]) < 1


@pytest.mark.slow
def test_a_loose_tolerance_finds_the_slide_that_squeezes_out_under_the_lowest_plate():
    nail = {"tensile_capacity": 120, "bond": 50, "anchored": "start", "plate_width": 2}
    model = Model(
        base=-3,
        materials={"fill": {"unit_weight": 19, "cohesion": 4.5, "friction_angle": 34}},
        layers=[{"material": "fill", "top": [[-35, 0], [0, 0], [0, 4.4], [40, 4.4]]}],
        reinforcement=[{"along": [[0, y], [5.5, y - 1]], **nail} for y in (1.1, 3.3)],
    )
    result = reduce_strength(Site(model), tolerance=0.02)
    assert result.mechanism.squeezed_at == pytest.approx((0, 0.05), abs=0.1)
    assert result.factor_of_safety == pytest.approx(find_bounds(Site(model), gap=0.08).upper, rel=0.04)
