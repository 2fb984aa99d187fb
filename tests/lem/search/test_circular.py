"""The circular search, against closed forms, invariances and plain grids of circles."""

import itertools

import numpy as np
import pytest

from slipline.lem import analyse_slices
from slipline.model.errors import InputError, NoAnswerError
from slipline.model.site.site import Site


def says(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.mark.parametrize("method", ["bishop", "spencer"])
@pytest.mark.parametrize("kh", [0, 0.2])
def test_sand_slides_at_its_surface(slope, solve, method, kh):
    result = solve(slope(0, 35, seismic={"kh": kh}), method)
    assert result.factor_of_safety == pytest.approx(np.tan(np.radians(35)) * (1 - kh / 2) / (0.5 + kh), rel=5e-4)
    assert says(result, "surface slide")


def test_a_vertical_cut_has_taylors_number(slope, solve):
    result = solve(slope(50, 0, top=[[-20, 0], [0, 0], [0, 10], [40, 10]]), "bishop")
    assert result.factor_of_safety == pytest.approx(3.83 * 50 / 200, rel=2e-3)
    assert result.surface.points[0] == pytest.approx([0, 0], abs=1e-6)


def test_a_strip_on_level_clay_has_fellenius_number(slope, solve):
    loads = [{"along": [[10, 0], [14, 0]], "pressure": 100}]
    result = solve(slope(20, 0, top=[[-20, 0], [50, 0]], loads=loads), "bishop")
    assert result.factor_of_safety == pytest.approx(5.52 * 20 / 100, rel=2e-3)


def test_a_load_far_behind_the_crest_is_found(slope, solve):
    result = solve(slope(loads=[{"along": [[35, 10], [37, 10]], "pressure": 300}]), "bishop")
    assert result.factor_of_safety < 0.9 * solve(slope(), "bishop").factor_of_safety
    assert result.surface.points[:, 0].min() > 25


def test_a_slope_that_cannot_stand_has_a_factor_below_one(slope, solve):
    assert np.tan(np.radians(15)) / 0.5 < solve(slope(2, 15)).factor_of_safety < 0.8


@pytest.mark.parametrize("change", [{"sign": -1, "shift": 5e6}, {"scale": 1e3}, {"scale": 1e-3}])
def test_mirror_scale_and_shift_change_nothing(busy, solve, change):
    expected, result = solve(busy(surfaces=False)), solve(busy(surfaces=False, **change))
    assert result.factor_of_safety == pytest.approx(expected.factor_of_safety, rel=2e-4)
    assert result.surface.facing == ("right" if "sign" in change else "left")


@pytest.mark.parametrize("level", [15, 110])
def test_a_drowned_slope_is_a_buoyant_one(slope, solve, level):
    buoyant = solve(slope(soil={"unit_weight": 20 - 9.81})).factor_of_safety
    assert solve(slope(water={"table": [[-20, level], [50, level]]})).factor_of_safety == pytest.approx(
        buoyant, rel=1e-4
    )


def test_the_critical_circle_gives_the_same_factor_when_it_is_given(busy, solve):
    model = busy(surfaces=False)
    found = solve(model)
    circle = {"center": found.surface.center, "radius": found.surface.radius}
    assert solve(model.replace({"surfaces": [{"circle": circle}]})).factor_of_safety == pytest.approx(
        found.factor_of_safety
    )


def test_both_faces_of_a_dam_are_searched(slope, solve):
    top = [[-20, 0], [0, 0], [30, 10], [35, 10], [50, 0], [70, 0]]
    both, left = solve(slope(top=top), "bishop"), solve(slope(top=top, search={"facing": "left"}), "bishop")
    assert (both.surface.facing, left.surface.facing) == ("right", "left")
    assert both.factor_of_safety < 0.8 * left.factor_of_safety


def test_limits_hold_and_are_named(slope, solve):
    assert not any("limit" in warning or "model" in warning for warning in solve(slope(), "bishop").warnings)
    result = solve(slope(search={"entry": [30, 40], "exit": [-15, -8]}), "bishop")
    assert result.surface.points[[0, -1], 0] == pytest.approx([-8, 30], abs=1e-5)
    assert says(result, "search.entry")
    assert says(result, "search.exit")
    result = solve(slope(0, 35, search={"min_depth": 3}), "bishop")
    assert result.surface.depth == pytest.approx(3, rel=1e-3)
    assert says(result, "search.min_depth")


def test_a_narrow_model_is_flagged(slope, solve):
    assert says(solve(slope(30, 0, top=[[-2, 0], [0, 0], [20, 10], [22, 10]]), "bishop"), "widen the section")


def test_a_speck_at_a_loads_edge_is_named_and_set_aside(slope):
    soils = {"sand": (0, 30), "soil": (10, 20)}
    model = slope(
        materials={k: {"unit_weight": 20, "cohesion": c, "friction_angle": phi} for k, (c, phi) in soils.items()},
        layers=[
            {"material": "sand", "top": [[-20, 0], [0, 0], [20, 10], [22, 10.5], [50, 10.5]]},
            {"material": "soil", "top": [[-20, 0], [0, 0], [20, 10], [50, 10]]},
        ],
        loads=[{"along": [[25, 10.5], [30, 10.5]], "pressure": 50}],
    )
    found, deep = (
        analyse_slices(Site(model.replace({"search.min_depth": depth})), methods=["bishop"]) for depth in (0, 2)
    )
    assert [each.code for each in found.warnings].count("local-failure") == 1
    assert says(found, "edge of a load")
    assert found.factor_of_safety == pytest.approx(deep.factor_of_safety, rel=1e-3)
    assert deep.results[0].surface.area > 30


def test_spencer_in_clay_matches_bishop_and_reports_tension(slope, solve):
    result = solve(slope(50, 0))
    assert result.factor_of_safety == pytest.approx(solve(slope(50, 0), "bishop").factor_of_safety, rel=5e-3)
    assert says(result, "tension at the crest")


def test_circles_that_spencer_cannot_solve_are_not_hidden(slope, solve):
    model = slope(50, 0, top=[[-20, 0], [0, 0], [7, 10], [40, 10]])
    result = solve(model)
    assert result.factor_of_safety > 1.02 * solve(model, "bishop").factor_of_safety
    assert says(result, "as low as 1.366")


def test_circles_pass_under_an_impenetrable_wall(slope, solve):
    soil = [[-20, -10], [40, -10], [40, 6], [3, 6], [3, -1], [0, -1], [0, 0], [-20, 0]]
    regions = [
        {"material": "soil", "polygon": soil},
        {"material": "wall", "polygon": [[0, -1], [3, -1], [3, 6], [0, 6]]},
    ]
    materials = {**slope().materials, "wall": {"unit_weight": 24, "impenetrable": True}}
    surface = solve(slope(materials=materials, regions=regions, layers=[], base=None), "bishop").surface
    assert np.hypot(*np.subtract(surface.center, [3, -1])) == pytest.approx(surface.radius, rel=1e-4)


@pytest.mark.parametrize(
    "keys", [{"top": [[0, 0], [50, 0]]}, {"search": {"min_depth": 50}}, {"search": {"entry": [90, 99]}}]
)
def test_no_circle_is_no_answer(slope, keys):
    with pytest.raises(NoAnswerError, match="no circle"):
        analyse_slices(Site(slope(**keys)))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["acads_1c", "acads_3a", "zolfaghari_dipping_seam", "greco_4"])
