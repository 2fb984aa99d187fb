"""Each part of the model, against a closed form or against Spencer's method."""

import math

import numpy as np
import pytest

from slipline.fem.reduction import reduce_strength
from slipline.lem import analyse_slices
from slipline.model.site.site import Site

NO_SHEAR_FAILURE = {"cohesion": 500, "friction_angle": 0, "tensile_strength": 10}
TABLE = {"water.table": [[0, 4], [24, 4], [32, 0]]}


def factor(site):
    return reduce_strength(site, tolerance=0.02).factor_of_safety


def unconfined_factor(pressure, cohesion, friction):
    """The F at which a Mohr circle from 0 to `pressure` touches the line (cohesion, tan phi) / F."""
    return math.sqrt(((2 * cohesion + pressure * friction) / pressure) ** 2 - friction**2)


def test_tension_cut_off(column):
    assert factor(column(-8, NO_SHEAR_FAILURE)) == pytest.approx(10 / 8, rel=0.003)


@pytest.mark.parametrize(("pressure", "line"), [(20, (10, 2.0)), (100, (29.5, 0.05))])
def test_the_right_line_of_an_envelope_governs(column, pressure, line):
    site = column(pressure, {"envelope": [[0, 10], [10, 30], [110, 35]]})
    assert factor(site) == pytest.approx(unconfined_factor(pressure, *line), rel=0.004)


@pytest.mark.parametrize(("factored", "expected"), [(False, 10 / (20 - 12)), (True, (10 + 12) / 20)])
def test_a_bar_adds_its_capacity(column, factored, expected):
    bar = {"along": [[0.5, 0], [0.5, 6]], "tensile_capacity": 24, "spacing": 2, "factored": factored, "plate_width": 1}
    assert factor(column(-20, NO_SHEAR_FAILURE, reinforcement=[bar])) == pytest.approx(expected, rel=0.004)


def test_a_bar_pulls_out_at_its_bond(column):
    site = column(
        -20,
        {},
        materials={
            "soil": {"unit_weight": 0, **NO_SHEAR_FAILURE},
            "strong": {"unit_weight": 0, "cohesion": 500, "friction_angle": 0},
        },
        regions=[
            {"material": "strong", "polygon": [[0, 0], [1, 0], [1, 3], [0, 3]]},
            {"material": "soil", "polygon": [[0, 3], [1, 3], [1, 6], [0, 6]]},
        ],
        reinforcement=[
            {"along": [[0.5, 6], [0.5, 1]], "tensile_capacity": 99, "bond": 6, "anchored": "start", "plate_width": 1}
        ],
    )
    assert factor(site) == pytest.approx(10 / (20 - 6 * 2), rel=0.01)


def test_a_line_load_is_prandtls_strip_of_its_width(cases):
    model = cases.load("srf_prandtl", {"loads": [{"at": [10, 6], "force": [0, -160], "width": 2}]})
    assert factor(Site(model)) == pytest.approx((2 + math.pi) * 20 / 80, rel=0.005)


def test_impenetrable_ground_is_a_firm_base(slope):
    clay = {"materials.soil.cohesion": 40, "materials.soil.friction_angle": 0}
    rock = {
        "materials.rock": {"unit_weight": 24, "impenetrable": True},
        "regions.1": {"material": "rock", "polygon": [[0, -4], [40, -4], [40, 0], [0, 0]]},
    }
    assert factor(slope(clay | rock)) == pytest.approx(factor(slope(clay)), rel=0.004)


def test_an_excluded_zone_keeps_its_strength(column):
    """With half its height excluded and the other half strong, a column's factor is the strong half's."""
    halves = {
        "materials": {
            name: {"unit_weight": 0, "cohesion": c, "friction_angle": 0} for name, c in (("a", 11), ("b", 30))
        },
        "regions": [
            {"material": "a", "polygon": [[0, 0], [1, 0], [1, 3], [0, 3]]},
            {"material": "b", "polygon": [[0, 3], [1, 3], [1, 6], [0, 6]]},
        ],
    }
    assert factor(column(20, {}, **halves)) == pytest.approx(1.1, rel=0.003)
    lower = {"excluded": [{"polygon": [[-1, -1], [2, -1], [2, 3], [-1, 3]]}]}
    assert factor(column(20, {}, **halves, srf=lower)) == pytest.approx(3.0, rel=0.003)


def test_a_grid_gives_what_its_table_gives(slope):
    grid = [[x, y, 9.81 * (3 - y)] for x in np.linspace(0, 32, 5) for y in (0, 10)]
    table = factor(slope({"water.table": [[0, 3], [32, 3]]}))
    assert factor(slope({"water.grid": grid})) == pytest.approx(table, rel=0.003)


def test_min_depth_gives_a_slide_that_deep_close_to_spencers(slope):
    site = slope({"materials.soil.cohesion": 0, "materials.soil.friction_angle": 35, "search.min_depth": 2})
    result = reduce_strength(site, tolerance=0.02)
    assert 1.9 < result.mechanism.depth < 3
    spencer = analyse_slices(site, methods=["spencer"]).factor_of_safety
    assert 1.41 < result.factor_of_safety == pytest.approx(spencer, rel=0.03)


@pytest.mark.parametrize(
    "change",
    [
        {"materials.soil.cohesion_gradient": 2, "materials.soil.cohesion_datum": 8},
        {**TABLE, "materials.soil.suction_angle": 15},
        {**TABLE, "water.phreatic": True},
        {"loads": [{"at": [10, 10], "force": [20, -60], "width": 2}], "search.min_depth": 3},
        {"reinforcement": [{"along": [[26, 3], [8, 2]], "tensile_capacity": 80, "bond": 30, "anchored": "start"}]},
    ],
    ids=["gradient", "suction", "phreatic", "line load", "nail"],
)
def test_a_feature_moves_the_factor_as_it_moves_spencers(slope, change):
    site = slope(change)
    spencer = analyse_slices(site, methods=["spencer"]).factor_of_safety
    assert abs(spencer / 1.378 - 1) > 0.04
    assert factor(site) == pytest.approx(spencer, rel=0.02)
