"""What cannot be analysed is refused by name, or given a reason."""

import pytest

from slipline.lem import analyse_slices
from slipline.model.errors import InputError, NoAnswerError
from slipline.model.site.site import Site


@pytest.mark.parametrize(
    ("surface", "cause"),
    [
        ({"circle": {"center": [0, 50], "radius": 5}}, "cuts no soil"),
        ({"circle": {"center": [500, 5], "radius": 5}}, "cuts no soil"),
        ({"circle": {"center": [10, 15], "radius": 27}}, "outside the section"),
        ({"circle": {"center": [20, 60], "radius": 65}}, "through its side"),
        ({"circle": {"center": [12, 6], "radius": 10}}, "turns back"),
        ({"polyline": [[0, 0], [10, 0], [25, 7]]}, "ends below the ground"),
        ({"polyline": [[0, 0], [15, 0], [12, 2], [25, 10]]}, "one way"),
    ],
)
def test_impossible_surfaces(slope, surface, cause):
    with pytest.raises(InputError, match=f"surfaces.0: .*{cause}"):
        analyse_slices(Site(slope(surfaces=[surface])))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"methods": ["bishp"]}, "'bishop'"),
        ({"methods": []}, "method"),
        ({"slices": 0}, "slices"),
        ({"search": "spiral"}, "spiral"),
    ],
)
def test_wrong_options(slope, options, cause):
    with pytest.raises(InputError, match=cause):
        analyse_slices(Site(slope()), **options)


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer"])
def test_reasons(slope, solve, method):
    level = solve(slope(surfaces=[{"circle": {"center": [35, 14], "radius": 7}}]), method)
    assert (level.factor_of_safety, level.reason[:14]) == (None, "nothing drives")
    liquid = solve(slope(0, 0, surfaces=[{"circle": {"center": [5, 20], "radius": 22}}]), method)
    assert liquid.factor_of_safety is None
    assert "no strength" in liquid.reason


def test_a_search_does_not_pass_over_soil_without_strength(slope):
    materials = {**slope().materials, "mud": {"unit_weight": 16, "cohesion": 0, "friction_angle": 0}}
    layers = [
        {"material": "mud", "top": [[-20, 0], [0, 0], [20, 10], [50, 10]]},
        {"material": "soil", "top": [[-20, 0], [0, 0], [16, 8], [50, 8]]},
    ]
    with pytest.raises(NoAnswerError, match="no strength"):
        analyse_slices(Site(slope(materials=materials, layers=layers)))


def test_a_crack_may_be_drawn_or_declared(slope, solve):
    drawn = solve(slope(surfaces=[{"polyline": [[24, 10], [24, 8], [12, 0], [0, 0]]}]))
    declared = solve(slope(surfaces=[{"polyline": [[0, 0], [12, 0], [27, 10]]}], tension_crack={"depth": 2}))
    assert drawn.factor_of_safety == pytest.approx(declared.factor_of_safety)


def test_a_line_that_misses_a_boundary_by_rounding_keeps_to_the_soil_above(cases, solve):
    def factor(level):
        line = [[41.85, 27.75], [44, level], [63.5, level], [73.31, 40]]
        return solve(cases.load("acads_3b", {"surfaces": [{"polyline": line}]})).factor_of_safety

    assert factor(26.499) == pytest.approx(factor(26.5))
    assert factor(26.4) > 1.3 * factor(26.5)
