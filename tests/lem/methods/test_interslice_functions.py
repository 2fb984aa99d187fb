"""The [slices] table, the curves of Ff and Fm, and the root between them."""

import numpy as np
import pytest

from slipline.lem import analyse_slices
from slipline.lem.methods import solution as methods
from slipline.lem.methods.definitions import SLICE_METHODS
from slipline.lem.slices.frame import Frame
from slipline.lem.slices.given_surfaces import given_shapes
from slipline.lem.slices.loading import load_slices
from slipline.lem.slices.slicing import cut_slices
from slipline.model.errors import InputError
from slipline.model.site.site import Site

CIRCLE = [{"circle": {"center": [5, 20], "radius": 22}}]


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (None, [0.5**0.5, 1]),
        ("constant", [1, 1]),
        ("trapezoidal", [1, 1]),
        ("error-function", [np.exp(-0.5), 1]),
        ([[1, 4], [0, 0]], [0.25, 0.5]),
    ],
)
def test_the_table_follows_the_side_function(slope, solve, function, expected):
    surfaces = [{"polyline": [[0, 0], [12, 0], [28, 10]]}]
    result = solve(slope(surfaces=surfaces, slices={"side_function": function}), "morgenstern-price", slices=56)
    t = result.slices
    shape = t.side_shear_force[:-1] / t.side_normal_force[:-1] / result.side_force_ratio
    assert shape[[13, 27]] == pytest.approx(expected)
    assert function != "trapezoidal" or shape[[6, 48]] == pytest.approx([0.5, 0.5])


def test_force_equilibrium_is_janbu_when_level_and_spencer_at_his_angle(busy, solve):
    spencer = solve(busy(-1))
    for angle, other in ((0, solve(busy(-1), "janbu")), (np.degrees(np.arctan(spencer.side_force_ratio)), spencer)):
        result = solve(busy(-1).replace({"slices.side_force_angle": angle}), "force-equilibrium")
        assert result.factor_of_safety == pytest.approx(other.factor_of_safety, rel=1e-5)


@pytest.mark.parametrize(
    "settings",
    [
        {"side_function": "sine"},
        {"side_function": 3},
        {"side_function": [[0, 1], [0.5, 1]]},
        {"side_function": [[0, 0], [1, 0]]},
        {"side_function": [[0, -1], [1, 1]]},
        {"side_function": [[0, 1, 2]]},
        {"side_force_angle": 90},
    ],
)
def test_wrong_settings(slope, settings):
    with pytest.raises(InputError, match=f"slices.{next(iter(settings))}"):
        slope(slices=settings)


def test_what_is_missing_or_unused_is_named(slope, solve):
    with pytest.raises(InputError, match="side_force_angle"):
        solve(slope(), "force-equilibrium")
    with pytest.raises(InputError, match="curves"):
        solve(slope(), "bishop", curves=True)
    site = Site(slope(surfaces=CIRCLE, slices={"side_function": "constant", "side_force_angle": 5}))
    warnings = analyse_slices(site, methods=["morgenstern-price"]).warnings
    assert [text.split(":")[0] for text in warnings if "no effect" in text] == ["slices.side_force_angle"]


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price", "sarma"])
def test_the_curves_start_from_janbu_and_bishop_and_cross_at_the_answer(busy, method):
    site = Site(busy(-1))
    results = analyse_slices(site, methods=[method], curves=True).results
    for result in results:
        curves = result.curves
        at = curves.side_force_ratio == result.side_force_ratio
        both = [*curves.force_factor[at], *curves.moment_factor[at]]
        assert both == pytest.approx([result.factor_of_safety] * 2, rel=1e-5)
    curves = results[0].curves
    level = curves.side_force_ratio == 0
    simple = [each.factor_of_safety for each in analyse_slices(site, methods=["janbu", "bishop"]).results[:2]]
    assert [*curves.force_factor[level], *curves.moment_factor[level]] == pytest.approx(simple, rel=1e-5)


def test_curves_that_only_come_close_are_no_solution(slope, solve):
    result = solve(slope(50, 0, surfaces=[{"circle": {"center": [8, 13.6], "radius": 14.6}}]), curves=True)
    gap = result.curves.force_factor / result.curves.moment_factor - 1
    assert 0 < np.nanmin(gap) < 0.01
    assert result.factor_of_safety is None
    assert "no inclination" in result.reason


def test_spencer_has_one_root_from_any_first_guess_and_reports_the_crests_tension(slope, solve):
    model = slope(50, 0, surfaces=CIRCLE)
    frame = Frame(Site(model), "left")
    with np.errstate(all="ignore"):
        slices = cut_slices(frame, given_shapes(frame, model.surfaces[0], "")[0][0], 50)
        equations = methods.solve(frame, slices, load_slices(frame, slices), SLICE_METHODS["spencer"]).equations
        k, ratio = equations.by_both(np.zeros(4, dtype=int), 1 / np.array([0.05, 0.5, 5, 50]))
    result = solve(model)
    assert 1 / k == pytest.approx(solve(model, "bishop").factor_of_safety, rel=1e-3)
    assert ratio == pytest.approx(result.side_force_ratio, rel=1e-4)
    assert any("tension at the crest" in text for text in result.warnings)
