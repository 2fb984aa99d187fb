"""Faults that users meet in slope programs, and changes that must leave the factor alone."""

import json
import math

import numpy as np
import pytest

from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.reduction import reduce_strength, refinement
from slipline.fem.reduction.estimate import extrapolate
from slipline.fem.seepage import solve_seepage
from slipline.meshing.generate import generate
from slipline.model.errors import InputError, NoAnswerError
from slipline.model.site.site import Site

OUTLINE = np.array([[0, 0], [32, 0], [12, 10], [0, 10]], dtype=float)
SAND = {"materials.soil.cohesion": 0, "materials.soil.friction_angle": 35}
LOADED_FILL = {
    "materials.fill": {"unit_weight": 20, "cohesion": 0, "friction_angle": 32},
    "regions.1": {"material": "fill", "polygon": [[0, 10], [10, 10], [8, 10.5], [0, 10.5]]},
    "loads": [{"along": [[3, 10.5], [6, 10.5]], "pressure": 50}],
}


def quick(site):
    return reduce_strength(site, tolerance=0.02)


@pytest.fixture(scope="module")
def plain(slope):
    return quick(slope())


@pytest.mark.parametrize(
    "change",
    [
        {"regions.0.polygon": OUTLINE * 1e-3, "materials.soil.cohesion": 0.01},
        {"regions.0.polygon": OUTLINE * 1e3, "materials.soil.cohesion": 1e4},
        {"regions.0.polygon": np.add(OUTLINE, [5e6, 2e3])},
        {"regions.0.polygon": OUTLINE * [-1, 1]},
        {"regions.0.polygon": OUTLINE[::-1]},
        {"materials.soil.youngs_modulus": 1e6},
    ],
    ids=["small", "large", "survey", "mirrored", "reversed", "stiffer"],
)
def test_the_factor_is_unchanged(slope, plain, change):
    assert quick(slope(change)).factor_of_safety == pytest.approx(plain.factor_of_safety, rel=0.003)


@pytest.mark.parametrize("level", [15, 110])
def test_a_slope_under_water_equals_the_dry_one_at_buoyant_weight(slope, level):
    dry = quick(slope({"materials.soil.unit_weight": 20 - 9.81}))
    water = {"water.table": [[0, level], [32, level]], "materials.soil.saturated_unit_weight": 20}
    wet = quick(slope({**water, "materials.soil.unit_weight": 17}))
    assert wet.factor_of_safety == pytest.approx(dry.factor_of_safety, rel=0.002)


def test_kv_is_a_change_of_weight(slope):
    lighter = quick(slope({"materials.soil.unit_weight": 16}))
    assert quick(slope({"seismic.kv": 0.2})).factor_of_safety == pytest.approx(lighter.factor_of_safety, rel=0.002)


@pytest.mark.parametrize(("sign", "facing"), [(1, "right"), (-1, "left")])
def test_kh_acts_out_of_the_slope(slope, sign, facing):
    result = quick(slope({**SAND, "seismic.kh": 0.1, "regions.0.polygon": OUTLINE * [sign, 1]}))
    infinite_slope = math.tan(math.radians(35)) / math.tan(math.atan(0.5) + math.atan(0.1))
    assert result.factor_of_safety == pytest.approx(infinite_slope, rel=0.005)
    assert result.mechanism.facing == facing


def test_a_search_limit_does_not_turn_kh_into_the_slope(slope, plain):
    result = quick(slope({"seismic.kh": 0.2, "search.facing": "left"}))
    assert result.factor_of_safety < 0.7 * plain.factor_of_safety
    assert any("it faces right" in warning for warning in result.warnings)


def test_a_slope_that_cannot_stand_gets_a_factor_below_one(slope):
    result = quick(slope({"materials.soil.cohesion": 2, "materials.soil.friction_angle": 15}))
    assert 2 * math.tan(math.radians(15)) < result.factor_of_safety < 0.8


def test_sand_needs_no_cohesion_and_is_named_a_surface_slide(slope):
    result = quick(slope(SAND))
    assert result.factor_of_safety == pytest.approx(1.4004, abs=0.005)
    assert result.mechanism.kind == "skin"
    assert any("surface slide" in warning for warning in result.warnings)


def test_a_mechanism_at_the_edge_is_flagged(slope, plain):
    narrow = [[0, -10], [24, -10], [24, 0], [22, 0], [2, 10], [0, 10]]
    clay = {"materials.soil.cohesion": 50, "materials.soil.friction_angle": 0, "regions.0.polygon": narrow}
    assert any("widen the section" in warning for warning in quick(slope(clay)).warnings)
    assert not any("widen" in warning for warning in plain.warnings)


