"""The direct solve for the yield coefficient."""

import math

import pytest

from slipline.fem.reduction import reduce_strength
from slipline.fem.yield_coefficient import find_yield
from slipline.model.errors import NoAnswerError

SAND = {"materials.soil.cohesion": 0, "materials.soil.friction_angle": 35}
MIRRORED = {"regions.0.polygon": [[0, 0], [-32, 0], [-12, 10], [0, 10]]}


@pytest.mark.parametrize(("change", "facing"), [({}, "right"), ({**MIRRORED, "seismic.kh": 0.5}, "left")])
def test_sand_yields_as_an_infinite_slope_whatever_the_models_kh(slope, change, facing):
    found = find_yield(slope(SAND | change), tolerance=0.01)
    assert found.yield_coefficient == pytest.approx(math.tan(math.radians(35) - math.atan(0.5)), abs=0.002)
    assert found.mechanism.facing == facing


@pytest.mark.parametrize(
    "change",
    [
        {"water.table": [[0, 3], [32, 3]], "seismic.kv": 0.1},
        pytest.param({**SAND, "search.min_depth": 2}, marks=pytest.mark.slow),
    ],
)
def test_the_factor_of_safety_is_one_at_the_yield_coefficient(slope, change):
    kh = find_yield(slope(change), tolerance=0.02).yield_coefficient
    factor = reduce_strength(slope({**change, "seismic.kh": kh}), tolerance=0.02)
    assert factor.factor_of_safety == pytest.approx(1, abs=0.01)


def test_a_slope_that_fails_statically_is_said_to(slope):
    with pytest.raises(NoAnswerError, match="fails statically"):
        find_yield(slope({"materials.soil.cohesion": 2}))
