"""Hoek-Brown rock, against its criterion in principal stresses and a published slope."""

import math

import numpy as np
import pytest

from slipline.fem.reduction import reduce_strength
from slipline.lem import analyse_slices
from slipline.model.errors import InputError
from slipline.model.inputs.materials import HoekBrown, Material
from slipline.model.model import Model
from slipline.model.site.hoek_brown import polygon
from slipline.model.site.site import Site

WEAK = {"intact_strength": 30_000, "gsi": 5, "mi": 2}
BLASTED = {"intact_strength": 50_000, "gsi": 45, "mi": 10, "disturbance": 1}


def constants(intact_strength, gsi, mi, disturbance=0):
    m, s = mi * math.exp((gsi - 100) / (28 - 14 * disturbance)), math.exp((gsi - 100) / (9 - 3 * disturbance))
    return intact_strength, m, s, 0.5 + (math.exp(-gsi / 15) - math.exp(-20 / 3)) / 6


def hammah(scale=1.0):
    """Example 1 of Hammah, Yacoub, Corkum and Curran (2005): 10 m at 45 degrees."""
    outline = scale * np.array([[0, 0], [40, 0], [40, 18], [25, 18], [15, 8], [0, 8]])
    rock = {"unit_weight": 25, "hoek_brown": WEAK | {"intact_strength": 30_000 * scale}}
    return Site(Model(materials={"rock": rock}, regions=[{"material": "rock", "polygon": outline}]))


def test_the_constants_are_those_reported_for_the_published_slope():
    assert constants(**WEAK)[1:] == pytest.approx((0.067, 2.6e-5, 0.619), rel=0.005)


@pytest.mark.parametrize("seed", range(30))
def test_the_polygon_follows_the_envelope_of_the_failure_circles(seed):
    rng = np.random.default_rng(seed)
    rock = {"intact_strength": 10 ** rng.uniform(3, 5.4), "gsi": rng.uniform(5, 100), "mi": rng.uniform(2, 35)}
    rock["disturbance"], greatest = rng.uniform(), 10 ** rng.uniform(2, 4.3)
    intact, m, s, a = constants(**rock)
    minor = np.geomspace(1e-9 * s * intact / m, greatest + s * intact / m, 20_000) - s * intact / m
    radius = 0.5 * intact * (m * minor / intact + s) ** a
    stress = np.geomspace(1e-4 * greatest, greatest, 60)
    exact = np.sqrt(np.max(radius**2 - (stress[:, None] - minor - radius) ** 2, axis=1))
    corners = polygon(HoekBrown(**rock), greatest)
    error = np.interp(stress, *corners.T) - exact
    assert np.all(error <= 0.00301 * exact)
    assert np.all(error >= -0.00301 * np.maximum(exact, np.interp(0.02 * greatest, stress, exact)))
    assert np.all(np.diff(np.diff(corners[:, 1]) / np.diff(corners[:, 0])) < 0)
    assert len(corners) <= 17


def test_uniaxial_compression(column):
    intact, _, s, a = constants(**BLASTED)
    result = reduce_strength(column(intact * s**a, {"hoek_brown": BLASTED}), tolerance=0.02)
    assert result.factor_of_safety == pytest.approx(1, rel=0.004)


def test_uniaxial_tension(column):
    intact, m, s, _ = constants(**(rock := {"intact_strength": 5000, "gsi": 100, "mi": 4}))
    strength = 0.5 * intact * (math.sqrt(m * m + 4 * s) - m)  # exact for a = 1/2
    result = reduce_strength(column(-strength, {"hoek_brown": rock}), tolerance=0.02)
    assert result.factor_of_safety == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("scale", [1.0, 1000.0])
def test_the_published_slope_by_slices(scale):
    results = analyse_slices(hammah(scale), methods=["bishop", "spencer"]).results
    assert [result.factor_of_safety for result in results] == pytest.approx([1.153, 1.152], rel=0.005)


@pytest.mark.slow
def test_the_published_slope_by_strength_reduction():
    assert reduce_strength(hammah()).factor_of_safety == pytest.approx(1.15, rel=0.015)


def test_slips_are_named():
    with pytest.raises(InputError, match="hoek_brown replaces cohesion"):
        Material(hoek_brown=WEAK, cohesion=5)
    assert "is it in MPa" in hammah().model.replace({"materials.rock.hoek_brown.intact_strength": 30}).warnings[0]
