"""Failures that no slip surface shows must not pass."""

import pytest

import slipline

pytestmark = pytest.mark.slow


def test_a_wall_that_overturns_does_not_pass():
    # About the toe, the wall's weight holds 7 kN m/m, and Rankine's thrust turns it with 27.
    height, width = 3.0, 0.45
    model = slipline.Model(
        required_factor=1.3,
        materials={
            "wall": {"unit_weight": 24, "impenetrable": True},
            "sand": {"unit_weight": 18, "cohesion": 0, "friction_angle": 30},
            "rock": {"unit_weight": 22, "cohesion": 400, "friction_angle": 0},
        },
        regions=[
            {"material": "wall", "polygon": [[0, 0], [width, 0], [width, height], [0, height]]},
            {"material": "sand", "polygon": [[width, 0], [8, 0], [8, height], [width, height]]},
            {"material": "rock", "polygon": [[-2, 0], [8, 0], [8, -1.5], [-2, -1.5]]},
        ],
        srf={"flow": "associated"},
    )
    result = slipline.run(model)
    assert result.no_tension.factor_of_safety < 1 < 1.3 < result.factor_of_safety
    assert result.required.verdict == "undecided"
    assert [finding.code for finding in result.warnings].count("tension") == 1


def test_a_fill_that_floats_fails():
    model = slipline.Model(
        required_factor=1.3,
        base=-5,
        materials={
            "foam": {"unit_weight": 0.3, "cohesion": 40, "friction_angle": 0, "tensile_strength": 40},
            "clay": {"unit_weight": 17, "cohesion": 25, "friction_angle": 0, "tensile_strength": 25},
        },
        layers=[
            {"material": "foam", "top": [[-6, 0], [-3, 2], [3, 2], [6, 0]]},
            {"material": "clay", "top": [[-15, 0], [15, 0]]},
        ],
        water={"table": [[-15, 1], [15, 1]]},
    )
    result = slipline.run(model)
    assert result.uplift.factor < 0.1
    assert (result.required.verdict, "lifts the ground" in result.required.reason) == ("fail", True)
