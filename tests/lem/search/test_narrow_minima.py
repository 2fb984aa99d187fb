"""Minima that lie in a narrow place or beside a jump. Each search must do as well as a surface given there."""

import numpy as np
import pytest

from slipline.lem.methods.definitions import SLICE_METHODS
from slipline.lem.methods.solution import solve_once
from slipline.lem.search.circular.resampling import Resampler
from slipline.lem.slices.frame import Frame
from slipline.lem.slices.loading import load_slices
from slipline.lem.slices.shapes import Polylines
from slipline.lem.slices.slicing import cut_slices
from slipline.model.errors import NoAnswerError
from slipline.model.site.site import Site

ROCK = {"unit_weight": 24, "impenetrable": True}


def wall(height):
    return [[-20, 0], [0, 0], [0, height], [30, height]]


def on_rock(slope, top, level, **keys):
    soil = {"unit_weight": 20, "cohesion": 10, "friction_angle": 25}
    layers = [{"material": "soil", "top": top}, {"material": "rock", "top": level}]
    return slope(materials={"soil": soil, "rock": ROCK}, layers=layers, **keys)


def test_water_in_a_crack_pushes_a_slab_off_a_vertical_face(slope, solve):
    top = [[-20, 0], [0, 0], [0, 5.3], [7, 8.5], [33, 8.5]]
    found = solve(slope(50, 0, top=top, tension_crack={"depth": 1.6, "water_depth": 1.6}), "bishop")
    assert found.factor_of_safety < 0.6
    assert any("slab" in text and "search.entry" in text for text in found.warnings)


def test_the_weakest_of_many_benches(slope, solve):
    top = [[-139, 0], [0, 0]]
    benches = [(0.0, 4.47, 10.81), (3.13, 4.47, 7.05), (1.54, 4.81, 10.74), (4.93, 5.42, 4.26), (0.0, 3.83, 8.84)]
    for run, rise, berm in [*benches, (5.33, 5.73, 11.96), (0.0, 4.92, 144.91)]:
        x, y = top[-1]
        top += [[x + run, y + rise], [x + run + berm, y + rise]]
    whole, alone = (
        solve(slope(18.9, 23.6, top=ground, soil={"unit_weight": 17.22}), "bishop")
        for ground in (top, [[-9, 0], [0, 0], [0.0, 4.92], [12, 4.92]])
    )
    assert whole.factor_of_safety == pytest.approx(alone.factor_of_safety, rel=0.01)


def test_a_circle_leaves_the_face_just_above_a_bar(slope, solve):
    bars = [{"along": [[0, y], [14, y]], "tensile_capacity": 60} for y in (0.7, 2.5, 4.3)]
    model = slope(12, 25, top=wall(6), reinforcement=bars)
    held = solve(model.replace({"search": {"entry": [2, 2.6], "exit": [-0.1, 0]}}), "bishop")
    assert held.surface.points[0, 1] == pytest.approx(0.7, abs=0.02)
    assert solve(model, "bishop").factor_of_safety == pytest.approx(held.factor_of_safety, rel=2e-3)


@pytest.mark.parametrize("angle", [69, 71, 78])
def test_nails_hold_a_wedge_that_is_square_to_them(slope, solve, angle):
    alpha, dip, friction = np.radians([angle, 20, 30])
    nail = {"along": [[0, 4], [7 * np.cos(dip), 4 - 7 * np.sin(dip)]], "tensile_capacity": 60}
    plane = {"polyline": [[0, 0], [8 / np.tan(alpha), 8]]}
    weight = 20 * 32 / np.tan(alpha)
    resisting = 80 / np.sin(alpha) + (weight * np.cos(alpha) + 60 * np.sin(alpha + dip)) * np.tan(friction)
    found = solve(slope(10, 30, top=wall(8), reinforcement=[nail], surfaces=[plane]), "janbu")
    assert found.factor_of_safety == pytest.approx(resisting / (weight * np.sin(alpha) - 60 * np.cos(alpha + dip)))


