"""Statics from the slice table alone, and the checks of admissibility."""

import numpy as np
import pytest

from slipline.lem import analyse_slices
from slipline.lem.methods.definitions import SLICE_METHODS
from slipline.model.site.site import Site

RIGOROUS = ["spencer", "morgenstern-price", "sarma", "janbu-generalized"]
CUT = [[-20, 0], [0, 0], [2, 10], [40, 10]]
CIRCLE = [{"circle": {"center": [5, 20], "radius": 22}}]


def unbalanced(t, sign):
    """On each slice of the busy model, without its side forces: x, y, and the moment about the middle of its base."""
    sin, cos = np.sin(np.radians(t.base_angle)), np.cos(np.radians(t.base_angle))
    normal = t.normal_force + t.pore_pressure * t.base_length
    x = sign * (t.shear_force * cos - normal * sin - 0.08 * t.weight) + t.load_x
    y = t.shear_force * sin + normal * cos - 0.97 * t.weight + t.load_y
    return x, y, t.load_moment + sign * 0.08 * t.weight * (t.centroid_y - t.y)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("method", SLICE_METHODS)
def test_each_method_balances_what_it_claims_to(busy, method, sign):
    model = busy(sign).replace({"slices.side_force_angle": 9})
    on_circles = method in ("ordinary", "bishop")
    for result in analyse_slices(Site(model), methods=[method]).results[: 1 if on_circles else 2]:
        t = result.slices
        x, y, moment = unbalanced(t, sign)
        small = 1e-6 * t.weight.sum()
        if method != "ordinary":
            assert sign * np.cumsum(x) == pytest.approx(t.side_normal_force, abs=small)
            assert np.cumsum(y) == pytest.approx(t.side_shear_force, abs=small)
            assert y.sum() == pytest.approx(0, abs=small)
        else:  # the pond's thrust is the only side force, and is in the table
            x_net, angle = sign * x - np.diff(t.side_normal_force, prepend=0), np.radians(t.base_angle)
            assert y * np.cos(angle) - x_net * np.sin(angle) == pytest.approx(0, abs=small)
        if not on_circles:
            assert x.sum() == pytest.approx(0, abs=small)
        if on_circles or method in RIGOROUS:
            assert np.sum((t.x - 5 * sign) * y - (t.y - 18) * x + moment) == pytest.approx(0, abs=30 * small)
        strength = t.cohesion * t.base_length + t.normal_force * np.tan(np.radians(t.friction_angle))
        factor = strength.sum() / t.shear_force.sum()
        assert strength == pytest.approx(factor * t.shear_force)
        if method == "janbu-corrected":
            assert 1.03 < result.factor_of_safety / factor < 1.09
        else:
            assert result.factor_of_safety == pytest.approx(factor)
        assert np.isnan(t.thrust_y).all() == (method not in RIGOROUS)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("method", RIGOROUS)
def test_the_line_of_thrust_balances_every_slice(busy, method, sign):
    for result in analyse_slices(Site(busy(sign)), methods=[method]).results:
        t = result.slices
        thrust, shear, level = (
            np.append(0, np.nan_to_num(each)) for each in (t.side_normal_force, t.side_shear_force, t.thrust_y)
        )
        sides = thrust[1:] * (level[1:] - t.y) - thrust[:-1] * (level[:-1] - t.y)
        sides -= t.width / 2 * (shear[1:] + shear[:-1])
        assert sign * unbalanced(t, sign)[2] + sides == pytest.approx(0, abs=1e-5 * t.weight.sum())


def test_janbus_thrust_lies_at_a_third_and_his_factor_converges(slope, solve):
    model = slope(0, 30, surfaces=CIRCLE)
    coarse, fine = (solve(model, "janbu-generalized", slices=count) for count in (50, 800))
    assert coarse.factor_of_safety == pytest.approx(fine.factor_of_safety, rel=1e-3)
    t = fine.slices
    assert ((t.thrust_y - t.y) / t.height)[160:640] == pytest.approx(1 / 3, abs=0.02)


def test_janbus_method_says_when_it_strays(cases, solve):
    assert any("Spencer's factor" in text for text in solve(cases.load("tandjiria"), "janbu-generalized").warnings)


def test_sarmas_shear_is_one_share_of_each_sides_strength(slope, solve):
    result = solve(slope(surfaces=CIRCLE, soil={"ru": 0.3}), "sarma")
    x, y = result.surface.points[1:-1].T
    height, t = np.clip(x / 2, 0, 10) - y, result.slices
    strength = 10 * height + (t.side_normal_force[:-1] - 0.3 * 20 * height**2 / 2) * np.tan(np.radians(20))
    assert t.side_shear_force[:-1] == pytest.approx(result.side_force_ratio * strength, abs=1e-4)


def test_crest_tension_is_no_fault_and_a_crack_relieves_it(slope, solve):
    plain, cracked = (solve(slope(50, 10, surfaces=CIRCLE, tension_crack=crack)) for crack in (None, {"depth": "auto"}))
    assert plain.admissibility.admissible
    rankine = 2 * 50 / 20 / plain.factor_of_safety
    assert rankine < plain.admissibility.crest_tension_depth < 3 * rankine
    assert [text[:20] for text in plain.warnings] == ["tension at the crest"]
    assert (cracked.warnings, cracked.admissibility.crest_tension_depth) == ((), 0)


@pytest.mark.parametrize(
    ("fault", "method", "keys"),
    [
        ("m_alpha", "janbu", {"friction_angle": 40, "surfaces": [{"polyline": [[-2, 0], [0, -5], [27, 10]]}]}),
        ("side_tension", "janbu", {"surfaces": [{"polyline": [[0, 0], [3, 0.5], [12, 5], [22, 5], [40, 10]]}]}),
        ("base_tension", "ordinary", {"cohesion": 60, "soil": {"ru": 0.95}}),
        ("negative_strength", "ordinary", {"cohesion": 2, "soil": {"ru": 0.8}}),
        ("side_shear_excess", "force-equilibrium", {"slices": {"side_force_angle": 45}}),
        ("thrust_outside", "morgenstern-price", {"top": CUT, "surfaces": [{"polyline": [[0, 0], [4, 2], [10, 10]]}]}),
    ],
)
def test_each_fault_is_found(slope, solve, fault, method, keys):
    result = solve(slope(**{"surfaces": CIRCLE} | keys), method)
    assert fault in result.admissibility.faults
    assert result.to_dict()["admissibility"]["admissible"] is False
    assert sum(text.startswith("not admissible") for text in result.warnings) == 1
