"""A cohesive toe on sand that seeps upward: shallow failures there are named, and deep-seated ones govern."""

import numpy as np
import pytest

import slipline
from slipline import Model
from slipline.analyses.judging.assumptions import without_tension
from slipline.analyses.stability import site_of
from slipline.fem.bounds import find_bounds
from slipline.fem.reduction import reduce_strength
from slipline.model import silent
from slipline.model.site.singular_points import singular_points

HEIGHT = 20


def dam(cohesion=7, berm=(), **more):
    """A dam whose downstream toe is at the origin."""
    soils = {
        "fill": (19.5, cohesion, 29, 4e-7),
        "clay": (19, 18, 23, 1e-9),
        "rock": (21, 0, 44, 5e-4),
        "sand": (18.5, 0, 31, 6e-6),
    }
    zones = {
        "fill": [[0, 0], [37, 0], [45, HEIGHT], *berm],
        "clay": [[37, 0], [60, 0], [52, HEIGHT], [45, HEIGHT]],
        "rock": [[60, 0], [106, 0], [52, HEIGHT]],
        "sand": [[-40, -10], [146, -10], [146, 0], [-40, 0]],
    }
    keys = ("unit_weight", "cohesion", "friction_angle", "permeability")
    return Model(
        materials={name: dict(zip(keys, soil, strict=True)) for name, soil in soils.items()},
        regions=[{"material": name, "polygon": polygon} for name, polygon in zones.items()],
        seepage={"left_level": 0.4, "right_level": 15},
        **more,
    )


@pytest.fixture(scope="module")
def site():
    return site_of(dam(), silent)[0]


@pytest.fixture(scope="module")
def srf(site):
    return reduce_strength(site, tolerance=0.01)


@pytest.mark.slow
def test_a_shallow_slide_at_the_toe_is_named_and_a_deep_seated_one_governs(srf):
    (toe,) = (each for each in srf.local_failures if each.cause == "toe")
    assert toe.place == (0, 0)
    assert toe.depth < 0.1 * HEIGHT
    assert toe.factor_of_safety < 0.97 * srf.factor_of_safety
    assert 0.09 * HEIGHT < srf.mechanism.depth < 0.15 * HEIGHT
    assert [each.severity for each in srf.warnings if each.code == "local-failure"] == ["warning"]


@pytest.mark.slow
def test_the_patch_of_a_toe_leaves_the_bounds_close(site, srf):
    bounds = find_bounds(site, gap=0.03, after=srf)
    assert bounds.gap < 0.035
    assert bounds.lower < srf.factor_of_safety < bounds.upper


@pytest.mark.slow
def test_slices_set_aside_the_same_ground(srf):
    (row,) = slipline.limit_equilibrium(dam(), methods=["spencer"]).results
    assert row.factor_of_safety == pytest.approx(srf.factor_of_safety, rel=0.07)
    (finding,) = (each for each in row.warnings if each.code == "local-failure")
    assert finding.severity == "warning"
    assert "at the toe" in finding.text


@pytest.mark.slow
def test_a_rerun_with_no_tension_finds_the_small_slide_again(site, srf):
    rerun = reduce_strength(without_tension(site), tolerance=0.02, after=srf)
    assert rerun.factor_of_safety < srf.factor_of_safety
    assert np.abs(rerun.mechanism.surface).max() < 0.5 * HEIGHT


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "toes"),
    [({}, [(0, 0)]), ({"cohesion": 0}, []), ({"berm": [[8, 2], [4, 2]]}, []), ({"search": {"min_depth": 0.5}}, [])],
)
def test_only_a_plain_cohesive_toe_that_seeps_has_its_slides_set_aside(changes, toes):
    assert [point.at for point in singular_points(site_of(dam(**changes), silent)[0]) if point.is_toe] == toes