def test_no_circle_of_a_plain_grid_beats_the_search(cases, solve, name):
    model = cases.load(name)
    found = solve(model, "bishop", search="circular")
    (x, y), radius = found.surface.center, found.surface.radius
    tried = []
    for dx, dy, deeper in itertools.product(np.linspace(-0.36, 0.36, 7), repeat=3):
        circle = {"center": [x + dx * radius, y + dy * radius], "radius": radius * (1 + dy + deeper / 4)}
        try:
            tried.append(solve(model.replace({"surfaces": [{"circle": circle}]}), "bishop").factor_of_safety or np.inf)
        except InputError:
            continue
    assert len(tried) > 50
    assert min(tried) == pytest.approx(found.factor_of_safety, rel=5e-4)


def test_a_method_that_cannot_solve_the_low_circles_gives_bishops_factor_and_says_so(cases):
    """Spencer's least solvable circle under this stiff fill is near 3, where the slope's factor is 1.14."""
    bishop, spencer = analyse_slices(Site(cases.load("low_embankment"))).results
    assert bishop.factor_of_safety == pytest.approx(1.14, abs=0.01)
    assert spencer.factor_of_safety == pytest.approx(1.14, abs=0.01)
    assert (spencer.method, spencer.solved_by, bishop.solved_by) == ("spencer", "bishop", None)
    assert [each.severity for each in spencer.warnings if each.code == "method-limit"] == ["warning"]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("method", "shape"), [("bishop", "circular"), ("janbu", "noncircular")])
@pytest.mark.parametrize(
    "keys", [{"search": {"min_depth": 2}}, {"tension_crack": {"depth": 3}}], ids=["depth", "crack"]
)
def test_a_vertical_face_is_the_limit_of_a_steep_one(slope, solve, keys, method, shape, sign):
    faces = ([[sign * x, y] for x, y in ((-20, 0), (0, 0), (run, 10), (30, 10))] for run in (0, 0.02))
    upright, leaning = (solve(slope(40, 25, top=face, **keys), method, search=shape) for face in faces)
    assert upright.factor_of_safety == pytest.approx(leaning.factor_of_safety, rel=0.01)
