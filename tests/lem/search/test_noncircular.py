"""The search among polylines."""

import numpy as np
import pytest

from slipline.lem import analyse_slices
from slipline.lem.methods.definitions import METHODS
from slipline.lem.search.circular.circles import CircleFamily
from slipline.lem.search.noncircular.search import least_polyline, surveyed
from slipline.lem.search.noncircular.space import PolylineSpace
from slipline.lem.slices.frame import Frame
from slipline.model.errors import InputError, NoAnswerError
from slipline.model.model import Model
from slipline.model.site.site import Site

slow = pytest.mark.slow


def search(model, method="spencer"):
    return analyse_slices(Site(model), methods=[method], search="noncircular").results[0]


def seam(thickness=0.2, *, sign=1, scale=1.0, shift=0.0, under="soil", **keys):
    """A 2:1 slope over a seam whose floor rises from y = -3 to y = -1."""

    def line(*points):
        return [[shift + sign * scale * x, scale * y] for x, y in points]

    materials = {
        "soil": {"unit_weight": 19, "cohesion": 25 * scale, "friction_angle": 25},
        "seam": {"unit_weight": 19, "cohesion": 0, "friction_angle": 10},
        "rock": {"unit_weight": 24, "impenetrable": True},
    }
    layers = [
        {"material": "soil", "top": line((-20, 0), (0, 0), (20, 10), (50, 10))},
        {"material": "seam", "top": line((-20, thickness - 3), (50, thickness - 1))},
        {"material": under, "top": line((-20, -3), (50, -1))},
    ]
    return Model(materials=materials, layers=layers, base=-10 * scale, **keys)


def share_in_seam(result):
    return result.slices.width[np.array(result.slices.material) == "seam"].sum() / result.slices.width.sum()


def assert_admissible(result):
    angle = result.slices.base_angle
    assert np.diff(angle).min() > -1e-3
    assert np.diff(angle).max() <= 70.001
    assert -50.001 <= angle[0] <= angle[-1] <= 80.001
    assert result.slices.height.min() > 0


@pytest.fixture(scope="module")
def on_seam():
    return search(seam())


def test_a_thin_seam_is_found_unaided(on_seam, solve):
    wedge = solve(seam(surfaces=[{"polyline": [[-4, 0], [1, -2.39], [15, -1.99], [25, 10]]}]))
    assert on_seam.factor_of_safety < wedge.factor_of_safety < 0.9 * solve(seam()).factor_of_safety
    assert share_in_seam(on_seam) > 0.4
    assert_admissible(on_seam)


def test_the_reported_surface_has_the_reported_factor(on_seam, solve):
    given = solve(seam(surfaces=[{"polyline": on_seam.surface.points.tolist()}]))
    assert given.factor_of_safety == pytest.approx(on_seam.factor_of_safety, rel=1e-3)


@pytest.mark.parametrize("change", [{"sign": -1, "shift": 5e6}, {"scale": 1e3}, {"under": "rock"}])
def test_the_factor_does_not_depend_on_position_size_or_what_lies_below(on_seam, change):
    result = search(seam(**change))
    assert result.factor_of_safety == pytest.approx(on_seam.factor_of_safety, rel=3e-3)
    assert result.surface.facing == ("right" if "sign" in change else "left")


def test_a_seam_a_centimetre_thick():
    assert share_in_seam(search(seam(0.01))) > 0.4


def test_a_bent_seam(cases):
    result = search(cases.load("srf_griffiths_lane_3.toml"))
    assert set(result.slices.material) == {"weak"}
    assert result.factor_of_safety == pytest.approx(0.47, rel=0.05)  # Griffiths & Lane's three-part wedge


