"""The bounds against closed forms, and the checks that stand behind them."""

import json
import math

import numpy as np
import pytest

from slipline.fem.bounds import bracket, find_bounds
from slipline.fem.bounds.lower_bound import static_problem
from slipline.fem.bounds.proof import prove_collapse, prove_standing
from slipline.fem.bounds.stress_check import audit
from slipline.fem.bounds.structure_check import BuiltForces
from slipline.fem.bounds.upper_bound import kinematic_problem
from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic.elements import Elements
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.reduction import reduce_strength
from slipline.meshing.fans import generate_with_fans
from slipline.meshing.generate import SizeField, fault_in, generate
from slipline.model.errors import InputError
from slipline.model.site.site import Site

CUT_OFF = {"cohesion": 500, "friction_angle": 0, "tensile_strength": 10}
BAR = {"along": [[0.5, 0], [0.5, 6]], "tensile_capacity": 12, "plate_width": 1}


def meshed(site, size):
    return MeshedSite(site, generate(layout_for(site), size))


@pytest.mark.parametrize(
    ("name", "exact"),
    [
        ("srf_prandtl", (2 + math.pi) / 4),
        ("srf_vertical_cut", 3.77649 * 0.3),
        ("srf_cohesionless", 2 * math.tan(math.radians(35))),
    ],
)
def test_closed_forms_lie_between_the_bounds(cases, name, exact):
    result = find_bounds(Site(cases.load(name)), gap=0.05)
    assert result.lower <= exact <= result.upper
    assert result.converged
    assert result.gap <= 0.05
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["check"]["equilibrium"] <= 1e-6


@pytest.mark.parametrize(
    ("pressure", "soil", "more", "exact"),
    [
        (-8, CUT_OFF, {}, 1.25),
        (-20, CUT_OFF, {"reinforcement": [BAR]}, 1.25),
        (-20, CUT_OFF, {"reinforcement": [BAR | {"factored": True}]}, 1.1),
        (20, {"envelope": [[0, 10], [10, 30], [110, 35]]}, {}, math.sqrt(5)),
    ],
    ids=["cut-off", "bar", "factored bar", "envelope"],
)
def test_a_column_in_uniform_stress(column, pressure, soil, more, exact):
    result = find_bounds(column(pressure, soil, **more), gap=0.02)
    assert 0.98 * exact <= result.lower <= exact <= result.upper <= 1.02 * exact


@pytest.mark.parametrize(
    "change",
    [
        {"water.table": [[0, 110], [32, 110]]},
        {"materials.soil.cohesion_gradient": 2, "materials.soil.cohesion_datum": 8, "materials.soil.ru": 0.2},
        {"materials.soil.dilation_angle": 5, "seismic": {"kh": 0.1, "kv": 0.1}, "materials.soil.tensile_strength": 0},
        {
            "reinforcement": [{"along": [[26, 3], [8, 2]], "tensile_capacity": 80, "bond": 30, "anchored": "start"}],
            "loads": [{"at": [10, 10], "force": [20, -60], "width": 2}],
        },
        {
            "materials.rock": {"unit_weight": 24, "impenetrable": True},
            "regions.1": {"material": "rock", "polygon": [[0, -4], [40, -4], [40, 0], [0, 0]]},
            "srf.excluded": [{"polygon": [[24, 0], [33, 0], [24, 6]]}],
        },
    ],
    ids=["drowned", "gradient and ru", "Davis, kh and cut-off", "nail and line load", "rock and excluded toe"],
)
@pytest.mark.slow
def test_strength_reduction_lies_between_the_bounds(slope, change):
    proven, found = find_bounds(slope(change), gap=0.03), reduce_strength(slope(change), tolerance=0.01)
    assert proven.gap <= 0.03
    assert proven.lower - found.error_estimate <= found.factor_of_safety <= proven.upper + found.error_estimate


def test_no_proof_is_found_on_the_wrong_side_of_collapse(slope):
    ground = meshed(slope(), 1.5)
    static, kinematic = static_problem(ground, "associated"), kinematic_problem(Elements(ground), "associated")
    assert prove_standing(static, "associated", 1.25)
    assert not prove_standing(static, "associated", 1.385)
    assert prove_collapse(kinematic, 1.5)
    assert not prove_collapse(kinematic, 1.37)


