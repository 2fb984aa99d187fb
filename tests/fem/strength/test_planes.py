"""Bedding and anisotropy in finite elements, on a specimen whose stress is known."""

import numpy as np
import pytest

import slipline
from slipline.model.site.site import Site

CURVE = [[0, 5], [40, 35], [100, 60], [300, 100]]
ROCK = {"unit_weight": 0, "hoek_brown": {"intact_strength": 4000, "gsi": 45, "mi": 10}}


def weakest_plane(model):
    """The least strength over shear stress, on planes a tenth of a degree apart, as slices take them."""
    site, angle = Site(model), np.linspace(0.1, 89.9, 899)
    normal, shear = 115 + 85 * np.cos(np.radians(2 * angle)), 85 * np.sin(np.radians(2 * angle))
    own, material = site.strengths[0].tangent(normal), np.zeros(len(angle), dtype=int)
    strengths = (site.oriented(own, material, angle, sign, normal) for sign in (1, -1))
    return min(np.min((cohesion + friction * normal) / shear) for cohesion, friction in strengths)


@pytest.mark.parametrize(
    "changes",
    [
        {"materials.rock.bedding": {"angle": -40, "envelope": CURVE, "within": 0, "beyond": 0}},
        {"materials.rock.bedding": {"angle": 20, "cohesion": 20, "friction_angle": 22}},
        pytest.param({"materials.rock": ROCK | {"bedding": {"angle": 35, "envelope": CURVE}}}, marks=pytest.mark.slow),
    ],
    ids=["curved along", "a fan", "curved along and across"],
)
def test_the_bounds_hold_the_weakest_plane_between_them(cases, changes):
    model = cases.load("bedded_specimen", changes)
    found, exact = slipline.bounds(model, gap=0.03), weakest_plane(model)
    assert 0.97 * exact < found.lower <= 1.0001 * exact <= 1.0002 * found.upper < 1.03 * exact


@pytest.mark.slow
def test_compression_takes_the_steep_end_of_an_anisotropy_table_even_above_one(cases):
    clay = {"unit_weight": 0, "cohesion": 100, "friction_angle": 0, "anisotropy": [[-45, 0.7], [0, 1.3], [45, 1.3]]}
    found = slipline.strength_reduction(cases.load("bedded_specimen", {"materials.rock": clay}), tolerance=0.02)
    assert found.factor_of_safety == pytest.approx(130 / 85, rel=3e-3)


def test_a_mirrored_bedded_face_has_the_same_factor_by_elements_and_by_slices(cases):
    keys = {"regions.0.polygon": [[0, 0], [-60, 0], [-60, 20], [-10, 20]], "materials.rock.bedding.angle": -30}
    model = cases.load("bedded_face", keys)
    assert slipline.strength_reduction(model, tolerance=0.05).factor_of_safety == pytest.approx(1.132, rel=3e-3)
    assert slipline.limit_equilibrium(model, methods=["janbu"]).factor_of_safety == pytest.approx(1.132, rel=3e-3)