def test_an_exit_limit_on_bare_rock_bars_no_mass_that_ends_within_it(slope, solve):
    top, level = [[-40, 0], [0, 0], [20, 8], [50, 8]], [[-40, 0], [50, 0]]
    free, limited = (solve(on_rock(slope, top, level, search=keys), "bishop") for keys in ({}, {"exit": [-0.1, 0.1]}))
    assert free.surface.points[0, 0] == pytest.approx(0, abs=1e-3)
    assert limited.factor_of_safety == pytest.approx(free.factor_of_safety, rel=1e-3)


def test_the_least_depth_is_that_of_the_mass_and_not_of_its_circle(slope, solve):
    top, level = [[-20, 0], [0, 0], [20, 10], [50, 10]], [[-20, -2], [0, -2], [20, 8], [50, 8]]
    with pytest.raises(NoAnswerError):
        solve(on_rock(slope, top, level, search={"min_depth": 3}), "bishop")


def test_a_plane_from_a_vertical_face_is_deep_enough(slope, solve):
    model = slope(8, 19, top=wall(4.7), tension_crack={"depth": 0.6}, search={"min_depth": 1, "entry": [5.9, 8.5]})
    plane = solve(model.replace({"surfaces": [{"polyline": [[0, 0], [5.9, 4.1], [5.9, 4.7]]}]}), "janbu")
    assert solve(model, "janbu", search="noncircular").factor_of_safety <= 1.001 * plane.factor_of_safety


def test_side_shear_does_not_push_a_mass_uphill(slope):
    frame = Frame(Site(slope(30, 0, top=[[0, 0], [16.2, 10.8], [60, 10.8]], base=-1)), "right")
    line = frame.local(np.array([[[48.2, 10.8], [38.9, 0], [20.4, 0], [11.7, 7.8]]]))
    slices = cut_slices(frame, Polylines.through(line), 50)
    with np.errstate(all="ignore"):
        assert np.isnan(solve_once(frame, slices, load_slices(frame, slices), SLICE_METHODS["spencer"]).factor[0])


@pytest.mark.parametrize("shift", [0, 0.3, 1.1])
def test_a_mass_under_level_ground_has_no_factor(slope, solve, shift):
    line = [[x + shift, y] for x, y in ((24.8, 10), (34.3, 3.6), (38.5, 3.5), (44.4, 10))]
    assert "nothing drives" in solve(slope(30, 0, surfaces=[{"polyline": line}])).reason


def test_a_sample_leaves_the_slab_that_is_critical_at_the_mean(slope, solve):
    """Water in the crack takes the normal force off the slab, whose factor the survey's forces then misjudge."""
    soils = {"fill": (20.6, 12, 29.9), "seam": (18, 3.1, 8.4), "clay": (18.4, 10.7, 21.7)}
    tops = [[0, 5.7], [9.9, 9.5], [38.4, 9.5]], [[0, 3.3], [38.4, 3.3]], [[0, 2.58], [38.4, 2.58]]
    keys = "unit_weight", "cohesion", "friction_angle"
    model = slope(
        materials={name: dict(zip(keys, values, strict=True)) for name, values in soils.items()},
        layers=[{"material": name, "top": top} for name, top in zip(soils, tops, strict=True)],
        base=0,
        supports={"left": "free"},
        water={"table": [[0, 4.4], [10.4, 4.4], [38.4, 4.9]]},
        tension_crack={"depth": 1.3, "water_depth": 1.3},
        search={"min_depth": 1.7},
    )
    resampler = Resampler(Site(model), "bishop", keys[1:])
    sample = resampler.mean.copy()
    sample[0, resampler.site.names.index("fill")] = 25.4
    sample[1, resampler.site.names.index("seam")] = 5.5
    whole = solve(model.replace({"materials.fill.cohesion": 25.4, "materials.seam.friction_angle": 5.5}), "bishop")
    assert resampler.search(sample[None], [()])[0][0] == pytest.approx(whole.factor_of_safety, rel=0.02)


def test_samples_of_a_reinforced_slope_get_whole_searches(slope):
    model = slope(reinforcement=[{"along": [[10, 5], [20, 5]], "tensile_capacity": 60}])
    assert not Resampler(Site(model), "bishop", ["cohesion"]).serves