def test_the_audit_passes_a_known_field_and_finds_each_fault(column):
    ground = meshed(column(20, {"cohesion": 15, "friction_angle": 0}), 1.0)
    uniform = np.tile(np.diag([0.0, -20.0]), (len(ground.mesh.triangles), 3, 1, 1))

    def faults(stress, factor=1.5):
        check = audit(ground, "associated", factor, stress, BuiltForces([], []))
        return check.equilibrium > 1e-9, check.overstress > 1e-9

    assert faults(uniform) == (False, False)
    assert faults(uniform, factor=1.501) == (False, True)
    assert faults(0.999 * uniform) == (True, False)
    dented = uniform.copy()
    dented[3, 1, 1, 1] += 0.01
    assert faults(dented) == (True, False)


def test_fans_keep_the_mesh_whole(cases):
    site = Site(cases.load("srf_prandtl"))
    layout = layout_for(site)
    coarse = generate(layout, 1.0)
    mesh = generate_with_fans(layout, SizeField(coarse, np.ones(len(coarse.points))), np.array([[8.0, 6.0]]), 0.2)
    assert fault_in(mesh, site.section) is None
    assert np.sum(np.linalg.norm(mesh.corners - [8, 6], axis=2) < 1e-9) >= 12


def test_a_spent_budget_still_gives_true_bounds_and_says_so(slope, monkeypatch):
    monkeypatch.setattr(bracket, "UPPER_BUDGET", 600)
    monkeypatch.setattr(bracket, "LOWER_BUDGET", 600)
    result = find_bounds(slope(), gap=0.002)
    assert result.lower < 1.378 < result.upper
    assert not result.converged
    assert any("budget" in warning for warning in result.warnings)


@pytest.mark.slow
def test_a_load_on_bare_sand_has_bounds_once_its_edges_are_set_aside(slope):
    sand = {"materials.soil.cohesion": 0, "materials.soil.friction_angle": 35}
    result = find_bounds(slope({**sand, "loads": [{"along": [[3, 10], [6, 10]], "pressure": 50}]}))
    assert 1.38 < result.lower < 1.4005 < result.upper  # tan(phi) / tan(beta)
    assert len(result.local_failures) == 2


@pytest.mark.parametrize(
    ("change", "gap", "words"),
    [({"search.min_depth": 1, "materials.soil.cohesion": 0}, 0.01, "min_depth"), ({}, 0, "gap")],
)
def test_refusals(slope, change, gap, words):
    with pytest.raises(InputError, match=words):
        find_bounds(slope(change), gap=gap)


def test_a_mesh_too_coarse_for_the_water_gives_no_false_bound(slope):
    """The table falls 4 m in 0.02 m at a vertical face. Fine meshes put the factor between 0.768 and 0.779."""
    cut = {
        "materials.soil": {"unit_weight": 18, "saturated_unit_weight": 20, "cohesion": 20, "friction_angle": 25},
        "regions.0.polygon": [[0, -5], [30, -5], [30, 5], [10, 5], [10, 0], [0, 0]],
        "water.table": [[0, 0], [10, 0], [10.02, 4], [30, 4]],
    }
    result = find_bounds(slope(cut), gap=0.2)
    assert result.lower < 0.779
    assert result.upper > 0.768


@pytest.mark.slow
def test_the_finest_mechanism_is_proven_on_a_soft_crust(slope):
    clay = {"unit_weight": 15, "cohesion": 3, "friction_angle": 0, "cohesion_gradient": 4, "cohesion_datum": 0}
    bank = {
        "materials": {"sand": {"unit_weight": 20, "cohesion": 0, "friction_angle": 35}, "clay": clay},
        "regions": [
            {"material": "sand", "polygon": [[10, 0], [40, 0], [40, 3], [19, 3]]},
            {"material": "clay", "polygon": [[-10, -12], [40, -12], [40, 0], [-10, 0]]},
        ],
    }
    assert find_bounds(slope(bank), gap=0.03).converged


@pytest.mark.slow
@pytest.mark.parametrize(("friction", "side"), [(0, 1), (30, -1)])
def test_a_vertical_cut_with_no_tensile_strength(slope, friction, side):
    """Drucker and Prager's (1952) height of 2 c tan(45° + φ / 2) / unit weight: here it is just reached."""
    cohesion = 18 * 5 / 2 / math.tan(math.radians(45 + friction / 2))
    cut = {
        "materials.soil": {"unit_weight": 18, "cohesion": cohesion, "friction_angle": friction, "tensile_strength": 0},
        "regions.0.polygon": [[side * x, y] for x, y in [[0, -5], [30, -5], [30, 5], [10, 5], [10, 0], [0, 0]]],
    }
    proven, found = find_bounds(slope(cut), gap=0.02), reduce_strength(slope(cut), tolerance=0.03)
    assert 0.99 < proven.lower <= 1 <= proven.upper < 1.02
    assert "tension of up to" in proven.proven
    assert found.factor_of_safety == pytest.approx(1, abs=0.012)
