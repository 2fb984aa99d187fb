"""Partial factors. Dividing every strength by one number divides the factor of safety by it."""

import math

import pytest

import slipline

M2 = {"preset": "EC7-M2"}
DRAINED = {"cohesion": 8, "friction_angle": 24}
CLAY = {"cohesion": 30, "friction_angle": 0}
TRIAL = {"circle": {"center": (6, 18), "radius": 20}}
LOAD = {"along": [(20, 10), (26, 10)], "pressure": 40}


def slope(soil, **more):
    return slipline.Model(
        materials={"soil": {"unit_weight": 19, **soil}},
        base=-6,
        layers=[{"material": "soil", "top": [(-15, 0), (0, 0), (20, 10), (45, 10)]}],
        water={"table": [(-15, -1), (45, 3)]},
        **{"surfaces": [TRIAL], **more},
    )


def spencer(model):
    return slipline.limit_equilibrium(model, methods="spencer").factor_of_safety


@pytest.mark.parametrize(
    ("soil", "divisor"),
    [
        (DRAINED, 1.25),
        (DRAINED | {"suction_angle": 15}, 1.25),
        ({"envelope": [(0, 0), (50, 40), (400, 180)]}, 1.25),
        (CLAY, 1.4),
        (CLAY | {"cohesion_gradient": 2, "cohesion_datum": 10}, 1.4),
        ({"envelope": [(0, 30), (400, 30)]}, 1.4),
        ({"shansep": {"ratio": 0.4, "minimum": 20}}, 1.4),
    ],
)
def test_the_m2_set_divides_the_factor(soil, divisor):
    assert spencer(slope(soil, partial_factors=M2)) == pytest.approx(spencer(slope(soil)) / divisor, rel=1e-4)


def test_each_factor_acts_on_its_own_value_and_overrides_the_preset():
    factors = {"preset": "EC7-M2+A2", "cohesion": 2, "permanent_load": 1.1}
    given = slope(DRAINED, loads=[LOAD, LOAD | {"variable": True}], partial_factors=factors)
    design = {"cohesion": 4, "friction_angle": math.degrees(math.atan(math.tan(math.radians(24)) / 1.25))}
    assert spencer(given) == pytest.approx(spencer(slope(design, loads=[LOAD | {"pressure": 40 * (1.1 + 1.3)}])))


def test_a_result_says_that_it_is_of_design_values_and_keeps_the_characteristic_ones():
    found = slipline.limit_equilibrium(slope(DRAINED, partial_factors=M2))
    assert any("design values" in note and "1.25" in note for note in found.warnings)
    assert found.model.materials["soil"].cohesion == 8


@pytest.mark.parametrize(
    "factor",
    [
        lambda model: slipline.strength_reduction(model, tolerance=0.02).factor_of_safety,
        lambda model: slipline.bounds(model, gap=0.05).upper,
        lambda model: slipline.sweep(model, {"materials.soil.cohesion": [12]}).rows[0].factor_of_safety,
        lambda model: slipline.reliability(model, samples=4, workers=1).mean,
    ],
    ids=["srf", "bounds", "sweep", "reliability"],
)
def test_every_solver_applies_them_once(factor):
    more = {"surfaces": [], "uncertain": [{"parameter": "materials.soil.cohesion", "cov": 0.2}]}
    assert factor(slope(DRAINED, partial_factors=M2, **more)) == pytest.approx(
        factor(slope(DRAINED, **more)) / 1.25, rel=0.01
    )


def test_a_field_of_friction_is_refused():
    field = {"parameter": "materials.soil.friction_angle", "std": 2, "correlation_length": (20, 2)}
    with pytest.raises(slipline.InputError, match="partial_factors"):
        slipline.reliability(slope(DRAINED, partial_factors=M2, uncertain=[field]))


def test_rapid_drawdown_applies_them_once():
    soil = DRAINED | {"r_envelope": {"cohesion": 1000, "friction_angle": 20}}  # so strong that the drained one rules
    more = {"drawdown": {"table": [(-15, -1), (45, -1)]}}
    plain, design = (
        slipline.rapid_drawdown(slope(soil, **more, **factors)) for factors in ({}, {"partial_factors": M2})
    )
    assert design.factor_of_safety == pytest.approx(plain.factor_of_safety / 1.25, rel=1e-3)


@pytest.mark.parametrize(
    ("soil", "factors", "cause"),
    [
        ({"hoek_brown": {"intact_strength": 3e4, "gsi": 20, "mi": 8}}, M2, "hoek_brown"),
        ({"envelope": [(0, 0), (400, 180)]}, M2 | {"cohesion": 1.5}, "must be equal"),
        (DRAINED, {"friction": 0.8}, "friction"),
        (DRAINED, {"preset": "EC7"}, "EC7-M2"),
    ],
)
def test_what_cannot_be_factored_is_refused(soil, factors, cause):
    with pytest.raises(slipline.InputError, match=cause):
        spencer(slope(soil, partial_factors=factors))
