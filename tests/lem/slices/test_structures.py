"""Interfaces, plates and inclined pressures in slices, against plane wedges."""

import numpy as np
import pytest

import slipline

FACE = [[-20, 0], [0, 0], [0, 8], [30, 8]]


def on_plane(angle, weight, length, level=0.0, down=0.0):
    """c = 10 and φ = 30°, with further forces into the slope and downwards."""
    sin, cos = np.sin(angle), np.cos(angle)
    return (10 * length + ((weight + down) * cos + level * sin) * np.tan(np.pi / 6)) / (
        (weight + down) * sin - level * cos
    )


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("lean", [0, -20])
def test_an_inclined_pressure_acts_on_area_in_plan(slope, solve, sign, lean):
    top = [[sign * x, y] for x, y in ([-20, 0], [0, 0], [8, 8], [30, 8])]
    load = {"along": top[1:3], "pressure": 30, "inclination": sign * lean}
    model = slope(10, 30, top=top, loads=[load], surfaces=[{"polyline": [[0, 0], [sign * 14, 8]]}])
    force = 240 * np.array([np.sin(np.radians(lean)), np.cos(np.radians(lean))])
    assert solve(model, "janbu").factor_of_safety == pytest.approx(
        on_plane(np.arctan2(8, 14), 480, np.hypot(8, 14), *force)
    )
    segments, tractions = slipline.model.Site(model).ground_tractions
    on_elements = np.linalg.norm(np.diff(segments, axis=1), axis=2).T @ tractions.mean(axis=1)
    assert on_elements[0] == pytest.approx(force * [sign, -1], abs=1e-9)


def test_a_plate_presses_on_the_share_of_it_that_the_mass_takes(slope, solve):
    nail = {"along": [[0, 2], [9, 2]], "tensile_capacity": 80, "bond": 40, "anchored": "start", "plate_width": 2}
    found = solve(slope(10, 30, top=FACE, reinforcement=[nail], surfaces=[{"polyline": [[0, 2.5], [4, 8]]}]), "janbu")
    assert found.factor_of_safety == pytest.approx(on_plane(np.arctan2(5.5, 4), 220, np.hypot(5.5, 4), level=20))
    assert found.supports[0].force == pytest.approx(20)


@pytest.mark.parametrize(("delta", "taken"), [(12, 12), (40, 30)])
def test_a_base_on_an_interface_takes_the_weaker_of_it_and_the_soil(slope, solve, delta, taken):
    line = [[0, 0], [12, 8]]
    model = slope(0, 30, top=FACE, interfaces=[{"along": line, "friction_angle": delta}], surfaces=[{"polyline": line}])
    assert solve(model, "janbu").factor_of_safety == pytest.approx(np.tan(np.radians(taken)) * 1.5)


@pytest.mark.slow
def test_lem_follows_a_liner_unasked_and_warns_if_kept_to_circles(cases):
    model = cases.load("anchored_joint", {"reinforcement": []})
    free, kept = (slipline.limit_equilibrium(model, search=shape) for shape in (None, "circular"))
    assert free.factor_of_safety == pytest.approx(0.944, rel=2e-3)
    assert "circles-only" in {each.code for each in kept.warnings}


def test_slices_estimate_a_cantilever_and_give_it_no_pass(cases):
    model = cases.load("cantilever_wall", {"loads": [], "required_factor": 1.1})
    found, active = slipline.limit_equilibrium(model, methods=["janbu"], search="noncircular"), 190 / 375
    assert found.factor_of_safety == pytest.approx(
        np.tan(np.radians(35)) * 2 * np.sqrt(active) / (1 - active), rel=0.03
    )
    assert found.required.verdict == "undecided"


