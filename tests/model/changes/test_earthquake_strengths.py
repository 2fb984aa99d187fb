import pickle

import numpy as np
import pytest

import slipline
from slipline.model.site.site import Site

PLAIN = {"cohesion": 10, "friction_angle": 30}


def slope(soil, **keys):
    return slipline.Model(
        materials={"soil": {"unit_weight": 20, **soil}},
        layers=[{"material": "soil", "top": [[-20, 0], [0, 0], [20, 10], [45, 10]]}],
        base=-5,
        surfaces=[{"circle": {"center": [4, 26], "radius": 27}}],
        **keys,
    )


def factor(model):
    return slipline.limit_equilibrium(model, methods="bishop").factor_of_safety


@pytest.mark.parametrize(
    "soil",
    [
        PLAIN | {"cohesion_gradient": 2, "cohesion_datum": 8, "suction_angle": 15, "dilation_angle": 30},
        PLAIN | {"bedding": {"angle": 10, "cohesion": 2, "friction_angle": 20}},
        {"envelope": [[0, 0], [30, 30], [200, 110]]},
        {"shansep": {"ratio": 0.25, "ocr": 3, "minimum": 20}},
    ],
    ids=["gradient and suction", "bedding", "envelope", "shansep"],
)
def test_a_factor_on_any_strength_scales_the_factor_of_safety_but_only_while_shaking(soil):
    full = slope(soil, water={"table": [[-20, 0], [45, 0]]})
    weak = full.replace({"materials.soil.shaking.factor": 0.7})
    assert factor(weak) == factor(full)
    shake = {"seismic.kh": 0.1}
    assert factor(weak.replace(shake)) == pytest.approx(0.7 * factor(full.replace(shake)), rel=1e-5)


def test_a_strength_is_reduced_once_however_often_its_site_is_rebuilt():
    site = Site(slope(PLAIN | {"shaking": {"factor": 0.5}}, seismic={"kh": 0.1}))
    again = pickle.loads(pickle.dumps(site.model)).replace({"srf.flow": "davis"})
    assert Site(again).materials[0].cohesion == site.materials[0].cohesion == 5


def test_after_the_earthquake_there_is_no_force_and_no_strength_is_regained():
    seismic = {"kh": 0.2, "kv": 0.1}
    shaken = PLAIN | {"cohesion_gradient": 2, "cohesion_datum": 8, "shaking": {"cohesion": 30, "friction_angle": 0}}
    left = slipline.after_earthquake(slope(shaken, seismic=seismic))
    assert factor(left) == pytest.approx(factor(slope({"cohesion": 30, "friction_angle": 0})))
    left = slipline.after_earthquake(slope(shaken | {"after_earthquake": {"ratio": 0.1}}, seismic=seismic))
    assert Site(left).added_cohesion(np.array([30.0]), np.array([4.0]), np.array([0])) == pytest.approx(0.1 * 20 * 6)


def test_bounds_and_finite_elements_read_the_strengths_for_shaking():
    weak = slope({"cohesion": 20, "friction_angle": 0, "shaking": {"factor": 0.5}}, seismic={"kh": 0.1})
    same = slope({"cohesion": 10, "friction_angle": 0}, seismic={"kh": 0.1})
    assert slipline.bounds(weak, gap=0.3).upper == pytest.approx(slipline.bounds(same, gap=0.3).upper)
    found, expected = (slipline.strength_reduction(m, size=5, adapt=False).factor_of_safety for m in (weak, same))
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("soil", "words"),
    [
        (PLAIN | {"shaking": {"factor": 80}}, "shaking.factor"),
        (PLAIN | {"shaking": {"cohesion": 5}}, "go together"),
        (PLAIN | {"shaking": {"factor": 0.8, "ratio": 0.1}}, "exactly one"),
        (PLAIN | {"pore_pressure": False, "after_earthquake": {"ratio": 0.1}}, "needs the pore pressure"),
        ({"impenetrable": True, "shaking": {"factor": 0.8}}, "no strength to reduce"),
        ({"hoek_brown": {"intact_strength": 5e4, "gsi": 50, "mi": 10}, "shaking": {"factor": 0.8}}, "hoek_brown"),
    ],
)
def test_a_reduction_that_cannot_be_made_is_refused(soil, words):
    with pytest.raises(slipline.InputError, match=words):
        slope(soil)