@slow
def test_a_wavy_seam_that_no_concave_line_can_follow_is_ridden(solve):
    floor = np.array([[x, -2 + 0.2 * (-1) ** (x // 5)] for x in range(-20, 51, 5)])
    wavy = {"layers.1.top": (floor + np.array([0, 0.05])).tolist(), "layers.2.top": floor.tolist()}
    result = search(seam().replace(wavy))
    by_hand, found = (
        solve(seam(surfaces=[{"polyline": line}]).replace(wavy)).factor_of_safety
        for line in ([[-4, 0], *floor[4:8].tolist(), [25, 10]], result.surface.points.tolist())
    )
    assert result.factor_of_safety == pytest.approx(found, rel=2e-3)
    assert result.factor_of_safety < by_hand
    assert share_in_seam(result) > 0.4
    assert np.diff(result.slices.base_angle).min() < -5
    assert not any("too high" in text for text in result.warnings)


def test_sand_gives_the_infinite_slope(slope):
    result = search(slope(0, 35))
    assert result.factor_of_safety == pytest.approx(2 * np.tan(np.radians(35)), rel=1e-3)
    assert any("surface slide" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("limits", "measure", "expected"),
    [
        ({"exit": [4, 10]}, lambda surface: surface.points[0, 0], 4),
        ({"entry": [32, 40]}, lambda surface: surface.points[-1, 0], 32),
        ({"min_depth": 11}, lambda surface: surface.depth, 11),
    ],
)
def test_limits_are_kept_and_flagged(slope, limits, measure, expected):
    result = search(slope(search=limits))
    assert measure(result.surface) == pytest.approx(expected, rel=5e-3)
    assert any(f"search.{next(iter(limits))}" in text for text in result.warnings)
    assert_admissible(result)


def test_the_head_is_a_tension_crack(slope):
    foot, top = search(slope(tension_crack={"depth": 2})).surface.points[-2:]
    assert top - foot == pytest.approx([0, 2], abs=1e-6)


def test_a_facing_with_no_slope_has_no_answer(slope):
    with pytest.raises(NoAnswerError, match="no polyline"):
        search(slope(search={"facing": "right"}))


@pytest.mark.parametrize("method", ["bishop", "ordinary"])
def test_methods_that_need_a_circle_are_refused(slope, method):
    with pytest.raises(InputError, match=method):
        search(slope(), method)


def test_beside_others_they_give_a_reason(slope):
    model = slope(search={"shape": "noncircular"})
    bishop, janbu = analyse_slices(Site(model), methods=["bishop", "janbu"]).results
    assert (bishop.factor_of_safety, janbu.surface.center) == (None, None)
    assert "circle" in bishop.reason


@slow
def test_a_root_that_side_shear_drives_is_flagged(cases):
    """Spencer's method has roots only at a negative lambda here; Bishop's circle gives 1.14."""
    result = search(cases.load("low_embankment.toml"))
    assert 1.0 < result.factor_of_safety < 1.14
    assert any("may be too low" in text and "1.14" in text for text in result.warnings)


def test_a_wedge_under_a_footing_is_near_prandtls_value(cases):
    """The least of all polylines is a notch that carries 4 c, which is 22% less."""
    result = search(cases.load("srf_prandtl.toml"))
    assert 0.9 * 1.285 < result.factor_of_safety < 1.285
    assert "minimum-too-low" in {each.code for each in result.warnings}


@pytest.mark.parametrize("seed", range(3))
def test_notched_trials_are_made_concave(slope, seed):
    space = PolylineSpace(CircleFamily(Frame(Site(slope()), "left")))
    x = np.linspace(18, 48, 9)
    y = np.linspace(10, 20, 9) - 5 * np.sin(np.linspace(0, np.pi, 9)) + np.random.default_rng(seed).normal(size=(50, 9))
    notched = space.nodes(np.stack(np.broadcast_arrays(x, y), axis=-1))
    with np.errstate(all="ignore"):
        nodes, fit = space.admit(notched)
    lines = space.polylines(nodes[fit])
    assert fit.sum() > 25
    assert np.diff(np.diff(lines.y) / np.diff(lines.x)).min() > -1e-9
    assert (nodes[:, 1:-1, 1] <= notched[:, 1:-1, 1] + 1e-9).all()


def test_another_objective_and_a_given_start(slope):
    """The objective is finite only close to one line, which no survey would hit."""
    frame = Frame(Site(slope()), "left")
    target = np.array([[-7.0, 0], [3, -6], [22, -2], [37, 10]])
    x, y = frame.local(target).T

    def distance(lines, _rough):
        miss = np.abs(lines.level(np.tile(x, (len(lines.x), 1))) - y).max(axis=1)
        return np.where(miss < 0.05, 1 + miss, np.inf)

    with np.errstate(all="ignore"):
        objectives = {PolylineSpace(CircleFamily(frame)): distance}
        assert least_polyline(objectives, surveyed(objectives)) is None
        best = least_polyline(objectives, [], starts=[target[::-1] + np.array([0.03, 0])])
    assert best.value == pytest.approx(1, abs=0.01)


@slow
@pytest.mark.parametrize("method", [name for name in METHODS if name not in ("bishop", "ordinary", "spencer")])
def test_every_method_finds_the_seam(on_seam, solve, method):
    result = search(seam(), method)
    given = solve(seam(surfaces=[{"polyline": on_seam.surface.points.tolist()}]), method)
    passed_over = [float(text.split("down to ")[1].split()[0]) for text in result.warnings if "passed over" in text]
    assert min([result.factor_of_safety, *passed_over]) <= 1.003 * given.factor_of_safety
    assert result.factor_of_safety <= 1.02 * given.factor_of_safety
    assert share_in_seam(result) > 0.2
    assert_admissible(result)


@slow
def test_one_of_everything_mirrored(busy):
    first, second = (search(busy(surfaces=False, **keys)) for keys in ({}, {"sign": -1, "shift": 5e6}))
    assert first.factor_of_safety == pytest.approx(second.factor_of_safety, rel=3e-3)