def test_piles_take_no_more_than_the_ground_in_front_can_give(slope):
    """The bounds are 1.41 to 1.43. The limit pressure alone would give 1.66."""
    pile = {"along": [[10, 5], [10, -6]], "moment_capacity": 800, "diameter": 0.8, "spacing": 2.4}
    top = [[-15, 0], [0, 0], [20, 10], [45, 10]]
    model = slope(10, 18, top=top, soil={"unit_weight": 19}, piles=[pile], required_factor=1.3)
    found = slipline.limit_equilibrium(model, methods=["bishop"])
    assert found.factor_of_safety == pytest.approx(1.42, rel=0.06)
    assert "only estimate the force of piles" in found.required.reason


def test_spencer_solves_a_shaken_block_on_one_plane(cases):
    keys = {"reinforcement": [], "seismic.kh": 0.3, "surfaces": [{"polyline": [[0, 0], [17.138, 12]]}]}
    rows = slipline.limit_equilibrium(cases.load("anchored_joint", keys), methods=["spencer", "janbu"]).results
    assert rows[0].factor_of_safety == pytest.approx(rows[1].factor_of_safety, rel=1e-4)


@pytest.mark.parametrize("analysis", [slipline.limit_equilibrium, slipline.strength_reduction])
def test_a_block_on_a_plane_of_no_strength_has_no_factor(cases, analysis):
    smooth = {"reinforcement": [], "interfaces.0.adhesion": 0, "interfaces.0.friction_angle": 0}
    with pytest.raises(slipline.NoAnswerError, match=r"interfaces.0: it has no strength"):
        analysis(cases.load("anchored_joint", smooth))


@pytest.mark.parametrize(
    ("angle", "required", "verdict", "warned"), [(30, 1.3, "fail", False), (-60, 1.0, "undecided", True)]
)
def test_slices_can_fail_bedded_ground_but_not_pass_it(cases, angle, required, verdict, warned):
    found = slipline.limit_equilibrium(
        cases.load("bedded_face", {"materials.rock.bedding.angle": angle, "required_factor": required})
    )
    assert (found.required.verdict, any("topple" in each for each in found.warnings)) == (verdict, warned)


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_liners_within_rounding_the_weaker_governs(slope, solve, order):
    top, line = [[-20, 0], [0, 0], [0, 8], [600, 8]], [[0, 0.5], [12, 8]]
    liners = [{"along": line, "friction_angle": 10}, {"along": [[0, 0.62], [11.8, 8]], "friction_angle": 25}][::order]
    model = slope(0, 30, top=top, interfaces=liners, surfaces=[{"polyline": [[0, 0.56], [11.9, 8]]}])
    assert solve(model, "janbu").factor_of_safety == pytest.approx(np.tan(np.radians(10)) * 1.6, rel=2e-3)


@pytest.mark.slow
def test_a_wall_on_a_sloping_face_is_no_floor_to_slide_on(slope, solve):
    model = slope(10, 30, top=[[-15, 0], [0, 0], [6, 6], [25, 6]])
    lined = model.replace({"walls": [{"along": [[6, 6], [0, 0], [0, -3]], "friction_angle": 20}]})
    bare, held = (solve(each, "janbu", search="noncircular").factor_of_safety for each in (model, lined))
    assert held > 0.99 * bare


def test_a_drawdown_does_not_weaken_an_interface(slope):
    line, soil = [[0, 0], [28, 10]], {"r_envelope": {"cohesion": 60, "friction_angle": 15}}
    keys = {"interfaces": [{"along": line, "friction_angle": 24}], "surfaces": [{"polyline": line}]}
    keys |= {"top": [[-20, 0], [0, 0], [20, 10], [50, 10]], "soil": soil}
    after = slope(20, 30, **keys)
    model = after.replace({"water.table": [[-20, 9], [50, 9]], "drawdown.table": [[-20, -1], [50, -1]]})
    drained = slipline.limit_equilibrium(after, methods=["janbu"]).factor_of_safety
    assert slipline.rapid_drawdown(model, method="janbu").factor_of_safety == pytest.approx(drained, rel=1e-3)
