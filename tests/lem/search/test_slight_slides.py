"""Specks are set aside, and slides that are small, thin or shallower than the crack are not."""

import numpy as np
import pytest

import slipline
from slipline.model.json_values import restore

BANK = [[-12, 0], [0, 0], [10, 4], [22, 4], [32, 0], [44, 0]]


def codes(result, severity=None):
    return [each.code for each in result.warnings if severity in (None, each.severity)]


@pytest.mark.parametrize(("sign", "scale"), [(1, 1), (-1, 100)])
def test_traffic_on_sand_leaves_the_factor_of_the_face(slope, sign, scale):
    def line(points):
        return np.multiply(points, [sign * scale, scale])

    loads = [{"along": line([[12, 4], [21, 4]]), "pressure": 18 * scale}]
    found = slipline.limit_equilibrium(slope(0, 34, top=line(BANK), base=-6 * scale, loads=loads), methods="bishop")
    assert found.factor_of_safety == pytest.approx(np.tan(np.radians(34)) / 0.4, rel=1e-3)
    assert codes(found) == codes(found, "note") == ["local-failure", "surface-slide"]
    assert "edge of a load" in found.warnings[0]


@pytest.mark.parametrize(("setback", "pressure"), [(0.3, 12), (3, 40)])
def test_a_speck_that_outgrows_its_first_reach_is_set_aside_too(slope, solve, setback, pressure):
    loads = [{"along": [[10 + setback, 4], [19, 4]], "pressure": pressure}]
    found = solve(slope(0, 36, top=BANK, loads=loads), "bishop", deep_seated=False)
    assert found.factor_of_safety == pytest.approx(np.tan(np.radians(36)) / 0.4, rel=1e-3)


def test_a_load_that_the_ground_cannot_bear_is_not_set_aside(slope, solve):
    model = slope(0, 36, top=BANK, loads=[{"along": [[13, 4], [19, 4]], "pressure": 400}])
    found = solve(model, "bishop", deep_seated=False)
    assert found.factor_of_safety < 0.7 * np.tan(np.radians(36)) / 0.4
    assert "local-failure" in codes(found, "warning")


def test_a_surface_slide_governs_with_the_deep_seated_factor_beside_it(slope, solve):
    found = solve(slope(0, 35), "bishop")
    deep = found.deep_seated
    assert deep.surface.depth == pytest.approx(deep.min_depth, rel=1e-2) == 1
    assert deep.factor_of_safety == solve(slope(0, 35, search={"min_depth": 1}), "bishop").factor_of_safety
    assert found.factor_of_safety < deep.factor_of_safety
    assert restore(type(found), found.to_dict()).deep_seated.factor_of_safety == deep.factor_of_safety
    assert solve(slope(), "bishop").deep_seated is None


def test_a_narrow_footing_behind_a_high_slope_is_no_speck(slope, solve):
    top, loads = [[-60, 0], [0, 0], [200, 50], [300, 50]], [{"along": [[240, 50], [242, 50]], "pressure": 1500}]
    found = solve(slope(200, 0, top=top, base=-1, loads=loads), "bishop")
    assert found.factor_of_safety == pytest.approx(5.52 * 200 / 1500, rel=5e-3)


def test_ground_that_fails_under_a_line_load_governs_with_the_slope_beside_it(slope, solve):
    model = slope(1, 40, loads=[{"at": [30, 10], "force": [0, -150]}])
    found = slipline.limit_equilibrium(model, methods="bishop")
    assert codes(found).count("local-failure") == codes(found, "warning").count("local-failure") == 1
    alone = solve(slope(1, 40), "bishop").factor_of_safety
    assert found.results[0].deep_seated.factor_of_safety == pytest.approx(alone, rel=5e-3)
    assert found.factor_of_safety < alone


@pytest.mark.parametrize("shape", ["circular", pytest.param("noncircular", marks=pytest.mark.slow)])
def test_a_crack_hides_no_slide_that_is_shallower_than_itself(slope, solve, shape):
    soils = {"fill": (3, 27), "stiff": (50, 24)}
    model = slope(
        materials={k: {"unit_weight": 19, "cohesion": c, "friction_angle": phi} for k, (c, phi) in soils.items()},
        layers=[
            {"material": "fill", "top": [[-20, 0], [0, 0], [3, 4], [16, 4]]},
            {"material": "stiff", "top": [[-20, 0], [10, 0], [16, 4], [40, 18], [80, 18]]},
        ],
    )
    cracked = solve(model.replace({"tension_crack": {"depth": 5}}), "janbu", search=shape, deep_seated=False)
    whole = solve(model, "janbu", search=shape, deep_seated=False)
    assert cracked.factor_of_safety == pytest.approx(whole.factor_of_safety, rel=5e-3)
    assert cracked.surface.points[:, 0].max() < 10


def test_a_crack_that_is_too_deep_for_the_slide_is_warned_of(slope, solve):
    found = solve(slope(10, 20, tension_crack={"depth": 4}), "bishop")
    assert found.surface.depth == pytest.approx(4, rel=0.01)
    assert "search-limit" in codes(found, "warning")


@pytest.mark.parametrize("sign", [1, -1])
def test_a_given_circle_takes_the_weakest_of_its_masses(slope, solve, sign):
    """It leaves a steep face at its foot, and then cuts a far larger bowl from the level ground."""
    circle = [{"circle": {"center": [-20 * sign, 22], "radius": np.hypot(20, 21.9)}}]
    both, face = (
        solve(slope(20, 30, top=np.multiply(top, [sign, 1]), surfaces=circle), "bishop")
        for top in ([[-60, -0.5], [0, 0], [2, 8], [30, 8]], [[-60, -9], [-1, -9], [0, 0], [2, 8], [30, 8]])
    )
    assert both.factor_of_safety == pytest.approx(face.factor_of_safety)
    assert "surface-adjusted" in codes(both, "note")


@pytest.mark.parametrize("search", ["circular", "noncircular"])
def test_a_wide_load_that_punches_into_a_soft_crust_is_no_speck(search):
    model = slipline.Model(
        base=-8,
        materials={
            "soft": {"unit_weight": 17, "cohesion": 20, "friction_angle": 0},
            "till": {"unit_weight": 21, "cohesion": 45, "friction_angle": 34},
        },
        layers=[
            {"material": "soft", "top": [[0, 13], [44, 13], [46, 12]]},
            {"material": "till", "top": [[0, 12], [46, 12], [70, 0], [95, 0]]},
        ],
        loads=[{"along": [[12, 13], [30, 13]], "pressure": 110}],
    )
    # Prandtl's (2 + pi) c, and Fellenius's 5.52 c on circles. On sharp bends Spencer's method errs low.
    found = slipline.limit_equilibrium(model, methods="spencer", search=search).factor_of_safety
    assert 0.85 * 5.14 * 20 / 110 < found < 1.02 * 5.52 * 20 / 110
