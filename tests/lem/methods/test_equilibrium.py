"""The methods on given surfaces, against statics, closed forms and invariances."""

import json

import numpy as np
import pytest

from slipline.lem import analyse_slices
from slipline.lem.methods.definitions import METHODS
from slipline.lem.methods.roots import rising_root
from slipline.model.site.site import Site

CIRCLE = [{"circle": {"center": [5, 20], "radius": 22}}]
CUT = [[-20, 0], [0, 0], [0, 10], [40, 10]]
PLANE = [{"polyline": [[0, 0], [10, 10]]}]


def factors(model):
    results = analyse_slices(Site(model), methods=METHODS).results
    return {i: result.factor_of_safety for i, result in enumerate(results) if result.factor_of_safety}


@pytest.mark.parametrize("change", [{"sign": -1}, {"scale": 1e3}, {"scale": 1e-3}, {"shift": 5e6, "sign": -1}])
def test_mirror_scale_and_shift_change_nothing(busy, change):
    expected = factors(busy())
    assert len(expected) == 2 * len(METHODS) - 2  # two methods need a circle
    assert factors(busy(**change)) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("level", [10, 15, 110])
@pytest.mark.parametrize(
    "top", [[[-20, 0], [0, 0], [20, 10], [50, 10]], [[-20, 0], [0, 0], [0, 3], [20, 10], [50, 10]]]
)
@pytest.mark.parametrize("crack", [None, {"depth": 2}])
def test_a_drowned_slope_is_a_buoyant_one(slope, level, top, crack):
    surfaces = [*CIRCLE, {"polyline": [[0, 2 * (top[2][0] == 0)], [14, 2], [27, 10]]}]
    keys = {"top": top, "surfaces": surfaces, "tension_crack": crack}
    drowned = slope(water={"table": [[-20, level], [50, level]]}, **keys)
    assert factors(drowned) == pytest.approx(factors(slope(soil={"unit_weight": 20 - 9.81}, **keys)), rel=1e-6)


@pytest.mark.parametrize("method", ["janbu", "corps", "lowe-karafiath"])
def test_a_wedge_with_a_wet_crack_an_earthquake_and_loads(slope, solve, method):
    loads = [{"along": [[2, 10], [30, 10]], "pressure": 10}, {"at": [3, 10], "force": [-20, -50]}]
    keys = {"tension_crack": {"depth": 3, "water_depth": 2}, "seismic": {"kh": 0.1, "kv": 0.05}, "loads": loads}
    result = solve(slope(30, 25, top=CUT, surfaces=PLANE, **keys), method)
    weight = 20 * (50 - 4.5)
    down, out = 0.95 * weight + 50 + 50, 0.1 * weight + 20 + 9.81 * 2
    assert result.factor_of_safety == pytest.approx((30 * 14 + (down - out) * np.tan(np.radians(25))) / (down + out))
    assert (result.surface.area, result.surface.depth) == pytest.approx((45.5, 10))
    assert result.surface.points[-2:] == pytest.approx(np.array([[7, 7], [7, 10]]))


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price", "sarma", "janbu-generalized"])
@pytest.mark.parametrize("cohesion", [0, 30])
def test_a_plain_wedge(slope, solve, method, cohesion):
    result = solve(slope(cohesion, 25, top=CUT, surfaces=PLANE), method)
    assert result.factor_of_safety == pytest.approx(cohesion * 20 / 1000 + np.tan(np.radians(25)))


@pytest.mark.parametrize("factored", [False, True])
@pytest.mark.parametrize("direction", ["axial", "tangent"])
def test_a_wedge_held_by_a_bar_that_pulls_out(slope, solve, factored, direction):
    bar = {"along": [[0, 4], [9, 4]], "tensile_capacity": 500, "bond": 20, "anchored": "start"}
    bars = [bar | {"factored": factored, "direction": direction}]
    result = solve(slope(40, 0, top=CUT, surfaces=PLANE, reinforcement=bars), "janbu")
    pull, strength, drive = 100 / (2**0.5 if direction == "axial" else 1), 400 * 2**0.5, 1000 / 2**0.5
    assert result.factor_of_safety == pytest.approx(
        (strength + pull) / drive if factored else strength / (drive - pull)
    )


