"""A load case for the stronger face of a bank: a sand slope on one side, and a slender gravity wall on the other."""

import numpy as np
import pytest
import shapely

import slipline
from slipline.model import Site
from slipline.studies.run.one_face import _under_faces

SOILS = {
    "fill": {"unit_weight": 19, "cohesion": 0, "friction_angle": 34},
    "clay": {"unit_weight": 19, "cohesion": 20, "friction_angle": 30, "tensile_strength": 0},
    "wall": {"unit_weight": 24, "impenetrable": True},
}


def walled_bank(crest, sign=1, wall=SOILS["wall"], **keys):
    zones = {
        "fill": [[0, 0], [20, 0], [20, 4], crest],
        "wall": [[20, 0], [21.1, 0], [21.1, 4], [20, 4]],
        "clay": [[-8, -5], [32, -5], [32, 0], [-8, 0]],
    }
    regions = [{"material": name, "polygon": np.multiply(each, [sign, 1]).tolist()} for name, each in zones.items()]
    return slipline.Model(materials=SOILS | {"wall": wall}, regions=regions, srf={"flow": "associated"}, **keys)


@pytest.mark.slow
@pytest.mark.parametrize("level", [4.0, 3.55])
def test_a_wall_overturns_as_soon_however_steep_the_far_slope_is(level):
    case = {"name": "Wall", "required_factor": 1.5, "set": {"search.facing": "left"}}
    found = slipline.run(walled_bank([1.7 * level, level], sign=-1, load_cases=[case]))
    (wall,) = found.load_cases
    alone = slipline.strength_reduction(walled_bank([12, 4]))
    assert (found.answer.facing, alone.mechanism.facing) == ("right", "right")
    assert wall.factor_of_safety == pytest.approx(alone.factor_of_safety, rel=0.02)
    assert (wall.governed_by, wall.answer.facing, wall.verdict) == ("srf", "left", "fail")


@pytest.mark.parametrize("wall", [SOILS["wall"], {"unit_weight": 24, "cohesion": 1000, "friction_angle": 40}])
def test_slices_alone_do_not_pass_a_wall_that_stands_on_soil(wall):
    model = walled_bank([12, 4], wall=wall, required_factor=1.1)
    found = slipline.limit_equilibrium(model, methods=["janbu"], search="noncircular")
    assert (found.required.verdict, "cannot overturn 'wall'" in found.required.reason) == ("undecided", True)
    assert any("cannot overturn 'wall'" in each for each in found.warnings)


@pytest.mark.parametrize("sign", [1, -1])
def test_one_bank_of_a_channel_is_held_and_its_bed_is_left_free(sign):
    ground = np.multiply([[-30, 5], [-15, 5], [-5, 0], [5, 0], [9, 3], [11, 3], [14, 5], [30, 5]], [sign, 1])[::sign]
    site = Site(slipline.Model(materials=SOILS, base=-5, layers=[{"material": "clay", "top": ground.tolist()}]))
    firm = _under_faces(site, sign * np.array([[5.0, 0], [12, 4]])[::sign], sign)
    held = shapely.contains_xy(firm, sign * np.array([-10, 0, 6, 8.9, 13.9, 20]), -4)
    assert held.tolist() == [False, False, True, True, True, False]