@pytest.mark.slow
def test_a_failure_under_a_load_can_be_passed(slope):
    bearing = quick(slope(LOADED_FILL))
    assert [each.place for each in bearing.local_failures] == [(3, 10.5), (6, 10.5)]
    deep = quick(slope({**LOADED_FILL, "search.min_depth": 2}))
    assert deep.mechanism.depth > 2
    assert 1.2 < deep.factor_of_safety < 1.39
    excluded = quick(slope({**LOADED_FILL, "srf.excluded": [{"material": "fill"}]}))
    assert excluded.factor_of_safety == pytest.approx(deep.factor_of_safety, rel=0.02)


def test_ground_that_nothing_drives_has_no_factor(slope):
    with pytest.raises(NoAnswerError, match="nothing fails"):
        quick(slope({"regions.0.polygon": [[0, 0], [20, 0], [20, 5], [0, 5]]}))


def test_ground_that_nothing_can_hold_has_no_factor(slope):
    with pytest.raises(NoAnswerError, match="fails even"):
        quick(slope({**SAND, "materials.soil.ru": 0.95}))


def test_one_mesh_gives_its_own_factor_and_an_error_that_reaches_the_converged_one(slope):
    result = reduce_strength(slope(), size=1.5, adapt=False)
    assert len(result.meshes) == 1
    assert 1.39 < result.factor_of_safety == result.meshes[0].factor_of_safety
    assert result.factor_of_safety - result.error_estimate < 1.378
    assert not result.converged


def test_a_spent_budget_is_reported(slope, monkeypatch):
    monkeypatch.setattr(refinement, "ELEMENT_BUDGET", 2500)
    result = reduce_strength(slope(), tolerance=0.001)
    assert not result.converged
    assert any("budget" in warning for warning in result.warnings)


def test_the_result_holds_its_working(plain):
    data = json.loads(json.dumps(plain.to_dict(), allow_nan=False))
    assert len(data["meshes"]) >= 5
    assert {trial["verdict"] for mesh in data["meshes"] for trial in mesh["trials"]} <= {"stands", "fails", "limit"}
    surface = np.array(data["mechanism"]["surface"])
    assert surface[0] == pytest.approx([9.3, 10], abs=1)  # where the critical circle leaves the crest
    assert surface[-1] == pytest.approx([32, 0], abs=1)


def test_extrapolation_is_exact_for_its_own_rate_and_covers_a_slower_one():
    assert extrapolate([1 + 0.08 / 2**i for i in range(5)])[0] == pytest.approx(1)
    factor, error = extrapolate([1 + 0.08 / 2 ** (i / 2) for i in range(5)])
    assert 0 < factor - 1 <= error * (1 + 1e-9)


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        ({"materials.soil": {"unit_weight": 20, "envelope": [[0, 0], [50, 10], [100, 60]]}}, {}, "concave"),
        ({"srf.excluded": [{"material": "soyl"}]}, {}, "nearest is 'soil'"),
        ({"srf.excluded": [{"material": "soil"}]}, {}, "no strength to reduce"),
        ({"srf.excluded": [{"polygon": [[50, 0], [60, 0], [60, 9]]}]}, {}, "outside the section"),
        ({}, {"size": 1e-4}, "the limit of"),
        ({}, {"size": -1}, "size"),
        ({}, {"tolerance": 0}, "tolerance"),
    ],
)
def test_refusals(slope, change, options, words):
    with pytest.raises(InputError, match=words):
        reduce_strength(slope(change), **options)


def test_a_load_far_behind_the_crest_is_found(slope):
    wide = {"regions.0.polygon": [[-25, 0], [32, 0], [12, 10], [-25, 10]]}
    result = quick(slope({**wide, "loads": [{"along": [[-5, 10], [-3, 10]], "pressure": 300}]}))
    assert result.factor_of_safety < 1
    assert result.mechanism.surface[:, 0].mean() == pytest.approx(-4, abs=4)


def test_the_reservoir_does_not_flood_the_far_side(slope):
    levee = {"regions.0.polygon": [[0, 0], [44, 0], [24, 10], [20, 10]], "materials.soil.permeability": 1e-6}
    lines = [{"along": [[0, 0], [16, 8]], "head": 8}, {"along": [[40, 2], [44, 0]], "head": 2}]
    model = slope(levee).model.replace({"seepage.boundaries": lines})
    site = Site(model, solve_seepage(model).field)
    ground = MeshedSite(site, generate(layout_for(site), 2.0))
    ends = ground.mesh.points[ground.mesh.sides[ground.mesh.outer_sides]]
    push = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) * ground.boundary.traction[:, :, 0].mean(axis=1)
    left = ends[:, :, 0].mean(axis=1) < 22
    assert [push[left].sum(), push[~left].sum()] == pytest.approx([9.81 * 8**2 / 2, -9.81 * 2**2 / 2])