def test_a_circle_in_clay_converges_to_its_moment_balance_at_second_order(slope, solve):
    # Under a plane slope, the weight of a segment times its arm is 2/3 x unit weight x half-chord³ x sin(slope).
    model = slope(
        30, 0, top=[[-40, -20], [40, 20]], base=-40, surfaces=[{"circle": {"center": [-5, 10], "radius": 15}}]
    )
    exact = 30 * 15**2 * 2 * np.arcsin(10 / 15) / (2 / 3 * 20 * 10**3 / 5**0.5)
    coarse, fine = (solve(model, "bishop", slices=count).factor_of_safety - exact for count in (20, 80))
    assert abs(fine) < 2e-4 * exact
    assert coarse / fine == pytest.approx(16, rel=0.05)


def test_a_circle_follows_impenetrable_ground(cases, solve):
    published = cases.load("fredlund_krahn_2")
    result = solve(published.replace({"surfaces": [{"circle": {"center": [120, 90], "radius": 80}}]}))
    assert result.factor_of_safety == pytest.approx(solve(published).factor_of_safety, rel=2e-3)
    assert result.surface.points[:, 1].min() == pytest.approx(15)


def test_suction_is_cohesion(slope, solve):
    keys = {"top": CUT, "surfaces": PLANE, "water": {"table": [[-20, -2], [40, -2]]}}
    sucking = solve(slope(5, 30, soil={"suction_angle": 15}, **keys), "janbu")
    cohesion = 5 + 9.81 * 7 * np.tan(np.radians(15))
    assert sucking.factor_of_safety == pytest.approx(solve(slope(cohesion, 30, **keys), "janbu").factor_of_safety)


def test_an_automatic_crack_has_rankines_depth(slope, solve):
    points = solve(slope(surfaces=CIRCLE, tension_crack={"depth": "auto"})).surface.points
    assert points[-1, 1] - points[-2, 1] == pytest.approx(np.tan(np.radians(55)))


def test_slices_break_at_corners_boundaries_water_and_loads(busy, solve):
    x, y = solve(busy(), slices=3).surface.points.T
    for expected in (0, 2, 3, 16, 17, 19, 20, 22):
        assert np.abs(x - expected).min() < 1e-6
    assert np.count_nonzero(np.abs(y - np.interp(x, [-20, 50], [-1, -0.5])) < 1e-6) == 2
    assert np.count_nonzero(np.abs(y - 6) < 1e-6) == 1


def test_results_are_plain_json(busy):
    result = analyse_slices(Site(busy()))
    values = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert [each["method"] for each in values["results"]] == ["bishop", "spencer"] * 2
    assert values["results"][0]["surface"]["center"] == [5, 18]
    assert values["results"][2]["factor_of_safety"] is None
    assert "circle" in values["results"][2]["reason"]
    assert result.factor_of_safety == min(each["factor_of_safety"] or 9 for each in values["results"])


@pytest.mark.parametrize(("least", "root"), [(-1.0, 3.0), (1e-4, np.nan)])
def test_the_root_does_not_depend_on_the_start_and_a_near_miss_is_none(least, root):
    start = np.array([0.1, 0.5, 1.9, 2.5, 5.0, 40.0])
    with np.errstate(all="ignore"):
        found = rising_root(
            lambda _, x: ((x - 2) ** 2 + least, 2 * (x - 2)),
            start,
            0 * start,
            np.inf * start,
            tolerance=1e-9,
            narrowest=1e-6,
        )
    assert found == pytest.approx(np.full(6, root), nan_ok=True)
